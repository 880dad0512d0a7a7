//! Micro-benchmarks: `cargo bench -p margay-engine`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use divan::Bencher;
use divan::counter::ItemsCount;
use margay_engine::{Experiment, Settings, SourceFile, synthesize};
use margay_eval::{Evaluator, InputPlan, inputs};
use margay_syntax::Loaded;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

const TASKS: [(&str, &str); 3] = [
    ("InsertSorted", include_str!("../../../testcases/synth/InsertSorted.scala")),
    ("RunLength", include_str!("../../../testcases/synth/RunLength.scala")),
    ("MergeSort", include_str!("../../../testcases/hard/MergeSort.scala")),
];
const SORTS: &str = include_str!("../../../testcases/hard/Quicksort.scala");
const ARITHMETIC: &str = include_str!("../../../testcases/plugins/Balance.scala");

/// Counts the events that the solver logs, one for each satisfiability check.
struct Checks(Arc<AtomicU64>);

impl<S: tracing::Subscriber> Layer<S> for Checks {
    fn on_event(&self, event: &tracing::Event<'_>, _: Context<'_, S>) {
        self.0.fetch_add(u64::from(event.metadata().target() == "margay_solver::query"), Ordering::Relaxed);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    divan::main();

    let checks = Arc::new(AtomicU64::new(0));
    tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Checks(checks.clone())))?;
    for (name, text) in TASKS {
        synthesize(vec![SourceFile::new(name, text)], &on_one_thread())?;
        println!("solver queries for {name}: {}", checks.swap(0, Ordering::Relaxed));
    }
    Ok(())
}

fn on_one_thread() -> Settings {
    let mut settings = Settings::default();
    settings.jobs = 1;
    settings
}

/// Parses and type-checks a file, with the library.
#[divan::bench]
fn load() -> bool {
    Loaded::from_text(SORTS).is_ok()
}

/// An item is one call, with its contract.
#[divan::bench]
fn evaluator_calls(bencher: Bencher) {
    let loaded = Loaded::from_text(SORTS).expect("the testcase is well-typed");
    let partition = loaded.function("partition").expect("the testcase has this helper");
    let evaluator = Evaluator::new(Arc::new(loaded.program));
    let tests = inputs(&evaluator, partition, InputPlan { count: 500, largest: 12, seed: 1, edges: false });

    let run_all = || {
        let mut machine = evaluator.machine();
        assert!(tests.iter().all(|args| machine.returns(partition, args)));
        machine.work()
    };
    bencher.counter(ItemsCount::new(run_all())).bench(run_all);
}

/// An item is one term, in a whole run of term exploration alone.
#[divan::bench(sample_count = 10)]
fn terms(bencher: Bencher) {
    let mut experiment = Experiment::default();
    experiment.rules = Some(vec!["term-exploration".into()]);
    let mut settings = on_one_thread();
    settings.setup = experiment.load().expect("that rule is built in");
    settings.traces = true;

    let explore = || {
        let report = synthesize(vec![SourceFile::new("Balance", ARITHMETIC)], &settings)
            .expect("the testcase is well-typed");
        report.results[0].trace[0][0].cost.terms
    };
    bencher.counter(ItemsCount::new(explore())).bench(explore);
}
