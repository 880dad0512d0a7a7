use margay_ir::{Problem, Var};
use margay_search::{Application, Context, Rule, register_rule};

register_rule! {
    /// Tries again without the `val`s before the hole that the specification does not mention.
    ///
    /// They are usually there to be used, so this comes later. But where they lead nowhere, they multiply the
    /// terms and the splits.
    ForgetContext, name = "forget-context", phase = Splitting, order = 80
}

impl Rule for ForgetContext {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let (program, graph) = (context.program(), context.session.evaluator.call_graph());
        let is_needless = |var: &Var| {
            let calls = program.callees(&problem.path.expand(&var.expr()));
            problem.spec.uses(var) == 0 && calls.into_iter().any(|callee| graph.is_recursive(callee))
        };

        // Variables that rules have made are newer than the output.
        let is_users = |var: &Var| problem.outputs.iter().all(|output| var.id < output.id);
        let (needless, needed): (Vec<Var>, Vec<Var>) = problem.scope.iter().cloned().partition(is_needless);
        if needless.len() < 2 || !problem.scope.iter().all(is_users) {
            return Vec::new();
        }

        let mut simpler = problem.clone();
        simpler.scope = needed;
        vec![Application::decompose(1, vec![simpler], |solutions| solutions[0].clone())]
    }
}
