use itertools::Itertools;
use margay_eval::Value;
use margay_ir::{Expr, Op, Problem, Var};
use margay_search::{Application, Context, Rule, register_rule};
use margay_solver::{Budget, Outcome, Refute, Theory};
use margay_ste::Samples;

use crate::support::shortlist;

register_rule! {
    /// Lets the solver find the constants of a linear formula for an integer output.
    ///
    /// It is asked for `c1 * a + c2 * b + c0` that meets the specification on some tests. So
    /// `x + 17 * b == 4 * (a + 250)` gives `4 * a - 17 * b + 1000`.
    Coefficients, name = "coefficients", phase = Closing, order = 48
}

impl Rule for Coefficients {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        const MOST_VARIABLES: usize = 6;

        let variables = variables(problem);
        let applies = problem.output_type().is_integer()
            && (1..=MOST_VARIABLES).contains(&variables.len())
            && !context.is_recursive(&problem.spec)
            && problem.spec.free_vars().iter().all(|var| var.ty.is_integer());
        applies
            .then(|| {
                shortlist(14, |problem, context, samples| {
                    fit(problem, context, samples).into_iter().collect()
                })
            })
            .into_iter()
            .collect()
    }
}

const BUDGET: Budget = Budget { rounds: 2, unfoldings: 20, steps: 100_000, refute: Refute::Always };

fn variables(problem: &Problem) -> Vec<Expr> {
    problem
        .scope
        .iter()
        .filter(|var| var.ty == problem.output_type() && problem.spec.uses(var) > 0)
        .map(Var::expr)
        .collect()
}

fn fit(problem: &Problem, context: &mut Context, samples: &mut Samples) -> Option<Expr> {
    const ROWS: usize = 12;

    let ty = problem.output_type();
    let factors: Vec<Expr> = variables(problem).into_iter().chain([Expr::number(1, ty.clone())]).collect();
    let mut fresh = problem.fresh.clone();
    let unknowns: Vec<Var> = factors.iter().map(|_| fresh.var("", ty.clone())).collect();

    let products = unknowns
        .iter()
        .zip(&factors)
        .map(|(unknown, factor)| Expr::arithmetic(Op::Mul, unknown.expr(), factor.clone()));
    let claim = problem.spec_of(&products.reduce(|sum, product| Expr::arithmetic(Op::Add, sum, product))?);

    // The last rows are the largest, and those that refuted earlier formulas.
    let mut instances = Vec::new();
    for row in (0..samples.fill(Samples::PLENTY)).rev().take(ROWS) {
        let known = claim.free_vars().into_iter().filter(|var| !unknowns.contains(var));
        let values: Option<Vec<(Var, Expr)>> =
            known.map(|var| samples.constant(&var.expr(), row).map(|value| (var, value))).collect();
        instances.push(claim.substitute(&values?));
    }

    let mut query = context.solver.query(Theory::default());
    query.inputs(&unknowns).ok()?;
    let all_hold = query.never_false(&Expr::all(instances).negated()).ok()?;
    let Ok(Outcome::Confirmed(model)) = query.search(&[all_hold], BUDGET, &mut |_| true) else { return None };

    let small = |value: &Value| i32::try_from(value.as_number()?).ok().filter(|&number| number != i32::MIN);
    let coefficients: Vec<i32> = model.inputs.iter().map(small).collect::<Option<_>>()?;
    formula(coefficients.into_iter().zip(factors).collect())
}

/// The sum as a person would write it. The last factor is the constant 1.
fn formula(terms: Vec<(i32, Expr)>) -> Option<Expr> {
    let product = |coefficient: i32, factor: Expr| {
        let number = Expr::number(coefficient, factor.ty().clone());
        match coefficient {
            _ if factor.as_number().is_some() => number,
            1 => factor,
            _ => Expr::arithmetic(Op::Mul, number, factor),
        }
    };

    let mut terms = terms
        .into_iter()
        .filter(|&(coefficient, _)| coefficient != 0)
        .sorted_by_key(|(coefficient, factor)| (factor.as_number().is_some(), *coefficient < 0));
    let first = terms.next().map(|(coefficient, factor)| product(coefficient, factor))?;
    Some(terms.fold(first, |sum, (coefficient, factor)| {
        Expr::arithmetic(
            if coefficient < 0 { Op::Sub } else { Op::Add },
            sum,
            product(coefficient.abs(), factor),
        )
    }))
}
