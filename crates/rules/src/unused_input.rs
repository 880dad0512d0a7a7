use margay_ir::{Problem, Step, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

register_rule! {
    /// Keeps out of terms an input that neither the specification nor the path mentions.
    ///
    /// An input that holds values of a type parameter or functions stays: it may be their only source.
    UnusedInput, name = "unused-input", phase = Normalizing, order = 60
}

impl Rule for UnusedInput {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let on_path = |var: &Var| {
            problem.path.steps().iter().any(|(Step::Assume(code) | Step::Bind(_, code))| code.uses(var) > 0)
        };
        let is_unused = |var: &Var| {
            problem.inputs.contains(var)
                && problem.spec.uses(var) == 0
                && !on_path(var)
                && !var.ty.exists(&|part| matches!(part, Type::Param(_) | Type::Function(..)))
                && !context.program().has_invariants(&var.ty)
        };

        let (unused, used): (Vec<Var>, Vec<Var>) = problem.scope.iter().cloned().partition(is_unused);
        if unused.is_empty() {
            return Vec::new();
        }

        let mut simpler = problem.clone();
        simpler.scope = used;
        simpler.spare.extend(unused);
        vec![Application::rewrite(simpler)]
    }
}
