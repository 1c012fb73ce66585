//! The buses of a whole case, as its generators and DC lines need them.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::Network;

use super::columns::Column;
use super::syntax::Row;
use crate::case::log::Log;

pub(super) struct Site {
    pub(super) file: Rc<str>,
    position: HashMap<String, usize>,
    isolated: HashSet<String>,
    /// The load at each bus that is the same in every period, whatever the demand.
    pub(super) constant_mw: Vec<f64>,
}

impl Site {
    pub(super) fn new(
        file: &str,
        network: &Network,
        isolated: HashSet<String>,
        constant_mw: Vec<f64>,
    ) -> Self {
        let position = network.buses.iter().map(|bus| bus.name.clone()).zip(0..).collect();
        Self { file: file.into(), position, isolated, constant_mw }
    }

    /// The position of the bus that a cell names, unless it is isolated. An unknown one is a fault.
    pub(super) fn bus(&self, row: &Row, column: Column, log: &mut Log) -> Option<usize> {
        let name = row.get(column).to_string();
        let found = self.position.get(&name).copied();
        if found.is_none() && !self.isolated.contains(&name) {
            let remedy = "Correct the number, or add the bus.";
            log.fault(row.at(&self.file, column, "mpc.bus has no such bus", remedy));
        }
        found
    }
}
