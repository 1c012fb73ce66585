//! The sizes past which input is refused, so that reading stays within 2 GB.

use uc_model::Case;

use super::Diagnostic;

/// Bytes in one file, as stored, after unpacking and after decoding.
pub(super) const MAX_FILE_BYTES: usize = 128 << 20;
/// Cells in one table.
pub(super) const MAX_CELLS: usize = 20_000_000;
/// Rows in one table.
pub(super) const MAX_ROWS: usize = 2_000_000;
/// Columns in one table, and rows in a table of units, stores, buses or lines.
pub(super) const MAX_ITEMS: usize = 200_000;
/// Cells in all the sheets of a workbook: those that an .xlsx file stores, and in the other formats
/// those from A1 to a sheet's last values.
pub(super) const MAX_SHEET_CELLS: usize = 5_000_000;
/// Sheets in a workbook.
pub(super) const MAX_SHEETS: usize = 2000;
/// Levels of nesting in a workbook's XML. Spreadsheets write about a dozen.
pub(super) const MAX_XML_DEPTH: usize = 64;
/// Values in a JSON file.
pub(super) const MAX_JSON_VALUES: usize = 10_000_000;
/// Levels of nesting in a JSON file. A case has five.
pub(super) const MAX_JSON_DEPTH: usize = 32;
/// Units, sources, stores and buses, times periods, times scenarios.
pub(super) const MAX_CASE_SIZE: usize = 50_000_000;
/// Units, sources, stores and buses, times scenarios.
const MAX_SERIES: usize = 2_000_000;
/// Faults, and warnings, that are kept as data. The rest are counted.
pub(super) const MAX_KEPT_MESSAGES: usize = 1000;

/// The most power that a case may state. It stands for no emergency limit on a line that has a
/// normal one, where leaving it out would mean the normal one.
pub(super) const UNLIMITED_MW: f64 = 1e7;

/// The things in a case that have a series in each scenario of a schedule.
pub(super) fn items_of(case: &Case) -> usize {
    let buses = case.network.as_ref().map_or(0, |network| network.buses.len());
    let fleet = case.generators.len() + case.renewables.len() + case.storage.len();
    fleet + buses + case.bids.len() + case.links().len()
}

/// Refuses a case that is too large, before its series are allocated.
pub(super) fn check_size(
    file: &str,
    items: usize,
    periods: usize,
    scenarios: usize,
) -> Result<(), Diagnostic> {
    let size = items.max(1).saturating_mul(periods).saturating_mul(scenarios);
    let problem = if items > MAX_ITEMS {
        format!("has {items} units, sources, stores and buses, past the limit of {MAX_ITEMS}")
    } else if periods > MAX_ROWS {
        format!("has {periods} periods, past the limit of {MAX_ROWS}")
    } else if items.max(1).saturating_mul(scenarios) > MAX_SERIES {
        format!(
            "{items} units, sources, stores and buses x {scenarios} scenarios is past the limit of {MAX_SERIES}"
        )
    } else if size > MAX_CASE_SIZE {
        format!(
            "{items} units, sources, stores and buses x {periods} periods x {scenarios} \
             scenarios is past the limit of {MAX_CASE_SIZE}"
        )
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(file, problem, "Split the case into smaller ones."))
}

/// Refuses too many series that replace a column. A row with a count has one for each copy.
pub(super) fn check_series(file: &str, series: usize, periods: usize) -> Result<(), Diagnostic> {
    if series.saturating_mul(periods) <= MAX_CELLS {
        return Ok(());
    }
    let problem = format!("{series} series x {periods} periods is past the limit of {MAX_CELLS}");
    Err(Diagnostic::new(file, problem, "Split the case into smaller ones."))
}
