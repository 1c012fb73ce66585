//! The result as text for a terminal: a summary, the Gantt table, and the figures under it.

mod figures;
mod filter;
mod gantt;
mod glyphs;
mod grid;
mod layout;
mod page;
mod selection;
mod summary;

pub use filter::{UnitFilter, UnknownUnit};
use uc_model::{Case, Solution};

use crate::limits::Limits;
use crate::view::View;
use crate::{lines, products, sheets, trade, type_totals};
use page::{DIM, Page};

/// How to lay out the text. Start from [`TableOptions::default`] and set fields.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TableOptions {
    /// The columns available; less than 20 counts as 20. Default: 100.
    pub width: usize,
    /// Whether to add ANSI colours. They carry no meaning of their own. Default: no.
    pub color: bool,
    /// Whether to use only ASCII, even in names. Default: no.
    pub ascii: bool,
    /// The units, renewables and stores to show. Totals still cover all. Default: all.
    pub units: Option<UnitFilter>,
    /// Whether to show every row and period, however many. Default: abridge large results.
    pub all: bool,
    /// Whether to show prices, if the solution has them. Default: yes.
    pub prices: bool,
    /// Whether to show each unit's revenue, cost, profit, uplift and lost opportunity, if the
    /// solution has them. Default: no.
    pub settlement: bool,
}

impl Default for TableOptions {
    fn default() -> Self {
        Self {
            width: 100,
            color: false,
            ascii: false,
            units: None,
            all: false,
            prices: true,
            settlement: false,
        }
    }
}

impl TableOptions {
    /// The usual limit on the length of a list, unless everything is asked for.
    fn limit(&self, usual: usize) -> usize {
        if self.all { usize::MAX } else { usual }
    }
}

/// The summary, the Gantt table and the tables that apply, ending in a newline.
///
/// Without a schedule it gives the status and the explanation. If the schedule does not fit the
/// case, it says how.
pub fn render(case: &Case, solution: &Solution, options: &TableOptions) -> String {
    let (view, misfit) = View::new(case, solution);
    let view = view.as_ref();
    let mut page = Page::new(options);
    summary::write(&mut page, case, solution, view, options);
    summary::explain(&mut page, solution, misfit.as_deref());
    if let Some(sheet) = view.and_then(type_totals::sheet) {
        grid::write_sheet(&mut page, &sheet);
    }

    let mut abridged = view.is_some_and(|view| gantt::write(&mut page, view, options));
    let settlement = view.filter(|_| options.settlement).and_then(|view| {
        let units = selection::generators(view, options);
        sheets::settlement(view, &units, options.limit(30))
    });
    let tables = [
        view.and_then(|view| sheets::scenarios(view, options.limit(12))),
        view.and_then(|view| products::sheet(view, options.limit(12), options.prices)),
        view.and_then(|view| lines::sheet(view, options.limit(10))),
        view.and_then(|view| trade::links(view, options.limit(10), options.prices)),
        view.and_then(|view| trade::bids(view, options.limit(10), options.prices)),
        view.and_then(|view| Limits::Budgets.sheet(view, options.limit(12), options.prices)),
        view.and_then(|view| Limits::Constraints.sheet(view, options.limit(12), options.prices)),
        sheets::windows(case, solution, options.limit(if abridged { 5 } else { 14 })),
        settlement,
        sheets::penalty(solution),
    ];
    for sheet in tables.into_iter().flatten() {
        grid::write_sheet(&mut page, &sheet);
        abridged |= sheet.abridged.is_some();
    }
    if abridged {
        page.blank();
        page.paragraph(
            "To see more: --units 'A,B*' picks units, --from and --to pick periods, --all prints \
             everything, --out DIR writes CSV files, and --report FILE.html draws charts.",
            DIM,
        );
    }
    page.finish()
}
