//! The two tables of the user's own constraints.

use uc_io::case::{self, Loaded, ReadError};
use uc_model::{Constraint, Quantity, Term};

use crate::support::{FULL, folder, loaded, read_with, says, warnings};

const LIMITS: &str = "name,max\ncap,50\n";
const TERMS: &str = "constraint,name,of\ncap,A,output\n";

/// The case that has every kind of member, with these two tables.
fn read(limits: &str, terms: &str) -> Result<Loaded, ReadError> {
    let own = [("constraints.csv", limits), ("constraint_terms.csv", terms)];
    read_with(&[FULL, &own].concat(), |_, _| ())
}

#[track_caller]
fn has_one_fault(limits: &str, terms: &str, parts: &[&str]) {
    let error = read(limits, terms).unwrap_err();
    assert_eq!(error.faults.len(), 1, "{error}");
    says(&error.faults[0], parts);
}

#[test]
fn other_spellings_are_read_and_written_back() {
    let case = read(
        "Constraint;Minimum;Upper limit;Every (min);Penalty\n'=mix;-inf;1,5;90;7\nTie;-5;inf;;inf\n",
        "Constraint,Member,Of,Coeff\n'=mix,a,ON,-2\ntie,l,,\n'=mix,Wind,,\n'=mix,S,,0.5\n'=mix,B,start,3\n",
    )
    .unwrap()
    .case;
    let terms = [
        ("A", Quantity::On, -2.0),
        ("wind", Quantity::Output, 1.0),
        ("S", Quantity::Output, 0.5),
        ("B", Quantity::Start, 3.0),
    ];
    let mut mix = Constraint::new("=mix", terms.map(|it| Term::new(it.0, it.1, it.2)).into());
    (mix.max, mix.every_h, mix.violation_cost) = (Some(1.5), Some(1.5), Some(7.0));
    let mut tie = Constraint::new("Tie", vec![Term::new("L", Quantity::Flow, 1.0)]);
    tie.min = Some(-5.0);
    assert_eq!(case.constraints, [mix, tie]);

    let copy = tempfile::tempdir().unwrap();
    case::write(&case, copy.path()).unwrap();
    assert_eq!(case::open(copy.path()).unwrap(), case);
}

#[test]
fn a_faulty_term_has_one_fault_at_its_own_cell() {
    for (row, place, words) in [
        ("capp,A,on,1", "constraint, value \"capp\"", "Did you mean \"cap\"?"),
        ("cap,wnd,output,1", "name, value \"wnd\"", "Did you mean \"wind\"?"),
        ("cap,L2,flow,1", "name, value \"L2\"", "no line or link of this name"),
        ("cap,,output,1", "name", "no generator, renewable, store or type"),
        ("cap,B,outptu,1", "of, value \"outptu\"", "Did you mean \"output\"?"),
        ("cap,B,status,1", "of, value \"status\"", "Did you mean \"on\"?"),
        ("cap,B,-on,1", "of, value \"-on\"", "is not a figure"),
        ("cap,-L,flow,1", "name, value \"-L\"", "a negative coefficient"),
        ("cap,B,,1", "of", "does not say which figure"),
        ("cap,S,on,1", "of, value \"on\"", "only a generator"),
        ("cap,B,on,two", "coefficient, value \"two\"", "number"),
        ("cap,B,on,1e9", "coefficient, value \"1e9\"", "term 2"),
    ] {
        let terms = format!("constraint,name,of,coefficient\ncap,A,output,1\n{row}\n");
        let place = format!("constraint_terms.csv, line 3, column {place}");
        has_one_fault(LIMITS, &terms, &[&place, words]);
    }
    has_one_fault(LIMITS, "constraint,name\ncap,A\n", &["line 2, column of"]);
    has_one_fault(LIMITS, "name,of\nA,on\n", &["has no column constraint"]);
}

#[test]
fn a_faulty_constraint_has_one_fault_at_its_own_cell() {
    for (limits, parts) in [
        ("name,min,max\ncap,9,5\n", ["line 2, column min, value \"9\"", "above the max"]),
        ("name,min,max\ncap,,\n", ["line 2, column max", "has no limit"]),
        ("name,max\ncap,5\nidle,5\n", ["line 3, column name, value \"idle\"", "has no terms"]),
        ("name,max,every_h\ncap,5,day\n", ["line 2, column every_h", "number"]),
        ("name,max,violation_cost\ncap,5,-1\n", ["line 2, column violation_cost", "\"-1\""]),
        ("name,max (GWh)\ncap,5\n", ["line 1, column max (GWh)", "cannot be converted"]),
        ("name,sense,rhs\ncap,<=,5\n", ["no column min or max", "a <= row as max"]),
    ] {
        has_one_fault(limits, TERMS, &parts);
    }
}

