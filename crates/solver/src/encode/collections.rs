//! Sets, maps, bags and strings.
//!
//! Maps and bags are arrays. Operations on two whole arrays are not standard SMT-LIB, so they are
//! uninterpreted, and defined at each key that the formula mentions.

use indexmap::{IndexMap, IndexSet};
use margay_ir::{Check, Comparison, Expr, Op, Type};
use rustc_hash::FxBuildHasher;

use super::{Encoder, Frame, Meaning, Mode};
use crate::sorts::{PRESENT, Sort, SortId};
use crate::terms::{Arith, Head, Term};
use crate::{Error, Result};

#[derive(Clone)]
enum Law {
    /// No count is negative.
    Counts,
    Bags(Op, Term, Term),
    Maps(Term, Term),
    /// Of a set: it has the keys of this map.
    Keys(Term),
    /// Of a Boolean term: if it is true, each element of the collection compares so to the bound.
    Each(Comparison, Term, Term),
}

#[derive(Default)]
pub struct Pointwise {
    /// Every term that is used as an element or a key.
    pub keys: IndexSet<Term, FxBuildHasher>,
    /// Those that do not come from a fact, with their types.
    pub own_keys: IndexMap<Term, Type, FxBuildHasher>,
    /// Each with the number of keys at which it has been stated.
    laws: IndexMap<Term, (Law, usize), FxBuildHasher>,
    /// Whether a set must be read from the model, which needs a named element wherever two differ.
    pub reads_sets: bool,
    /// Whether something is said of all elements of a bag, so that each element is a key too.
    bounds_bags: bool,
}

impl Pointwise {
    /// The map of which `set` has the keys.
    pub(super) fn map_with_keys(&self, set: Term) -> Option<Term> {
        if let (Law::Keys(map), _) = self.laws.get(&set)? { Some(*map) } else { None }
    }
}

