//! What a search for one function may use.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Evaluator, InputPlan, Oracle, Test, Value, inputs};
use margay_grammar::Vocabulary;
use margay_ir::{Cancel, ClassId, Expr, FunId, Kind, Type};
use margay_search::{Decision, Goal, Pause, Record, Search};
use margay_ste::Session;
use margay_syntax::Loaded;

use crate::{Event, Settings};

const TESTS: InputPlan = InputPlan { count: 100, largest: 4, seed: 1, edges: false };

pub fn session(loaded: &Loaded, evaluator: &Evaluator, id: FunId, settings: &Settings) -> Session {
    let (program, graph) = (&loaded.program, evaluator.call_graph());

    let is_finished =
        |other: FunId| other != id && program[other].unsupported.is_none() && !program[other].has_holes();
    let mut is_sound = vec![false; program.functions.len()];
    for other in graph.closure(program.function_ids()) {
        let group = graph.group(other);
        let outside =
            group.iter().flat_map(|&member| graph.callees(member)).filter(|callee| !group.contains(callee));
        is_sound[other.0 as usize] = group.iter().copied().all(is_finished)
            && outside.into_iter().all(|callee| is_sound[callee.0 as usize]);
    }

    // A tail-recursive function must do the recursion itself, and not leave it to its contract's helpers.
    let in_contract =
        graph.closure(program[id].post.iter().flat_map(|post| program.callees(&post.condition)));
    let is_rival = |other: FunId| {
        program[id].flags.tail_recursive && graph.is_recursive(other) && in_contract.contains(&other)
    };
    let callable: Vec<bool> = program
        .function_ids()
        .map(|other| is_sound[other.0 as usize] && loaded.writer().can_call(id, other) && !is_rival(other))
        .collect();

    // Of the library, terms use what the user's own code uses.
    let own = program.function_ids().filter(|&other| !program[other].flags.bundled);
    let used = own
        .clone()
        .flat_map(|other| graph.callees(other))
        .copied()
        .filter(|&callee| program[callee].flags.bundled)
        .sorted();
    let is_component = |other: &FunId| {
        callable[other.0 as usize] && program[*other].body.is_some() && !program[*other].is_law()
    };

    let is_literal = |inner: &Expr| {
        matches!(inner.kind(), Kind::Literal(_)) && !matches!(inner.ty(), Type::Boolean | Type::Unit)
    };
    let has_examples =
        |code: &&Expr| code.exists(|inner| matches!(inner.as_op(), Some((margay_ir::Op::Examples, _))));
    let literals = program[id]
        .code()
        .filter(|code| !has_examples(code) || program[id].result == Type::String)
        .flat_map(|code| code.find_all(is_literal));

    let mut vocabulary = Vocabulary::new(
        own.chain(used).unique().filter(is_component).collect(),
        literals.unique().take(6).collect(),
    );
    let is_unused_method = |other: &FunId| {
        (program[*other].flags.method || loaded.writer().is_offered(*other))
            && !vocabulary.functions.contains(other)
    };
    vocabulary.library = program.function_ids().filter(is_unused_method).filter(is_component).collect();
    let classes = (0..).map(ClassId).take(program.classes.len());
    vocabulary.private_constructors =
        classes.filter(|&class| !loaded.writer().can_construct(id, class)).collect();

    Session {
        evaluator: evaluator.clone(),
        function: id,
        oracle: Arc::new(Oracle::new(evaluator, id)),
        vocabulary,
        callable,
        attributes: settings.setup.attributes.clone(),
        solver: settings.setup.launcher.clone(),
        tuning: settings.setup.tuning,
    }
}

pub fn tests(evaluator: &Evaluator, id: FunId) -> Vec<Arc<Test>> {
    inputs(evaluator, id, TESTS).into_iter().map(as_test).collect()
}

pub fn as_test(args: Vec<Value>) -> Arc<Test> {
    Arc::new(Test::new(args, Vec::new()))
}

/// Searches for `goal`, and lets `judge` decide after each candidate.
pub fn search(
    session: &Session,
    goal: &Goal,
    tests: &[Arc<Test>],
    effort_limit: u64,
    settings: &Settings,
    cancel: &Cancel,
    judge: &mut dyn FnMut(Pause) -> Decision,
) -> Record {
    let search = Search {
        session,
        rules: &settings.setup.rules,
        cost_model: settings.setup.cost_model,
        tests: tests.to_vec(),
        jobs: settings.jobs,
        effort_limit,
        cancel,
        on_progress: &|problems: usize| (settings.observer)(Event::Searching { problems }),
    };
    search.run(goal, judge)
}
