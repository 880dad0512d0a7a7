//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::BoolishValueParser;
use clap::{ArgAction, Args, Parser, Subcommand};
use margay_engine::ScalaVersion;

/// Writes and repairs recursive Scala functions from their contracts, and proves them.
#[derive(Parser)]
#[command(name = "margay", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_CODES: &str = "Exit codes: 0 all is proved; 1 something failed or is invalid; 2 bad usage, bad input, or Scala outside the subset; 3 otherwise.\n\
Leon's command lines work too, such as `margay --synthesis --timeout=60 File.scala`.";

#[derive(Subcommand)]
pub enum Command {
    /// Fill every `choose`, `???` and `?(..)` with code
    Synth {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        work: Work,
        #[command(flatten)]
        output: Output,
        /// Look for this many results that behave differently, each with an example that tells it from the first
        #[arg(long, value_name = "N", default_value = "1", help_heading = "Output")]
        solutions: NonZeroUsize,
    },
    /// Mend functions that break their contracts
    Repair {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        work: Work,
        #[command(flatten)]
        output: Output,
    },
    /// Prove contracts and termination, or show an input that breaks a contract
    Verify {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        work: Work,
        /// Count as a failure: Int overflow, a conversion that loses the value, a shift by a count outside 0 to 31
        #[arg(long)]
        strict_arithmetic: bool,
    },
    /// Parse and type-check, and name all that is outside the subset
    Check {
        #[command(flatten)]
        input: Input,
    },
    /// Evaluate an expression, with every contract checked
    Eval {
        #[command(flatten)]
        input: Input,
        /// Scala that sees the members of every object, such as 'encode(List(1, 1, 2))'
        #[arg(long, value_name = "SCALA", allow_hyphen_values = true)]
        expr: String,
        /// Seconds before giving up
        #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
        timeout: Duration,
    },
    /// Write a munit suite of generated calls, with the results and failures that Margay's evaluator gives
    Testgen {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        request: Suite,
    },
    /// Write the bundled Scala library, to compile results with scalac
    Library {
        /// The folder that gets a folder `leon`
        dir: PathBuf,
        /// Write a folder `stainless` instead, for Scala 3
        #[arg(long)]
        stainless: bool,
    },
    /// List the rules and the grammar attributes, with their documentation
    Rules {
        /// Print one JSON document on standard output
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        experiment: ExperimentFlags,
    },
    /// Print the productions for each hole, and the number of terms of each size
    Grammar {
        #[command(flatten)]
        input: Input,
        /// Only these functions, each matched as a suffix of the qualified name
        #[arg(long, value_name = "f,Obj.g", value_delimiter = ',', allow_hyphen_values = true)]
        functions: Vec<String>,
        #[command(flatten)]
        experiment: ExperimentFlags,
    },
    /// Run tasks under experiments, and write a table and a plot
    Bench(Bench),
    /// Serve an editor, on standard input and output
    Lsp {
        #[command(flatten)]
        work: Work,
        #[command(flatten)]
        dialect: Dialect,
        /// Accepted, since some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Do one run for the server that started this process
        #[arg(long, hide = true)]
        worker: bool,
    },
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Start a plugin, or update one
    #[command(subcommand)]
    Plugin(PluginCommand),
}

impl Command {
    /// The program that it works on.
    pub fn input(&self) -> Option<&Input> {
        match self {
            Command::Synth { input, .. }
            | Command::Repair { input, .. }
            | Command::Verify { input, .. }
            | Command::Check { input }
            | Command::Eval { input, .. }
            | Command::Testgen { input, .. }
            | Command::Grammar { input, .. } => Some(input),
            _ => None,
        }
    }
}

#[derive(Args)]
pub struct Input {
    /// Scala files, folders of them, or - for standard input; together they are one program
    #[arg(value_name = "FILE", required = true)]
    pub paths: Vec<PathBuf>,
    /// Print one JSON document on standard output
    #[arg(long)]
    pub json: bool,
    /// Run again whenever a file changes
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub dialect: Dialect,
}

#[derive(Args)]
pub struct Dialect {
    /// Read every file as this version of Scala [default: what its syntax and imports show]
    #[arg(long, value_name = "2|3", value_parser = scala_version)]
    pub scala: Option<ScalaVersion>,
}

