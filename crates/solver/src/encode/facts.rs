//! Instances of the theory's facts, at the calls in the formula.

use itertools::Itertools;
use margay_ir::{Expr, TypeMap};
use rustc_hash::FxHashSet;

use super::{Call, Encoder, Frame, Mode, Origin};
use crate::terms::Term;
use crate::{Fact, Result};

#[derive(Default)]
pub struct Instances {
    /// Positions of a fact and a call, the value of the fact's extra variable, and its condition.
    made: FxHashSet<(usize, usize, Option<Term>, Term)>,
}

impl Encoder<'_> {
    /// Calls that only this many facts in a row brought in get no facts of their own.
    const DEEPEST_FACT: u32 = 1;
    const MOST_INSTANCES: usize = 1500;
    const MOST_KEYS: usize = 12;
    const MOST_STRUCTURES: usize = 3;

    /// Returns whether any instance was new.
    pub fn instantiate_facts(&mut self) -> Result<bool> {
        let before = self.instances.made.len();
        let facts = self.theory.facts.clone();

        for index in 0..self.calls.len() {
            for (position, fact) in facts.iter().enumerate() {
                let call = &self.calls[index];
                if fact.function != call.function || call.origin.facts > Self::DEEPEST_FACT {
                    continue;
                }

                let call = call.clone();
                for (any, is_real) in self.values_for(fact, &call) {
                    if self.instances.made.len() < Self::MOST_INSTANCES
                        && self.instances.made.insert((position, index, any, is_real))
                    {
                        let guard = self.terms.and(call.returns, is_real);
                        self.assume_fact(fact, &call, guard, any)?;
                    }
                }
            }
        }
        Ok(self.instances.made.len() > before)
    }

    /// Each with the condition under which it is a proper value of its type.
    fn values_for(&self, fact: &Fact, call: &Call) -> Vec<(Option<Term>, Term)> {
        let Some(any) = &fact.any else { return vec![(None, Term::TRUE)] };

        // A structure is never a key. The last arguments of the function's other calls are what matters then.
        if any.ty.class().is_some() {
            let alike = self.calls.values().filter(|other| {
                (other.function, &other.types, other.origin.facts) == (call.function, &call.types, 0)
            });
            return alike
                .map(|other| (other.args.last().copied(), other.returns))
                .unique_by(|&(value, _)| value)
                .take(Self::MOST_STRUCTURES)
                .collect();
        }

        let ty = self
            .program
            .erase(&TypeMap::new(&self.program[call.function].type_params, &call.types).apply(&any.ty));
        let keys = self.pointwise.own_keys.iter().filter(|(_, own)| **own == ty);
        keys.take(Self::MOST_KEYS).map(|(&key, _)| (Some(key), Term::TRUE)).collect()
    }

    fn assume_fact(&mut self, fact: &Fact, call: &Call, guard: Term, any: Option<Term>) -> Result<()> {
        let origin = Origin { facts: call.origin.facts + 1, contracts: 0, ..call.origin };
        let frame = self.frame_of(call.function, &call.types, &call.args, guard, origin);

        let holds = self.fact_holds(fact, call.value, any, &frame)?;
        self.assert(holds);
        Ok(())
    }

    pub fn fact_holds(
        &mut self,
        fact: &Fact,
        result: Term,
        any: Option<Term>,
        frame: &Frame,
    ) -> Result<Term> {
        let mut frame = frame.clone();
        frame.values.push((fact.result.id, result));
        frame.values.extend(fact.any.iter().map(|var| var.id).zip(any));

        self.is_not_false(&fact.condition, &frame)
    }

    /// False only if control comes to `frame`, and `claim` is then evaluated to false.
    pub fn is_not_false(&mut self, claim: &Expr, frame: &Frame) -> Result<Term> {
        let mut frame = Frame { mode: Mode::Tolerate, ..frame.clone() };
        let holds = self.encode(claim, &mut frame)?;
        Ok(self.terms.implies(frame.guard, holds))
    }

    /// A value for the extra variable of a fact that is to be proved.
    pub fn arbitrary_key(&mut self, ty: &margay_ir::Type, frame: &Frame) -> Result<Term> {
        let sort = self.sort(ty, frame)?;
        let key = self.terms.fresh(sort);
        self.note_key(key, ty, frame);
        Ok(key)
    }
}
