//! The type arguments that are being inferred, and what is known of each.

use margay_ir::{ClassId, TypeParam};

use crate::{Ty, VarId};

#[derive(Clone, Debug)]
pub(super) enum Slot {
    Open(Bounds),
    /// It has no values. The IR has no such type, so it is `held_as` the type that it is taken for.
    Nothing {
        held_as: Option<Ty>,
    },
    Solved(Ty),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bounds {
    pub lower: Option<Ty>,
    pub upper: Option<Ty>,
    /// Whether `upper` comes from the expected type alone. It then gives way, as the result may be converted.
    pub is_upper_expected: bool,
    /// Whether finished code relies on `lower`, so that the numbers in it can no longer be widened.
    pub is_pinned: bool,
}

#[derive(Default)]
pub(crate) struct Variables {
    slots: Vec<Slot>,
    /// Earlier contents of slots, to undo a failed attempt.
    trail: Vec<(VarId, Slot)>,
    /// Each `Nothing`, with a type that it was taken for.
    pub(super) uses_of_nothing: Vec<(Ty, Ty)>,
    /// The opaque types that the code at hand sees through, each with its parameters and what it stands for.
    pub revealed: Vec<(ClassId, Vec<TypeParam>, Ty)>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    trail: usize,
    pub(super) uses_of_nothing: usize,
}

impl Variables {
    pub fn fresh(&mut self) -> Ty {
        self.add(Slot::Open(Bounds::default()))
    }

    fn add(&mut self, slot: Slot) -> Ty {
        self.slots.push(slot);
        Ty::Var(VarId(self.slots.len() - 1))
    }

    pub(super) fn slot(&self, id: VarId) -> &Slot {
        &self.slots[id.0]
    }

    pub(super) fn set(&mut self, id: VarId, slot: Slot) {
        self.trail.push((id, std::mem::replace(&mut self.slots[id.0], slot)));
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), uses_of_nothing: self.uses_of_nothing.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.uses_of_nothing.truncate(mark.uses_of_nothing);
        for (id, slot) in self.trail.drain(mark.trail..).rev() {
            self.slots[id.0] = slot;
        }
    }

