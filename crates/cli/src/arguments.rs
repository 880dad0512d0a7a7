//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Writes and repairs recursive Scala functions from their contracts, and proves them.
#[derive(Parser)]
#[command(name = "margay", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_CODES: &str = "Exit codes: 0 all is proved; 1 something failed or is invalid; 2 bad usage, bad input, or Scala outside the subset; 3 otherwise.";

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
        /// Count Int overflow as a failure
        #[arg(long)]
        strict_arithmetic: bool,
    },
    /// Parse and type-check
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
    /// Write the bundled Scala library, to compile results with scalac
    Library {
        /// The folder that gets a folder `leon`
        dir: PathBuf,
    },
}

#[derive(Args)]
pub struct Input {
    /// Scala files, folders of them, or - for standard input; together they are one program
    #[arg(value_name = "FILE", required = true)]
    pub paths: Vec<PathBuf>,
    /// Print one JSON document on standard output
    #[arg(long)]
    pub json: bool,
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
    /// The SMT solver
    #[arg(long, value_enum, default_value = "z3")]
    pub solver: Solver,
    /// Show the measure, induction and lemmas that each proof used
    #[arg(long)]
    pub explain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Solver {
    /// The Z3 library, in this process
    Z3,
    /// The program `z3`
    SmtZ3,
    /// The program `cvc5`
    SmtCvc5,
}

#[derive(Args)]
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
}

fn seconds(text: &str) -> Result<Duration, String> {
    const A_YEAR: f64 = 3e7;

    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(A_YEAR))),
        _ => Err("expected a positive number of seconds".into()),
    }
}
