//! Follows the guide in `docs/plugins.md`, with a copy of the binary and a folder outside this checkout.

mod support;

use std::path::Path;
use std::process::Command;

use support::{Run, finish, root};

fn shell(script: &str, folder: &Path, installed: &Path) -> Run {
    let mut shell = Command::new("bash");
    shell.args(["-e", "-c", script]).current_dir(folder);
    shell.env("PATH", format!("{}:{}", installed.display(), std::env::var("PATH").unwrap()));

    // Debug information would only slow the build down. Snapshots must match as they were written.
    shell.env("CARGO_PROFILE_DEV_DEBUG", "false").env("INSTA_UPDATE", "no");
    shell.env_remove("CARGO_TARGET_DIR").env_remove("INSTA_WORKSPACE_ROOT");
    finish(&mut shell, "")
}

#[test]
fn the_guide_leads_to_a_solved_task_and_a_stale_plugin_is_refused() {
    let (home, installed) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    std::fs::copy(env!("CARGO_BIN_EXE_margay"), installed.path().join("margay")).unwrap();

    let guide = std::fs::read_to_string(root().join("docs/plugins.md")).unwrap();
    let (_, section) = guide.split_once("## Your first plugin").unwrap();
    let script = section.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();

    let run = shell(script, home.path(), installed.path());
    assert_eq!(run.code, 0, "{}{}", run.stdout, run.stderr);
    assert!(run.stdout.contains("examples_match_their_snapshots ... ok"), "{}", run.stdout);
    assert!(
        run.stdout.contains("Rectangle.width: proved") && !run.stderr.contains("warning"),
        "{}",
        run.stderr
    );

    let folder = home.path().join("my-rules");
    let in_crate = |script: &str| shell(script, &folder, installed.path());
    let solve =
        "margay synth examples/Rectangle.scala --plugin target/debug/libmy_rules.so --rules=exact-division";

    let stale = in_crate(&format!("echo >> sdk/crates/plugin/src/lib.rs; cargo build; {solve}"));
    assert_eq!(stale.code, 2);
    let fingerprints: Vec<&str> =
        stale.stderr.lines().filter_map(|line| Some(line.split_once("protocol 1")?.1)).collect();
    assert!(fingerprints.len() == 2 && fingerprints[0] != fingerprints[1], "{}", stale.stderr);

    let updated = in_crate(&format!("margay plugin update; cargo build; {solve}"));
    assert_eq!(updated.code, 0, "{}", updated.stderr);
}

#[test]
fn nothing_of_the_users_is_overwritten() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join("taken/sdk")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_margay")).parent().unwrap();

    for script in ["margay plugin new taken", "margay plugin update taken", "margay plugin new 'Bad Name'"] {
        assert_eq!(shell(script, home.path(), binaries).code, 2, "{script}");
    }
    assert_eq!(shell("find .", home.path(), binaries).stdout, ".\n./taken\n./taken/sdk\n");
}
