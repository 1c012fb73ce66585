//! The MPS reader: each dialect, each refusal, and damaged files.

use std::io::Read;

use flate2::Compression;
use flate2::read::GzEncoder;
use mbqp::mps::{Model, parse};

const INF: f64 = f64::INFINITY;

const FREE: &str = "NAME sample
* A comment.
ROWS
 N cost
 L cap
 G need
 E up
 E down
COLUMNS
 x cost 1 cap 2
 x need 3 $ a remark
 M 'MARKER' 'INTORG'
 y cost -1.5D1 up 1
 M 'MARKER' 'INTEND'
 z down 1
RHS
 rhs cost 7 cap 10
 rhs need 1 up 2
 rhs down 2
RANGES
 rng cap -4 need 5
 rng up 3 down -3
BOUNDS
 UP bnd y 1
QUADOBJ
 x x 2
 x z -1
ENDATA
";

const FIXED: &str = "NAME          two words
ROWS
 N  the cost
 G  row 1
COLUMNS
    M         'MARKER'                 'INTORG'
    unit 1    the cost           4.0   row 1              2.0
    M         'MARKER'                 'INTEND'
RHS
              row 1              1.0
BOUNDS
 UP           unit 1             1.0
QUADOBJ
    unit 1    unit 1             6.0
ENDATA
";

fn edited(from: &str, to: &str) -> Model {
    assert!(FREE.contains(from));
    parse(FREE.replacen(from, to, 1).as_bytes()).unwrap()
}

#[test]
fn reads_rows_ranges_and_the_objective() {
    let model = parse(FREE.as_bytes()).unwrap();
    let problem = &model.problem;
    assert_eq!(model.row_names, ["cap", "need", "up", "down"]);
    assert_eq!(problem.row_lower, [6.0, 1.0, 2.0, -1.0]);
    assert_eq!(problem.row_upper, [10.0, 6.0, 5.0, 2.0]);
    assert_eq!(problem.rows.get(1, 0), Some(&3.0));
    assert_eq!(problem.binary, [false, true, false]);
    assert_eq!(problem.objective(&[2.0, 1.0, 3.0]), -7.0 + 2.0 - 15.0 + 4.0 - 6.0);
    assert!(model.warnings.is_empty());
}

#[test]
fn fixed_format_allows_spaces_in_names() {
    let model = parse(FIXED.as_bytes()).unwrap();
    assert_eq!(
        [&model.name, &model.row_names[0], &model.column_names[0]],
        ["two words", "row 1", "unit 1"]
    );
    assert_eq!((model.problem.objective(&[1.0]), model.problem.row_lower[0]), (7.0, 1.0));
    let error = parse(FIXED.replace("6.0", "six").as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "line 14: `six` is not a number");
}

#[test]
fn maximising_negates_the_whole_objective() {
    for sense in ["OBJSENSE MAX\nROWS", "OBJSENSE\n    MAXIMIZE\nROWS", "objsense\nmax\nROWS"] {
        let model = edited("ROWS", sense);
        assert!(model.maximize);
        assert_eq!(model.problem.objective(&[2.0, 1.0, 3.0]), 22.0);
    }
}

#[test]
fn every_bound_type() {
    let cases = [
        ("LO bnd x -2", -2.0, INF, false),
        ("UP x 4", 0.0, 4.0, false),
        ("UP bnd x 1e30", 0.0, INF, false),
        ("FX bnd x 3", 3.0, 3.0, false),
        ("FR bnd x", -INF, INF, false),
        ("MI x", -INF, INF, false),
        ("UP bnd x 4\n PL bnd x", 0.0, INF, false),
        ("UP bnd x -1\n LO bnd x -5", -5.0, -1.0, false),
        ("BV x 1", 0.0, 1.0, true),
        ("LI bnd x 1\n UI bnd x 1", 1.0, 1.0, true),
    ];
    for (lines, lower, upper, binary) in cases {
        let problem = edited("QUADOBJ", &format!(" {lines}\nQUADOBJ")).problem;
        assert_eq!(
            (problem.lower[0], problem.upper[0], problem.binary[0]),
            (lower, upper, binary),
            "{lines}"
        );
    }
}

#[test]
fn spellings_of_one_model_agree() {
    let plain = parse(FREE.as_bytes()).unwrap();
    for section in
        ["QMATRIX\n z x -1", "QSECTION cost", "QSECTION cost\n z x -1", "ENDATA\nNAME q\nQUADOBJ"]
    {
        assert_eq!(edited("QUADOBJ", section), plain, "{section}");
    }
    let windows = format!("\u{feff}{}", FREE.replace('\n', "\r\n"));
    let files = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into_bytes(),
        FREE.replace("\n ", "\n").replace(' ', "\t").into_bytes(),
        FREE.replace(" rhs ", " ").into_bytes(),
    ];
    for bytes in files {
        assert_eq!(parse(&bytes).unwrap(), plain);
    }
}

