//! What the localisation rules share: subproblems for places inside a guide.

use itertools::Itertools;
use margay_ir::{Expr, Kind, Op, Problem, Solution, Step, Type, Var};
use margay_search::{Application, Context};

use crate::runs::Runs;

/// Those of `vars`, which are in order of binding, that have a name which no later one hides.
pub fn visible(vars: Vec<Var>) -> Vec<Var> {
    let mut named: Vec<Var> =
        vars.into_iter().rev().filter(|var| !var.name.is_empty()).unique_by(|var| var.name.clone()).collect();
    named.reverse();
    named
}

/// `code` with other expressions for some of its nodes.
pub fn replaced(code: &Expr, places: &[Expr], terms: &[Expr]) -> Expr {
    if let Some(index) = places.iter().position(|place| place.is(code)) {
        return terms[index].clone();
    }

    // What does not change stays the very same node, since places are known by identity.
    let mut has_changed = false;
    let rebuilt = code.map_children(|child, _| {
        let new = replaced(child, places, terms);
        has_changed |= !new.is(child);
        new
    });
    if has_changed { rebuilt } else { code.clone() }
}

/// The guide, if it is the function's whole body.
pub fn whole_body<'a>(problem: &'a Problem, context: &Context) -> Option<&'a Expr> {
    problem.guide.as_ref().filter(|guide| context.partial.with(guide).size() == guide.size())
}

pub fn term_or_hole(solution: &Solution) -> Expr {
    let ty = solution.term.ty().clone();
    Expr::if_else(solution.pre.clone(), solution.term.clone(), Expr::hole(ty.clone()), ty)
}

/// Whether the value of `place` is the value of `code`, when control gets there.
fn is_result(code: &Expr, place: &Expr) -> bool {
    code.is(place)
        || match code.kind() {
            Kind::Let(_, _, rest) => is_result(rest, place),
            Kind::Op(Op::If | Op::Assert(_), parts) => parts[1..].iter().any(|part| is_result(part, place)),
            Kind::Match(_, cases) => cases.iter().any(|case| is_result(&case.body, place)),
            _ => false,
        }
}

/// The problem of replacing `place`, a node of `guide`, with the rest of the guide as it is.
pub fn subproblem(problem: &Problem, guide: &Expr, place: &Expr) -> Problem {
    let mut inner = problem.clone();
    inner.path = problem.path.to(guide, place, &mut inner.fresh).0;
    inner.scope = visible(inner.variables());
    inner.guide = (!place.is_hole()).then(|| place.clone());

    if !is_result(guide, place) {
        let output = inner.fresh.var("x", slot_type(guide, place));
        inner.spec = problem.spec_of(&replaced(guide, std::slice::from_ref(place), &[output.expr()]));
        inner.outputs = vec![output];
    }
    inner
}

/// The type that code in the place of `place` must have.
fn slot_type(guide: &Expr, place: &Expr) -> Type {
    match guide.kind() {
        Kind::Let(var, value, _) if value.is(place) => var.ty.clone(),
        _ => place.ty().clone(),
    }
}

/// Blames `places` together: each is replaced, and the rest of `guide` stays.
pub fn blame(cost: u32, problem: &Problem, guide: &Expr, places: Vec<Expr>) -> Application {
    let subproblems = places.iter().map(|place| subproblem(problem, guide, place)).collect();
    let guide = guide.clone();

    Application::decompose(cost, subproblems, move |solutions| {
        Solution::total(replaced(&guide, &places, &solutions.iter().map(term_or_hole).collect::<Vec<_>>()))
    })
}

/// Whether every failing test gets to one of `places` before it goes wrong, in some call or other.
pub fn covers(runs: &mut Runs, guide: &Expr, places: &[Expr]) -> bool {
    let holes: Vec<Expr> = places.iter().map(|place| Expr::hole(place.ty().clone())).collect();
    runs.still_failing(&replaced(guide, places, &holes)) == 0
}

/// Whether every failing test could pass if `condition` could go either way each time it is evaluated.
pub fn could_be_to_blame(runs: &mut Runs, problem: &Problem, guide: &Expr, condition: &Expr) -> bool {
    let either = Expr::new(
        Kind::Choose(problem.fresh.clone().var("", Type::Boolean), Expr::boolean(true)),
        Type::Boolean,
    );
    runs.can_pass(&replaced(guide, std::slice::from_ref(condition), &[either]))
}

/// Blames the branches that failing calls take, all together; and, as further suspects, each single
/// branch that all failing tests get to, if only in a call that seems to succeed.
pub fn blame_branches(
    context: &Context,
    runs: &mut Runs,
    problem: &Problem,
    guide: &Expr,
    branches: &[Expr],
) -> Vec<Application> {
    let taken: Vec<Expr> = branches
        .iter()
        .filter(|branch| fails_in(context, &subproblem(problem, guide, branch), branch))
        .cloned()
        .collect();
    let mut applications = Vec::new();
    if taken.len() > 1 {
        applications.push(blame(1, problem, guide, taken.clone()));
    }

    for branch in branches.iter().filter(|&branch| covers(runs, guide, std::slice::from_ref(branch))) {
        let is_taken = taken.iter().any(|other| other.is(branch));
        applications.push(blame(if is_taken { 0 } else { 2 }, problem, guide, vec![branch.clone()]));
    }
    applications
}

/// Whether some test gets to `branch` and finds it wrong, with every recursive call right.
pub fn fails_in(context: &Context, inner: &Problem, branch: &Expr) -> bool {
    context.samples(inner).refuting_row(branch).is_some()
}

/// The variables that are bound on the way from the top of `guide` to `place`.
pub fn bound_on_the_way(problem: &Problem, guide: &Expr, place: &Expr) -> Vec<Var> {
    let (path, unbound) = margay_ir::Path::default().to(guide, place, &mut problem.fresh.clone());
    let bound = path.steps().iter().filter_map(|step| match step {
        Step::Bind(var, _) => Some(var.clone()),
        Step::Assume(_) => None,
    });
    bound.chain(unbound).collect()
}
