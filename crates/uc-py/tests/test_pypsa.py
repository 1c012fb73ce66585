"""What is written into a network, and what is refused."""

import pickle

import numpy as np
import pandas as pd
import pypsa
import pytest
from networks import make, solve_with_highs

import unitcommit as uc


@pytest.fixture
def network():
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2026-03-02", periods=4, freq="h"))
    network.add("Carrier", ["coal", "gas", "AC"], color=["grey", "orange", "black"])
    network.add("Bus", ["north", "south"])
    network.add("Line", "tie", bus0="north", bus1="south", x=0.1, s_nom=90)
    network.add("Generator", "Coal", bus="north", carrier="coal", p_nom=120, marginal_cost=10)
    rules = {
        "committable": True,
        "p_min_pu": 0.25,
        "start_up_cost": 100,
        "min_up_time": 3,
        "up_time_before": 0,
    }
    network.add("Generator", "Gas", bus="south", carrier="gas", p_nom=80, marginal_cost=40, **rules)
    network.add("Load", "city", bus="south", p_set=[15, 140, 70, 115])
    return network


def frames(network):
    static = {(it.name, ""): it.static.copy() for it in network.components.values()}
    return static | {
        (it.name, name): frame.copy()
        for it in network.components.values()
        for name, frame in it.dynamic.items()
    }


def assert_untouched(network, before):
    after = frames(network)
    assert after.keys() == before.keys() and not network.is_solved
    for key, frame in before.items():
        pd.testing.assert_frame_equal(after[key], frame)


def test_it_stands_in_for_optimize_and_gives_real_prices(network):
    result = uc.pypsa.optimize(network)
    status, condition = pickle.loads(pickle.dumps(result))
    assert (status, condition, result.status) == ("ok", "optimal", "optimal")
    assert network.is_solved and network.objective == result.cost == pytest.approx(
        2450 + 3800 + 100
    )
    assert network.generators_t.status["Gas"].tolist() == [0, 1, 1, 1]
    assert network.generators_t.start_up["Gas"].tolist() == [0, 1, 0, 0]
    assert network.buses_t.marginal_price.iloc[1].to_dict() == pytest.approx(
        {"north": 10, "south": 40}
    )
    assert network.statistics.opex().sum() == pytest.approx(network.objective)
    assert network.statistics.revenue().loc[("Generator", "gas")] == pytest.approx(
        75 * 40 + 20 * 10
    )
    assert network.statistics.energy_balance.plot.area() is not None


def test_every_series_that_pypsa_writes_is_written():
    ours, theirs = make(0), make(0)
    uc.pypsa.optimize(ours)
    solve_with_highs(theirs)
    found = frames(ours)
    for (component, name), frame in frames(theirs).items():
        if name and not frame.empty:
            own = found[component, name]
            if name == "v_ang":
                # PyPSA leaves its slack bus's angle off 0.
                frame[list("abcd")] = frame[list("abcd")].sub(frame["a"], axis=0)
            assert own.index.equals(frame.index) and set(own) == set(frame), (component, name)
            assert np.allclose(own[frame.columns], frame, atol=1e-3, equal_nan=True), (
                component,
                name,
            )
    assert ours.generators.p_nom_opt.equals(theirs.generators.p_nom_opt)


def test_later_snapshots_go_on_from_those_that_were_solved(network):
    uc.pypsa.optimize(network, network.snapshots[:2])
    assert network.generators_t.p["Gas"].tolist() == pytest.approx([0, 50, 0, 0])
    uc.pypsa.optimize(network, snapshots=network.snapshots[2:])
    assert network.generators_t.p["Gas"].tolist() == pytest.approx([0, 50, 20, 25])
    assert network.objective == pytest.approx(500 + 800 + 900 + 1000)


