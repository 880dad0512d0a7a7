//! The folder of a benchmark: its plan, a file for each cell's result, and the reports.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::cell::CellResult;
use super::plan::{Cell, Plan};
use crate::files::{self, FileError};
use crate::outcome::{Refusal, usage};

/// The version of the plan and of the results.
pub const FORMAT: u32 = 1;
const PLAN: &str = "plan.json";

pub struct Store(PathBuf);

#[derive(Deserialize)]
struct Header {
    format: u32,
}

impl Store {
    pub fn new(folder: &Path) -> Result<Self, FileError> {
        std::path::absolute(folder).map(Self).map_err(|error| FileError::Read(folder.into(), error))
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    pub fn plan(&self) -> Result<Plan, Refusal> {
        self.load(PLAN)
    }

    pub fn save_plan(&self, plan: &Plan) -> Result<(), Refusal> {
        // A file of that name that is no plan of ours must not be overwritten.
        if self.0.join(PLAN).exists() {
            self.plan()?;
        }
        self.save_lines(PLAN, &[plan])
    }

    pub fn has_result(&self, cell: &Cell) -> bool {
        self.0.join(name_of(cell)).exists()
    }

    pub fn result(&self, cell: &Cell) -> Result<CellResult, Refusal> {
        self.load(&name_of(cell))
    }

    pub fn save_result(&self, cell: &Cell, result: &CellResult) -> Result<(), Refusal> {
        self.save_lines(&name_of(cell), &[result])
    }

    pub fn save_lines(&self, name: &str, values: &[impl Serialize]) -> Result<(), Refusal> {
        let lines: Result<String, _> =
            values.iter().map(|value| serde_json::to_string(value).map(|line| line + "\n")).collect();
        self.save(name, &lines.map_err(|error| FileError::Write(self.0.join(name), error.into()))?)
    }

    pub fn save(&self, name: &str, text: &str) -> Result<(), Refusal> {
        Ok(files::write_all(&self.0, [(name, text)])?)
    }

    fn load<T: DeserializeOwned>(&self, name: &str) -> Result<T, Refusal> {
        let path = self.0.join(name);
        let text = files::read(&path)?.source.text;
        let unreadable = |error: serde_json::Error| FileError::Read(path.clone(), error.into());

        match serde_json::from_str(&text).map_err(unreadable)? {
            Header { format: FORMAT } => Ok(serde_json::from_str(&text).map_err(unreadable)?),
            Header { format } => Err(usage(&format!(
                "{} has format {format}, but this Margay reads format {FORMAT}",
                path.display()
            ))),
        }
    }
}

fn name_of(cell: &Cell) -> String {
    format!("cells/{}.json", cell.key)
}
