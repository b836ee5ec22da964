"""The edit policy as a search uses it, with no torch."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from lsndp.agent.graph_network import GRAPH_SHAPES, WIDTH, affine, node_names, node_states
from lsndp.problem import Instance
from lsndp.solver.edit_policy import (
    EMBEDDING,
    HEAD_SHAPES,
    LAYER_SHAPES,
    MOVES,
    ROLES,
    TABLE_ROWS,
    CorePolicy,
    Graph,
    Head,
    Singles,
    Weights,
    core_policy,
)

_USUAL_LOG_REWARD = -3.0
_SCALES = {"first": 1.4, "second": 1.4, "last": 0.1, "roles": 0.2}


def shapes(moves: int, known: int) -> dict[str, tuple[int, int]]:
    """Of the weights of a `GraphPolicy`. A layer with a bias has it as its last row."""
    return {
        **GRAPH_SHAPES,
        "roles": (WIDTH + 1, ROLES * EMBEDDING),
        "known": (known, ROLES * EMBEDDING),
        "moves": (moves, EMBEDDING),
        **HEAD_SHAPES,
    }


@dataclass(frozen=True, eq=False)
class GraphPolicy:
    """A graph network that gives each port and class its vectors, and the heads that read them.

    ``moves`` and ``known`` name the rows of those two weights. A move, port or class with no row
    has one of zeros.
    """

    weights: Weights
    moves: tuple[str, ...] = MOVES
    known: tuple[str, ...] = ()

    @classmethod
    def untrained(cls, rng: np.random.Generator) -> Self:
        """With random weights, by which every move is about as likely."""
        weights = {}
        for name, (rows, columns) in shapes(len(MOVES), 0).items():
            scale = _SCALES.get(name.removeprefix(Head.STEPS), 1.0)
            spread = scale / np.sqrt(max(rows, 1))
            weights[name] = rng.normal(0, spread, (rows, columns)).astype(np.float32)
        # Vectors are multiplied in pairs, so two that were zero would never learn.
        weights["roles"][-1] = rng.normal(0, 0.4, ROLES * EMBEDDING)
        weights["last"][-1, 0] = weights["step_last"][-1, 0] = _USUAL_LOG_REWARD
        return cls(weights)

    def knowing(self, names: list[str]) -> "GraphPolicy":
        """The same policy, with a row for each of today's moves and for these nodes too."""
        known = tuple(dict.fromkeys([*self.known, *names]))
        rows = {
            "moves": _rows(self.weights["moves"], self.moves, MOVES),
            "known": _rows(self.weights["known"], self.known, known),
        }
        return GraphPolicy(self.weights | rows, MOVES, known)

    def action(self, instance: Instance, graph: Graph) -> Weights:
        """The vectors and the heads, as the core and the environment take them."""
        weights, names = self.weights, tuple(node_names(instance))
        roles = affine(node_states(weights, graph)[: len(names)], weights["roles"])
        roles += _rows(weights["known"], self.known, names)
        moves = _rows(weights["moves"], self.moves, MOVES)
        vectors = np.vstack([moves, roles.reshape(-1, EMBEDDING)])
        return {"vectors": vectors} | {name: weights[name] for name in HEAD_SHAPES}

    def for_graph(self, instance: Instance, graph: Graph) -> CorePolicy:
        return core_policy(self.action(instance, graph))


HASHED_SHAPES = LAYER_SHAPES | {
    "table": (TABLE_ROWS, EMBEDDING),
    "last": (LAYER_SHAPES["last"][0], 2),
}


@dataclass(frozen=True, eq=False)
class HashedPolicy:
    """One from a checkpoint of format 1 or 2: a hashed table of legs and calls.

    It has no actor, and no head for steps.
    """

    weights: Weights

    def for_graph(self, instance: Instance, graph: Graph) -> CorePolicy:
        table, first, second, last = (self.weights[name] for name in ("table", *LAYER_SHAPES))
        return CorePolicy(table, [first, second, np.pad(last, ((0, 0), (0, 1)))], None, hashed=True)


def _rows(table: Singles, names: tuple[str, ...], wanted: tuple[str, ...]) -> Singles:
    row = {name: at for at, name in enumerate(names)}
    return np.pad(table, ((0, 1), (0, 0)))[[row.get(name, -1) for name in wanted]]
