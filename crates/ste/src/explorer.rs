//! The exploration of one problem, a size at a time.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use margay_eval::{Handle, Value};
use margay_grammar::Grammar;
use margay_ir::{Expr, Op, Problem, Solution, Type};

use crate::bank::{Bank, Stopped};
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
            survivors,
            is_offered: false,
            spent,
            refutations: 0,
        };
        explorer
            .add_rows((0..available).rev().step_by(available.div_ceil(Self::FIRST_ROWS).max(1)).collect());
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
    pub fn next_survivors(&mut self, context: &Context) -> Option<Vec<Expr>> {
        self.advance(context).ok()?;
        self.spent.extend(self.survivors.iter().cloned());
        Some(self.survivors.drain(..).collect())
    }

    fn advance(&mut self, context: &Context) -> Result<(), Stopped> {
        let until = self.bank.work + Self::LEAST_STEP;
        while self.survivors.is_empty() && self.bank.work < until {
            if std::mem::take(&mut self.is_explored) {
                self.size += 1;
            }
            if self.size > context.session.max_size || self.bank.work > Self::MOST_WORK {
                return Err(Stopped);
            }
            self.explore(context)?;
        }
        Ok(())
    }

    fn add_rows(&mut self, rows: Vec<usize>) {
        let most_kills = self.order.first().map_or(0, |&(_, kills)| kills);
        let columns = self.bank.rows.len()..self.bank.rows.len() + rows.len();

        self.order.splice(0..0, columns.map(|column| (column, most_kills)));
        self.bank.add_rows(rows);
        self.is_explored = false;
    }

    fn explore(&mut self, context: &Context) -> Result<(), Stopped> {
        self.is_explored = true;
        match self.reading {
            Reading::Modular => self.explore_modular(context),
            Reading::Concrete => self.explore_concrete(context),
        }
    }

    /// Whole terms are never stored: most die on their first row.
    fn explore_modular(&mut self, context: &Context) -> Result<(), Stopped> {
        const MOST_NEW_ROWS: usize = 3;
        let mut new_rows = Vec::new();
        let start = self.bank.start(self.size);

        self.bank.for_each(&mut self.samples, &start, &mut |bank, samples, operator, operands| {
            let mut fails = |&(column, _): &(usize, u64)| {
                bank.value(samples, operator, operands, column)
                    .is_none_or(|output| !samples.accepts(bank.rows[column], output))
            };
            if let Some(killer) = self.order.iter().position(&mut fails) {
                self.order[killer].1 += 1;
                if killer > 0 && self.order[killer].1 > self.order[killer - 1].1 {
                    self.order.swap(killer, killer - 1);
                }
                return ControlFlow::Continue(());
            }

            let term = bank.expr(operator, operands);
            bank.work += Samples::PLENTY as u64;
            match samples.refuting_row(&term) {
                Some(row) if !new_rows.contains(&row) && !bank.rows.contains(&row) => new_rows.push(row),
                None if !self.spent.contains(&term)
                    && !samples.breaks_partial(context.partial, &term, &mut self.runs) =>
                {
                    self.survivors.push_back(term);
                }
                _ => {}
            }

            let is_enough = new_rows.len() >= MOST_NEW_ROWS || self.survivors.len() >= Self::MOST_SURVIVORS;
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;

        // `(l, Nil)` is more natural than `(l, l)`.
        let repeats = |term: &Expr| term.free_vars().iter().map(|var| term.uses(var) - 1).sum::<usize>();
        self.survivors.make_contiguous().sort_by_cached_key(repeats);

        if !new_rows.is_empty() {
            self.add_rows(new_rows);
        }
        Ok(())
    }

    /// Rows give recursive calls arbitrary values here, so only terms that agree for all of them are merged.
    fn explore_concrete(&mut self, context: &Context) -> Result<(), Stopped> {
        const WORK_OF_A_RUN: u64 = 24;

        let start = self.bank.start(self.size);
        let mut run = |bank: &mut Bank, samples: &mut Samples, term: Expr| {
            bank.work += WORK_OF_A_RUN;
            if !samples.breaks_partial(context.partial, &term, &mut self.runs) {
                self.survivors.push_back(term);
            }
            let is_enough = self.survivors.len() >= Self::MOST_SURVIVORS || context.cancel.is_cancelled();
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };

        // Variations of one piece of code often agree on a few rows, and yet differ.
        if self.problem.guide.is_some() {
            return self.bank.for_each(
                &mut self.samples,
                &start,
                &mut |bank, samples, operator, operands| {
                    let term = bank.expr(operator, operands);
                    run(bank, samples, term)
                },
            );
        }

        let _ = self.bank.shelf(&mut self.samples, &start)?.iter().try_for_each(|&id| {
            let term = self.bank.term(id);
            run(&mut self.bank, &mut self.samples, term)
        });
        Ok(())
    }

    fn validate(&mut self, context: &mut Context) -> Progress {
        // The first survivor is the most natural one, so it has its turn before the solver picks.
        if self.survivors.len() > Self::FEW_SURVIVORS && self.refutations > 0 {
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
