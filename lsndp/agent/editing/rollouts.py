"""Playing episodes of the edit policy, and turning its choices into what PPO learns from."""

import threading
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
import torch
from torch import Tensor

from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.graph_network import node_names
from lsndp.agent.policies.message_passing import Graphs
from lsndp.solver.edit_policy import (
    FIGURES,
    MOVES,
    ROLES,
    Choices,
    Graph,
    Head,
    Singles,
    unsquashed,
)

_GAIN_POWER, _MOST_REWARD, _LOSS_SHARE = 0.8, 10.0, 0.15


class Stretch(NamedTuple):
    """One step of the environment: the graph, its `node_names`, and what was chosen after it."""

    graph: Graph
    names: list[str]
    choices: Choices
    step_choices: Choices
    gain_usd: float

    def made_by(self, head: Head) -> Choices:
        return self.choices if head is Head.MOVES else self.step_choices


def play(
    environment: NetworkEditingEnv,
    policy: GraphPolicy,
    seed: int,
    stop: threading.Event | None = None,
) -> list[Stretch]:
    """Play one episode, or as much of it as comes before ``stop`` is set."""
    (seen, _), instance, stretches = environment.reset(seed=seed), environment.instance, []
    ended = False
    while not (ended or (stop and stop.is_set())):
        graph = Graph._make(seen)
        seen, reward, ended, _, info = environment.step(policy.action(instance, graph))
        gain_usd = reward * info["reward_usd"]
        choices = info["choices"], info["step_choices"]
        stretches.append(Stretch(graph, node_names(instance), *choices, gain_usd))
    return stretches


def rewards(choices: Choices) -> Singles:
    """How far each choice moved the profit, and less for an edit that was lately accepted before.

    A loss that the annealing accepts lets it move on, so it earns a little. A policy that is paid
    as much for one as for a gain wanders, and on an instance that it does not know gains nothing.
    """
    moved = np.minimum(np.abs(choices.gains) ** _GAIN_POWER, _MOST_REWARD)
    moved *= np.where(choices.gains < 0, _LOSS_SHARE, 1)
    repeats = unsquashed(choices.figures[:, 0, FIGURES.index("acceptances")])
    return (moved / np.sqrt(1 + repeats)).astype(np.float32)


def advantages(choices: Choices) -> Singles:
    """Each choice's reward less the worth of its work, over what the critic expected of the two.

    Work is worth the stretch's own reward for work, since it could have gone to other moves. The
    effect of a move on later rewards is left out, as with a discount of 0.
    """
    earned, counts = rewards(choices), choices.counts
    rate = (counts * earned).sum() / max((counts * (choices.work + choices.drawing_work)).sum(), 1)
    return earned - choices.expected_rewards - rate * (choices.work - choices.expected_work)


class Tried(NamedTuple):
    """The moves that were tried. ``outcomes`` has the reward and the work of each."""

    figures: Tensor
    pairs: Tensor
    outcomes: Tensor
    counts: Tensor


class Chosen(NamedTuple):
    """The choices, as in `Choices`."""

    figures: Tensor
    pairs: Tensor
    priors: Tensor
    passed: Tensor
    log_probabilities: Tensor
    advantages: Tensor
    counts: Tensor


class Rollout(NamedTuple):
    """One head's choices, on a device. Their ``pairs`` are rows of `EditNetwork.encode`'s."""

    head: Head
    graphs: Graphs
    tried: Tried
    chosen: Chosen

    @classmethod
    def of(
        cls,
        stretches: Sequence[Stretch],
        known: Sequence[str],
        device: torch.device,
        head: Head = Head.MOVES,
    ) -> Self:
        tried, chosen, first = [], [], 0
        for names, choices in ((each.names, each.made_by(head)) for each in stretches):
            arrays = choices._asdict() | {"advantages": advantages(choices)}
            own = Chosen(*(torch.from_numpy(arrays[name]).to(device) for name in Chosen._fields))
            own = own._replace(pairs=own.pairs + 1 + first * (own.pairs >= len(MOVES)).int())
            rows = np.flatnonzero(~choices.passed)
            outcomes = np.stack([rewards(choices), choices.work], axis=1)[rows]
            at, outcome = (torch.from_numpy(array).to(device) for array in (rows, outcomes))
            tried.append(Tried(own.figures[at, 0], own.pairs[at, 0], outcome, own.counts[at]))
            chosen.append(own)
            first += ROLES * len(names)
        graphs, all_names = [s.graph for s in stretches], [s.names for s in stretches]
        return cls(
            head,
            Graphs.of(graphs, all_names, known, device),
            Tried(*map(torch.cat, zip(*tried, strict=True))),
            Chosen(*map(torch.cat, zip(*chosen, strict=True))),
        )
