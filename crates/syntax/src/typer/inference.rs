//! Unknown types, and the subtyping that solves for them.

use margay_ir::{Program, Type};

#[derive(Clone, Debug)]
enum Slot {
    Free,
    /// At least this type; it may still be widened to a superclass.
    AtLeast(Type),
    Exactly(Type),
}

#[derive(Default)]
pub(super) struct Unknowns {
    slots: Vec<Slot>,
    /// Earlier contents of slots, to undo a failed attempt.
    trail: Vec<(u32, Slot)>,
}

impl Unknowns {
    pub fn fresh(&mut self) -> Type {
        self.slots.push(Slot::Free);
        Type::Unknown(self.slots.len() as u32 - 1)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (id, slot) in self.trail.drain(mark..).rev() {
            self.slots[id as usize] = slot;
        }
    }

    /// The best guess at `ty`, without committing to it.
    pub fn peek(&self, ty: &Type) -> Type {
        match ty {
            Type::Unknown(id) => match &self.slots[*id as usize] {
                Slot::Free => ty.clone(),
                Slot::AtLeast(bound) | Slot::Exactly(bound) => self.peek(bound),
            },
            _ => ty.map_parts(|part| self.peek(part)),
        }
    }

    /// Whether `ty` has more nodes than are `left`. It looks at no more than that.
    pub fn exceeds(&self, ty: &Type, left: &mut usize) -> bool {
        match ty {
            Type::Unknown(id)
                if let Slot::AtLeast(bound) | Slot::Exactly(bound) = &self.slots[*id as usize] =>
            {
                self.exceeds(bound, left)
            }
            _ if *left == 0 => true,
            _ => {
                *left -= 1;
                ty.parts().into_iter().any(|part| self.exceeds(part, left))
            }
        }
    }

    /// What is known of `ty`, which from now on cannot be widened.
    pub fn known(&mut self, ty: &Type) -> Type {
        let Type::Unknown(id) = *ty else { return ty.map_parts(|part| self.known(part)) };

        match self.slots[id as usize].clone() {
            Slot::Free => ty.clone(),
            Slot::Exactly(bound) => self.known(&bound),
            Slot::AtLeast(bound) => {
                self.set(id, Slot::Exactly(bound.clone()));
                self.known(&bound)
            }
        }
    }

    /// `ty` for good: what nothing constrains holds no value that matters, and becomes `Unit`.
    pub fn settle(&mut self, ty: &Type) -> Type {
        match self.known(ty) {
            Type::Unknown(id) => {
                self.set(id, Slot::Exactly(Type::Unit));
                Type::Unit
            }
            known => known.map_parts(|part| self.settle(part)),
        }
    }

    /// `ty` with its outermost unknowns replaced, as far as they are fixed.
    pub fn head(&self, ty: &Type) -> Type {
        match ty {
            Type::Unknown(id) => match &self.slots[*id as usize] {
                Slot::Exactly(bound) => self.head(bound),
                _ => ty.clone(),
            },
            _ => ty.clone(),
        }
    }

    /// Makes `ty` a subtype of `of`. On failure nothing has changed.
    pub fn conforms(&mut self, program: &Program, ty: &Type, of: &Type) -> bool {
        self.attempt(|unknowns| unknowns.subtype(program, ty, of).then_some(())).is_some()
    }

    /// Whether `ty` could be made a subtype of `of`. Nothing changes.
    pub fn could_conform(&mut self, program: &Program, ty: &Type, of: &Type) -> bool {
        let mark = self.mark();
        let conforms = self.subtype(program, ty, of);
        self.undo(mark);
        conforms
    }

