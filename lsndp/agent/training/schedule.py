"""How a training run's time is divided between search, imitation, PPO and validation."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from lsndp.agent.runtime import Deadline
from lsndp.agent.training.curves import Curves
from lsndp.agent.training.learner import Figures, Trainer

# The parts of a run with imitation at which the first lesson, the others and the imitation end.
_FIRST_LESSON, _LESSONS, _IMITATION = 0.12, 0.36, 0.76
_LESSON_COUNT, _SHORTEST_LESSON_S = 400, 0.25
_UPDATES_PER_VALIDATION = 10
_SAVING_INTERVAL_S = 2.0


@dataclass(frozen=True)
class TrainingProgress:
    """The state of a run after a step. ``phase`` is ``search``, ``imitation`` or ``PPO``."""

    phase: str
    elapsed_s: float
    fraction_done: float
    updates: int
    figures: Figures


@dataclass
class Schedule:
    """Chooses each step by the part of the run that is spent, so a resumed run needs no more."""

    trainer: Trainer
    curves: Curves
    started: float
    deadline: Deadline
    updates: int | None
    on_progress: Callable[[TrainingProgress], None] | None

    def run(self) -> None:
        trainer, journal, saved = self.trainer, self.trainer.journal, -math.inf
        if journal.steps == 0 and journal.starting_usd is not None:
            self.curves.log(0, {"validation_profit_usd": journal.starting_usd})
        # Without a validation figure no weights could ever be kept.
        while journal.validation_draws and (step := self._step()):
            phase, figures = step
            journal.steps += 1
            if phase == "search":
                journal.validated_step = journal.steps
            elif phase == "PPO" and journal.updates % _UPDATES_PER_VALIDATION == 0:
                figures |= trainer.validate(self.deadline)
            journal.elapsed_s = time.monotonic() - self.started
            self.curves.log(journal.steps, figures | {"elapsed_s": journal.elapsed_s})
            if journal.kept_step == journal.steps or time.monotonic() - saved > _SAVING_INTERVAL_S:
                trainer.save_progress()
                saved = time.monotonic()
            if self.on_progress:
                done = max(self._time_spent(), self._updates_spent())
                self.on_progress(
                    TrainingProgress(phase, journal.elapsed_s, done, journal.updates, figures)
                )
        self._validate_if_changed()

    def _step(self) -> tuple[str, Figures] | None:
        trainer, spent, learning = self.trainer, self._time_spent(), self._learning()
        if learning.passed:
            return None
        if trainer.recipe.imitate:
            teacher, whole_s = trainer.teacher, learning.at - self.started
            if not teacher.lessons:
                return "search", trainer.search(min(_FIRST_LESSON * whole_s, learning.remaining_s))
            if spent < _LESSONS and not teacher.is_full:
                seconds = (_LESSONS - _FIRST_LESSON) * whole_s / _LESSON_COUNT
                return "search", trainer.search(max(seconds, _SHORTEST_LESSON_S))
            if spent < _IMITATION and teacher.examples():
                return "imitation", trainer.imitate(_between(spent, _LESSONS, _IMITATION), learning)
            spent = _between(spent, _IMITATION, 1.0)
        if trainer.journal.updates == 0:
            self._validate_if_changed()
        if self._updates_spent() >= 1:
            return None
        figures = trainer.update(max(spent, self._updates_spent()), self._learning())
        return None if figures is None else ("PPO", figures)

    def _validate_if_changed(self) -> None:
        journal = self.trainer.journal
        if journal.validated_step != journal.steps:
            self.curves.log(journal.steps, self.trainer.validate(self.deadline))
            self.trainer.save_progress()

    def _learning(self) -> Deadline:
        """Leaves time for the last validation, and for the two measurements of a promotion."""
        exams = 3 if self.trainer.lineage else 1
        return self.deadline.earlier(1.5 * exams * self.trainer.journal.validation_s)

    def _time_spent(self) -> float:
        return min(
            1.0, (time.monotonic() - self.started) / max(self._learning().at - self.started, 1e-9)
        )

    def _updates_spent(self) -> float:
        if self.updates is None:
            return 0.0
        return min(1.0, self.trainer.journal.updates / self.updates) if self.updates else 1.0


def _between(spent: float, begin: float, end: float) -> float:
    return max(0.0, (spent - begin) / (end - begin))
