//! The search for a proof. It only chooses which of the kernel's rules to apply, so no proof rests on it.
//!
//! A goal is simplified, and then gets the first of the steps that lose nothing. If there is none it is *stuck*,
//! and each tactic tries it in turn.

mod branches;
mod cases;
mod contracts;
mod elements;
mod equations;
mod exploration;
mod generalisation;
mod hypothesis;
mod induction;
mod laws;
mod lemmas;
mod solver;
mod stuck;

use margay_ir::{Cancel, Expr, FunId};
use margay_solver::{Solver, Theory};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::conjectures::{Explorer, Samples};
use crate::kernel::{Callee, Goal, Logic, Reduction, Rules, Statement, Term, Theorem};
use lemmas::Lemmas;

/// Tries to prove a stuck goal.
type Tactic = fn(&mut Search, &Goal, &Effort) -> Option<Theorem>;

const WITHOUT_LEMMAS: [Tactic; 5] =
    [laws::instantiate, equations::rewrite, elements::instantiate, cases::split, solver::decide];
const WITH_LEMMAS: [Tactic; 5] = [
    exploration::explore,
    equations::rewrite,
    cases::split_started,
    generalisation::generalise,
    elements::instantiate,
];

/// One pass of the search. Each is allowed more than the one before, and keeps its lemmas.
#[derive(Clone, Copy)]
pub struct Round {
    /// How deeply lemmas may nest. An induction counts as one.
    lemmas: u8,
    /// The most operations on the other side of an enumerated lemma. With none, nothing is enumerated.
    operations: usize,
    /// Whether enumerated lemmas may have conditions.
    has_conditions: bool,
    /// In steps, of which some three million take a second.
    work: u64,
}

/// They take a tenth of a second, and come before all other means.
pub const FIRST_ROUNDS: &[Round] = &[
    Round { lemmas: 1, operations: 0, has_conditions: false, work: 100_000 },
    Round { lemmas: 2, operations: 2, has_conditions: false, work: 250_000 },
];
pub const MIDDLE_ROUNDS: &[Round] =
    &[Round { lemmas: 3, operations: 3, has_conditions: false, work: 1_200_000 }];
/// They take seconds.
pub const LAST_ROUNDS: &[Round] = &[
    Round { lemmas: 4, operations: 3, has_conditions: true, work: 3_000_000 },
    Round { lemmas: 6, operations: 3, has_conditions: true, work: 5_000_000 },
];

/// What is left to spend on one branch of a proof.
#[derive(Clone)]
struct Effort {
    lemmas: u8,
    /// Splits that the code does not force.
    cases: u8,
    equations: u8,
    elements: u8,
    laws: u8,
    /// Whether given disjunctions may be dropped.
    may_weaken: bool,
    /// The values for which the induction hypothesis has been stated.
    instances: Vec<Vec<Term>>,
}

impl Effort {
    fn new(lemmas: u8) -> Self {
        Self { lemmas, cases: 3, equations: 5, elements: 3, laws: 2, may_weaken: true, instances: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    /// A test shows that the goal is false.
    Refuted,
    Stuck,
}

type Outcome = Result<Theorem, Failure>;

pub struct Search<'a> {
    pub logic: Logic<'a>,
    pub solver: Solver,
    pub theory: Theory,
    /// Whether tests may stop the work on a goal. Without that, only the kernel keeps a false one from a proof.
    pub checks_by_tests: bool,
    /// What decreases in each recursive function.
    measures: FxHashMap<FunId, Vec<Expr>>,
    samples: Samples,
    explorer: Explorer,
    rules: Rules,
    lemmas: Lemmas,
    /// The functions whose contracts are among the rules.
    with_contracts: FxHashSet<Callee>,
    /// The goals that the solver has left open.
    undecided: FxHashSet<Statement>,
    round: Round,
    /// The amount of work at which the current attempt is given up.
    deadline: u64,
    /// How many splits lead to the current goal.
    depth: usize,
    pub cancel: Cancel,
}

impl<'a> Search<'a> {
    /// Beyond this many steps on one branch, the stack would be at risk.
    const DEEPEST: usize = 150;
    /// For a stuck goal, before lemmas are sought. What succeeds without them mostly does so at once.
    const WORK_WITHOUT_LEMMAS: u64 = 30_000;
    /// How many operations of the evaluator take as long as one step on terms.
    const EVALUATIONS_PER_STEP: u64 = 3;

    pub fn new(
        mut logic: Logic<'a>,
        function: FunId,
        (solver, theory): (Solver, Theory),
        measures: FxHashMap<FunId, Vec<Expr>>,
        cancel: &Cancel,
    ) -> Self {
        Self {
            samples: Samples::new(&mut logic, function, cancel),
            logic,
            solver,
            theory,
            checks_by_tests: true,
            measures,
            explorer: Explorer::default(),
            rules: Rules::default(),
            lemmas: Lemmas::default(),
            with_contracts: FxHashSet::default(),
            undecided: FxHashSet::default(),
            round: FIRST_ROUNDS[0],
            deadline: 0,
            depth: 0,
            cancel: cancel.clone(),
        }
    }