def test_all_that_is_not_modelled_is_named_at_once(network):
    network.add("Generator", "New", bus="north", p_nom_extendable=True)
    network.add("Generator", "Idle", bus="north", p_nom_extendable=True, active=False)
    network.add("Generator", "Lost", bus="nowhere", p_nom=5, p_max_pu=[1, np.nan, 1, 1])
    network.add("Link", "Barge", bus0="north", bus1="south", p_nom=5, delay=1)
    network.add("Store", "Tank", bus="north", e_nom=5, standing_loss=[0, 0.1, 0, 0])
    network.add("Line", "Short", bus0="north", bus1="south", s_nom=5)
    network.add("Line", "Odd", bus0="north", bus1="south", s_nom=5, type="no such")
    network.add("Process", "Plant", bus0="north", bus1="south")
    network.add("GlobalConstraint", "Cap", type="primary")
    before = frames(network)
    with pytest.raises(uc.InputError) as caught:
        uc.pypsa.optimize(network, extra_functionality=print, transmission_losses=2)
    places = {str(fault).split(":")[0].split(" = ")[0] for fault in caught.value.faults}
    assert places == {
        *("The call, extra_functionality", "The call, transmission_losses", "Process 'Plant'"),
        *(
            "Generator 'New', p_nom_extendable",
            "Generator 'Lost', bus",
            "Generator 'Lost', p_max_pu",
        ),
        *("Link 'Barge', delay", "Store 'Tank', standing_loss", "GlobalConstraint 'Cap', type"),
        *("Line 'Short', x", "Line 'Odd', type"),
    }
    assert_untouched(network, before)


@pytest.mark.parametrize("shape", ["periods", "scenarios"])
def test_periods_and_scenarios_are_refused(network, shape):
    network.set_investment_periods([2030]) if shape == "periods" else network.set_scenarios(
        ["a", "b"]
    )
    with pytest.raises(uc.InputError, match=shape):
        uc.pypsa.to_case(network)


def test_no_schedule_leaves_the_network_as_it_was(network):
    network.loads_t.p_set.iloc[2] = 500
    before = frames(network)
    result = uc.pypsa.optimize(network)
    assert result == ("warning", "infeasible") and "300 MW short" in result.explanation
    assert_untouched(network, before)
    network.optimize.add_load_shedding()
    uc.pypsa.optimize(network)
    assert network.generators_t.p["south load shedding"].iloc[2] == pytest.approx(330e3)


@pytest.mark.filterwarnings("ignore::unitcommit.UcWarning")
@pytest.mark.parametrize("seed", [1, 4, 7, 10])
def test_a_case_can_be_saved_and_solved_on_its_own(seed, tmp_path):
    network = make(seed)
    before = frames(network)
    case = uc.pypsa.to_case(network)
    assert_untouched(network, before)
    case.save(tmp_path)
    assert uc.read(tmp_path).solve(gap=1e-6).cost == pytest.approx(case.solve(gap=1e-6).cost)


@pytest.mark.parametrize("kind", ["quadratic", "piecewise", "direct current", "line types"])
def test_costs_and_grids_that_the_seeds_lack(network, kind):
    if kind != "piecewise":
        network.generators[["committable", "p_min_pu"]] = [False, 0.0]
    if kind == "quadratic":
        network.add(
            "Generator",
            "Trade",
            bus="south",
            p_nom=50,
            p_min_pu=-1,
            marginal_cost=20,
            marginal_cost_quadratic=0.5,
        )
    elif kind == "piecewise":
        network.add(
            "Generator",
            "Curved",
            bus="south",
            p_nom=100,
            marginal_cost={0.0: 0, 0.3: 25, 0.6: 5, 1.0: 50},
        )
    elif kind == "direct current":
        network.buses["carrier"], network.lines["r"] = "DC", 0.3
        network.add("Line", "second", bus0="north", bus1="south", x=0.5, r=0.6, s_nom=30)
    else:
        network.add(
            "Line",
            "second",
            bus0="north",
            bus1="south",
            type="Al/St 240/40 2-bundle 220.0",
            length=0.5,
            s_nom=30,
        )
    theirs = network.copy()
    uc.pypsa.optimize(network, gap=1e-7)
    solve_with_highs(theirs)
    assert network.objective == pytest.approx(theirs.objective, rel=1e-6)


