//! The exploration of one problem, a size at a time.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use margay_eval::{Handle, Value};
use margay_grammar::Grammar;
use margay_ir::{Check, Expr, Op, Problem, Solution, Type};
use rustc_hash::FxHashSet;

use crate::bank::{Bank, Stopped, TermId};
use crate::tree::program_tree;
use crate::{Context, Progress, Samples, Validity};

/// What the result of a recursive call is while the function is not yet written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Any value that meets the postcondition. What passes can be proved by induction.
    Modular,
    /// What the partial solution computes with the candidate in it. This serves specifications that
    /// are too weak for an induction, as examples are.
    Concrete,
}

pub struct Explorer {
    problem: Problem,
    reading: Reading,
    samples: Samples,
    bank: Bank,
    /// Positions in the bank's rows, each with the terms it has killed; the deadliest first.
    order: Vec<(usize, u64)>,
    /// The function's inputs for runs of the partial solution; the last killer first.
    runs: Vec<Vec<Handle>>,
    /// The size that is being explored, or whose survivors are being validated.
    size: u32,
    /// Whether `size` has been explored with the rows that the bank has now.
    is_explored: bool,
    /// How many terms of this size have been looked at, with these rows.
    visited: usize,
    survivors: VecDeque<Expr>,
    /// Whether the first survivor has been offered and awaits validation.
    is_offered: bool,
    /// Candidates that have had their chance.
    spent: Vec<Expr>,
    refutations: usize,
}

impl Explorer {
    const FIRST_ROWS: usize = 8;
    /// Beyond this many survivors, the solver picks the one to validate.
    const FEW_SURVIVORS: usize = 10;
    const MOST_SURVIVORS: usize = 40;
    /// Sizes are explored in one step until they have taken this much work.
    const LEAST_STEP: u64 = 200;
    /// Building and compiling a candidate takes as long as probing this many terms.
    const WORK_OF_A_RUN: u64 = 40;
    const MOST_WORK: u64 = 30_000_000;

    pub fn new(context: &Context, problem: &Problem, reading: Reading) -> Self {
        let session = context.session;
        Self::with_grammar(
            context,
            problem,
            reading,
            session.vocabulary.grammar(context.program(), problem, &session.attributes),
        )
    }

    pub fn with_grammar(context: &Context, problem: &Problem, reading: Reading, grammar: Grammar) -> Self {
        let mut samples = context.samples(problem);

        // Runs add no rows later, and a few rows would merge most guards.
        let has_guards =
            grammar.operators().iter().any(|operator| matches!(operator.template.as_op(), Some((Op::If, _))));
        let wanted =
            if reading == Reading::Concrete && has_guards { 3 * Self::FIRST_ROWS } else { Self::FIRST_ROWS };
        let bank = Bank::new(grammar, &samples, context);

        // Later rows are larger, and tell more terms apart.
        let available = samples.fill(3 * Self::FIRST_ROWS);
        let (order, runs, survivors, spent) = Default::default();
        let mut explorer = Self {
            problem: problem.clone(),
            reading,
            samples,
            bank,
            order,
            runs,
            size: 1,
            is_explored: false,
            visited: 0,
            survivors,
            is_offered: false,
            spent,
            refutations: 0,
        };
        explorer.add_rows((0..available).rev().step_by(available.div_ceil(wanted).max(1)).collect());
        explorer
    }

    /// The terms looked at so far.
    pub fn work(&self) -> u64 {
        self.bank.work
    }

    /// The size of the terms that the next step looks at.
    pub fn size(&self) -> u32 {
        self.size
    }

    pub fn step(&mut self, context: &mut Context) -> Progress {
        if std::mem::take(&mut self.is_offered) {
            return self.validate(context);
        }

        match self.advance(context) {
            Err(Stopped) => Progress::Exhausted,
            Ok(()) if self.survivors.is_empty() => Progress::Pending,
            Ok(()) => {
                self.is_offered = true;
                Progress::Found(Solution::total(self.survivors[0].clone()))
            }
        }
    }