#[test]
fn what_an_unread_or_doubtful_value_does_is_said() {
    for (limits, terms, words) in [
        (LIMITS, "constraint,name,of,coeficient\ncap,A,on,2\n", "every coefficient is 1"),
        (LIMITS, "constraint,name,of,period\ncap,A,on,2\n", "counts in all periods"),
        (LIMITS, "constraint,name,of\ncap,A,on\ncap,a,on\n", "coefficients add up"),
        ("name,min,mx\ncap,1,0\n", TERMS, "column mx: is not read, so it limits nothing"),
        ("name,max,sense\ncap,1,>=\n", TERMS, "only min and max say which way"),
        ("name,max,slack cost\ncap,1,9\n", TERMS, "every constraint must hold"),
        ("name,max,window\ncap,1,day\n", TERMS, "nothing is summed over time"),
        ("name,max,violation_cost\ncap,1,0\n", TERMS, "free to miss"),
        ("name,max_mw,every_h\ncap,1,24\n", TERMS, "a sum over 24 h, as MWh"),
    ] {
        says(warnings(&[("constraints.csv", limits), ("constraint_terms.csv", terms)]), &[words]);
    }
    assert_eq!(warnings(&[("constraints.csv", LIMITS), ("constraint_terms.csv", TERMS)]), "");
}

#[test]
fn another_tools_table_is_left_alone() {
    for file in ["constraints.csv", "constraint_terms.csv"] {
        let theirs = [(file, "id,kind\n1,\"co2\n")];
        says(warnings(&theirs), &[file, "is not read, because there is no constraint"]);
    }
    let theirs = [("constraints.csv", LIMITS)];
    let written = case::write(&loaded(&theirs).case, folder(&theirs).path()).unwrap();
    assert!(written.set_aside.is_empty());
}

#[test]
fn terms_need_their_constraints() {
    let files = [("constraint_terms.csv", TERMS), ("constraint.csv", LIMITS)];
    let error = read_with(&files, |_, _| ()).unwrap_err();
    says(&error.faults[0], &["no constraints.csv", "If \"constraint.csv\" is meant"]);
}

#[test]
fn a_line_out_of_service_counts_as_nothing() {
    let lines = "name,from,to,x,in_service\nT-1,n,s,0.1,no\nT1,n,s,0.1,yes\n";
    for (more, terms) in [
        ("cap,T1,flow,3\n", [Term::new("T1", Quantity::Flow, 3.0)]),
        ("", [Term::new("A", Quantity::Output, 0.0)]),
    ] {
        let text = format!("constraint,name,of,coefficient\ncap,T-1,,2\n{more}");
        let own =
            [("lines.csv", lines), ("constraints.csv", LIMITS), ("constraint_terms.csv", &text)];
        let found = loaded(&[FULL, &own].concat());
        assert_eq!(found.case.constraints[0].terms, terms);
        says(format!("{:?}", found.warnings), &["out of service, so its flow counts as 0"]);
    }
}

#[test]
fn units_are_squared_with_periods_of_half_an_hour() {
    const STARTS: &str = "constraint,name,of\ncap,A,start\n";
    for (limits, terms, cost, words) in [
        ("name,max,penalty ($/MWh)\ncap,50,8\n", TERMS, Some(4.0), "converted to 4 "),
        ("name,max,penalty\ncap,50,8 $/MWh\n", TERMS, Some(4.0), "converted to 4 "),
        ("name,max,penalty ($/h)\ncap,50,8\n", TERMS, Some(4.0), "converted to 4 "),
        ("name,max,penalty ($/MWh)\ncap,50,8\n", STARTS, Some(8.0), "not all MW"),
        ("name,max_mwh\ncap,50\n", TERMS, None, "read as MW, which is 25 MWh"),
        ("name,max,every\ncap,50,2\n", TERMS, None, "read as hours, not as periods"),
    ] {
        let found = read(limits, terms).unwrap();
        let constraint = &found.case.constraints[0];
        assert_eq!((constraint.max, constraint.violation_cost), (Some(50.0), cost), "{limits}");
        says(format!("{:?}", found.warnings), &[words]);
    }
    let summed = read("name,max (MWh),every_h,penalty ($/MWh)\ncap,50,1,8\n", TERMS).unwrap();
    assert_eq!(summed.case.constraints[0].violation_cost, Some(8.0));
    assert_eq!(summed.warnings.len(), read(LIMITS, TERMS).unwrap().warnings.len());
}
