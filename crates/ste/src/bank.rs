//! The term bank: for each non-terminal, one term for each vector of values on the chosen rows.

use std::ops::ControlFlow;
use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use margay_eval::{Code, Handle, Stop};
use margay_grammar::{Grammar, NonTerminal, SIZE};
use margay_ir::{Cancel, Expr, Op};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{Context, Samples};

pub type TermId = u32;
type ClassId = u32;
type Operands = SmallVec<[u32; 4]>;

type Visitor<'a> = dyn FnMut(&mut Bank, &mut Samples, usize, &[TermId]) -> ControlFlow<()> + 'a;

struct Term {
    operator: usize,
    operands: Operands,
    class: ClassId,
    reads_input: bool,
    is_novel: bool,
}

/// `None` if the code fails. A recursive call whose result nobody knows is no failure.
pub(crate) fn known_or_not(outcome: Result<Handle, Stop>) -> Option<Handle> {
    if outcome == Err(Stop::Hole) { Some(Handle::UNKNOWN) } else { outcome.ok() }
}

/// The work ran out, or the search was cancelled.
pub struct Stopped;

pub struct Bank {
    grammar: Grammar,
    code: Vec<Code>,
    /// By operator: whether its code runs on a row's values too.
    needs_row: Vec<bool>,
    /// By operator: how often it ran out of fuel. A function that loops is soon dropped.
    timeouts: Vec<u8>,
    /// The rows that vectors range over.
    pub rows: Vec<usize>,
    terms: Vec<Term>,
    /// Each vector, with the type of its values.
    classes: IndexSet<(usize, Box<[Handle]>), FxBuildHasher>,
    /// By class: the size of its smallest ground term, and of its smallest other term.
    smallest: Vec<[u32; 2]>,
    shelves: FxHashMap<NonTerminal, Arc<[TermId]>>,
    /// Non-terminals that differ only in labels apply the same operators to the same classes.
    applied: FxHashMap<(usize, Operands), Option<ClassId>>,
    /// The terms looked at so far, and their evaluation. It does not go back when the bank is emptied.
    pub work: u64,
    /// The same, without the cost of evaluating them.
    pub terms_tried: u64,
    merges_equivalent: bool,
    cancel: Cancel,
}

impl Bank {
    const MOST_KEPT: usize = 600_000;
    const MOST_TIMEOUTS: u8 = 16;

    pub fn new(grammar: Grammar, samples: &Samples, context: &Context) -> Self {
        let evaluator = samples.machine.evaluator();
        let needs_row: Vec<bool> = grammar
            .operators()
            .iter()
            .map(|operator| operator.reads_input || context.is_recursive(&operator.template))
            .collect();
        let code = grammar.operators().iter().zip(&needs_row).map(|(operator, needs_row)| match needs_row {
            true => samples.compile(&operator.template, &operator.params),
            false => evaluator.compile(&operator.template, &operator.params),
        });

        let code = code.collect();
        let (rows, terms, classes, smallest, shelves, applied) = Default::default();
        let timeouts = vec![0; grammar.operators().len()];
        Self {
            code,
            grammar,
            timeouts,
            rows,
            terms,
            classes,
            smallest,
            shelves,
            applied,
            work: 0,
            terms_tried: 0,
            merges_equivalent: context.session.tuning.merges_equivalent,
            needs_row,
            cancel: context.cancel.clone(),
        }
    }

    /// Adds rows. They may tell apart terms that were merged, so all are built again when next needed.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.rows.extend(rows);
        self.terms.clear();
        self.classes.clear();
        self.smallest.clear();
        self.shelves.clear();
        self.applied.clear();
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether the term uses an extension of the grammar.
    pub fn is_novel(&self, operator: usize, operands: &[TermId]) -> bool {
        self.grammar.operators()[operator].is_novel
            || operands.iter().any(|&id| self.terms[id as usize].is_novel)
    }

    /// Whether this is an `if` that does the same as one of its branches in all rows.
    pub fn is_idle_choice(&self, operator: usize, operands: &[TermId]) -> bool {
        matches!((self.grammar.operators()[operator].template.as_op(), operands), (Some((Op::If, _)), &[guard, then, otherwise]) if self.vector(guard).iter().all_equal() || then == otherwise)
    }

    /// A stored term's value in each row.
    pub fn vector(&self, id: TermId) -> &[Handle] {
        &self.classes[self.terms[id as usize].class as usize].1
    }

    pub fn expr(&self, operator: usize, operands: &[TermId]) -> Expr {
        self.grammar.operators()[operator].apply(operands.iter().map(|&operand| self.term(operand)).collect())
    }

    pub fn term(&self, id: TermId) -> Expr {
        let term = &self.terms[id as usize];
        self.expr(term.operator, &term.operands)
    }

