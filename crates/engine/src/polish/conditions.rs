//! Conditionals and Boolean expressions.

use margay_ir::{Expr, Kind, Op, Program};

/// Which of less, equal and greater each comparison admits, as three bits.
const COMPARISONS: [(Op, u8); 6] =
    [(Op::Lt, 1), (Op::Eq, 2), (Op::Le, 3), (Op::Gt, 4), (Op::Ne, 5), (Op::Ge, 6)];

/// The outcomes that `condition` admits, and the two sides that it compares.
fn outcomes(condition: &Expr) -> Option<(u8, &[Expr])> {
    let (op, sides) =
        condition.as_op().filter(|(_, sides)| sides.first().is_some_and(|side| side.ty().is_integer()))?;
    COMPARISONS.iter().find(|(own, _)| own == op).map(|&(_, outcomes)| (outcomes, sides))
}

/// `a || b` or `a && b` as one comparison, if both compare the same sides.
fn combined(a: &Expr, b: &Expr, combine: fn(u8, u8) -> u8) -> Option<Expr> {
    let ((these, sides), (those, _)) = (
        outcomes(a)?,
        outcomes(b).filter(|(_, others)| outcomes(a).is_some_and(|(_, sides)| sides == *others))?,
    );
    let admitted = combine(these, those);

    Some(match COMPARISONS.iter().find(|(_, outcomes)| *outcomes == admitted) {
        Some((op, _)) => Expr::relation(op.clone(), sides[0].clone(), sides[1].clone()),
        None => Expr::boolean(admitted != 0),
    })
}

pub fn simplify(expr: Expr) -> Expr {
    let simpler = match expr.as_op() {
        Some((Op::Or, [a, b])) => combined(a, b, |a, b| a | b),
        Some((Op::And, [a, b])) => combined(a, b, |a, b| a & b),
        Some((Op::If, [condition, then, otherwise])) => conditional(condition, then, otherwise, &expr),
        Some((Op::Project(index), [tuple])) => Some(tuple.project(*index)),
        Some((Op::Add, [a, b])) if let Some(sum) = sum_of_constants(a, b) => Some(sum),
        Some((Op::Sub, [zero, b])) if *zero == Expr::number(0, b.ty().clone()) => {
            Some(Expr::op(Op::Neg, vec![b.clone()], b.ty().clone()))
        }
        // `n + 1` reads better than `1 + n`.
        Some((Op::Add, [a, b])) if a.as_number().is_some() && b.as_number().is_none() => {
            Some(Expr::arithmetic(Op::Add, b.clone(), a.clone()))
        }
        _ => None,
    };
    simpler.unwrap_or(expr)
}

/// `1 + 1` is `2`, and `n + 1 + 1` is `n + 2`.
pub fn sum_of_constants(a: &Expr, b: &Expr) -> Option<Expr> {
    let sum = |constant: &Expr| {
        Some(Expr::number(i32::try_from(constant.as_number()? + b.as_number()?).ok()?, b.ty().clone()))
    };
    match a.as_op() {
        Some((Op::Add, [rest, constant])) => Some(Expr::arithmetic(Op::Add, rest.clone(), sum(constant)?)),
        _ => sum(a),
    }
}

fn conditional(condition: &Expr, then: &Expr, otherwise: &Expr, whole: &Expr) -> Option<Expr> {
    let build = |condition: Expr, then: &Expr, otherwise: &Expr| {
        Expr::if_else(condition, then.clone(), otherwise.clone(), whole.ty().clone())
    };
    let both = |op: Op, a: &Expr, b: &Expr| {
        simplify(if op == Op::And { a.clone().and(b.clone()) } else { a.clone().or(b.clone()) })
    };

    Some(match (then.as_bool(), otherwise.as_bool(), otherwise.as_op()) {
        _ if then == otherwise || otherwise.is_failure() => then.clone(),
        _ if then.is_failure() => otherwise.clone(),
        (Some(true), ..) => both(Op::Or, condition, otherwise),
        (Some(false), ..) => both(Op::And, &condition.negated(), otherwise),
        (_, Some(true), _) => both(Op::Or, &condition.negated(), then),
        (_, Some(false), _) => both(Op::And, condition, then),
        (.., Some((Op::If, [second, middle, last]))) if middle == then => {
            build(both(Op::Or, condition, second), then, last)
        }
        (.., Some((Op::If, [second, middle, last]))) if last == then => {
            build(combined(&condition.negated(), second, |a, b| a & b)?, middle, last)
        }
        _ if matches!(condition.as_op(), Some((Op::Not | Op::Ne, _))) => {
            build(condition.negated(), otherwise, then)
        }
        _ => return None,
    })
}

/// A solution's precondition, as a condition to show.
pub fn condition(program: &Program, pre: &Expr) -> Expr {
    let tidy = super::tidy(program, &program.fold(pre));

    // One case that is false says more as "is not that constructor".
    tidy.transform(&mut |inner| match inner.kind() {
        Kind::Match(scrutinee, cases) => {
            let (never, always): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.body.is_false());
            match (never.as_slice(), always.iter().all(|case| case.body.is_true())) {
                ([case], true)
                    if let margay_ir::Shape::Constructor(class) = case.pattern.shape
                        && case.pattern.parts.is_empty() =>
                {
                    Expr::relation(
                        Op::Ne,
                        scrutinee.clone(),
                        Expr::op(Op::New(class), Vec::new(), scrutinee.ty().clone()),
                    )
                }
                _ => inner,
            }
        }
        _ => inner,
    })
}
