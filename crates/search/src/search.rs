//! The coordinator: starts tasks, merges their results, and presents whole solutions.

use std::collections::BTreeMap;
use std::sync::Arc;

use margay_eval::Test;
use margay_ir::{Cancel, Expr, Problem, Solution};
use margay_solver::Solver;
use margay_ste::Session;

use crate::graph::{Graph, TaskId};
use crate::job::{Finished, Job, Work, Workshop};
use crate::pool::Pool;
use crate::rule::Decomposition;
use crate::{CostModel, Mishap, Record, Route, Rules};

/// How many tasks may be under way, at first and at most. It must not depend on the number of threads.
const WINDOW: (usize, usize) = (8, 96);
/// For each time this much effort, one more task may be under way.
const EFFORT_PER_PLACE: u64 = 1 << 14;

const LONG_TASK: u64 = 1 << 15;

/// The problems of one function's holes.
pub struct Goal {
    root: Decomposition,
    most_splits: u32,
}

impl Goal {
    /// `assemble` makes the function's body of a solution for each problem.
    pub fn new(
        problems: Vec<Problem>,
        assemble: impl Fn(&[Solution]) -> Expr + Send + Sync + 'static,
    ) -> Self {
        let root = Decomposition::new(0, problems, move |solutions| Solution::total(assemble(solutions)));
        Self { root, most_splits: u32::MAX }
    }

    /// Allows only programs with few splits: no term has more than this many around it.
    pub fn with_most_splits(self, most_splits: u32) -> Self {
        Self { most_splits, ..self }
    }
}

/// A solution for each problem of the goal, none of which the solver could refute.
#[non_exhaustive]
pub struct Candidate {
    pub solutions: Vec<Solution>,
    pub route: Route,
    /// The effort of the search so far, in the unit of [`Decision::Continue`].
    pub effort: u64,
}

/// Why the search asks how to go on.
pub enum Pause {
    Found(Candidate),
    OutOfEffort,
}

pub enum Decision {
    Stop,
    /// Looks for another candidate, until the search has taken this much effort in all.
    Continue {
        until: u64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Stopped,
    /// No rule had anything left to try.
    Exhausted,
    OutOfEffort,
    Cancelled,
}

pub struct Search<'a> {
    pub session: &'a Session,
    pub rules: &'a Rules,
    pub cost_model: CostModel,
    pub tests: Vec<Arc<Test>>,
    pub jobs: usize,
    /// The effort after which the search ends, until a decision says otherwise.
    pub effort_limit: u64,
    pub cancel: &'a Cancel,
    /// Told the number of problems opened, now and then.
    pub on_progress: &'a (dyn Fn(usize) + Sync),
}

impl Search<'_> {
    /// Searches, and lets `judge` decide after each candidate and at the limit of effort.
    pub fn run(self, goal: &Goal, judge: &mut dyn FnMut(Pause) -> Decision) -> Record {
        let cancel = self.cancel.child();
        let workshop = Workshop { session: self.session, rules: self.rules, cancel: &cancel };

        let mut coordinator = Coordinator {
            workshop,
            graph: Graph::new(goal.root.clone(), self.cost_model, goal.most_splits),
            mishaps: Vec::new(),
            tests: self.tests.into(),
            solver: self.session.new_solver(&cancel),
            running: BTreeMap::new(),
            effort: 0,
            effort_limit: self.effort_limit,
        };
        let ending = Pool::with(workshop, self.jobs.min(WINDOW.0), |pool| {
            coordinator.run(pool, judge, self.on_progress)
        });

        // Term banks are large, and a record may be kept. Freeing them can take longer than the answer may wait.
        let banks: Vec<Work> =
            coordinator.graph.tasks.iter_mut().filter_map(|task| task.work.take()).collect();
        let _ = std::thread::Builder::new().spawn(move || drop(banks));

        Record { ending, mishaps: coordinator.mishaps, graph: coordinator.graph }
    }
}

struct Coordinator<'a> {
    workshop: Workshop<'a>,
    graph: Graph,
    mishaps: Vec<Mishap>,
    tests: Arc<[Arc<Test>]>,
    /// For validation, which happens here, in a fixed order.
    solver: Solver,
    /// Each with its priority, by the effort at which it is due and the number of its job.
    running: BTreeMap<(u64, u64), (u32, TaskId)>,
    effort: u64,
    effort_limit: u64,
}

