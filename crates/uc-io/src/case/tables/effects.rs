//! Says what is lost with an unread column whose heading suggests that it changes the answer.

use crate::case::log::Log;
use crate::case::table::{Sheet, plain_value, yes_or_no};
use crate::case::text::{quote_all, squash};

/// A kind of column, and what follows if it is not read.
pub(super) struct Effect {
    /// A heading of this kind contains one of these words,
    words: &'static str,
    /// and none of these.
    except: &'static str,
    /// Nothing is lost if the table has one of these columns of ours.
    unless: &'static [&'static str],
    /// Nor if it lacks all of these, unless there are none.
    beside: &'static [&'static str],
    /// Nor if every cell is empty or one of these.
    neutral: &'static [f64],
    /// Whether a cell of words counts too, and not only a number, a yes or a no.
    in_words: bool,
    /// Whether a lone column of this kind is likely to be the first of `unless`.
    suggests: bool,
    effect: &'static str,
    remedy: &'static str,
}

const fn effect(words: &'static str, effect: &'static str, remedy: &'static str) -> Effect {
    Effect {
        words,
        except: "",
        unless: &[],
        beside: &[],
        neutral: &[0.0],
        in_words: false,
        suggests: false,
        effect,
        remedy,
    }
}

impl Effect {
    const fn except(self, except: &'static str) -> Self {
        Self { except, ..self }
    }

    const fn unless(self, unless: &'static [&'static str]) -> Self {
        Self { unless, ..self }
    }

    const fn beside(self, beside: &'static [&'static str]) -> Self {
        Self { beside, ..self }
    }

    const fn neutral(self, neutral: &'static [f64]) -> Self {
        Self { neutral, ..self }
    }

    const fn in_words(self) -> Self {
        Self { in_words: true, ..self }
    }

    const fn suggests(self) -> Self {
        Self { suggests: true, ..self }
    }

    fn warn(&self, sheet: &Sheet, columns: &[usize], remedy: &str, log: &mut Log) {
        if let (&[at], &[ours, ..], true) = (columns, self.unless, self.suggests) {
            sheet.hint_map(ours, at, &format!("is not read, so {}", self.effect), log);
        }
        let others = quote_all(columns[1..].iter().map(|&at| &sheet.table.headers[at]));
        let nor = if others.is_empty() { others } else { format!(" nor is {others},") };
        sheet.warn_unread(columns, &format!("is not read,{nor} so {}", self.effect), remedy, log);
    }

    fn applies(&self, sheet: &Sheet, at: usize, heading: &str) -> bool {
        // `^` and `.` mark the start and the end of a heading.
        let has = |words: &str| words.split_whitespace().any(|word| heading.contains(word));
        let value = |cell: &str| plain_value(cell).or_else(|| state(cell).map(f64::from));
        let matters =
            |cell: &str| value(cell).map_or(self.in_words, |it| !self.neutral.contains(&it));
        // A status may be in words that we do not know. If they differ, so do the rows.
        let first = sheet.table.filled(at).next();
        let has_kinds = || has("status") && sheet.table.filled(at).any(|cell| Some(cell) != first);
        has(self.words)
            && !has(self.except)
            && !self.unless.iter().any(|name| sheet.has(name))
            && (self.beside.is_empty() || self.beside.iter().any(|name| sheet.has(name)))
            && (sheet.table.filled(at).any(matters) || has_kinds())
    }
}

/// Whether a cell says that something is in service.
pub(super) fn state(cell: &str) -> Option<bool> {
    match squash(cell).as_str() {
        "in" | "inservice" | "closed" | "active" | "online" | "available" => Some(true),
        "out" | "outofservice" | "open" | "inactive" | "offline" | "retired" => Some(false),
        _ => yes_or_no(cell),
    }
}

const IN_SERVICE: &str = "inservice ^active. ^enabled. ^available. ^availability. ^operating.";
const OUT_OF_SERVICE: &str = "outofservice ^outage. ^retired.";
const WHEN: &str = "period hour time date scenario ^from. ^to. ^start. ^end. ^lag. ^t.";
const INVESTMENT: &str = "capital capex invest ^invcost fixedom ^fom yr year annu";

