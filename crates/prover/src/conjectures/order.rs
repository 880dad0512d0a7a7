//! Which side of an equation is simpler, so that rewriting with lemmas comes to an end.
//!
//! It is a lexicographic path order. A function is above those that it calls, one with an accumulator is above
//! those without, and an operator such as `++` is low: `map(a ++ b)` becomes `map(a) ++ map(b)`.

use margay_ir::FunId;
use rustc_hash::FxHashMap;

use crate::kernel::{Definition, Head, Logic, Term, Terms};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    accumulates: bool,
    /// Whether its parameters and its result are not all of one type.
    mixes_types: bool,
    /// How many functions it relies on, itself included.
    height: usize,
}

#[derive(Default)]
pub struct Order {
    ranks: FxHashMap<FunId, Rank>,
}

impl Order {
    pub fn is_simpler(&mut self, logic: &mut Logic, small: Term, large: Term) -> bool {
        /// The path order takes exponential time at worst.
        const LARGEST: usize = 40;

        let (these, those) = (logic.terms.subterms(&[small]), logic.terms.subterms(&[large]));
        if logic.terms.size(small) + logic.terms.size(large) > LARGEST
            || logic.terms.contains(small, large)
            || these.iter().any(|term| logic.terms.is_var(*term) && !those.contains(term))
        {
            return false;
        }

        let mut accumulates = |terms: &[Term]| {
            terms.iter().filter(|&&term| self.rank(logic, logic.terms.head(term)).accumulates).count()
        };
        let gains_accumulator = accumulates(&these) > accumulates(&those);

        let is_shorter = logic.terms.size(small) < logic.terms.size(large) && !gains_accumulator;
        is_shorter || self.is_below(logic, small, large)
    }

    fn is_below(&mut self, logic: &mut Logic, small: Term, large: Term) -> bool {
        let terms = &logic.terms;
        let ((low, these), (high, those)) =
            ((terms.head(small), terms.args(small)), (terms.head(large), terms.args(large)));

        // A constant is below a variable, so that an accumulator can be brought to its first value.
        if terms.is_var(large) {
            return terms.vars(&[small]).is_empty();
        }
        if small == large || terms.is_var(small) {
            return small != large && terms.contains(large, small);
        }
        if those
            .iter()
            .any(|&arg| arg == small || (!logic.terms.is_var(arg) && self.is_below(logic, small, arg)))
        {
            return true;
        }

        let is_top_below = match these.iter().zip(&those).find(|(a, b)| a != b) {
            Some((&a, &b)) if low == high && logic.terms.is_call(large) => self.is_below(logic, a, b),
            _ => (self.rank(logic, low), low) < (self.rank(logic, high), high),
        };
        is_top_below && these.iter().all(|&arg| self.is_below(logic, arg, large))
    }

    fn rank(&mut self, logic: &mut Logic, head: Head) -> Rank {
        let Head::Call(callee) = head else { return Rank::default() };
        if let Some(&known) = self.ranks.get(&callee.0) {
            return known;
        }

        let mut rank = Rank::default();
        for id in logic.graph.closure([callee.0]) {
            // What only the library's contracts call is no part of the equations.
            if !logic.graph.is_recursive(id) || (id != callee.0 && logic.program[id].flags.bundled) {
                rank.height += usize::from(logic.graph.is_recursive(id));
                continue;
            }

            let own = logic.own_callee(id);
            let (definition, result) =
                (logic.definition(own), logic.terms.sort_for(&logic.program[id].result));
            let terms = &logic.terms;

            rank.height += 1;
            rank.mixes_types |= definition.params.iter().any(|&param| terms.sort(param) != result);
            rank.accumulates |= accumulates(terms, Head::Call(own), &definition);
        }

        self.ranks.insert(callee.0, rank);
        rank
    }
}

/// Whether a recursive call passes something that is built from a parameter which decides no branch.
fn accumulates(terms: &Terms, own: Head, definition: &Definition) -> bool {
    let mut recursions =
        terms.subterms(definition.body.as_slice()).into_iter().filter(|&call| terms.head(call) == own);

    recursions.any(|call| {
        let mut args = definition.bindings(&terms.args(call)).into_iter();
        args.any(|(param, arg)| {
            arg != param && terms.contains(arg, param) && !definition.inspects(terms, param)
        })
    })
}
