//! Comparisons of functions. The JVM compares them by identity, which interned values do not have, so an
//! evaluation that depends on such a comparison has no outcome.

use margay_ir::Op;

use crate::code::Container;
use crate::heap::Head;
use crate::machine::Halt;
use crate::{Handle, Machine, Stop, Tag};

impl Machine {
    /// Goes on only if the two values differ somewhere outside their functions.
    #[cold]
    pub(crate) fn halt_unless_plainly_different(&mut self, a: Handle, b: Handle) -> Result<(), Halt> {
        let mut pending = vec![(a, b)];

        while let Some((a, b)) = pending.pop() {
            self.burn(1)?;
            match (self.heap.head(a), self.heap.head(b)) {
                _ if a == b => {}
                _ if !self.heap.holds_function(a) || !self.heap.holds_function(b) => return Ok(()),
                (Some(Head::Data(Tag::Class(this))), Some(Head::Data(Tag::Class(that)))) if this != that => {
                    return Ok(());
                }
                (Some(Head::Data(Tag::Class(_) | Tag::Tuple)), _) => {
                    pending
                        .extend(self.heap.parts(a).iter().copied().zip(self.heap.parts(b).iter().copied()));
                }
                _ => {}
            }
        }
        self.halt(Stop::Hole)
    }

    /// Whether an operation on collections may compare two elements or keys that hold functions.
    pub(crate) fn compares_functions(&self, op: &Op, container: Container, operands: &[Handle]) -> bool {
        let holds_function = |value: &Handle| self.heap.holds_function(*value);
        if !operands.iter().any(holds_function) {
            return false;
        }

        let has_such_key = |collection: &Handle| {
            let stride = if container == Container::Set { 1 } else { 2 };
            self.heap.parts(*collection).iter().step_by(stride).any(holds_function)
        };
        match (op, operands) {
            (Op::Collection, _) => {
                let stride = if container == Container::Map { 2 } else { 1 };
                operands.iter().step_by(stride).filter(|key| holds_function(key)).count() > 1
            }
            (Op::Contains | Op::Lookup | Op::Update | Op::Remove, [collection, key, ..]) => {
                holds_function(key) && has_such_key(collection)
            }
            (_, [a, b]) => has_such_key(a) && has_such_key(b),
            _ => false,
        }
    }
}
