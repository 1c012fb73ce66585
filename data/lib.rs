//! The built-in cases of `uc`, as CSV text. `README.md` gives their sources and caveats.
//!
//! ```
//! let case = uc_data::find("kazarlis10").unwrap();
//! assert_eq!(case.files[0].0, "generators.csv");
//! ```

/// A case folder that is compiled into the program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuiltIn {
    /// The name that stands for it on the command line.
    pub name: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// The name and the text of each file.
    pub files: &'static [(&'static str, &'static str)],
}

macro_rules! built_in {
    ($name:literal, $summary:literal, [$($file:literal),+]) => {
        BuiltIn {
            name: $name,
            summary: $summary,
            files: &[$(($file, include_str!(concat!($name, "/", $file)))),+],
        }
    };
}

/// Every built-in case.
pub const CASES: &[BuiltIn] = &[
    built_in!(
        "ieee24",
        "26 thermal units of the IEEE Reliability Test System over 24 hours",
        ["generators.csv", "demand.csv"]
    ),
    built_in!(
        "ieee24-network",
        "ieee24 on its grid of 24 buses and 38 branches",
        ["generators.csv", "demand.csv", "buses.csv", "lines.csv"]
    ),
    built_in!(
        "kazarlis10",
        "10 units with hot and cold starts and 10% reserve over 24 hours",
        ["generators.csv", "demand.csv"]
    ),
    built_in!(
        "showcase",
        "A made-up day with fuels, reserve products, a CO2 budget, hydro, a battery and a link",
        [
            "generators.csv",
            "demand.csv",
            "fuels.csv",
            "cost_curves.csv",
            "availability.csv",
            "renewables.csv",
            "renewable_buses.csv",
            "storage.csv",
            "buses.csv",
            "lines.csv",
            "links.csv",
            "contingencies.csv",
            "bids.csv",
            "reserves.csv",
            "reserve_offers.csv",
            "budgets.csv",
            "constraints.csv",
            "constraint_terms.csv",
            "fuels-price.csv",
            "generators-linear_cost.csv",
            "generators-on.csv",
            "storage-inflow_mw.csv",
            "reserves-amount_mw.csv"
        ]
    ),
];

/// The built-in case with this name, in any letter case.
pub fn find(name: &str) -> Option<&'static BuiltIn> {
    CASES.iter().find(|case| case.name.eq_ignore_ascii_case(name))
}
