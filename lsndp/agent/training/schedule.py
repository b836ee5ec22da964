"""How a training run's time is divided between search, imitation, PPO and validation."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from lsndp.agent.deadline import Deadline
from lsndp.agent.training.curves import Curves
from lsndp.agent.training.learner import Figures, Learner

# The parts of a run with imitation at which the first lesson, the others and the imitation end.
_FIRST_LESSON, _LESSONS, _IMITATION = 0.12, 0.36, 0.76
_LESSON_COUNT, _SHORTEST_LESSON_S = 400, 0.25
_UPDATES_PER_VALIDATION = 10
_SAVING_INTERVAL_S = 2.0


@dataclass(frozen=True)
class TrainingProgress:
    """The state of a run after a step.

    ``phase`` is ``search``, ``imitation`` or ``PPO``, or ``edits`` for the edit policy.
    """

    phase: str
    elapsed_s: float
    fraction_done: float
    updates: int
    figures: Figures


@dataclass
class Schedule:
    """Chooses each step by the part of the run that is spent, so a resumed run needs no more."""

    learner: Learner
    curves: Curves
    started: float
    deadline: Deadline
    updates: int | None
    on_progress: Callable[[TrainingProgress], None] | None

    def run(self) -> None:
        learner, resume_state, saved = self.learner, self.learner.resume_state, -math.inf
        if resume_state.steps == 0 and resume_state.starting_usd is not None:
            self.curves.log(0, {"validation_profit_usd": resume_state.starting_usd})
        # Without a validation figure no weights could ever be kept.
        while resume_state.validation_draws and (step := self._step()):
            phase, figures = step
            resume_state.steps += 1
            if phase == "search":
                resume_state.validated_step = resume_state.steps
            elif phase == "PPO" and resume_state.updates % _UPDATES_PER_VALIDATION == 0:
                figures |= learner.validate(self.deadline)
            resume_state.elapsed_s = time.monotonic() - self.started
            self.curves.log(resume_state.steps, figures | {"elapsed_s": resume_state.elapsed_s})
            if (
                resume_state.kept_step == resume_state.steps
                or time.monotonic() - saved > _SAVING_INTERVAL_S
            ):
                learner.save_progress()
                saved = time.monotonic()
            if self.on_progress:
                done = max(self._time_spent(), self._updates_spent())
                self.on_progress(
                    TrainingProgress(
                        phase, resume_state.elapsed_s, done, resume_state.updates, figures
                    )
                )
        self._validate_if_changed()

    def _step(self) -> tuple[str, Figures] | None:
        learner, spent, learning = self.learner, self._time_spent(), self._learning()
        if learning.passed:
            return None
        if learner.config.imitate:
            teacher, whole_s = learner.teacher, learning.at - self.started
            if not teacher.lessons:
                return "search", learner.search(min(_FIRST_LESSON * whole_s, learning.remaining_s))
            if spent < _LESSONS and not teacher.is_full:
                seconds = (_LESSONS - _FIRST_LESSON) * whole_s / _LESSON_COUNT
                return "search", learner.search(max(seconds, _SHORTEST_LESSON_S))
            if spent < _IMITATION and teacher.examples():
                return "imitation", learner.imitate(_between(spent, _LESSONS, _IMITATION), learning)
            spent = _between(spent, _IMITATION, 1.0)
        if learner.resume_state.updates == 0:
            self._validate_if_changed()
        if self._updates_spent() >= 1:
            return None
        figures = learner.update(max(spent, self._updates_spent()), self._learning())
        return None if figures is None else ("PPO", figures)

    def _validate_if_changed(self) -> None:
        resume_state = self.learner.resume_state
        if resume_state.validated_step != resume_state.steps:
            self.curves.log(resume_state.steps, self.learner.validate(self.deadline))
            self.learner.save_progress()

    def _learning(self) -> Deadline:
        """Leaves time for the last validation, and for the two measurements of a promotion."""
        measurements = 3 if self.learner.lineage else 1
        return self.deadline.earlier(1.5 * measurements * self.learner.resume_state.validation_s)

    def _time_spent(self) -> float:
        return min(
            1.0, (time.monotonic() - self.started) / max(self._learning().at - self.started, 1e-9)
        )

    def _updates_spent(self) -> float:
        if self.updates is None:
            return 0.0
        return min(1.0, self.learner.resume_state.updates / self.updates) if self.updates else 1.0


def _between(spent: float, begin: float, end: float) -> float:
    return max(0.0, (spent - begin) / (end - begin))
