//! The `margay` command.

mod arguments;
mod bench;
mod commands;
mod files;
mod outcome;
mod progress;
mod render;
mod trace;
mod workbench;

use std::process::ExitCode;

use clap::Parser;

/// It also stands in for `malloc`, so Z3 and the parser use it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = match arguments::Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return commands::refuse_usage(&error).into(),
    };

    let level = std::env::var("MARGAY_LOG")
        .ok()
        .and_then(|level| level.parse().ok())
        .unwrap_or(tracing::Level::ERROR);
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(std::io::stderr)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .init();

    commands::run(arguments.command).into()
}
