//! Least upper bounds.

use super::Variables;
use crate::{Symbols, Ty};

impl Variables {
    /// The least type that the values of both can have, once numbers are widened. On failure nothing has changed.
    ///
    /// Where that takes a wider number, or another argument for an invariant class, the compiler's bound is
    /// `Any` or a wildcard. That part is then uncertain.
    pub fn join(&mut self, symbols: &Symbols, a: &Ty, b: &Ty) -> Option<Ty> {
        self.attempt(|vars| vars.least_above(symbols, a, b))
    }

    fn least_above(&mut self, symbols: &Symbols, this: &Ty, that: &Ty) -> Option<Ty> {
        let (a, b) = (self.head(this), self.head(that));

        for (own, other) in [(&a, that), (&b, this)] {
            if *own == Ty::Unknown {
                return Some(Ty::Unknown);
            }
            if self.is_nothing(own) || self.bounds(own).is_some_and(|(_, bounds)| bounds.lower.is_none()) {
                return self.subtype(symbols, own, other).then(|| other.clone());
            }
        }

        let joined = match (&a, &b) {
            _ if a == b => a.clone(),
            (Ty::Var(_), _) | (_, Ty::Var(_)) => {
                let (a, b) = (self.fixed(&a), self.fixed(&b));
                self.least_above(symbols, &a, &b)?
            }
            // Unlike an `Int`, a `Long` may not keep its value as a `Double`.
            (Ty::Long, Ty::Double) | (Ty::Double, Ty::Long) => return None,
            _ if a.is_number() && b.is_number() => a.promoted_with(&b)?.uncertain(),
            (Ty::Class(first, these), Ty::Class(second, those)) => {
                let common =
                    symbols.ancestors(*first).find(|&ancestor| symbols.is_subclass(*second, ancestor))?;
                let args = these.iter().zip(those.iter()).zip(&symbols[common].is_covariant);
                let args = args.map(|((a, b), &varies)| match varies {
                    true => self.least_above(symbols, a, b),
                    false if self.agrees(symbols, a, b) => {
                        Some(if self.is_certain(b) { a.clone() } else { b.clone() })
                    }
                    false => self.least_above(symbols, a, b).map(Ty::uncertain),
                });
                Ty::Class(common, args.collect::<Option<_>>()?)
            }
            _ if !a.same_head(&b) => return None,
            (Ty::Function(these, first), Ty::Function(those, second)) => {
                these.iter().zip(those.iter()).all(|(a, b)| self.equate(symbols, a, b)).then_some(())?;
                Ty::Function(these.clone(), self.least_above(symbols, first, second)?.into())
            }
            _ => Ty::Tuple(
                a.parts()
                    .zip(b.parts())
                    .map(|(a, b)| self.least_above(symbols, a, b))
                    .collect::<Option<_>>()?,
            ),
        };
        Some(self.as_certain_as(&self.as_certain_as(&joined, this), that))
    }
}
