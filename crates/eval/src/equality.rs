//! Comparisons of *irregular* values: those that hold a function, a NaN or a zero `Double`.
//!
//! The JVM compares functions and boxed NaNs by identity, which interned values do not have. An evaluation that
//! depends on such a comparison has no outcome.

use margay_ir::Op;

use crate::code::Container;
use crate::heap::Head;
use crate::machine::Halt;
use crate::{Handle, Machine, Stop, Tag};

impl Machine {
    /// Whether two irregular values are equal. It halts unless they differ plainly, or only zeros are irregular.
    #[cold]
    pub(crate) fn are_equal(&mut self, a: Handle, b: Handle) -> Result<bool, Halt> {
        let (mut pending, mut is_known) = (vec![(a, b)], true);
        while let Some((a, b)) = pending.pop() {
            self.burn(1)?;
            match (self.heap.head(a), self.heap.head(b)) {
                _ if !self.heap.is_irregular(a) || !self.heap.is_irregular(b) => {
                    if a != b {
                        return Ok(false);
                    }
                }
                _ if let Some((this, that)) = self.heap.as_double(a).zip(self.heap.as_double(b)) => {
                    if this.is_nan() != that.is_nan() {
                        return Ok(false);
                    }
                    is_known &= !this.is_nan();
                }
                (Some(Head::Data(Tag::Class(this))), Some(Head::Data(Tag::Class(that)))) if this != that => {
                    return Ok(false);
                }
                (Some(Head::Data(Tag::Class(_) | Tag::Tuple)), _) => {
                    pending
                        .extend(self.heap.parts(a).iter().copied().zip(self.heap.parts(b).iter().copied()));
                }
                _ => is_known = false,
            }
        }
        if is_known { Ok(true) } else { self.halt(Stop::Hole) }
    }

    /// Whether an operation on collections may compare two elements or keys that are irregular.
    pub(crate) fn compares_irregulars(&self, op: &Op, container: Container, operands: &[Handle]) -> bool {
        let is_irregular = |value: &Handle| self.heap.is_irregular(*value);
        if !operands.iter().any(is_irregular) {
            return false;
        }

        let has_such_key = |collection: &Handle| {
            let stride = if container == Container::Set { 1 } else { 2 };
            self.heap.parts(*collection).iter().step_by(stride).any(is_irregular)
        };
        match (op, operands) {
            (Op::Collection, _) => {
                let stride = if container == Container::Map { 2 } else { 1 };
                operands.iter().step_by(stride).filter(|key| is_irregular(key)).count() > 1
            }
            (Op::Contains | Op::Lookup | Op::Update | Op::Remove, [collection, key, ..]) => {
                is_irregular(key) && has_such_key(collection)
            }
            (_, [a, b]) => has_such_key(a) && has_such_key(b),
            _ => false,
        }
    }
}
