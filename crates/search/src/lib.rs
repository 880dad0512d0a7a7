//! The search for a program: an AND/OR graph of problems, explored cheapest first on several threads.
//!
//! It knows the [`Rule`] trait and no particular rule. Which task starts next depends only on results
//! that have been merged, and results are merged in the order their tasks started, so the number of
//! threads changes the speed and nothing else.

mod graph;
mod job;
mod pool;
mod rule;
mod search;

#[doc(hidden)]
pub use inventory;
pub use margay_ste::{Context, Progress};
pub use rule::{Application, Closer, Decomposition, Phase, Registration, Rule, Rules};
pub use search::{Candidate, Decision, Ending, Goal, Search};
