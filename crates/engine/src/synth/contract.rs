//! A postcondition for the search to rely on, where the function has none.

use std::sync::Arc;

use margay_eval::{Evaluator, Stop};
use margay_ir::{Expr, FunId, Kind, Postcondition, Program};

use crate::session;

/// If one branch of `id` is a `choose` about the parameters, and the other branches meet its predicate on
/// all tests, recursive calls are taken to meet it too. The proof assumes nothing of the kind.
pub fn with_likely_contract(program: &Program, id: FunId) -> Program {
    let function = &program[id];
    let choices = function.body.iter().filter(|_| function.post.is_none()).flat_map(Expr::results);
    let post = choices.into_iter().find_map(|choice| match choice.kind() {
        Kind::Choose(result, condition)
            if choice.free_vars().iter().all(|var| function.params.contains(var)) =>
        {
            Some(Postcondition { result: result.clone(), condition: condition.clone() })
        }
        _ => None,
    });

    let mut guessed = program.clone();
    if post.is_none() {
        return guessed;
    }
    guessed[id].post = post;

    let evaluator = Evaluator::new(Arc::new(guessed.clone()));
    let mut machine = evaluator.machine();
    let fails = session::tests(&evaluator, id).iter().any(|test| {
        let args = machine.import_all(&test.inputs);
        matches!(machine.call(id, &args), Err(Stop::Failed(_)))
    });
    if fails { program.clone() } else { guessed }
}
