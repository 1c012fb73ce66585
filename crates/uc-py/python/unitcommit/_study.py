"""Many cases, of which any may fail."""

from asyncio import CancelledError
from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any, Unpack

from . import _flags, _native, _workers
from ._case import Case, read
from ._errors import InputError, optional
from ._flags import OUTPUTS, Path, Solving
from ._listener import Listener
from ._result import Result

if TYPE_CHECKING:
    from distributed import Client

# A case's position, and its result with its warnings, or why it has none.
Ended = tuple[int, tuple[_native.Outcome, list[str]] | BaseException]


class Failure(Exception):
    """Stands in the place of a case that gave no result. `error` is what it raised."""

    status = "error"
    cost = bound = gap = None

    def __init__(self, error: BaseException) -> None:
        super().__init__(error)
        self.error = self.__cause__ = error


def solve_many(
    cases: Iterable[Case | Path],
    *,
    client: "Client | None" = None,
    progress: bool | None = None,
    **flags: Unpack[Solving],
) -> list[Result | Failure]:
    """Solves each case under the same keywords, on a Dask client or else in turn.

    The results are in the order of the cases. One that raises, or that Ctrl-C leaves unsolved, has
    a `Failure` in its place. Paths are read here, so the workers need not see them.
    """
    if isinstance(cases, str | Case):
        raise InputError("solve_many takes a list of cases. For one, call case.solve.")
    _workers.refuse(dict(flags), (*OUTPUTS, "progress_log"), "for many cases: save each result")
    if client is not None:
        _workers.remote_flags(_without_plan(flags))
    _native.confirm(_flags.arguments(_without_plan(flags), Solving))
    opened = [_open(case) for case in cases]
    ready = {at: case for at, case in enumerate(opened) if isinstance(case, Case)}
    unsolved = Failure(KeyboardInterrupt("stopped by Ctrl-C"))
    results: list[Result | Failure] = [it if isinstance(it, Failure) else unsolved for it in opened]
    with Listener(progress) as listener:
        ending = _in_turn(ready, flags) if client is None else _on_dask(client, ready, flags)
        try:
            listener.draw(0, f"0/{len(ready)} cases")
            for count, (at, ended) in enumerate(ending, 1):
                if isinstance(ended, BaseException):
                    results[at] = Failure(ended)
                else:
                    results[at] = ready[at]._result(ended[0])
                    listener.warnings += [f"case {at}: {warning}" for warning in ended[1]]
                listener.draw(count / len(ready), f"{count}/{len(ready)} cases")
        except KeyboardInterrupt:
            ending.close()
        failed = [(at, it.error) for at, it in enumerate(results) if isinstance(it, Failure)]
        if failed:
            first = f"case {failed[0][0]}: {failed[0][1]}"
            listener.warnings.append(
                f"{len(failed)} of {len(results)} cases have no result. The first is {first}"
            )
    return results


def _without_plan(flags: Solving) -> dict[str, Any]:
    return {**flags, "commitment": None}


def _open(case: Case | Path) -> Case | Failure:
    try:
        return case if isinstance(case, Case) else read(case)
    except (InputError, OSError) as error:
        return Failure(error)


def _in_turn(cases: dict[int, Case], flags: Solving) -> Generator[Ended, None, None]:
    for at, case in cases.items():
        listener = Listener()
        try:
            outcome = _workers.solve(case._native, *case._request(flags), listener)
        except Exception as error:
            yield at, error
            continue
        yield at, (outcome, listener.warnings)
        if outcome.outline()["stop_reason"] == "interrupted":
            return


def _on_dask(
    client: "Client", cases: dict[int, Case], flags: Solving
) -> Generator[Ended, None, None]:
    wanted, running = _workers.threads_for(client, dict(flags), len(cases)), {}
    try:
        for at, case in cases.items():
            running[_workers.submit(client, case._native, *case._request(flags), wanted)] = at
        for future in optional("distributed", "dask").as_completed(running, loop=client.loop):
            try:
                ended = future.result()
            except (Exception, CancelledError) as error:
                ended = error
            at = running.pop(future)
            future.release()
            yield at, ended
    finally:
        client.cancel(list(running))
