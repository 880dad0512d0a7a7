//! Condition abduction: terms that each pass some tests, and guards that tell those tests apart.

use std::ops::ControlFlow;

use margay_eval::Handle;
use margay_grammar::{Extension, Operator};
use margay_ir::{Expr, Op, Problem, Type, Var};
use rustc_hash::FxHashSet;

use crate::bank::{Bank, Stopped};
use crate::{Context, Samples};

/// A set of the bank's rows.
type Rows = u128;

struct Piece {
    code: Expr,
    size: u32,
    /// Where a term meets the specification, or where a guard is true.
    rows: Rows,
}

/// Guards and their negations, each for another set of rows.
#[derive(Default)]
struct Guards {
    pieces: Vec<Piece>,
    seen: FxHashSet<Rows>,
}

impl Guards {
    /// A guard that fails in some row, or is the same in all, is of no use.
    fn add(&mut self, size: u32, values: &[Handle], code: impl FnOnce() -> Expr) {
        let [yes, no] = [Handle::TRUE, Handle::FALSE]
            .map(|truth| rows_where(values.len(), |column| values[column] == truth));

        if yes != 0
            && no != 0
            && (yes | no).count_ones() as usize == values.len()
            && self.seen.insert(yes)
            && self.seen.insert(no)
        {
            let code = code();
            self.pieces.extend([
                Piece { code: code.clone(), size, rows: yes },
                Piece { code: code.negated(), size, rows: no },
            ]);
        }
    }
}

/// Finds the smallest chain of `if`s that passes all tests.
pub struct Abducer {
    ty: Type,
    pub samples: Samples,
    bank: Bank,
    /// Smallest first. No term passes only rows that an earlier one passes too.
    terms: Vec<Piece>,

    guards: Guards,
    /// The conjuncts of the specification that can serve as guards, each with the output in it.
    conjuncts: Vec<(Var, Expr)>,
    /// The size of the largest terms so far, and of those that are wanted now.
    gathered: u32,
    size: u32,
    spent: Vec<Expr>,
}

impl Abducer {
    const FIRST_ROWS: usize = 32;
    /// On fewer rows, some guard would fit by chance.
    const LEAST_ROWS: usize = 8;
    const LARGEST_GUARD: u32 = 7;
    const LARGEST_TERM: u32 = 9;
    /// Guards may be this much larger than terms.
    const GUARD_LEAD: u32 = 2;

    /// `None` if too few tests reach the problem.
    pub fn new(context: &Context, problem: &Problem) -> Option<Self> {
        let (session, ty) = (context.session, problem.output_type());
        let mut samples = context.samples(problem);
        let rows = samples.fill(Self::FIRST_ROWS);
        if rows < Self::LEAST_ROWS {
            return None;
        }

        // The root is never built. It only makes the grammar have terms of both types.
        let mut extension = Extension::default();
        extension.roots.push(Operator::conditional(&ty, &mut problem.fresh.clone()));
        let mut vocabulary = session.vocabulary.clone();
        vocabulary.halves = problem.has_examples();

        // A branch may well be a constant.
        let attributes = session.attributes.only(|name| name != "ground");
        let mut bank = Bank::new(
            vocabulary.extended(context.program(), problem, &attributes, extension),
            &samples,
            context,
        );
        bank.add_rows(0..rows);

        let is_arithmetic = |conjunct: &Expr| {
            conjunct.find_all(|_| true).iter().all(|inner| inner.ty().is_integer() || inner.is(conjunct))
                && context.program().callees(conjunct).is_empty()
        };
        let usable = |conjunct: Expr| {
            let [output] = problem.outputs.as_slice() else { return None };
            (is_arithmetic(&conjunct) && problem.can_write(&conjunct.with(output, &Expr::unit())))
                .then(|| (output.clone(), conjunct))
        };
        let conjuncts = problem.spec.conjuncts().into_iter().filter_map(usable).collect();

        let (terms, guards, spent) = Default::default();
        Some(Self { ty, conjuncts, samples, bank, terms, guards, gathered: 0, size: 1, spent })
    }

    /// The terms looked at so far, and their evaluation.
    pub fn work(&self) -> u64 {
        self.bank.work
    }

    pub fn is_exhausted(&self, context: &Context) -> bool {
        self.size > Self::LARGEST_TERM.min(context.session.tuning.max_size)
    }

    /// Takes in a row of the samples that refuted a program.
    pub fn learn(&mut self, row: usize) {
        if self.bank.rows.len() == Rows::BITS as usize {
            self.size = u32::MAX;
        } else if !self.bank.rows.contains(&row) {
            self.bank.add_rows([row]);
            (self.terms, self.guards, self.gathered) = Default::default();
        }
    }

