//! The family of links, islands, soft limits, phase shifts and lists of outages.

use uc_model::{Case, Line, Link, Network, Security};

use super::super::random::Dice;
use super::{glut, varying};

pub(super) fn grid(dice: &mut Dice, case: &mut Case) {
    if case.network.is_none() {
        dice.connect(case);
    }
    glut(dice, case);
    let periods = case.periods();
    let network = case.network.as_mut().unwrap();
    match dice.0.u8(..6) {
        0 => (0..network.lines.len().min(3)).for_each(|_| to_link(dice, network, periods)),
        1 | 2 => to_link(dice, network, periods),
        // Outages and phase shifts act only in a loop.
        _ => {
            let ends = [0, network.buses.len() - 1].map(|bus| &network.buses[bus].name);
            let mut line = Line::new("loop", ends[0], ends[1], dice.pick(&[0.1, 0.2]));
            line.limit_mw = dice.maybe(0.7, 10.0, 40.0);
            network.lines.push(line);
        }
    }
    if dice.chance(0.3) {
        let link = link(dice, "K", [&network.buses[1].name, &network.buses[0].name], periods);
        network.links.push(link);
    }
    for line in &mut network.lines {
        let most = line.emergency_limit_mw.unwrap_or(40.0);
        line.limit_by_period = varying(dice, 0.25, periods, 5.0, most);
        if line.limit_mw.is_some() && dice.chance(0.5) {
            line.overload_cost = Some(dice.pick(&[2.0, 15.0, 200.0]));
        }
        line.phase_shift_deg = dice.pick(&[0.0, 0.0, 0.0, 2.0, -5.0]);
    }
    if network.lines.is_empty() {
        case.rules.security = Security::Intact;
    } else if dice.chance(0.4) {
        let names = network.lines.iter().map(|line| line.name.clone());
        let mut names: Vec<String> = names.collect();
        dice.0.shuffle(&mut names);
        names.truncate(names.len().div_ceil(3));
        (network.contingencies, case.rules.security) = (Some(names), Security::NMinus1);
    }
}

/// Replaces a line by a link, which may leave islands.
fn to_link(dice: &mut Dice, network: &mut Network, periods: usize) {
    let line = network.lines.remove(dice.0.usize(..network.lines.len()));
    let name = line.name.replace('L', "K");
    network.links.push(link(dice, &name, [&line.from_bus, &line.to_bus], periods));
}

fn link(dice: &mut Dice, name: &str, ends: [&str; 2], periods: usize) -> Link {
    let mut link = Link::new(name, ends[0], ends[1], dice.round(5.0, 70.0));
    link.max_by_period = varying(dice, 0.3, periods, 0.0, 50.0);
    link.reverse_mw = dice.maybe(0.4, 0.0, 50.0);
    link.efficiency = dice.pick(&[1.0, 0.95, 0.8]);
    link.cost = dice.pick(&[0.0, 0.0, 1.0, 8.0]);
    link.cost_by_period = varying(dice, 0.3, periods, 0.0, 10.0);
    link
}
