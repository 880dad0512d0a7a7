//! The operations that the bundled library cannot write in Scala.

use margay_ir::{Primitive, Program, Type};

use crate::heap::Handles;
use crate::machine::Step;
use crate::show::show;
use crate::{Handle, Machine, Stop, Tag};

/// In nodes. A value with shared parts can be far larger as text than it is in the heap.
const LARGEST_SHOWN: usize = 1 << 20;

impl Machine {
    /// `types` are those of the first operand and of the result.
    pub(crate) fn primitive(
        &mut self,
        program: &Program,
        primitive: Primitive,
        [from, to]: &[Type; 2],
        operands: &[Handle],
    ) -> Step {
        let Some(&operand) = operands.first() else { return self.halt(Stop::Hole) };
        let parts = Handles::from_slice(self.heap.parts(operand));

        match primitive {
            Primitive::Characters => self.list(program, to, &parts),
            Primitive::Text => {
                let cells =
                    std::iter::successors(Some(operand), |&cell| self.heap.parts(cell).get(1).copied());
                let units: Handles =
                    cells.filter_map(|cell| self.heap.parts(cell).first().copied()).collect();
                self.burn(units.len() as u64 / 64)?;
                Ok(self.heap.node(Tag::String, &units))
            }
            Primitive::Keys => Ok(self.heap.set(parts.iter().step_by(2).copied().collect())),
            Primitive::Elements | Primitive::ElementsInAnyOrder => {
                // Handles depend on what else the machine has computed, and values do not.
                let mut elements = parts;
                elements.sort_by_cached_key(|&element| self.heap.export(element));
                self.variant.reorder(&mut elements);
                self.list(program, to, &elements)
            }
            Primitive::Show if !self.heap.is_within(operand, LARGEST_SHOWN) => self.halt(Stop::OutOfFuel),
            Primitive::Show => {
                let mut text = Vec::new();
                match show(program, &self.heap.export(operand), from, &mut text) {
                    Some(()) => self.burn(text.len() as u64 / 64).map(|()| self.heap.text(text)),
                    None => self.halt(Stop::Hole),
                }
            }
            Primitive::ShowUnknown => self.halt(Stop::Hole),
            Primitive::Unicode(property) => self.unicode(property, operand),
            Primitive::Float(function) => self.float_function(function, operands),
        }
    }

    fn list(&mut self, program: &Program, ty: &Type, elements: &[Handle]) -> Step {
        let Some((cons, nil)) = program.list_constructors(ty) else { return self.halt(Stop::Hole) };
        self.burn(elements.len() as u64 / 8)?;

        let empty = self.heap.node(Tag::Class(nil), &[]);
        Ok(elements.iter().rfold(empty, |rest, &first| self.heap.node(Tag::Class(cons), &[first, rest])))
    }
}
