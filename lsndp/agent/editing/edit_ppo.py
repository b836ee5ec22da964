"""PPO on the edit policy's latest choices, with its critic also fitted to earlier tries."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np
import torch
from torch import Tensor

from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.editing.network import EditNetwork
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import Chosen, Rollout, Stretch, Tried
from lsndp.agent.objective import clipped_objective
from lsndp.agent.policies.message_passing import Graphs
from lsndp.agent.runtime import AdamW
from lsndp.solver.edit_policy import LEAST_ODDS, Head

_LEAST_LOGIT = math.log(LEAST_ODDS)
_MOST_LOGIT, _NO_LOGIT, _MOST_LOGARITHM = 30.0, -1e4, 5.0
_WARM_UP_STEPS, _LAST_RATE = 30, 0.02
_FIGURES = ("edit_loss", "approximate_kl", "clip_fraction", "entropy")

_Rows = TypeVar("_Rows", Tried, Chosen)


@dataclass(frozen=True)
class EditHyperparameters:
    """How the edit policy learns.

    Attributes
    ----------
    tries, choices
        In a gradient step: the tries for the critic, and the latest choices for the actor.
    stretches, earlier_rollouts
        A step encodes the graphs of one new rollout and of so many earlier ones, and takes its rows
        from those. A rollout has at most so many stretches, however many threads play.
    replays
        An update takes so many tries for each new one.
    most_remembered
        The tries that are kept for each head, which bounds the memory.
    learning_rate
        It falls almost to zero in the second half of a run.
    prior_weight
        Of the policy's divergence from the critic's prior, in mean rewards of a try. It takes the
        place of a bonus for entropy.
    work_weight
        Of the critic's loss on a move's work, beside that on its reward.
    bfloat16
        Whether the hidden layers compute in it. The weights have 32 bits in any case.
    """

    tries: int = 1536
    choices: int = 64
    stretches: int = 8
    earlier_rollouts: int = 2
    replays: int = 16
    most_remembered: int = 1_500_000
    learning_rate: float = 5e-3
    clip: float = 0.2
    prior_weight: float = 1.0
    work_weight: float = 0.05
    bfloat16: bool = False

    @classmethod
    def large(cls) -> Self:
        """A GPU takes larger batches, and has the time to go over each try more often."""
        return cls(tries=24_576, choices=1024, stretches=64, replays=48, most_remembered=6_000_000)

    @classmethod
    def on(cls, device: torch.device) -> Self:
        if device.type != "cuda":
            return cls()
        return replace(
            cls.large(), bfloat16=torch.cuda.is_bf16_supported(including_emulation=False)
        )


def log_chances(priors: Tensor, preferences: Tensor) -> Tensor:
    """``[choice, move]``, with one more column for the pass, as the core draws them."""
    logits = (priors + preferences).clamp(_LEAST_LOGIT, _MOST_LOGIT)
    logits = logits.masked_fill(priors.isneginf(), _NO_LOGIT)
    return torch.nn.functional.pad(logits, (0, 1)).log_softmax(dim=1)


def actor_loss(
    network: EditNetwork,
    vectors: Tensor,
    head: Head,
    chosen: Chosen,
    settings: EditHyperparameters,
    mean_reward: Tensor,
) -> tuple[Tensor, Tensor]:
    """PPO's loss, and its approximate KL, clip fraction and entropy, over all choices made.

    The priors are those that the search had, so the ratio is moved by the preferences alone.
    """
    predicted = network(vectors, chosen.figures.flatten(0, 1), chosen.pairs.flatten(0, 1), head)
    preferences = predicted[:, 2].view_as(chosen.priors)
    log_p, log_prior = (log_chances(chosen.priors, p) for p in (preferences, 0 * preferences))
    log_ratio = torch.where(chosen.passed, log_p[:, -1], log_p[:, 0]) - chosen.log_probabilities
    ratio, counts = log_ratio.exp(), chosen.counts
    divergence = (log_p.exp() * (log_p - log_prior.detach())).sum(dim=1)
    loss = settings.prior_weight * mean_reward * (counts * divergence).mean()
    loss = loss - clipped_objective(ratio, counts * chosen.advantages, settings.clip)
    is_clipped = ((ratio - 1).abs() > settings.clip).float()
    figures = torch.stack([ratio - 1 - log_ratio, is_clipped, -(log_p.exp() * log_p).sum(dim=1)])
    return loss, (figures.detach() * counts).sum(dim=1) / counts.sum()


def critic_loss(
    network: EditNetwork, vectors: Tensor, head: Head, tried: Tried, settings: EditHyperparameters
) -> Tensor:
    """That of a Poisson regression of each try's reward and work."""
    logs = network(vectors, tried.figures, tried.pairs, head)[:, :2]
    # Beyond the cap the exponential goes on as a line, so that it cannot overflow.
    capped = logs.clamp(max=_MOST_LOGARITHM)
    reward, work = (capped.exp() * (1 + logs - capped) - tried.outcomes * logs).unbind(1)
    return ((reward + settings.work_weight * work) * tried.counts).mean()


