use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

register_rule! {
    /// Moves the conjuncts that mention no output to the precondition of the solution.
    ///
    /// No output can make them true, so where they are false the problem is impossible. In
    /// `choose((x: BigInt) => a > 0 && x < a)`, the solution needs `a > 0`, and may rely on it.
    Assert, name = "assert", phase = Normalizing, order = 30
}

impl Rule for Assert {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        let (open, fixed): (Vec<Expr>, Vec<Expr>) =
            problem.spec.conjuncts().into_iter().partition(|conjunct| problem.mentions_outputs(conjunct));
        if fixed.is_empty() {
            return Vec::new();
        }
        if fixed.iter().any(Expr::is_false) {
            return vec![Application::solved(Solution::impossible(problem.output_type()))];
        }

        let needed = Expr::all(fixed);
        let simpler = problem.assuming(&needed).with_spec(Expr::all(open));
        vec![Application::decompose(0, vec![simpler], move |solutions| {
            Solution::new(needed.clone().and(solutions[0].pre.clone()), solutions[0].term.clone())
        })]
    }
}
