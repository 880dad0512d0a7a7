//! The progress line, which appears on a terminal once a function has taken a while.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use margay_engine::Event;

/// Quick results are not preceded by a flicker.
const QUIET_FOR: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

struct Line {
    function: String,
    started: Instant,
    bar: Option<ProgressBar>,
}

#[derive(Default)]
pub struct Progress(Mutex<Option<Line>>);

impl Progress {
    pub fn observe(&self, event: Event) {
        let Ok(mut current) = self.0.lock() else { return };

        match (event, current.as_mut()) {
            (Event::Started { function }, _) => {
                *current = Some(Line { function: function.into(), started: Instant::now(), bar: None })
            }
            (Event::Finished(_), Some(line)) => {
                line.bar.take().iter().for_each(ProgressBar::finish_and_clear)
            }
            (Event::Searching { problems }, Some(line)) if line.started.elapsed() > QUIET_FOR => {
                line.show(format!("searching, {problems} subproblems"))
            }
            (Event::Proving, Some(line)) if line.started.elapsed() > QUIET_FOR => line.show("proving".into()),
            _ => {}
        }
    }
}

impl Line {
    fn show(&mut self, activity: String) {
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {prefix}: {msg} ({elapsed})")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let bar = ProgressBar::new_spinner()
                .with_style(style)
                .with_prefix(self.function.clone())
                .with_elapsed(self.started.elapsed());
            bar.enable_steady_tick(TICK);
            bar
        });
        bar.set_message(activity);
    }
}
