//! What a plugin imports.
//!
//! A plugin is a `cdylib` with one file for each rule or attribute, and [`export_plugin!`] at its root.
//! The same files can be linked in instead, as modules of any crate in the program.
//!
//! ```
//! use margay_plugin::ir::{Expr, Problem, Solution};
//! use margay_plugin::{Application, Context, Rule, register_rule};
//!
//! register_rule! {
//!     /// Solves a problem whose specification is its Boolean output.
//!     Truth, name = "truth", phase = Closing, order = 50
//! }
//!
//! impl Rule for Truth {
//!     fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
//!         match problem.outputs.as_slice() {
//!             [only] if problem.spec == only.expr() => {
//!                 vec![Application::solved(Solution::total(Expr::boolean(true)))]
//!             }
//!             _ => Vec::new(),
//!         }
//!     }
//! }
//! ```

#[doc(hidden)]
pub mod boundary;
mod fingerprint;
#[cfg(feature = "host")]
pub mod host;

pub use margay_grammar::{Attribute, Label, NonTerminal, Operator, Production, SIZE, register_attribute};
pub use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};
pub use margay_ste::{Explorer, Reading, Samples, Validity};
pub use num_bigint::BigInt;
pub use {margay_eval as eval, margay_grammar as grammar, margay_ir as ir, margay_solver as solver, tracing};
