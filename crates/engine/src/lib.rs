//! Margay as a library: load a program, fill its holes, mend its faults, prove its contracts, evaluate it.
//!
//! Each of [`synthesize`], [`repair`], [`verify`] and [`check`] takes the files of one program, and gives a
//! [`Report`] with a result for each function. An [`Error`] means that the run could not start. Nothing here
//! knows of terminals, and the only files it opens are the plugins that an [`Experiment`] names.
//!
//! ```
//! use margay_engine::{Settings, SourceFile, Status};
//!
//! let text = "
//!     import leon.lang._, leon.lang.synthesis._
//!     object Numbers {
//!       def next(n: BigInt): BigInt = choose((m: BigInt) => m > n && m < n + 2)
//!     }";
//! let report = margay_engine::synthesize(vec![SourceFile::new("Numbers.scala", text)], &Settings::default())?;
//!
//! assert_eq!(report.results[0].status, Status::Proved);
//! assert_eq!(report.results[0].code.as_deref(), Some("n + 1"));
//! assert!(report.files[0].text.contains("(n + 1) ensuring"));
//! # Ok::<(), margay_engine::Error>(())
//! ```
//!
//! [`Settings`] also has a token to cancel a run from another thread, and an observer of its progress. The
//! example `ablate` shows an experiment: `cargo run --example ablate`.
#![warn(missing_docs)]

mod check;
mod contracts;
mod editing;
mod error;
mod evaluate;
mod experiment;
mod explain;
mod externs;
mod inductive;
mod journal;
mod judge;
mod load;
mod outline;
mod polish;
mod recovery;
mod repair;
mod report;
mod select;
mod session;
mod settings;
mod synth;
mod testgen;
mod trace;
mod unsolvable;
mod verify;
mod watchdog;

pub use check::{check, check_with};
pub use error::{Diagnostic, Error, Severity};
pub use evaluate::{Evaluation, evaluate};
pub use experiment::{Entry, Experiment, Setup};
pub use margay_ir::Cancel;
pub use margay_plugin::host::{PluginError, new_plugin, shared_sources};
use margay_rules as _;
pub use margay_syntax::{SourceFile, library_files, stainless_files};
pub use outline::{Definition, outline, outline_with};
pub use recovery::{Checkpoint, Worker};
pub use repair::repair;
pub use report::{FunctionResult, Proof, Report, Status, Stuck};
pub use settings::{Event, ScalaVersion, Settings};
pub use synth::{Alternative, GrammarReport, grammars, synthesize};
pub use testgen::{TestSuite, Untested, testgen};
pub use trace::{TracedAttempt, TracedCost, TracedProblem};
pub use verify::verify;
#[doc(hidden)]
pub use watchdog::resident_memory;
