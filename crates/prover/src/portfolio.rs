//! Runs independent attempts at one proof side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use margay_ir::Cancel;
use margay_solver::Solver;

use crate::prover::{Attempt, Knowledge, Options};

/// Terms and values are walked recursively. Only the pages that are touched take memory.
const STACK_SIZE: usize = 256 << 20;

impl Attempt<'_> {
    /// What `work` gives for the first of `plans` for which it gives anything. Each plan has a solver of its
    /// own and knows no other proofs, so the number of threads changes nothing but the speed.
    pub(crate) fn first_success<P: Sync, T: Send>(
        &self,
        plans: &[P],
        work: impl Fn(&mut Attempt, &P) -> Option<T> + Sync,
    ) -> Option<T> {
        let Attempt { evaluator, program, graph, options, without_post, target, .. } = *self;
        // Attempts within attempts share the same threads.
        let options = &Options { jobs: options.jobs / plans.len().max(1), ..options.clone() };
        let cancels: Vec<Cancel> = plans.iter().map(|_| self.cancel.child()).collect();
        let (next, successes) = (AtomicUsize::new(0), Mutex::new(Vec::new()));

        let worker = || {
            while let index = next.fetch_add(1, Ordering::SeqCst)
                && let Some(cancel) = cancels.get(index).filter(|cancel| !cancel.is_cancelled())
            {
                let (knowledge, solver) =
                    (&mut Knowledge::default(), &mut Solver::new(options.solver.clone(), evaluator, cancel));
                let mut attempt = Attempt {
                    evaluator,
                    program,
                    graph,
                    options,
                    without_post,
                    target,
                    early: None,
                    knowledge,
                    solver,
                    cancel,
                };

                if let Some(success) = work(&mut attempt, &plans[index]) {
                    cancels[index + 1..].iter().for_each(Cancel::cancel);
                    successes.lock().unwrap_or_else(PoisonError::into_inner).push((index, success));
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..self.options.jobs.min(plans.len()) {
                // With fewer threads it only takes longer.
                let _ = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, worker);
            }
            worker();
        });
        successes.into_inner().ok()?.into_iter().min_by_key(|(index, _)| *index).map(|(_, success)| success)
    }
}
