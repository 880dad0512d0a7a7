use itertools::Itertools;
use margay_ir::{Expr, Op, Problem, Var};
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::{Samples, Validity};

use crate::support::{is_named, with_bindings};

register_rule! {
    /// Introduce Rec. Calls: names the result of each recursive call on smaller arguments.
    ///
    /// Smaller than a parameter are its parts that have its type, `n - 1` where `n > 0`, and `n + 1`
    /// where `n < 0`. The result is one more variable, known to meet the postcondition: terms can use it,
    /// and splits can take it apart. In `case Cons(h, t) =>` of `f(l)`, this adds `val rest = f(t)`.
    RecursiveCalls, name = "recursive-calls", phase = Normalizing, order = 80
}

/// Each call widens the grammar and needs a value in every test.
const MOST_CALLS: usize = 6;

impl Rule for RecursiveCalls {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let (program, id) = (context.program(), context.session.function);
        let function = &program[id];
        let own = function.params.len() - function.captured;
        let mut samples = None;

        let mut choices: Vec<Vec<Expr>> = Vec::new();
        for (position, param) in function.params.iter().enumerate() {
            let same = if position < own { writable(problem, param) } else { Some(param.expr()) };
            let smaller = if position < own {
                smaller(problem, context, param, same.as_ref(), &mut samples)
            } else {
                Vec::new()
            };
            choices.push(same.into_iter().chain(smaller).collect());
        }

        let changes = |args: &Vec<Expr>| {
            args.iter()
                .zip(&function.params)
                .filter(|(arg, param)| problem.path.expand(arg) != param.expr())
                .count()
        };
        let argument_lists = choices
            .into_iter()
            .multi_cartesian_product()
            .take(64)
            .filter(|args| changes(args) > 0)
            .sorted_by_key(changes);

        let mut inner = problem.clone();
        let mut bindings = Vec::new();
        for args in argument_lists.take(MOST_CALLS) {
            let pre =
                function.pre.as_ref().map(|pre| function.instantiate(pre, &function.own_types(), &args));
            let call = program.call(id, function.own_types(), args);

            if !is_named(problem, &call)
                && pre.is_none_or(|pre| samples.get_or_insert_with(|| context.samples(problem)).always(&pre))
            {
                bindings.push((inner.bind("rest", call.clone()), call));
            }
        }
        if bindings.is_empty() { Vec::new() } else { vec![with_bindings(inner, bindings)] }
    }
}

/// The parameter, or a variable that equals it where it is hidden.
fn writable(problem: &Problem, param: &Var) -> Option<Expr> {
    problem
        .scope
        .iter()
        .chain(&problem.spare)
        .map(Var::expr)
        .find(|var| problem.path.expand(var) == param.expr())
}

/// The paper's `argsSmaller`.
fn smaller(
    problem: &Problem,
    context: &mut Context,
    param: &Var,
    same: Option<&Expr>,
    samples: &mut Option<Samples>,
) -> Vec<Expr> {
    if !param.ty.is_integer() {
        let is_part = |var: &&Var| {
            context.program().is_subtype(&var.ty, &param.ty)
                && is_selected_from(&problem.path.expand(&var.expr()), param)
        };
        return problem.scope.iter().filter(is_part).map(Var::expr).collect();
    }

    let Some(number) = same else { return Vec::new() };
    let constant = |value: i32| Expr::number(value, param.ty.clone());
    let towards_zero = [(Op::Gt, Op::Sub), (Op::Lt, Op::Add)].into_iter().find(|(sign, _)| {
        let has_sign = Expr::relation(sign.clone(), number.clone(), constant(0));
        problem.path.states(&has_sign) || is_implied(problem, context, &has_sign, samples)
    });
    towards_zero.map(|(_, step)| Expr::arithmetic(step, number.clone(), constant(1))).into_iter().collect()
}

fn is_selected_from(value: &Expr, whole: &Var) -> bool {
    matches!(value.as_op(), Some((Op::Field(..) | Op::Project(_), [inner])) if inner.as_var() == Some(whole) || is_selected_from(inner, whole))
}

fn is_implied(problem: &Problem, context: &mut Context, fact: &Expr, samples: &mut Option<Samples>) -> bool {
    // The solver is asked last: a path says nothing of what it never mentions, and tests refute most.
    let vars: Vec<Var> = problem.path.expand(fact).free_vars().into_iter().collect();
    if !problem.path.facts().any(|known| problem.path.expand(known).mentions_any(&vars)) {
        return false;
    }

    let samples = samples.get_or_insert_with(|| context.samples(problem));
    samples.fill(1) > 0
        && samples.always(fact)
        && context.validate(problem, &[], fact, samples) == Validity::Valid
}