    /// One step without the solver: the terms that pass all tests, or `None` if there are no more to try.
    pub fn next_survivors(&mut self, context: &mut Context) -> Option<Vec<Expr>> {
        // The best of a size may come last, so survivors wait until their size is done.
        let mut waiting = std::mem::take(&mut self.survivors);
        let outcome = self.advance(context);
        self.spent.extend(self.survivors.iter().cloned());
        waiting.append(&mut self.survivors);

        if outcome.is_ok() && !self.is_explored && waiting.len() < Self::MOST_SURVIVORS {
            self.survivors = waiting;
            return Some(Vec::new());
        }
        (outcome.is_ok() || !waiting.is_empty()).then(|| waiting.into())
    }

    fn advance(&mut self, context: &mut Context) -> Result<(), Stopped> {
        let until = self.bank.work + Self::LEAST_STEP;
        while self.survivors.is_empty() && self.bank.work < until {
            if std::mem::take(&mut self.is_explored) {
                (self.size, self.visited) = (self.size + 1, 0);
            }
            if self.size > context.session.tuning.max_size || self.bank.work > Self::MOST_WORK {
                return Err(Stopped);
            }

            let before = self.bank.terms_tried;
            let outcome = self.explore(context);
            context.terms_tried += self.bank.terms_tried - before;
            outcome?;
        }
        Ok(())
    }

    fn add_rows(&mut self, rows: Vec<usize>) {
        let most_kills = self.order.first().map_or(0, |&(_, kills)| kills);
        let columns = self.bank.rows.len()..self.bank.rows.len() + rows.len();

        self.order.splice(0..0, columns.map(|column| (column, most_kills)));
        self.bank.add_rows(rows);
        (self.is_explored, self.visited) = (false, 0);
    }

