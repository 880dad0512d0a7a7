//! Runs the examples in the manual.
//!
//! A `scala` block that starts with `// Name.scala` is saved as that file. In a `console` block, each line after
//! a `$` is run, and must print what follows it; a line `...` there stands for any lines.

mod support;

use std::process::Command;

use support::{finish, root, saved};

/// The line without the time that a result shows.
fn timeless(line: &str) -> &str {
    line.strip_suffix(" s)")
        .and_then(|rest| rest.rsplit_once(", "))
        .map_or(line.trim_end(), |(start, _)| start)
}

fn fits(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        ([first, rest @ ..], [line, others @ ..]) => timeless(first) == timeless(line) && fits(rest, others),
        _ => expected.is_empty() && printed.is_empty(),
    }
}

/// How many commands it ran.
fn follow(page: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("testcases"), folder.path().join("testcases")).unwrap();
    let mut commands = 0;

    for block in std::fs::read_to_string(root().join(page)).unwrap().split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("scala\n").filter(|file| file.starts_with("// ")) {
            saved(&folder, &file.lines().next().unwrap()[3..], file);
        }
        for session in block.strip_prefix("console").unwrap_or_default().split("\n$ ").skip(1) {
            let (line, expected) = session.split_once('\n').unwrap_or((session, ""));
            let line = format!("{} 2>&1", line.replacen("margay", env!("CARGO_BIN_EXE_margay"), 1));
            let printed = finish(Command::new("sh").args(["-c", &line]).current_dir(&folder), "").stdout;

            let [expected, shown] =
                [expected, &printed].map(|text| text.trim_end().lines().collect::<Vec<_>>());
            assert!(fits(&expected, &shown), "{page}: {line} printed\n{printed}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    for (page, commands) in [("README.md", 2), ("docs/tutorial.md", 6), ("docs/specifications.md", 2)] {
        assert!(follow(page) >= commands, "{page}");
    }
}
