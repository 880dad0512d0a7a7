use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Context, Rule, register_rule};

register_rule! {
    /// Solves each side of a disjunction in the specification by itself.
    ///
    /// For `(p || q) && r`, if `p && r` has the solution `a` under the precondition `c`, and `q && r` has
    /// `b`, the program is `if (c) a else b`.
    CaseSplit, name = "case-split", phase = Splitting, order = 60
}

impl Rule for CaseSplit {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        let conjuncts = problem.spec.conjuncts();
        let is_choice = |conjunct: &Expr| {
            conjunct.disjuncts().iter().filter(|side| problem.mentions_outputs(side)).count() > 1
        };
        let Some(index) = conjuncts.iter().position(is_choice) else { return Vec::new() };

        let with_side = |side: Expr| {
            let mut conjuncts = conjuncts.clone();
            conjuncts[index] = side;
            problem.with_spec(Expr::all(conjuncts))
        };
        let ty = problem.output_type();

        vec![Application::decompose(
            3,
            conjuncts[index].disjuncts().into_iter().map(with_side).collect(),
            move |solutions| {
                let term = solutions.iter().rfold(Expr::unreachable(ty.clone()), |otherwise, solution| {
                    Expr::if_else(solution.pre.clone(), solution.term.clone(), otherwise, ty.clone())
                });
                Solution::new(Expr::any(solutions.iter().map(|solution| solution.pre.clone())), term)
            },
        )]
    }
}
