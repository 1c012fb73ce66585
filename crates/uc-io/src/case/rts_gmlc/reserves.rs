//! Reads `reserves.csv`: each product's amount, response time and providers.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Direction, Reserve, ReserveOffer};

use super::file::File;
use super::fleet::Member;
use super::pointers::{Parameter, Pointers};
use crate::case::limits;
use crate::case::log::Log;
use crate::case::origins::Origins;
use crate::case::text::{quote, squash, suggest};

const NAME: &str = "Reserve Product";
const AMOUNT: &str = "Requirement (MW)";
const TIMEFRAME: &str = "Timeframe (sec)";
const REGIONS: &str = "Eligible Regions";
const DEVICES: &str = "Eligible Device Categories";
const CATEGORIES: &str = "Eligible Device SubCategories";

pub(super) fn read(
    file: &Rc<File>,
    members: &[Member],
    buses: &File,
    pointers: &mut Pointers,
    origins: &mut Origins,
    log: &mut Log,
) -> Vec<Reserve> {
    if log.keep(limits::check_series(&file.table.file, file.rows(), members.len())).is_none() {
        return Vec::new();
    }
    let bus = |row| (buses.id(row, "Bus ID", log), buses.id(row, "Area", log));
    let area_of: HashMap<String, String> = (0..buses.rows()).map(bus).collect();
    let mut areas: Vec<&str> = area_of.values().map(String::as_str).collect();
    areas.sort_unstable();
    let categories: Vec<&str> = members.iter().map(|it| it.category.as_str()).collect();
    let product = |row| {
        let fields = [("name", NAME), ("amount_mw", AMOUNT), ("response_min", TIMEFRAME)];
        file.place((Subject::Reserve(row), row), &fields, origins);
        let name = file.text(row, NAME, log);
        let series = pointers.take(Parameter::Requirement, &[name], log);
        let amount_mw = match series {
            Some(_) => file.or_zero(row, AMOUNT, log),
            None => file.number(row, AMOUNT, log),
        };
        let mut product = Reserve::new(name, amount_mw);
        product.amount_by_period = series.into_iter().flatten().map(Some).collect();
        product.direction = direction(file, row, log);
        let minutes = file.number(row, TIMEFRAME, log) / 60.0;
        product.response_min = Some(minutes);

        let has_units = eligible(file, row, DEVICES, &["Generator"], log).contains("generator");
        let areas = eligible(file, row, REGIONS, &areas, log);
        let categories = eligible(file, row, CATEGORIES, &categories, log);
        let may_hold = |member: &&Member| {
            has_units
                && member.is_flexible
                && categories.contains(&squash(&member.category))
                && area_of.get(&member.bus).is_some_and(|area| areas.contains(&squash(area)))
        };
        product.offers = members.iter().filter(may_hold).map(|it| offer(it, minutes)).collect();
        // A product with no offers would be open to every unit.
        if product.offers.is_empty() && log.fault_count() == 0 {
            let problem = "no unit whose output can vary is eligible for this product";
            let remedy = "Widen its eligible regions or categories, or remove the row.";
            log.fault(file.at(row, NAME, problem, remedy));
        }
        product
    };
    (0..file.rows()).map(product).collect()
}

fn direction(file: &File, row: usize, log: &mut Log) -> Direction {
    match squash(file.text(row, "Direction", log)).as_str() {
        "down" => return Direction::Down,
        "up" => {}
        _ if file.column("Direction").is_none() => {}
        _ => log.fault(file.at(row, "Direction", "is not a direction", "Write Up or Down.")),
    }
    Direction::Up
}

/// The letters and digits of each item in a list. One that is not `known` gets a warning.
fn eligible(
    file: &File,
    row: usize,
    heading: &str,
    known: &[&str],
    log: &mut Log,
) -> HashSet<String> {
    let (items, keys) = (file.list(row, heading, log), known.iter().map(|it| squash(it)));
    let keys: HashSet<String> = keys.collect();
    for item in items.iter().filter(|item| !keys.contains(&squash(item))).take(8) {
        let problem = format!("{} matches nothing in the case, so it holds none", quote(item));
        let remedy = suggest(item, known.iter().copied(), "Correct or remove it.");
        log.warn(file.at(row, heading, &problem, &remedy));
    }
    items.into_iter().map(squash).collect()
}

/// A thermal unit's ramp limits what it holds by itself. For the others, the offer does.
fn offer(member: &Member, minutes: f64) -> ReserveOffer {
    let mut offer = ReserveOffer::new(&member.name);
    offer.max_mw = member
        .ramp
        .and_then(|(per_minute, capacity)| Some(per_minute * minutes).filter(|&mw| mw < capacity));
    offer
}
