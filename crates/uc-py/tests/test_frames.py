"""Data frames in."""

import pickle

import numpy as np
import pandas as pd
import pytest

import unitcommit as uc


def test_frames_solve_as_files_do(small):
    result = small.solve()
    assert (result.status, result.cost) == ("optimal", pytest.approx(3600))
    assert result.on.to_dict("list") == {"Coal": [True, True], "Gas": [False, True]}
    assert result.power["Gas"].tolist() == pytest.approx([0, 50])
    assert result.prices["energy"].tolist() == pytest.approx([10, 40])


def test_the_readers_spellings_and_units_apply(small):
    theirs = pd.DataFrame(
        {
            "Unit": ["Coal", "Gas"],
            "Technology": ["coal", "gas"],
            "Pmin (%)": [30, 12.5],
            "Nameplate": [100e3, 80e3],
            "marginal_cost": ["$10", "40"],
        }
    )
    case = uc.Case(
        generators=theirs, demand={"Load": [60, 150]}, map={"p_max_mw (kW)": "Nameplate"}
    )
    assert case == small


def test_every_fault_is_raised_with_its_place(fleet):
    fleet = fleet.astype(object)
    fleet.loc["Coal", "p_min_mw"], fleet.loc["Gas", "linear_cost"] = 130, "dear"
    with pytest.raises(ValueError, match="3 faults") as caught:
        uc.Case(generators=fleet, demand=[60, np.nan, 70])
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, uc.InputError)
    assert sorted((it.table, it.line, it.column) for it in error.faults) == [
        ("demand", 3, "demand_mw"),
        ("generators", 2, "p_min_mw"),
        ("generators", 3, "linear_cost"),
    ]
    assert "generators, line 3 (row 'Gas'), column linear_cost, value \"dear\"" in str(error)
    assert all(fault.remedy for fault in error.faults)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"storge": pd.DataFrame({"a": [1]})}, 'Did you mean "storage"'),
        ({"shed_cots": 5}, "Did you mean shed_cost"),
        ({"gap": 0.1}, "Give it to case.solve"),
        ({"shed_cost": -5}, "0 or more"),
        ({"storage": "stores.csv"}, "read files with uc.read"),
        ({"demand": None}, "has no table demand"),
        ({"demand": pd.DataFrame({("a", "b"): [1]})}, "several rows of headings"),
    ],
)
def test_nothing_is_skipped_in_silence(fleet, more, message):
    with pytest.raises(uc.InputError, match=message):
        uc.Case(**{"generators": fleet, "demand": [60], **more})


def test_a_warning_points_to_the_users_line(fleet):
    with pytest.warns(uc.UcWarning, match="start_cots") as caught:
        uc.Case(generators=fleet.assign(start_cots=5), demand=[60])
    assert caught[0].filename == __file__


def test_the_frames_are_left_as_they_were(fleet):
    demand = pd.DataFrame(
        {"demand_mw": [60.0, 70]}, pd.date_range("2026-01-01", periods=2, freq="h")
    )
    copies = fleet.copy(), demand.copy()
    uc.Case(generators=fleet, demand=demand).solve()
    pd.testing.assert_frame_equal(fleet, copies[0])
    pd.testing.assert_frame_equal(demand, copies[1])


INDEXES = {
    "the clocks go forward": pd.date_range("2026-03-29", periods=5, freq="h", tz="Europe/Berlin"),
    "the clocks go back": pd.date_range(
        "2026-10-25", periods=5, freq="h", tz="Europe/Berlin", name="at"
    ),
    "no zone": pd.date_range("2026-03-02", periods=5, freq="15min"),
    "days": pd.date_range("2026-03-02", periods=5, freq="D", tz="UTC"),
    "periods": pd.period_range("2026-03-02", periods=5, freq="h"),
    "rows": pd.RangeIndex(5),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=list(INDEXES))
def test_the_index_comes_back(fleet, index):
    case = uc.Case(generators=fleet, demand=pd.Series(50.0, index))
    step_h = {"15min": 0.25, "D": 24}.get(getattr(index, "freqstr", ""), 1)
    for result in (case.solve(), pickle.loads(pickle.dumps(case.replace().solve()))):
        assert result.cost == pytest.approx(5 * 500 * step_h)
        for frame in (result.on, result.power, result.prices):
            pd.testing.assert_index_equal(frame.index, index)


