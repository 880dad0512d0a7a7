//! Puts the proofs about single functions together, callees first.

use std::sync::Arc;

use margay_eval::{Evaluator, Value};
use margay_ir::{CallGraph, Cancel, Check, Expr, FunId, Op, Program, Span};
use margay_solver::{Fact, Launcher, Solver, Theory};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::by_name::with_arguments_in_place;
use crate::encodings::{Encoding, encodings};
use crate::invariants::loops_of;
use crate::references::compares_references;
use crate::{Counterexample, Explanation, Gap, Memory, Proved, Stuck, Verdict};

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub solver: Launcher,
    /// How many threads it may use. No verdict depends on it.
    pub jobs: usize,
    /// Whether overflow, a conversion that loses the value, and a shift by a count out of range are failures.
    pub checks_overflow: bool,
    /// Whether to run no generated inputs, so that a test of the proofs is a test of the proofs alone.
    pub skips_tests: bool,
    /// Whether each function that stays open gets a last attempt that can take seconds.
    pub digs_deep: bool,
    /// Functions that stay open without an attempt, since an earlier one crashed or did not end.
    pub given_up: Vec<FunId>,
    /// Where reports on callees are kept for other provers, of programs that differ in the function to prove.
    pub memory: Option<Memory>,
}

/// Proves functions of one program, and keeps what it has proved.
pub struct Prover {
    pub(crate) evaluator: Evaluator,
    pub(crate) options: Options,
    pub(crate) knowledge: FxHashMap<Reading, Knowledge>,
    /// The members of the families whose contracts are settled in the program of `evaluator`.
    pub(crate) with_invariants: FxHashSet<FunId>,
}

/// How the program is read. What is proved under one reading says nothing under another.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Reading {
    /// The functions whose postconditions are left out of the program.
    pub without_post: Vec<FunId>,
    pub compares_references: bool,
    pub sees_unspecified: bool,
}

impl Reading {
    pub(crate) fn theory(&self, options: &Options) -> Theory {
        let mut theory = Theory::default();

        theory.without_post = self.without_post.clone();
        theory.compares_references = self.compares_references;
        theory.sees_unspecified = self.sees_unspecified;
        theory.checks_overflow = options.checks_overflow;
        theory
    }
}

#[derive(Default)]
pub(crate) struct Knowledge {
    pub reports: FxHashMap<FunId, Report>,
    /// For a function that is open: the check, and the case in which its proof stops.
    pub stuck: FxHashMap<FunId, (Gap, Option<Stuck>)>,
    /// By the function that they are about, the functions they were allowed to mention, and how they were sought.
    pub facts: FxHashMap<(FunId, Vec<FunId>, Encoding), Vec<Arc<Fact>>>,
}

/// One function's own part of a proof.
#[derive(Clone)]
pub(crate) struct Report {
    pub safety: Safety,
    pub termination: Result<Vec<Expr>, Gap>,
}

#[derive(Clone)]
pub(crate) enum Safety {
    Proved(Explanation),
    Refuted(Counterexample),
    Open(Gap),
}

impl Report {
    fn unfinished() -> Self {
        Self { safety: Safety::Open(Gap::Cancelled), termination: Err(Gap::Cancelled) }
    }

    fn is_complete(&self) -> bool {
        matches!(self.safety, Safety::Proved(_)) && self.termination.is_ok()
    }
}

/// The state of one request.
pub(crate) struct Attempt<'a> {
    pub evaluator: &'a Evaluator,
    pub program: &'a Program,
    pub graph: &'a CallGraph,
    pub options: &'a Options,
    pub reading: &'a Reading,
    pub target: Option<FunId>,
    pub encoding: Encoding,
    /// What the first, quick attempt at the target gave.
    pub early: Option<Safety>,
    /// The checks that the kernel has proved to pass, so that the solver need not.
    pub settled: Vec<(FunId, Check, Span)>,
    pub knowledge: &'a mut Knowledge,
    pub solver: &'a mut Solver,
    pub cancel: &'a Cancel,
}

impl Prover {
    pub fn new(evaluator: &Evaluator, options: Options) -> Self {
        Self {
            evaluator: with_arguments_in_place(evaluator),
            options,
            knowledge: FxHashMap::default(),
            with_invariants: FxHashSet::default(),
        }
    }

