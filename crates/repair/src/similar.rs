//! The similar-term grammar.

use itertools::Itertools;
use margay_grammar::{Attribute, Grammar, Label, NonTerminal, Operator, Production, register_attribute};
use margay_ir::{Expr, Kind, Op, Problem};
use margay_search::Context;

use crate::focus::{bound_on_the_way, replaced};
use crate::rank::specifiers;
use crate::variations::{places, small_edits};

const LIKE_THE_GUIDE: Label = Label::named("similar");

register_attribute! {
    /// In a repair, builds only terms that are the faulty code with one part changed.
    ///
    /// The size of a term is then the size of the change. For `f(t, n) + 1`, size 1 has `f(t, n) - 1` and
    /// `f(t, n - 1) + 1`, and size 3 has `f(t, n) + h * h`. The new part comes from the default grammar, where
    /// recursive calls are allowed and each part of the old code counts as one node.
    Similar, name = "similar", order = 5, essential
}

impl Attribute for Similar {
    fn start(&self, start: &mut NonTerminal, operators: &[Operator]) {
        if operators.iter().any(|operator| operator.is_variation) {
            start.set(LIKE_THE_GUIDE, 1);
        }
    }

    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        if operator.is_variation == parent.get(LIKE_THE_GUIDE).is_some() {
            keep(production);
        }
    }
}

/// The parts of the guide that new code may reuse.
pub fn reusable_parts(problem: &Problem, guide: &Expr) -> Vec<Expr> {
    const MOST: usize = 12;

    let is_plain = |part: &Expr| {
        !part.exists(|inner| {
            matches!(inner.kind(), Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::Assert(_), _))
        })
    };
    let parts = guide.find_all(|part| part.as_var().is_none() && is_plain(part) && problem.can_write(part));
    parts.into_iter().unique().take(MOST).collect()
}

pub fn grammar(context: &Context, problem: &Problem, guide: &Expr) -> Grammar {
    let (session, program) = (context.session, context.program());
    let mut vocabulary = session.vocabulary.clone();
    let (specifiers, in_body) =
        (specifiers(session), session.evaluator.call_graph().callees(session.function));
    vocabulary.functions.retain(|id| !specifiers.contains(id));
    vocabulary.unlikely = vocabulary.functions.iter().copied().filter(|id| !in_body.contains(id)).collect();
    vocabulary.functions.insert(0, session.function);

    let variation = |template: Expr, params, cost: u32| {
        let mut operator = Operator::new(template, params);
        (operator.is_variation, operator.cost) = (true, cost);
        operator
    };
    let mut operators: Vec<Operator> = small_edits(program, problem, &vocabulary.functions)
        .into_iter()
        .map(|edit| variation(edit, Vec::new(), 1))
        .collect();

    // Rows have no values for variables that are bound inside the guide.
    let mut inner = problem.clone();
    for (place, ty) in places(program, guide, &problem.output_type()) {
        if bound_on_the_way(problem, guide, &place).is_empty() {
            let param = inner.fresh.var("", ty);
            operators.push(variation(replaced(guide, &[place], &[param.expr()]), vec![param], 0));
        }
    }

    // A constant is as likely a repair as anything else.
    inner.hints = reusable_parts(problem, guide);
    vocabulary.grammar_with(program, &inner, &session.attributes.only(|name| name != "ground"), operators)
}
