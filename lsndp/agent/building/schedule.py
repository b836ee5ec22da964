"""How a training run's time is divided between search, imitation, PPO and validation."""

import math
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass

from lsndp.agent.building.learner import Learner
from lsndp.agent.deadline import Deadline
from lsndp.agent.progress import Figures, TrainingProgress
from lsndp.agent.trainer import Effort, Step

# The parts of a run with imitation at which the first lesson, the others and the imitation end.
_FIRST_LESSON, _LESSONS, _IMITATION = 0.12, 0.36, 0.76
_LESSON_COUNT, _SHORTEST_LESSON_S = 400, 0.25
_UPDATES_PER_VALIDATION = 10
_SAVING_INTERVAL_S = 2.0


@dataclass
class Schedule:
    """Chooses each step by the part of the run that is spent, so a resumed run needs no more."""

    learner: Learner
    effort: Effort

    def steps(self) -> Generator[Step, None, None]:
        learner, resume_state, saved = self.learner, self.learner.resume_state, -math.inf
        if resume_state.steps == 0 and resume_state.starting_usd is not None:
            yield Step(0, {"validation_profit_usd": resume_state.starting_usd}, is_saved=False)
        # Without a validation figure no weights could ever be kept.
        while resume_state.validation_draws and not self._learning().passed:
            if not (step := self._imitation_step()):
                if resume_state.updates == 0:
                    yield from self._validation_if_changed()
                if not (step := self._update()):
                    break
            phase, figures = step
            resume_state.steps += 1
            if phase == "search":
                resume_state.validated_step = resume_state.steps
            elif phase == "PPO" and resume_state.updates % _UPDATES_PER_VALIDATION == 0:
                figures |= learner.validate(self.effort.deadline)
            resume_state.elapsed_s = spent_s = self.effort.elapsed_s
            is_best = resume_state.kept_step == resume_state.steps
            if is_saved := is_best or time.monotonic() - saved > _SAVING_INTERVAL_S:
                saved = time.monotonic()
            done = max(self._time_spent(), self._updates_spent())
            progress = TrainingProgress(phase, spent_s, done, resume_state.updates, figures)
            yield Step(resume_state.steps, figures | {"elapsed_s": spent_s}, is_saved, progress)
        yield from self._validation_if_changed()

    def _imitation_step(self) -> tuple[str, Figures] | None:
        learner, spent, learning = self.learner, self._time_spent(), self._learning()
        if not learner.config.imitate:
            return None
        teacher, whole_s = learner.teacher, learning.at - self.effort.started
        if not teacher.lessons:
            return "search", learner.search(min(_FIRST_LESSON * whole_s, learning.remaining_s))
        if spent < _LESSONS and not teacher.is_full:
            seconds = (_LESSONS - _FIRST_LESSON) * whole_s / _LESSON_COUNT
            return "search", learner.search(max(seconds, _SHORTEST_LESSON_S))
        if spent < _IMITATION and teacher.examples():
            return "imitation", learner.imitate(_between(spent, _LESSONS, _IMITATION), learning)
        return None

    def _update(self) -> tuple[str, Figures] | None:
        if self._updates_spent() >= 1:
            return None
        spent = _between(self._time_spent(), _IMITATION if self.learner.config.imitate else 0, 1)
        figures = self.learner.update(max(spent, self._updates_spent()), self._learning())
        return None if figures is None else ("PPO", figures)

    def _validation_if_changed(self) -> Iterator[Step]:
        steps = self.learner.resume_state.steps
        if self.learner.resume_state.validated_step != steps:
            yield Step(steps, self.learner.validate(self.effort.deadline), is_saved=True)

    def _learning(self) -> Deadline:
        """Leaves time for the last validation, and for the two measurements of a promotion."""
        measurements = 3 if self.learner.lineage else 1
        each_s = 1.5 * self.learner.resume_state.validation_s
        return self.effort.deadline.earlier(measurements * each_s)

    def _time_spent(self) -> float:
        whole_s = self._learning().at - self.effort.started
        return min(1.0, self.effort.elapsed_s / max(whole_s, 1e-9))

    def _updates_spent(self) -> float:
        most = self.effort.updates
        return min(1.0, self.learner.resume_state.updates / most) if most else 1.0


def _between(spent: float, begin: float, end: float) -> float:
    return max(0.0, (spent - begin) / (end - begin))