    pub fn verify(&mut self, function: FunId, cancel: &Cancel) -> Verdict {
        let program = self.evaluator.program();
        if let Some(cause) = self.evaluator.call_graph().unsupported(program, function) {
            return Verdict::Unsupported(cause.clone());
        }

        // What was learnt by trusting the function must not serve to prove it.
        if program[function].flags.trusted {
            return Prover::new(&self.evaluator, self.options.clone()).verify_supported(function, cancel);
        }
        if let Some(proved) = self.without_its_family(function, cancel) {
            return Verdict::Proved(proved);
        }
        match self.verify_supported(function, cancel) {
            Verdict::Assuming(assumed, explanation) => self
                .with_own_helpers(function, &assumed, cancel)
                .or_else(|| self.with_contracts_for_helpers(function, &assumed, cancel))
                .map_or(Verdict::Assuming(assumed, explanation), Verdict::Proved),
            verdict => verdict,
        }
    }

    pub(crate) fn whole_reading(&self, function: FunId) -> Reading {
        let (program, graph) = (self.evaluator.program(), self.evaluator.call_graph());
        let is_unspecified = |op: &Op| matches!(op, Op::Primitive(own) if own.is_unspecified());

        Reading {
            without_post: Vec::new(),
            compares_references: compares_references(program, graph, function),
            sees_unspecified: graph.uses(program, function, is_unspecified),
        }
    }

    pub(crate) fn verify_supported(&mut self, function: FunId, cancel: &Cancel) -> Verdict {
        let whole = self.whole_reading(function);

        self.infer_invariants(function, &whole, cancel);

        let mut solver = Solver::new(self.options.solver.clone(), &self.evaluator, cancel);
        let verdict = self.attempt(&whole, &mut solver, cancel, |attempt| attempt.verdict(function));
        let Verdict::Assuming(assumed, _) = &verdict else { return verdict };

        // The proof may not need the postconditions that are open.
        let reports = &self.knowledge[&whole].reports;
        let has_open_post = |id: &FunId| {
            matches!(
                reports.get(id),
                Some(Report {
                    safety: Safety::Open(Gap::Obligation(Check::Postcondition, _)),
                    termination: Ok(_)
                })
            )
        };
        // By itself a generic function is proved for other values, so nothing else would show its open postcondition.
        let is_open_only_here = |&id: &FunId| {
            (whole.compares_references || whole.sees_unspecified)
                && !self.evaluator.program()[id].type_params.is_empty()
        };
        if !assumed.iter().all(has_open_post) || assumed.iter().any(is_open_only_here) {
            return verdict;
        }
        match self.attempt(
            &Reading { without_post: assumed.clone(), ..whole },
            &mut solver,
            cancel,
            |attempt| attempt.verdict(function),
        ) {
            proved @ Verdict::Proved(_) => proved,
            _ => verdict,
        }
    }

    /// After an open verdict: the check that was being proved, and the case in which that stops if one is known.
    pub fn last_gap(&self, function: FunId) -> Option<&(Gap, Option<Stuck>)> {
        self.knowledge.get(&self.whole_reading(function))?.stuck.get(&function)
    }

    /// A small counterexample, if `function` is to blame for a failure on `args`.
    pub fn counterexample(
        &mut self,
        function: FunId,
        args: &[Value],
        cancel: &Cancel,
    ) -> Option<Counterexample> {
        let mut solver = Solver::new(self.options.solver.clone(), &self.evaluator, cancel);
        let mut referee =
            self.attempt(&Reading::default(), &mut solver, cancel, |attempt| attempt.referee(function));
        referee.replay(args).map(|found| referee.shrink(found))
    }

    /// Arguments on which a call to `function` fails, whoever is to blame, or seems not to return.
    pub fn misbehaving_input(&mut self, function: FunId, cancel: &Cancel) -> Option<Vec<Value>> {
        let mut solver = Solver::new(self.options.solver.clone(), &self.evaluator, cancel);
        self.attempt(&Reading::default(), &mut solver, cancel, |attempt| attempt.misbehaving_input(function))
    }

    pub(crate) fn attempt<T>(
        &mut self,
        reading: &Reading,
        solver: &mut Solver,
        cancel: &Cancel,
        work: impl FnOnce(&mut Attempt) -> T,
    ) -> T {
        let evaluator = &self.evaluator;
        let knowledge = self.knowledge.entry(reading.clone()).or_default();
        let (program, graph) = (&**evaluator.program(), evaluator.call_graph());
        work(&mut Attempt {
            evaluator,
            program,
            graph,
            options: &self.options,
            target: None,
            encoding: Encoding::default(),
            early: None,
            settled: Vec::new(),
            reading,
            knowledge,
            solver,
            cancel,
        })
    }
}

