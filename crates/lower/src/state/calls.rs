//! Operands with effects, and calls to functions that change something.

use itertools::Itertools;
use margay_ir::{Expr, FunId, Op, Var};

use super::effects::root;
use super::steps::{Steps, packed_type};
use super::{Rewriter, Rewritten};
use crate::{instead, node};

impl Rewriter<'_> {
    /// Passes a local function the versions of the `var`s that it uses.
    pub(super) fn with_captured_arguments(&self, code: Expr) -> Expr {
        match code.as_op() {
            Some((op @ Op::Call(callee, _), args)) if !self.effects.captured_by(*callee).is_empty() => {
                let versions = self.effects.captured_by(*callee).iter().map(|var| self.version(var).expr());

                node(
                    op.clone(),
                    args.iter().cloned().chain(versions).collect(),
                    code.ty().clone(),
                    code.span(),
                )
            }
            _ => code,
        }
    }

    pub(super) fn operation(
        &mut self,
        code: &Expr,
        op: &Op,
        operands: &[Expr],
        steps: &mut Steps,
    ) -> Rewritten<Expr> {
        let callee = if let Op::Call(callee, _) = op { Some(*callee) } else { None };
        let changed = callee.map_or(Vec::new(), |callee| self.changed_positions(callee));
        let mut args = operands.to_vec();

        // Named arguments, and the operands of `::`, are evaluated as they are written.
        let order = (0..operands.len()).sorted_by_key(|&position| {
            (operands[position].span().is_empty(), operands[position].span().start)
        });
        let order: Vec<usize> = order.collect();

        for (turn, &position) in order.iter().enumerate() {
            let operand = &operands[position];
            let later = Expr::tuple(order[turn + 1..].iter().map(|&other| operands[other].clone()).collect());
            let is_replaced = |var: &Var| {
                self.effects.writes(self.lowered, &later).contains(var)
                    && (self.effects.assigned.contains(var) || operand.as_var().is_none())
            };

            if self.is_implicit_copy(operand)
                && self
                    .effects
                    .reads(operand)
                    .iter()
                    .any(|var| self.effects.writes(self.lowered, &later).contains(var))
            {
                return Err(instead(
                    operand.span(),
                    "changing a collection inside a call on it",
                    "give the argument a name first",
                ));
            }

            let is_place = root(self.lowered, operand).is_some_and(|var| !is_replaced(var));
            let is_run_first = operand.is_lambda()
                && callee
                    .is_some_and(|callee| self.lowered.program[callee].flags.standard && !changed.is_empty());

            args[position] = if is_place
                && (changed.contains(&position) || self.lowered.holds_state(operand.ty()))
            {
                self.with_settled_indices(operand, steps)?
            } else if changed.contains(&position) && !self.is_new(operand) {
                return Err(instead(
                    operand.span(),
                    "changing what has no local name",
                    "make it a local `val`, or use an immutable value",
                ));
            } else {
                let value =
                    if is_run_first { self.without_effects(operand)? } else { self.value(operand, steps)? };
                let var = self.unnamed(value.ty().clone());

                // It is no part of what is written, so nothing gives it another version.
                steps.bind(var.clone(), value);
                self.here.owned.extend(self.is_new(operand).then(|| var.clone()));
                var.expr()
            };
        }

        let settled = node(op.clone(), args, code.ty().clone(), code.span());

        match callee.filter(|&callee| !self.effects.written_by(callee).is_empty()) {
            Some(callee) => self.changing_call(callee, op, &settled, steps),
            None => self.value(&settled, steps),
        }
    }

    /// Whether `code` takes the elements of a mutable collection, where the JVM goes on using the collection itself.
    pub(super) fn is_implicit_copy(&self, code: &Expr) -> bool {
        match code.as_op() {
            Some((Op::Convert | Op::Call(..), [inner])) if inner.span() == code.span() => {
                self.lowered.holds_state(inner.ty()) || self.is_implicit_copy(inner)
            }
            _ => false,
        }
    }

    /// The positions of the parameters that `callee` changes.
    pub(super) fn changed_positions(&self, callee: FunId) -> Vec<usize> {
        let params = &self.lowered.program[callee].params;

        self.effects
            .written_by(callee)
            .iter()
            .filter_map(|var| params.iter().position(|param| param == var))
            .collect()
    }

    fn changing_call(&mut self, callee: FunId, op: &Op, call: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let operands: Vec<Expr> = call.children().into_iter().cloned().collect();
        let params = &self.lowered.program[callee].params;
        let place_of = |var: &Var| {
            params
                .iter()
                .position(|param| param == var)
                .map_or(var.expr().at(call.span()), |position| operands[position].clone())
        };
        let places: Vec<Expr> = self.effects.written_by(callee).iter().map(place_of).collect();

        self.require_separate_arguments(callee, &operands, call.span())?;

        let finals: Vec<Var> = places.iter().map(|place| self.unnamed(place.ty().clone())).collect();
        let args = operands.iter().map(|operand| self.rewritten(operand)).collect::<Rewritten<_>>()?;
        let packed = self.with_captured_arguments(node(
            op.clone(),
            args,
            packed_type(call.ty(), &finals),
            call.span(),
        ));
        let value = self.unpack(packed, call.ty(), &finals, steps);

        for (place, last) in places.iter().zip(&finals) {
            self.store(place, self.version(last).expr(), call.span(), steps)?;
        }

        if call.span() != self.dropped {
            self.note_sharing(call)?;
        }

        Ok(value)
    }
}
