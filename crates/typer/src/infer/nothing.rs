//! What `Nothing` becomes. In the IR, `Nil` is a list of the type that it is used at.

use super::variables::{Mark, Slot, Variables};
use crate::{Symbols, Ty, VarId};

impl Variables {
    /// Settles each `Nothing` that was used since `mark`. It fails if one is used at two types.
    pub fn hold_nothings(&mut self, symbols: &Symbols, mark: Mark) -> bool {
        let uses = self.uses_of_nothing.split_off(mark.uses_of_nothing.min(self.uses_of_nothing.len()));
        uses.iter().all(|(nothing, taken_for)| self.hold_alike(symbols, nothing, taken_for))
    }

    /// Keeps callers from deciding how a `Nothing` in the type of a finished function is held.
    pub fn close_nothings(&mut self, ty: &Ty) {
        let ty = self.held(ty);
        match ty {
            Ty::Var(id) => self.set(id, Slot::Nothing { held_as: Some(Ty::Unit) }),
            _ => ty.parts().for_each(|part| self.close_nothings(part)),
        }
    }

    /// Gives each `Nothing` in `ty` the type that `expected` has there. Only code that the compiler refuses, or
    /// for which it infers as much, can tell.
    pub fn take_nothings_from(&mut self, symbols: &Symbols, ty: &Ty, expected: &Ty) {
        let (own, Some(wanted)) = (self.head(ty), self.expected_head(expected)) else { return };

        if self.is_nothing(&own) {
            if !self.is_open(&wanted) {
                self.agrees(symbols, &own, &wanted.uncertain());
            }
        } else if own.same_head(&wanted)
            || own.class().is_some_and(|a| wanted.class().is_some_and(|b| symbols.is_subclass(a, b)))
        {
            own.parts()
                .zip(wanted.parts())
                .for_each(|(part, wanted)| self.take_nothings_from(symbols, part, wanted));
        }
    }

    fn held(&self, ty: &Ty) -> Ty {
        match self.head(ty) {
            Ty::Var(id) if let Slot::Nothing { held_as: Some(held) } = self.slot(id) => self.held(held),
            head => head,
        }
    }

    fn hold_alike(&mut self, symbols: &Symbols, this: &Ty, that: &Ty) -> bool {
        let (this, that) = (self.fixed(this), self.fixed(that));
        match (self.held(&this), self.held(&that)) {
            (a, b) if a == b || a == Ty::Unknown || b == Ty::Unknown => true,
            (Ty::Var(id), other) | (other, Ty::Var(id)) => self.hold_as(id, other),
            (a, b) => {
                let are_related =
                    a.class().zip(b.class()).is_some_and(|(a, b)| symbols.root(a) == symbols.root(b));
                (are_related || a.same_head(&b))
                    && a.parts().zip(b.parts()).all(|(a, b)| self.hold_alike(symbols, a, b))
            }
        }
    }

    fn hold_as(&mut self, id: VarId, ty: Ty) -> bool {
        let is_possible = !self.occurs(id, &ty);
        if is_possible {
            self.set(id, Slot::Nothing { held_as: Some(ty) });
        }
        is_possible
    }
}
