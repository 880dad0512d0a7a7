//! Candidate measures: integer expressions over a function's parameters.

use itertools::Itertools;
use margay_ir::{Expr, FunId, ListRole, Op, Primitive, Type, TypeMap, Var};

use crate::prover::Attempt;

const MOST_MEASURES: usize = 20;

fn as_measure(value: &Expr) -> Option<Expr> {
    match value.ty() {
        Type::BigInt | Type::Int | Type::Long => Some(value.clone()),
        Type::Char | Type::Short | Type::Byte => Some(Expr::op(Op::Convert, vec![value.clone()], Type::Int)),
        Type::Class(..) | Type::Tuple(_) => Some(Expr::op(Op::Size, vec![value.clone()], Type::BigInt)),
        _ => None,
    }
}

impl Attempt<'_> {
    /// The likeliest first. Each can be evaluated without any call that might not return.
    pub(super) fn measures(&self, id: FunId) -> Vec<Expr> {
        let function = &self.program[id];
        let params: Vec<Expr> = function.params.iter().map(Var::expr).collect();

        let given = function.decreases.iter().filter_map(as_measure);
        let plain: Vec<Expr> = params.iter().filter_map(as_measure).collect();
        let counted: Vec<Vec<Expr>> = self
            .counting_functions(id)
            .map(|counter| params.iter().filter_map(|param| self.count(counter, param)).collect())
            .collect();

        let fields = params.iter().flat_map(|param| match param.ty() {
            Type::Tuple(parts) => (0..parts.len()).map(|index| param.project(index)).collect(),
            Type::Class(class, _) => self.program.fields(*class, param),
            _ => Vec::new(),
        });
        let sums = [&plain].into_iter().chain(&counted).filter_map(|parts| {
            parts
                .iter()
                .filter(|part| *part.ty() == Type::BigInt)
                .cloned()
                .reduce(|sum, part| Expr::arithmetic(Op::Add, sum, part))
        });

        // For an Int, `-1 - n` reverses the order without overflow.
        let numbers = params.iter().filter(|param| param.ty().is_integer());
        let reversed = numbers
            .clone()
            .map(|number| Expr::arithmetic(Op::Sub, Expr::number(-1, number.ty().clone()), number.clone()));
        let gaps: Vec<Expr> =
            self.distances(id).into_iter().step_by(2).filter(|gap| gap.free_vars().len() > 1).collect();
        let magnitudes = numbers.chain(&gaps).map(|number| {
            let number = &if *number.ty() == Type::BigInt {
                number.clone()
            } else {
                Expr::op(Op::Convert, vec![number.clone()], Type::BigInt)
            };
            let is_negative = Expr::relation(Op::Lt, number.clone(), Expr::number(0, Type::BigInt));
            Expr::if_else(
                is_negative,
                Expr::op(Op::Neg, vec![number.clone()], Type::BigInt),
                number.clone(),
                Type::BigInt,
            )
        });

        // A loop usually runs until its condition's sides meet, and cannot end by what it does not change.
        let (is_loop, state) =
            (function.flags.is_loop, &function.params[..function.params.len() - function.captured]);
        let can_decrease =
            |measure: &Expr| !is_loop || self.graph.group(id).len() > 1 || measure.mentions_any(state);
        let counters = reversed.clone().take(1).chain(self.distances(id)).filter(|_| is_loop);

        let all = given
            .chain(counters)
            .chain(plain.clone())
            .chain(params.iter().filter_map(|param| self.special_measure(id, param)))
            .chain(counted.concat())
            .chain(self.distances(id))
            .chain(sums)
            .chain(fields.filter_map(|field| as_measure(&field)));
        let is_usable = |measure: &Expr| {
            // The encoding of a closure assumes that its body does not fail.
            !measure.exists(|inner| inner.is_hole() || inner.is_lambda())
                && self.program.callees(measure).into_iter().all(|callee| self.is_total(callee))
        };
        all.chain(reversed)
            .chain(magnitudes)
            .filter(can_decrease)
            .filter(is_usable)
            .unique()
            .take(MOST_MEASURES.max(plain.len() + function.decreases.len()))
            .collect()
    }

    /// The length of a string, or a number without its sign if the function shifts it that way.
    fn special_measure(&self, id: FunId, value: &Expr) -> Option<Expr> {
        let program = self.program;
        let is_shift = |code: &Expr| matches!(code.as_op(), Some((Op::ShiftRightUnsigned, [number, _])) if number == value);

        match value.ty() {
            Type::String => {
                let length = self
                    .counting_functions(id)
                    .find(|&other| program[other].flags.list_role == Some(ListRole::Length))?;
                let characters = Type::Class(program[length].params[0].ty.class()?, [Type::Char].into());

                self.count(
                    length,
                    &Expr::op(Op::Primitive(Primitive::Characters), vec![value.clone()], characters),
                )
            }
            ty if program[id].code().any(|code| code.exists(is_shift)) => {
                Some(Expr::arithmetic(Op::Sub, value.clone(), Expr::number(ty.range()?.0, ty.clone())))
            }
            _ => None,
        }
    }

    /// The recursive functions from one structure to an integer that `id` relies on, as on a list's `size`.
    fn counting_functions(&self, id: FunId) -> impl Iterator<Item = FunId> {
        self.graph.closure([id]).into_iter().filter(|&other| {
            let function = &self.program[other];
            function.params.len() == 1 && function.result.is_integer() && self.graph.is_recursive(other)
        })
    }

    fn count(&self, counter: FunId, value: &Expr) -> Option<Expr> {
        let function = &self.program[counter];
        let formal = &function.params[0].ty;

        let mut types = TypeMap::default();
        let fits = value.ty().class().is_some()
            && types.bind(
                &function.type_params,
                &self.program.erase(formal),
                &self.program.erase(value.ty()),
            )
            && self.program.is_subtype(value.ty(), &types.apply(formal));
        fits.then(|| {
            Some(self.program.call(counter, types.arguments(&function.type_params)?, vec![value.clone()]))
        })?
    }

    /// For each comparison of parameters in the code, how far its sides are apart, either way round.
    fn distances(&self, id: FunId) -> Vec<Expr> {
        let function = &self.program[id];
        let is_about_params = |side: &Expr| side.free_vars().iter().all(|var| function.params.contains(var));
        let is_comparison = |inner: &Expr| matches!(inner.as_op(), Some((Op::Lt | Op::Le | Op::Gt | Op::Ge | Op::Eq | Op::Ne, [side, _])) if side.ty().is_integer());

        let comparisons = function
            .pre
            .iter()
            .filter(|_| !function.flags.is_loop)
            .chain(&function.body)
            .flat_map(|code| code.find_all(|inner| is_comparison(inner) && is_about_params(inner)));
        let both_ways = |comparison: Expr| {
            let sides = comparison.children();
            [(0, 1), (1, 0)].map(|(a, b)| Expr::arithmetic(Op::Sub, sides[a].clone(), sides[b].clone()))
        };
        comparisons.flat_map(both_ways).collect()
    }
}
