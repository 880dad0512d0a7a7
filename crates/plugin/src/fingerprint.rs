//! What must be equal before a Rust value may pass between two builds. Rust has no stable ABI.

use std::fmt;

use crate::boundary::Host;

/// The meaning of the exported functions. Only the first one can never change.
const PROTOCOL: u32 = 1;

/// Shown without allocating, as a plugin has no allocator of Margay's yet.
pub struct Fingerprint;

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let panics = if cfg!(panic = "unwind") { "unwind" } else { "abort" };
        write!(f, "protocol {PROTOCOL}, {}, panic={panics}, layout {:08x}", env!("MARGAY_BUILD"), layout())
    }
}

/// The sources pin the versions of their dependencies, but a feature of one can still change its types.
fn layout() -> u32 {
    let sizes = [
        size_of::<Host>(),
        size_of::<margay_ir::Kind>(),
        size_of::<margay_ir::Problem>(),
        size_of::<margay_ir::Function>(),
        size_of::<margay_ir::CallGraph>(),
        size_of::<margay_eval::Machine>(),
        size_of::<margay_eval::Value>(),
        size_of::<margay_solver::Solver>(),
        size_of::<margay_grammar::NonTerminal>(),
        size_of::<margay_grammar::Grammar>(),
        size_of::<margay_ste::Session>(),
        size_of::<margay_ste::Explorer>(),
        size_of::<num_bigint::BigInt>(),
        size_of::<tracing::Metadata>(),
    ];
    sizes.into_iter().fold(0, |hash: u32, size| hash.wrapping_mul(1021).wrapping_add(size as u32))
}
