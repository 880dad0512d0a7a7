//! Makes rules of the postconditions of the functions that a goal involves.

use itertools::Itertools;
use margay_ir::{FunId, Op, Type, TypeMap};

use super::Search;
use crate::kernel::{Head, Term, append_function};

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
            Head::Other(_) if search.logic.terms.op(term) == Some(&Op::Concat) => {
                let append = append_function(search.logic.program)
                    .map(|id| search.logic.terms.callee(id, &[Type::Char]));

                if let Some(append) = append.filter(|append| !search.with_contracts.contains(append)) {
                    let params = search.logic.params(append);
                    inside.extend(search.logic.call(append, &params));
                }
            }
            _ => {}
        }
        pending.extend(search.logic.terms.subterms(&inside));
    }
}

impl Search<'_> {
    /// Makes `law`, which is proved, a lemma at each type at which the goals use a function that it speaks of.
    pub fn learn_law(&mut self, law: FunId) {
        let (program, own) = (self.logic.program, self.logic.own_callee(law));
        let params = &program[law].type_params;
        let claims = self
            .logic
            .contract(own)
            .iter()
            .flat_map(|theorem| theorem.goal().statement().terms())
            .collect_vec();

        let terms = &self.logic.terms;
        let mentioned = terms.subterms(&claims).into_iter().filter_map(|term| match terms.head(term) {
            Head::Call(callee) => Some(callee),
            _ => None,
        });
        let instances = mentioned.cartesian_product(self.with_contracts.iter().copied().sorted()).filter_map(
            |(formal, actual)| {
                let (mut types, mut pairs) = (
                    TypeMap::default(),
                    terms.type_arguments(formal).iter().zip(&**terms.type_arguments(actual)),
                );

                (formal.0 == actual.0 && pairs.all(|(formal, actual)| types.bind(params, formal, actual)))
                    .then(|| types.arguments(params))?
            },
        );

        for types in instances.unique().collect_vec() {
            let callee = self.logic.terms.callee(law, &types);

            for theorem in self.logic.contract(callee) {
                self.add_rules(&theorem, None);
                self.lemmas.laws.push(theorem);
            }
        }
    }
}