    /// The value of an operator on these operands, in the row at position `column`.
    pub fn value(
        &mut self,
        samples: &mut Samples,
        operator: usize,
        operands: &[TermId],
        column: usize,
    ) -> Option<Handle> {
        let value_of = |&operand: &TermId| self.vector(operand)[column];
        let args: SmallVec<[Handle; 4]> = operands.iter().map(value_of).collect();

        if args.contains(&Handle::UNKNOWN) {
            return Some(Handle::UNKNOWN);
        }

        let before = samples.machine.work();
        let outcome = match self.needs_row[operator] {
            true => samples.run(&self.code[operator], self.rows[column], &args),
            false => samples.machine.run(&self.code[operator], &args),
        };
        self.work += (samples.machine.work() - before) / 4;
        if outcome == Err(Stop::OutOfFuel) {
            self.timeouts[operator] = self.timeouts[operator].saturating_add(1);
        }
        known_or_not(outcome)
    }

    /// Calls `visit` with the operator and operands of each term of `parent`, until it breaks.
    pub fn for_each(
        &mut self,
        samples: &mut Samples,
        parent: &NonTerminal,
        visit: &mut Visitor,
    ) -> Result<(), Stopped> {
        'productions: for production in self.grammar.productions(parent) {
            let mut shelves: SmallVec<[Arc<[TermId]>; 4]> = SmallVec::new();
            for operand in &production.operands {
                match self.shelf(samples, operand)? {
                    shelf if shelf.is_empty() => continue 'productions,
                    shelf => shelves.push(shelf),
                }
            }

            let mut positions = vec![0; shelves.len()];
            let mut operands: Operands = shelves.iter().map(|shelf| shelf[0]).collect();
            while self.timeouts[production.operator] < Self::MOST_TIMEOUTS {
                self.work += 1;
                self.terms_tried += 1;
                if self.applied.len() > Self::MOST_KEPT || self.cancel.is_cancelled() {
                    return Err(Stopped);
                }
                if visit(self, samples, production.operator, &operands).is_break() {
                    return Ok(());
                }

                // Counts through the shelves like an odometer.
                let Some(turning) =
                    (0..shelves.len()).rfind(|&index| positions[index] + 1 < shelves[index].len())
                else {
                    break;
                };
                positions[turning] += 1;
                positions[turning + 1..].fill(0);
                (turning..shelves.len()).for_each(|index| operands[index] = shelves[index][positions[index]]);
            }
        }
        Ok(())
    }

    /// The terms of `parent` that behave like no earlier one of them, and like no smaller term at all.
    pub fn shelf(&mut self, samples: &mut Samples, parent: &NonTerminal) -> Result<Arc<[TermId]>, Stopped> {
        if let Some(shelf) = self.shelves.get(parent) {
            return Ok(shelf.clone());
        }

        let size = parent.get(SIZE).unwrap_or(1);
        if size > 1 {
            let mut smaller = parent.clone();
            smaller.set(SIZE, size - 1);
            self.shelf(samples, &smaller)?;
        }

        let mut shelf = Vec::new();
        let mut seen = FxHashSet::default();
        self.for_each(samples, parent, &mut |bank, samples, operator, operands| {
            let Some(class) = bank.class(samples, parent.ty, operator, operands) else {
                return ControlFlow::Continue(());
            };

            // On few rows many terms look constant, so a ground term never stands in for another kind.
            let reads_input = bank.grammar.operators()[operator].reads_input
                || operands.iter().any(|&id| bank.terms[id as usize].reads_input);
            let smallest = &mut bank.smallest[class as usize][usize::from(reads_input)];
            if size <= *smallest && seen.insert((class, reads_input)) {
                *smallest = size;
                shelf.push(bank.terms.len() as TermId);
                let is_novel = bank.is_novel(operator, operands);
                bank.terms.push(Term { operator, operands: operands.into(), class, reads_input, is_novel });
            }
            ControlFlow::Continue(())
        })?;

        let shelf: Arc<[TermId]> = shelf.into();
        self.shelves.insert(parent.clone(), shelf.clone());
        Ok(shelf)
    }

    /// `None` if the term fails in some row, which no term around it could avoid.
    pub fn class(
        &mut self,
        samples: &mut Samples,
        ty: usize,
        operator: usize,
        operands: &[TermId],
    ) -> Option<ClassId> {
        let key = (operator, operands.iter().map(|&operand| self.terms[operand as usize].class).collect());
        if let Some(&known) = self.applied.get(&key) {
            return known;
        }

        self.work += self.rows.len() as u64 / 4;
        let vector: Option<Box<[Handle]>> =
            (0..self.rows.len()).map(|column| self.value(samples, operator, operands, column)).collect();
        // Terms that are mostly unknown may well differ, so each gets a class of its own.
        let is_vague = |vector: &[Handle]| {
            2 * vector.iter().filter(|&&value| value == Handle::UNKNOWN).count() > vector.len()
        };
        let stands_alone = !self.merges_equivalent || vector.as_deref().is_some_and(is_vague);
        let family = if stands_alone { usize::MAX - self.classes.len() } else { ty };
        let class = vector.map(|vector| self.classes.insert_full((family, vector)).0 as ClassId);

        self.smallest.resize(self.classes.len(), [u32::MAX; 2]);
        self.applied.insert(key, class);
        class
    }
}
