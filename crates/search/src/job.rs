//! One unit of work. Its outcome depends on what it is given and on nothing else.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use margay_eval::Test;
use margay_ir::{Cancel, Problem};
use margay_solver::Solver;
use margay_ste::{Partial, Session};

use crate::{Application, Closer, Context, Phase, Progress, Rules};

pub enum Work {
    /// Applies the normalizing rules, or else the closing ones.
    Open,
    Split,
    Close(Box<dyn Closer>),
}

impl Work {
    pub const OPENING_EFFORT: u32 = 8;

    pub fn effort(&self) -> u32 {
        match self {
            Work::Open => Self::OPENING_EFFORT,
            Work::Split => Self::OPENING_EFFORT + 1,
            Work::Close(closer) => closer.effort(),
        }
    }
}

pub struct Job {
    pub work: Work,
    pub problem: Arc<Problem>,
    pub partial: Partial,
    pub tests: Arc<[Arc<Test>]>,
}

pub enum Outcome {
    /// Each application with the name of its rule, and whether splitting rules are still to be applied.
    Applied(Vec<(&'static str, Application)>, bool),
    Stepped(Box<dyn Closer>, Progress),
}

pub struct Finished {
    pub outcome: Outcome,
    pub discovered: Vec<Arc<Test>>,
}

/// What every job of one search shares.
#[derive(Clone, Copy)]
pub struct Workshop<'a> {
    pub session: &'a Session,
    pub rules: &'a Rules,
    pub cancel: &'a Cancel,
}

impl Workshop<'_> {
    /// Runs `job` with a solver of its own, so that no other job can influence its answers.
    pub fn run_alone(self, job: Job) -> Finished {
        self.run(job, &mut self.session.new_solver(self.cancel))
    }

    pub fn run(self, job: Job, solver: &mut Solver) -> Finished {
        let mut context = Context::new(self.session, &job.tests, &job.partial, solver, self.cancel);

        let outcome = match job.work {
            Work::Open if job.problem.guide.is_some() => Outcome::Applied(
                self.applications(Phase::Repairing, &job.problem, &mut context).collect(),
                false,
            ),
            Work::Open => {
                let normalized = self.applications(Phase::Normalizing, &job.problem, &mut context).next();
                match normalized {
                    Some(only) => Outcome::Applied(vec![only], false),
                    None => Outcome::Applied(
                        self.applications(Phase::Closing, &job.problem, &mut context).collect(),
                        true,
                    ),
                }
            }
            Work::Split => Outcome::Applied(
                self.applications(Phase::Splitting, &job.problem, &mut context).collect(),
                false,
            ),
            Work::Close(mut closer) => {
                let progress = guarded("a step", || closer.step(&job.problem, &mut context))
                    .unwrap_or(Progress::Exhausted);
                Outcome::Stepped(closer, progress)
            }
        };
        Finished { outcome, discovered: context.discovered }
    }

    fn applications(
        self,
        phase: Phase,
        problem: &Problem,
        context: &mut Context,
    ) -> impl Iterator<Item = (&'static str, Application)> {
        self.rules.iter().filter(move |entry| entry.phase == phase).flat_map(move |entry| {
            let applications = guarded(entry.name, || entry.rule.apply(problem, context)).unwrap_or_default();
            applications.into_iter().map(|application| (entry.name, application))
        })
    }
}

/// A rule that panics costs only what it was working on.
fn guarded<T>(name: &str, work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work))
        .inspect_err(|_| tracing::warn!("{name} panicked, and is skipped here"))
        .ok()
}
