//! The search for a program: an AND/OR graph of problems, explored cheapest first on several threads.
//!
//! It knows the [`Rule`] trait and no particular rule. Which task starts next depends only on results
//! that have been merged, and the order of merging depends only on the effort that tasks state, so the number of
//! threads changes the speed and nothing else.

mod cost;
mod graph;
mod job;
mod pool;
mod record;
mod rule;
mod search;

pub use cost::CostModel;
pub use graph::Route;
#[doc(hidden)]
pub use inventory;
pub use margay_ste::{Context, Progress};
pub use record::{AttemptNode, Mishap, ProblemNode, Record, Spent};
pub use rule::{Application, Closer, Phase, Registration, Rule, Rules};
pub use search::{Candidate, Decision, Ending, Goal, Pause, Search};
