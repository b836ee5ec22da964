"""The exact flow: column generation with HiGHS as the master and the pricing in Rust."""

from typing import NamedTuple

import highspy
import numpy as np

from lsndp import _core
from lsndp.problem import LsndpError, Network


class Solved(NamedTuple):
    """An exact flow, with the cargo that room for one more FFE on each leg would add."""

    account: _core.Account
    won_ffe: list[float]


def solve(problem: _core.Problem, network: Network) -> Solved:
    """Find the most profitable flow.

    The master starts from the paths of the priced flow. It is optimal once no path gains at its
    leg prices, which a shortest-path search per origin proves.
    """
    master = _core.Master(problem, network.services)
    capacity_ffe = master.capacity_ffe()
    legs, highs = len(capacity_ffe), new_master(capacity_ffe)

    path_ffe: list[float] = []
    extension = master.start()
    if not len(extension[0]):
        extension = master.price([0.0] * legs)
    while extend(highs, extension):
        solution = optimum(highs)
        path_ffe = solution.col_value
        extension = master.price(solution.row_dual[:legs])
    return Solved(master.account(path_ffe), _won_ffe(highs)[:legs] if path_ffe else [0.0] * legs)


def _won_ffe(highs: highspy.Highs) -> list[float]:
    """The duals that the optimal basis would give if each FFE carried were worth 1."""
    _, basic = highs.getBasicVariables()  # type: ignore[attr-defined]
    is_path = (basic >= 0).astype(float)
    status, duals = highs.getBasisTransposeSolve(is_path)  # type: ignore[attr-defined]
    if status != highspy.HighsStatus.kOk:
        raise LsndpError("the exact flow failed: its solution has no basis")
    return duals.tolist()


def new_master(room_ffe: np.ndarray) -> highspy.Highs:
    """A programme to maximise, with a row for each leg and no columns yet."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    add_rows(highs, room_ffe, np.zeros(len(room_ffe), np.int32), np.zeros(0, np.int32))
    return highs


def extend(highs: highspy.Highs, extension: "_core._Extension") -> bool:
    """Add the columns of new paths and the rows that they need, and say whether there were any."""
    worth_usd, (most_ffe, start, index), rows = extension
    if count := len(worth_usd):
        ones = np.ones(len(index))
        highs.addCols(count, worth_usd, np.zeros(count), most_ffe, len(index), start, index, ones)
        add_rows(highs, *rows)
    return bool(count)


def optimum(highs: highspy.Highs) -> highspy.HighsSolution:
    """Solve the programme, from its last basis."""
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise LsndpError(f"the exact flow failed: {highs.modelStatusToString(status)}")
    return highs.getSolution()


def add_rows(highs: highspy.Highs, most: np.ndarray, start: np.ndarray, index: np.ndarray) -> None:
    """Add rows of ones, each with an upper bound."""
    least = np.full(len(most), -highspy.kHighsInf)
    highs.addRows(len(most), least, most, len(index), start, index, np.ones(len(index)))
