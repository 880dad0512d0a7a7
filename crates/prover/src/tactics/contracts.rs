//! Makes rules of the postconditions of the functions that a goal involves.

use super::Search;
use crate::kernel::{Head, Term};

/// Polymorphic recursion would bring in new ones for ever.
const MOST_CALLEES: usize = 200;

/// For the functions in `roots`, and those in their bodies and contracts.
pub fn learn(search: &mut Search, roots: &[Term]) {
    let mut pending = search.logic.terms.subterms(roots);

    while let Some(term) = pending.pop().filter(|_| search.with_contracts.len() < MOST_CALLEES) {
        let mut inside = Vec::new();

        match search.logic.terms.head(term) {
            Head::Closure(code) => inside.push(search.logic.terms.code(code).body),
            Head::Call(callee) if search.with_contracts.insert(callee) => {
                inside.extend(search.logic.definition(callee).body);

                for theorem in search.logic.contract(callee) {
                    inside.extend(theorem.goal().statement().terms());
                    search.add_rules(&theorem, Some(Head::Call(callee)));
                }
            }
            _ => {}
        }
        pending.extend(search.logic.terms.subterms(&inside));
    }
}