class EditLearner:
    """The network on a device, with the tries of its latest rollouts.

    ``samples`` counts the moves that its gradient steps have scored.
    """

    def __init__(
        self, policy: GraphPolicy, device: torch.device, settings: EditHyperparameters | None = None
    ) -> None:
        self.network, self.samples = EditNetwork(policy).to(device), 0
        self.settings, self._device = settings or EditHyperparameters.on(device), device
        self._earlier = {head: deque[tuple[Graphs, Tried]]() for head in Head}
        self._generator, self._steps = torch.Generator(device), 0
        weights = dict(self.network.weights)
        # A port is in few edits. A large epsilon keeps Adam from taking whole steps for those.
        known: dict[str, Any] = {"params": [weights.pop("known")], "eps": 1e-3, "weight_decay": 0.3}
        self._optimiser = AdamW([{"params": list(weights.values())}, known], fused=True)

    def update(
        self,
        stretches: Sequence[Stretch],
        progress: tuple[float, float],
        rng: np.random.Generator,
        deadline: Deadline = NEVER,
    ) -> dict[str, float]:
        """Learn from new stretches, between two parts of the run's ``progress``, from 0 to 1.

        Returns the means of the diagnostics, or none if there was no try, or no time.
        """
        turns = list[Rollout]()
        for head in Head:
            rollouts = self._rollouts(stretches, head)
            new = sum(len(rollout.tried.counts) for rollout in rollouts)
            count = -(-self.settings.replays * new // self.settings.tries)
            turns += (rollouts[at % len(rollouts)] for at in range(count))
        self._generator.manual_seed(int(rng.integers(2**63)))
        figures = []
        rates = np.interp(np.linspace(*progress, len(turns)), (0.5, 1), (1, _LAST_RATE)).tolist()
        for rate, at in zip(rates, rng.permutation(len(turns)), strict=True):
            if deadline.passed:
                break
            figures.append(self.step(turns[at], rate, rng))
        if not figures:
            return {}
        return dict(zip(_FIGURES, torch.stack(figures).mean(dim=0).tolist(), strict=True))

    def _rollouts(self, stretches: Sequence[Stretch], head: Head) -> list[Rollout]:
        """Remember those of the stretches in which a head tried anything."""
        useful = [each for each in stretches if not each.made_by(head).passed.all()]
        size = self.settings.stretches
        parts = (useful[at : at + size] for at in range(0, len(useful), size))
        rollouts = [Rollout.of(part, self.network.known, self._device, head) for part in parts]
        for rollout in rollouts:
            self.remember(rollout)
        return rollouts

    def step(self, rollout: Rollout, rate: float, rng: np.random.Generator) -> Tensor:
        """One gradient step on a remembered rollout. It reads nothing back from the device."""
        settings, network, tried = self.settings, self.network, rollout.tried
        head, remembered = rollout.head, self._earlier[rollout.head]
        sizes = np.array([len(rows.counts) for _, rows in remembered])
        picks = rng.choice(len(sizes), settings.earlier_rollouts, p=sizes / sizes.sum())
        earlier = [remembered[at] for at in picks]
        each = settings.tries // (1 + len(earlier))
        mean_reward = (tried.outcomes[:, 0] * tried.counts).sum() / tried.counts.sum()
        chosen = self._some(rollout.chosen, settings.choices)
        with torch.autocast(self._device.type, torch.bfloat16, enabled=settings.bfloat16):
            vectors = network.encode(rollout.graphs)
            actor, figures = actor_loss(network, vectors, head, chosen, settings, mean_reward)
            sources = [(vectors, tried), *((network.encode(g), rows) for g, rows in earlier)]
            losses = [
                critic_loss(network, v, head, self._some(r, each), settings) for v, r in sources
            ]
        critic = torch.stack(losses).mean()
        # Each loss counts by its rows, so that the actor's few do not drown the critic's in noise.
        loss = critic + actor * settings.choices / settings.tries
        self._descend(loss, rate * settings.learning_rate)
        self.samples += each * len(sources) + chosen.priors.numel()
        return torch.cat([critic.detach()[None], figures])

    def _descend(self, loss: Tensor, rate: float) -> None:
        """AdamW's first steps move every weight by the full rate, so that rate rises slowly."""
        self._steps += 1
        for group in self._optimiser.param_groups:
            group["lr"] = rate * min(1.0, self._steps / _WARM_UP_STEPS)
        self._optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
        self._optimiser.step()

    def _some(self, rows: _Rows, count: int) -> _Rows:
        size, device = len(rows.counts), self._device
        at = torch.randint(size, (count,), generator=self._generator, device=device)
        return type(rows)(*(column.index_select(0, at) for column in rows))

    def remember(self, rollout: Rollout) -> None:
        """Keep its tries for later steps, in place of the oldest if the memory is full."""
        earlier = self._earlier[rollout.head]
        earlier.append((rollout.graphs, rollout.tried))
        size = sum(len(tried.counts) for _, tried in earlier)
        while size > self.settings.most_remembered and len(earlier) > 1:
            size -= len(earlier.popleft()[1].counts)
