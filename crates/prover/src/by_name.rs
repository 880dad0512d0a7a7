//! By-name arguments. A closure is checked for wherever it might be run, which is too much to ask of the `b.get`
//! in `a.getOrElse(b.get)`. So the function that takes it is copied into the caller, where its guard can be seen.

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{CallGraph, Expr, FunId, Kind, Op, Program};

use crate::helpers::copied;
use crate::references::compares_references;

/// Of functions that pass a by-name argument on.
const MOST_LEVELS: usize = 4;
/// In nodes, of one function with the copies in it.
const LARGEST_CODE: usize = 2000;

/// The same program, in which the by-name arguments that may fail stand where they are evaluated.
pub(crate) fn with_arguments_in_place(evaluator: &Evaluator) -> Evaluator {
    let (original, graph) = (evaluator.program(), evaluator.call_graph());
    let mut changed: Option<Program> = None;

    for id in original.function_ids().filter(|&id| !original[id].flags.bundled) {
        let has_any = |code: &Expr| code.exists(|call| callee_to_copy(original, graph, id, call).is_some());
        if !original[id].code().any(has_any) || compares_references(original, graph, id) {
            continue;
        }

        let (program, mut function) =
            (changed.get_or_insert_with(|| (**original).clone()), original[id].clone());
        for _ in 0..MOST_LEVELS {
            // The postcondition keeps its form, as reports point into it.
            for code in
                function.pre.iter_mut().chain(&mut function.body).filter(|code| code.size() <= LARGEST_CODE)
            {
                *code = code.transform(&mut |inner| match callee_to_copy(original, graph, id, &inner) {
                    Some(callee) => in_place(&copied(program, &[callee], inner)),
                    None => inner,
                });
            }
        }
        program[id] = function;
    }

    changed.map_or_else(|| evaluator.clone(), |program| Evaluator::new(Arc::new(program)))
}

fn thunk_body(code: &Expr) -> Option<&Expr> {
    match code.kind() {
        Kind::Lambda(params, body) if params.is_empty() => Some(body),
        _ => None,
    }
}

/// The function of `call`, if it gets a by-name argument that may fail or recur, and a copy would mean the same.
fn callee_to_copy(program: &Program, graph: &CallGraph, caller: FunId, call: &Expr) -> Option<FunId> {
    let (&Op::Call(id, _), args) = call.as_op()? else { return None };
    let (callee, flags) = (&program[id], program[id].flags);

    let may_fail = |code: &Expr| match code.as_op() {
        Some((&Op::Call(own, _), _)) => program[own].pre.is_some() || graph.group(caller).contains(&own),
        Some((Op::New(class), _)) => !program.invariants(*class).is_empty(),
        Some((op, _)) => {
            matches!(op, Op::Div | Op::Rem | Op::Mod | Op::Lookup | Op::Assert(_) | Op::Fail(_) | Op::Cast(_))
        }
        None => matches!(code.kind(), Kind::Match(..)),
    };
    let can_be_copied = || {
        callee.body.as_ref().is_some_and(|body| {
            !body.exists(|inner| inner.is_hole() || matches!(inner.as_op(), Some((Op::Try(_), _))))
        }) && callee.unsupported.is_none()
            && (callee.post.is_none() || !flags.trusted)
            && !graph.is_recursive(id)
            && !(flags.opaque || flags.has_unstated_require || flags.is_too_eager || flags.local)
            && flags.wrapping == program[caller].flags.wrapping
    };

    (args.iter().filter_map(thunk_body).any(|body| body.exists(may_fail)) && can_be_copied()).then_some(id)
}

/// `copy` with each by-name argument in the place of its name, and evaluated there if it is applied.
fn in_place(copy: &Expr) -> Expr {
    let substituted = copy.transform(&mut |inner| match inner.kind() {
        Kind::Let(var, value, rest) if thunk_body(value).is_some() => rest.with(var, value),
        _ => inner,
    });

    substituted.transform(&mut |inner| match inner.as_op() {
        Some((Op::Apply, [thunk])) if let Some(body) = thunk_body(thunk) => body.clone(),
        _ => inner,
    })
}
