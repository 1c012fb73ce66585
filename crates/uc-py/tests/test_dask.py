"""Studies and rolling runs on a local cluster of two worker processes."""

import os
import random
import signal
import time

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import unitcommit as uc
from unitcommit import _listener, _stretches, _workers

ROLLING = {"horizon": 12, "lookahead": 12, "gap": 0.01}
LOCAL = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "dashboard_address": "127.0.0.1:0",
    "silence_logs": 50,
}


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **LOCAL) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def week():
    """Ten units with ramps and a battery, for eight days."""
    day = uc.read("kazarlis10").tables
    demand = np.outer(np.linspace(0.75, 0.9, 8), day["demand"]["demand_mw"]).ravel()
    times = pd.date_range("2026-03-25", periods=len(demand), freq="h", tz="Europe/Oslo")
    fleet = day["generators"].assign(ramp_mw_per_h=lambda it: it["p_max_mw"] / 2)
    battery = {
        "name": ["battery"],
        "energy_mwh": 300,
        "charge_mw": 60,
        "discharge_mw": 60,
        "initial_mwh": 100,
    }
    return uc.Case(generators=fleet, demand=pd.Series(demand, times), storage=battery)


@pytest.fixture(scope="module")
def joined(client, week):
    return week.solve(**ROLLING, client=client, stretches=3)


@pytest.mark.parametrize("is_remote", [False, True])
def test_a_failed_case_loses_no_other(client, fleet, small, is_remote):
    odd = uc.Case(generators=fleet, demand=[60], step_minutes=45)
    cases = [small, odd, "no such case", small.replace(demand=[500]), small.replace(demand=[40])]
    with pytest.warns(uc.UcWarning, match="2 of 5 cases"):
        results = uc.solve_many(cases, client=client if is_remote else None, horizon=2)
    assert [it.status for it in results] == ["optimal", "error", "error", "infeasible", "optimal"]
    assert [it.cost for it in results] == [
        pytest.approx(3600),
        None,
        None,
        None,
        pytest.approx(400),
    ]
    assert isinstance(results[1].error, uc.InputError) and "45 minutes" in str(results[1])


def test_one_solve_runs_on_a_worker_and_is_saved_here(client, small, tmp_path):
    assert (
        small.solve(client=client, out=tmp_path).cost
        == small.load(tmp_path).cost
        == pytest.approx(3600)
    )
    with pytest.raises(uc.InputError, match="resume"):
        small.solve(client=client, horizon=1, out=tmp_path, resume=True)
    with pytest.raises(uc.InputError, match="fraction"):
        uc.solve_many([small], client=client, gap=5)


def test_stretches_join_as_one_schedule(joined, week):
    assert (joined.status, joined.check()) == ("optimal", [])
    assert joined.case == week and joined.power.index.equals(week.index)
    assert joined.cost == pytest.approx(week.solve(**ROLLING).cost, rel=0.005)
    windows = joined.tables["windows"]
    assert (
        windows["kept_cost"].sum() == pytest.approx(joined.cost) and (windows["gap"] <= 0.01).all()
    )


def test_one_stretch_is_the_serial_run(client, week):
    part = week.replace(to=48)
    assert part.solve(**ROLLING, client=client, stretches=1).power.equals(
        part.solve(**ROLLING).power
    )


def test_a_killed_worker_loses_nothing(client, week, joined, monkeypatch):
    victims = list(client.run(os.getpid).values())

    def kill_one(_listener, share, _message):
        if share > 0.3 and len(victims) == 2:
            os.kill(victims.pop(), signal.SIGKILL)

    monkeypatch.setattr(_listener.Listener, "draw", kill_one)
    result = week.solve(**ROLLING, client=client, stretches=3)
    assert len(victims) == 1 and result.power.equals(joined.power)


def test_ctrl_c_gives_the_windows_that_are_joined(client, week, joined, monkeypatch):
    def interrupt(_listener, share, _message):
        if share > 0.6:
            raise KeyboardInterrupt

    monkeypatch.setattr(_listener.Listener, "draw", interrupt)
    with pytest.warns(uc.UcWarning, match="Ctrl-C"):
        result = week.solve(**ROLLING, client=client, stretches=3)
    assert (result.stop_reason, result.check()) == ("interrupted", [])
    assert result.power.equals(joined.power.iloc[: len(result.power)])


def test_a_window_with_no_schedule_ends_the_run(client, small):
    result = small.replace(demand=[60] * 5 + [500, 60, 60]).solve(
        horizon=1, client=client, stretches=4
    )
    assert (result.status, len(result.power)) == ("unknown", 5) and "Window 6" in result.explanation


@pytest.mark.parametrize("seed", range(30))
def test_the_order_in_which_tasks_end_changes_nothing(seed):
    def steps(order):
        run = _stretches.Run(12, 4)
        while not run.is_over():
            chain = order.choice(run.ready())
            other = run.steps[chain.position]
            history = repr((chain.position, chain.before, other and other.packed))
            dice = random.Random(f"{seed}{history}")
            has_schedule = dice.random() > 0.03
            has_met = has_schedule and bool(other) and other.has_schedule and dice.random() < 0.4
            run.advance(chain, _stretches.Step(dice.randbytes(8), has_schedule, has_met))
        return run.settled()

    first = steps(random.Random(0))
    assert all(steps(random.Random(order)) == first for order in range(1, 6))
    assert len(first) == 12 or not first[-1].has_schedule


def test_tasks_keep_to_their_workers_threads():
    def work(wanted):
        with _workers.threads(wanted) as count:
            began = time.monotonic()
            time.sleep(0.02)
            return count, began, time.monotonic()

    with Client(
        n_workers=1, threads_per_worker=3, processes=False, set_as_default=False, **LOCAL
    ) as client:
        spans = client.gather(client.map(work, [8, 2, 2, 1, 1, 8], pure=False))
    in_use = [
        sum(count for count, began, ended in spans if began <= now < ended) for _, now, _ in spans
    ]
    assert max(in_use) == 3
