//! Matches: dead cases, nested patterns, and names that nothing uses.

use margay_ir::{Case, Expr, Fresh, Kind, Op, Pattern, Program, Shape, Var};

pub fn simplify(program: &Program, expr: Expr) -> Expr {
    let Kind::Match(scrutinee, cases) = expr.kind() else { return expr };

    let live: Vec<Case> =
        cases.iter().filter(|case| !case.body.is_failure()).flat_map(merge_nested).collect();
    let is_used = |case: &Case| case.guard.is_some() || case.body.mentions_any(&case.pattern.binders());
    let Some(first) = live.first() else { return Expr::unreachable(expr.ty().clone()) };

    if live.iter().all(|case| !is_used(case) && case.body == first.body) {
        return first.body.clone();
    }
    if let ([case], Some((Op::Tuple, _))) = (live.as_slice(), scrutinee.as_op())
        && case.guard.is_none()
        && program.fold(&case.pattern.condition(scrutinee)).is_true()
    {
        return Expr::lets(case.pattern.bindings(scrutinee), case.body.clone());
    }
    if let [case] = live.as_slice()
        && let Some(sunk) = sink(scrutinee, case)
    {
        return sunk;
    }
    Expr::matching(scrutinee.clone(), live, expr.ty().clone())
}

/// Matches on a variable whose fields `term` would otherwise reach through a cast.
pub fn without_casts(program: &Program, term: &Expr, fresh: &mut Fresh) -> Expr {
    let free = term.free_vars();
    let cast = term.find_all(|_| true).into_iter().find_map(|inner| match inner.as_op()? {
        (&Op::Field(class, _), [value])
            if value.ty().class() != Some(class) && free.contains(value.as_var()?) =>
        {
            Some((class, value.clone()))
        }
        _ => None,
    });
    let Some((class, value)) = cast.filter(|(class, _)| {
        !term.exists(|inner| matches!(inner.as_op(), Some((Op::Is(tested), _)) if tested == class))
    }) else {
        return term.clone();
    };

    let fields = program.fields(class, &value);
    let vars: Vec<Var> = program[class]
        .fields
        .iter()
        .zip(&fields)
        .map(|(declared, field)| fresh.var(&declared.name, field.ty().clone()))
        .collect();
    let body = term
        .replace(&mut |inner| fields.iter().position(|field| field == inner).map(|index| vars[index].expr()));

    let pattern = Pattern::new(
        Shape::Constructor(class),
        vars.iter().map(Pattern::variable).collect(),
        value.ty().clone(),
    );
    Expr::matching(value, vec![Case::new(pattern, without_casts(program, &body, fresh))], term.ty().clone())
}

/// Moves `val (a, b) = scrutinee` into the only branch that needs it.
fn sink(scrutinee: &Expr, case: &Case) -> Option<Expr> {
    let binders = case.pattern.binders();
    let is_branching = match case.body.kind() {
        Kind::Match(_, cases) => cases.len() > 1 && cases.iter().all(|case| case.guard.is_none()),
        Kind::Op(op, _) => *op == Op::If,
        _ => false,
    };

    let users: Vec<usize> = (0..)
        .zip(case.body.children())
        .filter(|(_, child)| child.mentions_any(&binders))
        .map(|(index, _)| index)
        .collect();
    let wrap = |child: &Expr| {
        Expr::matching(
            scrutinee.clone(),
            vec![Case::new(case.pattern.clone(), child.clone())],
            child.ty().clone(),
        )
    };
    (is_branching && case.pattern.shape == Shape::Tuple && users.len() == 1 && users[0] > 0).then(|| {
        case.body
            .map_children(|child, _| if child.mentions_any(&binders) { wrap(child) } else { child.clone() })
    })
}

