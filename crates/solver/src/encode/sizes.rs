//! The size of a set. The solver knows nothing of it, so it is related to the sizes of the set's parts.

use margay_ir::{Op, Type};

use super::{Encoder, Frame, Meaning};
use crate::Result;
use crate::sorts::{PRESENT, SortId};
use crate::terms::{Arith, Head, Term};

/// Each set whose size is asked for is compared with so many earlier ones.
const MOST_COMPARED: usize = 4;

impl Encoder<'_> {
    /// For the sets whose sizes the program asks for: a subset is no larger, and a proper one is smaller.
    pub(super) fn compared_size(&mut self, set: Term, ty: &Type, frame: &Frame) -> Result<Term> {
        let (size, sort) = (self.set_size(set, ty, frame)?, self.terms.sort(set));
        let earlier =
            self.counted_sets.iter().copied().filter(|&other| other != set && self.terms.sort(other) == sort);

        for other in earlier.take(MOST_COMPARED).collect::<Vec<_>>() {
            for (part, whole) in [(set, other), (other, set)] {
                let (outside, empty) = (
                    self.terms.make(Head::Difference, &[part, whole], sort),
                    self.terms.make(Head::EmptySet, &[], sort),
                );
                let (is_subset, is_same) = (self.terms.eq(outside, empty), self.terms.eq(part, whole));
                let (own, other) = (self.set_size(part, ty, frame)?, self.set_size(whole, ty, frame)?);
                let is_smaller = self.terms.arith(Arith::Lt, own, other);
                let is_no_larger = self.terms.or(is_same, is_smaller);

                self.assert_under(is_subset, is_no_larger);
            }
        }

        // A collection that the program has is taken to have fewer than 2^31 elements.
        let most = self.terms.number(i32::MAX, SortId::INTEGER);
        let fits = self.terms.arith(Arith::Le, size, most);

        self.assert_under(frame.guard, fits);
        self.counted_sets.insert(set);
        Ok(size)
    }

    fn set_size(&mut self, set: Term, ty: &Type, frame: &Frame) -> Result<Term> {
        let sort = self.terms.sort(set);
        let size = self.uninterpreted(Meaning::Operator(Op::Size, sort), &[set], SortId::INTEGER);
        if !self.sized.insert(set) {
            return Ok(size);
        }

        let (zero, empty) =
            (self.terms.number(0, SortId::INTEGER), self.terms.make(Head::EmptySet, &[], sort));
        let is_empty = self.equality(set, empty, ty, frame)?;
        let (is_zero, is_positive) = (self.terms.eq(size, zero), self.terms.arith(Arith::Lt, zero, size));
        let agrees = self.terms.ite(is_empty, is_zero, is_positive);

        self.assert(agrees);
        if let Some(from_parts) = self.size_from_parts(set, size, ty, frame)? {
            let adds_up = self.terms.eq(size, from_parts);
            self.assert(adds_up);
        }
        Ok(size)
    }

    fn size_from_parts(&mut self, set: Term, size: Term, ty: &Type, frame: &Frame) -> Result<Option<Term>> {
        let (node, sort) = (self.terms[set].clone(), self.terms.sort(set));

        Ok(Some(match (node.head, &*node.args) {
            (Head::Insert, &[rest, element]) => self.size_with(rest, element, Term::TRUE, ty, frame)?,
            (Head::Ite, &[condition, a, b]) => {
                let (a, b) = (self.set_size(a, ty, frame)?, self.set_size(b, ty, frame)?);
                self.terms.ite(condition, a, b)
            }
            (Head::Difference, &[rest, single])
                if self.terms[single].head == Head::Insert
                    && self.terms[self.terms[single].args[0]].head == Head::EmptySet =>
            {
                self.size_with(rest, self.terms[single].args[1], Term::FALSE, ty, frame)?
            }
            (head @ (Head::Union | Head::Difference), &[a, b]) => {
                let common = self.terms.make(Head::Intersection, &[a, b], sort);
                let (of_a, of_b, of_common) = (
                    self.set_size(a, ty, frame)?,
                    self.set_size(b, ty, frame)?,
                    self.set_size(common, ty, frame)?,
                );
                let only_in_a = self.terms.arith(Arith::Sub, of_a, of_common);

                if head == Head::Union { self.terms.arith(Arith::Add, only_in_a, of_b) } else { only_in_a }
            }
            (Head::Intersection, &[a, b]) => {
                for part in [a, b] {
                    let (of_part, is_whole) = (self.set_size(part, ty, frame)?, self.terms.eq(set, part));
                    let is_smaller = self.terms.arith(Arith::Lt, size, of_part);
                    let is_no_larger = self.terms.or(is_whole, is_smaller);

                    self.assert(is_no_larger);
                }
                return Ok(None);
            }
            _ => {
                let Some(map) = self.pointwise.map_with_keys(set).map(|map| self.terms[map].clone()) else {
                    return Ok(None);
                };

                match (map.head, &*map.args) {
                    (Head::Write, &[earlier, key, entry]) => {
                        let (keys, is_present) = (self.keys(earlier, sort), self.terms.test(PRESENT, entry));
                        self.size_with(keys, key, is_present, ty, frame)?
                    }
                    _ => return Ok(None),
                }
            }
        }))
    }

    /// The size of `set` once `element` is put into it, or taken out of it.
    fn size_with(&mut self, set: Term, element: Term, is_in: Term, ty: &Type, frame: &Frame) -> Result<Term> {
        let [zero, one] = [0, 1].map(|number| self.terms.number(number, SortId::INTEGER));
        let (before, was_in) = (self.set_size(set, ty, frame)?, self.terms.read(set, element));
        let (counted, counts) = (self.terms.ite(was_in, one, zero), self.terms.ite(is_in, one, zero));
        let others = self.terms.arith(Arith::Sub, before, counted);

        Ok(self.terms.arith(Arith::Add, others, counts))
    }
}
