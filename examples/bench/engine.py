"""Puts the engine beside Clarabel on convex QPs and relaxations, and beside SCIP on the rest."""

import argparse
import tempfile
from pathlib import Path

from runs import (
    Run,
    export,
    geometric_mean,
    measure,
    parser,
    print_header,
    print_row,
    run_peer,
    show,
)


def ours(args: argparse.Namespace, mps: Path) -> Run:
    threads = str(args.threads)
    if args.kind == "mixed":
        limit = ["--time-limit", str(args.time_limit), "--threads", threads]
        result, seconds, peak_mb = measure([args.uc, "qp", str(mps), "--format", "json", *limit])
    else:
        result, _, peak_mb = measure([args.timer, str(mps), threads, "relax"])
        seconds = result["seconds"]
    proven = result["status"] == "optimal"
    return Run(result["objective"], result.get("bound"), proven, seconds, peak_mb, [])


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("kind", choices=("convex", "relaxation", "mixed"))
    arguments.add_argument("files", type=Path, nargs="+", help="MPS files, or cases to relax")
    arguments.add_argument("--timer", default="target/release/examples/time_qp")
    arguments.add_argument("--time-limit", type=float, default=20.0)
    args = arguments.parse_args()
    peer = "SCIP" if args.kind == "mixed" else "Clarabel"
    print_header("Problem", "mbqp", "seconds", peer, "seconds", "speed-up")
    speedups = []
    for file in args.files:
        with tempfile.TemporaryDirectory() as folder:
            relaxed = args.kind == "relaxation"
            mps = export(args.uc, file, Path(folder) / "case.mps") if relaxed else file
            runs = (
                ours(args, mps),
                run_peer(peer.lower(), mps, args.threads, 1e-6, args.time_limit),
            )
        cells = []
        for run in runs:
            cells += [
                show(run.cost, ".8g"),
                f"{run.seconds:.3g}{'' if run.proven else ', no proof'}",
            ]
        speedups.append(runs[1].seconds / runs[0].seconds)
        print_row(file.stem, *cells, f"{speedups[-1]:.2g}×")
    print(f"\nGeometric mean: {geometric_mean(speedups):.1f}×, with time-outs at their limit.")


if __name__ == "__main__":
    main()