/// The first kind that fits a column is reported.
#[rustfmt::skip]
pub(super) const GENERATORS: &[Effect] = &[
    effect("heatrate ^hr. ^hravg ^hrincr fuelprice fuelcost efficien ^eff.", "no fuel cost is added to the cost per MWh",
        "To count fuel, give one heat_rate per MWh and a fuel_price in the same unit of fuel. To pay for it, give om_cost in place of linear_cost.").except("start storage roundtrip iqr std"),
    effect("vom varom variableom omcost", "no O&M cost is added to the cost per MWh",
        "Head it om_cost if it goes with a heat rate or a cost curve, or else add it to linear_cost.").except(INVESTMENT),
    effect("startcost startupcost coststart", "nothing is added to the cost of a start",
        "If it is the cost of a start, give it as startup_cost.").unless(&["startup_cost"]).suggests().except("time hour hr cold warm"),
    effect("startcost startupcost coststart startfuel startupfuel startheat startprice ^start. hotstart warmstart", "nothing is added to the cost of a start",
        "Give the cost of a start as startup_cost, its fuel as startup_fuel, and the cost of colder starts in startup_tiers.csv.").except("time hour hr"),
    effect("cost price $ noload quad", "this cost is left out",
        "If it should count, give it in no_load_cost (per hour), linear_cost (per MWh), quadratic_cost, startup_cost or shutdown_cost.").except(INVESTMENT),
    effect("maxpu derat availabilityfactor capacityfactor", "every unit may run up to its full p_max_mw",
        "If it is the share that is available, multiply p_max_mw by it, or give the MW in availability.csv.").neutral(&[1.0]).except("ramp"),
    effect("minpu", "it does not raise the least output",
        "If it is a share of the capacity, head it p_min_pu, and remove any column p_min_mw.").except("ramp"),
    effect(IN_SERVICE, "every unit is available in full",
        "Remove the rows of units that are out of service, or give their MW in availability.csv.").neutral(&[1.0]).except("year date"),
    effect(OUT_OF_SERVICE, "every unit is available in full",
        "Remove the rows of units that are out of service, or give their MW in availability.csv."),
    effect("status ^state. ^online. ^on.", "every unit is available, and only initial_h says which are on at the start",
        "If it is the state before period 1, give initial_h: the hours on, or minus the hours off. If it marks units out of service, remove their rows.").neutral(&[1.0]).except("hours"),
    effect("status ^state. ^online. ^on.", "every unit begins as off for a long time",
        "If it is the state before period 1, give initial_h: the hours on, or minus the hours off.").unless(&["initial_h"]).beside(&["startup_cost", "min_up_h"]).except("hours"),
    effect("init before t0. hoursinstatus hourson hoursoff ^u0. ^v0.", "every unit begins as off for a long time",
        "Give initial_h: the hours on before period 1, or minus the hours off.").unless(&["initial_h"]).except("pct"),
    effect("init prev ^pg0.", "no ramp limit ties period 1 to the output before it",
        "If it is that output, give it in MW as initial_mw.").unless(&["initial_mw"]),
    effect("rampup upramp", "output may rise at any rate",
        "If it is a ramp limit, give it in MW per hour as ramp_up_mw_per_h.").unless(&["ramp_up_mw_per_h", "ramp_mw_per_h"]).suggests().except("start"),
    effect("rampd downramp", "output may fall at any rate",
        "If it is a ramp limit, give it in MW per hour as ramp_down_mw_per_h.").unless(&["ramp_down_mw_per_h", "ramp_mw_per_h"]).suggests().except("shut"),
    effect("ramp gradient", "it limits no change of output",
        "Give a ramp in MW per hour as ramp_mw_per_h, and a limit on a start or a stop in MW as startup_limit_mw or shutdown_limit_mw."),
    effect("minup minimumup uptime minrun minimumrun runtime minon minimumon ontime ^ton.", "a unit may stop after one period",
        "If it is the minimum up time, give it in hours as min_up_h.").unless(&["min_up_h"]).suggests().except("start max"),
    effect("mindown minimumdown downtime mindn minoff minimumoff offtime ^toff.", "a unit may start again after one period",
        "If it is the minimum down time, give it in hours as min_down_h.").unless(&["min_down_h"]).suggests().except("shut max"),
    effect("pmin minp minout mingen minload minstable minimum minmw mwmin ecomin lowerlimit ^lsl ^msl", "every unit may run down to 0 MW",
        "If it is the least output, give it in MW as p_min_mw.").unless(&["p_min_mw"]).suggests().except("time up down"),
    effect("mustrun forcedon alwayson", "no unit has to run",
        "Give yes or no in a column must_run.").unless(&["must_run"]).suggests(),
    effect("committable commitable", "every unit has an on/off choice",
        "Give yes or no in a column committable.").neutral(&[1.0]),
    effect("^count. ^quantity. ^qty. ^units. ^copies. noofunits", "each row is one unit",
        "If a row stands for several, head it count.").unless(&["count"]).suggests().neutral(&[1.0]),
];