    /// The least common supertype. On failure nothing has changed.
    pub fn join(&mut self, program: &Program, a: &Type, b: &Type) -> Option<Type> {
        self.attempt(|unknowns| unknowns.least_above(program, a, b))
    }

    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.mark();
        let outcome = work(self);
        if outcome.is_none() {
            self.undo(mark);
        }
        outcome
    }

    fn set(&mut self, id: u32, slot: Slot) {
        self.trail.push((id, std::mem::replace(&mut self.slots[id as usize], slot)));
    }

    fn assign(&mut self, id: u32, ty: &Type, slot: fn(Type) -> Slot) -> bool {
        let occurs = self.mentions(ty, id);
        if !occurs {
            self.set(id, slot(ty.clone()));
        }
        !occurs
    }

    fn mentions(&self, ty: &Type, id: u32) -> bool {
        ty.exists(&|part| match part {
            Type::Unknown(other) => match &self.slots[*other as usize] {
                Slot::AtLeast(bound) | Slot::Exactly(bound) if *other != id => self.mentions(bound, id),
                _ => *other == id,
            },
            _ => false,
        })
    }

    fn lower_bound(&self, id: u32) -> Option<Type> {
        match &self.slots[id as usize] {
            Slot::AtLeast(bound) => Some(bound.clone()),
            _ => None,
        }
    }

    fn subtype(&mut self, program: &Program, ty: &Type, of: &Type) -> bool {
        match (self.head(ty), self.head(of)) {
            (a, b) if a == b => true,
            (a @ Type::Unknown(_), b) => {
                let a = self.known(&a);
                if matches!(a, Type::Unknown(_)) {
                    self.equate(program, &a, &b)
                } else {
                    self.subtype(program, &a, &b)
                }
            }
            (a, Type::Unknown(id)) => {
                let widened = self
                    .lower_bound(id)
                    .map_or(Some(a.clone()), |bound| self.least_above(program, &bound, &a));
                widened.is_some_and(|widened| self.assign(id, &widened, Slot::AtLeast))
            }
            (Type::Class(a, these), Type::Class(b, those)) => {
                let mut args = these.iter().zip(those.iter()).zip(&program[b].is_covariant);
                program.is_subclass(a, b)
                    && args.all(
                        |((a, b), &varies)| {
                            if varies { self.subtype(program, a, b) } else { self.equate(program, a, b) }
                        },
                    )
            }
            (a, b) if !a.same_head(&b) => false,
            (Type::Tuple(these), Type::Tuple(those)) => {
                these.iter().zip(those.iter()).all(|(a, b)| self.subtype(program, a, b))
            }
            (Type::Function(these, a), Type::Function(those, b)) => {
                these.iter().zip(those.iter()).all(|(a, b)| self.subtype(program, b, a))
                    && self.subtype(program, &a, &b)
            }
            (a, b) => self.equate(program, &a, &b),
        }
    }

    fn equate(&mut self, program: &Program, a: &Type, b: &Type) -> bool {
        match (self.head(a), self.head(b)) {
            (a, b) if a == b => true,
            (Type::Unknown(id), other) | (other, Type::Unknown(id)) => {
                let bound = self.lower_bound(id);
                self.assign(id, &other, Slot::Exactly)
                    && bound.is_none_or(|bound| self.subtype(program, &bound, &other))
            }
            (a, b) => {
                a.same_head(&b)
                    && a.parts().into_iter().zip(b.parts()).all(|(a, b)| self.equate(program, a, b))
            }
        }
    }

    fn least_above(&mut self, program: &Program, a: &Type, b: &Type) -> Option<Type> {
        match (self.known(a), self.known(b)) {
            (Type::Class(first, these), Type::Class(second, those)) => {
                let common =
                    program.ancestors(first).find(|&ancestor| program.is_subclass(second, ancestor))?;
                let args = these.iter().zip(those.iter()).zip(&program[common].is_covariant).map(
                    |((a, b), &varies)| {
                        if varies {
                            self.least_above(program, a, b)
                        } else {
                            self.equate(program, a, b).then(|| a.clone())
                        }
                    },
                );
                Some(Type::Class(common, args.collect::<Option<_>>()?))
            }
            (Type::Tuple(these), Type::Tuple(those)) if these.len() == those.len() => these
                .iter()
                .zip(those.iter())
                .map(|(a, b)| self.least_above(program, a, b))
                .collect::<Option<_>>()
                .map(Type::Tuple),
            (Type::Function(these, a), Type::Function(those, b)) if these.len() == those.len() => {
                let agree = these.iter().zip(those.iter()).all(|(a, b)| self.equate(program, a, b));
                self.least_above(program, &a, &b)
                    .filter(|_| agree)
                    .map(|result| Type::Function(these, result.into()))
            }
            (a, b) => self.equate(program, &a, &b).then_some(a),
        }
    }
}