impl Coordinator<'_> {
    const MOST_TESTS: usize = 400;
    const EFFORT_OF_VALIDATION: u64 = 1 << 14;

    fn run(
        &mut self,
        pool: &mut Pool,
        judge: &mut dyn FnMut(Pause) -> Decision,
        on_progress: &dyn Fn(usize),
    ) -> Ending {
        loop {
            if self.workshop.cancel.is_cancelled() {
                return Ending::Cancelled;
            }
            if self.effort > self.effort_limit {
                match judge(Pause::OutOfEffort) {
                    Decision::Continue { until } if until > self.effort => self.effort_limit = until,
                    _ => return Ending::OutOfEffort,
                }
            }

            if let Some(winners) = self.graph.winning_tasks() {
                match self.examine(&winners, judge) {
                    Some(ending) => return ending,
                    None => continue,
                }
            }

            self.start_tasks(pool);
            let Some(((_, number), (_, task))) = self.running.pop_first() else { return Ending::Exhausted };
            let Some(finished) = pool.take(number) else { return Ending::Cancelled };
            self.merge(task, finished);
            on_progress(self.graph.problems());
        }
    }

    fn start_tasks(&mut self, pool: &mut Pool) {
        // Running far ahead would waste work, since any task under way may open cheap problems. But the longer
        // a search has lasted, the less that waste matters, and the more that a worker waits for a long task.
        let window = ((self.effort / EFFORT_PER_PLACE) as usize).clamp(WINDOW.0, WINDOW.1);
        let slack = u32::from(window > 2 * WINDOW.0);

        while self.running.len() < window {
            let limit = self
                .running
                .values()
                .map(|&(priority, _)| priority.saturating_add(slack))
                .min()
                .unwrap_or(u32::MAX);
            let Some((priority, task)) = self.graph.next_task(limit) else { return };

            if let Some(job) = self.job(task) {
                let effort = 1 << job.work.effort().min(32);
                self.effort += effort;

                // A long task is due only once others have had as much effort, so they need not wait for it.
                let delay = if effort >= LONG_TASK { 2 * effort } else { 0 };
                self.running.insert((self.effort + delay, pool.submit(job)), (priority, task));
            }
        }
    }

    fn job(&mut self, id: TaskId) -> Option<Job> {
        let node = self.graph.tasks[id].node;
        let work: Work = self.graph.tasks[id].work.take()?;
        Some(Job {
            rule: self.graph.tasks[id].rule,
            work,
            problem: self.graph.problem(node).clone(),
            partial: self.graph.partial(node),
            tests: self.tests.clone(),
            reach: self.graph.reach(node).clone(),
        })
    }

    fn merge(&mut self, task: TaskId, finished: Finished) {
        let discovered = &finished.spent.counterexamples;
        if !discovered.is_empty() && self.tests.len() < Self::MOST_TESTS {
            self.tests = discovered.iter().chain(self.tests.iter()).cloned().collect();
        }
        for mishap in finished.mishaps {
            if self.mishaps.iter().all(|known| known.rule != mishap.rule) {
                self.mishaps.push(mishap);
            }
        }
        if let Some(reach) = finished.reach {
            *self.graph.reach(self.graph.tasks[task].node) = reach;
        }
        self.graph.merge(task, finished.outcome, &finished.spent);
    }

    /// Validates one more part of the whole solution, or else has it judged.
    fn examine(&mut self, winners: &[TaskId], judge: &mut dyn FnMut(Pause) -> Decision) -> Option<Ending> {
        if let Some(&task) = winners.iter().rfind(|&&task| self.graph.tasks[task].is_proved.is_none()) {
            let Some(job) = self.job(task) else { return Some(Ending::Exhausted) };
            let finished = self.workshop.run(job, &mut self.solver);
            self.effort += Self::EFFORT_OF_VALIDATION;
            self.merge(task, finished);
            return None;
        }

        match judge(Pause::Found(Candidate {
            solutions: self.graph.root_solutions(),
            route: self.graph.route(),
            effort: self.effort,
        })) {
            Decision::Stop => return Some(Ending::Stopped),
            Decision::Continue { until } => self.effort_limit = until,
        }

        let doubtful = winners.iter().rfind(|&&task| self.graph.tasks[task].is_proved == Some(false));
        match doubtful.or(winners.last()) {
            Some(&task) => self.graph.withdraw(task),
            None if self.graph.withdraw_last_deduction() => {}
            None => return Some(Ending::Exhausted),
        }
        None
    }
}
