//! The Scala source of a suite. It compiles with Scala 2.13 and 3, and munit 1.

use std::path::Path;

use itertools::Itertools;

use super::calls::{Call, Ending};

/// Each test is one method, and the JVM limits the size of those.
const CALLS_PER_TEST: usize = 20;

/// `ListsSuite` for `src/Lists.scala`.
pub fn suite_name(file: &str) -> String {
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    let words = stem.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());

    let name: String = words.map(capitalised).collect();
    let prefix = if name.starts_with(char::is_alphabetic) { "" } else { "Program" };
    format!("{prefix}{name}Suite")
}

pub fn suite(name: &str, packages: &[String], functions: &[(String, Vec<Call>)]) -> String {
    let test = |function: &str, calls: &[Call]| {
        let title = function.replace('\\', "\\\\").replace('"', "\\\"");
        format!("  test(\"{title}\") {{\n{}  }}\n", calls.iter().map(statement).collect::<String>())
    };
    let tests = functions
        .iter()
        .flat_map(|(function, calls)| calls.chunks(CALLS_PER_TEST).map(|calls| test(function, calls)))
        .join("\n");

    let imports: String = packages.iter().map(|package| format!("import {package}._\n")).collect();

    format!(
        "// Written by `margay testgen`: what Margay's evaluator gives for each call.\n\
         {imports}\nclass {name} extends munit.FunSuite {{\n{tests}}}\n"
    )
}

fn statement(Call { text, ending }: &Call) -> String {
    match ending {
        Ending::Gives(value) => format!("    assertEquals[Any, Any]({text}, {value})\n"),
        Ending::Returns => format!("    locally({text})\n"),
        Ending::Throws(exception) => format!("    intercept[{exception}]({text})\n"),
    }
}

/// Whether `munit.FunSuite` has, or may have, a method of that name.
pub fn is_taken(name: &str) -> bool {
    const NAMES: [&str; 9] =
        ["test", "fail", "assume", "clue", "clues", "isCI", "locally", "failSuite", "compileErrors"];
    const PREFIXES: [&str; 5] = ["assert", "intercept", "munit", "before", "after"];
    NAMES.contains(&name) || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}
