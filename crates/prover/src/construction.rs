//! Instances that are still being built.
//!
//! A class invariant is checked by running code on an instance that may break it. So the encoder does not assume
//! an invariant inside the functions that its check calls. What is proved *about* those functions must not rest
//! on the invariant either: neither directly, nor through other functions, whose proofs do assume it.

use margay_ir::{ClassId, Expr, FunId, Op, Type};
use margay_solver::{Query, Theory};

use crate::prover::Attempt;
use crate::type_arguments::type_arguments;

impl Attempt<'_> {
    /// The invariants whose checks may hand `function` the instance that is being built.
    pub(crate) fn pending_invariants(&self, function: FunId) -> Vec<FunId> {
        let classes = (0..).map(ClassId).zip(&self.program.classes);
        let invariants = classes.filter_map(|(id, class)| Some((id, class.invariant?)));

        invariants
            .filter(|&(class, invariant)| self.may_hand_over(class, invariant, function))
            .map(|(_, invariant)| invariant)
            .collect()
    }

    fn may_hand_over(&self, class: ClassId, invariant: FunId, function: FunId) -> bool {
        let program = self.program;
        let called = self.graph.closure([invariant]);
        if !called.contains(&function) || (function != invariant && self.reads_only_fields(invariant)) {
            return false;
        }

        let is_of_hierarchy =
            |ty: &Type| ty.class().is_some_and(|own| program.root(own) == program.root(class));
        let can_hold_instance = |ty: &Type| program.can_hold(ty, &is_of_hierarchy);
        let is_type_argument = || {
            called.iter().flat_map(|&id| type_arguments(program, id)).any(|(_, _, ty)| can_hold_instance(&ty))
        };

        program[function].params.iter().any(|param| can_hold_instance(&param.ty))
            || (!program[function].type_params.is_empty() && is_type_argument())
    }

    /// Whether `invariant` uses `this` only to select its fields, which are built already.
    fn reads_only_fields(&self, invariant: FunId) -> bool {
        let function = &self.program[invariant];
        let Some(this) = function.params.first() else { return false };
        let is_selection = |code: &Expr| matches!(code.as_op(), Some((Op::Field(..), [owner])) if owner.as_var() == Some(this));

        function.code().all(|code| code.uses(this) == code.find_all(is_selection).len())
    }

    /// A query for claims that will be used on the calls to `function`, or inside it.
    pub(crate) fn query_about(&mut self, function: FunId, theory: Theory) -> Query<'_> {
        // Otherwise the query may assume more: the invariants of all its inputs.
        let is_special =
            self.program[function].flags.wrapping || !self.pending_invariants(function).is_empty();

        let mut query = self.solver.query(theory);
        if is_special {
            query.within(function);
        }
        query
    }
}
