//! Reads `bids.csv`.

use uc_model::validate::Subject;
use uc_model::{Bid, Case};

use super::{Reader, effects, network};
use crate::case::folder::Folder;
use crate::case::table::fields;

pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<()> {
    let required = ["max_mw", "value"];
    let mut sheet = reader.load_if_ours(folder, ("bids", fields::BIDS), &required, |_, _| ())?;
    network::choose_bus_column(&mut sheet, case);
    reader.check_size(case, sheet.table.rows(), &sheet.table.file)?;
    let (sheet, log) = (reader.keep(sheet), &mut reader.log);
    effects::report(&sheet, effects::TIMELESS, log);
    for row in 0..sheet.table.rows() {
        let name = sheet.text(row, "name").unwrap_or_else(|| (row + 1).to_string());
        let [max_mw, value] = required.map(|column| sheet.required(row, column, log));
        let mut bid = Bid::new(name, max_mw, value);
        bid.bus = sheet.text(row, "bus");
        case.bids.push(bid);
        reader.origins.row(Subject::Bid(row), &sheet, row);
    }
    Some(())
}
