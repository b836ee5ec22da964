"""Design container shipping networks.

>>> import lsndp
>>> instance = lsndp.read_instance("example")
>>> best = lsndp.design(instance, time_limit_s=1).evaluation
>>> best.profit_usd > lsndp.evaluate(instance, lsndp.Network()).profit_usd
True

The names in ``__all__`` and the environment that `lsndp.envs` registers are the whole public API.
Every subpackage is private and may change in any release.
"""

from importlib.metadata import version as _version

from lsndp.api.delays import estimate_delays
from lsndp.api.evaluation import Evaluation
from lsndp.api.functions import compare, design, evaluate, forecast, propose, read_instance, retime
from lsndp.api.instance import Instance
from lsndp.api.quotes import Quote, quote
from lsndp.api.results import Comparison, Design, Forecast, Proposal
from lsndp.api.short_disruptions import ShortDisruption, short_disruption
from lsndp.formats import read_network, write_network
from lsndp.planning.backtest import Backtest, backtest
from lsndp.planning.design import Source
from lsndp.problem import (
    Case,
    Flow,
    InfeasibleNetworkError,
    InputError,
    LsndpError,
    Network,
    Parameters,
    Partner,
    Rules,
    Scenario,
    Service,
    Via,
)
from lsndp.results.frames import ResultTables
from lsndp.results.overruns import DelayEstimate
from lsndp.solver import Progress
from lsndp.solver.bound.upper_bound import UpperBound, upper_bound

__version__ = _version("lsndp")

__all__ = [
    "Backtest",
    "Case",
    "Comparison",
    "DelayEstimate",
    "Design",
    "Evaluation",
    "Flow",
    "Forecast",
    "InfeasibleNetworkError",
    "InputError",
    "Instance",
    "LsndpError",
    "Network",
    "Parameters",
    "Partner",
    "Progress",
    "Proposal",
    "Quote",
    "ResultTables",
    "Rules",
    "Scenario",
    "Service",
    "ShortDisruption",
    "Source",
    "UpperBound",
    "Via",
    "backtest",
    "compare",
    "design",
    "estimate_delays",
    "evaluate",
    "forecast",
    "propose",
    "quote",
    "read_instance",
    "read_network",
    "retime",
    "short_disruption",
    "upper_bound",
    "write_network",
]
