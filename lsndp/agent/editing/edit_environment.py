"""``NetworkEditing-v0``: a search after a shock, whose policy is renewed at each step."""

import math
import time
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from lsndp.agent.draws import Draws
from lsndp.agent.editing.shocks import Shock
from lsndp.agent.graph_network import node_names
from lsndp.forecasting.forecast import Forecast
from lsndp.problem import Flow, InputError, Instance, Limits, Network
from lsndp.problem.checks import check_type, whole_number
from lsndp.solver import SearchRequest
from lsndp.solver.bridge import to_network
from lsndp.solver.construct import State
from lsndp.solver.contenders import Contenders
from lsndp.solver.edit_policy import (
    EDGE_FEATURES,
    EMBEDDING,
    HEAD_SHAPES,
    MOVES,
    NODE_FEATURES,
    ROLES,
    Choices,
    CoreSearch,
    Weights,
    core_policy,
)
from lsndp.solver.stages import Stages

_MOST_FEATURE = 10.0
_ITERATIONS = 20_000
_SETTINGS = {"step_networks": 0.0}
"""An episode with no limits on changes takes large steps however short it is, to learn them."""

_Info = dict[str, Any]


class NetworkEditingEnv(gymnasium.Env[spaces.GraphInstance, dict[str, Any]]):
    """`docs/environment.md` explains the arguments, the spaces and ``info``."""

    def __init__(
        self,
        instance: Instance,
        network: Network,
        *,
        limits: Limits = Limits(),  # noqa: B008 (frozen)
        perturb: float = 0.1,
        disruptions: float = 0.0,
        forecast: Forecast | None = None,
        seconds: float | None = None,
        iterations: int | None = None,
        steps: int = 4,
    ) -> None:
        check_type("instance", instance, Instance)
        check_type("network", network, Network)
        self.instance = instance.for_network(network)
        self._draws = Draws(self.instance, perturb, disruptions, 0, forecast)
        self._network, self._limits, self._seconds = network, limits, seconds
        self._iterations = _ITERATIONS if seconds is None and iterations is None else iterations
        SearchRequest(time_limit_s=seconds, iterations=self._iterations)  # refuses a bad effort
        self._steps = whole_number("steps", steps, 1)
        self._reward_usd = State.empty(self.instance).vessel_usd
        self._search: CoreSearch | None = None
        nodes, edges = (
            spaces.Box(-_MOST_FEATURE, _MOST_FEATURE, (count,))
            for count in (NODE_FEATURES, EDGE_FEATURES)
        )
        self.observation_space = spaces.Graph(nodes, edges)
        rows = len(MOVES) + ROLES * len(node_names(self.instance))
        self._shapes = {"vectors": (rows, EMBEDDING), **HEAD_SHAPES}
        self.action_space = spaces.Dict(
            {name: spaces.Box(-np.inf, np.inf, shape) for name, shape in self._shapes.items()}
        )

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[spaces.GraphInstance, _Info]:
        if options:
            raise InputError(f"reset has no option {', '.join(map(repr, options))}")
        super().reset(seed=seed)
        shock = Shock.drawn(self._draws, self._network, self._limits, self.np_random)
        request = shock.request(
            time_limit_s=self._seconds,
            iterations=self._iterations,
            threads=1,
            flow=Flow.PRICED,
            settings=_SETTINGS,
        )
        contenders = Contenders(shock.instance, request)
        stages = Stages(shock.instance, request, contenders, time.monotonic())
        self._search = stages.search(
            shock.instance, contenders.given[0].network, request.scope, self._seconds or 0.0, 1
        )
        return self._observation(), self._info()

    def step(self, action: Weights) -> tuple[spaces.GraphInstance, float, bool, bool, _Info]:
        search = self._begun()
        if {name: np.shape(values) for name, values in action.items()} != self._shapes:
            raise InputError(f"an action must have arrays of the shapes {self._shapes}")
        arrays = {name: np.ascontiguousarray(values, np.float32) for name, values in action.items()}
        search.guide(core_policy(arrays), recording=True)
        before_usd = search.best_profit_usd()
        search.advance(
            math.inf, (math.floor(min(search.spent(), 1) * self._steps) + 1) / self._steps
        )
        reward = (search.best_profit_usd() - before_usd) / self._reward_usd
        moves, steps = (Choices(**records) for records in search.take_records())
        info = self._info() | {"choices": moves, "step_choices": steps}
        return self._observation(), reward, search.spent() >= 1, False, info

    def best_network(self) -> Network:
        """The network with the best estimate so far."""
        return to_network(**self._begun().best())

    def _begun(self) -> CoreSearch:
        if self._search is None:
            raise gymnasium.error.ResetNeeded("call reset first")
        return self._search

    def _observation(self) -> spaces.GraphInstance:
        return spaces.GraphInstance(**self._begun().graph())

    def _info(self) -> _Info:
        return {"profit_usd": self._begun().best_profit_usd(), "reward_usd": self._reward_usd}
