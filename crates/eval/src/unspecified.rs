//! What the JVM leaves open: the order of a set or a map, and the last digit of functions such as `sin`.
//!
//! A run that met one of these is repeated with other choices. Its outcome counts only if it stays the same.

use margay_ir::FunId;

use crate::{Handle, Machine, Stop};

/// That is every order of up to four elements.
const ORDERS: usize = 24;

/// One way to make the choices.
#[derive(Default)]
pub(crate) struct Variant {
    number: usize,
    /// Whether any run so far had an order, or a last digit, to choose. Calls are remembered, so it is never reset.
    has_ordered: bool,
    has_rounded: bool,
}

impl Variant {
    pub fn reorder(&mut self, elements: &mut [Handle]) {
        self.has_ordered |= elements.len() > 1;
        if self.number == 0 {
            return;
        }

        if elements.len() > 4 {
            return fastrand::Rng::with_seed(self.number as u64).shuffle(elements);
        }
        let mut digits = self.number;
        for length in (2..=elements.len()).rev() {
            elements.swap(length - 1, length - 1 - digits % length);
            digits /= length;
        }
    }

    /// `result`, or one of its neighbours.
    pub fn rounded(&mut self, result: f64) -> f64 {
        self.has_rounded = true;
        [result, result.next_up(), result.next_down()][self.number % 3]
    }
}

/// Which outcomes of a call must not depend on a choice.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Certainty {
    #[default]
    Failures,
    /// Of values too, but for the last digit of a `Double`.
    Values,
    Digits,
}

impl Machine {
    /// Makes a call end without a value, too, where that depends on the order of a set or a map.
    pub fn with_certain_values(mut self) -> Self {
        self.certainty = Certainty::Values;
        self
    }

    /// `outcome`, if the call has the same under other choices.
    pub(crate) fn confirmed(
        &mut self,
        function: FunId,
        args: &[Handle],
        outcome: Result<Handle, Stop>,
    ) -> Result<Handle, Stop> {
        let Variant { has_ordered, has_rounded, .. } = self.variant;
        let (step, is_in_doubt) = match (&outcome, self.certainty) {
            (Err(Stop::Failed(_)), _) | (Ok(_), Certainty::Digits) => (1, has_ordered || has_rounded),
            // Every third variant rounds as the first does.
            (Ok(_), Certainty::Values) => (if has_rounded { 3 } else { 1 }, has_ordered),
            _ => (1, false),
        };
        if !is_in_doubt {
            return outcome;
        }

        // The first variant comes last, so that it is the one that the machine remembers.
        let mut is_same = true;
        for number in (0..if has_ordered { ORDERS } else { 3 }).step_by(step).rev() {
            if is_same || number == 0 {
                self.variant.number = number;
                self.forget_calls();
                is_same &= match (self.call_once(function, args), outcome) {
                    (Err(Stop::Failed(this)), Err(Stop::Failed(that))) => this.function == that.function,
                    (again, _) => again == outcome,
                };
            }
        }
        if is_same { outcome } else { Err(Stop::Hole) }
    }
}
