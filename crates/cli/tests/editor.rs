//! `margay lsp`, with Neovim as its client.

mod support;

use std::process::Command;

use support::{HOPELESS, finish, saved};

const MEMBERS: &str =
    "  /* 🐆 */ def next(größe: BigInt): BigInt = choose((b: BigInt) => b > größe) // 🐆 stays
  def share(cake: BigInt, Gäste: BigInt): BigInt = { require(cake >= 0 && Gäste >= 0)
    /* 🐆 é */ if (cake == 0) cake else cake / Gäste
  }.ensuring(piece => Limits.isFair(piece, cake))";

#[test]
fn neovim_shows_counterexamples_applies_edits_and_cancels() {
    for resolves in ["yes", "no"] {
        let folder = tempfile::tempdir().unwrap();
        let before = format!("import stainless.lang.*\nobject Test {{\n{MEMBERS}\n{HOPELESS}\n}}\n");
        let path = saved(&folder, "my prögram.scala", &before);
        saved(
            &folder,
            "Limits.scala",
            "object Limits { def isFair(piece: BigInt, cake: BigInt) = 0 <= piece && piece <= cake }",
        );

        let mut neovim = Command::new("nvim");
        neovim.args(["--headless", "--clean", "-n", &path, "-c", "luafile tests/editor.lua"]);
        neovim
            .env("MARGAY", env!("CARGO_BIN_EXE_margay"))
            .env("RESOLVES", resolves)
            .env("XDG_CACHE_HOME", folder.path());
        let run = finish(&mut neovim, "");
        assert_eq!(run.stdout, "done", "{}", run.stderr);

        let after = before
            .replacen("choose(", "(größe + 1).ensuring(", 1)
            .replace("if (cake == 0)", "if (Gäste == 0)")
            .replace("object", "def wrong: Int = true\nobject");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), after);
    }
}
