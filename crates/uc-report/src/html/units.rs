//! The table of units.

use super::commitment::Commitment;
use super::markup::{Section, cell, note, table};
use crate::number::{amount, money, plain, share, whole};
use crate::sheets::{keep, or_dash};
use crate::view::View;

const MOST_UNITS: usize = 2000;
/// The most runs drawn in the table, over all units.
const MOST_RUNS: usize = 40_000;

pub(super) fn section(view: &View, commitment: &Commitment) -> Option<Section> {
    let (case, timelines) = (view.case, &view.timelines);
    let mut group = vec![0; timelines.len()];
    for (index, row) in commitment.rows.iter().enumerate() {
        row.members.iter().for_each(|unit| group[*unit] = index + 1);
    }
    let mut shown: Vec<usize> = (0..timelines.len()).filter(|unit| view.runs(*unit)).collect();
    if shown.is_empty() {
        return None;
    }
    let which = "units that run: the largest producers";
    let abridged = keep(&mut shown, MOST_UNITS, which, |unit| view.unit_energy(unit));
    let runs = |unit: usize| timelines[unit].spells.iter().filter(|spell| spell.on);
    let drawn = commitment.grouped && shown.iter().flat_map(|i| runs(*i)).count() <= MOST_RUNS;

    let has_types = case.generators.iter().any(|unit| unit.kind.is_some());
    let mut header = vec!["Unit"];
    header.extend(has_types.then_some("Type"));
    header.extend(["Max MW", "Hours on", "Starts", "MWh", "Capacity factor", "Cost"]);
    header.extend(view.counts_co2().then_some("CO2 t"));
    header.extend(commitment.grouped.then_some("Group"));
    header.extend(drawn.then_some("When on"));
    let row = |unit: usize| {
        let (timeline, capacity) = (&timelines[unit], case.generators[unit].p_max_mw);
        let periods_on: usize = runs(unit).map(|spell| spell.periods.len()).sum();
        let most_mwh = capacity * case.periods() as f64 * case.step_h();
        let generator = &case.generators[unit];
        let if_committable = |text: String| or_dash(generator.committable.then_some(text));
        let mut row = vec![cell(&timeline.name)];
        row.extend(has_types.then(|| or_dash(generator.kind.as_deref().map(cell))));
        row.extend([
            amount(capacity),
            if_committable(amount(periods_on as f64 * case.step_h())),
            if_committable(whole(timeline.starts.len())),
            amount(view.unit_energy(unit)),
            plain(share(view.unit_energy(unit), most_mwh) * 100.0, 0) + "%",
            money(timeline.costs.total()),
        ]);
        row.extend(view.counts_co2().then(|| amount(timeline.co2_t)));
        row.extend(commitment.grouped.then(|| if_committable(whole(group[unit]))));
        if drawn && !generator.committable {
            row.push(or_dash(None));
        } else if drawn {
            let path: String = runs(unit)
                .map(|run| format!("M{0} 0H{1}v1H{0}z", run.periods.start, run.periods.end))
                .collect();
            row.push(format!(
                r#"<svg viewBox="0 0 {} 1" preserveAspectRatio="none"><path class="l3" d="{path}"/></svg>"#,
                case.periods()
            ));
        }
        row
    };
    let text = abridged.as_deref().unwrap_or("Every unit that runs.");
    Some(Section::new("Units", note(text) + &table(&header, shown.into_iter().map(row))))
}
