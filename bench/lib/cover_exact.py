"""Covering streets as an integer program, which HiGHS solves. It shares nothing with the solver."""

from dataclasses import dataclass
from typing import Sequence

from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import dok_matrix


@dataclass(frozen=True)
class Street:
    source: int
    target: int
    cost: float
    reverse_cost: float  # negative on a one-way street
    prize: float


Row = tuple[dict[int, float], float, float]


def maximise(gains: list[float], upper: list[float], whole: list[bool], rows: list[Row]) -> float:
    matrix = dok_matrix((len(rows), len(gains)))
    for number, (terms, _, _) in enumerate(rows):
        for column, coefficient in terms.items():
            matrix[number, column] = coefficient
    result = milp(
        [-gain for gain in gains],
        integrality=whole,
        bounds=Bounds(0, upper),
        constraints=LinearConstraint(matrix, [row[1] for row in rows], [row[2] for row in rows]),
        options={"mip_rel_gap": 0},
    )
    return float(-result.fun)


def most_prize(streets: Sequence[Street], root: int, budget: float, round_trip: bool) -> float:
    """
    Each arc has a number of passes, and each junction as many in as out. To keep the walk in one
    piece, the root sends a unit of a commodity along the passes for each street that is covered.
    """
    arcs = [(i, s.source, s.target, s.cost) for i, s in enumerate(streets)]
    arcs += [(i, s.target, s.source, s.reverse_cost) for i, s in enumerate(streets)]
    arcs = [arc for arc in arcs if arc[3] >= 0]
    flows, covers = len(arcs), 2 * len(arcs)
    most = len(streets)
    rows: list[Row] = [({a: arc[3] for a, arc in enumerate(arcs)}, 0, budget)]
    rows += [({flows + a: 1, a: -most}, -float("inf"), 0) for a in range(len(arcs))]
    for i in range(len(streets)):
        passes = {a: -1.0 for a, arc in enumerate(arcs) if arc[0] == i}
        rows.append(({covers + i: 1, **passes}, -float("inf"), 0))
    for junction in {arc[end] for arc in arcs for end in (1, 2)}:
        signs = {
            a: float((arc[2] == junction) - (arc[1] == junction)) for a, arc in enumerate(arcs)
        }
        least = -1 if junction == root and not round_trip else 0
        rows.append((signs, least, 0 if round_trip else least + 1))
        if junction != root:
            used = {covers + i: -1.0 for i, s in enumerate(streets) if s.source == junction}
            rows.append(({**{flows + a: sign for a, sign in signs.items()}, **used}, 0, 0))
    gains = [0.0] * covers + [street.prize for street in streets]
    upper = [float(most)] * covers + [1.0] * most
    return maximise(gains, upper, [True] * flows + [False] * flows + [True] * most, rows)
