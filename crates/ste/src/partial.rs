//! The partial solution: the body so far, with a placeholder for the problem at hand.

use margay_ir::{Expr, Kind, Type, Var};

/// Problems that are still open elsewhere are holes in it.
#[derive(Clone, Debug)]
pub struct Partial {
    body: Expr,
}

impl Partial {
    /// No supply of variables gets this far.
    const PLACEHOLDER: u32 = u32::MAX / 2;

    pub fn new(body: Expr) -> Self {
        Self { body }
    }

    pub fn placeholder(ty: Type) -> Expr {
        Var { id: Self::PLACEHOLDER, name: "".into(), ty }.expr()
    }

    /// Whether the problem at hand is the last one open.
    pub fn is_last(&self) -> bool {
        !self.body.exists(Expr::is_hole)
    }

    /// The body with `term` at the placeholder, where it sees the variables bound around that.
    pub fn with(&self, term: &Expr) -> Expr {
        self.body.transform(&mut |inner| match inner.kind() {
            Kind::Var(var) if var.id == Self::PLACEHOLDER => term.clone(),
            // A recursive call that a rule added and nothing uses would only run into holes.
            Kind::Let(var, _, rest) if inner.span().is_empty() && rest.uses(var) == 0 => rest.clone(),
            _ => inner,
        })
    }
}
