//! Worker threads over work-stealing deques. The coordinator says whose result it takes next.

use std::collections::{BTreeMap, HashMap};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, Sender, unbounded};
use crossbeam::deque::{Injector, Steal, Stealer, Worker};

use crate::job::{Finished, Job, Workshop};

/// Terms and values are walked recursively. Only the pages that are touched take memory.
const STACK_SIZE: usize = 256 << 20;

/// A search runs alone for this long. Its first jobs are so short that handing them over costs more than it
/// saves. Who runs a job changes no result.
const HEAD_START: Duration = Duration::from_millis(30);

type Numbered<T> = (u64, T);

pub struct Pool<'a> {
    workshop: Workshop<'a>,
    threads: Option<Threads<'a>>,
    /// Jobs that no worker has been given. They run when their result is taken.
    waiting: BTreeMap<u64, Job>,
    started: Instant,
    submitted: u64,
}

struct Threads<'a> {
    injector: &'a Injector<Numbered<Job>>,
    /// One token for each job, so that idle workers sleep.
    tokens: Sender<()>,
    results: Receiver<Numbered<Finished>>,
    early: HashMap<u64, Finished>,
}

impl Pool<'_> {
    /// Runs `coordinate` with a pool of `jobs` threads, then cancels whatever is still running.
    pub fn with<T>(workshop: Workshop, jobs: usize, coordinate: impl FnOnce(&mut Pool) -> T) -> T {
        let injector = Injector::new();
        let deques: Vec<Worker<Numbered<Job>>> =
            (0..if jobs > 1 { jobs } else { 0 }).map(|_| Worker::new_fifo()).collect();
        let stealers: Vec<_> = deques.iter().map(Worker::stealer).collect();
        let ((tokens, awaited), (finished, results)) = (unbounded(), unbounded());

        std::thread::scope(|scope| {
            let spawn = |deque| {
                let (injector, stealers, awaited, finished) =
                    (&injector, &stealers, awaited.clone(), finished.clone());
                std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                    while awaited.recv() == Ok(()) && !workshop.cancel.is_cancelled() {
                        let (number, job) = find_job(&deque, injector, stealers);
                        if finished.send((number, workshop.run_alone(job))).is_err() {
                            return;
                        }
                    }
                })
            };
            let workers = deques.into_iter().map(spawn).filter(Result::is_ok).count();
            drop(finished);

            let threads = (workers > 0).then(|| Threads {
                injector: &injector,
                tokens,
                results,
                early: HashMap::new(),
            });
            let mut pool =
                Pool { workshop, threads, waiting: BTreeMap::new(), started: Instant::now(), submitted: 0 };
            let outcome = coordinate(&mut pool);
            workshop.cancel.cancel();
            outcome
        })
    }

    /// Returns the number of the job.
    pub fn submit(&mut self, job: Job) -> u64 {
        self.waiting.insert(self.submitted, job);
        self.submitted += 1;
        self.submitted - 1
    }

    /// The result of a job; `None` once the search is cancelled.
    pub fn take(&mut self, number: u64) -> Option<Finished> {
        const POLL: Duration = Duration::from_millis(20);

        if let Some(threads) = self.threads.as_ref().filter(|_| self.started.elapsed() >= HEAD_START) {
            for job in std::mem::take(&mut self.waiting) {
                threads.injector.push(job);
                // It fails only once the workers have been cancelled.
                let _ = threads.tokens.send(());
            }
        }
        if let Some(job) = self.waiting.remove(&number) {
            return Some(self.workshop.run_alone(job));
        }

        let threads = self.threads.as_mut()?;

        while !self.workshop.cancel.is_cancelled() {
            if let Some(finished) = threads.early.remove(&number) {
                return Some(finished);
            }
            threads.early.extend(threads.results.recv_timeout(POLL));
        }
        None
    }
}

/// The caller holds a token, so there is a job somewhere.
fn find_job<T>(own: &Worker<T>, injector: &Injector<T>, stealers: &[Stealer<T>]) -> T {
    loop {
        let stolen = || {
            injector
                .steal_batch_and_pop(own)
                .or_else(|| stealers.iter().map(Stealer::steal).collect::<Steal<T>>())
                .success()
        };
        if let Some(job) = own.pop().or_else(stolen) {
            return job;
        }
        std::thread::yield_now();
    }
}
