//! Islands, links, phase shifts and soft limits, in cases that can be worked out by hand.

use uc_model::check::overloads;
use uc_model::decomposition::{Restriction, System};
use uc_model::form::{ColumnKind, MatrixForm};
use uc_model::{
    Bid, Bus, Case, Constraint, Generator, Line, Link, Network, Quantity, Security, Status, Term,
};

use crate::reference::random::Dice;
use crate::support::{assert_near, assert_optimum, solve, triangle, unit};

/// A cheap unit in the north, and a dear one with all demand in the south.
fn zones(demand: f64, link: Link) -> Case {
    let at = |bus: &'static str| move |unit: &mut Generator| unit.bus = Some(bus.to_owned());
    let units = vec![
        unit("A", (0.0, 200.0), 10.0, at("north")),
        unit("B", (0.0, 200.0), 30.0, at("south")),
    ];
    let mut network = Network::new(vec![Bus::new("north", 0.0), Bus::new("south", 1.0)], vec![]);
    network.links.push(link);
    let mut case = Case::new(units, vec![demand]);
    case.network = Some(network);
    case
}

fn network(case: &mut Case) -> &mut Network {
    case.network.as_mut().unwrap()
}

/// The triangle with `ac` at a soft limit of 40 MW, and the outage of `ab` studied.
fn soft_triangle(cost: f64) -> Case {
    let mut case = triangle(90.0, 40.0);
    case.rules.security = Security::NMinus1;
    network(&mut case).contingencies = Some(vec!["ab".to_owned()]);
    network(&mut case).lines[2].overload_cost = Some(cost);
    case
}

#[test]
fn a_constraint_counts_what_a_link_sends_in_reverse_as_negative() {
    let mut link = Link::new("tie", "south", "north", 200.0);
    (link.efficiency, link.cost) = (0.9, 1.0);
    let mut case = zones(90.0, link);
    assert_optimum(&case, 100.0 * 11.0);
    case.constraints.push(Constraint::new("cap", vec![Term::new("tie", Quantity::Flow, 2.0)]));
    case.constraints[0].min = Some(-100.0);
    let solution = assert_optimum(&case, 50.0 * 11.0 + 45.0 * 30.0);
    assert_near(&solution.schedule.unwrap().dispatch[0].link_mw[0], &[-50.0]);
    let prices = &solution.pricing.unwrap().scenarios[0];
    assert_near(&prices.buses.concat(), &[10.0, 30.0]);
    assert_near(&prices.constraints[0], &[(0.9 * 30.0 - 11.0) / 2.0]);
}

#[test]
fn the_slack_of_a_balance_is_no_way_round_a_dear_penalty() {
    let mut case = zones(90.0, Link::new("tie", "north", "south", 200.0));
    case.generators.pop();
    case.constraints.push(Constraint::new("cap", vec![Term::new("tie", Quantity::Flow, 1.0)]));
    (case.constraints[0].max, case.constraints[0].violation_cost) = (Some(89.0), Some(50_000.0));
    assert_optimum(&case, 900.0 + 50_000.0);
}

#[test]
fn a_link_loses_a_surplus_in_one_direction_only() {
    let mut link = Link::new("tie", "north", "south", 200.0);
    link.efficiency = 0.5;
    let mut case = zones(30.0, link);
    (case.generators[0].p_min_mw, case.generators[0].must_run) = (60.0, true);
    assert_optimum(&case, 600.0);
    case.scenarios[0].demand_mw = vec![25.0];
    assert_eq!(solve(&case).status, Status::Infeasible);
    case.bids.push(Bid::new("dump", 100.0, -4.0));
    case.bids[0].bus = Some("south".to_owned());
    assert_optimum(&case, 600.0 + 5.0 * 4.0);
}

#[test]
fn a_phase_shift_ends_with_the_outage_of_its_line() {
    let mut case = triangle(90.0, 40.0);
    // It drives 10 MW round the loop, against the flow on `ac`.
    network(&mut case).lines[0].phase_shift_deg = -0.03_f64.to_degrees();
    let solution = assert_optimum(&case, 60.0 * 10.0 + 30.0 * 30.0);
    assert_near(&solution.schedule.unwrap().dispatch[0].flow_mw.concat(), &[20.0, 50.0, 40.0]);

    let mut limited = case.clone();
    limited.constraints.push(Constraint::new("cap", vec![Term::new("ac", Quantity::Flow, 1.0)]));
    limited.constraints[0].max = Some(35.0);
    assert_optimum(&limited, 45.0 * 10.0 + 45.0 * 30.0);

    case.rules.security = Security::NMinus1;
    network(&mut case).contingencies = Some(vec!["ab".to_owned()]);
    assert_optimum(&case, 40.0 * 10.0 + 50.0 * 30.0);
}

#[test]
fn one_overload_covers_the_intact_grid_and_the_outages() {
    // `ac` carries 30 + A/3 MW, and all of A's output once `ab` is out.
    for (cost, output, overload) in [(15.0, 90.0, 50.0), (25.0, 45.0, 5.0), (70.0, 30.0, 0.0)] {
        let total = 10.0 * output + 30.0 * (90.0 - output) + cost * overload;
        let schedule = assert_optimum(&soft_triangle(cost), total).schedule.unwrap();
        assert_near(&schedule.dispatch[0].overload_mw.concat(), &[0.0, 0.0, overload]);
    }
}

