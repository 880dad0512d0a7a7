use itertools::Itertools;
use margay_ir::{Problem, Type};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{branch, distinct_variables};

register_rule! {
    /// Branches on whether two variables of a type without order are equal: `if (a == b) .. else ..`.
    ///
    /// Equality is all that can be asked of values of a type parameter.
    EqualitySplit, name = "equality-split", phase = Splitting, order = 40
}

impl Rule for EqualitySplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let program = context.program();
        let mut samples = context.samples(problem);
        let is_atomic = |ty: &Type| matches!(ty, Type::Param(_) | Type::Char | Type::Byte | Type::String);
        let variables = distinct_variables(problem, &mut samples, |ty| {
            is_atomic(ty) || (ty.class().is_some() && !program.has_functions(ty))
        });

        let mut applications = Vec::new();
        for (earlier, later) in variables.iter().tuple_combinations().filter(|(a, b)| a.ty == b.ty) {
            let equal = later.expr().equals(earlier.expr());
            let sides = [equal.clone(), equal.negated()];

            if sides.iter().all(|side| samples.sometimes(side)) {
                // Whole structures are seldom compared.
                applications.push(branch(
                    if is_atomic(&earlier.ty) { 1 } else { 5 },
                    sides.map(|side| (side, problem.clone())).into(),
                ));
            }
        }
        applications
    }
}
