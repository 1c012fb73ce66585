//! Reads `simulation_objects.csv`: the length of a day-ahead period, and the products it lists.

use std::rc::Rc;

use uc_model::Reserve;

use super::file::File;
use super::series::DAY_SECONDS;
use crate::case::log::Log;
use crate::case::text::{quote, squash};
use crate::case::{Diagnostic, ReadOptions};

const DAY_AHEAD: &str = "DAY_AHEAD";

pub(super) struct Simulation {
    pub(super) step_seconds: u32,
    /// The row of `Reserve_Products`.
    products: Option<(Rc<File>, usize)>,
}

impl Simulation {
    pub(super) fn read(file: Option<Rc<File>>, log: &mut Log) -> Option<Self> {
        let mut row_of = |name: &str| {
            let file = file.clone()?;
            let is_it = |&row: &usize| squash(file.text(row, "Simulation_Parameters", log)) == name;
            (0..file.rows()).find(is_it).map(|row| (file, row))
        };
        let (resolution, products) = (row_of("periodresolution"), row_of("reserveproducts"));
        let Some((file, row)) = resolution else {
            return Some(Self { step_seconds: 3600, products });
        };
        let seconds = Some(file.number(row, DAY_AHEAD, log)).filter(|it| !it.is_nan())?;
        if seconds < 1.0 || seconds.fract() != 0.0 || f64::from(DAY_SECONDS) % seconds != 0.0 {
            let remedy = "Give the seconds in a period, such as 3600.";
            log.fault(file.at(row, DAY_AHEAD, "does not divide a day into periods", remedy));
            return None;
        }
        Some(Self { step_seconds: seconds as u32, products })
    }

    pub(super) fn step_minutes(&self, options: &ReadOptions, log: &mut Log) -> f64 {
        let own = f64::from(self.step_seconds) / 60.0;
        let step = options.step_minutes.unwrap_or(own);
        if step != own {
            let problem =
                format!("the periods are {own} minutes apart, but each is taken to last {step}");
            log.warn(Diagnostic::new(
                "--step-minutes",
                problem,
                "Leave it out to follow the files.",
            ));
        }
        step
    }

    /// Warns of products that the list leaves out. It names `Spin_Up_R1` as `Spin_Up`.
    pub(super) fn check_products(&self, products: &[Reserve], log: &mut Log) {
        let Some((file, row)) = &self.products else { return };
        let listed: Vec<String> = file.list(*row, DAY_AHEAD, log).into_iter().map(squash).collect();
        for product in products {
            let name = squash(&product.name);
            if !listed.iter().any(|start| name.starts_with(start)) {
                let problem =
                    format!("does not list {}, which is still held", quote(&product.name));
                let remedy = "To leave it out, delete its row in reserves.csv.";
                log.warn(file.at(*row, DAY_AHEAD, &problem, remedy));
            }
        }
    }
}
