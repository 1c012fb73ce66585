"""One solve, here or as a task on a Dask worker."""

import pickle
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from . import _flags, _native
from ._errors import InputError, optional
from ._flags import OUTPUTS, Solving
from ._listener import Listener

if TYPE_CHECKING:
    from distributed import Client, Future

# The threads that solves are using on each worker of this process.
_busy: WeakKeyDictionary[Any, int] = WeakKeyDictionary()
_freed = threading.Condition()


def solve(
    case: _native.Case, flags: dict[str, Any], plan: str | None, listener: Listener
) -> _native.Outcome:
    """Solves in this process."""
    return _native.solve(case, _flags.arguments(flags, Solving), plan, listener)


def refuse(flags: dict[str, Any], names: tuple[str, ...], why: str) -> None:
    """Refuses any of these flags."""
    given = [name for name in names if _flags.is_given(flags.get(name))]
    if given:
        raise InputError(f"{' and '.join(given)} cannot be used {why}")


@contextmanager
def threads(wanted: int) -> Iterator[int]:
    """Waits for threads of this task's worker, so that its solves never use more than it has."""
    worker = optional("distributed", "dask").get_worker()
    count = min(wanted, worker.state.nthreads)
    with _freed:
        _freed.wait_for(lambda: _busy.get(worker, 0) + count <= worker.state.nthreads)
        _busy[worker] = _busy.get(worker, 0) + count
    try:
        yield count
    finally:
        with _freed:
            _busy[worker] -= count
            _freed.notify_all()


def threads_for(client: "Client", flags: dict[str, Any], tasks: int) -> int:
    """The threads that each of so many tasks asks for: those given, or its share of all."""
    if not hasattr(client, "nthreads"):
        raise InputError(f"client is {client!r}. Give a distributed.Client.")
    if flags.get("threads") is not None:
        return int(flags["threads"])
    return max(1, int(sum(client.nthreads().values())) // max(1, tasks))


def share(client: "Client", case: _native.Case) -> "Future[_native.Case]":
    """Sends a case as a task's result, which unlike scattered data outlives its worker."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(pickle.loads, pickle.dumps(case), pure=False)


def _solve_task(
    case: _native.Case, flags: list[str], plan: str | None, wanted: int
) -> tuple[_native.Outcome, list[str]]:
    listener = Listener()
    with threads(wanted) as count:
        return _native.solve(
            case, [*flags, f"--threads={count}"], plan, listener
        ), listener.warnings


def remote_flags(flags: dict[str, Any]) -> list[str]:
    """The flags that a task gets. The client writes the files, and the worker gives threads."""
    refuse(
        flags, ("resume", "trace", "progress_log"), "with a client, since the solve runs elsewhere"
    )
    _native.confirm(_flags.arguments(flags, Solving))
    return _flags.arguments({**flags, **dict.fromkeys([*OUTPUTS, "threads"])}, Solving)


def submit(
    client: "Client", case: _native.Case, flags: dict[str, Any], plan: str | None, wanted: int
) -> "Future[tuple[_native.Outcome, list[str]]]":
    """Starts a solve on a worker. Its result comes with its warnings."""
    return client.submit(
        _solve_task, share(client, case), remote_flags(flags), plan, wanted, pure=False
    )


def solve_on(
    client: "Client",
    case: _native.Case,
    flags: dict[str, Any],
    plan: str | None,
    listener: Listener,
) -> _native.Outcome:
    """Solves on a worker, and writes any files here."""
    outputs = _flags.arguments({name: flags.get(name) for name in OUTPUTS}, Solving)
    _native.prepare(case, outputs)
    future = submit(client, case, flags, plan, threads_for(client, flags, 1))
    try:
        outcome, listener.warnings = future.result()
    finally:
        future.release()
    outcome.write(outputs, listener)
    return outcome
