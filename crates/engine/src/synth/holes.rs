//! From the holes of a function to synthesis problems, and from solutions back to the holes.

use margay_ir::{CallGraph, Check, Expr, FunId, Kind, Op, Path, Problem, Solution, Unsupported, Var};
use margay_search::Goal;
use margay_syntax::Loaded;

/// Holes that are solved as one problem, because a postcondition ties them together.
#[derive(Clone)]
struct Group {
    /// The innermost expression that has them all. The solution is evaluated just before it.
    anchor: Expr,
    holes: Vec<Expr>,
    /// One for each hole.
    outputs: Vec<Var>,
}

#[derive(Clone)]
pub struct Holes {
    body: Expr,
    /// Whether the body is one `choose` whose predicate the postcondition checks anyway.
    is_checked_by_post: bool,
    groups: Vec<Group>,
    pub problems: Vec<Problem>,
}

impl Holes {
    pub fn new(loaded: &Loaded, graph: &CallGraph, id: FunId) -> Result<Self, Unsupported> {
        let function = &loaded.program[id];
        if let Some(cause) = graph.unsupported(&loaded.program, id) {
            return Err(cause.clone());
        }
        let body = function.body.clone().unwrap_or_else(Expr::unit);
        let mut fresh = loaded.program.fresh.clone();

        let group = |holes: Vec<Expr>| Group {
            anchor: common_ancestor(&body, &holes),
            outputs: holes.iter().map(|hole| fresh.var("x", hole.ty().clone())).collect(),
            holes,
        };
        let groups: Vec<Group> = partition(&body, function.post.is_some()).into_iter().map(group).collect();

        let mut start = Path::default();
        start.assume(&function.precondition());

        let mut problems = Vec::new();
        for group in &groups {
            let (path, unbound) = start.to(&body, &group.anchor, &mut fresh);
            let post = unbound.is_empty().then(|| {
                let result = result_with(&body, group);
                function
                    .post
                    .as_ref()
                    .map_or_else(|| assertions_hold(&result, &group.outputs), |post| post.of(&result))
            });
            let conditions = group
                .holes
                .iter()
                .zip(&group.outputs)
                .map(|(hole, output)| own_condition(hole, output, group));

            let conjuncts = loaded.program.expose(graph, &Expr::all(conditions.chain(post))).conjuncts();
            let spec = Expr::all(itertools::Itertools::unique(conjuncts.into_iter()));

            let mut problem =
                Problem::new(function.params.clone(), path, group.outputs.clone(), spec, fresh.clone());
            // Tests give no values to a lambda's parameters.
            if problem.spec.mentions_any(&unbound)
                || problem.path.steps().iter().any(|step| step_mentions(step, &unbound))
            {
                let reason =
                    "a hole that depends on a parameter of a lambda is outside what can be synthesized";
                return Err(Unsupported { span: function.span, reason: reason.into() });
            }

            problem.scope = problem
                .variables()
                .into_iter()
                .filter(|var| group.holes.iter().all(|hole| loaded.writer().is_visible(hole.span(), var)))
                .collect();
            problem.hints = group
                .holes
                .iter()
                .flat_map(suggestions)
                .filter(|hint| problem.can_write(hint))
                .cloned()
                .collect();
            problems.push(problem);
        }
        let is_checked_by_post = function.post.as_ref().is_some_and(|post| {
            let stated = post.condition.conjuncts();
            body.is_hole()
                && choice_condition(&body, &post.result).conjuncts().iter().all(|own| stated.contains(own))
        });
        Ok(Self { body, is_checked_by_post, groups, problems })
    }

    pub fn goal(&self) -> Goal {
        let holes = self.clone();
        Goal::new(self.problems.clone(), move |solutions| holes.body_with(solutions))
    }

    /// The function's body with `solutions` in it, checking each `choose`. Where a solution's
    /// precondition is false there is still a hole.
    pub fn body_with(&self, solutions: &[Solution]) -> Expr {
        self.replace_groups(&self.body, solutions)
    }

    pub fn body_with_terms(&self, terms: &[Expr]) -> Expr {
        self.body_with(&terms.iter().cloned().map(Solution::total).collect::<Vec<_>>())
    }

    fn replace_groups(&self, code: &Expr, solutions: &[Solution]) -> Expr {
        let inner = |code: &Expr| code.map_children(|child, _| self.replace_groups(child, solutions));
        let Some((group, solution)) =
            self.groups.iter().zip(solutions).find(|(group, _)| group.anchor.is(code))
        else {
            return inner(code);
        };

        let ty = solution.term.ty().clone();
        let term = Expr::if_else(solution.pre.clone(), solution.term.clone(), Expr::hole(ty.clone()), ty);
        if self.is_checked_by_post {
            return term;
        }

        let filled = code.replace(&mut |inner| {
            let output = &group.outputs[group.holes.iter().position(|hole| hole.is(inner))?];
            let condition = choice_condition(inner, output);
            Some(Expr::op(
                Op::Assert(Check::Postcondition),
                vec![condition, output.expr()],
                output.ty.clone(),
            ))
        });
        Expr::destructure(&group.outputs, term, filled)
    }

    /// Each hole with its own code.
    pub fn fillings(&self, terms: &[Expr]) -> Vec<(Expr, Expr)> {
        let of_group = |(group, term): (&Group, &Expr)| -> Vec<(Expr, Expr)> {
            match group.holes.as_slice() {
                [only] => vec![(only.clone(), term.clone())],
                holes => holes
                    .iter()
                    .enumerate()
                    .map(|(index, hole)| (hole.clone(), crate::polish::component(term, index, hole.ty())))
                    .collect(),
            }
        };
        self.groups.iter().zip(terms).flat_map(of_group).collect()
    }

