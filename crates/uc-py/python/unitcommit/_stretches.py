"""A rolling run in stretches, which Dask's workers solve at the same time.

Each window is a task. A *chain* of them begins at each stretch: the first from the case's initial
state, and the others from a guess. When a chain reaches the next stretch, it goes on over that
one's windows until their states meet. So every window that stays follows from the true state.

A chain never overtakes a later one, so the result does not depend on the workers or their timing.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _flags, _native, _workers
from ._errors import InputError, optional
from ._flags import Solving
from ._listener import Listener

if TYPE_CHECKING:
    from distributed import Client, Future

# A join can take as long as ten windows, so a stretch has about this many unless the user says.
WINDOWS_IN_STRETCH = 48


@dataclass(frozen=True)
class Step:
    """A solved window."""

    packed: bytes
    has_schedule: bool
    has_met: bool


@dataclass(eq=False)
class Chain:
    """The window that it solves next, and the step before that."""

    position: int
    before: bytes | None = None
    is_running: bool = False


class Run:
    """The latest step of each window, and the chains that have not ended, in order."""

    def __init__(self, windows: int, stretches: int) -> None:
        self.steps: list[Step | None] = [None] * windows
        self.chains = [Chain(windows * stretch // stretches) for stretch in range(stretches)]
        self.solved = 0

    def ready(self) -> list[Chain]:
        """The chains whose next window no later chain has yet to solve."""
        ends = [chain.position for chain in self.chains[1:]] + [len(self.steps)]
        return [
            it
            for it, end in zip(self.chains, ends, strict=False)
            if it.position < end and not it.is_running
        ]

    def advance(self, chain: Chain, step: Step) -> None:
        """Takes a chain's step, and ends the chain if it has met the next or cannot go on."""
        self.steps[chain.position], self.solved = step, self.solved + 1
        chain.position, chain.before, chain.is_running = chain.position + 1, step.packed, False
        if step.has_met or not step.has_schedule or chain.position == len(self.steps):
            self.chains.remove(chain)

    def settled(self) -> list[Step]:
        """The first steps, as far as they follow from the case's own initial state."""
        steps = []
        for step in self.steps[: self.chains[0].position if self.chains else None]:
            assert step is not None
            steps.append(step)
            if not step.has_schedule:
                break
        return steps

    def is_over(self) -> bool:
        """Whether every window is settled, or a settled one has no schedule."""
        return not self.chains or not all(step.has_schedule for step in self.settled())


def _step_task(
    case: _native.Case,
    flags: list[str],
    wanted: int,
    position: int,
    before: bytes | None,
    other: bytes | None,
) -> Step:
    with _workers.threads(wanted) as count:
        return Step(
            *_native.solve_step(case, [*flags, f"--threads={count}"], position, before, other)
        )


def roll(
    client: "Client",
    case: _native.Case,
    flags: dict[str, Any],
    stretches: int | None,
    listener: Listener,
) -> _native.Outcome:
    """Solves every window on the workers, and checks and joins them here."""
    _workers.refuse(flags, ("commitment",), "with horizon")
    remote, line = _workers.remote_flags(flags), _flags.arguments(flags, Solving)
    case, windows = _native.prepare(case, line)
    if stretches is None:
        stretches = max(round(windows / WINDOWS_IN_STRETCH), min(2, windows // 2), 1)
    elif not isinstance(stretches, int | np.integer) or stretches < 1:
        raise InputError(f"stretches is {stretches!r}. Give a whole number that is 1 or more.")
    run = Run(windows, min(int(stretches), windows))
    wanted, shared = (
        _workers.threads_for(client, flags, len(run.chains)),
        _workers.share(client, case),
    )
    running: dict[Future[Step], Chain] = {}
    completed = optional("distributed", "dask").as_completed(loop=client.loop)
    try:
        while not run.is_over():
            for chain in run.ready():
                other = run.steps[chain.position]
                window = (chain.position, chain.before, other.packed if other else None)
                future = client.submit(_step_task, shared, remote, wanted, *window, pure=False)
                running[future], chain.is_running = chain, True
                completed.add(future)
            done = windows - run.steps.count(None)
            listener.draw(
                done / windows, f"{done}/{windows} windows, {len(run.chains)} stretches open"
            )
            future = next(completed)
            run.advance(running.pop(future), future.result())
    except KeyboardInterrupt:
        listener.warnings.append("stopped by Ctrl-C; these are the windows that are joined so far")
    except Exception as error:
        if not run.settled():
            raise
        listener.warnings.append(f"a window failed, so the run ends early: {error!r}")
    finally:
        client.cancel([*running, shared])
    return _native.join(case, line, [step.packed for step in run.settled()], listener)
