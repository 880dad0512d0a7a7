//! How large an edit is.

use margay_ir::{Case, Expr, Kind, Op, Pattern};

/// The cost of changing or adding one node. Deleting one costs 1.
pub const CHANGE: usize = 2;

/// The cost of turning `old` into `new`.
pub fn distance(old: &Expr, new: &Expr) -> usize {
    if old == new {
        return 0;
    }

    // A constant that is far off is less likely a slip than one that is off by one.
    if let (Some(a), Some(b)) = (old.as_number(), new.as_number()) {
        return CHANGE + usize::from((a - b).bits() > 1 && *a != -b);
    }

    let in_place = match (old.kind(), new.kind()) {
        (Kind::Op(this, these), Kind::Op(that, those)) if these.len() == those.len() && !these.is_empty() => {
            let each: usize = these.iter().zip(those).map(|(a, b)| distance(a, b)).sum();
            let is_swap = these.iter().zip(those).filter(|(a, b)| a != b).count() == 2
                && these.iter().all(|operand| those.contains(operand))
                && those.iter().all(|operand| these.contains(operand));
            let head = if this == that { 0 } else { CHANGE };
            if is_swap {
                // Swapped branches move many lines, where a negated condition would change one.
                return head + CHANGE + usize::from(*this == Op::If);
            }
            Some(head + each)
        }
        (Kind::Let(this, a, rest), Kind::Let(that, b, other)) if this == that => {
            Some(distance(a, b) + distance(rest, other))
        }
        (Kind::Lambda(these, a), Kind::Lambda(those, b)) if these == those => Some(distance(a, b)),
        (Kind::Match(a, these), Kind::Match(b, those)) if these.len() <= those.len() => {
            Some(distance(a, b) + between_cases(these, those))
        }
        _ => None,
    };
    in_place.unwrap_or(usize::MAX).min(rewritten(old, new))
}

/// The cost of writing `new` afresh, reusing whole parts of `old`.
fn rewritten(old: &Expr, new: &Expr) -> usize {
    fn count(old: &Expr, new: &Expr, reused: &mut usize) -> usize {
        if new.size() <= old.size() - *reused && old.exists(|part| part == new) {
            *reused += new.size();
            return 0;
        }
        CHANGE + new.children().into_iter().map(|child| count(old, child, reused)).sum::<usize>()
    }

    // Being off by one is a single slip.
    if let Some((Op::Add | Op::Sub, [rest, one])) = new.as_op()
        && rest == old
        && *one == Expr::number(1, old.ty().clone())
    {
        return CHANGE + 1;
    }

    let mut reused = 0;
    let added = count(old, new, &mut reused);
    let is_one_for_one = added > 0 && reused < old.size();
    (added + old.size() - reused - usize::from(is_one_for_one)).max(CHANGE)
}

fn between_cases(old: &[Case], new: &[Case]) -> usize {
    let whole = |code: &Expr| CHANGE * code.size();
    if old != new && old.len() == new.len() && old.iter().all(|case| new.contains(case)) {
        return CHANGE + 1;
    }

    let changed = old.iter().zip(new).map(|(a, b)| {
        let guard = match (&a.guard, &b.guard) {
            (Some(a), Some(b)) => distance(a, b),
            (Some(dropped), None) => dropped.size().max(CHANGE),
            (None, added) => added.as_ref().map_or(0, whole),
        };
        between_patterns(&a.pattern, &b.pattern) + guard + distance(&a.body, &b.body)
    });
    changed.sum::<usize>() + new[old.len()..].iter().map(|case| CHANGE + case.body.size()).sum::<usize>()
}

/// People get patterns wrong less often than expressions, so a change to one counts a little more.
fn between_patterns(old: &Pattern, new: &Pattern) -> usize {
    let nodes = |pattern: &Pattern| pattern.parts.len();
    match old == new {
        true => 0,
        false
            if old.shape == new.shape
                && old.parts.iter().zip(&new.parts).filter(|(a, b)| a != b).count() == 1 =>
        {
            old.parts.iter().zip(&new.parts).map(|(a, b)| between_patterns(a, b)).sum()
        }
        false => CHANGE + 1 + nodes(old).abs_diff(nodes(new)),
    }
}

/// How deep in `old` the first change lies.
pub fn depth_of_change(old: &Expr, new: &Expr) -> usize {
    let (these, those) = (old.children(), new.children());
    let same_head =
        old.as_op().map(|(op, _)| op) == new.as_op().map(|(op, _)| op) && these.len() == those.len();
    let changed = these.into_iter().zip(those).find(|(a, b)| a != b).filter(|_| same_head);
    changed.map_or(0, |(a, b)| 1 + depth_of_change(a, b))
}
