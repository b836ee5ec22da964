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

from lsndp.formats import read_instance, read_network, write_network
from lsndp.planning.design import Design, Source, design
from lsndp.planning.retime import retime
from lsndp.problem import (
    Case,
    Flow,
    InfeasibleNetworkError,
    InputError,
    Instance,
    LsndpError,
    Network,
    Parameters,
    Rules,
    Scenario,
    Service,
    Via,
)
from lsndp.results.comparison import Comparison, compare
from lsndp.results.frames import ResultTables
from lsndp.solver import Evaluation, Progress, evaluate

__version__ = _version("lsndp")

__all__ = [
    "Case",
    "Comparison",
    "Design",
    "Evaluation",
    "Flow",
    "InfeasibleNetworkError",
    "InputError",
    "Instance",
    "LsndpError",
    "Network",
    "Parameters",
    "Progress",
    "ResultTables",
    "Rules",
    "Scenario",
    "Service",
    "Source",
    "Via",
    "compare",
    "design",
    "evaluate",
    "read_instance",
    "read_network",
    "retime",
    "write_network",
]
