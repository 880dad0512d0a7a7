use margay_ir::{Case, ClassId, Expr, Op, Pattern, Problem, Program, Shape, Solution, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{field_names, is_named};

register_rule! {
    /// Matches on a variable of an abstract class, with one subproblem for each constructor.
    ///
    /// `l match { case Nil() => ..; case Cons(h, t) => .. }`. Results of recursive calls can be split too.
    AdtSplit, name = "adt-split", phase = Splitting, order = 20
}

impl Rule for AdtSplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        problem.scope.iter().filter_map(|var| split(problem, context.program(), var)).collect()
    }
}

fn split(problem: &Problem, program: &Program, var: &Var) -> Option<Application> {
    let value = var.expr();
    let mut constructors = possible_constructors(problem, program, var);
    let is_open =
        |&class: &ClassId| program.fields(class, &value).iter().all(|field| is_named(problem, field));
    if constructors.len() < 2 && constructors.iter().all(is_open) {
        return None;
    }

    // Base cases come first, so that recursive cases find them in the partial solution.
    let root = var.ty.class().map(|class| program.root(class));
    let recursive_fields = |class: &ClassId| {
        program[*class]
            .fields
            .iter()
            .filter(|field| field.ty.class().map(|class| program.root(class)) == root)
            .count()
    };
    constructors.sort_by_key(recursive_fields);

    let mut patterns = Vec::new();
    let mut subproblems = Vec::new();
    for class in constructors {
        let mut inner = problem.assuming(&value.is_instance(class));
        let fields = field_names(program, class).into_iter().zip(program.fields(class, &value));
        let parts = fields.map(|(name, field)| Pattern::variable(&inner.bind(&name, field))).collect();
        patterns.push(Pattern::new(Shape::Constructor(class), parts, var.ty.clone()));
        subproblems.push(inner);
    }

    let ty = problem.output_type();
    Some(Application::decompose(cost(problem, var), subproblems, move |solutions| {
        Solution::combine(solutions, &ty, |bodies, ty| {
            Expr::matching(
                value.clone(),
                patterns
                    .iter()
                    .cloned()
                    .zip(bodies)
                    .map(|(pattern, body)| Case::new(pattern, body))
                    .collect(),
                ty,
            )
        })
    }))
}

/// Those that the path does not rule out in so many words.
fn possible_constructors(problem: &Problem, program: &Program, var: &Var) -> Vec<ClassId> {
    let all = program.constructors(&var.ty);
    let test = |class: ClassId| var.expr().is_instance(class);

    match all.iter().find(|&&class| problem.path.states(&test(class))) {
        Some(&known) => vec![known],
        None => all.iter().copied().filter(|&class| !problem.path.states(&test(class).negated())).collect(),
    }
}

/// Most functions start by matching on a parameter, and few look deep inside one.
fn cost(problem: &Problem, var: &Var) -> u32 {
    let is_matched = |fact: &Expr| matches!(fact.as_op(), Some((Op::Is(_), _)));
    let is_first = !problem.path.facts().any(is_matched);
    if is_first && !matches!(problem.path.definition(var).and_then(Expr::as_op), Some((Op::Call(..), _))) {
        1
    } else {
        2
    }
}