#[rustfmt::skip]
pub(super) const DEMAND: &[Effect] = &[
    effect("reserve spin", "it adds nothing to the reserve that is held",
        "If it is spinning reserve, include it in a column reserve_mw, in MW. Other products go in reserves.csv.").except("price cost"),
    effect("wind solar ^pv renewable hydro", "no source gives this power",
        "Unless the demand is net of it, move it to renewables.csv.").except("speed price cost"),
    effect("import export interchange losses", "the demand does not allow for it",
        "If it should, add it to demand_mw or take it off.").except("price cost"),
    effect("duration resolution granularity intervallength periodlength weight ^step minute", "it sets neither the length nor the weight of a period",
        "Give the length of every period with --step-minutes.").neutral(&[1.0, 60.0]).in_words(),
];

#[rustfmt::skip]
pub(super) const STORAGE: &[Effect] = &[
    effect("loss selfdisch leak decay", "stores lose nothing while they stand",
        "If it is the share of the energy that is lost in an hour, head it loss_per_h."),
    effect("minsoc socmin minenergy minmwh emin. minlevel minstate", "stores may run empty",
        "Give the least energy in MWh as min_mwh."),
    effect("final target ^end socend", "each store must end with what it began with",
        "Give the least energy at the end in MWh as final_mwh.").unless(&["final_mwh"]).neutral(&[]),
    effect("init ^soc. ^soc0 ^e0 start", "every store begins empty",
        "Give the energy before period 1 in MWh as initial_mwh.").unless(&["initial_mwh"]).except("cost"),
    effect("cost price", "this cost is left out", "Give it per MWh as charge_cost or discharge_cost.").except(INVESTMENT),
    effect("inflow", "only charging fills a store", "Give it in MW as inflow_mw."),
    effect("cyclic", "no store is cyclic", "Give yes or no in a column cyclic.").unless(&["cyclic"]),
    effect("status inservice ^active. ^available.", "every store takes part",
        "Remove the rows of those that are out of service.").neutral(&[1.0]),
];

#[rustfmt::skip]
pub(super) const LINES: &[Effect] = &[
    effect("status service ^active. ^state. outage.", "every line is in service and carries flow",
        "Give yes or no in a column in_service.").unless(&["in_service"]).neutral(&[]).except("year date"),
    effect("shift ^angle. ^angledeg phaseangle", "no line shifts the phase, and flows may differ",
        "If it is a phase shift, give it in degrees as phase_shift_deg."),
    effect("overload penal", "every limit must hold, whatever that costs",
        "Give the cost per MWh above the limit as overload_cost.").unless(&["overload_cost"]),
    effect("^tap ^ratio. trratio tapratio turnsratio", "flows are those of a tap ratio of 1",
        "Multiply reactance_pu by each ratio that is not 0.").neutral(&[0.0, 1.0]),
    effect("parallel circuits", "each row is one line, with the reactance and the limit as given",
        "If these are for one circuit, give each circuit its own row.").neutral(&[1.0]),
    effect("maxpu derat", "limits are not scaled by it", "Multiply limit_mw by it.").neutral(&[1.0]),
    effect("emergency conting shortterm ^sterating ^lterating", "the normal limit also holds after an outage",
        "If it is the limit after an outage, give it in MW as emergency_limit_mw.").unless(&["emergency_limit_mw"]),
    effect("reverse backward ^pmin minflow ^fmin", "each limit is the same both ways",
        "Give the smaller of the two as limit_mw, to be safe."),
    effect("angmin angmax", "no angle limit holds", "Check the flows against it in the result.").neutral(&[0.0, -360.0, 360.0]),
];

#[rustfmt::skip]
pub(super) const BUSES: &[Effect] = &[
    effect("^gs. mwshunt shuntg shuntcond", "shunts draw no power", "Add that constant load to the demand at each bus."),
    effect("status inservice ^active.", "every bus is in service",
        "Remove those that are not, with their lines.").neutral(&[1.0]),
];

#[rustfmt::skip]
pub(super) const FUELS: &[Effect] = &[
    effect("co2 carbon emission", "no fuel emits CO₂",
        "Give the tonnes for each unit of fuel as co2_t.").unless(&["co2_t"]).suggests(),
];

#[rustfmt::skip]
pub(super) const LINKS: &[Effect] = &[
    effect("loss effic", "links lose nothing", "Give the share that arrives as efficiency.").unless(&["efficiency"]).neutral(&[0.0, 1.0]),
    effect("min revers back", "each link has the same limit both ways", "Give the most that to_bus sends as reverse_mw.").unless(&["reverse_mw"]).neutral(&[]),
    effect("cost price tariff", "links cost nothing to use", "Give the cost per MWh sent as cost.").unless(&["cost"]).except(INVESTMENT),
    effect("status service ^active.", "every link is in service", "Give one that is not a max_mw of 0.").neutral(&[1.0]),
];

