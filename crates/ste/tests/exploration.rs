//! Exploration of single problems, without any rule.

use std::sync::Arc;

use margay_eval::{Evaluator, Oracle, Test, Value};
use margay_grammar::{Attributes, Vocabulary};
use margay_ir::{Cancel, Path, Problem};
use margay_ste::{Context, Explorer, Partial, Progress, Reading, Session};
use margay_syntax::Loaded;

/// The first term that the solver proves for `f`, and how many counterexamples that took.
fn explore(definition: &str, tests: &[&[i64]]) -> Option<(String, usize)> {
    let loaded = Loaded::from_text(&format!("object T {{ {definition} }}")).ok().unwrap();
    let (program, id) = (&loaded.program, loaded.function("f").unwrap());
    let evaluator = Evaluator::new(Arc::new(program.clone()));
    let mut tuning = margay_ste::Tuning::default();
    tuning.max_size = 5;
    let session = Session {
        oracle: Arc::new(Oracle::new(&evaluator, id)),
        evaluator,
        function: id,
        vocabulary: Vocabulary::default(),
        callable: Vec::new(),
        attributes: Attributes::linked(),
        solver: margay_solver::SolverKind::Z3.into(),
        tuning,
    };

    let (function, mut path) = (&program[id], Path::default());
    path.assume(&function.precondition());
    let post = function.post.clone().unwrap();
    let problem =
        Problem::new(function.params.clone(), path, vec![post.result], post.condition, program.fresh.clone());

    let test =
        |args: &&[i64]| Arc::new(Test::new(args.iter().copied().map(Value::Small).collect(), Vec::new()));
    let (tests, cancel) = (tests.iter().map(test).collect(), Cancel::default());
    let partial = Partial::new(Partial::placeholder(problem.output_type()));
    let mut solver = session.new_solver(&cancel);
    let mut context = Context::new(&session, &tests, &partial, &mut solver, &cancel);

    let mut explorer = Explorer::new(&context, &problem, Reading::Modular);
    loop {
        match explorer.step(&mut context) {
            Progress::Validated { solution, is_proved: true } => {
                return Some((loaded.writer().show_flat(id, &solution.term), context.discovered.len()));
            }
            Progress::Exhausted => return None,
            _ => {}
        }
    }
}

const DIFFERENCE: &str = "def f(a: BigInt, b: BigInt): BigInt = choose((x: BigInt) => x + b == a * a)";

#[test]
fn good_tests_need_no_counterexample() {
    assert_eq!(explore(DIFFERENCE, &[&[3, 7], &[-2, 5]]), Some(("a * a - b".into(), 0)));
}

#[test]
fn counterexamples_split_the_terms_that_poor_tests_merged() {
    for tests in [&[][..], &[&[0, 0][..]]] {
        let (term, counterexamples) = explore(DIFFERENCE, tests).unwrap();
        assert_eq!(term, "a * a - b");
        assert!(counterexamples > 0);
    }
}

#[test]
fn many_survivors_are_narrowed_down_by_the_solver() {
    // No test meets the precondition. The first counterexample kills `p0`, and leaves twelve equal variables.
    let params = (0..13).map(|index| format!("p{index}: BigInt")).collect::<Vec<_>>().join(", ");
    let equal = (2..13).map(|index| format!("p{index} == p1")).collect::<Vec<_>>().join(" && ");
    let definition =
        format!("def f({params}): BigInt = {{ require({equal}); choose((x: BigInt) => x == p1) }}");

    let (term, inputs_found) = explore(&definition, &[]).unwrap();
    assert!(term.starts_with('p') && term != "p0", "{term}");
    assert_eq!(inputs_found, 2, "one refutes `p0`, and one comes with the pick");
}

#[test]
fn a_problem_without_a_small_term_is_exhausted() {
    assert_eq!(explore("def f(a: BigInt): BigInt = choose((x: BigInt) => x + x == a)", &[&[2], &[4]]), None);
}