    /// What the inputs must meet for every solution's precondition to hold, as far as that can be said.
    pub fn requirement(&self, solutions: &[Solution], own_pre: &Expr) -> Expr {
        let skipped = own_pre.conjuncts().len();
        let on_path = |(problem, solution): (&Problem, &Solution)| {
            problem.path.steps()[skipped..].iter().rfold(solution.pre.clone(), |rest, step| match step {
                _ if rest.is_true() => rest,
                margay_ir::Step::Bind(var, value) => Expr::let_in(var.clone(), value.clone(), rest),
                margay_ir::Step::Assume(fact) => fact.negated().or(rest),
            })
        };
        Expr::all(self.problems.iter().zip(solutions).map(on_path))
    }
}

fn step_mentions(step: &margay_ir::Step, vars: &[Var]) -> bool {
    let (margay_ir::Step::Assume(code) | margay_ir::Step::Bind(_, code)) = step;
    code.mentions_any(vars)
}

fn suggestions(hole: &Expr) -> &[Expr] {
    hole.as_op().map_or(&[], |(_, suggestions)| suggestions)
}

fn choice_condition(hole: &Expr, output: &Var) -> Expr {
    match hole.kind() {
        Kind::Choose(var, predicate) => predicate.with(var, &output.expr()),
        _ => Expr::boolean(true),
    }
}

/// What a hole says of its own value: a `choose`'s predicate, or that it is one of several suggestions.
fn own_condition(hole: &Expr, output: &Var, group: &Group) -> Expr {
    let condition = match suggestions(hole) {
        [] | [_] => choice_condition(hole, output),
        several => Expr::any(several.iter().map(|suggestion| output.expr().equals(suggestion.clone()))),
    };

    // Inside a group, it matters only if control gets there, and may speak of what was bound on the way.
    let (path, _) = Path::default().to(&group.anchor, hole, &mut margay_ir::Fresh::default());
    let whole = path.steps().iter().rfold(condition, |rest, step| match step {
        _ if rest.is_true() => rest,
        margay_ir::Step::Bind(var, value) => Expr::let_in(var.clone(), value.clone(), rest),
        margay_ir::Step::Assume(fact) => fact.clone().implies(rest),
    });
    with_outputs(&whole, group)
}

fn with_outputs(code: &Expr, group: &Group) -> Expr {
    code.replace(&mut |inner| Some(group.outputs[group.holes.iter().position(|hole| hole.is(inner))?].expr()))
}

fn has_holes_of(code: &Expr, holes: &[Expr]) -> usize {
    code.find_all(|inner| holes.iter().any(|hole| hole.is(inner))).len()
}

fn common_ancestor(code: &Expr, holes: &[Expr]) -> Expr {
    let has_all = code.children().into_iter().find(|child| has_holes_of(child, holes) == holes.len());
    has_all.map_or(code.clone(), |child| common_ancestor(child, holes))
}

/// The function's result on the path to the group's anchor, with its outputs for the holes.
fn result_with(code: &Expr, group: &Group) -> Expr {
    let is_branch = |index: usize| match code.kind() {
        Kind::Let(..) | Kind::Op(Op::If | Op::Assert(_), _) => index > 0,
        Kind::Match(_, cases) => cases.iter().any(|case| case.body.is(code.children()[index])),
        _ => false,
    };

    match code.children().iter().position(|child| has_holes_of(child, &group.holes) == group.holes.len()) {
        Some(index) if is_branch(index) => result_with(code.children()[index], group),
        Some(index) => {
            let inner = code.children()[index];
            code.map_children(
                |child, _| if child.is(inner) { result_with(child, group) } else { child.clone() },
            )
        }
        None => with_outputs(code, group),
    }
}

/// What the `assert`s and inner `ensuring`s that `code` starts with claim of `outputs`.
fn assertions_hold(code: &Expr, outputs: &[Var]) -> Expr {
    match code.kind() {
        _ if !code.mentions_any(outputs) => Expr::boolean(true),
        Kind::Op(Op::Assert(_), parts) => parts[0].clone().and(assertions_hold(&parts[1], outputs)),
        Kind::Let(var, value, rest) => {
            let later = assertions_hold(rest, &[outputs, std::slice::from_ref(var)].concat());
            let bound = if later.is_true() { later } else { Expr::let_in(var.clone(), value.clone(), later) };
            assertions_hold(value, outputs).and(bound)
        }
        Kind::Op(op, operands) if !matches!(op, Op::If | Op::And | Op::Or | Op::Implies) => {
            Expr::all(operands.iter().map(|operand| assertions_hold(operand, outputs)))
        }
        _ => Expr::boolean(true),
    }
}

/// The holes in evaluation order. With `are_tied`, those that one run can reach together form one group.
fn partition(code: &Expr, are_tied: bool) -> Vec<Vec<Expr>> {
    if code.is_hole() {
        return vec![vec![code.clone()]];
    }

    let by_child: Vec<Vec<Vec<Expr>>> =
        code.children().into_iter().map(|child| partition(child, are_tied)).collect();
    let are_exclusive = match code.kind() {
        Kind::Op(Op::If, _) => by_child[0].is_empty(),
        Kind::Match(_, cases) => {
            by_child[0].is_empty()
                && cases.iter().flat_map(|case| &case.guard).all(|guard| !guard.exists(Expr::is_hole))
        }
        _ => false,
    };

    let is_mixed = by_child.iter().filter(|groups| !groups.is_empty()).count() > 1 && !are_exclusive;
    if is_mixed && are_tied { vec![by_child.concat().concat()] } else { by_child.concat() }
}