#[test]
fn conventions_are_applied_with_a_warning() {
    let plain = parse(FREE.as_bytes()).unwrap().problem;
    let same = [
        (" UP bnd y 1\n", "", "taken as binary"),
        (" L cap", " N spare\n L cap", "`spare` is ignored"),
        ("ROWS", "OBJNAME cost\nROWS\n N spare", "`spare` is ignored"),
        ("RANGES", " other cap 99\nRANGES", "`other` is ignored"),
        ("QUADOBJ\n x x 2\n x z -1", "QMATRIX\n x x 2\n x z -2", "not symmetric"),
    ];
    for (from, to, warning) in same {
        let model = edited(from, to);
        assert_eq!(model.problem, plain, "{to}");
        assert!(model.warnings[0].contains(warning), "{:?}", model.warnings);
    }
    let model = edited("QUADOBJ", " UP bnd x -1\nQUADOBJ");
    assert_eq!((model.problem.lower[0], model.warnings.len()), (-INF, 1));
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    GzEncoder::new(bytes, Compression::default()).read_to_end(&mut packed).unwrap();
    packed
}

#[test]
fn gzip_is_unpacked_and_other_packings_are_named() {
    let (text, plain) = (FREE.as_bytes(), parse(FREE.as_bytes()).unwrap());
    let wide: Vec<u8> = FREE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let in_parts = [gzip(&text[..100]), gzip(&text[100..])].concat();
    for bytes in [gzip(text), gzip(&gzip(text)), gzip(&wide), in_parts] {
        assert_eq!(parse(&bytes).unwrap(), plain);
    }
    let tar = [&[0; 257][..], b"ustar\0", text].concat();
    let faults = [
        (gzip(text)[..60].to_vec(), "cut short"),
        (b"BZh91AY".to_vec(), "bzip2"),
        (b"\xfd7zXZ\0".to_vec(), "xz"),
        (gzip(&tar), "tar"),
    ];
    for (bytes, cause) in faults {
        assert!(parse(&bytes).unwrap_err().cause.contains(cause), "{cause}");
    }
}

#[test]
fn latin_1_names_keep_their_letters() {
    let bytes: Vec<u8> = FREE.replace("cap", "c\u{e9}p").chars().map(|c| c as u8).collect();
    assert_eq!(parse(&bytes).unwrap().row_names[0], "c\u{e9}p");
}

#[test]
fn a_dollar_comment_may_follow_any_line_or_stand_alone() {
    for text in [FREE, FIXED] {
        let plain = parse(text.as_bytes()).unwrap();
        for comment in
            [" $ a remark", " $remark", "  $two words", "\n$ a line", "\n$remark", "\n   $ 5 MW"]
        {
            let commented = text.replace('\n', &format!("{comment}\n"));
            assert_eq!(parse(commented.as_bytes()), Ok(plain.clone()), "{comment}");
        }
    }
    assert!(edited("ROWS", "OBJSENSE $sense\n MAX $profit\nROWS").maximize);
}

#[test]
fn a_name_may_start_with_a_dollar() {
    let plain = parse(FREE.as_bytes()).unwrap().problem;
    for name in ["cost", "cap", "need", "up", "x", "y", "z", "rhs", "bnd", "M"] {
        let renamed = |text: &str| {
            let text = text.replace(&format!(" {name}\n"), &format!(" ${name}\n"));
            let (from, to) = (format!(" {name} "), format!(" ${name} "));
            text.replace(&from, &to).replace(&from, &to)
        };
        assert_eq!(parse(renamed(FREE).as_bytes()).unwrap().problem, plain, "{name}");
    }
}

#[test]
fn a_column_may_have_only_quadratic_terms() {
    let model = edited("QUADOBJ", " BV bnd v\n LO bnd w -2\nQUADOBJ\n w w 4\n v w 1\n u u 2");
    assert_eq!(model.column_names, ["x", "y", "z", "v", "w", "u"]);
    assert_eq!((model.problem.binary[3], model.problem.lower[4]), (true, -2.0));
    assert_eq!(model.problem.objective(&[0.0, 0.0, 0.0, 1.0, 3.0, 5.0]), -7.0 + 18.0 + 3.0 + 25.0);
    assert!(model.warnings[0].contains("`v` is not in COLUMNS"), "{:?}", model.warnings);
}

#[test]
fn an_integer_with_one_value_is_a_constant() {
    let cases = [
        ("FX bnd y 3", 3.0, 3.0),
        ("FX bnd y -2", -2.0, -2.0),
        ("LI bnd y 4\n UI bnd y 4", 4.0, 4.0),
        ("LO bnd y 2.5\n UP bnd y 3.5", 3.0, 3.0),
        ("FX bnd y 2.9999999", 3.0, 3.0),
        ("FX bnd y 3.0000001", 3.0, 3.0),
        // No whole number lies here, so the problem has no point.
        ("FX bnd y 2.5", 3.0, 2.0),
    ];
    for (lines, lower, upper) in cases {
        let problem = edited("UP bnd y 1", lines).problem;
        assert_eq!((problem.lower[1], problem.upper[1], problem.binary[1]), (lower, upper, false));
    }
}