#[derive(Args)]
pub struct Suite {
    /// Only these functions, each matched as a suffix of the qualified name
    #[arg(long, value_name = "f,Obj.g", value_delimiter = ',', allow_hyphen_values = true)]
    pub functions: Vec<String>,
    /// The most calls to each function
    #[arg(long, value_name = "N", default_value = "20", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub calls: u16,
    /// Seconds for each function
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// The memory at which the work is given up, such as 500M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = bytes)]
    pub memory: u64,
    /// Write the suite to this file, and not to standard output
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Work {
    /// Only these functions, each matched as a suffix of the qualified name
    #[arg(long, value_name = "f,Obj.g", value_delimiter = ',', allow_hyphen_values = true)]
    pub functions: Vec<String>,
    /// Seconds for each function, all phases together
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Worker threads [default: all cores]; the answer does not depend on it
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The memory at which the work on a function is given up, such as 500M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = bytes)]
    pub memory: u64,
    /// Show each proof as an outline: its measure, lemmas and inductions
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub experiment: ExperimentFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Experiment")]
pub struct ExperimentFlags {
    /// An experiment file; the other flags change what it says
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Load rules and attributes from this library, which runs its code
    #[arg(long, value_name = "LIB")]
    pub plugin: Vec<PathBuf>,
    /// Exactly these rules, or changes such as -adt-split,+assert
    #[arg(long, value_name = "NAMES", value_delimiter = ',', allow_hyphen_values = true)]
    pub rules: Option<Vec<String>>,
    /// Exactly these attributes, or changes such as -neutral; or none
    #[arg(long, value_name = "NAMES", value_delimiter = ',', allow_hyphen_values = true)]
    pub attributes: Option<Vec<String>>,
    /// The size of the largest term that is explored [default: 13]
    #[arg(long, value_name = "N")]
    pub max_size: Option<u32>,
    /// Let one term stand for all that have its values on the tests [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    pub observational_equivalence: Option<bool>,
    /// Run the deadliest test first, and validate a few survivors one by one [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    pub ste_heuristics: Option<bool>,
    /// How splits compete with larger terms [default: balanced]
    #[arg(long, value_name = "balanced|uniform|terms-first")]
    pub cost_model: Option<String>,
    /// The Z3 library, or the program `z3` or `cvc5` [default: z3]
    #[arg(long, value_name = "z3|smt-z3|smt-cvc5")]
    pub solver: Option<String>,
}

#[derive(Subcommand)]
pub enum PluginCommand {
    /// Write a crate with a sample rule and a snapshot test
    New {
        /// A new folder, which also names the crate
        dir: PathBuf,
    },
    /// Bring the copy of Margay's sources in a plugin's crate up to this version
    Update {
        /// The folder of the crate
        #[arg(default_value = ".")]
        dir: PathBuf,
    },
}

#[derive(Args)]
pub struct Bench {
    /// Scala files or folders of them, each file a task; FILE#name works on one function
    #[arg(value_name = "TASK", required_unless_present_any = ["cell", "merge"])]
    pub tasks: Vec<PathBuf>,
    /// The folder for the results; what it already has is not run again
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Experiment files, one for each column [default: the default settings]
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub config: Vec<PathBuf>,
    /// What to do with each task
    #[arg(long, value_parser = ["synth", "repair", "verify"], default_value = "synth")]
    pub command: String,
    /// Seconds for each cell
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Memory for each cell
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = bytes)]
    pub memory: u64,
    /// Worker threads of each cell [default: all cores]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// How often each task is run under each experiment
    #[arg(long, value_name = "N", default_value = "1")]
    pub repeats: NonZeroUsize,
    /// Run nothing; print a shell command for each cell that has no result yet
    #[arg(long)]
    pub commands: bool,
    /// Run one cell of the plan in DIR, as those commands do
    #[arg(long, value_name = "KEY", conflicts_with_all = PLANNING)]
    pub cell: Option<String>,
    /// Run nothing; write the reports from the results in DIR
    #[arg(long, conflicts_with_all = PLANNING, conflicts_with = "cell")]
    pub merge: bool,
}

const PLANNING: [&str; 8] =
    ["tasks", "config", "command", "timeout", "memory", "jobs", "repeats", "commands"];

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write the whole input file, with the results in place, to this file
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Change the input files; results that are merely tested are left out
    #[arg(long)]
    pub write: bool,
    /// Let --write include results that are merely tested
    #[arg(long, requires = "write")]
    pub allow_unproved: bool,
    /// Print the changes as a unified diff
    #[arg(long)]
    pub diff: bool,
    /// Write the tree of the search to this HTML page
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Show the best partial program after a failed search
    #[arg(long, value_name = "on|off", default_value = "on", action = ArgAction::Set, value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    pub partial: bool,
}

fn scala_version(text: &str) -> Result<ScalaVersion, String> {
    match text {
        "2" => Ok(ScalaVersion::Two),
        "3" => Ok(ScalaVersion::Three),
        _ => Err("expected 2 or 3".into()),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    const A_YEAR: f64 = 3e7;

    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(A_YEAR))),
        _ => Err("expected a positive number of seconds".into()),
    }
}

fn bytes(text: &str) -> Result<u64, String> {
    let unit = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let megabytes = match unit.trim().to_uppercase().as_str() {
        "M" | "MB" | "MIB" => 1.0,
        "G" | "GB" | "GIB" => 1024.0,
        _ => return Err("expected a size with its unit, such as 500M or 4G".into()),
    };

    match text[..text.len() - unit.len()].parse::<f64>().map(|number| number * megabytes) {
        Ok(megabytes) if megabytes >= 1.0 => Ok((megabytes.min(1e12) as u64) << 20),
        _ => Err("expected at least 1M".into()),
    }
}
