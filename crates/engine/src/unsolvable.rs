//! Specifications that cannot be met: the input that shows it, and the `require` that would help.

use std::sync::Arc;

use margay_eval::{Failure, Stop, Test, Value};
use margay_ir::{Cancel, Expr, Problem};
use margay_ste::{Context, Partial, Session, Validity};

/// Arguments for which the solver shows that one of `problems` has no output.
pub fn impossible_input(
    session: &Session,
    problems: &[Problem],
    tests: &[Arc<Test>],
    cancel: &Cancel,
) -> Option<Vec<Value>> {
    const MOST_TESTS: usize = 24;
    const MOST_QUERIES: usize = 4;

    let program = session.evaluator.program();
    let (partial, mut solver) = (Partial::new(Expr::unit()), session.new_solver(cancel));
    let mut queries = 0;

    for (test, problem) in
        tests.iter().take(MOST_TESTS).flat_map(|test| problems.iter().map(move |problem| (test, problem)))
    {
        let only: Arc<[Arc<Test>]> = [test.clone()].into();
        let mut context = Context::new(session, &only, &partial, &mut solver, cancel);
        let mut samples = context.samples(problem);
        if samples.fill(1) == 0 || samples.guess_output(problem, 0).is_some() {
            continue;
        }

        queries += 1;
        let equations = problem
            .inputs
            .iter()
            .zip(&test.inputs)
            .map(|(param, arg)| param.expr().equals(arg.to_expr(program, &param.ty)));
        let pinned = problem.assuming(&Expr::all(equations));
        if context.validate(&pinned, &problem.outputs, &problem.spec.negated(), &mut samples)
            == Validity::Valid
        {
            return Some(test.inputs.clone());
        }
        if queries == MOST_QUERIES {
            break;
        }
    }
    None
}

/// Arguments on which the function fails before it gets to any hole.
pub fn failure_outside_holes(
    session: &Session,
    open_body: &Expr,
    tests: &[Arc<Test>],
    cancel: &Cancel,
) -> Option<(Vec<Value>, Failure)> {
    let mut machine = session.evaluator.machine().with_cancel(cancel);
    machine.replace_body(session.function, open_body);

    tests.iter().find_map(|test| {
        let args = machine.import_all(&test.inputs);
        let Err(Stop::Failed(failure)) = machine.call(session.function, &args) else { return None };
        Some((machine.innermost_call(session.function).unwrap_or_else(|| test.inputs.clone()), failure))
    })
}

/// Arguments within the precondition for which `requirement` is false.
pub fn violating_input(
    session: &Session,
    requirement: &Expr,
    tests: &[Arc<Test>],
    cancel: &Cancel,
) -> Option<Vec<Value>> {
    let program = session.evaluator.program();
    let function = &program[session.function];

    let mut path = margay_ir::Path::default();
    path.assume(&function.precondition());
    let problem =
        Problem::new(function.params.clone(), path, Vec::new(), requirement.clone(), program.fresh.clone());

    let (partial, mut solver, tests) = (Partial::new(Expr::unit()), session.new_solver(cancel), tests.into());
    let mut context = Context::new(session, &tests, &partial, &mut solver, cancel);
    let mut samples = context.samples(&problem);

    let row = samples.refuting_row(&Expr::unit()).or_else(|| {
        match context.validate(&problem, &[], requirement, &mut samples) {
            Validity::Refuted { row, .. } => Some(row),
            _ => None,
        }
    })?;
    Some(samples.test(row).inputs.clone())
}