    /// A program that passes all tests, if one more size or one more row gives any.
    pub fn step(&mut self, context: &mut Context) -> Option<Expr> {
        let before = self.bank.terms_tried;
        let outcome = self.gather();
        context.terms_tried += self.bank.terms_tried - before;
        if outcome.is_err() {
            self.size = u32::MAX;
            return None;
        }

        let all = Rows::MAX >> (Rows::BITS as usize - self.bank.rows.len());
        // What a single term can do is for plain exploration to find.
        let best =
            self.term_for(all).is_none().then(|| self.chain(all, 1).or_else(|| self.chain(all, 2))).flatten();
        self.bank.work += (self.terms.len() * self.guards.pieces.len()) as u64 / 8;

        let Some((_, program)) = best.filter(|(_, program)| !self.spent.contains(program)) else {
            self.size += 1;
            return None;
        };
        if let Some(row) = self.samples.refuting_row(&program).filter(|row| !self.bank.rows.contains(row)) {
            self.learn(row);
            return None;
        }

        self.spent.push(program.clone());
        self.samples.admits(context.partial, &program).then_some(program)
    }

    fn gather(&mut self) -> Result<(), Stopped> {
        while self.gathered < self.size {
            self.gathered += 1;
            self.gather_terms(self.gathered)?;

            let first = if self.gathered == 1 { 1 } else { self.gathered + Self::GUARD_LEAD };
            for size in first..=(self.gathered + Self::GUARD_LEAD).min(Self::LARGEST_GUARD) {
                self.gather_guards(size)?;
            }
            self.gather_checks();
        }
        Ok(())
    }

    /// A whole term may fail in some rows, as one that needs its guard for a precondition does.
    fn gather_terms(&mut self, size: u32) -> Result<(), Stopped> {
        let start = self.bank.grammar().start_of(&self.ty, size).ok_or(Stopped)?;

        self.bank.for_each(&mut self.samples, &start, &mut |bank, samples, operator, operands| {
            let before = samples.machine.work();
            let rows = rows_where(bank.rows.len(), |column| {
                let output = bank
                    .value(samples, operator, operands, column)
                    .filter(|&output| output != Handle::UNKNOWN);
                output.is_some_and(|output| samples.accepts(bank.rows[column], output))
            });
            bank.work += (samples.machine.work() - before) / 2;

            if rows != 0 && self.terms.iter().all(|known| rows & !known.rows != 0) {
                self.terms.push(Piece { code: bank.expr(operator, operands), size, rows });
            }
            ControlFlow::Continue(())
        })
    }

    fn gather_guards(&mut self, size: u32) -> Result<(), Stopped> {
        let start = self.bank.grammar().start_of(&Type::Boolean, size).ok_or(Stopped)?;
        for &id in self.bank.shelf(&mut self.samples, &start)?.iter() {
            self.guards.add(size, self.bank.vector(id), || self.bank.term(id));
        }
        Ok(())
    }

    /// Guards that ask whether a small term meets a conjunct of the specification that is plain arithmetic.
    fn gather_checks(&mut self) {
        const LARGEST_CHECKED: u32 = 3;

        let newest =
            self.terms.iter().filter(|term| term.size == self.gathered && term.size <= LARGEST_CHECKED);
        let checks: Vec<Expr> = newest
            .flat_map(|term| {
                self.conjuncts.iter().map(|(output, conjunct)| conjunct.with(output, &term.code))
            })
            .collect();
        for check in checks {
            let code = self.samples.compile(&check, &[]);
            let values: Vec<_> = self
                .bank
                .rows
                .iter()
                .map(|&row| self.samples.run(&code, row, &[]).unwrap_or(Handle::UNKNOWN))
                .collect();
            self.guards.add(check.size() as u32, &values, || check);
        }
    }

    fn term_for(&self, rows: Rows) -> Option<&Piece> {
        self.terms.iter().find(|term| rows & !term.rows == 0)
    }

    /// The smallest program for `rows` with this many `if`s, and its size.
    fn chain(&self, rows: Rows, conditions: u32) -> Option<(u32, Expr)> {
        /// A first branch that is not followed by the last is tried only if it is one of the widest.
        const WIDEST: usize = 12;
        /// A guard that singles out fewer rows lists tests.
        const LEAST_SUPPORT: u32 = 2;

        if conditions == 0 {
            return self.term_for(rows).map(|term| (term.size, term.code.clone()));
        }

        let is_supported = |guard: &&Piece| {
            [guard.rows, !guard.rows].iter().all(|side| (rows & side).count_ones() >= LEAST_SUPPORT)
        };
        let mut branches: Vec<(&Piece, &Piece)> = self
            .guards
            .pieces
            .iter()
            .filter(is_supported)
            .filter_map(|guard| Some((guard, self.term_for(rows & guard.rows)?)))
            .collect();
        if conditions > 1 {
            branches.sort_by_key(|(guard, _)| (rows & !guard.rows).count_ones());
            branches.truncate(WIDEST);
        }

        let programs = branches.into_iter().filter_map(|(guard, term)| {
            let (size, otherwise) = self.chain(rows & !guard.rows, conditions - 1)?;
            let parts = vec![guard.code.clone(), term.code.clone(), otherwise];
            Some((1 + guard.size + term.size + size, Expr::op(Op::If, parts, self.ty.clone())))
        });
        programs.min_by_key(|&(size, _)| size)
    }
}

fn rows_where(count: usize, mut test: impl FnMut(usize) -> bool) -> Rows {
    (0..count).filter(|&column| test(column)).fold(0, |rows, column| rows | 1 << column)
}