    /// Looks at more terms of the current size: all, unless that takes more work than all steps so far.
    fn explore(&mut self, context: &Context) -> Result<(), Stopped> {
        const MOST_NEW_ROWS: usize = 3;
        const SHORTEST_PAUSE: u64 = 1 << 11;

        let start = self.bank.grammar().start(self.size);
        let mut pause_at = None;
        let mut new_rows = Vec::new();
        let mut position = 0;
        self.is_explored = true;

        // Concretely, rows give recursive calls arbitrary values, so terms that agree there always do.
        // But variations of one piece of code often agree on a few rows, and yet differ.
        let is_extended = self.bank.grammar().operators().iter().any(|operator| operator.is_novel);
        let merges = self.reading == Reading::Concrete && self.problem.guide.is_none() && !is_extended;
        let mut seen = FxHashSet::default();
        let reorders = context.session.tuning.uses_heuristics;

        self.bank.for_each(&mut self.samples, &start, &mut |bank, samples, operator, operands| {
            let is_new = match merges {
                true => {
                    bank.class(samples, start.ty, operator, operands).is_some_and(|class| seen.insert(class))
                }
                false => {
                    !is_extended
                        || (bank.is_novel(operator, operands) && !bank.is_idle_choice(operator, operands))
                }
            };
            position += 1;
            if position <= self.visited || !is_new {
                return ControlFlow::Continue(());
            }
            self.visited = position;
            let pause_at = *pause_at.get_or_insert(2 * bank.work + SHORTEST_PAUSE);

            if self.reading == Reading::Concrete
                || (passes_rows(&mut self.order, reorders, bank, samples, operator, operands)
                    && !(is_extended && is_vague(bank, samples, operator, operands)))
            {
                let (term, before) = (bank.expr(operator, operands), samples.machine.work());
                match (self.reading == Reading::Modular).then(|| samples.refuting_row(&term)).flatten() {
                    Some(row) if !new_rows.contains(&row) && !bank.rows.contains(&row) => new_rows.push(row),
                    None if let term = without_decrease_checks(&term)
                        && !self.spent.contains(&term)
                        && !samples.breaks_partial(context.partial, &term, &mut self.runs) =>
                    {
                        self.survivors.push_back(term);
                    }
                    _ => {}
                }
                bank.work += Self::WORK_OF_A_RUN + (samples.machine.work() - before) / 2;
            }

            self.is_explored = bank.work < pause_at && new_rows.len() < MOST_NEW_ROWS;
            if self.is_explored && self.survivors.len() < Self::MOST_SURVIVORS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;

        // `(l, Nil)` is more natural than `(l, l)`.
        let repeats = |term: &Expr| term.free_vars().iter().map(|var| term.uses(var) - 1).sum::<usize>();
        self.survivors.make_contiguous().sort_by_cached_key(repeats);

        if !new_rows.is_empty() {
            self.add_rows(new_rows);
        }
        Ok(())
    }

    fn validate(&mut self, context: &mut Context) -> Progress {
        // The first survivor is the most natural one, so it has its turn before the solver picks.
        let are_many = self.survivors.len() > Self::FEW_SURVIVORS && self.refutations > 0;
        if are_many || (!context.session.tuning.uses_heuristics && self.reading == Reading::Modular) {
            self.pick_with_solver(context);
        }
        let Some(term) = self.survivors.pop_front() else { return Progress::Pending };
        self.spent.push(term.clone());

        let validity = match self.reading {
            Reading::Modular => {
                context.validate(&self.problem, &[], &self.problem.spec_of(&term), &mut self.samples)
            }
            Reading::Concrete => Validity::Unknown,
        };
        let Validity::Refuted { row, .. } = validity else {
            return Progress::Validated {
                solution: Solution::total(term),
                is_proved: validity == Validity::Valid,
            };
        };

        self.refutations += 1;
        self.bank.work += Self::LEAST_STEP * (self.refutations * self.refutations) as u64;
        self.survivors.retain(|survivor| {
            let code = self.samples.compile(survivor, &[]);
            self.samples.passes(&code, row)
        });
        self.add_rows(vec![row]);
        Progress::Pending
    }

    /// Asks for a survivor that meets the specification on some input, and puts it first.
    fn pick_with_solver(&mut self, context: &mut Context) {
        let selector = self.problem.fresh.clone().var("", Type::BigInt);
        let tree = program_tree(self.survivors.make_contiguous(), &selector);

        let bound =
            |op: Op, limit: usize| Expr::relation(op, selector.expr(), Expr::number(limit, Type::BigInt));
        let works =
            Expr::all([bound(Op::Ge, 0), bound(Op::Lt, self.survivors.len()), self.problem.spec_of(&tree)]);

        match context.validate(&self.problem, &[selector], &works.negated(), &mut self.samples) {
            Validity::Valid => self.spent.extend(self.survivors.drain(..)),
            Validity::Refuted { extras, .. } => {
                if let [Value::Small(picked)] = *extras
                    && let Some(term) =
                        usize::try_from(picked).ok().and_then(|index| self.survivors.remove(index))
                {
                    self.survivors.push_front(term);
                }
            }
            Validity::Unknown => {}
        }
    }
}

/// Whether a term passes most rows only because nobody knows what its recursive calls give.
fn is_vague(bank: &mut Bank, samples: &mut Samples, operator: usize, operands: &[TermId]) -> bool {
    let rows = bank.rows.len();
    2 * (0..rows)
        .filter(|&column| bank.value(samples, operator, operands, column) == Some(Handle::UNKNOWN))
        .count()
        >= rows
}

/// Tests check that a recursive call's arguments are smaller. In the end, that is for the prover to show.
fn without_decrease_checks(term: &Expr) -> Expr {
    term.transform(&mut |inner| match inner.as_op() {
        Some((Op::Assert(Check::Decrease), [_, call])) => call.clone(),
        _ => inner,
    })
}

/// Tries a whole term on the bank's rows, the deadliest first. It is never stored: most die on the first.
fn passes_rows(
    order: &mut [(usize, u64)],
    reorders: bool,
    bank: &mut Bank,
    samples: &mut Samples,
    operator: usize,
    operands: &[TermId],
) -> bool {
    let fails = |&(column, _): &(usize, u64)| {
        bank.value(samples, operator, operands, column)
            .is_none_or(|output| !samples.accepts(bank.rows[column], output))
    };
    let Some(killer) = order.iter().position(fails) else { return true };

    order[killer].1 += 1;
    if reorders && killer > 0 && order[killer].1 > order[killer - 1].1 {
        order.swap(killer, killer - 1);
    }
    false
}
