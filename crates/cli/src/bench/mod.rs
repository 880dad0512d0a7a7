//! `margay bench`: tasks times experiments. Each cell's result is a file of its own, so a run can be resumed,
//! or spread over machines that share the folder.

mod cactus;
mod cell;
mod plan;
mod store;
mod table;

use indicatif::{ProgressBar, ProgressStyle};
use itertools::Itertools;

use crate::arguments::Bench;
use crate::outcome::{Exit, Refusal, usage};
use crate::render;
use plan::{Cell, Plan};
use store::Store;

pub fn run(request: &Bench) -> Result<Exit, Refusal> {
    let store = Store::new(&request.out)?;

    if let Some(key) = &request.cell {
        let plan = store.plan()?;
        let cell = plan.cells.iter().find(|cell| cell.key == *key);
        let cell =
            cell.ok_or_else(|| usage(&format!("the plan in {} has no cell `{key}`", request.out.display())))?;
        if !store.has_result(cell) {
            store.save_result(cell, &cell::run(&plan, cell)?)?;
        }
        return Ok(Exit::Success);
    }
    if request.merge {
        return merge(&store.plan()?, &store);
    }

    let plan = Plan::new(request)?;
    store.save_plan(&plan)?;
    let waiting: Vec<&Cell> = plan.cells.iter().filter(|cell| !store.has_result(cell)).collect();
    render::note(&format!("{} of {} cells to run", waiting.len(), plan.cells.len()));

    if request.commands {
        let program = plan::own_path()?;
        for cell in waiting {
            let words = [
                &program.to_string_lossy(),
                "bench",
                "--out",
                &store.folder().to_string_lossy(),
                "--cell",
                &cell.key,
            ]
            .map(quoted);
            render::say(&words.join(" "));
        }
        return Ok(Exit::Success);
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(plan.cells.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_position((plan.cells.len() - waiting.len()) as u64);
    bar.enable_steady_tick(std::time::Duration::from_secs(1));
    for cell in waiting {
        bar.set_message(format!("{}, {}", cell.task, cell.experiment));
        store.save_result(cell, &cell::run(&plan, cell)?)?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    merge(&plan, &store)
}

fn merge(plan: &Plan, store: &Store) -> Result<Exit, Refusal> {
    let finished = plan.cells.iter().filter(|cell| store.has_result(cell));
    let results: Vec<_> = finished.map(|cell| store.result(cell)).try_collect()?;

    let summary = table::Summary::new(plan, &results);
    let table = summary.markdown();
    store.save_lines("results.jsonl", &results)?;
    store.save("table.md", &table)?;
    store.save(
        "cactus.svg",
        &cactus::plot(&summary).map_err(|error| usage(&format!("cannot draw the plot: {error}")))?,
    )?;
    render::say(table.trim_end());

    if results.len() < plan.cells.len() {
        render::note(&format!(
            "{} of {} cells have no result yet",
            plan.cells.len() - results.len(),
            plan.cells.len()
        ));
        return Ok(Exit::Undecided);
    }
    Ok(Exit::Success)
}

/// `word` as one word of a POSIX shell.
fn quoted(word: &str) -> String {
    if word.chars().all(|letter| letter.is_ascii_alphanumeric() || "/._-".contains(letter)) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
