//! What a query may take for granted, beyond the program.

use std::sync::Arc;

use margay_ir::{Expr, FunId, Var};

/// A property of every call to a function, like one more postcondition.
///
/// It holds whenever its condition can be evaluated without failing. Using it evaluates calls that the
/// program never makes, so every function that it mentions must be known to return.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub function: FunId,
    pub result: Var,
    /// One more variable, for all values of which the condition holds.
    pub any: Option<Var>,
    /// Speaks of the function's parameters, `result` and `any`.
    pub condition: Expr,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Theory {
    pub facts: Vec<Arc<Fact>>,
    /// Functions whose postcondition is neither assumed nor asked for.
    pub without_post: Vec<FunId>,
    /// A function that is known only by its contract.
    pub opaque: Option<FunId>,
    /// Whether overflow, a conversion that loses the value, and a shift by a count outside 0 to 31 are failures.
    pub checks_overflow: bool,
    /// Whether the code may compare functions or instances of unseen subclasses, even in generic functions and
    /// in closures. It can then tell apart values that the formula cannot.
    pub compares_references: bool,
    /// Whether the code may see the order of a set, or a `toString` that is not known. A call that reaches such
    /// code may then give different results for equal arguments.
    pub sees_unspecified: bool,
    /// Whether numbers of a fixed size go to the solver as integers. That is far faster for sums and bounds, and
    /// loses what is not linear.
    pub prefers_integers: bool,
    /// Whether their products and quotients are then exact all the same. The solver may give up on those.
    pub has_products: bool,
}
