//! Reads a MATPOWER file as a whole case: its grid, its generators, and a demand on them.

use uc_model::Case;

use super::script::{self, Parts};
use super::site::Site;
use super::{Grid, dcline, generators};
use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::folder::Folder;
use crate::case::tables::Reader;

pub(in crate::case) fn read(reader: &mut Reader, text: &Text) -> Option<Case> {
    let Reader { options, origins, log, .. } = reader;
    if options.network.is_some() {
        let problem = "cannot be used when the case is itself a MATPOWER file, with its own grid";
        log.fault(Diagnostic::new("--network", problem, "Leave it out."));
        return None;
    }
    let mut folder = Folder::default();
    folder.name_tables(options, log);
    let has_demand = folder.has("scenarios") || folder.has("demand");
    if options.tables.len() > usize::from(has_demand) {
        let problem = "takes one table of demand, and no other table";
        let remedy = "To add tables, first write the case as a folder with uc convert.";
        log.fault(Diagnostic::new(&text.file, problem, remedy));
    }
    let mut found = script::run(text, Parts::All, log)?;
    // Here a case can say more of a DC line than a link alone does.
    let dclines = std::mem::take(&mut found.dcline);
    let grid = super::grid(&text.file, &found, options.rules.security, origins, log)?;
    let Grid { network, shunt_mw, lines_left_out, isolated } = grid;
    let loads: Vec<f64> = network.buses.iter().map(|bus| bus.load_share).collect();
    let mut site = Site::new(&text.file, &network, isolated, shunt_mw);
    let mut case = Case::new(Vec::new(), vec![loads.iter().sum()]);
    case.network = Some(network);
    generators::add(&found, &mut site, &mut case, origins, log)?;
    dcline::add(&dclines, &found.dclinecost, &mut site, &mut case, origins, log);
    (reader.constant_mw, reader.lines_left_out) = (site.constant_mw, lines_left_out);

    if has_demand {
        reader.read_demand(&folder, &mut case)?;
    } else {
        case.scenarios[0].bus_demand_mw = Some(loads.into_iter().map(|mw| vec![mw]).collect());
        case.step_minutes = reader.options.step_minutes.unwrap_or(case.step_minutes);
        let problem = "has no demand over time, so the case is one period at the buses' own loads";
        let remedy = "For more periods, give --demand FILE.";
        reader.log.warn(Diagnostic::new(&text.file, problem, remedy));
    }
    reader.warn_of_parts(&case, &text.file);
    Some(case)
}
