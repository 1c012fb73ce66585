//! Refuses tables that would read without a fault and still mean something else.

use uc_model::Generator;

use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{quote, quote_all, squash};

const RUNNING_COSTS: [&str; 3] = ["no_load_cost", "linear_cost", "quadratic_cost"];

/// `is_priced` says whether cost curves, or a heat rate and a fuel price, give running costs.
pub(super) fn check(sheet: &Sheet, units: &[Generator], is_priced: bool, log: &mut Log) {
    let before = log.fault_count();
    check_lettered_costs(sheet, log);
    check_heat_rates(sheet, is_priced, log);
    if !is_priced && !sheet.has("linear_cost") && log.fault_count() == before {
        check_unread_costs(sheet, log);
    }
    let others = ["startup_cost", "shutdown_cost", "cold_startup_cost", "om_cost"];
    let has_cost = is_priced || RUNNING_COSTS.iter().chain(&others).any(|name| sheet.has(name));
    if !has_cost && log.fault_count() == before {
        let remedy = "Add linear_cost, the cost per MWh, or name it with --map linear_cost=THEIRS.";
        log.fault(sheet.about("has no cost column", remedy));
    }
    check_fractions(sheet, units, log);
}

/// The unread columns whose heading, before any unit in brackets, passes the test.
fn spare(sheet: &Sheet, test: impl Fn(&str) -> bool) -> Vec<usize> {
    let stem = |at: usize| squash(sheet.table.headers[at].split(['(', '[']).next().unwrap_or(""));
    sheet.spare().filter(|&at| test(&stem(at))).collect()
}

/// Energy would be free if the column that prices it went unread.
fn check_unread_costs(sheet: &Sheet, log: &mut Log) {
    let is_cost = |&at: &usize| {
        let heading = sheet.table.headers[at].to_lowercase();
        let has = |words: &str| words.split(' ').any(|word| heading.contains(word));
        let is_money = has("cost price vom o&m $ € £") && !has("start shut stop");
        (is_money || has("mwh kwh")) && !sheet.is_text(at)
    };
    let found: Vec<usize> = sheet.spare().filter(is_cost).collect();
    let Some(&at) = found.first() else { return };
    let problem = "looks like a cost but is not read, and no other column gives a cost per MWh";
    let remedy = match found[..] {
        // A fuel's price is per unit burnt, even if that unit is the MWh.
        [_] if !sheet.heading_key(at).contains("fuelprice") => format!(
            "If it is the whole cost per MWh, give --map linear_cost={}. If not, add a column \
             linear_cost.",
            quote(&sheet.table.headers[at])
        ),
        _ => format!(
            "Work out the whole cost per MWh, fuel and O&M included, from {}, and give it as \
             linear_cost. Only if one column is all of it, use --map linear_cost=THEIRS.",
            quote_all(found.iter().map(|&at| &sheet.table.headers[at]))
        ),
    };
    if found.len() == 1 && !sheet.heading_key(at).contains("fuelprice") {
        sheet.hint_map("linear_cost", at, "looks like the whole cost per MWh", log);
    }
    sheet.mark_explained(&found);
    log.fault(sheet.table.at_header(at, problem, &remedy));
}

/// A store would be lossless if its efficiency went unread.
pub(super) fn check_efficiency(sheet: &Sheet, log: &mut Log) {
    if sheet.has("charge_efficiency") && sheet.has("discharge_efficiency") {
        return;
    }
    let is_efficiency = |stem: &str| {
        ["efficien", "roundtrip"].iter().any(|word| stem.contains(word))
            || ["eff", "eta", "η", "rte"].iter().any(|word| stem.starts_with(word))
    };
    let mut found = spare(sheet, is_efficiency);
    found.retain(|&at| !sheet.is_text(at));
    // Mapped to charging, one of a pair would leave the other's loss out, or take its place.
    let is_alone =
        found.len() == 1 && !sheet.has("charge_efficiency") && !sheet.has("discharge_efficiency");
    for at in found {
        let problem = "is ambiguous: an efficiency may be for the round trip or for one way";
        let mut remedy = "Give charge_efficiency and discharge_efficiency.".to_owned();
        if is_alone {
            remedy += &format!(
                " For a round trip, --map charge_efficiency={} takes the whole loss on charging.",
                quote(&sheet.table.headers[at])
            );
        }
        log.fault(sheet.table.at_header(at, problem, &remedy));
    }
}

