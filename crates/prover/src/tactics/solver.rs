//! Asks the SMT solver about a stuck goal that has sets, maps or arithmetic beyond the simplifier's.

use margay_ir::Type;
use margay_solver::{Budget, Refute};

use super::{Effort, Search};
use crate::kernel::{Goal, Head, Theorem};

const BUDGET: Budget = Budget { rounds: 1, unfoldings: 20, steps: 100_000, refute: Refute::Never };
/// What one query counts for. It takes some milliseconds.
const WORK: u64 = 15_000;

pub fn decide(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let terms = &search.logic.terms;
    let has_theory =
        terms.subterms(&goal.statement().terms()).into_iter().any(|term| match terms.parts(term) {
            (Head::Other(_), _) => {
                !matches!(terms.op(term), Some(margay_ir::Op::Contains | margay_ir::Op::Primitive(_)))
            }
            (Head::Eq, &[side, _]) => {
                matches!(terms.type_of(side), Type::Set(_) | Type::Bag(_) | Type::Map(..))
            }
            (Head::Lt, sides) => sides.iter().any(|&side| {
                matches!(terms.head(side), Head::Sum | Head::Product) && terms.type_of(side).bits().is_some()
            }),
            (Head::Product, factors) => {
                factors.iter().filter(|&&factor| terms.as_number(factor).is_none()).count() > 1
            }
            _ => false,
        });

    // The solver makes its own splits, so it has seen a goal that comes from one already.
    let is_split = effort.cases < Effort::new(0).cases;
    if !has_theory || is_split || !search.undecided.insert(goal.statement().clone()) {
        return None;
    }

    search.logic.terms.work += WORK;
    let reduction = search.logic.by_solver(goal, &mut search.solver, search.theory.clone(), BUDGET)?;

    search.undecided.remove(goal.statement());
    reduction.conclude(Vec::new())
}
