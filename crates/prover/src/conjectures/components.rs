//! The operations from which the other sides of conjectures are built: those of the goal and of its functions.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_eval::Code;
use margay_ir::{Op, Type};
use rustc_hash::FxHashSet;

use super::Samples;
use crate::kernel::{Args, Head, Logic, Sort, Term, Terms};

/// More operands would give too many combinations.
const MOST_HOLES: usize = 4;
const MOST_COMPONENTS: usize = 70;
/// Of terms that are looked at for their operations. Polymorphic recursion has no end of them.
const MOST_VISITED: usize = 5000;

/// A term that counts as one operation on its variables.
pub struct Component {
    pub term: Term,
    pub holes: Args,
    pub code: Code,
}

#[derive(Default)]
pub struct Components {
    pub operations: Vec<Component>,
    pub constants: IndexSet<Term>,
    visited: FxHashSet<Term>,
    sorts: FxHashSet<Sort>,
}

impl Components {
    /// Returns whether there is a new one.
    pub fn extend(&mut self, logic: &mut Logic, samples: &mut Samples, roots: &[Term]) -> bool {
        let known = self.operations.len() + self.constants.len();
        let mut pending = std::collections::VecDeque::from(logic.terms.subterms(roots));

        while let Some(term) = pending.pop_front().filter(|_| self.visited.len() < MOST_VISITED) {
            if !self.visited.insert(term) {
                continue;
            }

            let inside = match logic.terms.head(term) {
                Head::Call(callee) => logic.definition(callee).body,
                Head::Closure(code) => Some(logic.terms.code(code).body),
                _ => None,
            };
            pending.extend(logic.terms.subterms(inside.as_slice()));

            let mut found = operations_in(logic, term);
            if self.sorts.insert(logic.terms.sort(term)) {
                found.extend(operations_on(logic, logic.terms.sort(term)));
            }
            found.into_iter().for_each(|operation| self.add(&mut logic.terms, samples, operation));
        }
        // Of two terms that behave alike the bank keeps the first, so `reverse(a)` must come before `onto(a, Nil)`.
        self.operations.sort_by_key(|component| component.holes.len());
        self.operations.len() + self.constants.len() > known
    }

    fn add(&mut self, terms: &mut Terms, samples: &mut Samples, term: Term) {
        let holes: Args = terms.vars(&[term]).into();

        if holes.is_empty() {
            self.constants.insert(term);
        } else if holes.len() <= MOST_HOLES
            && !terms.is_var(term)
            && self.operations.len() < MOST_COMPONENTS
            && self.operations.iter().all(|known| known.term != term)
        {
            self.operations.push(Component { term, code: samples.compile(terms, term, &holes), holes });
        }
    }
}

/// The top of `term` with a new variable for each argument. What `is_kept` stays, with variables inside it.
fn with_holes(
    terms: &mut Terms,
    term: Term,
    next: &mut u32,
    is_kept: &impl Fn(&Terms, Term) -> bool,
) -> Term {
    terms.map_args(term, |terms, arg| {
        if is_kept(terms, arg) {
            return with_holes(terms, arg, next, is_kept);
        }
        *next += 1;
        terms.var(*next, terms.sort(arg))
    })
}

fn operations_in(logic: &mut Logic, term: Term) -> Vec<Term> {
    let is_defined = !logic.is_unknown_call(term);
    let terms = &mut logic.terms;
    let is_closure = |terms: &Terms, arg: Term| matches!(terms.head(arg), Head::Closure(_));
    let general = with_holes(terms, term, &mut 0, &|_, _| false);

    match (terms.head(term), terms.type_of(term).clone()) {
        // Nothing could be proved of it but its contract.
        (Head::Call(_), _) if !is_defined => Vec::new(),
        (Head::Call(callee), ty) => {
            let mut found = vec![with_holes(terms, term, &mut 0, &is_closure), general];

            // A loop gives a tuple of its variables.
            for (index, part) in ty.parts().into_iter().enumerate().filter(|_| matches!(ty, Type::Tuple(_))) {
                let sort = terms.sort_for(part);
                found.push(terms.make(Head::Project(index), &[found[0]], sort));
            }
            if let [list] = terms.args(general)[..]
                && logic.content_function(logic.terms.sort(list)) == Some(callee)
            {
                let element = logic.terms.sort_for(ty.parts()[0]);
                let element = logic.terms.var(0, element);
                found.extend(logic.membership(list, element));
            }
            found
        }
        (Head::Product, _) if terms.args(term).iter().all(|&factor| terms.as_number(factor).is_none()) => {
            let [a, b] = [0, 1].map(|index| terms.var(index, terms.sort(term)));
            vec![terms.make(Head::Product, &[a, b], terms.sort(term))]
        }
        (Head::If, ty) if ty.is_integer() && terms.head(terms.args(term)[0]) == Head::Lt => {
            let [a, b] = [0, 1].map(|index| terms.var(index, terms.sort(term)));
            let is_less = terms.less(a, b);
            vec![terms.choice(is_less, b, a), terms.choice(is_less, a, b)]
        }
        (Head::Other(_), _)
            if matches!(terms.op(term), Some(Op::Union | Op::Collection | Op::Difference | Op::Contains)) =>
        {
            vec![general]
        }
        _ => Vec::new(),
    }
}

/// What can be done with any values of `sort`.
fn operations_on(logic: &mut Logic, sort: Sort) -> Vec<Term> {
    let (program, terms) = (logic.program, &mut logic.terms);
    let ([a, b], ty) = ([0, 1].map(|index| terms.var(index, sort)), terms.ty(sort).clone());
    let vars = |terms: &mut Terms, types: &[&Type]| -> Args {
        let sorts = types.iter().map(|ty| terms.sort_for(ty)).collect_vec();
        (1..).zip(sorts).map(|(index, sort)| terms.var(index, sort)).collect()
    };

    match &ty {
        Type::Boolean => vec![Term::TRUE, Term::FALSE, terms.not(a), terms.and(a, b), terms.or(a, b)],
        Type::Function(..) => {
            let mut args = vars(terms, &ty.parts());
            let result = args.pop().map_or(sort, |result| terms.sort(result));

            args.insert(0, a);
            vec![terms.make(Head::Apply, &args, result)]
        }
        Type::Tuple(_) => {
            let parts = vars(terms, &ty.parts());
            vec![terms.make(Head::Tuple, &parts, sort)]
        }
        Type::Class(..) => {
            let mut found = vec![terms.equal(a, b)];

            for &class in program.constructors(&ty) {
                let fields = vars(terms, &program.field_types(class, &ty).iter().collect_vec());
                found.push(terms.make(Head::New(class), &fields, sort));
            }
            found
        }
        _ if ty.is_integer() => vec![
            terms.number(0.into(), sort),
            terms.number(1.into(), sort),
            terms.make(Head::Sum, &[a, b], sort),
            terms.minus(a, b),
            terms.less(a, b),
            terms.at_most(a, b),
            terms.equal(a, b),
        ],
        _ => vec![terms.equal(a, b)],
    }
}
