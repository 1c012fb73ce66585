use uc_model::Storage;

use crate::{csv, load, plain, refuses, rich};

const PLAIN: &str = "period,kind,name,on,power_mw,reserve_mw
1,generator,A,1,50,0
1,generator,B,0,0,0
2,generator,A,1,60.5,0
2,generator,B,0,0,0
";

#[test]
fn a_plain_schedule_has_a_row_per_unit_and_period() {
    assert_eq!(csv(&plain()), PLAIN);
}

#[test]
fn all_but_the_flows_reads_back_exactly() {
    let sample = rich();
    let text = csv(&sample);
    assert!(text.contains("\n'-high,25,00:00,generator,'=SUM(A1),0,0,0,,,\n"), "{text}");
    let mut expected = sample.1.schedule.unwrap();
    expected.dispatch.iter_mut().for_each(|dispatch| dispatch.flow_mw.clear());
    let loaded = load(&text, &sample.0).unwrap();
    assert_eq!((loaded.solution.schedule, loaded.warnings), (Some(expected), vec![]));
}

#[test]
fn other_programs_spell_it_differently() {
    let (case, solution) = plain();
    let texts = [
        PLAIN.replace(',', ";").replace('.', ",").replace('\n', "\r\n"),
        format!("Our schedule\n\n{}", PLAIN.replace(',', "\t").replace("60.5", "60.5 MW")),
        "Unit,Period,On,Power (MW)\nB,0,off,0\nB,1,FALSE,0\nA,1,1.0,60.5\nA,0,on,50\n".to_owned(),
    ];
    for text in texts {
        assert_eq!(load(&text, &case).unwrap().solution, solution, "{text}");
    }
}

#[test]
fn a_store_may_give_only_its_net_power() {
    let mut case = plain().0;
    case.storage.push(Storage::new("S", 9.0, 5.0, 5.0));
    let loaded = load(&format!("{PLAIN}1,,S,,-4,\n2,storage,S,,3,\n"), &case).unwrap();
    let plan = &loaded.solution.schedule.unwrap().dispatch[0].storage[0];
    assert_eq!(
        [&plan.charge_mw[..], &plan.discharge_mw, &plan.energy_mwh],
        [[4.0, 0.0], [0.0, 3.0], [4.0, 1.0]]
    );
}

#[test]
fn a_misspelt_column_gives_a_warning() {
    let loaded = load(&PLAIN.replace("reserve_mw", "resrve_mw"), &plain().0).unwrap();
    assert_eq!(loaded.warnings[0].column.as_deref(), Some("resrve_mw"));
}

#[test]
fn faults_are_located() {
    let edits = [
        ("60.5", "lots", "line 4, column power_mw, value \"lots\""),
        ("60.5", "NaN", "line 4, column power_mw"),
        ("60.5", "60,5", "line 4"),
        ("60.5", "60.5 kW", "a unit that is not converted"),
        ("reserve_mw\n", "reserve_mw\n,,,,kW,kW\n", "a unit that is not converted"),
        ("60.5", "", "is empty"),
        ("A,1,50", "A,0.5,50", "line 2, column on"),
        ("2,generator,B", "3,generator,B", "from period 1 to period 2"),
        ("2,generator,B", "1,generator,B", "already on line 3"),
        ("2,generator,B", "2,generator,C", "no such generator"),
        ("2,generator,B,0,0,0\n", "", "no row for generator B in period 2"),
        ("power_mw", "p", "needs period, name, on and power_mw"),
    ];
    refuses(PLAIN, &plain().0, &edits);
    refuses(&PLAIN.replace('\n', "\r\n\r\n"), &plain().0, &[("60.5", "lots", "line 7,")]);
    let sample = rich();
    refuses(&csv(&sample), &sample.0, &[("'=SUM(A1),0", "'=SUM(A1),1", "differs from line 2")]);
}