#[test]
fn a_binary_has_whole_bounds() {
    let cases = [
        ("UP bnd y 0.99999999", 0.0, 1.0),
        ("LO bnd y 0.0000001\n UP bnd y 1", 0.0, 1.0),
        ("UP bnd y 0.9999", 0.0, 0.0),
    ];
    for (lines, lower, upper) in cases {
        let problem = edited("UP bnd y 1", lines).problem;
        assert_eq!((problem.lower[1], problem.upper[1], problem.binary[1]), (lower, upper, true));
    }
}

#[test]
fn a_comment_gives_the_sense_unless_a_section_does() {
    let cases = [
        ("*SENSE:Maximize\nNAME", true, 1),
        ("* sense: max\nNAME", true, 1),
        ("* Objective sense: Maximize\nNAME", true, 1),
        ("* The optimization direction is MAX.\nNAME", true, 1),
        ("* Maximise\nNAME", true, 1),
        ("* max\nNAME", false, 0),
        ("*SENSE:Minimize\nNAME", false, 0),
        ("* It makes no sense: maximize\nNAME", false, 0),
        ("*SENSE:Maximize\nOBJSENSE\n MAX\nNAME", true, 0),
        ("*SENSE:Maximize\nOBJSENSE\n MIN\nNAME", false, 1),
    ];
    for (head, maximize, warnings) in cases {
        let model = edited("NAME", head);
        assert_eq!((model.maximize, model.warnings.len()), (maximize, warnings), "{head}");
        assert_eq!(model.problem.linear[0], if maximize { -1.0 } else { 1.0 }, "{head}");
    }
}

#[test]
fn faults_and_refusals_give_line_and_cause() {
    let cases = [
        ("y 1\n", "y 5\n", 24, "`y` is a general integer"),
        ("UP bnd y 1", "LO bnd y 0", 24, "`y` is a general integer"),
        ("UP bnd y 1", "SC bnd x 5", 24, "`x` is semi-continuous"),
        ("QUADOBJ", "QCMATRIX cap", 25, "row `cap` is quadratic"),
        ("QUADOBJ", "QSECTION cap", 25, "row `cap` is quadratic"),
        ("ENDATA", "SOS\n S1 SOS s 1\nENDATA", 29, "SOS sets"),
        ("ENDATA", "INDICATORS\n IF cap y 1\nENDATA", 29, "indicator"),
        ("ENDATA\n", "", 27, "without ENDATA"),
        ("ROWS", "OBJSENSE MAX\nOBJSENSE MIN\nROWS", 4, "the opposite"),
        (" z down 1", " z down 1,5", 15, "decimal point"),
        ("RANGES", "RANGE", 20, "unknown section `RANGE`"),
        (" G need", " G cap", 6, "already on line 5"),
        (" z down 1", " z dwon 1", 15, "row `dwon` is not in ROWS"),
        (" z down 1", " z down nan", 15, "`nan` is not a number"),
        (" z down 1", " z down 1 down 2", 15, "second coefficient"),
        (" rhs down 2", " rhs down", 19, "a row and a number"),
        (" rhs down 2", " rhs down 1e30", 19, "infinite"),
        ("bnd y", "bnd w", 24, "column `w` is not in COLUMNS"),
        (" x x 2", " z x -1", 27, "use QMATRIX"),
    ];
    for (from, to, line, cause) in cases {
        let error = parse(FREE.replacen(from, to, 1).as_bytes()).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{to}: {error}");
    }
    assert_eq!(parse(b"").unwrap_err().to_string(), "line 1: the file is empty");
}

#[test]
fn damaged_files_give_a_sound_model_or_a_line() {
    let words: Vec<&str> = FREE.split(' ').chain(["1e308", "-inf", "é", "\n", "$", "\t"]).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for round in 0..20_000 {
        let mut bytes = [FREE, FIXED][round % 2].as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let first = rng.usize(..bytes.len());
            let last = (first + rng.usize(..6)).min(bytes.len());
            match rng.u8(..3) {
                0 => bytes[first] = rng.u8(..),
                1 => drop(bytes.drain(first..last)),
                _ => drop(bytes.splice(first..last, words[rng.usize(..words.len())].bytes())),
            }
        }
        match parse(&bytes) {
            Ok(Model { problem, column_names, row_names, .. }) => {
                accepted += 1;
                assert_eq!(problem.rows.shape(), (row_names.len(), column_names.len()));
                assert!(problem.row_lower.iter().chain(&problem.lower).all(|&low| low < INF));
                assert!(problem.row_upper.iter().chain(&problem.upper).all(|&high| high > -INF));
            }
            Err(error) => {
                let line_ends = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
                assert!((1..=line_ends + 1).contains(&error.line), "{error}");
            }
        }
    }
    assert!(accepted > 100);
}
