"""The public functions whose results are the classes of this package."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from lsndp import formats, solver
from lsndp.api.evaluation import Evaluation
from lsndp.api.instance import Instance
from lsndp.api.results import Comparison, Design, Forecast, Proposal
from lsndp.forecasting import forecast as forecasting
from lsndp.planning import design as designing
from lsndp.planning import propose as proposing
from lsndp.planning import retime as retiming
from lsndp.results import comparison

_Arguments = ParamSpec("_Arguments")
_Plain = TypeVar("_Plain")
_Public = TypeVar("_Public")


def _returning(
    public: Callable[[_Plain], _Public], function: Callable[_Arguments, _Plain]
) -> Callable[_Arguments, _Public]:
    """The function, with its signature and docstring, but with its result made public."""

    # It belongs to this module, where pickle looks for it when it is given to a process pool.
    @wraps(function, assigned=("__name__", "__qualname__", "__doc__"))
    def called(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Public:
        return public(function(*arguments, **named))

    return called


read_instance = _returning(Instance._of, formats.read_instance)
forecast = _returning(Forecast._of, forecasting.forecast)
evaluate = _returning(Evaluation._of, solver.evaluate)
compare = _returning(Comparison._of, comparison.compare)
design = _returning(Design._of, designing.design)
retime = _returning(Design._of, retiming.retime)
propose = _returning(Proposal._of, proposing.propose)
