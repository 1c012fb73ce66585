//! The tables of the network.

use uc_model::{Case, Line, Link, Network};

use super::Columns;

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    let Some(network @ Network { buses, .. }) = &case.network else { return Vec::new() };
    let mut table = Columns::new(buses.len());
    table.text("bus", |i| &buses[i].name);
    table.numbers("load_share", |i| Some(buses[i].load_share));
    let mut tables = vec![("buses", table)];
    // It takes one of the two files to make a network.
    if !network.lines.is_empty() || network.links.is_empty() {
        tables.push(("lines", lines(&network.lines)));
    }
    if !network.links.is_empty() {
        tables.push(("links", links(&network.links)));
    }
    if let Some(outages) = &network.contingencies {
        let mut table = Columns::new(outages.len());
        table.text("line", |i| &outages[i]);
        tables.push(("contingencies", table));
    }
    tables
}

fn lines(lines: &[Line]) -> Columns<'_> {
    let mut table = Columns::new(lines.len());
    table.text("name", |i| &lines[i].name);
    table.text("from_bus", |i| &lines[i].from_bus);
    table.text("to_bus", |i| &lines[i].to_bus);
    table.numbers("reactance_pu", |i| Some(lines[i].reactance_pu));
    table.numbers("limit_mw", |i| lines[i].limit_mw);
    table.optional("emergency_limit_mw", |i| lines[i].emergency_limit_mw);
    table.optional("overload_cost", |i| lines[i].overload_cost);
    table.unless_zero("phase_shift_deg", |i| lines[i].phase_shift_deg);
    table
}

fn links(links: &[Link]) -> Columns<'_> {
    let mut table = Columns::new(links.len());
    table.text("name", |i| &links[i].name);
    table.text("from_bus", |i| &links[i].from_bus);
    table.text("to_bus", |i| &links[i].to_bus);
    table.numbers("max_mw", |i| Some(links[i].max_mw));
    table.optional("reverse_mw", |i| links[i].reverse_mw);
    table.numbers("efficiency", |i| Some(links[i].efficiency));
    table.unless_zero("cost", |i| links[i].cost);
    table
}
