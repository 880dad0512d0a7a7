//! What an SMT solver must do for us.

mod integers;
mod launcher;
#[cfg(feature = "native")]
mod native;
mod process;
mod smtlib;

use margay_ir::Cancel;
use num_bigint::BigInt;

use crate::Result;
use crate::terms::{Term, Terms};

pub use integers::Integers;
pub use launcher::Launcher;

/// Which SMT solver answers queries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverKind {
    /// The Z3 library, in this process.
    #[default]
    Z3,
    /// The program `z3`, over SMT-LIB.
    SmtZ3,
    /// The program `cvc5`, over SMT-LIB.
    SmtCvc5,
}

impl SolverKind {
    /// Fails if the solver is a program that cannot be started.
    pub fn check_installed(self) -> Result<()> {
        if self == SolverKind::Z3 { Ok(()) } else { Launcher::from(self).start(&Cancel::default()).map(drop) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown,
}

pub trait Backend: Send {
    /// Forgets every assertion.
    fn clear(&mut self) -> Result<()>;

    fn assert(&mut self, terms: &Terms, formula: Term) -> Result<()>;

    /// `assumptions` are Boolean constants or their negations. `steps` bounds the solver's effort.
    fn check(&mut self, terms: &Terms, assumptions: &[Term], steps: u32, cancel: &Cancel) -> Result<Answer>;

    /// The values in the last model of Boolean (0 or 1), integer and bit-vector (unsigned) terms.
    ///
    /// Models are read only this way, which works alike on every solver and version.
    fn values(&mut self, terms: &Terms, scalars: &[Term]) -> Result<Vec<BigInt>>;
}
