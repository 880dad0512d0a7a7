//! Leon's command lines.

mod support;

use support::{Run, SUCCESSOR, margay, program, saved};

const WITHOUT: &str = "testcases/synth/Without.scala";
const WRONG: &str = "testcases/repair/DivisionByZero.scala";

fn leon(line: &str) -> Run {
    margay(&[&line.split(' ').collect::<Vec<_>>()[..], &["--json"]].concat())
}

#[test]
fn the_mode_chooses_the_command() {
    let synthesis = leon(&format!("--synthesis --partial=off --timeout=60 {WITHOUT}"));
    assert_eq!((synthesis.statuses(), synthesis.stderr), (vec!["proved".into()], String::new()));
    assert_eq!(
        leon(&format!("--repair --solvers=fairz3,enum --timeout=60 --functions=share {WRONG}")).statuses(),
        ["proved"]
    );

    for line in ["@", "--verify @", "@ --verify --termination", "--synthesis=off --solvers=smt-cvc4 @"] {
        assert_eq!(leon(&line.replace('@', WRONG)).statuses(), ["invalid"], "{line}");
    }
}

#[test]
fn flags_become_settings() {
    let folder = tempfile::tempdir().unwrap();
    let next = saved(&folder, "Next.scala", program(SUCCESSOR));
    let explored = |size: u32| {
        leon(&format!("--synthesis --rules=term-exploration --cegis:maxsize={size} {next}")).statuses()
    };
    assert_eq!([explored(2), explored(3)], [["failed"], ["proved"]]);

    let log =
        |flag: &str| leon(&format!("--synthesis --debug=synthesis --introreccalls={flag} {WITHOUT}")).stderr;
    assert!(log("on").contains("\"recursive-calls\""));
    assert!(log("off").contains("candidate") && !log("off").contains("\"recursive-calls\""));

    let members = "def f(a: BigInt, p: Boolean): BigInt = choose((r: BigInt) => if (p) r == a else r > a)";
    let split = saved(&folder, "Split.scala", program(members));
    let partial = |flag: &str| {
        leon(&format!("--synthesis --rules=boolean-split,one-point,if-split --partial={flag} {split}"))
            .results()[0]["partial"]
            .is_string()
    };
    assert_eq!([partial("on"), partial("off")], [true, false]);
}

#[test]
fn a_flag_without_effect_says_so_and_an_unknown_one_is_an_error() {
    let run = leon(&format!("--termination --solvers=fairz3,enum --codegen --debug=report {WRONG}"));
    insta::assert_snapshot!(run.stderr, @r"
    note: --termination has no effect: termination is always checked
    note: --solvers=enum has no effect: inputs are always tested
    note: --codegen has no effect: Margay has no such setting
    note: --debug=report has no effect: there is no such log
    ");
    assert_eq!(leon(&format!("--synthesys {WITHOUT}")).code, 2);
}
