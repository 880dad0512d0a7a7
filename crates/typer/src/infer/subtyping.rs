//! Subtyping, and the bounds that it puts on open variables.

use super::variables::{Bounds, Slot, Variables};
use crate::{Symbols, Ty, VarId};

impl Variables {
    /// Makes `ty` a subtype of `of`. On failure nothing has changed.
    ///
    /// An open variable accepts numbers of different types. Its call widens them when it ends.
    pub fn conforms(&mut self, symbols: &Symbols, ty: &Ty, of: &Ty) -> bool {
        self.attempt(|vars| vars.subtype(symbols, ty, of).then_some(())).is_some()
    }

    /// Whether `ty` could be made a subtype of `of`. Nothing changes.
    pub fn could_conform(&mut self, symbols: &Symbols, ty: &Ty, of: &Ty) -> bool {
        let mark = self.mark();
        let conforms = self.subtype(symbols, ty, of);
        self.undo(mark);
        conforms
    }

    /// Makes the two the same type. On failure nothing has changed.
    pub fn agrees(&mut self, symbols: &Symbols, a: &Ty, b: &Ty) -> bool {
        self.attempt(|vars| vars.equate(symbols, a, b).then_some(())).is_some()
    }

    /// Lets the `expected` type of a call bound the open variables of its `result`, where it can.
    pub fn expect(&mut self, symbols: &Symbols, result: &Ty, expected: &Ty) {
        self.attempt(|vars| vars.expect_parts(symbols, result, expected).then_some(()));
    }

    fn expect_parts(&mut self, symbols: &Symbols, result: &Ty, expected: &Ty) -> bool {
        let (result, Some(wanted)) = (self.head(result), self.expected_head(expected)) else { return true };

        if let Some((id, bounds)) = self.bounds(&result) {
            if bounds.upper.is_some() || self.occurs(id, &wanted) {
                return true;
            }
            let fits = bounds.lower.as_ref().is_none_or(|lower| self.could_conform(symbols, lower, &wanted));
            let upper = Some(if self.is_certain(expected) { wanted } else { wanted.uncertain() });
            self.set(id, Slot::Open(Bounds { upper, is_upper_expected: true, ..bounds }));
            return fits;
        }

        match (&result, &wanted) {
            (Ty::Class(a, these), Ty::Class(b, those)) if symbols.is_subclass(*a, *b) => {
                let mut args = these.iter().zip(those.iter()).zip(&symbols[*b].is_covariant);
                args.all(|((this, that), &varies)| {
                    if varies {
                        self.expect_parts(symbols, this, that)
                    } else {
                        self.equate(symbols, this, that)
                    }
                })
            }
            (Ty::Tuple(these), Ty::Tuple(those)) if these.len() == those.len() => {
                these.iter().zip(those.iter()).all(|(this, that)| self.expect_parts(symbols, this, that))
            }
            (Ty::Function(these, a), Ty::Function(those, b)) if these.len() == those.len() => {
                these.iter().zip(those.iter()).all(|(this, that)| self.subtype(symbols, that, this))
                    && self.expect_parts(symbols, a, b)
            }
            _ => true,
        }
    }

    pub(super) fn subtype(&mut self, symbols: &Symbols, ty: &Ty, of: &Ty) -> bool {
        let (a, b) = (self.head(ty), self.head(of));

        if a == b && matches!(a, Ty::Var(_)) {
            return true;
        }
        if a == Ty::Unknown || b == Ty::Unknown {
            self.give_up_on(&a);
            self.give_up_on(&b);
            return true;
        }
        if self.is_nothing(&a) {
            self.uses_of_nothing.push((a, b));
            return true;
        }
        match (self.bounds(&a), self.bounds(&b)) {
            (Some((_, Bounds { lower: None, .. })), Some(_)) => return self.equate(symbols, &a, &b),
            (Some(_), Some(_)) => {
                let fixed = self.fixed(&a);
                return self.subtype(symbols, &fixed, &b);
            }
            (Some((id, bounds)), None) => return self.bound_above(symbols, id, bounds, of),
            (None, Some((id, bounds))) => return self.bound_below(symbols, id, bounds, ty),
            (None, None) => {}
        }

        match (&a, &b) {
            (_, Ty::Var(_)) => self.equate(symbols, ty, &b),
            (Ty::Class(a, these), Ty::Class(b, those)) => {
                let mut args = these.iter().zip(those.iter()).zip(&symbols[*b].is_covariant);
                symbols.is_subclass(*a, *b)
                    && args.all(|((this, that), &varies)| {
                        let this = self.as_certain_as(this, ty);
                        if varies {
                            self.subtype(symbols, &this, that)
                        } else {
                            self.equate(symbols, &this, that)
                        }
                    })
            }
            _ if !a.same_head(&b) => false,
            (Ty::Tuple(these), Ty::Tuple(those)) => these.iter().zip(those.iter()).all(|(this, that)| {
                let this = self.as_certain_as(this, ty);
                self.subtype(symbols, &this, that)
            }),
            (Ty::Function(these, a), Ty::Function(those, b)) => {
                these.iter().zip(those.iter()).all(|(this, that)| self.subtype(symbols, that, this))
                    && self.subtype(symbols, &self.as_certain_as(a, ty), b)
            }
            _ => true,
        }
    }

