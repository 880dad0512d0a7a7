//! Proves that functions meet their contracts and terminate. Only this crate can make a [`Proved`].
//!
//! The argument has two halves, and neither assumes the other. *Safety*: no function is the first to fail
//! a check, given that the calls before that point returned, and so met their contracts. *Termination*:
//! there is no endless chain of calls. If both hold for a function and all that it calls, every call
//! within its precondition returns a value that meets its postcondition.

mod by_name;
mod choices;
mod conjectures;
mod construction;
mod discharge;
mod encodings;
mod facts;
mod goals;
mod helpers;
mod induction;
mod invariants;
mod kernel;
mod laws;
mod lemmas;
mod memory;
mod outline;
mod portfolio;
mod prover;
mod references;
mod refute;
mod safety;
mod tactics;
mod termination;
mod theorems;
mod type_arguments;
mod verdict;

pub use margay_solver::Fact;
pub use memory::Memory;
pub use outline::{Argument, Case, Claim, Stuck};
pub use prover::{Options, Prover};
pub use verdict::{Counterexample, Explanation, Gap, Proved, Verdict};
