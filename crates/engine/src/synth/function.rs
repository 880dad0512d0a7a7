//! Synthesis of one function.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Evaluator, Test, Value};
use margay_ir::{Cancel, Expr, FunId, Solution, guarded};
use margay_search::{Candidate, Decision, Ending, Pause};
use margay_ste::Session;
use margay_syntax::Loaded;

use super::alternatives::Comparer;
use super::contract::with_likely_contract;
use super::generality::lists_examples;
use super::holes::Holes;
use crate::editing::Outcome;
use crate::journal::Journal;
use crate::judge::{Accepted, Judgement, Proposal, judge, sketch};
use crate::unsolvable;
use crate::{Diagnostic, Event, FunctionResult, Settings, Severity, Status, explain, polish, session};

/// After this much effort, the search pauses to ask whether the specification can be met at all.
const FIRST_EFFORT: u64 = 1 << 23;
/// Candidates that the prover leaves open do not end the search, but only so many are looked at.
const MOST_UNPROVED: usize = 3;
const MOST_RESTARTS: usize = 40;
const EFFORT_FOR_ALTERNATIVES: u64 = 1 << 23;
/// After a program that only lists the examples, the search starts again for one with a single split.
const EFFORT_TO_GENERALISE: u64 = 1 << 25;

pub fn synthesize(loaded: &Loaded, id: FunId, settings: &Settings, cancel: &Cancel) -> Outcome {
    let evaluator = Evaluator::new(Arc::new(with_likely_contract(&loaded.program, id)));
    let holes = match Holes::new(loaded, evaluator.call_graph(), id) {
        Ok(holes) => holes,
        Err(cause) => return (FunctionResult::unsupported(loaded, id, &cause), None),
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
        best_body: None,
        unproved: 0,
        listing: None,
        effort_limit: FIRST_EFFORT,
        impossible: None,
        suggestion: None,
        journal: Journal::new(settings),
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
    /// The body of `best`, for the evaluator.
    best_body: Option<Expr>,
    unproved: usize,
    /// The size of the best program, if it only lists the examples. The search then goes on for a general one.
    listing: Option<usize>,
    effort_limit: u64,
    /// Arguments for which no output exists, and a `require` that rules out all such.
    impossible: Option<Vec<Value>>,
    suggestion: Option<String>,
    journal: Journal,
}

impl Synthesis<'_> {
    fn run(mut self) -> Outcome {
        if let Some(hopeless) = self.fails_regardless() {
            return (hopeless, None);
        }

        let mut ending = Ending::Exhausted;

        for _ in 0..MOST_RESTARTS {
            let (tests, had_listing) = (self.tests.clone(), self.listing.is_some());
            let goal = self.holes.goal().with_most_splits(if had_listing { 1 } else { u32::MAX });
            let record = session::search(
                self.session,
                &goal,
                &tests,
                self.effort_limit,
                self.settings,
                self.cancel,
                &mut |pause| match pause {
                    Pause::Found(candidate) => self.consider(&candidate),
                    Pause::OutOfEffort if self.is_worth_more_effort() => {
                        Decision::Continue { until: self.effort_limit }
                    }
                    Pause::OutOfEffort => Decision::Stop,
                },
            );
            ending = record.ending;
            self.journal.note(record);

            if ending != Ending::Stopped
                || (self.tests.len() == tests.len() && self.listing.is_some() == had_listing)
            {
                break;
            }
        }
        if ending == Ending::Exhausted {
            self.look_for_impossible_input();
        }

        self.add_alternatives();

        let (mut result, edited) = match self.best.take() {
            Some(Accepted { result, edited }) => (result, Some(edited)),
            None => (
                FunctionResult { partial: guarded(|| self.sketch()).ok().flatten(), ..self.failure(ending) },
                None,
            ),
        };
        self.journal.enter(self.loaded, self.id, &mut result);
        (result, edited)
    }

    /// The function with unfinished solutions in it, if they are more than holes.
    fn sketch(&self) -> Option<String> {
        let solutions =
            self.impossible.is_none().then(|| self.journal.best_partial(self.session, self.settings))?;
        let mut fillings =
            self.tidy(&solutions.into_iter().map(|solution| solution.term).collect::<Vec<_>>());
        fillings.retain(|(_, code)| !code.is_hole());
        if fillings.is_empty() {
            return None;
        }
        sketch(
            self.loaded,
            self.id,
            &self.loaded.writer().fill(self.id, &fillings),
            self.settings,
            self.cancel,
        )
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
            (None, _) => explain::fruitless(ending, self.settings, self.cancel),
        });
        result
    }

    /// Searches again, for results that behave like none so far.
    fn add_alternatives(&mut self) {
        let wanted = self.settings.solutions.saturating_sub(1);
        let (Some(best), Some(body), 1..) = (&self.best, &self.best_body, wanted) else { return };

        let mut comparer = Comparer::new(self.loaded, self.session, &self.tests);
        let Some(behaviour) = comparer.if_new(body, self.cancel) else { return };
        comparer.add(behaviour, &best.result);

        let mut found = Vec::new();
        let if_new =
            |comparer: &Comparer, body: &Expr| guarded(|| comparer.if_new(body, self.cancel)).ok().flatten();
        let record = session::search(
            self.session,
            &self.holes.goal(),
            &self.tests,
            EFFORT_FOR_ALTERNATIVES,
            self.settings,
            self.cancel,
            &mut |pause| {
                let Pause::Found(candidate) = pause else { return Decision::Stop };

                // Tidying can drop the very branch that made a candidate new.
                if if_new(&comparer, &self.holes.body_with(&candidate.solutions)).is_some()
                    && let (Judgement::Accepted(accepted), Some(body)) =
                        self.judge_guarded(&candidate.solutions)
                    && let Some(behaviour) = if_new(&comparer, &body)
                {
                    found.extend(comparer.add(behaviour, &accepted.result));
                }
                if found.len() < wanted {
                    Decision::Continue { until: EFFORT_FOR_ALTERNATIVES }
                } else {
                    Decision::Stop
                }
            },
        );

        self.journal.note(record);
        self.best.iter_mut().for_each(|best| best.result.alternatives = std::mem::take(&mut found));
    }

    fn look_for_impossible_input(&mut self) {
        if self.best.is_none() && self.impossible.is_none() && self.effort_limit == FIRST_EFFORT {
            self.impossible =
                unsolvable::impossible_input(self.session, &self.holes.problems, &self.tests, self.cancel);
        }
    }

    /// Asked once the first effort is spent.
    fn is_worth_more_effort(&mut self) -> bool {
        self.look_for_impossible_input();
        self.effort_limit = u64::MAX;
        self.best.is_none() && self.impossible.is_none()
    }

    fn consider(&mut self, candidate: &Candidate) -> Decision {
        (self.settings.observer)(Event::Proving);
        tracing::debug!(rules = ?candidate.route.rules(), effort = candidate.effort, "candidate");

        // Rules are not trusted to build code that is even well-formed.
        if guarded(|| self.needs_require(&candidate.solutions)) == Ok(true) {
            return Decision::Stop;
        }

        let (size, lists_examples) = (
            candidate.solutions.iter().map(|solution| solution.term.size()).sum(),
            self.lists_examples(candidate),
        );
        let further = Decision::Continue { until: self.effort_limit };
        if lists_examples && self.listing.is_some_and(|smallest| smallest <= size) {
            return further;
        }

        let (judgement, body) = self.judge_guarded(&candidate.solutions);
        match judgement {
            Judgement::Accepted(accepted) => {
                let is_final = accepted.result.status != Status::Tested;
                if is_final || self.best.is_none() {
                    (self.best, self.best_body) = (Some(*accepted), body);
                    self.journal.mark_winner(self.journal.searches(), &candidate.route);
                }

                if lists_examples {
                    self.effort_limit = EFFORT_TO_GENERALISE;
                    return if self.listing.replace(size).is_none() { Decision::Stop } else { further };
                }
                self.unproved += 1;
                self.effort_limit = 2 * candidate.effort + (1 << 19);
                if is_final || self.unproved >= MOST_UNPROVED {
                    Decision::Stop
                } else {
                    Decision::Continue { until: self.effort_limit }
                }
            }
            Judgement::Rejected(Some(args))
                if self.best.is_none() && self.tests.iter().all(|test| test.inputs != args) =>
            {
                self.tests.insert(0, session::as_test(args));
                Decision::Stop
            }
            Judgement::Rejected(_) if self.best.is_some() && self.listing.is_none() => Decision::Stop,
            Judgement::Rejected(_) => further,
        }
    }

    fn lists_examples(&self, candidate: &Candidate) -> bool {
        let mut pairs = self.holes.problems.iter().zip(&candidate.solutions);
        pairs.any(|(problem, solution)| lists_examples(problem, &solution.term, self.id))
    }

    /// Whether the solutions' preconditions can be false, so that for some input there is no output.
    fn needs_require(&mut self, solutions: &[Solution]) -> bool {
        let program = &self.loaded.program;
        let requirement = self.holes.requirement(solutions, &program[self.id].precondition());
        if requirement.is_true() {
            return false;
        }

        // That a rule needs a precondition does not show that the problem does.
        let suspect = unsolvable::violating_input(self.session, &requirement, &self.tests, self.cancel)
            .map(session::as_test);
        self.impossible =
            unsolvable::impossible_input(self.session, &self.holes.problems, suspect.as_slice(), self.cancel);

        let condition = polish::condition(program, &requirement);
        if self.impossible.is_some()
            && !condition.is_false()
            && !program.callees(&condition).contains(&self.id)
        {
            self.suggestion =
                Some(self.loaded.writer().show_flat(self.id, &condition).split_whitespace().join(" "));
        }
        self.impossible.is_some()
    }

    /// With the body that was judged.
    fn judge_guarded(&self, solutions: &[Solution]) -> (Judgement, Option<Expr>) {
        let judged = guarded(|| self.judge(solutions));
        judged.map_or((Judgement::Rejected(None), None), |(judgement, terms)| {
            (judgement, Some(self.holes.body_with_terms(&terms)))
        })
    }

    fn judge(&self, solutions: &[Solution]) -> (Judgement, Vec<Expr>) {
        let plain: Vec<Expr> = solutions.iter().map(|solution| solution.term.clone()).collect();

        let mut tester = polish::Tester::new(self.session, &self.tests, self.cancel, |terms| {
            self.holes.body_with_terms(terms)
        });
        let merged = tester.with_fewer_branches(&plain);

        // Branches were merged on the evidence of tests, which the proof may not bear out.

        let first = self.prove(&self.tidy(&merged));
        if merged == plain || first.is_final() {
            return (first, merged);
        }
        match (first, self.prove(&self.tidy(&plain))) {
            (first @ Judgement::Accepted(_), second) if !second.is_final() => (first, merged),
            (_, second) => (second, plain),
        }
    }

    /// Each hole with its code, as it is printed.
    fn tidy(&self, terms: &[Expr]) -> Vec<(Expr, Expr)> {
        let fillings = self.holes.fillings(terms).into_iter();
        fillings.map(|(hole, code)| (hole, polish::tidy(&self.loaded.program, &code))).collect()
    }

    fn prove(&self, fillings: &[(Expr, Expr)]) -> Judgement {
        let proposal = Proposal {
            edits: self.loaded.writer().fill(self.id, fillings),
            code: fillings.iter().map(|(hole, code)| self.loaded.writer().show_at(hole, code)).join("\n"),
            size: fillings.iter().map(|(_, code)| code.size()).sum(),
        };
        judge(self.loaded, self.id, proposal, self.settings, &self.journal, self.cancel)
    }
}