    /// The type of a `part` of a value of type `whole`. It is uncertain if the whole is.
    pub fn as_certain_as(&self, part: &Ty, whole: &Ty) -> Ty {
        match whole {
            Ty::Var(id) if let Slot::Solved(solution) = self.slot(*id) => self.as_certain_as(part, solution),
            Ty::Uncertain(_) => part.clone().uncertain(),
            _ => part.clone(),
        }
    }

    fn bound_below(&mut self, symbols: &Symbols, id: VarId, mut bounds: Bounds, ty: &Ty) -> bool {
        if self.occurs(id, ty) {
            return false;
        }
        if let Some(upper) = &bounds.upper
            && !self.conforms(symbols, ty, upper)
        {
            if !bounds.is_upper_expected {
                return false;
            }
            bounds.upper = None;
        }

        let lower = match &bounds.lower {
            Some(lower) => self
                .join(symbols, lower, ty)
                .filter(|joined| !bounds.is_pinned || self.could_conform(symbols, lower, joined)),
            None => Some(ty.clone()),
        };
        // Joining may have solved this very variable, through a type that mentions it.
        if lower.is_none() || !matches!(self.slot(id), Slot::Open(_)) {
            return false;
        }
        self.set(id, Slot::Open(Bounds { lower, ..bounds }));
        true
    }

    fn bound_above(&mut self, symbols: &Symbols, id: VarId, bounds: Bounds, ty: &Ty) -> bool {
        if self.occurs(id, ty) {
            return false;
        }
        if bounds.lower.as_ref().is_some_and(|lower| !self.conforms(symbols, lower, ty)) {
            // A function of a `BigInt` makes that the type of the numbers that are given beside it.
            return self.equate(symbols, &Ty::Var(id), ty);
        }

        let upper = match &bounds.upper {
            Some(upper) if self.conforms(symbols, upper, ty) => upper.clone(),
            Some(upper) if !bounds.is_upper_expected && !self.conforms(symbols, ty, upper) => return false,
            _ => ty.clone(),
        };
        self.set(id, Slot::Open(Bounds { upper: Some(upper), is_upper_expected: false, ..bounds }));
        true
    }

    pub(super) fn equate(&mut self, symbols: &Symbols, this: &Ty, that: &Ty) -> bool {
        let (a, b) = (self.head(this), self.head(that));
        if a == b {
            return true;
        }
        if a == Ty::Unknown || b == Ty::Unknown {
            return self.subtype(symbols, &a, &b);
        }

        for (own, other) in [(&a, that), (&b, this)] {
            if let Some((id, bounds)) = self.bounds(own) {
                return self.assign(symbols, id, bounds, other);
            }
        }

        // The compiler refuses a value where `Nothing` is wanted. So if it accepts this, it inferred that type.
        for (own, other) in [(&a, that), (&b, this)] {
            if let Ty::Var(id) = *own
                && matches!(self.slot(id), Slot::Nothing { held_as: None })
                && !self.occurs(id, other)
            {
                self.set(id, Slot::Solved(other.clone()));
                return true;
            }
        }
        a.same_head(&b) && a.parts().zip(b.parts()).all(|(a, b)| self.equate(symbols, a, b))
    }

    fn assign(&mut self, symbols: &Symbols, id: VarId, bounds: Bounds, ty: &Ty) -> bool {
        if self.occurs(id, ty) {
            return false;
        }
        self.set(id, Slot::Solved(ty.clone()));

        // The earlier arguments are widened when their call ends. Those of an outer call's variable would not be.
        if let Some((other, own)) = self.bounds(&self.head(ty)).filter(|_| bounds.is_pinned) {
            self.set(other, Slot::Open(Bounds { is_pinned: true, ..own }));
        }
        let is_above = bounds.lower.is_none_or(|lower| {
            self.conforms(symbols, &lower, ty) || (!bounds.is_pinned && self.can_widen(symbols, &lower, ty))
        });
        is_above
            && bounds.upper.is_none_or(|upper| self.conforms(symbols, ty, &upper) || bounds.is_upper_expected)
    }

    /// Whether `ty` would conform to `of` if the numbers in it were widened.
    fn can_widen(&mut self, symbols: &Symbols, ty: &Ty, of: &Ty) -> bool {
        let mark = self.mark();
        let fits = self.join(symbols, ty, of).is_some_and(|joined| self.subtype(symbols, &joined, of));
        self.undo(mark);
        fits
    }

    /// Keeps the open variables of `ty` from causing further faults, as they depend on code that has one.
    fn give_up_on(&mut self, ty: &Ty) {
        let ty = self.head(ty);
        match self.bounds(&ty) {
            Some((id, _)) => self.set(id, Slot::Solved(Ty::Unknown)),
            None => ty.parts().for_each(|part| self.give_up_on(part)),
        }
    }
}
