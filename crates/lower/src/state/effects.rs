//! Which variables a piece of code changes, itself or through the functions that it calls.

use indexmap::IndexSet;
use margay_ir::{Effect, Expr, FunId, Op, Var};
use margay_typer::Sequence;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lowered;

#[derive(Default)]
pub struct Effects {
    /// The parameters that each function changes in place, and the variables around it that it changes.
    written: FxHashMap<FunId, Vec<Var>>,
    /// For each local function, the variables around it that it uses and that anything changes.
    captured: FxHashMap<FunId, Vec<Var>>,
    /// The variables that are given another value somewhere.
    pub assigned: FxHashSet<Var>,
    /// The variables whose fields or elements are changed somewhere.
    pub mutated: FxHashSet<Var>,
}

/// What `place` is a field or an element of.
pub fn container<'e>(lowered: &Lowered, place: &'e Expr) -> Option<&'e Expr> {
    match (place.as_op()?, lowered.standard_call(place)) {
        ((Op::Field(..), [owner]), _) => Some(owner),
        (_, Some(("apply", [array, _]))) if lowered.sequence_kind(array.ty()) == Some(Sequence::Array) => {
            Some(array)
        }
        _ => None,
    }
}

/// The variable that `place` is, or is a part of.
pub fn root<'e>(lowered: &Lowered, place: &'e Expr) -> Option<&'e Var> {
    place.as_var().or_else(|| root(lowered, container(lowered, place)?))
}

pub fn returns(code: &Expr) -> bool {
    code.exists(|inner| matches!(inner.as_op(), Some((Op::Effect(Effect::Return), _))))
}

fn without_own(code: &Expr, mut vars: IndexSet<Var>) -> IndexSet<Var> {
    if !vars.is_empty() {
        code.walk(&mut |inner| inner.for_each_child(|_, binders| vars.retain(|var| !binders.contains(var))));
    }

    vars
}

impl Effects {
    pub fn of(lowered: &Lowered) -> Self {
        let program = &lowered.program;
        let bodies: Vec<(FunId, &Expr)> =
            program.function_ids().filter_map(|id| Some((id, program[id].body.as_ref()?))).collect();
        let mut effects = Effects::default();

        while bodies.iter().filter(|&&(id, body)| effects.update(lowered, id, body)).count() > 0 {}

        effects
    }

    /// Whether anything new is learnt of the function.
    fn update(&mut self, lowered: &Lowered, id: FunId, body: &Expr) -> bool {
        let function = &lowered.program[id];
        let mut is_new = false;

        for (var, is_in_place) in self.changes(lowered, body) {
            is_new |= if is_in_place { &mut self.mutated } else { &mut self.assigned }.insert(var);
        }

        let written = self.writes(lowered, body);
        let mut captured = if function.flags.local { self.changing_reads(body) } else { IndexSet::new() };

        captured.retain(|var| !function.params.contains(var));

        for (table, found) in [(&mut self.written, written), (&mut self.captured, captured)] {
            for var in found {
                let known = table.entry(id).or_default();

                if !known.contains(&var) {
                    known.push(var);
                    is_new = true;
                }
            }
        }

        is_new
    }

    pub fn written_by(&self, id: FunId) -> &[Var] {
        self.written.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn captured_by(&self, id: FunId) -> &[Var] {
        self.captured.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Whether the function has to be rewritten.
    pub fn concerns(&self, id: FunId, body: &Expr) -> bool {
        let is_imperative = |code: &Expr| match code.as_op() {
            Some((Op::Call(callee, _), _)) => self.is_step(code) || !self.captured_by(*callee).is_empty(),
            other => matches!(other, Some((Op::Effect(_), _))),
        };

        !self.captured_by(id).is_empty() || body.exists(is_imperative)
    }

    /// Whether this very node has an effect.
    pub fn is_step(&self, code: &Expr) -> bool {
        match code.as_op() {
            Some((Op::Effect(effect), _)) => !matches!(effect, Effect::Old | Effect::Copy),
            Some((Op::Call(callee, _), _)) => !self.written_by(*callee).is_empty(),
            _ => false,
        }
    }

    /// Each change in `code`, with whether it is one in place.
    fn changes(&self, lowered: &Lowered, code: &Expr) -> Vec<(Var, bool)> {
        let mut changes = Vec::new();

        code.walk(&mut |inner| match inner.as_op() {
            Some((Op::Effect(Effect::Assign), [place, _])) => {
                changes.extend(root(lowered, place).map(|var| (var.clone(), place.as_var().is_none())))
            }
            Some((Op::Call(callee, _), args)) => {
                changes.extend(self.written_by(*callee).iter().filter_map(|var| {
                    match lowered.program[*callee].params.iter().position(|param| param == var) {
                        Some(position) => Some((root(lowered, args.get(position)?)?.clone(), true)),
                        None => Some((var.clone(), self.mutated.contains(var))),
                    }
                }))
            }
            _ => {}
        });

        changes
    }

    /// The variables around `code` that it changes.
    pub fn writes(&self, lowered: &Lowered, code: &Expr) -> IndexSet<Var> {
        without_own(code, self.changes(lowered, code).into_iter().map(|(var, _)| var).collect())
    }

    pub fn acts_outside(&self, lowered: &Lowered, code: &Expr) -> bool {
        returns(code) || !self.writes(lowered, code).is_empty()
    }

    /// The variables around `code` that it uses, itself or through local functions that capture them.
    pub fn reads(&self, code: &Expr) -> IndexSet<Var> {
        let mut vars = IndexSet::new();

        code.walk(&mut |inner| match inner.as_op() {
            Some((Op::Call(callee, _), _)) => vars.extend(self.captured_by(*callee).iter().cloned()),
            _ => vars.extend(inner.as_var().cloned()),
        });

        without_own(code, vars)
    }

    /// Those of them that anything changes.
    pub fn changing_reads(&self, code: &Expr) -> IndexSet<Var> {
        self.reads(code)
            .into_iter()
            .filter(|var| self.assigned.contains(var) || self.mutated.contains(var))
            .collect()
    }
}
