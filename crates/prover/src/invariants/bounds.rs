//! Most guesses compare two numbers, and many follow from others. Each that is left out saves the solver time.

use margay_ir::{Expr, Op};

use super::{Guess, Stage};

/// `lower - upper <= slack`, where `condition` holds. A side that is `None` is zero.
#[derive(PartialEq)]
struct Bound {
    condition: Option<Expr>,
    lower: Option<Expr>,
    upper: Option<Expr>,
    slack: i64,
}

/// `value` as a term and a constant that is added to it.
fn split(value: &Expr) -> (Option<Expr>, i64) {
    let small = |number: &Expr| i32::try_from(number.as_number()?).ok().map(i64::from);

    match value.as_op() {
        Some((op @ (Op::Add | Op::Sub), [rest, number])) if let Some(number) = small(number) => {
            let (term, constant) = split(rest);

            (term, if *op == Op::Add { constant + number } else { constant - number })
        }
        _ => small(value).map_or((Some(value.clone()), 0), |number| (None, number)),
    }
}

/// `n` for `n - 1 + 1`.
pub fn folded(value: &Expr) -> Expr {
    match split(value) {
        (Some(term), 0) => term,
        _ => value.clone(),
    }
}

fn as_bound(claim: &Expr) -> Option<Bound> {
    let (lower, upper) = match claim.as_op()? {
        (Op::Implies, [condition, rest]) => {
            return Some(Bound { condition: Some(condition.clone()), ..as_bound(rest)? });
        }
        (Op::Le, [lower, upper]) | (Op::Ge, [upper, lower]) => (split(lower), split(upper)),
        _ => return None,
    };

    Some(Bound { condition: None, lower: lower.0, upper: upper.0, slack: upper.1 - lower.1 })
}

impl Bound {
    fn has_sides(&self, other: &Bound, lower: &Option<Expr>, upper: &Option<Expr>) -> bool {
        self.condition == other.condition && self.lower == *lower && self.upper == *upper
    }

    /// A comparison with zero stays, as it is the likeliest to be inductive.
    fn is_looser_than(&self, other: &Bound) -> bool {
        let is_sign = self.slack == 0 && (self.lower.is_none() || self.upper.is_none());

        other.has_sides(self, &self.lower, &self.upper) && other.slack < self.slack && !is_sign
    }
}

/// `is_fixed` tells the terms that stay the same from call to call.
pub fn without_weaker(guesses: Vec<Guess>, is_fixed: impl Fn(&Expr) -> bool) -> Vec<Guess> {
    let bounds: Vec<Option<Bound>> = guesses.iter().map(|guess| as_bound(&guess.claim)).collect();
    let all = || bounds.iter().flatten();
    let is_length =
        |side: &Option<Expr>| matches!(side.as_ref().and_then(Expr::as_op), Some((Op::Call(..), _)));

    // Of an array whose length does not change, only that needs to be said.
    let keeps_length = |bound: &Bound| {
        let has_converse =
            all().any(|other| other.has_sides(bound, &bound.upper, &bound.lower) && other.slack == 0);

        bound.slack == 0
            && is_length(&bound.lower)
            && is_length(&bound.upper)
            && [&bound.lower, &bound.upper].into_iter().flatten().filter(|side| is_fixed(side)).count() == 1
            && has_converse
    };

    let kept_lengths: Vec<&Option<Expr>> = all()
        .filter(|bound| keeps_length(bound) && !bound.lower.as_ref().is_some_and(&is_fixed))
        .map(|bound| &bound.lower)
        .collect();

    let is_needed = |position: usize| {
        let Some(bound) = bounds[position].as_ref().filter(|_| guesses[position].stage != Stage::Stated)
        else {
            return true;
        };
        let is_repeated = bounds[..position].iter().flatten().any(|earlier| earlier == bound);
        let is_of_kept_length = kept_lengths.contains(&&bound.lower) || kept_lengths.contains(&&bound.upper);

        !is_repeated
            && !all().any(|other| bound.is_looser_than(other))
            && (!is_of_kept_length || keeps_length(bound))
    };

    guesses
        .iter()
        .enumerate()
        .filter(|(position, _)| is_needed(*position))
        .map(|(_, guess)| guess.clone())
        .collect()
}
