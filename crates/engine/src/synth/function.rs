//! Synthesis of one function.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Evaluator, Test, Value};
use margay_ir::{Cancel, Expr, FunId, Solution};
use margay_search::{Candidate, Decision, Ending, Rules, Search};
use margay_ste::Session;
use margay_syntax::Loaded;

use super::holes::Holes;
use crate::editing::Outcome;
use crate::judge::{Accepted, Judgement, Proposal, judge};
use crate::unsolvable;
use crate::{Diagnostic, Event, FunctionResult, Settings, Severity, Status, explain, polish, session};

/// After this much effort, the search pauses to ask whether the specification can be met at all.
const FIRST_EFFORT: u64 = 1 << 23;
/// Candidates that the prover leaves open do not end the search, but only so many are looked at.
const MOST_UNPROVED: usize = 3;
const MOST_RESTARTS: usize = 40;

pub fn synthesize(loaded: &Loaded, id: FunId, settings: &Settings, cancel: &Cancel) -> Outcome {
    let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
    let needed = evaluator.call_graph().closure([id]);
    if let Some(cause) = needed.iter().rev().find_map(|&other| loaded.program[other].unsupported.as_ref()) {
        return (FunctionResult::unsupported(loaded, id, cause), None);
    }
    let Some(holes) = Holes::new(loaded, evaluator.call_graph(), id) else {
        let reason =
            "a hole that depends on a parameter of a lambda is outside what can be synthesized".into();
        return (
            FunctionResult::unsupported(
                loaded,
                id,
                &margay_ir::Unsupported { span: loaded.program[id].span, reason },
            ),
            None,
        );
    };

    let session = session::session(loaded, &evaluator, id, settings);
    let tests = session::tests(&evaluator, id);
    Synthesis {
        loaded,
        id,
        settings,
        cancel,
        session: &session,
        holes: &holes,
        tests,
        best: None,
        unproved: 0,
        impossible: None,
        suggestion: None,
    }
    .run()
}

struct Synthesis<'a> {
    loaded: &'a Loaded,
    id: FunId,
    settings: &'a Settings,
    cancel: &'a Cancel,
    session: &'a Session,
    holes: &'a Holes,
    tests: Vec<Arc<Test>>,
    best: Option<Accepted>,
    unproved: usize,
    /// Arguments for which no output exists, and a `require` that rules out all such.
    impossible: Option<Vec<Value>>,
    suggestion: Option<String>,
}

