//! Lists and hashes the sources that Margay and its plugins share.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use xxhash_rust::xxh3::Xxh3;

const SHARED_CRATES: [&str; 7] = ["ir", "eval", "solver", "grammar", "ste", "search", "plugin"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let own = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = own.ancestors().nth(2).unwrap_or(&own);
    println!("cargo::rerun-if-changed=build.rs");

    // A package from a registry has no neighbours. Its version then stands for the sources.
    let mut files = Vec::new();
    if own.ends_with("crates/plugin") {
        let sources = SHARED_CRATES
            .iter()
            .flat_map(|name| ["Cargo.toml", "src"].map(|part| format!("crates/{name}/{part}")));
        for source in sources.chain(["Cargo.toml", "crates/plugin/build.rs"].map(String::from)) {
            println!("cargo::rerun-if-changed={}", root.join(&source).display());
            collect(root, source, &mut files)?;
        }
    }
    files.sort();

    let mut hash = Xxh3::new();
    let mut table = String::new();
    for file in &files {
        hash.update(file.as_bytes());
        hash.update(&fs::read(root.join(file))?);
        table += &format!("({file:?}, include_str!({:?})),\n", root.join(file));
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("shared_sources.rs"), format!("&[{table}]"))?;

    let compiler = std::process::Command::new(env::var("RUSTC")?).arg("--version").output()?.stdout;
    println!(
        "cargo::rustc-env=MARGAY_BUILD=margay {}, sources {:016x}, {}, {}",
        env::var("CARGO_PKG_VERSION")?,
        hash.digest(),
        String::from_utf8(compiler)?.trim(),
        env::var("TARGET")?,
    );
    Ok(())
}

fn collect(root: &Path, relative: String, files: &mut Vec<String>) -> io::Result<()> {
    let path = root.join(&relative);
    if path.is_dir() {
        for entry in path.read_dir()? {
            collect(root, format!("{relative}/{}", entry?.file_name().display()), files)?;
        }
    } else if [".rs", ".toml", ".template"].iter().any(|extension| relative.ends_with(extension)) {
        files.push(relative);
    }
    Ok(())
}
