//! Rows that stand for several units, or for none.

use crate::support::*;

const UNITS: (&str, &str) = (
    "generators.csv",
    "name,id,type,count,pmax,cost\nct,7,gas,3,50,40\nold,8,oil,0,90,80\nct-2,9,gas,,70,30",
);

#[test]
fn a_rows_name_stands_for_all_its_copies_and_a_copys_for_that_one() {
    let files = [
        UNITS,
        ("availability.csv", "period,ct-3,7,old\n1,10,20,5\n2,,,"),
        ("startup_tiers.csv", "name,after_h,cost\nct,4,100\nct-1,5,200\nold,1,1"),
        ("before", "name,initial_h\nct-1,-2\nct,6\nct-2,1\nold,1"),
    ];
    let found = read_with(&files, |options, dir| options.initial_state = Some(dir.join("before")));
    let found = found.unwrap();
    assert_eq!(found.warnings, []);
    let units = found.case.generators.iter().map(|unit| {
        let (available, tier) = (unit.availability_mw.as_ref(), unit.startup_tiers.first());
        (&*unit.name, available.map(|mw| mw[0]), tier.map(|it| it.cost), unit.initial_h)
    });
    let expected = [
        ("ct-1", Some(20.0), Some(200.0), Some(-2.0)),
        ("ct--2", Some(20.0), Some(100.0), Some(6.0)),
        ("ct-3", Some(10.0), Some(100.0), Some(6.0)),
        ("ct-2", None, None, Some(1.0)),
    ];
    assert_eq!(Vec::from_iter(units), expected);
}

#[test]
fn naming_only_a_row_with_no_units_does_not_mean_all_the_others() {
    for name in ["old", "oil"] {
        let offers = format!("reserve,name\nspin,{name}");
        let budgets = format!("name,of,members,max\ncap,energy,{name},5");
        let terms = format!("constraint,name,of\nrow,{name},on");
        let found = loaded(&[
            UNITS,
            ("reserves.csv", "name,amount_mw\nspin,5"),
            ("reserve_offers.csv", &offers),
            ("budgets.csv", &budgets),
            ("constraints.csv", "name,min\nrow,1"),
            ("constraint_terms.csv", &terms),
        ]);
        let case = &found.case;
        assert!(case.reserves[0].providers(case).iter().all(|provider| provider.max_mw == 0.0));
        assert_eq!((case.budgets.len(), case.constraints[0].terms[0].coefficient), (0, 0.0));
        says(&found.warnings[0], &["the budget is left out"]);
        has_one_fault(
            &[UNITS, ("budgets.csv", &budgets.replace("max", "min"))],
            &["cannot be met"],
        );
    }
}

#[test]
fn a_faulty_row_has_one_fault_however_many_it_stands_for() {
    for (rows, parts) in [
        ("A,9,60,50,1", ["column pmin", "above the maximum"]),
        ("A,-1,0,50,1", ["column count, value \"-1\"", "a whole number"]),
        ("A,two,0,50,1", ["column count, value \"two\"", "number"]),
        ("A,1e9,0,50,1", ["column count, value \"1e9\"", "limit of 200000"]),
        ("A,2,0,50,1\nA,1,0,50,1", ["line 3, column name", "same name"]),
        ("A,0,0,50,1", ["", "has no generators"]),
    ] {
        has_one_fault(&[("generators.csv", &format!("name,count,pmin,pmax,cost\n{rows}"))], &parts);
    }
    let points: String = (0..=2100).map(|mw| format!("\nA,{mw},{mw}")).collect();
    let units = ("generators.csv", "name,count,pmax,cost\nA,1000,2100,0");
    let curves = ("cost_curves.csv", &*format!("name,mw,cost_per_h{points}"));
    has_one_fault(&[units, curves], &["cost_curves.csv", "past the limit"]);
}
