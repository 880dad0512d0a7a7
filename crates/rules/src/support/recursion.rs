//! Recursive calls that are likely to terminate.

use itertools::Itertools;
use margay_grammar::Operator;
use margay_ir::{Check, Expr, Op, Problem, Type, Var};
use margay_search::Context;
use margay_ste::{Samples, Validity};

use super::is_named;

/// Each named call widens the grammar and needs a value in every test.
const MOST_CALLS: usize = 6;

pub fn has_recursive_calls(problem: &Problem, context: &Context) -> bool {
    problem.path.bindings().any(|(_, value)| context.is_recursive(value))
}

/// Whether the specification is one that a formula is unlikely to meet.
pub fn suggests_counting(problem: &Problem, context: &Context) -> bool {
    let graph = context.session.evaluator.call_graph();
    let callees = graph.closure(context.program().callees(&problem.spec));
    problem.has_examples() || callees.into_iter().any(|callee| graph.is_recursive(callee))
}

/// Puts off recursion that could only count, where a formula is likelier.
pub fn handicap_of_recursion(problem: &Problem, context: &Context) -> u32 {
    let has_structure = problem.inputs.iter().any(|input| input.ty.class().is_some());
    if has_structure || suggests_counting(problem, context) { 0 } else { 7 }
}

pub struct Recursion<'a, 'c> {
    problem: &'a Problem,
    context: &'a mut Context<'c>,
    /// Made when first needed.
    samples: Option<Samples>,
}

impl<'a, 'c> Recursion<'a, 'c> {
    pub fn new(problem: &'a Problem, context: &'a mut Context<'c>) -> Self {
        Self { problem, context, samples: None }
    }

    /// The problem with a new variable for each call whose arguments are all the same or smaller, and
    /// those bindings. Integers get smaller only if it `counts`.
    pub fn with_named_calls(&mut self, counts: bool) -> Option<(Problem, Vec<(Var, Expr)>)> {
        let (problem, function) = (self.problem, self.context.function());
        if function.flags.tail_recursive {
            return None;
        }

        let (own, captured) = function.params.split_at(function.params.len() - function.captured);
        let mut choices: Vec<Vec<Expr>> = Vec::new();
        for param in own {
            let smaller = if counts || !param.ty.is_integer() { self.smaller(param) } else { Vec::new() };
            choices.push(self.writable(param).into_iter().chain(smaller).collect());
        }
        choices.extend(captured.iter().map(|param| vec![param.expr()]));

        let changes = |args: &Vec<Expr>| {
            args.iter()
                .zip(&function.params)
                .filter(|(arg, param)| problem.path.expand(arg) != param.expr())
                .count()
        };
        let argument_lists = choices
            .into_iter()
            .multi_cartesian_product()
            .take(64)
            .filter(|args| changes(args) > 0)
            .sorted_by_key(changes);

        let mut inner = problem.clone();
        let mut bindings = Vec::new();
        for args in argument_lists.take(MOST_CALLS) {
            let pre =
                function.pre.as_ref().map(|pre| function.instantiate(pre, &function.own_types(), &args));
            let call = self.call(args);

            if !is_named(problem, &call) && pre.is_none_or(|pre| self.samples().always(&pre)) {
                bindings.push((inner.bind("rest", call.clone()), call));
            }
        }
        (!bindings.is_empty()).then_some((inner, bindings))
    }

    /// Calls in which one argument is smaller, and the others are any terms.
    pub fn operators(&mut self) -> Vec<Operator> {
        let function = self.context.function();
        let (own, captured) = function.params.split_at(function.params.len() - function.captured);

        let mut fresh = self.problem.fresh.clone();
        let operands: Vec<Var> = own.iter().map(|param| fresh.var("", param.ty.clone())).collect();
        let call = self.call(operands.iter().chain(captured).map(Var::expr).collect());

        let mut operators = Vec::new();
        for (param, operand) in own.iter().zip(&operands) {
            let others: Vec<Var> = operands.iter().filter(|&other| other != operand).cloned().collect();
            for smaller in self.smaller(param) {
                operators.push(Operator::new(call.with(operand, &smaller), others.clone()));
            }

            // That argument can be any term too, if it is smaller in every test.
            if let Some(decreases) = is_smaller(&operand.expr(), param) {
                let checked =
                    Expr::op(Op::Assert(Check::Decrease), vec![decreases, call.clone()], call.ty().clone());
                operators.push(Operator::new(checked, operands.clone()));
            }
        }
        operators
    }

