//! `forall` over all values of a type.
//!
//! One value makes it false. It is true only where a few values stand for all others: if the variables are just
//! compared, looked up, and passed to functions that are tables.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{Expr, Op, Type, Var};

use crate::code::{Node, Shared};
use crate::machine::Step;
use crate::{Generator, Handle, Machine, Stop, Value};

/// How many values are tried of a type that has no numbers to go by.
const SAMPLES: usize = 12;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quantifier {
    pub types: Vec<Type>,
    /// It sees the variables in the next free slots.
    pub body: Node,
    /// The largest parts of the body that lack the variables. The numbers in their values are the ones that matter.
    pub landmarks: Vec<Node>,
    pub is_decidable: bool,
}

/// The parts of `body` that mention only the variables that `is_outer`.
pub(crate) fn landmarks<'e>(body: &'e Expr, is_outer: &impl Fn(&Var) -> bool) -> Vec<&'e Expr> {
    if body.free_vars().iter().all(is_outer) {
        return vec![body];
    }
    body.children().into_iter().flat_map(|child| landmarks(child, is_outer)).collect()
}

/// Whether the truth of `body` depends only on where each of `vars` lies among the landmarks and the other `vars`.
pub(crate) fn is_decidable(body: &Expr, vars: &[Var], is_outer: &impl Fn(&Var) -> bool) -> bool {
    let is_own = |code: &Expr| code.as_var().is_some_and(|var| vars.contains(var));
    let is_landmark = |code: &Expr| code.free_vars().iter().all(is_outer);
    let is_fine = |code: &Expr| is_own(code) || is_decidable(code, vars, is_outer);

    match body.as_op() {
        _ if is_own(body) => *body.ty() == Type::Boolean,
        Some((Op::Apply | Op::Contains, [table, args @ ..])) if is_landmark(table) => {
            args.iter().all(is_fine)
        }
        Some((Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge, sides)) if sides.iter().any(is_own) => {
            sides.iter().all(|side| is_own(side) || is_landmark(side))
        }
        _ => body.children().into_iter().all(|child| is_decidable(child, vars, is_outer)),
    }
}

fn add_numbers(value: &Value, numbers: &mut IndexSet<i64>, is_exact: &mut bool) {
    match value {
        Value::Small(number) => drop(numbers.insert(*number)),
        Value::Node(_, parts) => parts.iter().for_each(|part| add_numbers(part, numbers, is_exact)),
        Value::Closure(_, captured) => {
            *is_exact = false;
            captured.iter().for_each(|part| add_numbers(part, numbers, is_exact));
        }
        Value::Big(_) => *is_exact = false,
    }
}

impl Machine {
    pub(crate) fn forall(&mut self, shared: &Shared, quantifier: &Quantifier, base: usize) -> Step {
        let (mut numbers, mut is_exact) = (IndexSet::from([0]), quantifier.is_decidable);
        for landmark in &quantifier.landmarks {
            match self.aside(|machine| machine.eval(shared, landmark, base)) {
                Some(value) => add_numbers(&self.export(value), &mut numbers, &mut is_exact),
                None => is_exact = false,
            }
        }

        let count = quantifier.types.len() as i64;
        let mut choices = Vec::new();
        for ty in &quantifier.types {
            let values = candidates(ty, &numbers, count).unwrap_or_else(|| {
                is_exact = false;
                let mut generator = Generator::new(&shared.program, 0);
                let samples = (0..SAMPLES).filter_map(|size| generator.value(ty, size / 3));
                samples.filter(|_| !shared.program.has_invariants(ty)).collect()
            });
            choices.push(self.import_all(&values));
        }

        for values in choices.into_iter().multi_cartesian_product() {
            self.burn(1)?;
            let height = self.stack.len();
            self.stack.extend(values);
            let holds = self.eval(shared, &quantifier.body, base)?;
            self.stack.truncate(height);
            if holds != Handle::TRUE {
                return Ok(Handle::FALSE);
            }
        }
        if is_exact { Ok(Handle::TRUE) } else { self.halt(Stop::Hole) }
    }
}

/// Enough values for `count` variables to lie in any way among `numbers`; `None` if the type has no such values.
fn candidates(ty: &Type, numbers: &IndexSet<i64>, count: i64) -> Option<Vec<Value>> {
    let (least, most) = match ty {
        Type::Boolean => (0, 1),
        // Nothing orders the values of a type parameter. One that is not yet known may be anything else.
        Type::Param(_) => {
            let unused = (0..).filter(|number| !numbers.contains(number)).take(count as usize);
            return Some(numbers.iter().copied().chain(unused).map(Value::Small).collect());
        }
        Type::BigInt => (i64::MIN, i64::MAX),
        _ => ty.range()?,
    };
    let near =
        numbers.iter().flat_map(|number| (-count..=count).map(move |step| number.saturating_add(step)));
    Some(near.filter(|number| (least..=most).contains(number)).unique().map(Value::Small).collect())
}
