use itertools::Itertools;
use margay_ir::{Expr, Problem, Solution, Type, Var};
use margay_search::Application;
use margay_ste::Samples;

/// An `if` chain. Each branch is a condition with its problem; the last condition is implied by the others.
pub fn branch(cost: u32, branches: Vec<(Expr, Problem)>) -> Application {
    let ty = branches.first().map_or(Type::Unit, |(_, problem)| problem.output_type());
    let cost = cost + branches.first().map_or(0, |(_, problem)| super::surcharge(problem));
    let (conditions, problems): (Vec<Expr>, Vec<Problem>) = branches
        .into_iter()
        .map(|(condition, problem)| (condition.clone(), problem.assuming(&condition)))
        .unzip();

    Application::decompose(cost, problems, move |solutions| {
        Solution::combine(solutions, &ty, |mut parts, ty| {
            let last = parts.pop().unwrap_or_else(|| Expr::unreachable(ty.clone()));
            let earlier = conditions.iter().cloned().zip(parts);
            earlier.rfold(last, |otherwise, (condition, then)| {
                Expr::if_else(condition, then, otherwise, ty.clone())
            })
        })
    })
}

/// The variables in scope whose type passes `test`, but for those that equal an earlier one in all samples.
pub fn distinct_variables(
    problem: &Problem,
    samples: &mut Samples,
    test: impl Fn(&Type) -> bool,
) -> Vec<Var> {
    let fitting = problem.scope.iter().filter(|var| test(&var.ty));
    fitting.unique_by(|var| (var.ty.clone(), samples.column(&var.expr()))).cloned().collect()
}