    pub fn run(&mut self, statement: &Statement, round: &Round) -> Option<Theorem> {
        let goal = self.start(statement, round);
        self.prove(&goal, &Effort::new(round.lemmas)).ok()
    }

    /// Starts with an induction on the statement as it is.
    pub fn run_induction(&mut self, statement: &Statement, round: &Round) -> Option<Theorem> {
        let goal = self.start(statement, round);
        induction::induct(self, &goal, round.lemmas - 1).ok()
    }

    fn start(&mut self, statement: &Statement, round: &Round) -> Goal {
        (self.round, self.deadline) = (*round, self.work() + round.work);
        tracing::debug!(lemmas = round.lemmas, work = self.work(), "round");

        contracts::learn(self, &statement.terms());
        if round.operations > 0 {
            self.explorer.extend_vocabulary(&mut self.logic, &mut self.samples, &statement.terms());
        }
        Goal::new(&self.logic.terms, statement.clone())
    }

    fn work(&self) -> u64 {
        self.logic.terms.work + self.samples.work() / Self::EVALUATIONS_PER_STEP
    }

    fn is_spent(&self) -> bool {
        self.work() > self.deadline || self.depth > Self::DEEPEST || self.cancel.is_cancelled()
    }

    fn prove(&mut self, goal: &Goal, effort: &Effort) -> Outcome {
        if self.is_spent() {
            return Err(Failure::Stuck);
        }

        let simplified = self.logic.simplify(goal, &self.rules);
        self.conclude(simplified, |search, goal| search.prove_simplified(goal, effort))
    }

    fn prove_simplified(&mut self, goal: &Goal, effort: &Effort) -> Outcome {
        tracing::trace!("{:width$}{}", "", self.show(goal.statement()), width = self.depth);

        if self.is_refuted(goal) {
            return Err(Failure::Refuted);
        }
        if let Some(reduction) =
            self.logic.conjuncts(goal).or_else(|| branches::split_conditional(self, goal))
        {
            return self.follow(reduction, effort);
        }
        if let Some((reduction, effort)) = hypothesis::instantiate(self, goal, effort) {
            return self.follow(reduction, &effort);
        }
        if let Some(reduction) = branches::split_disjunction(self, goal) {
            let shortcut = branches::without_disjunctions(self, goal, effort);
            return shortcut
                .map_or_else(|| self.follow(reduction, &Effort { may_weaken: false, ..effort.clone() }), Ok);
        }

        if effort.lemmas == 0 {
            return self.first_of(&WITHOUT_LEMMAS, goal, effort);
        }

        let plain = Effort { lemmas: 0, ..effort.clone() };
        self.with_work(Self::WORK_WITHOUT_LEMMAS, |search| search.first_of(&WITHOUT_LEMMAS, goal, &plain))
            .or_else(|_| self.first_of(&WITH_LEMMAS, goal, effort))
    }

    fn first_of(&mut self, tactics: &[Tactic], goal: &Goal, effort: &Effort) -> Outcome {
        tactics
            .iter()
            .find_map(|tactic| (!self.is_spent()).then(|| tactic(self, goal, effort))?)
            .ok_or(Failure::Stuck)
    }

    /// Runs `attempt` with no more than this amount of work.
    fn with_work<T>(&mut self, most: u64, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.deadline;

        self.deadline = outer.min(self.work() + most);
        let outcome = attempt(self);
        self.deadline = outer;
        outcome
    }

    fn is_refuted(&mut self, goal: &Goal) -> bool {
        self.checks_by_tests && self.samples.refutes(&mut self.logic.terms, goal.statement())
    }

    /// Proves each subgoal with `effort`.
    fn follow(&mut self, reduction: Reduction, effort: &Effort) -> Outcome {
        self.conclude(reduction, |search, goal| search.prove(goal, effort))
    }

    fn conclude(
        &mut self,
        reduction: Reduction,
        mut prove: impl FnMut(&mut Self, &Goal) -> Outcome,
    ) -> Outcome {
        self.depth += 1;
        let premises: Result<Vec<Theorem>, Failure> =
            reduction.subgoals().iter().map(|goal| prove(self, goal)).collect();
        self.depth -= 1;

        reduction.conclude(premises?).ok_or(Failure::Stuck)
    }

    /// For the log.
    fn show(&self, statement: &Statement) -> String {
        let show = |&term: &Term| self.logic.terms.show(term);
        format!(
            "{} |- {}",
            statement.given.iter().map(show).collect::<Vec<_>>().join(", "),
            show(&statement.claim)
        )
    }
}