def test_a_unit_may_start_below_the_floor_that_pypsa_puts_there(network):
    network.generators.loc["Gas", "ramp_limit_down"] = 0.3
    theirs = network.copy()
    uc.pypsa.optimize(network)
    solve_with_highs(theirs)
    assert network.generators_t.p["Gas"].iloc[1] == pytest.approx(50)
    assert theirs.generators_t.p["Gas"].iloc[1] == pytest.approx(80 * (1 - 0.3))


def test_a_floor_that_rules_out_every_start_is_kept(network):
    network.generators.loc["Gas", ["ramp_limit_down", "p_max_pu"]] = [0.03, 0.9]
    network.add("Generator", "Oil", bus="south", p_nom=80, marginal_cost=90)
    theirs = network.copy()
    with pytest.warns(uc.UcWarning, match="'Gas': cannot start"):
        uc.pypsa.optimize(network)
    solve_with_highs(theirs)
    assert network.objective == pytest.approx(theirs.objective) == 2650 + 75 * 90


def test_pypsas_solver_keywords_only_warn(network):
    with pytest.warns(uc.UcWarning, match="solver_name"):
        assert uc.pypsa.optimize(network, solver_name="gurobi")[0] == "ok"
    with pytest.raises(uc.InputError, match="Did you mean gap"):
        uc.pypsa.optimize(network, gaps=1)


VAST = {"e_nom": 2e7, "e_initial": 2e7, "carrier": "lake"}
STIFF = {"committable": True, "p_nom": 100, "marginal_cost": 500, "p_min_pu": 0.3, "p_max_pu": 0.8}
EDGES = {
    "slack": (
        [3e4, 2e4] * 2,
        "Generator",
        {"p_nom": 600, "marginal_cost": 9, "e_sum_max": 1e9},
    ),
    "vast store, weights": ([1, 2, 1, 1], "Store", VAST),
    "vast store, loss": (1, "Store", VAST | {"standing_loss": 1e-9}),
    "stock": (1, "Store", {"e_nom": 1e9, "e_initial": 1e9}),
    "endless stock": (1, "Store", {"e_nom": np.inf, "e_initial": 6e8}),
    "off from the start": (1, "Generator", STIFF | {"ramp_limit_up": 0.1}),
    "off after a high output": (1, "Generator", STIFF | {"ramp_limit_up": 0.1, "p_init": 95}),
}


def backed_up():
    network = pypsa.Network()
    network.set_snapshots(range(4))
    network.add("Bus", "bus")
    network.add("Load", "city", bus="bus", p_set=[60, 140, 130, 70])
    network.add("Generator", "backup", bus="bus", p_nom=500, marginal_cost=100)
    return network


def assert_same_cost(network):
    theirs = network.copy()
    assert uc.pypsa.optimize(network, gap=1e-7)[1] == "optimal"
    solve_with_highs(theirs)
    assert network.objective == pytest.approx(theirs.objective, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize("edge", EDGES)
def test_vast_figures_and_first_snapshots(edge):
    network, (weights, component, fields) = backed_up(), EDGES[edge]
    for column in network.snapshot_weightings:
        network.snapshot_weightings[column] = np.ones(4) * weights
    network.add(component, "it", bus="bus", **fields)
    network.add("Carrier", "lake")
    limit = {"type": "operational_limit", "carrier_attribute": "lake", "sense": "<="}
    if fields.get("carrier"):
        network.add("GlobalConstraint", "water", constant=200, **limit)
    assert_same_cost(network)


def test_a_link_that_ran_in_reverse_keeps_its_capacity():
    network = backed_up()
    network.add("Bus", "far")
    network.add("Generator", "cheap", bus="far", p_nom=500, marginal_cost=10)
    rules = {"efficiency": [0.9, 0.8] * 2, "p_init": -20, "ramp_limit_up": 0.9}
    network.add("Link", "it", bus0="far", bus1="bus", p_nom=50, **rules)
    assert_same_cost(network)


def test_an_initial_energy_that_is_too_large_is_refused_by_name():
    network = backed_up()
    network.add("Store", "it", bus="bus", e_nom=np.inf, e_initial=2e9)
    with pytest.raises(uc.InputError, match="e_initial"):
        uc.pypsa.optimize(network)
