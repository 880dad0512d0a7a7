//! The states that loops and local functions go through on test inputs. They refute most guesses far sooner than the solver would.

use margay_eval::{Evaluator, InputPlan, Machine, Stop, Value, inputs};
use margay_ir::{Cancel, Expr, FunId, Op, Var};
use rustc_hash::FxHashMap;

use super::{Guess, Stage, bounds, guesses};

const TESTS: InputPlan = InputPlan { count: 60, largest: 5, seed: 6, edges: false };

/// Of one run of a loop.
const MOST_ROUNDS: usize = 12;

/// Of one loop, in all runs together.
const MOST_STATES: usize = 300;

/// The arguments of calls to one function.
type States = Vec<Vec<Value>>;

/// `family` is a function, and then its loops and local functions. `None` if that function fails.
pub fn tested_guesses(evaluator: &Evaluator, family: &[FunId], cancel: &Cancel) -> Option<Vec<Guess>> {
    let (program, owner) = (&**evaluator.program(), family[0]);
    let mut machine = evaluator.machine().with_cancel(cancel);
    let mut calls = inputs(evaluator, owner, TESTS);

    let mut fails = |args: &Vec<Value>| {
        let handles = machine.import_all(args);

        matches!(machine.call(owner, &handles), Err(Stop::Failed(_)))
    };

    // The code around such a function may never pass those arguments.
    if program[owner].flags.partial_context {
        calls.retain(|args| !fails(args));
    } else if calls.iter().any(fails) {
        return None;
    }

    let mut states: FxHashMap<FunId, States> = [(owner, calls)].into_iter().collect();
    let mut kept: Vec<Guess> = Vec::new();

    for &subject in &family[1..] {
        let calls_it =
            |host: &FunId| *host != subject && evaluator.call_graph().callees(*host).contains(&subject);
        let hosts: Vec<FunId> =
            family.iter().copied().filter(|host| calls_it(host) && states.contains_key(host)).collect();
        let (host, all) = (
            *hosts.first()?,
            hosts.iter().flat_map(|&host| entries(evaluator, host, subject, &states[&host], cancel)),
        );
        let rounds = rounds(&mut machine, subject, all.collect());

        if !program[subject].flags.infers_contract
            || program[subject].type_params != program[owner].type_params
        {
            states.insert(subject, rounds);
            continue;
        }

        let with_result = |args: &Vec<Value>| {
            let handles = machine.import_all(args);
            let result = machine.call(subject, &handles).ok()?;

            Some([args.as_slice(), &[machine.export(result)]].concat())
        };

        let endings: States = rounds.iter().filter_map(with_result).collect();
        let inherited: Vec<(Stage, Expr)> = kept
            .iter()
            .filter(|guess| guess.subject == host && guess.result.is_none())
            .map(|guess| (guess.stage, guess.claim.clone()))
            .collect();
        let mut own = guesses::about(program, owner, host, subject, inherited);
        let [rounds_here, endings] = [&rounds, &endings]
            .map(|rows| rows.iter().map(|row| machine.import_all(row)).collect::<Vec<_>>());

        own.retain(|guess| {
            let vars: Vec<Var> = program[subject].params.iter().chain(&guess.result).cloned().collect();
            let (code, rows) = (
                evaluator.compile(&guess.claim, &vars),
                if guess.result.is_some() { &endings } else { &rounds_here },
            );

            rows.iter().all(|row| {
                matches!(
                    machine.run(&code, row),
                    Ok(margay_eval::Handle::TRUE) | Err(Stop::Hole | Stop::OutOfFuel)
                )
            })
        });

        let captured = &program[subject].params[program[subject].params.len() - program[subject].captured..];
        let is_fixed = |term: &Expr| term.free_vars().iter().all(|var| captured.contains(var));

        kept.extend(bounds::without_weaker(own, is_fixed));
        states.insert(subject, rounds);
    }

    Some(kept)
}

/// The arguments with which each of the `calls` to `host` first gets to the loop.
fn entries(evaluator: &Evaluator, host: FunId, subject: FunId, calls: &States, cancel: &Cancel) -> States {
    let mut machine = evaluator.machine().with_cancel(cancel);

    machine.replace_body(subject, &Expr::unreachable(evaluator.program()[subject].result.clone()));

    let entry =
        |args: &Vec<Value>| (!machine.returns(host, args)).then(|| machine.innermost_call(subject))?;

    calls.iter().filter_map(entry).collect()
}

/// The states at the start of each round.
fn rounds(machine: &mut Machine, subject: FunId, entries: States) -> States {
    let evaluator = machine.evaluator().clone();
    let function = &evaluator.program()[subject];
    let Some(body) = &function.body else { return entries };
    let results = body.results();

    // It gives the arguments of the next round, and fails if there is none. The two units make them a tuple.
    let step = body.replace(&mut |inner| match inner.as_op() {
        _ if !results.iter().any(|result| result.is(inner)) => None,
        Some((Op::Call(callee, _), args)) if *callee == subject => {
            Some(Expr::tuple([args, &[Expr::unit(), Expr::unit()]].concat()))
        }
        _ => Some(Expr::unreachable(inner.ty().clone())),
    });

    let step = evaluator.compile(&step, &function.params);

    let mut next = |args: &Vec<Value>| {
        let handles = machine.import_all(args);
        let tuple = machine.run(&step, &handles).ok()?;

        machine.export(tuple).parts().get(..args.len()).map(<[Value]>::to_vec)
    };

    let mut states = Vec::new();

    for entry in entries {
        states.extend(std::iter::successors(Some(entry), &mut next).take(MOST_ROUNDS));
    }

    let stride = states.len().div_ceil(MOST_STATES).max(1);

    states.into_iter().step_by(stride).collect()
}
