//! The results by task and experiment, and the Markdown table of them.

use std::collections::HashMap;

use itertools::Itertools;

use super::cell::{CellResult, Status};
use super::plan::Plan;

pub struct Summary<'a> {
    pub tasks: Vec<&'a str>,
    pub experiments: Vec<&'a str>,
    repeats: HashMap<(&'a str, &'a str), Vec<&'a CellResult>>,
}

impl<'a> Summary<'a> {
    pub fn new(plan: &'a Plan, results: &'a [CellResult]) -> Self {
        Self {
            tasks: plan.cells.iter().map(|cell| cell.task.as_str()).unique().collect(),
            experiments: plan.cells.iter().map(|cell| cell.experiment.as_str()).unique().collect(),
            repeats: results
                .iter()
                .into_group_map_by(|result| (result.task.as_str(), result.experiment.as_str())),
        }
    }

    /// The worst status of the repeats, and their median time.
    fn outcome(&self, task: &'a str, experiment: &'a str) -> Option<(Status, f64)> {
        let repeats = self.repeats.get(&(task, experiment))?;
        let times: Vec<f64> = repeats.iter().map(|result| result.seconds).sorted_by(f64::total_cmp).collect();
        let median = times[(times.len() - 1) / 2].midpoint(times[times.len() / 2]);
        Some((repeats.iter().map(|result| result.status).max()?, median))
    }

    /// The times of the tasks that an experiment proves, shortest first.
    pub fn proved(&self, experiment: &'a str) -> Vec<f64> {
        let outcomes = self.tasks.iter().filter_map(|task| self.outcome(task, experiment));
        outcomes
            .filter(|&(status, _)| status <= Status::Valid)
            .map(|(_, seconds)| seconds)
            .sorted_by(f64::total_cmp)
            .collect()
    }

    pub fn markdown(&self) -> String {
        let mut text =
            row(["Task", "Program", "Solution"].iter().chain(&self.experiments).map(|name| name.to_string()));
        text += &format!("|---|{}\n", "--:|".repeat(2 + self.experiments.len()));

        for &task in &self.tasks {
            // As in the paper, the sizes are those of the last column that has any.
            let results = || {
                self.experiments
                    .iter()
                    .rev()
                    .filter_map(|&experiment| self.repeats.get(&(task, experiment)))
                    .flatten()
            };
            let sizes = [
                results().find_map(|result| result.program_size),
                results().find_map(|result| result.solution_size),
            ];
            let sizes = sizes.map(|size| size.map(|size| size.to_string()).unwrap_or_default());

            let entries = self
                .experiments
                .iter()
                .map(|experiment| self.outcome(task, experiment).map_or("not run".into(), entry));
            text += &row([task.to_string()].into_iter().chain(sizes).chain(entries));
        }

        let totals = self.experiments.iter().map(|experiment| {
            let times = self.proved(experiment);
            format!("{} in {:.1}", times.len(), times.iter().fold(0.0, |sum, seconds| sum + seconds))
        });
        text + &row(["Proved", "", ""].map(String::from).into_iter().chain(totals))
            + "\n✓ proved; (✓) found, but not proved; ✗ not found. Times are in seconds, and sizes in nodes.\n"
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).format(" | "))
}

fn entry((status, seconds): (Status, f64)) -> String {
    match status {
        Status::Correct | Status::Proved | Status::Valid => format!("✓ {seconds:.2}"),
        Status::ProvedAssuming | Status::Tested => format!("(✓) {seconds:.2}"),
        Status::Invalid => format!("invalid {seconds:.2}"),
        Status::Unknown => "unknown".into(),
        Status::Failed => "✗".into(),
        Status::Timeout => "✗ time".into(),
        Status::OutOfMemory => "✗ memory".into(),
        Status::Unsupported => "unsupported".into(),
        Status::Refused => "refused".into(),
        Status::Crashed => "crashed".into(),
    }
}