    fn call(&self, args: Vec<Expr>) -> Expr {
        self.context.program().call(self.context.session.function, self.context.function().own_types(), args)
    }

    fn samples(&mut self) -> &mut Samples {
        self.samples.get_or_insert_with(|| self.context.samples(self.problem))
    }

    /// The parameter, or a variable that equals it where it is hidden.
    fn writable(&self, param: &Var) -> Option<Expr> {
        let mut variables = self.problem.scope.iter().chain(&self.problem.spare).map(Var::expr);
        variables.find(|var| self.problem.path.expand(var) == param.expr())
    }

    /// The paper's `argsSmaller`, and the parts of a helper's result that are smaller in every test.
    fn smaller(&mut self, param: &Var) -> Vec<Expr> {
        if param.ty.is_integer() {
            return self.one_step_closer(param).into_iter().collect();
        }

        let (problem, program) = (self.problem, self.context.program());
        let is_part = |var: &Expr| {
            let value = problem.path.expand(var);
            let is_helpers = matches!(selected_from(&value).as_op(), Some((Op::Call(..), _)))
                && !self.context.is_recursive(&value);
            if is_helpers {
                return is_smaller(var, param)
                    .is_some_and(|claim| self.samples().fill(1) > 0 && self.samples().always(&claim));
            }
            value.as_var().is_none() && selected_from(&value).as_var() == Some(param)
        };
        problem
            .scope
            .iter()
            .filter(|var| program.is_subtype(&var.ty, &param.ty))
            .map(Var::expr)
            .filter(is_part)
            .collect()
    }

    /// `n - 1` or `n + 1`, whichever is closer to zero, or else to another parameter.
    fn one_step_closer(&mut self, param: &Var) -> Option<Expr> {
        let number = self.writable(param)?;
        let constant = |value: i32| Expr::number(value, param.ty.clone());
        let others =
            self.problem.inputs.iter().filter(|other| *other != param && other.ty == param.ty).map(Var::expr);

        let mut ways =
            [constant(0)].into_iter().chain(others).cartesian_product([(Op::Gt, Op::Sub), (Op::Lt, Op::Add)]);
        let (_, (_, step)) = ways.find(|(goal, (side, _))| {
            self.is_implied(&Expr::relation(side.clone(), number.clone(), goal.clone()))
        })?;
        Some(Expr::arithmetic(step, number, constant(1)))
    }

    fn is_implied(&mut self, fact: &Expr) -> bool {
        let (problem, path) = (self.problem, &self.problem.path);
        if path.states(fact) {
            return true;
        }

        // The solver is asked last: a path says nothing of what it never mentions, and tests refute most.
        let is_mentioned = |var: &Var| path.facts().any(|known| path.expand(known).uses(var) > 0);
        if !path.expand(fact).free_vars().iter().all(is_mentioned) {
            return false;
        }
        let samples = self.samples.get_or_insert_with(|| self.context.samples(problem));
        samples.fill(1) > 0
            && samples.always(fact)
            && self.context.validate(problem, &[], fact, samples) == Validity::Valid
    }
}

/// What is left of `value` without the selections of fields around it.
fn selected_from(value: &Expr) -> &Expr {
    match value.as_op() {
        Some((Op::Field(..) | Op::Project(_), [inner])) => selected_from(inner),
        _ => value,
    }
}

/// The claim that `value` is smaller than `param`, if values of its type have a size.
fn is_smaller(value: &Expr, param: &Var) -> Option<Expr> {
    let size = |value: Expr| Expr::op(Op::Size, vec![value], Type::BigInt);
    match param.ty {
        Type::Class(..) => Some(Expr::relation(Op::Lt, size(value.clone()), size(param.expr()))),
        Type::BigInt | Type::Int | Type::Long => {
            let is_natural = Expr::relation(Op::Ge, value.clone(), Expr::number(0, param.ty.clone()));
            Some(is_natural.and(Expr::relation(Op::Lt, value.clone(), param.expr())))
        }
        _ => None,
    }
}