#[test]
fn a_negative_reactance_may_overload_a_line_by_more_than_all_supply() {
    let mut case = zones(90.0, Link::new("idle", "north", "south", 0.0));
    case.generators.pop();
    // The two lines carry 101 and −100 times what is sent.
    let lines = [("coil", 0.1), ("capacitor", -0.101)];
    network(&mut case).lines = lines.map(|(name, x)| Line::new(name, "north", "south", x)).to_vec();
    let coil = &mut network(&mut case).lines[0];
    (coil.limit_mw, coil.overload_cost) = (Some(90.0), Some(1.0));
    assert_optimum(&case, 900.0 + 100.0 * 90.0);
}

#[test]
fn only_listed_outages_are_skipped_in_each_island() {
    let mut case = soft_triangle(15.0);
    let grid = network(&mut case);
    grid.buses.extend(["d", "e", "f"].map(|name| Bus::new(name, 0.0)));
    grid.lines.extend(["de", "ef"].map(|name| Line::new(name, &name[..1], &name[1..], 0.1)));
    grid.contingencies = Some(vec!["ef".to_owned(), "ab".to_owned()]);
    assert_eq!(System::new(&case, Default::default()).unwrap().skipped_outages(), [4]);
    assert_optimum(&case, 1650.0);
}

#[test]
fn an_overload_is_a_column_only_where_a_row_names_it() {
    let case = soft_triangle(15.0);
    let system = System::new(&case, Default::default()).unwrap();
    let (form, _) = system.restrict(Restriction::new(&system.forced(), system.rows()));
    assert!(form.index.columns.iter().all(|column| column.kind != ColumnKind::Overload));
    assert_eq!(system.offers_under(system.rows(), &Default::default()).count(), 0);

    let whole = MatrixForm::new(&case, Default::default()).unwrap().index;
    let overloads = whole.columns.iter().filter(|column| column.kind == ColumnKind::Overload);
    assert_eq!(overloads.map(|it| it.name(&case)).collect::<Vec<_>>(), ["overload[ac,1]"]);
    let coupling = whole.rows.iter().filter(|row| row.kind.is_linking());
    let expected = [
        "balance[1]",
        "flow_forward[ac,1]",
        "flow_reverse[ac,1]",
        "flow_forward[ac,1,without_ab]",
        "flow_reverse[ac,1,without_ab]",
    ];
    assert_eq!(coupling.map(|row| row.name(&case)).collect::<Vec<_>>(), expected);
}

#[test]
fn each_island_has_a_named_balance_and_a_first_price() {
    for (link_mw, prices) in [(20.0, [10.0, 30.0]), (150.0, [10.0, 10.0])] {
        let case = zones(90.0, Link::new("tie", "north", "south", link_mw));
        let system = System::new(&case, Default::default()).unwrap();
        let duals: Vec<f64> = system.rows().iter().map(|row| system.merit_dual(row)).collect();
        assert_near(&duals, &prices);
        let rows = MatrixForm::new(&case, Default::default()).unwrap().index.rows;
        let coupling = rows.iter().filter(|row| row.kind.is_linking());
        let names: Vec<String> = coupling.map(|row| row.name(&case)).collect();
        assert_eq!(names, ["balance[north,1]", "balance[south,1]"]);
    }
}

/// A ring with chords, whose lines are soft and thin. It has more outages than one task screens.
fn mesh(dice: &mut Dice) -> Case {
    let names: Vec<String> = (0..100).map(|bus| format!("b{bus}")).collect();
    let line = |k: usize| {
        let to = (k + if k < names.len() { 1 } else { dice.pick(&[2, 7, 30]) }) % names.len();
        let (from, reactance) = (&names[k % names.len()], dice.pick(&[0.1, 0.2, 0.5]));
        let mut line = Line::new(format!("L{k}"), from, &names[to], reactance);
        line.limit_mw = Some(dice.round(10.0, 60.0));
        (line.emergency_limit_mw, line.overload_cost) = (line.limit_mw, Some(0.5));
        line.phase_shift_deg = dice.pick(&[0.0, 0.0, 0.0, 0.0, 1.0]);
        line
    };
    let lines = (0..170).map(line).collect();
    let at = |bus: &String| {
        unit(bus, (0.0, 300.0), dice.round(10.0, 40.0), |it| it.bus = Some(bus.clone()))
    };
    let mut case = Case::new(names.iter().step_by(25).map(at).collect(), vec![300.0, 700.0]);
    case.network =
        Some(Network::new(names.iter().map(|name| Bus::new(name, 1.0)).collect(), lines));
    case.rules.security = Security::NMinus1;
    case
}

#[test]
fn screening_and_the_checker_find_the_overloads_of_each_grid_without_one_line() {
    let case = mesh(&mut Dice::new(1));
    let mut schedule = solve(&case).schedule.unwrap();
    let checked = overloads(&case, &schedule).unwrap().remove(0);
    let screened = std::mem::take(&mut schedule.dispatch[0].overload_mw);
    schedule.dispatch[0].flow_mw.clear();
    let mut intact = case.clone();
    intact.rules.security = Security::Intact;
    let mut worst = overloads(&intact, &schedule).unwrap().remove(0);
    for out in 0..worst.len() {
        let mut without = intact.clone();
        network(&mut without).lines.remove(out);
        let mut found = overloads(&without, &schedule).unwrap().remove(0);
        found.insert(out, Vec::new());
        for (worst, mw) in worst.iter_mut().zip(found).flat_map(|it| it.0.iter_mut().zip(it.1)) {
            *worst = worst.max(mw);
        }
    }
    assert!(worst.iter().filter(|mw| mw[1] > 1.0).count() >= 20);
    assert_near(&checked.concat(), &worst.concat());
    assert_near(&screened.concat(), &worst.concat());
}