impl Synthesis<'_> {
    fn run(mut self) -> Outcome {
        if let Some(hopeless) = self.fails_regardless() {
            return (hopeless, None);
        }

        let (rules, goal) = (Rules::all(), self.holes.goal());
        let on_progress = |problems: usize| (self.settings.observer)(Event::Searching { problems });
        let mut effort_limit = FIRST_EFFORT;
        let mut ending = Ending::Exhausted;

        for _ in 0..MOST_RESTARTS {
            let known_tests = self.tests.len();
            let search = Search {
                session: self.session,
                rules: &rules,
                tests: self.tests.clone(),
                jobs: self.settings.jobs,
                effort_limit,
                cancel: self.cancel,
                on_progress: &on_progress,
            };
            ending = search.run(&goal, &mut |candidate| self.consider(&candidate, effort_limit));

            let has_answer = self.best.is_some() || self.impossible.is_some();
            match ending {
                Ending::Stopped if self.tests.len() > known_tests => {}
                Ending::OutOfEffort | Ending::Exhausted if !has_answer && effort_limit == FIRST_EFFORT => {
                    self.impossible = unsolvable::impossible_input(
                        self.session,
                        &self.holes.problems,
                        &self.tests,
                        self.cancel,
                    );
                    if self.impossible.is_some() || ending == Ending::Exhausted {
                        break;
                    }
                    effort_limit = u64::MAX;
                }
                _ => break,
            }
        }

        match self.best.take() {
            Some(Accepted { result, edited }) => (result, Some(edited)),
            None => (self.failure(ending), None),
        }
    }

    fn fails_regardless(&self) -> Option<FunctionResult> {
        let open: Vec<Solution> = self
            .holes
            .problems
            .iter()
            .map(|problem| Solution::total(Expr::hole(problem.output_type())))
            .collect();
        let (args, failure) = unsolvable::failure_outside_holes(
            self.session,
            &self.holes.body_with(&open),
            &self.tests,
            self.cancel,
        )?;

        let arguments = explain::arguments(self.loaded, self.id, &args);
        let cause = explain::failure(self.loaded, failure.check);
        let reason = format!(
            "no output exists for this input: {}; {cause} before any hole is reached",
            explain::assignments(&arguments)
        );

        let place = (!failure.span.is_empty())
            .then(|| Diagnostic::new(&self.loaded.sources, failure.span, Severity::Error, reason.clone()));
        Some(FunctionResult {
            reason: Some(reason),
            counterexample: Some(arguments),
            place,
            ..FunctionResult::new(self.loaded, self.id, Status::Failed)
        })
    }

    fn failure(&self, ending: Ending) -> FunctionResult {
        let mut result = FunctionResult::new(self.loaded, self.id, Status::Failed);
        result.counterexample =
            self.impossible.as_ref().map(|args| explain::arguments(self.loaded, self.id, args));
        result.suggested_require = self.suggestion.clone();

        let advice = self
            .suggestion
            .as_ref()
            .map(|condition| format!("; with `require({condition})` the problem can be solved"))
            .unwrap_or_default();
        result.reason = Some(match (&result.counterexample, ending) {
            (Some(arguments), _) if arguments.is_empty() => {
                "no output exists: the specification cannot be met".into()
            }
            (Some(arguments), _) => {
                format!("no output exists for this input: {}{advice}", explain::assignments(arguments))
            }
            (None, _) => explain::fruitless(ending, self.settings),
        });
        result
    }

    fn consider(&mut self, candidate: &Candidate, effort_limit: u64) -> Decision {
        (self.settings.observer)(Event::Proving);
        tracing::debug!(rules = ?candidate.rules, effort = candidate.effort, "candidate");

        let further = match self.best {
            Some(_) => Decision::Continue { until: 0 },
            None => Decision::Continue { until: effort_limit },
        };
        if self.needs_require(&candidate.solutions) {
            return Decision::Stop;
        }

        match self.judge(&candidate.solutions) {
            Judgement::Accepted(accepted) => {
                let is_final = accepted.result.status != Status::Tested;
                if is_final || self.best.is_none() {
                    self.best = Some(*accepted);
                }
                self.unproved += 1;
                if is_final || self.unproved >= MOST_UNPROVED {
                    Decision::Stop
                } else {
                    Decision::Continue { until: 2 * candidate.effort + (1 << 19) }
                }
            }
            Judgement::Rejected(Some(args))
                if self.best.is_none() && self.tests.iter().all(|test| test.inputs != args) =>
            {
                self.tests.insert(0, Arc::new(Test::new(args, Vec::new())));
                Decision::Stop
            }
            Judgement::Rejected(_) => further,
        }
    }

    /// Whether the solutions' preconditions can be false, so that for some input there is no output.
    fn needs_require(&mut self, solutions: &[Solution]) -> bool {
        let program = &self.loaded.program;
        let requirement = self.holes.requirement(solutions, &program[self.id].precondition());
        if requirement.is_true() {
            return false;
        }

        self.impossible = unsolvable::violating_input(self.session, &requirement, &self.tests, self.cancel);
        let condition = polish::condition(program, &requirement);
        if self.impossible.is_some()
            && !condition.is_false()
            && !program.callees(&condition).contains(&self.id)
        {
            self.suggestion = Some(self.loaded.show_flat(self.id, &condition).split_whitespace().join(" "));
        }
        self.impossible.is_some()
    }

    fn judge(&self, solutions: &[Solution]) -> Judgement {
        let program = &self.loaded.program;
        let plain: Vec<Expr> = solutions.iter().map(|solution| solution.term.clone()).collect();

        let mut tester = polish::Tester::new(self.session, &self.tests, self.cancel, |terms| {
            self.holes.body_with(&terms.iter().cloned().map(Solution::total).collect::<Vec<_>>())
        });
        let merged = tester.with_fewer_branches(&plain);

        // Branches were merged on the evidence of tests, which the proof may not bear out.
        let tidy = |terms: &[Expr]| {
            self.holes
                .fillings(terms)
                .into_iter()
                .map(|(hole, code)| (hole, polish::tidy(program, &code)))
                .collect::<Vec<_>>()
        };
        let first = self.prove(&tidy(&merged));
        if merged == plain || first.is_final() {
            return first;
        }
        match (first, self.prove(&tidy(&plain))) {
            (first @ Judgement::Accepted(_), second) if !second.is_final() => first,
            (_, second) => second,
        }
    }

    fn prove(&self, fillings: &[(Expr, Expr)]) -> Judgement {
        let proposal = Proposal {
            edits: self.loaded.fill(self.id, fillings),
            code: fillings.iter().map(|(hole, code)| self.loaded.show_at(hole, code)).join("\n"),
            size: fillings.iter().map(|(_, code)| code.size()).sum(),
        };
        judge(self.loaded, self.id, proposal, self.settings, self.cancel)
    }
}
