"""Solving, and what comes of it."""

import json
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import types
from datetime import timedelta

import pandas as pd
import pytest

import unitcommit as uc
from unitcommit import _flags, _listener


def command(*args):
    return subprocess.run(
        [sys.executable, "-m", "unitcommit", *map(str, args)], capture_output=True, text=True
    )


def test_a_result_is_the_commands(tmp_path):
    result = uc.read("showcase").solve(gap="1%", time_limit=timedelta(minutes=5))
    assert result.to_dict() == json.loads(
        command("solve", "showcase", "--gap", "1%", "--format", "json").stdout
    )
    assert (
        result.gantt(width=90) == command("solve", "showcase", "--gap", "1%", "--width", 90).stdout
    )
    for path in (tmp_path / "results", tmp_path / "results.xlsx"):
        result.save(path)
        assert command("check", "showcase", path).returncode == 0
        assert uc.read("showcase").load(path).power.equals(result.power)
    result.report(tmp_path / "day.html")
    assert "Unit commitment: showcase" in (tmp_path / "day.html").read_text()
    assert command("solve", "nothing").returncode == 2


def test_every_flag_is_a_keyword():
    flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", command("solve", "--help").stdout, re.M))
    kinds = (_flags.ReadingFiles, _flags.Solving, _flags.Drawing)
    keywords = {name.rstrip("_").replace("_", "-") for kind in kinds for name in _flags.names(kind)}
    assert flags - {"format", "help"} == keywords


def test_the_frames_hold_what_the_json_does():
    result = uc.read("showcase").solve(gap=0.01)
    data = result.to_dict()
    for frame, part, key in [
        (result.on, "generators", "on"),
        (result.reserve, "generators", "reserve_mw"),
        (result.power, "generators", "power_mw"),
        (result.power, "renewables", "power_mw"),
        (result.stored, "storage", "energy_mwh"),
        (result.charge, "storage", "charge_mw"),
        (result.flows, "lines", "flow_mw"),
        (result.link_flows, "links", "flow_mw"),
        (result.reserve_prices, "reserves", "price"),
    ]:
        assert data[part]
        for name, item in data[part].items():
            assert frame[name].tolist() == item[key]
    assert result.prices.to_dict("list") == data["prices"]["buses"]
    assert result.tables["type_totals"]["cost"].sum() == pytest.approx(
        sum(it["cost"] for it in data["types"].values())
    )
    assert result.check() == []


def test_scenarios_are_the_first_level_of_the_rows(fleet):
    scenarios = pd.DataFrame(
        {
            "scenario": ["low"] * 2 + ["high"] * 2,
            "probability": 0.5,
            "period": [1, 2] * 2,
            "demand_mw": [60, 90, 70, 150],
        }
    )
    case = uc.Case(generators=fleet, scenarios=scenarios)
    result = case.solve()
    assert result.power.loc["high"].sum(axis=1).to_dict() == pytest.approx({1: 70, 2: 150})
    assert result.on["Gas"].to_dict() == {1: False, 2: True}
    assert case.replace() == case


def test_no_schedule_is_a_result_and_rules_may_change_it(fleet):
    case = uc.Case(generators=fleet, demand=[60, 200])
    result = case.solve()
    assert (result.status, result.cost, len(result.power), len(result.on)) == (
        "infeasible",
        None,
        0,
        0,
    )
    assert "period 2" in repr(result).lower()
    assert case.solve(shed_cost=1000).shed["system"].tolist() == pytest.approx([0, 20])


def test_a_rolling_run_that_stops_keeps_its_windows(fleet, tmp_path):
    case = uc.Case(generators=fleet, demand=[60, 70, 80, 200])
    result = case.solve(horizon=1, out=tmp_path)
    assert (result.status, result.power["Coal"].tolist()) == (
        "unknown",
        pytest.approx([60, 70, 80]),
    )
    assert len(result.tables["windows"]) == 4
    assert case.load(tmp_path).power.equals(result.power)


