//! `forall`. If it is false, new values show it. If it is true, it is stated of the values that the formula
//! looks up or passes to functions.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{Expr, Kind, Op, Type, Var};
use rustc_hash::FxHashSet;

use super::{Encoder, Frame, Meaning, Mode, Origin};
use crate::sorts::SortId;
use crate::terms::Term;
use crate::{Error, Result};

/// For each variable, and in all. Instances multiply, and each is a copy of the body.
const MOST_VALUES: usize = 12;
const MOST_INSTANCES: usize = 600;

#[derive(Clone)]
struct Quantifier {
    vars: Vec<Var>,
    body: Expr,
    /// Its guard says that the quantifier is evaluated, and is true.
    frame: Frame,
}

#[derive(Default)]
pub struct Quantifiers {
    known: Vec<Quantifier>,
    witnesses: Vec<(Term, Type)>,
    stated: FxHashSet<(usize, Vec<Term>)>,
}

impl Encoder<'_> {
    pub(super) fn forall(&mut self, lambda: &Expr, frame: &mut Frame) -> Result<Term> {
        let Kind::Lambda(vars, body) = lambda.kind() else {
            return Err(Error::Inexpressible("this operator"));
        };
        let closure = self.closure(lambda, vars, body, None, frame)?;
        let holds = self.uninterpreted(Meaning::Operator(Op::Forall, SortId::BOOL), &[closure], SortId::BOOL);
        let fails = self.terms.not(holds);

        // The body is checked for all values, so wherever the quantifier is reached it has a value for each.
        let mut inside = Frame {
            guard: self.terms.and(frame.guard, fails),
            mode: Mode::Assume,
            caught: Vec::new(),
            ..frame.clone()
        };
        for (position, var) in vars.iter().enumerate() {
            let sort = self.sort(&var.ty, frame)?;
            let witness = self.uninterpreted(Meaning::Witness(Op::Project(position), sort), &[closure], sort);
            self.assume_type(witness, &var.ty, &inside)?;
            inside.values.push((var.id, witness));
            if frame.origin.facts == 0 {
                self.quantifiers.witnesses.push((witness, self.program.erase(&frame.types.apply(&var.ty))));
            }
        }
        inside.answers = Default::default();
        let holds_there = self.encode(body, &mut inside)?;
        let fails_there = self.terms.not(holds_there);
        self.assert_under(inside.guard, fails_there);

        let guard = self.terms.and(frame.guard, holds);
        let origin = Origin { facts: frame.origin.facts + 1, ..frame.origin };
        let frame =
            Frame { guard, origin, answers: Default::default(), values: frame.values.clone(), ..inside };
        self.quantifiers.known.push(Quantifier { vars: vars.clone(), body: body.clone(), frame });
        Ok(holds)
    }

    /// Returns whether any instance was new.
    pub fn instantiate_quantifiers(&mut self) -> Result<bool> {
        let before = self.quantifiers.stated.len();
        for index in 0..self.quantifiers.known.len() {
            let Quantifier { vars, body, frame } = self.quantifiers.known[index].clone();
            let choices: Vec<Vec<Term>> =
                vars.iter().map(|var| self.values_of(&frame.types.apply(&var.ty))).collect();

            for values in choices.into_iter().multi_cartesian_product() {
                if self.quantifiers.stated.len() >= MOST_INSTANCES {
                    break;
                }
                if self.quantifiers.stated.insert((index, values.clone())) {
                    let mut inside = frame.clone();
                    inside.bind(&vars, &values);
                    let holds = self.encode(&body, &mut inside)?;
                    self.assert_under(inside.guard, holds);
                }
            }
        }
        Ok(self.quantifiers.stated.len() > before)
    }

    /// None, if some terms of the type's sort are no values of the type.
    fn values_of(&self, ty: &Type) -> Vec<Term> {
        let program = self.program;
        let is_narrower = |part: &Type| program.erase(part) != *part || matches!(part, Type::Function(..));
        if program.can_hold(ty, &is_narrower) || program.has_invariants(ty) {
            return Vec::new();
        }

        let keys = self.pointwise.own_keys.iter().map(|(&term, own)| (term, own));
        let witnesses = self.quantifiers.witnesses.iter().map(|(term, own)| (*term, own));
        let applications =
            self.closures.applications.values().filter(|application| application.origin.facts == 0);
        let arguments = applications.flat_map(|own| own.args.iter().copied().zip(own.ty.parts()));
        let inputs = self.inputs.iter().map(|(term, own)| (*term, own));

        let all = witnesses.chain(arguments).chain(keys).chain(inputs);
        let values: IndexSet<Term> = all.filter(|(_, own)| *own == ty).map(|(term, _)| term).collect();
        values.into_iter().take(MOST_VALUES).collect()
    }
}
