"""Frozen values that state a design problem and its answers; no I/O."""

from lsndp.problem.change_limits import Limits
from lsndp.problem.demand import Demands
from lsndp.problem.errors import InfeasibleNetworkError, InputError, LsndpError
from lsndp.problem.fleet import VesselClass
from lsndp.problem.instance import Instance
from lsndp.problem.network import Network, Service
from lsndp.problem.parameters import Parameters
from lsndp.problem.partner import Partner
from lsndp.problem.perturb import disrupt, perturb
from lsndp.problem.port import Port
from lsndp.problem.routes import VIAS, Routes
from lsndp.problem.rules import Case, DecimalMark, Flow, Rules, Via
from lsndp.problem.scenario import Scenario

__all__ = [
    "VIAS",
    "Case",
    "DecimalMark",
    "Demands",
    "Flow",
    "InfeasibleNetworkError",
    "InputError",
    "Instance",
    "Limits",
    "LsndpError",
    "Network",
    "Parameters",
    "Partner",
    "Port",
    "Routes",
    "Rules",
    "Scenario",
    "Service",
    "VesselClass",
    "Via",
    "disrupt",
    "perturb",
]
