//! The cells of a benchmark.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::store::FORMAT;
use crate::arguments::Bench;
use crate::files::{self, FileError};
use crate::outcome::{Refusal, usage};
use crate::workbench;

#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub format: u32,
    pub command: String,
    /// In seconds.
    pub timeout: f64,
    /// In bytes.
    pub memory: u64,
    pub jobs: Option<usize>,
    pub cells: Vec<Cell>,
}

#[derive(Serialize, Deserialize)]
pub struct Cell {
    /// A hash of all that the result depends on, so that no result outlives a change.
    pub key: String,
    pub task: String,
    pub file: PathBuf,
    pub function: Option<String>,
    pub experiment: String,
    pub config: Option<PathBuf>,
    /// From 1.
    pub repeat: usize,
}

struct Task {
    file: PathBuf,
    function: Option<String>,
    hash: u64,
}

struct Column {
    name: String,
    config: Option<PathBuf>,
    hash: u64,
}

pub fn own_path() -> Result<PathBuf, FileError> {
    std::env::current_exe().map_err(|error| FileError::Read("the margay binary".into(), error))
}

impl Plan {
    pub fn new(request: &Bench) -> Result<Self, Refusal> {
        let tasks: Vec<Task> = request.tasks.iter().map(|path| tasks_at(path)).flatten_ok().try_collect()?;
        let tasks: Vec<&Task> = tasks.iter().unique_by(|task| (&task.file, &task.function)).collect();
        let columns = columns(&request.config)?;

        let mut plan = Self {
            format: FORMAT,
            command: request.command.clone(),
            timeout: request.timeout.as_secs_f64(),
            memory: request.memory,
            jobs: request.jobs.map(usize::from),
            cells: Vec::new(),
        };
        let shared = format!(
            "{} {} {} {:?} {}",
            plan.command,
            plan.timeout,
            plan.memory,
            plan.jobs,
            hash_of(&own_path()?)?
        );
        let root = common_folder(&tasks);

        // Repeats come last, so that a slow spell of the machine does not spoil all of one cell's.
        for (repeat, task, column) in itertools::iproduct!(1..=request.repeats.get(), &tasks, &columns) {
            let name = task.file.strip_prefix(root).unwrap_or(&task.file).with_extension("");
            let identity = format!(
                "{shared} {:?} {:?} {} {} {} {repeat}",
                task.file, task.function, task.hash, column.name, column.hash
            );

            plan.cells.push(Cell {
                key: format!("{:016x}", xxh3_64(identity.as_bytes())),
                task: [name.to_string_lossy().into_owned()]
                    .into_iter()
                    .chain(task.function.clone())
                    .join("#"),
                file: task.file.clone(),
                function: task.function.clone(),
                experiment: column.name.clone(),
                config: column.config.clone(),
                repeat,
            });
        }
        Ok(plan)
    }
}

fn tasks_at(path: &Path) -> Result<Vec<Task>, Refusal> {
    let with_function = path.to_str().and_then(|text| text.rsplit_once('#')).filter(|_| !path.exists());
    let (path, function) =
        with_function.map_or((path, None), |(file, name)| (Path::new(file), Some(name.to_string())));

    let task = |input: files::InputFile| {
        let file = input.path.ok_or_else(|| usage("standard input cannot be a task"))?;
        Ok(Task {
            file: absolute(&file)?,
            function: function.clone(),
            hash: xxh3_64(input.source.text.as_bytes()),
        })
    };
    files::read_all(&[path.into()])?.into_iter().map(task).collect()
}

fn columns(configs: &[PathBuf]) -> Result<Vec<Column>, Refusal> {
    if configs.is_empty() {
        return Ok(vec![Column { name: "default".into(), config: None, hash: 0 }]);
    }

    let mut columns: Vec<Column> = Vec::new();
    for config in configs {
        // A slip should show now, and not in every cell.
        let experiment = workbench::read_experiment(config)?;
        experiment.load()?;

        let name = config.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if columns.iter().any(|other| other.name == name) {
            return Err(usage(&format!("two experiment files are called `{name}`")));
        }

        let hashes: Vec<u64> =
            experiment.plugins.iter().chain([config]).map(|path| hash_of(path)).try_collect()?;
        columns.push(Column {
            name,
            config: Some(absolute(config)?),
            hash: hashes.into_iter().fold(0, u64::wrapping_add),
        });
    }
    Ok(columns)
}

fn common_folder<'a>(tasks: &[&'a Task]) -> &'a Path {
    let mut folders = tasks.first().into_iter().flat_map(|task| task.file.ancestors().skip(1));
    folders.find(|folder| tasks.iter().all(|task| task.file.starts_with(folder))).unwrap_or(Path::new(""))
}

fn absolute(path: &Path) -> Result<PathBuf, FileError> {
    std::path::absolute(path).map_err(|error| FileError::Read(path.into(), error))
}

fn hash_of(path: &Path) -> Result<u64, FileError> {
    std::fs::read(path).map(|bytes| xxh3_64(&bytes)).map_err(|error| FileError::Read(path.into(), error))
}
