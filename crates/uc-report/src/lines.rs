//! How hard the lines work.

use uc_model::Line;

use crate::miss::Miss;
use crate::number::{amount, count, share, span};
use crate::sheets::{Sheet, or_dash};
use crate::view::{View, at_limit};

/// One line that has a limit, in the intact grid.
pub(crate) struct LineLoad<'a> {
    pub line: &'a Line,
    /// The highest flow in any scenario, either way, in each period.
    pub flow_mw: Vec<f64>,
    pub periods_at_limit: usize,
    /// Its expected overload, which also covers outages.
    pub overload: Option<Miss>,
    /// The highest share of its limit.
    fullness: f64,
}

impl LineLoad<'_> {
    /// The flow as a share of the limit; 0 in a period that has no limit.
    pub(crate) fn loading(&self, t: usize) -> f64 {
        self.line.limit_in(t).map_or(0.0, |limit| share(self.flow_mw[t], limit))
    }

    pub(crate) fn is_full(&self, t: usize) -> bool {
        self.line.limit_in(t).is_some_and(|limit| at_limit(self.flow_mw[t], limit))
    }
}

/// Whether the schedule gives the flows on lines.
pub(crate) fn has_flows(view: &View) -> bool {
    view.schedule.dispatch.iter().all(|dispatch| !dispatch.flow_mw.is_empty())
}

/// The lines that have a limit and flows: those overloaded first, then those longest at their
/// limit, then the fullest.
pub(crate) fn loads<'a>(view: &View<'a>) -> Vec<LineLoad<'a>> {
    let periods = || 0..view.case.periods();
    let load = |(index, line): (usize, &'a Line)| {
        let overload = overload(view, index);
        if overload.is_none() && periods().all(|t| line.limit_in(t).is_none()) {
            return None;
        }
        let flows = || view.schedule.dispatch.iter().map(|dispatch| &dispatch.flow_mw[index]);
        let flow_mw =
            periods().map(|t| flows().fold(0.0, |peak, mw| mw[t].abs().max(peak))).collect();
        let mut load = LineLoad { line, flow_mw, periods_at_limit: 0, overload, fullness: 0.0 };
        load.periods_at_limit = periods().filter(|&t| load.is_full(t)).count();
        load.fullness = periods().map(|t| load.loading(t)).fold(0.0, f64::max);
        Some(load)
    };
    let lines = if has_flows(view) { view.case.lines() } else { &[] };
    let mut loads: Vec<_> = lines.iter().enumerate().filter_map(load).collect();
    let rank = |load: &LineLoad| (load.overload.is_some(), load.periods_at_limit);
    loads.sort_by(|a, b| rank(b).cmp(&rank(a)).then(b.fullness.total_cmp(&a.fullness)));
    loads
}

fn overload(view: &View, line: usize) -> Option<Miss> {
    let series: Option<Vec<_>> =
        view.schedule.dispatch.iter().map(|dispatch| dispatch.overload_mw.get(line)).collect();
    Miss::of_power(view, &view.case.lines()[line].name, &series?)
}

/// The lines that are overloaded in some scenario, the worst first.
pub(crate) fn misses(view: &View) -> Vec<Miss> {
    let mut misses: Vec<_> =
        (0..view.case.lines().len()).filter_map(|i| overload(view, i)).collect();
    misses.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    misses
}

/// The lines that reach a limit.
pub(crate) fn sheet(view: &View, most: usize) -> Option<Sheet> {
    let mut loads = loads(view);
    loads.retain(|load| load.periods_at_limit > 0 || load.overload.is_some());
    let with_overloads = loads.iter().any(|load| load.overload.is_some());
    let abridged = (loads.len() > most).then(|| {
        let which = if with_overloads { "overloaded or longest" } else { "longest" };
        format!("Showing {most} of {}: those {which} at their limit.", count(loads.len(), "line"))
    });
    let rows = loads.iter().take(most).map(|load| {
        let line = load.line;
        let limits: Vec<f64> = (0..view.case.periods()).filter_map(|t| line.limit_in(t)).collect();
        let mut row = [&line.name, &line.from_bus, &line.to_bus].map(String::clone).to_vec();
        row.push(or_dash(span(&limits, amount)));
        row.push(amount(load.flow_mw.iter().copied().fold(0.0, f64::max)));
        row.push(amount(load.periods_at_limit as f64 * view.case.step_h()));
        row.extend(
            with_overloads.then(|| amount(load.overload.as_ref().map_or(0.0, |it| it.amount))),
        );
        row
    });
    let mut header = vec!["Line", "From", "To", "Limit MW", "Peak MW", "Hours full"];
    header.extend(with_overloads.then_some("Overload MWh"));
    let sheet = Sheet { title: "Congested lines", header, rows: rows.collect(), abridged };
    (!loads.is_empty()).then_some(sheet)
}
