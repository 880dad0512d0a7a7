//! The `margay` command.

mod arguments;
mod bench;
mod commands;
mod encoding;
mod files;
mod hard_links;
mod interrupt;
mod leon;
mod limits;
mod outcome;
mod progress;
mod render;
mod restart;
mod testgen;
mod trace;
mod watch;
mod workbench;

use std::process::ExitCode;

use clap::Parser;

/// It also stands in for `malloc`, so Z3 uses it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let translation = leon::translate(std::env::args_os().skip(1).collect());
    translation.notes.iter().for_each(|note| render::note(note));

    let line = std::iter::once("margay".into()).chain(translation.arguments);
    let arguments = match arguments::Arguments::try_parse_from(line) {
        Ok(arguments) => arguments,
        Err(error) => return commands::refuse_usage(&error).code().into(),
    };

    let level = std::env::var("MARGAY_LOG")
        .ok()
        .and_then(|level| level.parse().ok())
        .or(translation.log_level)
        .unwrap_or(tracing::Level::ERROR);
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(std::io::stderr)
        .log_internal_errors(false)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .init();

    commands::run(&arguments.command).code().into()
}