    /// Runs `work`. If it fails, nothing has changed.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.mark();
        let outcome = work(self);
        if outcome.is_none() {
            self.undo(mark);
        }
        outcome
    }

    /// The outermost part of `ty` that says what its values are.
    pub fn head(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Var(id) if let Slot::Solved(solution) = self.slot(*id) => self.head(solution),
            Ty::Uncertain(inner) => self.head(inner),
            Ty::Class(class, args)
                if let Some((_, params, meant)) = self.revealed.iter().find(|(own, ..)| own == class) =>
            {
                self.head(&meant.with(params, args))
            }
            _ => ty.clone(),
        }
    }

    /// The head of what is expected of a value, as far as that is known.
    pub fn expected_head(&self, expected: &Ty) -> Option<Ty> {
        match self.head(expected) {
            Ty::Var(id) => match self.slot(id) {
                Slot::Open(bounds) => self.expected_head(bounds.upper.as_ref()?),
                _ => None,
            },
            head => Some(head),
        }
    }

    pub(super) fn bounds(&self, ty: &Ty) -> Option<(VarId, Bounds)> {
        match ty {
            Ty::Var(id) if let Slot::Open(bounds) = self.slot(*id) => Some((*id, bounds.clone())),
            _ => None,
        }
    }

    pub fn is_nothing(&self, ty: &Ty) -> bool {
        matches!(self.head(ty), Ty::Var(id) if matches!(self.slot(id), Slot::Nothing { .. }))
    }

    /// The best guess at `ty`, without committing to it.
    pub fn guess(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Var(id) => match self.slot(*id) {
                Slot::Solved(known)
                | Slot::Open(Bounds { lower: Some(known), .. } | Bounds { upper: Some(known), .. }) => {
                    self.guess(known)
                }
                _ => ty.clone(),
            },
            _ => ty.map_parts(|part| self.guess(part)),
        }
    }

    /// Whether some part of `ty` passes `test`, looking through the variables that are solved.
    pub fn has_part(&self, ty: &Ty, test: &impl Fn(&Ty) -> bool) -> bool {
        ty.exists(&|part| match part {
            Ty::Var(id) if let Slot::Solved(solution) = self.slot(*id) => self.has_part(solution, test),
            _ => test(part),
        })
    }

    pub fn is_open(&self, ty: &Ty) -> bool {
        self.has_part(ty, &|part| self.bounds(part).is_some())
    }

    /// Whether every compiler gives the value this very type.
    pub fn is_certain(&self, ty: &Ty) -> bool {
        !self.has_part(ty, &|part| matches!(part, Ty::Uncertain(_) | Ty::Unknown))
    }

    pub fn is_unknown(&self, ty: &Ty) -> bool {
        self.has_part(ty, &|part| *part == Ty::Unknown)
    }

    /// Whether `ty` has more nodes than are `left`. It looks at no more than that.
    pub fn exceeds(&self, ty: &Ty, left: &mut usize) -> bool {
        match ty {
            Ty::Var(id)
                if let Slot::Solved(known) | Slot::Open(Bounds { lower: Some(known), .. }) =
                    self.slot(*id) =>
            {
                self.exceeds(known, left)
            }
            _ if *left == 0 => true,
            _ => {
                *left -= 1;
                ty.parts().any(|part| self.exceeds(part, left))
            }
        }
    }

    /// Whether `id` occurs in `ty`, or in what is known of the variables there.
    pub(super) fn occurs(&self, id: VarId, ty: &Ty) -> bool {
        ty.exists(&|part| match part {
            Ty::Var(other) if *other == id => true,
            Ty::Var(other) => match self.slot(*other) {
                Slot::Solved(known) | Slot::Nothing { held_as: Some(known) } => self.occurs(id, known),
                Slot::Open(bounds) => {
                    bounds.lower.iter().chain(&bounds.upper).any(|bound| self.occurs(id, bound))
                }
                Slot::Nothing { held_as: None } => false,
            },
            _ => false,
        })
    }

    /// Fixes a type argument at the end of its call.
    ///
    /// The compiler takes the lower bound. An upper one is what the result is taken for at once, so nothing can
    /// tell the difference, and it leaves a repair more room.
    pub fn solve(&mut self, argument: &Ty) {
        let Some((id, bounds)) = self.bounds(argument) else { return };
        let upper = bounds
            .upper
            .filter(|upper| !self.is_open(upper) && (bounds.is_upper_expected || bounds.lower.is_none()));
        self.set(id, upper.or(bounds.lower).map_or(Slot::Nothing { held_as: None }, Slot::Solved));
    }

    /// Fixes `argument` if a value has given it a lower bound, as the compiler does before it looks for an implicit.
    pub fn fix_if_bounded(&mut self, argument: &Ty) {
        if self.bounds(argument).is_some_and(|(_, bounds)| bounds.lower.is_some()) {
            self.fixed(argument);
        }
    }

    /// Fixes the open variables of `ty`, as the compiler does for the parameter of a lambda. It fails, and
    /// changes nothing, if nothing is known of `ty` itself.
    pub fn instantiate(&mut self, ty: &Ty) -> Option<Ty> {
        let is_unbounded = |bounds: &Bounds| bounds.lower.is_none() && bounds.upper.is_none();
        if self.bounds(&self.head(ty)).is_some_and(|(_, bounds)| is_unbounded(&bounds)) {
            return None;
        }
        Some(self.fixed(ty))
    }

    /// `ty`, with none of its variables left open.
    pub fn fixed(&mut self, ty: &Ty) -> Ty {
        let Ty::Var(id) = *ty else { return ty.map_parts(|part| self.fixed(part)) };

        match self.slot(id).clone() {
            Slot::Solved(solution) => self.fixed(&solution),
            Slot::Nothing { .. } => ty.clone(),
            Slot::Open(bounds) => {
                self.set(
                    id,
                    bounds.lower.or(bounds.upper).map_or(Slot::Nothing { held_as: None }, Slot::Solved),
                );
                self.fixed(ty)
            }
        }
    }

    /// `ty` as it stands. The variables of outer calls stay open, but the numbers in them are settled.
    pub fn pinned(&mut self, ty: &Ty) -> Ty {
        let Ty::Var(id) = *ty else { return ty.map_parts(|part| self.pinned(part)) };

        match self.slot(id).clone() {
            Slot::Solved(solution) => self.pinned(&solution),
            Slot::Open(bounds) if let Some(lower) = bounds.lower.clone() => {
                self.set(id, Slot::Open(Bounds { is_pinned: true, ..bounds }));
                self.pinned(&lower)
            }
            _ => ty.clone(),
        }
    }

    /// What each variable stands for in the IR. A `Nothing` that is never taken for anything is `Unit`.
    pub fn into_solutions(self) -> Vec<Ty> {
        let solution = |slot: Slot| match slot {
            Slot::Solved(ty) => ty,
            Slot::Nothing { held_as } => held_as.unwrap_or(Ty::Unit),
            Slot::Open(bounds) => bounds.lower.unwrap_or(Ty::Unit),
        };
        self.slots.into_iter().map(solution).collect()
    }
}
