//! Induction for a function that is not itself recursive, such as a lemma stated with `holds`.
//!
//! The hypothesis is a call to the function on smaller arguments, which is assumed to return. A recursive
//! function gets no more than its own calls give it: those need not follow the same order.

use itertools::Itertools;
use margay_ir::{Expr, FunId, Function, Op, Path, Step, Var};

use crate::prover::Attempt;

pub(crate) struct Induction {
    /// A parameter, or a call whose recursion is followed.
    pub subject: Expr,
    pub hypotheses: Vec<Expr>,
}

const MOST_INDUCTIONS: usize = 5;

impl Attempt<'_> {
    pub(crate) fn inductions(&self, id: FunId) -> Vec<Induction> {
        // The hypothesis says that a call returns, which takes callees that do.
        if self.graph.is_recursive(id)
            || self.program[id].has_holes()
            || !self.graph.callees(id).iter().all(|&callee| self.is_total(callee))
        {
            return Vec::new();
        }

        let function = &self.program[id];
        let calls = function
            .code()
            .flat_map(|code| code.find_all(|inner| matches!(inner.as_op(), Some((Op::Call(..), _)))))
            .unique();
        let along_calls = calls.filter_map(|call| self.along_call(id, &call));
        let on_params = function.params.iter().filter_map(|param| self.on_param(id, param));

        // With `@induct`, the user asks for the first parameter that allows it.
        let mut inductions: Vec<Induction> = if function.flags.induct {
            on_params.chain(along_calls).collect()
        } else {
            along_calls.chain(on_params).collect()
        };
        inductions.truncate(MOST_INDUCTIONS);
        inductions
    }

    /// The call of `id` on its own parameters, but for those that `changes` replaces.
    fn hypothesis(&self, id: FunId, changes: &[(Var, Expr)]) -> Expr {
        let function = &self.program[id];
        let args = function.params.iter().map(|param| param.expr().substitute(changes));
        self.program.call(id, function.own_types(), args.collect())
    }

    fn on_param(&self, id: FunId, param: &Var) -> Option<Induction> {
        let value = param.expr();
        let when = |condition: Expr, smaller: Expr| {
            only_if(condition, self.hypothesis(id, &[(param.clone(), smaller)]))
        };

        let hypotheses: Vec<Expr> = if param.ty.is_integer() {
            let constant = |number: i32| Expr::number(number, param.ty.clone());
            vec![when(
                Expr::relation(Op::Gt, value.clone(), constant(0)),
                Expr::arithmetic(Op::Sub, value.clone(), constant(1)),
            )]
        } else {
            let fields =
                |&class: &_| self.program.fields(class, &value).into_iter().map(move |field| (class, field));
            let parts = self.program.constructors(&param.ty).iter().flat_map(fields);
            let smaller = parts.filter(|(_, field)| self.program.is_subtype(field.ty(), &param.ty));
            smaller.map(|(class, field)| when(value.is_instance(class), field)).collect()
        };
        (!hypotheses.is_empty()).then_some(Induction { subject: value, hypotheses })
    }

    /// Follows the recursion of a terminating function whose arguments are distinct parameters.
    fn along_call(&self, id: FunId, call: &Expr) -> Option<Induction> {
        let (Op::Call(guide, types), args) = call.as_op()? else { return None };
        let (function, callee): (&Function, &Function) = (&self.program[id], &self.program[*guide]);

        let params: Vec<&Var> = args
            .iter()
            .map(|arg| arg.as_var().filter(|var| function.params.contains(var)))
            .collect::<Option<_>>()?;
        if !params.iter().all_unique() || self.graph.group(*guide).len() > 1 || callee.has_holes() {
            return None;
        }

        let body = callee.instantiate(callee.body.as_ref()?, types, args);
        let mut start = Path::default();
        start.assume(&callee.instantiate(&callee.precondition(), types, args));

        let mut fresh = self.program.fresh.clone();
        let mut hypotheses = Vec::new();
        for inner in body.find_all(|inner| matches!(inner.as_op(), Some((Op::Call(own, own_types), _)) if own == guide && own_types == types)) {
            let (path, unbound) = start.to(&body, &inner, &mut fresh);
            let changes: Vec<(Var, Expr)> = params.iter().map(|&param| param.clone()).zip(inner.children().into_iter().cloned()).collect();

            // A closure's parameters have no values here, and a parameter's type may be narrower than the guide's.
            if unbound.is_empty() && changes.iter().all(|(param, value)| self.program.is_subtype(value.ty(), &param.ty)) {
                hypotheses.push(path.steps().iter().rfold(self.hypothesis(id, &changes), |rest, step| match step {
                    Step::Bind(var, value) => Expr::let_in(var.clone(), value.clone(), rest),
                    Step::Assume(fact) => only_if(fact.clone(), rest),
                }));
            }
        }
        (!hypotheses.is_empty()).then(|| Induction { subject: call.clone(), hypotheses })
    }
}

/// In a hypothesis, a failed check only means that the rest is not assumed.
fn only_if(condition: Expr, rest: Expr) -> Expr {
    let ty = rest.ty().clone();
    Expr::op(Op::Assert(margay_ir::Check::Assertion), vec![condition, rest], ty)
}
