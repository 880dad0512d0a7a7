//! Induction schemes: on the structure of a variable, on an integer, or along a function's recursion.

use itertools::Itertools;
use margay_ir::{Check, Expr, FunId, Op, Path, Step, Var};

use crate::prover::Attempt;

/// What is to be shown for all values of `vars`.
pub(crate) struct Statement<'a> {
    pub vars: &'a [Var],
    /// Where to look for calls whose recursion can be followed.
    pub code: Vec<Expr>,
    /// The statement, with some of the variables replaced.
    pub instance: &'a Instance<'a>,
}

type Instance<'a> = dyn Fn(&[(Var, Expr)]) -> Expr + 'a;

pub(crate) struct Induction {
    /// A variable, or a call whose recursion is followed.
    pub subject: Expr,
    /// Instances for smaller values, each behind checks that fail where it does not apply.
    pub hypotheses: Vec<Expr>,
}

const MOST_INDUCTIONS: usize = 5;

impl Attempt<'_> {
    /// A recursive function gets no more hypotheses than its own calls give it, as those may follow
    /// another order. And the hypothesis that a call returns takes callees that do.
    pub(crate) fn allows_induction(&self, id: FunId) -> bool {
        !self.graph.is_recursive(id)
            && !self.program[id].has_holes()
            && self.graph.callees(id).iter().all(|&callee| self.is_total(callee))
    }

    /// For a function such as a lemma stated with `holds`: the hypothesis is that a call to it returns.
    pub(crate) fn inductions(&self, id: FunId) -> Vec<Induction> {
        let (program, function) = (self.program, &self.program[id]);
        let returns = |changes: &[(Var, Expr)]| {
            let args = function.params.iter().map(|param| param.expr().substitute(changes));
            let call = program.call(id, function.own_types(), args.collect());
            Expr::let_in(program.fresh.clone().var("", call.ty().clone()), call, Expr::boolean(true))
        };

        let statement = Statement {
            vars: &function.params,
            code: function.code().cloned().collect(),
            instance: &returns,
        };
        if self.allows_induction(id) {
            self.inductions_for(&statement, function.flags.induct)
        } else {
            Vec::new()
        }
    }

    pub(crate) fn inductions_for(&self, statement: &Statement, prefers_structure: bool) -> Vec<Induction> {
        let calls = statement
            .code
            .iter()
            .flat_map(|code| code.find_all(|inner| matches!(inner.as_op(), Some((Op::Call(..), _)))))
            .unique();
        let along_calls = calls.filter_map(|call| self.along_call(statement, &call));
        let on_vars = statement.vars.iter().filter_map(|var| self.on_variable(statement, var));

        let mut inductions: Vec<Induction> = if prefers_structure {
            on_vars.chain(along_calls).collect()
        } else {
            along_calls.chain(on_vars).collect()
        };
        inductions.truncate(MOST_INDUCTIONS);
        inductions
    }

    fn on_variable(&self, statement: &Statement, var: &Var) -> Option<Induction> {
        let value = var.expr();
        let when = |condition: Expr, smaller: Expr| {
            only_if(condition, (statement.instance)(&[(var.clone(), smaller)]))
        };

        let hypotheses: Vec<Expr> = if var.ty.is_integer() {
            let constant = |number: i32| Expr::number(number, var.ty.clone());
            vec![when(
                Expr::relation(Op::Gt, value.clone(), constant(0)),
                Expr::arithmetic(Op::Sub, value.clone(), constant(1)),
            )]
        } else {
            let fields =
                |&class: &_| self.program.fields(class, &value).into_iter().map(move |field| (class, field));
            let parts = self.program.constructors(&var.ty).iter().flat_map(fields);
            let smaller = parts.filter(|(_, field)| self.program.is_subtype(field.ty(), &var.ty));
            smaller.map(|(class, field)| when(value.is_instance(class), field)).collect()
        };
        (!hypotheses.is_empty()).then_some(Induction { subject: value, hypotheses })
    }

    /// Follows the recursion of a terminating function whose arguments are distinct variables.
    fn along_call(&self, statement: &Statement, call: &Expr) -> Option<Induction> {
        let (Op::Call(guide, types), args) = call.as_op()? else { return None };
        let callee = &self.program[*guide];

        let vars: Vec<&Var> = args
            .iter()
            .map(|arg| arg.as_var().filter(|var| statement.vars.contains(var)))
            .collect::<Option<_>>()?;
        if !vars.iter().all_unique() || self.graph.group(*guide).len() > 1 || callee.has_holes() {
            return None;
        }

        let body = callee.instantiate(callee.body.as_ref()?, types, args);
        let mut start = Path::default();
        start.assume(&callee.instantiate(&callee.precondition(), types, args));

        let mut fresh = margay_ir::Fresh::beyond(
            &Expr::tuple([statement.code.as_slice(), std::slice::from_ref(&body)].concat()),
            &self.program.fresh,
        );
        let mut hypotheses = Vec::new();
        for inner in body.find_all(|inner| matches!(inner.as_op(), Some((Op::Call(own, own_types), _)) if own == guide && own_types == types)) {
            let (path, unbound) = start.to(&body, &inner, &mut fresh);
            let changes: Vec<(Var, Expr)> = vars.iter().map(|&var| var.clone()).zip(inner.children().into_iter().cloned()).collect();

            // A closure's parameters have no values here, and a variable's type may be narrower than the guide's.
            let hides_variable = path.bindings().any(|(bound, _)| statement.vars.contains(bound));
            if unbound.is_empty() && !hides_variable && changes.iter().all(|(var, value)| self.program.is_subtype(value.ty(), &var.ty)) {
                hypotheses.push(path.steps().iter().rfold((statement.instance)(&changes), |rest, step| match step {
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
    Expr::op(Op::Assert(Check::Assertion), vec![condition, rest], margay_ir::Type::Boolean)
}
