//! Drops the branches that tests show to be needless. The proof has the last word.

use std::sync::Arc;

use margay_eval::{Handle, Machine, Stop, Test};
use margay_ir::{Cancel, Expr, FunId, Kind, Op};
use margay_ste::Session;

/// Runs the function with some terms in its holes.
pub struct Tester<'a> {
    machine: Machine,
    function: FunId,
    inputs: Vec<Vec<Handle>>,
    assemble: Box<Assemble<'a>>,
}

type Assemble<'a> = dyn Fn(&[Expr]) -> Expr + 'a;

impl<'a> Tester<'a> {
    const MOST_ATTEMPTS: usize = 200;

    pub fn new(
        session: &Session,
        tests: &[Arc<Test>],
        cancel: &Cancel,
        assemble: impl Fn(&[Expr]) -> Expr + 'a,
    ) -> Self {
        let mut machine = session.evaluator.machine().with_cancel(cancel);
        let inputs = tests.iter().map(|test| machine.import_all(&test.inputs)).collect();
        Self { machine, function: session.function, inputs, assemble: Box::new(assemble) }
    }

    fn outputs(&mut self, terms: &[Expr]) -> Vec<Result<Handle, Stop>> {
        self.machine.replace_body(self.function, &(self.assemble)(terms));
        self.inputs.iter().map(|inputs| self.machine.call(self.function, inputs)).collect()
    }

    /// `terms` with as few branches as pass all tests.
    pub fn with_fewer_branches(&mut self, terms: &[Expr]) -> Vec<Expr> {
        let mut terms = terms.to_vec();
        let mut attempts = 0;

        for index in 0..terms.len() {
            'shrinking: loop {
                for simpler in simpler_terms(&terms[index]) {
                    attempts += 1;
                    let tried = [&terms[..index], &[simpler], &terms[index + 1..]].concat();
                    if attempts <= Self::MOST_ATTEMPTS && self.outputs(&tried).iter().all(Result::is_ok) {
                        terms = tried;
                        continue 'shrinking;
                    }
                }
                break;
            }
        }
        terms
    }
}

/// `term` with one choice taken out, in each possible way; outer choices first.
fn simpler_terms(term: &Expr) -> Vec<Expr> {
    // What has a place in the source is the user's, and stays.
    let choices = term.find_all(|inner| {
        inner.span().is_empty() && matches!(inner.kind(), Kind::Match(..) | Kind::Op(Op::If, _))
    });
    let replaced =
        |choice: &Expr, simpler: Expr| term.replace(&mut |inner| inner.is(choice).then(|| simpler.clone()));
    choices
        .iter()
        .flat_map(|choice| {
            without_choice(choice).into_iter().map(|simpler| replaced(choice, simpler)).collect::<Vec<_>>()
        })
        .collect()
}

fn without_choice(choice: &Expr) -> Vec<Expr> {
    let mut simpler: Vec<Expr> = match choice.kind() {
        Kind::Match(_, cases) => cases
            .iter()
            .filter(|case| !case.body.mentions_any(&case.pattern.binders()))
            .map(|case| case.body.clone())
            .collect(),
        _ => choice.children()[1..].iter().map(|&branch| branch.clone()).collect(),
    };
    simpler.retain(|branch| !branch.is_failure());

    // In a chain of three, the middle or the last case may go with the first.
    if let Some((Op::If, [first, then, otherwise])) = choice.as_op()
        && let Some((Op::If, [second, middle, last])) = otherwise.as_op()
        && [then, middle, last].iter().all(|branch| !branch.is_failure())
    {
        let ty = choice.ty().clone();
        simpler.push(Expr::if_else(first.clone().or(second.clone()), then.clone(), last.clone(), ty.clone()));
        simpler.push(Expr::if_else(
            first.clone().or(second.clone()),
            middle.clone(),
            last.clone(),
            ty.clone(),
        ));
        simpler.push(Expr::if_else(second.clone(), middle.clone(), then.clone(), ty));
    }
    simpler.sort_by_key(Expr::size);
    simpler
}
