//! What an error or an obstacle costs, and how it is reported.

mod support;

use serde_json::Value;
use support::{Run, on_text, text};

fn verdicts(run: &Run) -> String {
    let line = |result: &Value| format!("{} {}", text(&result["function"]), text(&result["status"]));
    run.results().iter().map(line).collect::<Vec<_>>().join(", ")
}

fn messages(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|entry| text(&entry["message"])).collect()
}

#[test]
fn an_error_costs_only_the_functions_that_depend_on_it() {
    for broken in ["lenght", "length + true.and", "(length +* ", "\"open"] {
        let program = format!(
            "object A {{\n  def broken(length: Int): Int = {broken}\n  def caller: Int = broken(1)\n  def other: Int = 1\n}}"
        );
        let run = on_text("verify", &program, &[]);
        assert_eq!(verdicts(&run), "A.broken unsupported, A.caller unsupported, A.other valid", "{broken}");
        assert_eq!(run.code, 2);
    }
}

#[test]
fn a_hole_is_filled_beside_a_typo() {
    let program = "object A {
        def broken(length: Int): Int = lenght
        def next(a: BigInt): BigInt = (??? : BigInt) ensuring (_ == a + 1)
    }";
    let run = on_text("synth", program, &[]);
    assert_eq!((verdicts(&run).as_str(), run.code), ("A.next proved", 2));
    assert_eq!(messages(&run.json()["diagnostics"]), ["unknown name `lenght`; did you mean `length`?"]);
}

#[test]
fn the_library_refuses_a_program_with_an_error_unless_told_otherwise() {
    let files =
        || vec![margay_engine::SourceFile::new("A.scala", "object A { def f: Int = true; def g = 1 }")];
    let mut settings = margay_engine::Settings::default();
    assert!(matches!(margay_engine::verify(files(), &settings), Err(margay_engine::Error::Refused(_))));

    settings.tolerates_errors = true;
    let report = margay_engine::verify(files(), &settings).unwrap();
    assert_eq!((report.results.len(), report.diagnostics.len()), (2, 1));
}

#[test]
fn check_and_verify_name_the_same_obstacles() {
    let program = "object A {
        def loop(n: Int): Int = {
          val half: Float = 1
          println(n)
          null
        }
        def caller(n: Int): Int = loop(n)
    }";
    let obstacles = |command: &str| -> Vec<Vec<String>> {
        on_text(command, program, &[]).results().iter().map(|result| messages(&result["obstacles"])).collect()
    };

    let found = obstacles("check");
    assert_eq!(found, obstacles("verify"));
    for word in ["`Float`", "println", "`null`"] {
        assert!(
            found.iter().all(|own| own.iter().any(|message| message.contains(word))),
            "{word}: {found:?}"
        );
    }
}

#[test]
fn the_version_of_scala_can_be_given() {
    let program = "object O {\n  def f(x: Int): Unit = {\n    if (x > 0)\n      assert(x > 0)\n      assert(x > 0)\n  }\n}";
    assert_eq!(verdicts(&on_text("verify", program, &[])), "O.f unsupported");
    assert_eq!(verdicts(&on_text("verify", program, &["--scala", "2"])), "O.f invalid");
    assert_eq!(verdicts(&on_text("verify", program, &["--scala", "3"])), "O.f valid");
}

#[test]
fn building_an_instance_evaluates_its_vals() {
    let program = |divisor: &str| {
        format!("case class C(x: Int) {{ val q = 10 / {divisor} }}\nobject A {{ def f = C(0).x }}")
    };
    assert_eq!(verdicts(&on_text("verify", &program("x"), &[])), "C.q invalid, A.f unknown");
    assert_eq!(verdicts(&on_text("verify", &program("2"), &[])), "C.q valid, A.f valid");
}

#[test]
fn an_unseen_package_is_no_typo() {
    for import in ["javax.crypto.Cipher", "orders.Repo", "scalaz._"] {
        let run = on_text("verify", &format!("import {import}\nobject Order {{ def f = 1 }}"), &[]);
        assert_eq!(run.code, 0, "{}", run.stdout);
    }
}

#[test]
fn an_unseen_parent_may_hide_a_value_but_no_class() {
    let program = "case class Point(x: Int)
        trait Limits { def limit: Int }
        object Outer {
          def step: Int = 1
          object Ops extends Logging { def origin = Point(0); def next: Int = step; val most = 3; private val least = 1 }
          object Fixed extends Limits { val limit = 10 }
        }";
    let verdicts = verdicts(&on_text("verify", program, &[]));
    for verdict in
        ["origin valid", "next unsupported", "most unsupported", "least valid", "Fixed.limit valid"]
    {
        assert!(verdicts.contains(verdict), "{verdict}: {verdicts}");
    }
}

#[test]
fn an_import_beats_another_file_of_a_package_that_has_a_package_object() {
    let files = [
        "package p\nimport p.q._\nobject T { def f: Int = V.v ensuring (_ == 1) }",
        "package p\nobject V { def v: Int = 2 }",
        "package p.q\nobject V { def v: Int = 1 }",
        "package object p { def unrelated: Int = 0 }",
    ];
    let files = files.iter().map(|text| margay_engine::SourceFile::new("File.scala", text)).collect();
    let report = margay_engine::verify(files, &margay_engine::Settings::default()).unwrap();
    assert!(report.results.iter().all(|result| result.status == margay_engine::Status::Valid), "{report:?}");
}
