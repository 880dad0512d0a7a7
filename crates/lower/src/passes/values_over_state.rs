//! A `val` outside any function is held as a function, and an invariant is assumed of every instance. Neither is
//! right for one that can be changed, or that reads what can be.

use margay_ir::{Expr, FunId, Kind, Op, Var};
use margay_typer::Role;

use crate::{Lowered, instead};

impl Lowered {
    pub(crate) fn refuse_values_over_state(&mut self) {
        // There, each assignment to a field must keep the invariant.
        let keeps_invariants = self.symbols.libraries.root().is_some();

        for (id, body) in self.own_bodies() {
            let (function, info) = (&self.program[id], &self.symbols[id]);
            let is_value = (info.role == Role::Val || info.is_lazy) && !function.flags.local;
            let is_settled = is_value || (info.role == Role::Invariant && !keeps_invariants);
            let this = function.params.first().filter(|this| is_settled && self.holds_state(&this.ty));

            let cause = if is_value && self.holds_state(&function.result) && !self.is_never_changed(id) {
                instead(
                    function.span,
                    "a `val` that others can change in place",
                    "use a `Vector` or another immutable value",
                )
            } else if this.is_some_and(|this| self.reads_state(&body, this)) {
                instead(
                    function.span,
                    "a `val` or a `require` of a class that reads what can be changed",
                    "make it a `def`",
                )
            } else if !self.symbols[id].is_extern
                || !function.params.iter().any(|param| self.holds_state(&param.ty))
            {
                continue;
            } else {
                instead(
                    function.span,
                    "an `@extern` function that could change its argument",
                    "pass it an immutable value",
                )
            };

            self.discard(id, cause);
        }
    }

    /// Whether only the program can name the `val`, and neither changes anything nor hands anything mutable out.
    fn is_never_changed(&self, id: FunId) -> bool {
        let hands_out = |(user, body): (FunId, Expr)| {
            user != id
                && self.program.callees(&body).contains(&id)
                && self.holds_state(&self.program[user].result)
        };

        !self.symbols[id].is_inherited
            && !self.symbols.has_writes
            && !self.own_bodies().into_iter().any(hands_out)
    }

    fn reads_state(&self, code: &Expr, this: &Var) -> bool {
        let is_fixed_field = |code: &Expr| match code.as_op() {
            Some((Op::Field(class, index), [owner])) => {
                owner.as_var() == Some(this) && !self.symbols[*class].fields[*index].is_mutable
            }
            _ => false,
        };

        match (code.kind(), self.standard_call(code)) {
            (Kind::Var(var), _) => var == this,
            // An array keeps its length.
            (_, Some(("length" | "size" | "isEmpty" | "nonEmpty", [array])))
                if is_fixed_field(array) && self.sequence_kind(array.ty()).is_some() =>
            {
                false
            }
            _ if is_fixed_field(code) => self.holds_state(code.ty()),
            _ => code.children().into_iter().any(|child| self.reads_state(child, this)),
        }
    }
}