def test_times_may_be_a_column_and_in_another_zone(fleet):
    times = INDEXES["the clocks go forward"]
    wind = pd.DataFrame({"Wind": [0, 0, 0, 10, 20]}, times.tz_convert("UTC"))
    demand = pd.DataFrame({"time": times, "demand_mw": 60})
    result = uc.Case(
        generators=fleet,
        demand=demand,
        renewables=wind,
        initial_state=pd.DataFrame({"initial_h": [5, -5]}, ["Coal", "Gas"]),
        from_=times[3],
    ).solve()
    assert result.power["Wind"].to_dict() == pytest.approx({times[3]: 10, times[4]: 20})
    assert result.power.index.tz == times.tz


def test_empty_rows_of_a_series_keep_their_place(fleet):
    case = uc.Case(generators=fleet, demand=[60, 60, 60], generators_on={"Gas": [None, None, 1]})
    assert case.solve().on["Gas"].tolist() == [False, False, True]


@pytest.mark.parametrize("name", ["ieee24-network", "showcase"])
def test_a_case_is_its_tables_its_pickle_and_its_files(name, tmp_path):
    case = uc.read(name, shed_cost=900, security="n-1")
    assert case.replace() == case == pickle.loads(pickle.dumps(case))
    assert case != uc.read(name)
    for path in (tmp_path / "folder", tmp_path / "book.xlsx"):
        case.save(path)
        assert uc.read(path) == case
    with pytest.raises(uc.InputError, match="own folder"):
        uc.read(tmp_path / "folder").save(tmp_path / "folder")


def test_a_table_can_be_replaced(fleet):
    case = uc.Case(generators=fleet, demand=[60, 80], step_minutes=30)
    assert case.replace(demand=case.tables["demand"] * 1.25).solve().cost == pytest.approx(875)
    assert uc.read(
        "kazarlis10", demand=pd.DataFrame({"load": [700]})
    ).solve().power.sum().sum() == pytest.approx(700)


def test_a_pickle_of_another_version_is_refused(small):
    version = uc.__version__.encode()
    with pytest.raises(uc.InputError, match="cannot be read by"):
        pickle.loads(pickle.dumps(small).replace(version, b"9" * len(version)))


@pytest.mark.parametrize("index", [pd.CategoricalIndex(["A", "B"]), pd.Index(["A", 7])])
def test_any_index_with_text_has_the_names(fleet, index):
    case = uc.Case(generators=fleet.set_axis(index), demand=[60, 150])
    assert list(case.solve().power) == list(map(str, index))


@pytest.mark.parametrize(
    "index",
    [
        pd.timedelta_range(0, periods=2, freq="15min"),
        pd.interval_range(pd.Timestamp("2026-03-02"), periods=2, freq="15min"),
    ],
)
def test_lengths_of_time_give_the_step(fleet, small, index):
    demand = pd.Series([60, 150], index)
    for case in (uc.Case(generators=fleet, demand=demand), small.replace(demand=demand)):
        result = case.solve()
        assert result.cost == pytest.approx(900) and result.power.index.equals(index)


def test_labels_that_are_not_read_are_warned_of(fleet):
    with pytest.warns(uc.UcWarning, match="generators: are numbered from 1"):
        uc.Case(generators=fleet.set_axis([2, 1]), demand=[60, 150])
    with pytest.warns(uc.UcWarning, match="renewables: its index is not the demand's"):
        uc.Case(generators=fleet, demand=[60, 150], renewables=pd.Series([5, 9], [1, 0]))


def test_replace_keeps_the_index_and_warns_of_a_lost_state(fleet):
    demand = pd.Series([60, 150], pd.Index(["night", "day"]))
    state = pd.DataFrame({"initial_h": [-1, 3]}, fleet.index)
    case = uc.Case(generators=fleet, demand=demand, initial_state=state)
    with pytest.warns(uc.UcWarning, match="the initial state went with the old table"):
        assert case.replace(generators=fleet).index.equals(demand.index)
