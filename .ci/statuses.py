"""Fails if `uc qp` gives a false status, objective or bound on small, hard LPs and QPs.

usage: statuses.py UC [COUNT [FIRST_SEED]]

Each problem is built in exact arithmetic around its answer: a KKT point, a Farkas certificate or a
ray. HiGHS solves the same file. It is no referee on such problems, so its misses are only counted,
but it must agree on most, which checks the construction.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import highspy

# The relative error allowed in an optimal objective: twice the default gap.
ACCURACY = 2e-6
# The share of the problems that may end with no proof.
MOST_UNPROVEN = 0.01
LEAST_AGREEMENT = 0.7
ZERO = Fraction(0)

Terms = dict[int, Fraction]


@dataclass
class Range:
    """Bounds, of which None is infinite."""

    lower: Fraction | None
    upper: Fraction | None

    def times(self, factor: Fraction) -> "Range":
        lower, upper = (None if end is None else end * factor for end in (self.lower, self.upper))
        return Range(lower, upper)


@dataclass
class Problem:
    """Minimise ½ Σ (square · x)² + cost · x. If the status is optimal, `point` is a minimum."""

    status: str = "optimal"
    point: list[Fraction] = field(default_factory=list)
    cost: list[Fraction] = field(default_factory=list)
    bounds: list[Range] = field(default_factory=list)
    rows: list[tuple[Terms, Range]] = field(default_factory=list)
    squares: list[Terms] = field(default_factory=list)
    binaries: set[int] = field(default_factory=set)

    def value(self, terms: Terms) -> Fraction:
        return sum((a * self.point[j] for j, a in terms.items()), ZERO)

    def minimum(self) -> float:
        linear = self.value(dict(enumerate(self.cost)))
        return float(linear + sum(self.value(terms) ** 2 for terms in self.squares) / 2)

    def add_column(self, value: Fraction, bounds: Range, reduced_cost: Fraction) -> int:
        self.point.append(value)
        self.bounds.append(bounds)
        self.cost.append(reduced_cost)
        return len(self.cost) - 1

    def add_row(self, terms: Terms, bounds: Range, dual: Fraction) -> None:
        """Adds the row, and the costs that keep the point stationary with this dual."""
        self.rows.append((terms, bounds))
        for j, a in terms.items():
            self.cost[j] += dual * a

    def add_square(self, terms: Terms) -> None:
        self.squares.append(terms)
        for j, a in terms.items():
            self.cost[j] -= a * self.value(terms)


class Draw(random.Random):
    """Numbers of one digit times a power of `base`. With base 2 a file holds them exactly."""

    base = 10

    def power(self, low: int, high: int) -> Fraction:
        return Fraction(self.base) ** self.randint(low, high)

    def size(self, low: int, high: int) -> Fraction:
        return self.randint(1, 9) * self.power(low, high)

    def terms(self, columns: int, spread: int) -> Terms:
        chosen = self.sample(range(columns), self.randint(1, min(columns, 5)))
        return {j: self.choice((-1, 1)) * self.size(-spread, spread // 2) for j in chosen}

    def around(self, value: Fraction, tight: float) -> tuple[Range, Fraction]:
        """Bounds that hold `value`, and a multiplier that is optimal with them."""
        below, above = (
            ZERO if self.random() < tight else self.choice((None, None, self.size(-1, 2)))
            for _ in range(2)
        )
        sign = self.choice([0] + [1, 1] * (below == 0) + [-1, -1] * (above == 0))
        lower = None if below is None else value - below
        upper = None if above is None else value + above
        return Range(lower, upper), sign * self.size(-1, 1)


def solvable(draw: Draw, spread: int = 3, tight: float = 0.35) -> Problem:
    """An LP or a QP whose coefficients span `spread` powers and a half."""
    problem, columns = Problem(), draw.randint(2, 18)
    for _ in range(columns):
        value = draw.choice((0, 1, 1, -1)) * draw.size(-1, 2)
        problem.add_column(value, *draw.around(value, 0.25))
    for _ in range(draw.randint(1, columns + 4)):
        terms = draw.terms(columns, spread)
        problem.add_row(terms, *draw.around(problem.value(terms), tight))
    for _ in range(draw.choice((0, draw.randint(1, columns)))):
        problem.add_square(draw.terms(columns, 1))
    return problem


def rescaled(draw: Draw, problem: Problem, most: int) -> Problem:
    """The same problem with other units for its rows and continuous columns."""
    for j in sorted(set(range(len(problem.cost))) - problem.binaries):
        unit = draw.power(-most, most)
        problem.point[j] /= unit
        problem.cost[j] *= unit
        problem.bounds[j] = problem.bounds[j].times(1 / unit)
        for terms in [terms for terms, _ in problem.rows] + problem.squares:
            if j in terms:
                terms[j] *= unit
    for i, (terms, bounds) in enumerate(problem.rows):
        unit = draw.power(-most, most)
        problem.rows[i] = ({j: a * unit for j, a in terms.items()}, bounds.times(unit))
    return problem


def badly_scaled(draw: Draw) -> Problem:
    return rescaled(draw, solvable(draw, spread=2), 3)


def degenerate(draw: Draw) -> Problem:
    return solvable(draw, tight=0.6)


def squeezed(draw: Draw, margin: Fraction) -> Problem:
    """Asks a sum of rows to exceed the most that they allow by this share of its terms."""
    problem = solvable(draw)
    total: Terms = {}
    size = Fraction(1)
    for _ in range(draw.randint(2, 4)):
        terms, weight = draw.terms(len(problem.cost), 3), draw.size(-1, 0)
        problem.add_row(terms, Range(None, problem.value(terms)), ZERO)
        for j, a in terms.items():
            total[j] = total.get(j, ZERO) + weight * a
            size += abs(weight * a * problem.point[j])
    problem.add_row(total, Range(problem.value(total) + margin * size, None), ZERO)
    problem.status = "infeasible" if margin else "optimal"
    return problem


def no_interior(draw: Draw) -> Problem:
    return squeezed(draw, ZERO)


def barely_infeasible(draw: Draw) -> Problem:
    return squeezed(draw, draw.power(-6, -3))


def with_wedge(draw: Draw) -> Problem:
    """Adds two rows, 1e-5 to 1e-11 from parallel, whose far meeting point is the minimum."""
    draw.base = 2
    problem, angle, reach = solvable(draw), draw.power(-36, -17), draw.size(-3, 0)
    far = reach / angle
    x, y = (problem.add_column(far, Range(draw.choice((None, ZERO)), None), ZERO) for _ in range(2))
    shared = draw.terms(x, 1)
    one = {**shared, x: Fraction(1), y: Fraction(-1)}
    other = {**shared, x: Fraction(1), y: -1 - angle}
    # With one sign the wedge opens at the point, and with the other it closes there.
    dual = draw.choice((-1, 1)) * draw.choice((1 / angle, Fraction(1)))
    for terms, pull in ((one, dual), (other, -dual)):
        value = problem.value(terms)
        problem.add_row(terms, Range(value, None) if pull > 0 else Range(None, value), pull)
    return problem


def costly_columns(draw: Draw) -> Problem:
    """Adds slacks that cost 1e6 to 1e9 times the rest. In one problem of three, one is needed."""
    problem, price = solvable(draw, spread=1), draw.size(7, 9)
    for terms, _ in problem.rows:
        if draw.random() < 0.7:
            terms[problem.add_column(ZERO, Range(ZERO, None), price)] = draw.size(0, 0)
    if draw.random() < 1 / 3:
        most, short = draw.size(0, 2), draw.size(-2, 1)
        made = problem.add_column(most, Range(ZERO, most), draw.size(0, 1) - price)
        shed = problem.add_column(short, Range(ZERO, None), ZERO)
        problem.add_row({made: Fraction(1), shed: Fraction(1)}, Range(most + short, None), price)
    return problem


def unbounded(draw: Draw) -> Problem:
    problem, gain = solvable(draw), draw.power(-6, 0)
    x, y = (problem.add_column(ZERO, Range(ZERO, None), cost) for cost in (-1 - gain, Fraction(1)))
    for terms, _ in problem.rows[::2]:
        terms[x] = draw.size(-2, 1)
        terms[y] = -terms[x]
    problem.status = "unbounded"
    return rescaled(draw, problem, 1)


def with_binaries(draw: Draw) -> Problem:
    """Puts binaries into the rows of another kind, and adds a choice that needs branching."""
    problem = draw.choice((badly_scaled, degenerate, barely_infeasible, costly_columns))(draw)
    if problem.status == "optimal":
        for _ in range(draw.randint(1, 3)):
            terms = draw.terms(len(problem.cost), 1)
            on = problem.add_column(Fraction(1), Range(ZERO, Fraction(1)), -draw.size(-1, 1))
            terms[on] = draw.size(0, 2)
            problem.add_row(terms, *draw.around(problem.value(terms), 0.35))
            problem.binaries.add(on)
    # The relaxation takes one and a half of these, and the best choice is the first alone.
    choices = [
        problem.add_column(Fraction(k == 0), Range(ZERO, Fraction(1)), Fraction(k - 9))
        for k in range(3)
    ]
    problem.add_row(dict.fromkeys(choices, Fraction(2)), Range(None, Fraction(3)), ZERO)
    problem.binaries.update(choices)
    return problem


KINDS: list[Callable[[Draw], Problem]] = [
    *(badly_scaled, degenerate, no_interior, barely_infeasible),
    *(with_wedge, costly_columns, unbounded, with_binaries),
]


def mps(problem: Problem) -> str:
    """The file. A row with two different bounds is written twice, since a range would round."""
    sides: list[tuple[str, Terms, Fraction]] = []
    for terms, bounds in problem.rows:
        ends = [("G", bounds.lower), ("L", bounds.upper)]
        ends = [("E", bounds.lower)] if bounds.lower == bounds.upper else ends
        sides += [(kind, terms, end) for kind, end in ends if end is not None]
    lines = ["NAME drawn", "ROWS", " N cost"]
    lines += [f" {kind} r{i}" for i, (kind, _, _) in enumerate(sides)]
    lines.append("COLUMNS")
    for j, cost in enumerate(problem.cost):
        lines.append(f" x{j} cost {float(cost)}")
        lines += [
            f" x{j} r{i} {float(row[j])}" for i, (_, row, _) in enumerate(sides) if row.get(j)
        ]
    lines += ["RHS", *(f" rhs r{i} {float(end)}" for i, (_, _, end) in enumerate(sides)), "BOUNDS"]
    for j, bounds in enumerate(problem.bounds):
        if j in problem.binaries:
            lines.append(f" BV b x{j}")
            continue
        lines.append(f" MI b x{j}" if bounds.lower is None else f" LO b x{j} {float(bounds.lower)}")
        lines += [] if bounds.upper is None else [f" UP b x{j} {float(bounds.upper)}"]
    quadratic: dict[tuple[int, int], Fraction] = {}
    for terms in problem.squares:
        for i, j in ((i, j) for i in terms for j in terms if i <= j):
            quadratic[i, j] = quadratic.get((i, j), ZERO) + terms[i] * terms[j]
    lines += ["QUADOBJ"] if quadratic else []
    lines += [f" x{i} x{j} {float(q)}" for (i, j), q in sorted(quadratic.items())]
    return "\n".join([*lines, "ENDATA", ""])


def judge(problem: Problem, status: str, objective: float | None, bound: float | None) -> str:
    """One of right, false, feasible (a true point with no proof) and unknown."""
    if problem.status == "optimal":
        minimum = problem.minimum()
        # Costs are rounded in the file, which matters where their terms cancel.
        terms = float(sum(abs(c * x) for c, x in zip(problem.cost, problem.point, strict=True)))
        error = ACCURACY * max(abs(minimum), 1) + 1e-13 * terms
        if bound is not None and bound > minimum + error:
            return "false"
        if objective is not None and objective < minimum - error:
            return "false"
        if status == "optimal" and (objective is None or objective > minimum + error):
            return "false"
    elif problem.status == "unbounded" and bound is not None:
        return "false"
    if status == problem.status:
        return "right"
    is_open = status == "unknown" or (status == "feasible" and problem.status != "infeasible")
    return status if is_open else "false"


def by_highs(problem: Problem, file: Path) -> str:
    if problem.binaries and problem.squares:
        return "unsupported"
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 1e-7)
    highs.setOptionValue("qp_iteration_limit", 10_000)
    highs.readModel(str(file))
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    if status not in ("optimal", "infeasible", "unbounded"):
        return "unknown"
    objective = highs.getObjectiveValue() if status == "optimal" else None
    return judge(problem, status, objective, None)


def by_uc(uc: str, problem: Problem, file: Path) -> tuple[str, str]:
    """The verdict, and what was claimed."""
    command = [uc, "qp", str(file), "--format", "json", "--threads", "1", "--time-limit", "30"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        return "false", run.stderr.strip()
    result = json.loads(run.stdout)
    claim = [result.get(key) for key in ("status", "objective", "bound", "stop_reason")]
    return judge(problem, *claim[:3]), " ".join(map(str, claim))


def main() -> None:
    if not 2 <= len(sys.argv) <= 4 or not all(word.isdigit() for word in sys.argv[2:]):
        sys.exit(__doc__)
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 1000
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    ours: Counter[str] = Counter()
    theirs: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "drawn.mps"
        for seed in range(first, first + count):
            kind = KINDS[seed % len(KINDS)]
            problem = kind(Draw(seed))
            file.write_text(mps(problem))
            verdict, claim = by_uc(sys.argv[1], problem, file)
            ours[verdict] += 1
            theirs[by_highs(problem, file)] += 1
            if verdict != "right":
                truth = problem.minimum() if problem.status == "optimal" else problem.status
                print(f"seed {seed}, {kind.__name__}: {verdict}: {claim}, for {truth}")
    for name, tally in (("uc", ours), ("HiGHS", theirs)):
        counts = (f"{tally[word]} {word}" for word in ("right", "false", "feasible", "unknown"))
        print(f"{name}: {', '.join(counts)} of {count - tally['unsupported']}")
    if theirs["right"] < LEAST_AGREEMENT * (count - theirs["unsupported"]):
        sys.exit("HiGHS agrees with too few of the constructed answers")
    sys.exit(ours["false"] > 0 or ours["feasible"] + ours["unknown"] > MOST_UNPROVEN * count)


if __name__ == "__main__":
    main()
