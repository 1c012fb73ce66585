//! The key columns of a tidy table: which period and which source a row is about.

use uc_model::Case;

use super::headings::{NAME, ON, PERIOD};
use super::periods::Periods;
use super::table::{Row, Table};
use crate::case::ReadError;
use crate::result::roster::Rosters;
use crate::result::words::recognise;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Generator,
    Renewable,
    Storage,
    Shed,
    Bid,
    Link,
    Overload,
    Reserve,
}

const KINDS: [(&str, Kind); 8] = [
    ("generator", Kind::Generator),
    ("renewable", Kind::Renewable),
    ("storage", Kind::Storage),
    ("shed", Kind::Shed),
    ("bid", Kind::Bid),
    ("link", Kind::Link),
    ("overload", Kind::Overload),
    ("reserve", Kind::Reserve),
];

pub(super) struct Keys<'a> {
    table: &'a Table,
    periods: Periods<'a>,
    pub(super) period: usize,
    pub(super) name: usize,
    pub(super) kind: Option<usize>,
    pub(super) on: usize,
}

impl<'a> Keys<'a> {
    /// `None` unless the table has columns for the period, the name and `on`.
    pub(super) fn find(table: &'a Table, case: &'a Case) -> Option<Self> {
        let period = table.column(&PERIOD)?;
        let (name, on, kind) = (table.column(&NAME)?, table.column(&ON)?, table.column(&["kind"]));
        let periods = Periods::new(case, table.rows().map(|row| row.text(period)));
        Some(Self { table, periods, period, name, kind, on })
    }

    pub(super) fn period(&self, row: Row<'_>) -> Result<usize, ReadError> {
        self.periods.find(row.text(self.period)).ok_or_else(|| {
            self.table.fault(
                row,
                self.period,
                "the case has no such period",
                &self.periods.remedy(),
            )
        })
    }

    /// Without a `kind` column, the name decides.
    pub(super) fn kind(&self, row: Row<'_>, rosters: &Rosters<'_>) -> Result<Kind, ReadError> {
        if let Some(column) = self.kind.filter(|&at| !row.text(at).is_empty()) {
            let remedy =
                "Write generator, renewable, storage, shed, bid, link, overload or reserve.";
            let fault = || self.table.fault(row, column, "is not a known kind", remedy);
            return recognise(&KINDS, row.text(column)).ok_or_else(fault);
        }
        let name = row.name(self.name);
        let kinds = [
            (&rosters.generators, Kind::Generator),
            (&rosters.renewables, Kind::Renewable),
            (&rosters.storage, Kind::Storage),
            (&rosters.bids, Kind::Bid),
            (&rosters.links, Kind::Link),
        ];
        let exact = kinds.iter().find(|(roster, _)| roster.has_exactly(&name));
        let found = exact.or_else(|| kinds.iter().find(|(roster, _)| roster.find(&name).is_some()));
        Ok(found.map_or(Kind::Generator, |(_, kind)| *kind))
    }
}