#[rustfmt::skip]
pub(super) const RESERVES: &[Effect] = &[
    effect("cost price penal voll", "every amount must be met, whatever that costs",
        "Give the cost per MWh not held as shortfall_cost. What holding costs goes in reserve_offers.csv.").unless(&["shortfall_cost"]),
    effect("eligib provider member zone region area", "it does not limit who holds a product", "List the providers in reserve_offers.csv.").in_words(),
    effect("^dir ^type. ^kind. updown", "every product is upward", "Give up or down in a column direction.").unless(&["direction"]).in_words(),
    effect("time minute delay", "no product has a response time", "Give it in minutes as response_min.").unless(&["response_min"]),
];

#[rustfmt::skip]
pub(super) const BUDGETS: &[Effect] = &[
    effect("sense operator relation direction ^sign. ^op.", "only min and max say which way a limit holds", GIVE_LIMITS).in_words(),
    effect("penal cost price viol slack soft $", "every budget must hold, whatever that costs",
        "Give the cost of each unit by which a limit is missed as overrun_cost.").unless(&["overrun_cost"]).in_words(),
    effect("every block window horizon duration freq period ^per. ^hours.", "every budget is for the whole case",
        "Give the length of a block in hours as every_h.").unless(&["every_h"]).in_words(),
    effect("unit generator plant type fuel applies", "every budget counts the whole fleet",
        "List names, types or fuels as members.").unless(&["members"]).in_words(),
];

/// For the tables whose rows hold in every period: offers and bids.
#[rustfmt::skip]
pub(super) const TIMELESS: &[Effect] = &[
    effect("period ^hour. ^time. date scenario", "every row holds in all periods and scenarios",
        "Only a file such as bids-max_mw.csv varies a column in time.").in_words(),
];

pub(super) const GIVE_LIMITS: &str =
    "Give the limit of a >= row as min, that of a <= row as max, and that of an = row as both.";

#[rustfmt::skip]
pub(super) const CONSTRAINTS: &[Effect] = &[
    effect("sense operator relation direction ^sign. ^op.", "only min and max say which way a limit holds", GIVE_LIMITS).in_words(),
    effect("penal cost price viol slack soft $", "every constraint must hold, whatever that costs",
        "Give the cost of each unit by which a limit is missed as violation_cost.").unless(&["violation_cost"]).in_words(),
    effect("every block window horizon duration freq ^per. ^hours. ^periods.", "every constraint holds in each period, and nothing is summed over time",
        "Give the length of a block in hours as every_h.").unless(&["every_h"]).in_words(),
    effect("status active enabled enforce inservice", "every constraint applies",
        "Remove those that should not, with their terms.").neutral(&[1.0]),
    effect(WHEN, "every constraint holds in all periods and scenarios",
        "A constraint cannot vary in time: solve each stretch with its own, using --from and --to.").in_words(),
    effect("^", "it limits nothing", GIVE_LIMITS).neutral(&[]).except("^id."),
];

#[rustfmt::skip]
pub(super) const CONSTRAINT_TERMS: &[Effect] = &[
    effect(WHEN, "every term counts in all periods and scenarios",
        "A term cannot vary in time, or refer to another period: remove the column to go without that.").in_words(),
    effect("status active enabled inservice", "every term counts", "Remove the rows of those that should not.").neutral(&[1.0]),
    effect("^sign. ^side. direction", "only the coefficient gives a term its sign",
        "Give a term that is subtracted a negative coefficient.").neutral(&[1.0]).in_words(),
    effect("^", "every coefficient is 1",
        "If it multiplies the terms, name it with --map coefficient=THEIRS.").unless(&["coefficient"]).neutral(&[1.0]).except("^id."),
];

/// Warns of each spare column that is of one of these kinds.
pub(super) fn report(sheet: &Sheet, effects: &[Effect], log: &mut Log) {
    let mut by_kind = vec![Vec::new(); effects.len()];
    for at in sheet.spare().filter(|&at| !sheet.is_explained(at)) {
        let stem = sheet.table.headers[at].split(['(', '[']).next().unwrap_or_default();
        let currency = if sheet.heading_key(at).contains('$') { "$" } else { "" };
        let heading = format!("^{}.{currency}", squash(stem));
        let Some(kind) = effects.iter().position(|it| it.applies(sheet, at, &heading)) else {
            continue;
        };
        match (!log.is_crowded()).then(|| sheet.respelling(at)).flatten() {
            Some((ours, remedy)) => {
                effects[kind].warn(sheet, &[at], &remedy, log);
                sheet.hint_map(ours, at, "looks misspelt", log);
            }
            None => by_kind[kind].push(at),
        }
    }
    for (kind, columns) in effects.iter().zip(by_kind).filter(|(_, columns)| !columns.is_empty()) {
        kind.warn(sheet, &columns, kind.remedy, log);
    }
}
