"""How an edit policy guides the core's search: what it sees, and the record of its choices."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.solver.bridge import core_problem

CorePolicy = _core.EditPolicy
CoreSearch = _core.Search
FIGURES = tuple(_core.EDIT_FIGURES)
"""The names of the numbers that describe an edit."""
MOVES = tuple(_core.edit_moves())
"""The names of the kinds of move, and then of step."""
TABLE_ROWS, EMBEDDING, _FIRST, _SECOND = _core.EDIT_POLICY_SIZES
NODE_FEATURES, EDGE_FEATURES, ROLES = _core.EDIT_GRAPH_SIZES
LAYER_SHAPES = {
    "first": (len(FIGURES) + EMBEDDING + 1, _FIRST),
    "second": (_FIRST + 1, _SECOND),
    "last": (_SECOND + 1, 3),
}
"""Those of a head. A layer has a row for each input, and then one for the bias.

The last gives the logarithms of an action's reward and work, and the actor's preference for it.
"""
LEAST_ODDS = _core.search_settings()["policy_least_chance"]
"""Of any move against a pass."""
_LOOKS = 10

Singles = NDArray[np.float32]
Weights = dict[str, Singles]


class Head(StrEnum):
    """What a head chooses among. The value goes before the names of its layers."""

    MOVES = ""
    STEPS = "step_"

    def layers(self) -> list[str]:
        """The names of its weights."""
        return [self + name for name in LAYER_SHAPES]


HEAD_SHAPES = {head + name: shape for head in Head for name, shape in LAYER_SHAPES.items()}


def core_policy(action: Weights) -> CorePolicy:
    """From the ``vectors`` and the layers of both heads."""
    moves, steps = ([action[name] for name in head.layers()] for head in Head)
    return CorePolicy(action["vectors"], moves, steps)


class Graph(NamedTuple):
    """A network with its cargo. The nodes are the ports, then the classes, then the calls.

    ``edge_links`` has each edge's source and target.
    """

    nodes: Singles
    edges: Singles
    edge_links: NDArray[np.int64]


def graph_of(instance: Instance, network: Network) -> Graph:
    """A feasible network, as a search that starts from it first sees it."""
    unbegun = CoreSearch(
        core_problem(instance),
        network,
        pool=[],
        reference=None,
        partners=[],
        scope="near",
        seconds=None,
        moves=0,
        seed=0,
        threads=1,
        settings={},
    )
    return Graph(**unbegun.graph())


class Choices(NamedTuple):
    """A sample of a policy's choices, one to a row; `docs/environment.md` explains each field."""

    figures: Singles
    pairs: NDArray[np.int32]
    priors: Singles
    passed: NDArray[np.bool_]
    accepted: NDArray[np.bool_]
    log_probabilities: Singles
    expected_rewards: Singles
    expected_work: Singles
    gains: Singles
    work: Singles
    drawing_work: Singles
    counts: Singles


class EditPolicy(Protocol):
    """Chooses which of the moves and steps that a search draws are tried."""

    def for_graph(self, instance: Instance, graph: Graph) -> CorePolicy:
        """What the core runs for each move, until the next look at the search."""


def guided(search: CoreSearch, instance: Instance, policy: EditPolicy) -> Callable[[float], bool]:
    """The search's ``advance``, with the policy looking at it after each tenth of its budget."""
    next_look = 0.0

    def advance(seconds: float) -> bool:
        nonlocal next_look
        if next_look <= (spent := search.spent()) < 1:
            search.guide(policy.for_graph(instance, Graph(**search.graph())), recording=False)
            next_look = spent + 1 / _LOOKS
        return search.advance(seconds, next_look)

    return advance


def unsquashed(figures: Singles) -> Singles:
    """The counts behind these figures, which the core squashes by a fourth root."""
    return ((1 + figures) ** 4 - 1) / np.float32(4)
