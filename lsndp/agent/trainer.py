"""The trainer: it resumes or begins a run of either policy, logs and saves it, and ends it."""

import logging
import math
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from lsndp.agent.curves import Curves
from lsndp.agent.deadline import Deadline
from lsndp.agent.progress import Figures, TrainingProgress
from lsndp.problem import InputError
from lsndp.problem.checks import whole_number

_log = logging.getLogger(__name__)

_SAVING_S = 0.2

_Result_co = TypeVar("_Result_co", covariant=True)


@dataclass(frozen=True)
class Effort:
    """What a run may spend. It ends at its deadline or after its updates, which may be infinite."""

    started: float
    deadline: Deadline
    updates: float

    @classmethod
    def from_now(cls, time_limit_s: float | None, updates: int | None) -> Self:
        started, deadline = time.monotonic(), Deadline.after(time_limit_s)
        if time_limit_s is None and updates is None:
            raise InputError("training needs a time limit or a number of updates")
        most = math.inf if updates is None else whole_number("updates", updates)
        return cls(started, deadline, most)

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self.started

    def after(self, spent_s: float) -> "Effort":
        """As if it had started so much earlier."""
        return Effort(self.started - spent_s, self.deadline.earlier(spent_s), self.updates)


class Step(NamedTuple):
    """A piece of work that is done. One with no ``progress`` only adds to the curves."""

    number: int
    figures: Figures
    is_saved: bool
    progress: TrainingProgress | None = None


class Course(Protocol[_Result_co]):
    """What is particular to training one of the policies."""

    @property
    def settings(self) -> dict[str, Any]:
        """Those that are logged beside the curves."""

    @property
    def steps_done(self) -> int: ...

    def resume(self) -> float | None:
        """Take up any killed run, and give the seconds that it had spent.

        Raises `InputError` if that run cannot go on as this one.
        """

    def begin(self, effort: Effort) -> None:
        """Prepare a run that is not resumed."""

    def steps(self, effort: Effort) -> Generator[Step, None, None]:
        """Work until the effort is spent, less what `finish` needs."""

    def save_progress(self) -> None:
        """Write what `resume` needs."""

    def finish(self, effort: Effort, resumed: bool) -> _Result_co:
        """Judge the new weights, and leave the finished checkpoint."""


def run_course(
    course: Course[_Result_co],
    effort: Effort,
    out: Path,
    on_progress: Callable[[TrainingProgress], None] | None,
) -> _Result_co:
    """Train into a prepared folder. It is whole whenever ``on_progress`` is called."""
    try:
        spent_s = course.resume()
    except InputError as error:
        _log.warning("the unfinished run in %s is not resumed: %s", out, error)
        spent_s = None
    if spent_s is None:
        course.begin(effort)
    else:
        _log.warning("resuming the unfinished run in %s, which had spent %.0f s", out, spent_s)
        effort = effort.after(spent_s)
    effort = replace(effort, deadline=effort.deadline.earlier(_SAVING_S))
    curves = Curves(out / "dvclive", course.settings, course.steps_done)
    with closing(course.steps(effort)) as steps:
        for step in steps:
            curves.log(step.number, step.figures)
            if step.is_saved:
                course.save_progress()
            if on_progress and step.progress:
                on_progress(step.progress)
    return course.finish(effort, resumed=spent_s is not None)
