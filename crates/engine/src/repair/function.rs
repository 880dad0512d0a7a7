//! The repair of one function. Candidates are gathered and ranked first, and only then proved.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Test, Value};
use margay_grammar::Vocabulary;
use margay_ir::{Cancel, Expr, FunId, Kind, Op, Problem, guarded};
use margay_repair::{Rank, Ranker};
use margay_search::{Decision, Ending, Pause, Route};
use margay_ste::Session;
use margay_syntax::{Edit, Loaded, Patch};

use crate::journal::Journal;
use crate::judge::{Accepted, Judgement, Proposal, judge, sketch};
use crate::session::{self, as_test};
use crate::{Diagnostic, Event, FunctionResult, Settings, Severity, Status, explain, polish, unsolvable};

/// How long a search lasts before it may call the functions that only the contract calls.
const FIRST_EFFORT: u64 = 1 << 23;

/// An accepted repair, and the places that it changes.
pub type Mended = (Accepted, Vec<Diagnostic>);

/// The best repair of the session's function. If there is none, `result` is told why.
pub fn mend(
    loaded: &Loaded,
    mut session: Session,
    tests: Vec<Vec<Value>>,
    settings: &Settings,
    cancel: &Cancel,
    result: &mut FunctionResult,
) -> Option<Mended> {
    let id = session.function;
    let problem = margay_repair::problem(&loaded.program, id)?;

    let whole_vocabulary = session.vocabulary.clone();
    let specifiers = margay_repair::specifiers(&session);
    session.vocabulary.functions.retain(|function| !specifiers.contains(function));

    let mut repair = Repair {
        loaded,
        id,
        settings,
        cancel,
        session,
        problem,
        tests: tests.into_iter().map(as_test).collect(),
        effort_limit: FIRST_EFFORT,
        judged: Vec::new(),
        near_miss: None,
        journal: Journal::new(settings),
    };
    let outcome = repair.run().or_else(|_| repair.run_again(whole_vocabulary));
    repair.journal.enter(loaded, id, result);

    if let Err(reason) = &outcome {
        result.reason = Some([reason].into_iter().chain(&repair.near_miss).join("; "));
        result.partial = guarded(|| repair.sketch()).ok().flatten();
    }
    outcome.ok()
}

/// The edits of `patch` for the judge, and their places for the user.
pub fn proposal(loaded: &Loaded, patch: Patch) -> (Proposal, Vec<Diagnostic>) {
    let fault =
        |edit: &Edit| Diagnostic::new(&loaded.sources, edit.span, Severity::Note, "the fault is here".into());
    let faults = patch.edits.iter().map(fault).collect();

    let code = patch.edits.iter().map(|edit| edit.text.trim()).join("\n");
    let proposal = Proposal {
        code,
        size: patch.code.iter().map(Expr::size).sum(),
        edits: patch.edits.into_iter().chain(patch.result_type).collect(),
    };

    (proposal, faults)
}

/// What the `assert`s and inner `ensuring`s of `code` claim. They are contracts, so a repair keeps them all.
fn assertions(code: &Expr) -> Vec<Expr> {
    let written =
        code.find_all(|inner| matches!(inner.as_op(), Some((Op::Assert(_), _))) && !inner.span().is_empty());
    written.iter().map(|assertion| assertion.children()[0].clone()).sorted_by_key(Expr::span).collect()
}

struct Repair<'a> {
    loaded: &'a Loaded,
    id: FunId,
    settings: &'a Settings,
    cancel: &'a Cancel,
    session: Session,
    problem: Problem,
    tests: Vec<Arc<Test>>,
    /// For each search.
    effort_limit: u64,
    /// Bodies that have had their chance.
    judged: Vec<Expr>,
    /// Why the first candidate was refuted. That often shows a contract which asks too much.
    near_miss: Option<String>,

    journal: Journal,
}

