"""Solves an MPS file with HiGHS, SCIP or Clarabel, and prints the figures as JSON.

Usage: peers.py highs|scip|clarabel FILE THREADS GAP SECONDS. Clarabel relaxes any binaries.
"""

import json
import math
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def figures(cost: float | None, bound: float, proven: bool, seconds: float) -> Json:
    known = bound if abs(bound) < 1e19 else None
    return {"cost": cost, "bound": known, "proven": proven, "seconds": seconds, "found": []}


def read(mps: str) -> Any:
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(mps) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {mps}")
    return highs


def solve_highs(mps: str, threads: int, gap: float, limit: float) -> Json:
    highs = read(mps)
    options = {"threads": threads, "parallel": "on", "mip_rel_gap": gap, "time_limit": limit}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    found = []
    began = time.perf_counter()

    def note(event: Any) -> None:
        found.append((time.perf_counter() - began, event.data_out.objective_function_value))

    highs.cbMipImprovingSolution.subscribe(note)
    highs.run()
    seconds, info = time.perf_counter() - began, highs.getInfo()
    cost = info.objective_function_value if info.primal_solution_status == 2 else None
    proven = highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
    return figures(cost, info.mip_dual_bound, proven, seconds) | {"found": found}


def solve_scip(mps: str, _threads: int, gap: float, limit: float) -> Json:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(mps)
    model.setParams({"limits/gap": gap, "limits/time": limit})
    began = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - began
    cost = model.getObjVal() if model.getNSols() else None
    return figures(
        cost, model.getDualbound(), model.getStatus() in ("optimal", "gaplimit"), seconds
    )


def solve_clarabel(mps: str, threads: int, _gap: float, limit: float) -> Json:
    import clarabel
    import numpy as np
    from scipy import sparse

    model = read(mps).getModel()
    lp, hessian = model.lp_, model.hessian_
    n, matrix = lp.num_col_, lp.a_matrix_
    given = sparse.csc_matrix((matrix.value_, matrix.index_, matrix.start_), shape=(lp.num_row_, n))
    rows = sparse.csr_matrix(sparse.vstack([given, sparse.identity(n)]))
    lower = np.concatenate([lp.row_lower_, lp.col_lower_])
    upper = np.concatenate([lp.row_upper_, lp.col_upper_])
    equal = lower == upper
    above, below = ~equal & (upper < 1e20), ~equal & (lower > -1e20)
    a = sparse.vstack([rows[equal], rows[above], -rows[below]]).tocsc()
    b = np.concatenate([upper[equal], upper[above], -lower[below]])
    q = sparse.csc_matrix((n, n))
    if hessian.dim_:
        q = sparse.csc_matrix((hessian.value_, hessian.index_, hessian.start_), shape=(n, n))
    equations = int(equal.sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(b) - equations)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit, settings.max_threads = False, limit, threads
    # A quick solve is repeated, and the best of Clarabel's own timings counts.
    began, best = time.perf_counter(), math.inf
    while best == math.inf or time.perf_counter() - began < 0.1:
        solver = clarabel.DefaultSolver(q.T.tocsc(), np.array(lp.col_cost_), a, b, cones, settings)
        solution = solver.solve()
        best = min(best, solution.solve_time)
    solved = str(solution.status) in ("Solved", "AlmostSolved")
    return figures(solution.obj_val + lp.offset_ if solved else None, math.inf, solved, best)


def main() -> None:
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    _, name, file, threads, gap, limit = sys.argv
    solve = {"highs": solve_highs, "scip": solve_scip, "clarabel": solve_clarabel}[name]
    with tempfile.TemporaryDirectory() as folder:
        # These solvers tell a file's format by its ending, and do not know ".QPS".
        mps = shutil.copy(file, Path(folder) / "problem.mps")
        print(json.dumps(solve(str(mps), int(threads), float(gap), float(limit))))


if __name__ == "__main__":
    main()