def test_a_commitment_may_be_a_frame(small):
    plan = small.solve().on
    plan["Gas"] = True
    assert small.solve(commitment=plan).cost == pytest.approx(3900)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"gpa": 1}, "Did you mean gap"),
        ({"gap": 7}, "fraction"),
        ({"lookahead": 3}, "--horizon"),
        ({"to": 1}, "uc.read"),
        ({"security": "n-1"}, "needs a network"),
        ({"stretches": 2}, "client"),
    ],
)
def test_bad_keywords_are_refused(small, flags, message):
    with pytest.raises(uc.InputError, match=message):
        small.solve(**flags)


def test_a_file_that_cannot_be_written_is_an_os_error(small, tmp_path):
    with pytest.raises(FileNotFoundError):
        small.solve().report(tmp_path / "missing" / "day.html")


def test_a_result_can_be_pickled(small):
    result = small.solve()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.to_dict(), copy.case) == (result.to_dict(), small)


def test_other_threads_run_and_ctrl_c_gives_the_best_schedule(endless, tmp_path):
    log, done = tmp_path / "log", threading.Event()

    def interrupt():
        while not done.wait(0.02):
            if log.exists() and re.search(r'"cost":\d', log.read_text()):
                return os.kill(os.getpid(), signal.SIGINT)

    # A shell starts its background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.warns(uc.UcWarning, match="Ctrl-C"):
            result = endless.solve(gap=0, time_limit=120, progress_log=log)
    finally:
        done.set()
        thread.join()
    assert (result.status, result.stop_reason, result.check()) == ("feasible", "interrupted", [])


def test_progress_goes_to_a_terminal_or_a_notebook(endless, capsys, monkeypatch):
    endless.solve(gap=0, time_limit=0.5)
    assert capsys.readouterr().err == ""
    endless.solve(gap=0, time_limit=0.5, progress=True)
    assert re.fullmatch(r"(\r\[[= ]+\] .*)+\r +\r", capsys.readouterr().err)

    shown = []

    def display(data, **_):
        shown.append(data["text/plain"])
        return types.SimpleNamespace(update=display)

    shell = types.SimpleNamespace(kernel=None)
    ipython = types.SimpleNamespace(
        get_ipython=lambda: shell, display=types.SimpleNamespace(display=display)
    )
    monkeypatch.setitem(_listener.sys.modules, "IPython", ipython)
    endless.solve(gap=0, time_limit=0.5)
    assert shown[0].startswith("[") and shown[-1] == ""


def test_names_stay_text_in_a_notebook_a_plot_and_a_table(fleet):
    fleet.index, fleet["type"] = ["<script>x</script>", "=1+1"], ["$\\bad$", "_gas"]
    result = uc.Case(generators=fleet, demand=[60, 150]).solve()
    assert (
        "<script" not in result._repr_html_() and "&amp;lt;script&amp;gt;x" in result._repr_html_()
    )
    assert result.tables["unit_totals"]["name"].tolist() == list(fleet.index) == list(result.on)
    ax = result.plot()
    ax.figure.canvas.draw()
    assert {text.get_text() for text in ax.get_legend().get_texts()} == {"Demand", *fleet["type"]}
    assert max(
        band.get_paths()[0].vertices[:, 1].max() for band in ax.collections
    ) == pytest.approx(150)


def test_only_pandas_is_needed():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pypsa", "dask", "distributed", "matplotlib", "scipy"]))
import unitcommit as uc
uc.read("kazarlis10").solve(gap=0.05).plot()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].endswith('pip install "unitcommit[plot]"')


def solve_and_check(case):
    return case.solve(gap=0.05).check()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_solve_and_check():
    case = uc.read("ieee24-network", security="n-1")
    assert solve_and_check(case) == []
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_and_check, [case]).get(timeout=120) == []