impl Repair<'_> {
    const MOST_SEARCHES: usize = 40;
    const MOST_CANDIDATES: usize = 24;
    const MOST_UNPROVED: usize = 2;

    fn run(&mut self) -> Result<Mended, Ending> {
        let mut ending = Ending::Exhausted;

        for _ in 0..Self::MOST_SEARCHES {
            let candidates;
            (candidates, ending) = self.gather();
            if candidates.is_empty() {
                break;
            }
            if let Some(mended) = self.best_of(candidates) {
                return Ok(mended);
            }
        }
        Err(if self.cancel.is_cancelled() { Ending::Cancelled } else { ending })
    }

    /// After a first search has failed: one without limit, unless no output exists.
    fn run_again(&mut self, vocabulary: Vocabulary) -> Result<Mended, String> {
        let problems = std::slice::from_ref(&self.problem);
        if let Some(args) = unsolvable::impossible_input(&self.session, problems, &self.tests, self.cancel) {
            return Err(format!("no output exists for this input: {}", self.describe(&args)));
        }

        (self.session.vocabulary, self.effort_limit) = (vocabulary, u64::MAX);
        self.run().map_err(|ending| explain::fruitless(ending, self.settings, self.cancel))
    }

    /// The function with a hole at the likeliest place of the fault.
    fn sketch(&self) -> Option<String> {
        let body = self
            .journal
            .best_partial(&self.session, self.settings)
            .pop()
            .filter(|solution| !solution.term.is_hole())?
            .term;
        let patch = self.loaded.writer().patch(self.id, &body, &Expr::clone)?;
        sketch(self.loaded, self.id, &patch.edits, self.settings, self.cancel)
    }

    fn describe(&self, args: &[Value]) -> String {
        explain::assignments(&explain::arguments(self.loaded, self.id, args))
    }

    /// Bodies that pass all tests, the best first. The search goes on for a while after the first one.
    fn gather(&mut self) -> (Vec<(Rank, Expr, Route)>, Ending) {
        let mut ranker = Ranker::new(&self.session, &self.tests, self.cancel);
        let mut found: Vec<(Rank, Expr, Route)> = Vec::new();
        let mut until = self.effort_limit;
        let old_assertions = self.problem.guide.as_ref().map(assertions).unwrap_or_default();

        let goal = margay_repair::goal(self.problem.clone());
        let record = session::search(
            &self.session,
            &goal,
            &self.tests,
            until,
            self.settings,
            self.cancel,
            &mut |pause| {
                let Pause::Found(candidate) = pause else { return Decision::Stop };
                let body = &candidate.solutions[0].term;
                if assertions(body) == old_assertions
                    && !self.judged.contains(body)
                    && found.iter().all(|(_, other, _)| other != body)
                    && let Ok(rank) = guarded(|| ranker.rank(&polish::with_new_vals_placed(body)))
                {
                    tracing::debug!(?rank, rules = ?candidate.route.rules(), effort = candidate.effort, "candidate");

                    // The larger the edit, the likelier it is that a smaller one is still to come.
                    let further = 1 << (10 + rank.cost().min(7));
                    until = until.min(candidate.effort + candidate.effort / 2 + further);
                    found.push((rank, body.clone(), candidate.route));
                }
                if found.len() < Self::MOST_CANDIDATES {
                    Decision::Continue { until }
                } else {
                    Decision::Stop
                }
            },
        );

        let ending = record.ending;

        self.journal.note(record);

        found.sort_by_key(|(rank, ..)| *rank);
        (found, ending)
    }

    /// `None` if the search must run again, with what has been learnt here.
    fn best_of(&mut self, candidates: Vec<(Rank, Expr, Route)>) -> Option<Mended> {
        let mut unproved: Vec<(Rank, Mended)> = Vec::new();
        let mut machine = self.session.evaluator.machine().with_cancel(self.cancel);
        let mut new_tests: Vec<Vec<Value>> = Vec::new();

        for (rank, body, route) in candidates {
            // A proof is worth a slightly larger edit, but not code that the author would not know again.
            if unproved.len() >= Self::MOST_UNPROVED
                || unproved
                    .first()
                    .is_some_and(|(best, _)| rank.is_far_behind(best) || self.cancel.is_cancelled())
            {
                break;
            }
            // New tests may have a better repair among the terms that they tell apart.
            if !new_tests.is_empty() && unproved.is_empty() && !rank.is_minimal() {
                break;
            }

            machine.replace_body(self.id, &body);
            if !new_tests.iter().all(|args| machine.returns(self.id, args)) {
                continue;
            }

            self.judged.push(body.clone());
            let Ok((judgement, faults)) = guarded(|| self.judge(&body)) else { continue };
            if judgement.is_final() || (unproved.is_empty() && matches!(judgement, Judgement::Accepted(_))) {
                self.journal.mark_winner(self.journal.searches() - 1, &route);
            }

            match (judgement, faults) {
                (Judgement::Accepted(accepted), faults) if accepted.result.status == Status::Tested => {
                    unproved.push((rank, (*accepted, faults)))
                }
                (Judgement::Accepted(accepted), faults) => return Some((*accepted, faults)),
                (Judgement::Rejected(args), _) => new_tests.extend(args),
            }
        }

        self.tests.splice(0..0, new_tests.into_iter().map(as_test));
        unproved.into_iter().next().map(|(_, mended)| mended)
    }

    fn judge(&mut self, body: &Expr) -> (Judgement, Vec<Diagnostic>) {
        (self.settings.observer)(Event::Proving);
        let loaded = self.loaded;

        // Only what synthesis composed needs tidying; the user's own code must stay as it is.
        let is_composed = |code: &Expr| {
            code.exists(|inner| {
                inner.span().is_empty()
                    && matches!(inner.kind(), Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::If, _))
            })
        };
        let tidy = |code: &Expr| {
            if is_composed(code) {
                polish::tidy(&loaded.program, code)
            } else {
                polish::with_constants_folded(code)
            }
        };

        let merged = polish::Tester::new(&self.session, &self.tests, self.cancel, |terms| terms[0].clone())
            .with_fewer_branches(std::slice::from_ref(body));
        let body = if assertions(&merged[0]) == assertions(body) { &merged[0] } else { body };
        let Some(patch) = loaded.writer().patch(self.id, body, &tidy) else {
            return (Judgement::Rejected(None), Vec::new());
        };

        let (proposal, faults) = proposal(loaded, patch);
        let code = proposal.code.clone();
        let judgement = judge(loaded, self.id, proposal, self.settings, &self.journal, self.cancel);

        if let Judgement::Rejected(Some(args)) = &judgement {
            let (edit, input) =
                (code.replace('\n', " .. ").split_whitespace().join(" "), self.describe(args));
            self.near_miss
                .get_or_insert(format!("the edit `{edit}` passed the first tests, but fails on {input}"));
        }
        (judgement, faults)
    }
}