impl Encoder<'_> {
    pub(super) fn note_key(&mut self, key: Term, ty: &Type, frame: &Frame) {
        self.pointwise.keys.insert(key);
        self.note_element(key, ty, frame);
    }

    fn note_element(&mut self, key: Term, ty: &Type, frame: &Frame) {
        if frame.origin.facts == 0 {
            self.pointwise.own_keys.entry(key).or_insert_with(|| self.program.erase(ty));
        }
    }

    fn note_law(&mut self, array: Term, law: Law) -> Term {
        self.pointwise.laws.entry(array).or_insert((law, 0));
        array
    }

    /// The set, of this `sort`, of the keys of `map`.
    pub(super) fn keys(&mut self, map: Term, sort: SortId) -> Term {
        let keys = self.uninterpreted(Meaning::Operator(Op::Contains, self.terms.sort(map)), &[map], sort);
        // Two such sets that differ must do so at a key where the law is stated.
        self.pointwise.reads_sets = true;
        self.note_law(keys, Law::Keys(map))
    }

    /// If `a` and `b` are collections that differ, names a key at which they do.
    pub(super) fn witness_difference(
        &mut self,
        a: Term,
        b: Term,
        equal: Term,
        ty: &Type,
        frame: &Frame,
    ) -> Result<()> {
        let key = match ty {
            Type::Set(key) if self.pointwise.reads_sets => key,
            Type::Map(key, _) => key,
            // Equations that are assumed are rarely false, and each key multiplies the laws to state.
            Type::Bag(_) if frame.mode == Mode::Assume || frame.origin.facts > 0 => return Ok(()),
            Type::Bag(key) => {
                self.note_law(a, Law::Counts);
                self.note_law(b, Law::Counts);
                key
            }
            _ => return Ok(()),
        };

        let sort = self.terms.sorts.of(self.program, key)?;
        let witness = self.uninterpreted(Meaning::Operator(Op::Ne, self.terms.sort(a)), &[a, b], sort);
        self.note_key(witness, key, frame);

        let (left, right) = (self.terms.read(a, witness), self.terms.read(b, witness));
        let agree_there = self.terms.eq(left, right);
        self.assert_under(agree_there, equal);
        Ok(())
    }

    pub(super) fn collection(
        &mut self,
        op: &Op,
        values: &[Term],
        ty: &Type,
        whole: &Expr,
        frame: &mut Frame,
    ) -> Result<Term> {
        let sort = self.terms.sorts.of(self.program, ty)?;

        if let Some(key) = ty.parts().first() {
            if self.has_references(key) {
                return self.collection_of_references(op, ty, whole, frame);
            }
            let keys = match op {
                Op::Collection => values.iter().step_by(ty.parts().len()).copied().collect(),
                Op::Contains | Op::Lookup | Op::Update | Op::Remove => vec![values[1]],
                _ => Vec::new(),
            };
            for term in keys {
                match (ty, op) {
                    // A law needs no instance at an element merely because that was added.
                    (Type::Bag(_), Op::Collection) => self.note_element(term, key, frame),
                    _ => self.note_key(term, key, frame),
                }
            }
        }

        match (ty, self.terms.sorts[sort]) {
            _ if let (&Op::Each(comparison), &[collection, bound]) = (op, values) => {
                Ok(self.each(comparison, collection, bound, ty, frame))
            }
            (Type::Bag(_), _) => self.bag(op, values, sort),
            (Type::Map(..), Sort::Array(_, entry)) => self.map(op, values, (sort, entry), whole, frame),
            (Type::String, _) if *op == Op::Concat => {
                let joined = self.terms.make(Head::Concat, values, sort);
                self.texts.concatenations.push((joined, frame.guard));
                Ok(joined)
            }
            _ => self.set(op, values, ty, frame),
        }
    }

    /// Every operation compares elements or keys, so nothing is known of what it gives.
    fn collection_of_references(
        &mut self,
        op: &Op,
        ty: &Type,
        whole: &Expr,
        frame: &mut Frame,
    ) -> Result<Term> {
        if *op == Op::Contains || (*op == Op::Lookup && matches!(ty, Type::Map(..))) {
            let operands = whole.as_op().map_or(&[][..], |(_, operands)| operands);
            let is_present = frame.answers.first_to(Op::Contains, operands, self.terms.fresh(SortId::BOOL));
            if *op == Op::Contains {
                return Ok(is_present);
            }
            self.check(is_present, Check::MapKey, whole.span(), frame);
        }

        let result = self.arbitrary(whole.ty(), frame)?;
        if *op == Op::Size {
            let zero = self.terms.number(0, SortId::INTEGER);
            let is_natural = self.terms.arith(Arith::Le, zero, result);
            self.assert(is_natural);
            self.note_count(result);
        }
        Ok(result)
    }

    /// If this is false, a new key is an element that shows it. If it is true, a law says so at each key.
    fn each(
        &mut self,
        comparison: Comparison,
        collection: Term,
        bound: Term,
        ty: &Type,
        frame: &Frame,
    ) -> Term {
        let (op, sort) = (Op::Each(comparison), self.terms.sort(collection));
        let holds =
            self.uninterpreted(Meaning::Operator(op.clone(), sort), &[collection, bound], SortId::BOOL);
        let witness =
            self.uninterpreted(Meaning::Witness(op, sort), &[collection, bound], self.terms.sort(bound));
        ty.parts().into_iter().for_each(|element| self.note_key(witness, element, frame));

        if matches!(ty, Type::Bag(_)) {
            self.pointwise.bounds_bags = true;
            self.note_law(collection, Law::Counts);
        }
        let holds_there = self.bounds_key(comparison, collection, bound, witness);
        self.assert_under(holds_there, holds);
        self.note_law(holds, Law::Each(comparison, collection, bound))
    }

    /// That `key`, if it is in the set or bag, compares so to `bound`.
    fn bounds_key(&mut self, comparison: Comparison, collection: Term, bound: Term, key: Term) -> Term {
        let terms = &mut *self.terms;
        let (found, zero) = (terms.read(collection, key), terms.number(0, SortId::INTEGER));
        let is_element =
            if terms.sort(found) == SortId::BOOL { found } else { terms.arith(Arith::Lt, zero, found) };

        let compares = match comparison {
            Comparison::Lt => terms.arith(Arith::Lt, key, bound),
            Comparison::Le => terms.arith(Arith::Le, key, bound),
            Comparison::Gt => terms.arith(Arith::Lt, bound, key),
            Comparison::Ge => terms.arith(Arith::Le, bound, key),
        };
        terms.implies(is_element, compares)
    }

    fn set(&mut self, op: &Op, values: &[Term], ty: &Type, frame: &Frame) -> Result<Term> {
        let sort = self.terms.sorts.of(self.program, ty)?;
        let empty = self.terms.make(Head::EmptySet, &[], sort);

        Ok(match (op, values) {
            (Op::Collection, _) => values
                .iter()
                .fold(empty, |set, &element| self.terms.make(Head::Insert, &[set, element], sort)),
            (Op::Contains, &[set, element]) => self.terms.read(set, element),
            (Op::Union, &[a, b] | &[b, a])
                if self.terms[b].head == Head::Insert && self.terms[b].args[0] == empty =>
            {
                self.terms.make(Head::Insert, &[a, self.terms[b].args[1]], sort)
            }
            (Op::Union, _) => self.terms.make(Head::Union, values, sort),
            (Op::Intersection, _) => self.terms.make(Head::Intersection, values, sort),
            (Op::Difference, _) => self.terms.make(Head::Difference, values, sort),
            (Op::Subset, &[a, b]) => {
                let outside = self.terms.make(Head::Difference, &[a, b], sort);
                self.equality(outside, empty, ty, frame)?
            }
            (Op::Size, &[set]) => {
                let size = self.compared_size(set, ty, frame)?;
                self.note_count(size);
                size
            }
            _ => return Err(Error::Inexpressible("this operator")),
        })
    }

    /// The element of a bag that was built as the empty one with one element added.
    fn only_element(&self, bag: Term) -> Option<Term> {
        let node = &self.terms[bag];
        (node.head == Head::Write && self.terms[node.args[0]].head == Head::ConstantArray)
            .then(|| node.args[1])
    }

    fn bag(&mut self, op: &Op, values: &[Term], sort: SortId) -> Result<Term> {
        let [zero, one] = [0, 1].map(|number| self.terms.number(number, SortId::INTEGER));
        let add = |encoder: &mut Self, bag: Term, element: Term| {
            let before = encoder.terms.read(bag, element);
            let count = encoder.terms.arith(Arith::Add, before, one);
            encoder.note_law(bag, Law::Counts);
            encoder.terms.make(Head::Write, &[bag, element, count], sort)
        };

        Ok(match (op, values) {
            (Op::Collection, _) => {
                let empty = self.terms.make(Head::ConstantArray, &[zero], sort);
                values.iter().fold(empty, |bag, &element| add(self, bag, element))
            }
            (Op::Lookup, &[bag, element]) => {
                self.note_law(bag, Law::Counts);
                self.terms.read(bag, element)
            }
            (Op::Union, &[bag, single]) if let Some(element) = self.only_element(single) => {
                add(self, bag, element)
            }
            (Op::Union | Op::Intersection | Op::Difference, &[a, b]) => {
                self.note_law(a, Law::Counts);
                self.note_law(b, Law::Counts);
                let result = self.uninterpreted(Meaning::Operator(op.clone(), sort), values, sort);
                self.note_law(result, Law::Bags(op.clone(), a, b))
            }
            _ => return Err(Error::Inexpressible("this operator")),
        })
    }

    fn map(
        &mut self,
        op: &Op,
        values: &[Term],
        (sort, entry): (SortId, SortId),
        whole: &Expr,
        frame: &mut Frame,
    ) -> Result<Term> {
        let write = |encoder: &mut Self, map: Term, key: Term, value: Term| {
            let present = encoder.terms.make(Head::Construct(PRESENT), &[value], entry);
            encoder.terms.make(Head::Write, &[map, key, present], sort)
        };

        Ok(match (op, values) {
            (Op::Collection, _) => {
                let absent = self.terms.make(Head::Construct(0), &[], entry);
                let empty = self.terms.make(Head::ConstantArray, &[absent], sort);
                values.chunks(2).fold(empty, |map, pair| write(self, map, pair[0], pair[1]))
            }
            (Op::Update, &[map, key, value]) => write(self, map, key, value),
            (Op::Remove, &[map, key]) => {
                let absent = self.terms.make(Head::Construct(0), &[], entry);
                self.terms.make(Head::Write, &[map, key, absent], sort)
            }
            (Op::Contains | Op::Lookup, &[map, key]) => {
                let found = self.terms.read(map, key);
                let is_present = self.terms.test(PRESENT, found);
                if *op == Op::Contains {
                    return Ok(is_present);
                }

                self.check(is_present, Check::MapKey, whole.span(), frame);
                let value = self.terms.select(PRESENT, 0, found);
                self.assume_type(value, whole.ty(), frame)?;
                value
            }
            (Op::Union, &[older, newer]) => {
                let result = self.uninterpreted(Meaning::Operator(Op::Union, sort), values, sort);
                self.note_law(result, Law::Maps(older, newer))
            }
            _ => return Err(Error::Inexpressible("this operator")),
        })
    }

    /// States each law at the keys that are new since it was last stated.
    pub fn state_pointwise_laws(&mut self) {
        if self.pointwise.bounds_bags {
            self.pointwise.keys.extend(self.pointwise.own_keys.keys());
        }

        for index in 0..self.pointwise.laws.len() {
            let Some((&array, (law, stated))) = self.pointwise.laws.get_index_mut(index) else { break };
            let (law, from) = (law.clone(), std::mem::replace(stated, self.pointwise.keys.len()));

            for position in from..self.pointwise.keys.len() {
                let key = self.pointwise.keys[position];
                let domain = match (&law, self.terms.sorts[self.terms.sort(array)]) {
                    (Law::Each(.., bound), _) => self.terms.sort(*bound),
                    (_, Sort::Array(domain, _) | Sort::Set(domain)) => domain,
                    _ => break,
                };
                if domain == self.terms.sort(key) {
                    let statement = self.law_at(array, &law, key);
                    self.assert(statement);
                }
            }
        }
    }

    fn law_at(&mut self, array: Term, law: &Law, key: Term) -> Term {
        let terms = &mut *self.terms;
        let zero = terms.number(0, SortId::INTEGER);

        let expected = match *law {
            Law::Counts => {
                let count = terms.read(array, key);
                return terms.arith(Arith::Le, zero, count);
            }
            Law::Each(comparison, collection, bound) => {
                let holds_there = self.bounds_key(comparison, collection, bound, key);
                return self.terms.implies(array, holds_there);
            }
            Law::Keys(map) => {
                let entry = terms.read(map, key);
                terms.test(PRESENT, entry)
            }
            Law::Maps(older, newer) => {
                let (older, newer) = (terms.read(older, key), terms.read(newer, key));
                let is_replaced = terms.test(PRESENT, newer);
                terms.ite(is_replaced, newer, older)
            }
            Law::Bags(ref op, a, b) => {
                let (a, b) = (terms.read(a, key), terms.read(b, key));
                let (is_less, difference) = (terms.arith(Arith::Lt, a, b), terms.arith(Arith::Sub, a, b));
                match op {
                    Op::Union => terms.arith(Arith::Add, a, b),
                    Op::Intersection => terms.ite(is_less, a, b),
                    _ => terms.ite(is_less, zero, difference),
                }
            }
        };
        let own = terms.read(array, key);
        terms.eq(own, expected)
    }
}
