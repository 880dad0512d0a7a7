//! One unit of work. Its outcome depends on what it is given and on nothing else.

use std::sync::Arc;
use std::time::Instant;

use margay_eval::Test;
use margay_ir::{Cancel, Problem, Solution, guarded};
use margay_solver::Solver;
use margay_ste::{Partial, Reach, Session};

use crate::graph::open;
use crate::rule::{GuardedCloser, Plan};
use crate::{Context, Mishap, Phase, Progress, Registration, Rules, Spent};

pub enum Work {
    /// Applies the normalizing rules, or else the closing ones.
    Open,
    Split,
    Close(Box<dyn GuardedCloser>),
}

impl Work {
    pub const OPENING_EFFORT: u32 = 8;

    pub fn effort(&self) -> u32 {
        match self {
            Work::Open => Self::OPENING_EFFORT,
            Work::Split => Self::OPENING_EFFORT + 1,
            Work::Close(closer) => closer.guarded_effort(),
        }
    }
}

pub struct Job {
    pub rule: &'static str,
    pub work: Work,
    pub problem: Arc<Problem>,
    pub partial: Partial,
    pub tests: Arc<[Arc<Test>]>,
    pub reach: Arc<Reach>,
}

pub enum Outcome {
    /// Each plan with the name of its rule, and whether splitting rules are still to be applied.
    Applied(Vec<(&'static str, Plan)>, bool),
    Stepped(Box<dyn GuardedCloser>, Progress),
}

pub struct Finished {
    pub outcome: Outcome,
    pub spent: Spent,
    pub mishaps: Vec<Mishap>,
    /// Of a problem that has just been opened.
    pub reach: Option<Arc<Reach>>,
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
        let started = Instant::now();
        let mut context =
            Context::new(self.session, &job.tests, &job.partial, solver, self.cancel).with_reach(job.reach);

        // Repair rules run whole tests, and need no rows.
        let needs_rows = matches!(job.work, Work::Open) && job.problem.guide.is_none();
        let reach = needs_rows.then(|| guarded(|| context.advance_reach(&job.problem)).ok()).flatten();
        let mut mishaps = Vec::new();

        let mut plans = |phase: Phase| {
            let mut plans = Vec::new();
            for entry in self.rules.iter().filter(|entry| entry.phase == phase) {
                match apply(entry, &job.problem, &mut context) {
                    Ok(mut own) => {
                        if phase == Phase::Splitting {
                            share_effort(&mut own);
                        }
                        plans.extend(own.into_iter().map(|plan| (entry.name, plan)));
                    }
                    Err(mishap) => mishaps.push(mishap),
                }
                if phase == Phase::Normalizing && !plans.is_empty() {
                    plans.truncate(1);
                    break;
                }
            }
            plans
        };

        let outcome = match job.work {
            Work::Open if job.problem.guide.is_some() => Outcome::Applied(plans(Phase::Repairing), false),
            Work::Open => match plans(Phase::Normalizing) {
                none if none.is_empty() => Outcome::Applied(plans(Phase::Closing), true),
                only => Outcome::Applied(only, false),
            },
            Work::Split => Outcome::Applied(plans(Phase::Splitting), false),
            Work::Close(mut closer) => {
                let progress = closer.guarded_step(&job.problem, &mut context).unwrap_or_else(|panic| {
                    mishaps.push(Mishap::new(job.rule, panic));
                    Progress::Exhausted
                });
                Outcome::Stepped(closer, progress)
            }
        };

        let spent = Spent {
            time: started.elapsed(),
            terms: context.terms_tried,
            counterexamples: context.discovered,
        };
        Finished { outcome, spent, mishaps, reach }
    }
}

/// A rule that offers many splits has no more effort to give than one that offers few. Otherwise problems
/// with many variables would multiply until no large term was ever reached.
fn share_effort(plans: &mut [Plan]) {
    let costs: Vec<u32> = plans
        .iter()
        .filter_map(|plan| match plan {
            Plan::Decompose(split) => Some(split.cost),
            Plan::Close(_) => None,
        })
        .collect();
    for plan in plans {
        if let Plan::Decompose(split) = plan {
            split.cost += costs.iter().filter(|&&other| other <= split.cost).count().ilog2();
        }
    }
}

fn apply(entry: &Registration, problem: &Problem, context: &mut Context) -> Result<Vec<Plan>, Mishap> {
    let blame = |panic| Mishap::new(entry.name, panic);
    let applications = (entry.apply)(problem, context).map_err(blame)?;

    // A decomposition that cannot join its solutions must fail now, while other rules can take its place.
    for application in &applications {
        if let Plan::Decompose(decomposition) = &application.0 {
            let holes: Vec<Solution> =
                decomposition.subproblems.iter().map(|problem| open(problem)).collect();
            (decomposition.compose)(&holes).map_err(blame)?;
        }
    }
    Ok(applications.into_iter().map(|application| application.0).collect())
}
