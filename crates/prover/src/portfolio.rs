//! Runs independent attempts at one proof side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use margay_ir::Cancel;
use margay_solver::Solver;

use crate::prover::{Attempt, Knowledge, Options};

/// Terms and values are walked recursively. Only the pages that are touched take memory.
const STACK_SIZE: usize = 256 << 20;

impl Attempt<'_> {
    /// What `work` gives for the first of `plans` for which it gives anything. The first plan has this attempt's
    /// solver, and each other a new one. None knows other proofs, so the number of threads changes nothing but
    /// the speed.
    pub(crate) fn first_success<P: Sync, T: Send>(
        &mut self,
        plans: &[P],
        work: impl Fn(&mut Attempt, &P) -> Option<T> + Sync,
    ) -> Option<T> {
        let Attempt { evaluator, program, graph, options, reading, target, encoding, cancel, .. } = *self;
        let settled = self.settled.clone();
        let threads = options.jobs.min(plans.len());
        // Attempts within attempts share the same threads.
        let options = &Options { jobs: options.jobs / plans.len().max(1), ..options.clone() };
        let cancels: Vec<Cancel> = plans.iter().map(|_| cancel.child()).collect();
        let (next, successes) = (AtomicUsize::new(1), Mutex::new(Vec::new()));

        let run = |index: usize, solver: &mut Solver| {
            let mut attempt = Attempt {
                evaluator,
                program,
                graph,
                options,
                reading,
                target,
                encoding,
                early: None,
                settled: settled.clone(),
                knowledge: &mut Knowledge::default(),
                solver,
                cancel: &cancels[index],
            };

            if let Some(success) = work(&mut attempt, &plans[index]) {
                cancels[index + 1..].iter().for_each(Cancel::cancel);
                successes.lock().unwrap_or_else(PoisonError::into_inner).push((index, success));
            }
        };
        let worker = || {
            while let index = next.fetch_add(1, Ordering::SeqCst)
                && let Some(cancel) = cancels.get(index).filter(|cancel| !cancel.is_cancelled())
            {
                run(index, &mut Solver::new(options.solver.clone(), evaluator, cancel));
            }
        };

        std::thread::scope(|scope| {
            // With fewer threads it only takes longer.
            let spawn =
                |_| std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, worker).ok();
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();

            // No other plan can cancel the first, so what it leaves in the solver does not depend on timing.
            if !plans.is_empty() {
                run(0, self.solver);
            }
            worker();

            // The scope would replace the message of a panic with its own.
            for helper in helpers {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        successes.into_inner().ok()?.into_iter().min_by_key(|(index, _)| *index).map(|(_, success)| success)
    }

    /// What `first` gives, and what `second` does unless `first` gives something. If there is a thread for it,
    /// `second` runs meanwhile. It stops `first` if it finds something `is_final`, which `first` must then be
    /// unable to contradict. Each has a new solver, so the threads change nothing but the speed.
    pub(crate) fn side_by_side<A, B: Send>(
        &mut self,
        first: impl FnOnce(&mut Attempt) -> Option<A>,
        second: impl Fn(&mut Attempt) -> B + Sync,
        is_final: impl Fn(&B) -> bool + Sync,
    ) -> (Option<A>, Option<B>) {
        let Attempt { evaluator, program, graph, options, reading, target, encoding, cancel, .. } = *self;
        let (has_thread, settled, cancels) =
            (options.jobs > 1, self.settled.clone(), [cancel.child(), cancel.child()]);
        let mut now_settled = Vec::new();
        let options = &Options { jobs: 1, ..options.clone() };

        let run = |cancel: &Cancel, knowledge: &mut Knowledge, work: &mut dyn FnMut(&mut Attempt)| {
            let solver = &mut Solver::new(options.solver.clone(), evaluator, cancel);
            let settled = settled.clone();

            work(&mut Attempt {
                evaluator,
                program,
                graph,
                options,
                reading,
                target,
                encoding,
                early: None,
                settled,
                knowledge,
                solver,
                cancel,
            });
        };
        let run_second = || {
            let mut found = None;

            run(&cancels[1], &mut Knowledge::default(), &mut |attempt| found = Some(second(attempt)));
            if found.as_ref().is_some_and(&is_final) {
                cancels[0].cancel();
            }
            found
        };

        std::thread::scope(|scope| {
            let spawn =
                || std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, run_second).ok();
            let (helper, mut first, mut success) = (has_thread.then(spawn).flatten(), Some(first), None);

            run(&cancels[0], self.knowledge, &mut |attempt| {
                success = first.take().and_then(|first| first(attempt));
                now_settled = std::mem::take(&mut attempt.settled);
            });
            if success.is_some() {
                cancels[1].cancel();
            }

            let found = match helper {
                Some(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                None => success.is_none().then(run_second).flatten(),
            };
            self.settled = now_settled;
            let found = found.filter(|_| success.is_none());
            (success, found)
        })
    }
}