/// `case C(x) => x match { case p => e }` is `case C(p) => e`.
fn merge_nested(case: &Case) -> Vec<Case> {
    let Kind::Match(subject, inner) = case.body.kind() else { return vec![case.clone()] };
    let Some(var) = subject.as_var().filter(|var| case.guard.is_none() && binds_plainly(&case.pattern, var))
    else {
        return vec![case.clone()];
    };

    // Inner matches are exhaustive on the inputs that get there, so no case falls through to a later one.
    let merge = |inner: &Case| {
        let narrowed = match inner.pattern.shape {
            Shape::Constructor(class) => Var { ty: var.ty.at_class(class), ..var.clone() },
            _ => var.clone(),
        };
        let mut graft = |part: Pattern| match &part.binder {
            Some(binder) if binder == var => {
                Pattern { binder: Some(narrowed.clone()), ..inner.pattern.clone() }
            }
            _ => part,
        };
        Case {
            pattern: case.pattern.transform(&mut graft),
            guard: inner.guard.clone(),
            body: inner.body.with(var, &narrowed.expr()),
        }
    };
    if inner.iter().any(|inner| inner.pattern.binder.is_some()) {
        vec![case.clone()]
    } else {
        inner.iter().map(merge).collect()
    }
}

fn binds_plainly(pattern: &Pattern, var: &Var) -> bool {
    (pattern.binder.as_ref() == Some(var) && pattern.shape == Shape::Any)
        || pattern.parts.iter().any(|part| binds_plainly(part, var))
}

/// Where a variable is known to be `Nil`, writing `Nil` says more than its name.
fn with_constant(scrutinee: &Expr, case: Case) -> Case {
    match (scrutinee.as_var(), &case.pattern.shape) {
        (Some(var), &Shape::Constructor(class)) if case.pattern.parts.is_empty() => {
            let constant = Expr::op(Op::New(class), Vec::new(), var.ty.clone());
            let is_inspected = |inner: &Expr| match inner.kind() {
                Kind::Op(Op::New(_) | Op::Tuple, _) | Kind::Var(_) => false,
                _ => inner.uses(var) > 0,
            };
            if case.body.exists(is_inspected) {
                case
            } else {
                Case { body: case.body.with(var, &constant), ..case }
            }
        }
        _ => case,
    }
}

/// Writes `_` for unused names, and one `case _` for last cases that agree.
pub fn finish(program: &Program, expr: Expr) -> Expr {
    let Kind::Match(scrutinee, cases) = expr.kind() else { return expr };

    let without_unused = |case: &Case| {
        let is_used = |var: &Var| case.guard.iter().chain([&case.body]).any(|code| code.uses(var) > 0);
        let mut forget = |mut part: Pattern| {
            part.binder = part.binder.filter(is_used);
            let says_nothing = part.shape == Shape::Tuple
                && part.parts.iter().all(|inner| inner.shape == Shape::Any && inner.binder.is_none());
            if says_nothing {
                Pattern { binder: part.binder.clone(), ..Pattern::wildcard(part.ty) }
            } else {
                part
            }
        };
        Case { pattern: case.pattern.transform(&mut forget), ..case.clone() }
    };
    let mut cases: Vec<Case> =
        cases.iter().map(without_unused).map(|case| with_constant(scrutinee, case)).collect();

    // Cases are disjoint, so those that agree can be gathered at the end.
    let is_bare = |case: &Case| case.guard.is_none() && case.pattern.binders().is_empty();
    let agreeing = |body: &Expr| cases.iter().filter(|case| is_bare(case) && case.body == *body).count();
    let common = cases
        .iter()
        .map(|case| &case.body)
        .max_by_key(|body| agreeing(body))
        .filter(|body| agreeing(body) > 1)
        .cloned();

    if let Some(body) = common.filter(|_| {
        program.constructors(scrutinee.ty()).len() > 1
            && cases.iter().all(|case| case.pattern.shape != Shape::Any)
    }) {
        cases.retain(|case| !is_bare(case) || case.body != body);
        cases.push(Case::new(Pattern::wildcard(scrutinee.ty().clone()), body));
    }
    Expr::matching(scrutinee.clone(), cases, expr.ty().clone())
}
