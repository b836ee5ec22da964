"""The search as a teacher: one good network, and what it makes of it on perturbed instances."""

import pydantic

from lsndp.agent.building.imitation import Example, canonical_form, examples_of
from lsndp.agent.draws import Draws, Use
from lsndp.agent.finalists import made_feasible, repaired
from lsndp.problem import Flow, Instance, Network
from lsndp.solver import Scope, SearchRequest, improve

_MOST_STATE_CELLS = 30_000_000
"""Bounds the memory of the examples, each of which holds a table of port pairs."""
_NETWORKS = pydantic.TypeAdapter(list[Network])


class Teacher:
    """Makes the expert demonstrations, which checkpoints and curves count as ``lessons``.

    The first is on the instance itself. Each later one starts from it and stays near.
    Searches from nothing end in unrelated networks of much the same profit, and a policy that
    imitates them all mixes services that do not belong together.

    It searches under the instance's own rules. Under transit limits a lesson keeps its vessels and
    hours, since the next search would otherwise start with much of the cargo late.
    """

    def __init__(self, draws: Draws, flow: Flow, threads: int | None, saved: bytes = b"[]") -> None:
        self._draws, self._flow, self._threads = draws, flow, threads
        self.lessons = _NETWORKS.validate_json(saved)
        self._examples: list[Example] = []
        self._taken_apart = 0

    def saved(self) -> bytes:
        """What a new teacher needs in order to have the same lessons."""
        return _NETWORKS.dump_json(self.lessons)

    @property
    def is_full(self) -> bool:
        return len(self._examples) * len(self._draws.instance.ports) ** 2 > _MOST_STATE_CELLS

    def begin(self, start: Network, seconds: float) -> float:
        """Search the instance itself from an episode's network, and return the profit reached."""
        instance = self._draws.instance
        start = made_feasible(instance, start) if start.services else start
        return self._search(instance, start, seconds, Scope.FAR)

    def vary(self, seconds: float) -> float:
        """Search the next perturbed instance, and return the profit reached."""
        instance = self._instance(len(self.lessons))
        return self._search(instance, repaired(instance, self.lessons[0]), seconds, Scope.NEAR)

    def examples(self, pending: int = 0) -> list[Example]:
        """Those of all lessons, once more than ``pending`` are waiting to be taken apart."""
        numbers = range(self._taken_apart, len(self.lessons))
        if len(numbers) > pending:
            lessons = [
                (self._instance(number), canonical_form(self.lessons[number], self._draws.instance))
                for number in numbers
            ]
            self._examples += examples_of(lessons, self._flow, self._threads)
            self._taken_apart = len(self.lessons)
        return self._examples

    def _instance(self, number: int) -> Instance:
        draws = self._draws
        return draws.draw(draws.rng(Use.LESSONS, number)) if number else draws.instance

    def _search(self, instance: Instance, start: Network, seconds: float, scope: Scope) -> float:
        found = improve(
            instance,
            SearchRequest(
                [start] if start.services else [],
                time_limit_s=seconds,
                scope=scope,
                seed=(self._draws.seed + len(self.lessons)) % 2**64,
                threads=self._threads,
                flow=Flow.PRICED,
            ),
        )
        if found.interrupted:
            raise KeyboardInterrupt
        lesson = found.evaluation.network
        if not instance.rules.limits_transit:
            lesson = canonical_form(lesson, self._draws.instance)
        self.lessons.append(lesson)
        return found.evaluation.profit_usd
