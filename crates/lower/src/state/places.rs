//! Assignments to variables, fields and the elements of arrays.

use margay_ir::{Expr, Op, Span, Type};
use margay_typer::{Sequence, outside_subset};

use super::effects::{container, root};
use super::steps::Steps;
use super::{Rewriter, Rewritten};
use crate::{instead, node};

impl Rewriter<'_> {
    pub(super) fn assignment(
        &mut self,
        place: &Expr,
        value: &Expr,
        span: Span,
        steps: &mut Steps,
    ) -> Rewritten<Expr> {
        let place = self.with_settled_indices(place, steps)?;

        self.require_same_place(&place, value)?;
        self.note_stored(&place, value)?;

        let value = self.value(value, steps)?;

        if place.as_var().is_none() {
            self.require_owned(&place)?;
        }

        self.store(&place, value, span, steps)?;
        Ok(Expr::unit())
    }

    /// Evaluates the indices in `place`, and leaves its variable as it is written.
    pub(super) fn with_settled_indices(&mut self, place: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let (Some(owner), Some((op, operands))) = (container(self.lowered, place), place.as_op()) else {
            return match place.as_var() {
                Some(_) => Ok(place.clone()),
                None => Err(instead(
                    place.span(),
                    "changing what has no local name",
                    "make it a local `val`, or use an immutable value",
                )),
            };
        };

        let mut settled = vec![self.with_settled_indices(owner, steps)?];

        for index in &operands[1..] {
            self.require_same_place(place, index)?;

            // A variable may get another version before the place is used.
            let (value, var) = (self.value(index, steps)?, self.unnamed(Type::Int));

            steps.bind(var.clone(), value);
            settled.push(var.expr());
        }

        Ok(node(op.clone(), settled, place.ty().clone(), place.span()))
    }

    /// The JVM finds the object before it evaluates `later`. That must not put another one in its place.
    pub(super) fn require_same_place(&self, place: &Expr, later: &Expr) -> Rewritten<()> {
        let Some(owner) = container(self.lowered, place) else { return Ok(()) };
        let may_be_replaced = |var| owner.as_var().is_none() || self.effects.assigned.contains(var);

        match root(self.lowered, place) {
            Some(var) if may_be_replaced(var) && self.effects.writes(self.lowered, later).contains(var) => {
                Err(instead(later.span(), "this effect inside an assignment", "give its value a name first"))
            }
            _ => Ok(()),
        }
    }

    /// Makes a version of the variable of `place` that has `value` there.
    pub(super) fn store(
        &mut self,
        place: &Expr,
        value: Expr,
        span: Span,
        steps: &mut Steps,
    ) -> Rewritten<()> {
        let Some(owner) = container(self.lowered, place) else {
            if let Some(var) = place.as_var() {
                steps.bind(self.next_version(var), value);
            }

            return Ok(());
        };

        let old = self.rewritten(owner)?;

        let changed = match place.as_op() {
            Some((&Op::Field(class, index), _)) => {
                let old = self.settled(old, steps);
                let mut fields = self.lowered.program.fields(class, &old);

                fields[index] = value;
                node(Op::New(class), fields, owner.ty().clone(), span)
            }
            Some((Op::Call(_, types), [_, index])) => {
                let lowered = &*self.lowered;
                let is_for_lists = |id: &&margay_ir::FunId| {
                    lowered.program[**id]
                        .params
                        .first()
                        .is_some_and(|this| lowered.sequence_kind(&this.ty) == Some(Sequence::List))
                };
                let updated =
                    lowered.symbols.standard_functions("scala.members", "updated").iter().find(is_for_lists);
                let updated = *updated.ok_or_else(|| outside_subset(span, "this assignment"))?;

                node(
                    Op::Call(updated, types.clone()),
                    vec![old, index.clone(), value],
                    owner.ty().clone(),
                    span,
                )
            }
            _ => return Err(outside_subset(span, "this assignment")),
        };

        self.store(owner, changed, span, steps)
    }
}
