//! What is told of a function's searches, besides the answer: what panicked, the best partial
//! program, and the trace.

use std::cell::RefCell;

use itertools::Itertools;
use margay_ir::{Expr, FunId, Problem, Solution};
use margay_search::{Mishap, Record, Route};
use margay_ste::{Context, Partial, Session, Validity};
use margay_syntax::Loaded;

use crate::{FunctionResult, Settings, trace, watchdog};

pub struct Journal {
    /// What the proofs of earlier candidates have shown of the functions that they call.
    pub callees: margay_prover::Memory,
    mishaps: Vec<Mishap>,
    warnings: RefCell<Vec<String>>,
    /// All for a trace, and otherwise the last.
    records: Vec<Record>,
    traces: bool,
    /// The search that gave the result, and how.
    winner: Option<(usize, Route)>,
}

impl Journal {
    pub fn new(settings: &Settings) -> Self {
        Self {
            callees: margay_prover::Memory::default(),
            mishaps: Vec::new(),
            warnings: RefCell::default(),
            records: Vec::new(),
            traces: settings.traces,
            winner: None,
        }
    }

    /// The number that the next record gets.
    pub fn searches(&self) -> usize {
        self.records.len()
    }

    pub fn note(&mut self, mut record: Record) {
        self.mishaps.append(&mut record.mishaps);
        if !self.traces {
            self.records.clear();
        }
        self.records.push(record);
    }

    /// The result gets this warning, whichever candidate wins.
    pub fn warn(&self, warning: String) {
        self.warnings.borrow_mut().push(warning);
    }

    /// The most promising solutions of the last search, with holes wherever the solver refutes them.
    pub fn best_partial(&self, session: &Session, settings: &Settings) -> Vec<Solution> {
        // The function's own time is usually over by now.
        watchdog::with_timeout(settings, watchdog::GRACE, |cancel| {
            let (tests, partial, mut solver) =
                ([].into(), Partial::new(Expr::unit()), session.new_solver(cancel));
            let mut context = Context::new(session, &tests, &partial, &mut solver, cancel);

            let mut stands = |problem: &Problem, solution: &Solution| {
                !cancel.is_cancelled() && {
                    let mut samples = context.samples(problem);
                    match context.validate(problem, &[], &problem.spec_of(&solution.term), &mut samples) {
                        // Large code that is not proved may just list the tests.
                        Validity::Unknown => solution.term.size() <= session.tuning.max_size as usize,
                        validity => validity == Validity::Valid,
                    }
                }
            };
            self.records.last().map(|record| record.best_partial(&mut stands)).unwrap_or_default()
        })
    }

    pub fn mark_winner(&mut self, search: usize, route: &Route) {
        self.winner = Some((search, route.clone()));
    }

    pub fn enter(&self, loaded: &Loaded, id: FunId, result: &mut FunctionResult) {
        let warning = |mishap: &Mishap| {
            format!("the rule `{}` panicked, and was skipped there: {}", mishap.rule, mishap.message)
        };
        let of_rules = self.mishaps.iter().unique_by(|mishap| mishap.rule).map(warning);
        result.warnings = of_rules.chain(self.warnings.borrow().iter().cloned()).unique().collect();

        for (search, record) in self.records.iter().enumerate().filter(|_| self.traces) {
            let route = self.winner.clone().filter(|(winner, _)| *winner == search).unwrap_or_default().1;
            result.trace.push(trace::describe(loaded, id, &record.tree(&route)));
        }
    }
}