fn check_lettered_costs(sheet: &Sheet, log: &mut Log) {
    let letters = "a b c ai bi ci a0 a1 a2 c0 c1 c2 alpha beta gamma α β γ";
    let mut found = spare(sheet, |stem| {
        let letter = stem.trim_start_matches("cost").trim_end_matches("cost");
        letters.split(' ').any(|known| known == letter)
    });
    if found.is_empty() || RUNNING_COSTS.iter().all(|name| sheet.has(name)) {
        return;
    }
    // In this order the middle one goes with p, whichever way the others do.
    found.sort_by_key(|&at| squash(&sheet.table.headers[at]));
    let names: Vec<String> =
        found.iter().take(6).map(|&at| quote(&sheet.table.headers[at])).collect();
    let problem = format!(
        "cost coefficients called {} are ambiguous: books write both a + b·p + c·p² and \
         a·p² + b·p + c",
        names.join(", ")
    );
    let maps = |order: [usize; 3]| {
        let map = |(ours, at): (&str, usize)| {
            let heading = &sheet.table.headers[found[at]];
            let is_plain = heading.chars().all(char::is_alphanumeric);
            format!("--map {ours}={}", if is_plain { heading.clone() } else { quote(heading) })
        };
        RUNNING_COSTS.into_iter().zip(order).map(map).collect::<Vec<_>>().join(" ")
    };
    let remedy = match found.len() {
        3 => format!(
            "If the first is the constant, give {}. If it goes with p², give {}.",
            maps([0, 1, 2]),
            maps([2, 1, 0])
        ),
        _ => "Head the constant no_load_cost, the one with p linear_cost, and the one with p² \
              quadratic_cost."
            .to_owned(),
    };
    log.fault(sheet.table.at_header(found[0], &problem, &remedy));
}

fn check_heat_rates(sheet: &Sheet, is_priced: bool, log: &mut Log) {
    let is_fuel =
        |stem: &str| ["heatrate", "costcurve", "equation"].iter().any(|w| stem.contains(w));
    // An operating and maintenance cost leaves the fuel out.
    let is_partial =
        |heading: &str| ["varom", "variableom", "vom"].iter().any(|w| heading.contains(w));
    let linear =
        sheet.column("linear_cost").map(|column| squash(&sheet.table.headers[column.index]));
    let is_priced = is_priced || linear.is_some_and(|heading| !is_partial(&heading));
    if let Some(&at) = spare(sheet, is_fuel).first().filter(|_| !is_priced) {
        refuse_heat_rate(sheet, at, log);
    }
}

/// The fault for a column of heat rates that the costs need, and that cannot be read.
pub(super) fn refuse_heat_rate(sheet: &Sheet, at: usize, log: &mut Log) {
    sheet.mark_explained(&[at]);
    let problem = "is not read, so the fuel cost would be lost: that takes one plain heat rate \
                       and one fuel price, in units that agree";
    let remedy = "Head them as in Heat rate (Btu/kWh) and Fuel price ($/MMBtu), or with (fuel/MWh) for any other unit. Or work out the \
                      costs, with O&M, as no_load_cost, linear_cost and quadratic_cost, or in \
                      cost_curves.csv.";
    let fault = sheet.table.at_header(at, problem, remedy);
    log.fault(fault.with_value(sheet.table.filled(at).next().unwrap_or_default()));
}

/// Other tools give minimums and ramps as fractions of capacity, under names with no unit.
fn check_fractions(sheet: &Sheet, units: &[Generator], log: &mut Log) {
    type Get = fn(&Generator) -> Option<f64>;
    let columns: [(&str, Get); 4] = [
        ("p_min_mw", |unit| Some(unit.p_min_mw)),
        ("ramp_up_mw_per_h", |unit| unit.ramp_up_mw_per_h),
        ("ramp_down_mw_per_h", |unit| unit.ramp_down_mw_per_h),
        ("ramp_mw_per_h", |unit| unit.ramp_up_mw_per_h),
    ];
    let is_small_fleet = units.iter().all(|unit| unit.p_max_mw <= 10.0);
    for (name, get) in columns {
        if let Some(column) =
            sheet.column(name).filter(|column| !column.has_unit && !is_small_fleet)
            && sheet.bare_numbers(column).any(|value| value > 0.0)
            && units.iter().filter_map(get).all(|value| value <= 1.0)
            && let Some(row) = units.iter().position(|unit| get(unit).is_some_and(|v| v > 0.0))
        {
            let problem =
                "no value in this column is above 1, so they look like fractions of capacity";
            let share = name.replace("_mw", "_pu");
            let remedy = format!(
                "If they are, head them {share}, or give --map {share}=THEIRS. If they are MW, head them {name}."
            );
            sheet.hint_map(&share, column.index, "is never above 1, like a share of capacity", log);
            log.fault(sheet.table.at(row, column.index, problem, &remedy));
        }
    }
}
