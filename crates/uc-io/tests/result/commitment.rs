use uc_io::result::ResultFile;
use uc_model::{Case, Generator};

use crate::{csv, json, rich};

fn read(names: [&str; 2], text: &str) -> Result<Vec<Vec<bool>>, String> {
    let case = Case::new(names.map(|name| Generator::new(name, 0.0, 9.0)).to_vec(), vec![5.0; 2]);
    ResultFile::from_text("plan", text).commitment(&case).map_err(|error| error.to_string())
}

#[test]
fn every_layout_gives_the_same_plan() {
    let tables = [
        (["A", "B"], "period,B,A\n2,0,1\n1,0,1\n"),
        (["A", "B"], "A,B\non,off\nyes,no\n"),
        (["A", "B"], ",A,B\n0,1,0\n1,1,0\n"),
        (["A", "B"], "time,A,B\n2026-01-01 00:00,1,0\n2026-01-01 01:00,1,0\n"),
        (["A", "B"], "period,A,B\n1,1,0\n2,1,0\n3,0,1\n"),
        (["A", "B"], "name,1,2\nB,0,0\nA,1,1\n"),
        (["A", "B"], ",h1,h2\nA,1,1\nB,0,0\n"),
        (["A", "B"], "PERIOD,a,b,Remarks\n1,1,0,\n2,1,0,as agreed\n"),
        (["A", "B"], ",1,2\nA,1,1\nB,0,0\n"),
        (["A", "B"], "name,h1,h2\nA,on,on\nB,off,off\n"),
        (["A", "B"], "sep=;\rMy plan\r\r;Period;A;B\r;1;1,0;0\r# checked\r;2;1,0;0\r"),
        (["A", "B"], ",,,\n,,1,2\n,A,1,1\n,B,0,0\n"),
        (["A", "B"], "period,name,on\n1,A,1\n2,A,1\n1,B,0\n2,B,0\n"),
        (["A", "B"], r#"{"generators": {"A": {"on": [1, 1]}, "B": {"on": [0, 0]}}}"#),
        (["é", "B"], "e\u{301},B\n1,0\n1,0\n"),
        (["1", "2"], "period,1,2\n1,1,0\n2,1,0\n"),
        (["1", "2"], "unit,1,2\n1,1,1\n2,0,0\n"),
    ];
    for (names, text) in tables {
        assert_eq!(read(names, text), Ok(vec![vec![true; 2], vec![false; 2]]), "{text}");
    }
}

#[test]
fn a_result_serves_as_a_plan_under_other_scenarios() {
    let sample = rich();
    let mut case = sample.0.clone();
    case.scenarios[0].name = "other".into();
    for text in [json(&sample), csv(&sample)] {
        let on = ResultFile::from_text("plan", text).commitment(&case).unwrap();
        assert_eq!(on, sample.1.schedule.as_ref().unwrap().on);
    }
}

#[test]
fn nothing_is_guessed() {
    let tables = [
        (["A", "B"], "period,A\n1,1\n2,1\n", "whether B is on in period 1"),
        (["A", "B"], "period,A,BB\n1,1,0\n2,1,0\n", "Did you mean \"B\"?"),
        (["A", "B"], "period,A,B\n1,1,0\n2,1,\n", "line 3, column B"),
        (["A", "B"], "period,A,B\n1,1,0\n", "has 1 periods"),
        (["A", "B"], "period,A,B\n1,1,0\n3,1,0\n", "not numbered consecutively"),
        (["A", "B"], "name,1,2\nA,1,1\nA,1,0\n", "contradicts"),
        (["1", "2"], ",1,2\n1,1,0\n2,1,0\n", "its rows or its columns"),
    ];
    for (names, text, words) in tables {
        let message = read(names, text).expect_err(text);
        assert!(message.contains(words), "{message}");
    }
}