impl Attempt<'_> {
    fn verdict(&mut self, function: FunId) -> Verdict {
        self.target = Some(function);

        // A counterexample must not wait for the proofs of the callees.
        if !self.knowledge.reports.contains_key(&function)
            && let Some(counterexample) = self.early_counterexample(function)
        {
            let report =
                Report { safety: Safety::Refuted(counterexample.clone()), termination: Err(Gap::Cancelled) };
            self.knowledge.reports.insert(function, report);
            return Verdict::Refuted(counterexample);
        }

        let needed = self.graph.closure([function]);
        for &id in needed.iter().filter(|&&id| id == function || !self.graph.group(function).contains(&id)) {
            self.analyse(id);
        }
        self.graph.group(function).iter().for_each(|&id| self.analyse(id));

        // A function that used up its own time must not use up that of each caller too.
        match self.knowledge.reports.entry(function).or_insert_with(Report::unfinished).clone() {
            Report { safety: Safety::Refuted(counterexample), .. } => Verdict::Refuted(counterexample),
            Report { safety: Safety::Open(gap), .. } | Report { termination: Err(gap), .. } => {
                Verdict::Open(gap)
            }
            _ if let Some(gap) = self.gap_in_loops(function) => {
                self.test(function, Self::MANY_TESTS).map_or(Verdict::Open(gap), Verdict::Refuted)
            }
            // The proof assumes the override's `require`, which a caller who reads this method cannot see.
            _ if self.program[function].flags.has_unstated_require => Verdict::Open(Gap::UnstatedRequire),
            Report { safety: Safety::Proved(explanation), termination: Ok(measures) } => {
                let explanation = Explanation { measures, ..explanation };
                let assumed: Vec<FunId> = needed.into_iter().filter(|id| !self.is_complete(*id)).collect();
                if assumed.is_empty() {
                    Verdict::Proved(Proved(explanation))
                } else {
                    Verdict::Assuming(assumed, explanation)
                }
            }
        }
    }

    /// To the user, a loop is a part of its function.
    fn gap_in_loops(&self, function: FunId) -> Option<Gap> {
        loops_of(self.program, self.graph, function).into_iter().find_map(|id| {
            match self.knowledge.reports.get(&id) {
                Some(Report { safety: Safety::Open(gap), .. } | Report { termination: Err(gap), .. }) => {
                    Some(gap.clone())
                }
                Some(_) => None,
                None => Some(Gap::Cancelled),
            }
        })
    }

    pub(crate) fn analyse(&mut self, id: FunId) {
        if self.knowledge.reports.contains_key(&id) || self.cancel.is_cancelled() {
            return;
        }

        let report = if self.is_trusted(id) {
            Report { safety: Safety::Proved(Explanation::default()), termination: Ok(Vec::new()) }
        } else if self.options.given_up.contains(&id) {
            Report::unfinished()
        } else {
            self.recalled_or_new_report(id)
        };
        tracing::debug!(function = %self.program[id].name, complete = report.is_complete(), "analysed");

        // What was cut short is not worth remembering.
        if !self.cancel.is_cancelled() || report.is_complete() || matches!(report.safety, Safety::Refuted(_))
        {
            self.knowledge.reports.insert(id, report);
        }
    }

    fn recalled_or_new_report(&mut self, id: FunId) -> Report {
        let place = self.options.memory.as_ref().zip(self.key_of(id));
        if let Some(report) = place.as_ref().and_then(|(memory, key)| memory.recall(key)) {
            return report;
        }

        let report = match self.safety(id) {
            safety @ Safety::Refuted(_) => Report { safety, termination: Err(Gap::Cancelled) },
            safety => {
                let termination = self.termination(id);
                let endless = termination.is_err().then(|| self.endless_input(id)).flatten();

                Report { safety: endless.map_or(safety, Safety::Refuted), termination }
            }
        };

        if let Some((memory, key)) = place.filter(|_| !self.cancel.is_cancelled()) {
            memory.keep(key, report.clone());
        }
        report
    }

    /// The first result of `work` with one of the encodings for `id`.
    pub(crate) fn with_each_encoding<T>(
        &mut self,
        id: FunId,
        mut work: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        encodings(self.program, self.graph, id).iter().find_map(|&encoding| {
            self.encoding = encoding;
            work(self)
        })
    }

    pub(crate) fn is_trusted(&self, id: FunId) -> bool {
        self.program[id].flags.trusted && !self.program[id].has_holes() && self.target != Some(id)
    }

    fn is_complete(&self, id: FunId) -> bool {
        self.knowledge.reports.get(&id).is_some_and(Report::is_complete)
    }

    /// Whether every call within the precondition is known to return.
    pub(crate) fn is_total(&self, id: FunId) -> bool {
        self.graph.closure([id]).into_iter().all(|id| self.is_complete(id))
    }

    pub(crate) fn theory(&self, facts: &[Arc<Fact>]) -> Theory {
        let mut theory = self.reading.theory(self.options);

        theory.facts = facts.to_vec();
        theory.prefers_integers = self.encoding != Encoding::Bits;
        theory.has_products = self.encoding == Encoding::Products;
        theory
    }
}
