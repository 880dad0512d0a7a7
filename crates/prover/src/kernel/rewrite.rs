//! Rewrites a term to an equal one, by the equations of functions, by lemmas, and by what is given.

use std::cmp::Ordering;
use std::rc::Rc;

use margay_ir::{FunId, Op, Type};
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::bounds::{Bounds, is_comparison};
use super::terms::{Args, Callee, Head, Sort, Term, Terms};
use super::{Logic, Rules, Theorem};

/// Rewriting stops at this nesting, as lemmas may lead in a circle.
const DEEPEST: u32 = 200;
/// How many conditions of rules may be under examination at once.
const DEEPEST_CONDITION: u32 = 2;
/// A recursion on a number is unfolded only this far from a variable.
const FARTHEST_OFFSET: u32 = 6;
/// One rewriter stops after asking for this many terms.
const MOST_WORK: u64 = 60_000;

pub struct Rewriter<'l, 'a> {
    pub logic: &'l mut Logic<'a>,
    rules: &'l Rules,
    /// What the given literals say that a term equals.
    known: FxHashMap<Term, Term>,
    comparisons: Vec<Term>,
    bounds: Option<Rc<Bounds>>,
    normal: FxHashMap<Term, Term>,
    depth: u32,
    open_conditions: u32,
    last_work: u64,
    pub(super) used: Vec<Theorem>,
    /// The bounds on terms that have become sums. Where sums wrap, these would otherwise be lost.
    pub(super) noted: Vec<Term>,
}

impl<'a> Logic<'a> {
    pub fn rewriter<'l>(&'l mut self, rules: &'l Rules, given: &[Term]) -> Rewriter<'l, 'a> {
        let (mut known, mut comparisons, terms) = (FxHashMap::default(), Vec::new(), &self.terms);

        for &literal in given {
            let (atom, holds) = terms.polarity(literal);

            known.insert(atom, holds.into());
            comparisons.extend(is_comparison(terms, atom).then_some(literal));

            if let (Head::Eq, &[a, b]) = terms.parts(literal) {
                let is_simpler = |new: Term, old: Term| {
                    terms.contains(old, new)
                        || (terms.is_constructed(new)
                            && !terms.is_constructed(old)
                            && !terms.contains(new, old))
                };
                known.extend([(a, b), (b, a)].into_iter().find(|&(old, new)| is_simpler(new, old)));
            }
        }

        Rewriter {
            last_work: self.terms.work + MOST_WORK,
            logic: self,
            rules,
            known,
            comparisons,
            bounds: None,
            normal: FxHashMap::default(),
            depth: 0,
            open_conditions: 0,
            used: Vec::new(),
            noted: Vec::new(),
        }
    }
}

impl Rewriter<'_, '_> {
    pub fn normal(&mut self, term: Term) -> Term {
        if let Some(&known) = self.normal.get(&term) {
            return known;
        }
        if self.depth > DEEPEST
            || self.logic.terms.work > self.last_work
            || self.logic.terms.size(term) > Terms::LARGEST
        {
            return term;
        }

        self.depth += 1;
        self.logic.terms.work += 1;
        let inside = self.with_normal_args(term);
        let is_same_node = self.logic.terms.head(inside) == self.logic.terms.head(term);

        let result =
            match self.known.get(&term).copied().or_else(|| is_same_node.then(|| self.rewritten(inside))?) {
                Some(next) if next != term => self.normal(next),
                _ if inside == term => term,
                _ => self.normal(inside),
            };
        self.depth -= 1;

        self.normal.insert(term, result);
        result
    }

    /// The branches of a conditional wait until its condition is decided.
    fn with_normal_args(&mut self, term: Term) -> Term {
        let (head, mut args) = (self.logic.terms.head(term), self.logic.terms.args(term));

        for position in 0..args.len() {
            args[position] = self.normal(args[position]);

            if matches!((head, args[0]), (Head::If, _) | (Head::And, Term::FALSE) | (Head::Or, Term::TRUE)) {
                break;
            }
        }
        self.logic.terms.with_args(term, &args)
    }

    /// One step at the root of a term whose arguments are normal.
    fn rewritten(&mut self, term: Term) -> Option<Term> {
        if let Some(&known) = self.known.get(&term) {
            return Some(known).filter(|&known| known != term);
        }
        if is_comparison(&self.logic.terms, term) {
            return self.compared(term).map(Term::from);
        }

        if let Some(on_lists) = self.logic.on_characters(term) {
            return Some(on_lists);
        }

        // Unfolding is cheaper than a run, unless it counts down a number.
        let is_counting = |logic: &mut Logic| matches!(logic.terms.head(term), Head::Call(callee) if logic.definition(callee).body.is_none() || !logic.recurs_structurally(callee.0));
        if is_counting(self.logic)
            && let Some(value) = self.logic.evaluated(term)
        {
            return Some(value);
        }

        let next = self.unfolded(term).ok().or_else(|| self.by_lemma(term))?;
        if self.logic.terms.type_of(term).bits().is_some() && self.open_conditions == 0 {
            let value = self.normal(next);

            if self.logic.terms.head(value) == Head::Sum {
                for bound in self.bounds_on(term) {
                    let bound = self.logic.terms.replace(bound, &[(term, value)]);
                    self.noted.push(bound);
                }
            }
        }
        Some(next)
    }

    fn by_lemma(&mut self, term: Term) -> Option<Term> {
        let mut bindings = Vec::new();

        for rule in self.rules.rewrites(self.logic.terms.head(term)) {
            bindings.clear();
            if !self.logic.terms.matches(rule.left, term, &mut bindings) {
                continue;
            }

            let terms = &mut self.logic.terms;
            let next = terms.replace(rule.right, &bindings);
            let is_progress = match rule.is_permutation {
                true => terms.compare(next, term) == Ordering::Less,
                false => !terms.contains(next, term),
            };

            if is_progress && self.all_hold(&rule.conditions, &bindings) {
                self.note_use(&rule.theorem);
                return Some(next);
            }
        }
        None
    }

    fn note_use(&mut self, theorem: &Theorem) {
        if !self.used.iter().any(|used| used.is(theorem)) {
            self.used.push(theorem.clone());
        }
    }

    fn all_hold(&mut self, conditions: &[Term], bindings: &[(Term, Term)]) -> bool {
        if self.open_conditions >= DEEPEST_CONDITION {
            return conditions.is_empty();
        }

        self.open_conditions += 1;
        let hold = conditions.iter().all(|&condition| {
            let instance = self.logic.terms.replace(condition, bindings);
            self.normal(instance) == Term::TRUE
        });
        self.open_conditions -= 1;
        hold
    }

    /// What lemmas say of the number `term`.
    fn bounds_on(&mut self, term: Term) -> Vec<Term> {
        let mut found = self.division_bounds(term).unwrap_or_default();

        for bound in self.rules.bounds(self.logic.terms.head(term)) {
            let mut bindings = Vec::new();

            if self.logic.terms.matches(bound.trigger, term, &mut bindings)
                && self.all_hold(&bound.conditions, &bindings)
            {
                self.note_use(&bound.theorem);
                found.push(self.logic.terms.replace(bound.comparison, &bindings));
            }
        }
        found
    }

    /// How the quotient and the remainder of a natural number by a positive constant make up that number.
    fn division_bounds(&mut self, term: Term) -> Option<Vec<Term>> {
        let (sort, terms) = (self.logic.terms.sort(term), &mut self.logic.terms);
        let (Some(Op::Div | Op::Rem), &[dividend, divisor]) = (terms.op(term), terms.parts(term).1) else {
            return None;
        };
        let factor = terms
            .as_number(divisor)
            .filter(|factor| factor.is_positive() && terms.ty(sort).is_integer())?
            .clone();

        let [quotient, remainder] = [Op::Div, Op::Rem].map(|op| terms.other(op, &[dividend, divisor], sort));
        let [whole, quotient, remainder] = [dividend, quotient, remainder].map(|own| terms.widened(own));
        let [zero, factor] = [0.into(), factor].map(|number| terms.number(number, Sort::BIG_INT));

        let product = terms.make(Head::Product, &[factor, quotient], Sort::BIG_INT);
        let sum = terms.make(Head::Sum, &[product, remainder], Sort::BIG_INT);
        let bounds =
            vec![terms.equal(whole, sum), terms.at_most(zero, remainder), terms.less(remainder, factor)];
        let is_natural = terms.at_most(zero, whole);

        self.all_hold(&[is_natural], &[]).then_some(bounds)
    }

    /// The bounds on the terms in `comparisons`, and on those that these bounds bring in.
    fn bounds_within(&mut self, comparisons: &[Term]) -> Vec<Term> {
        let mut found: Vec<Term> = Vec::new();

        for _ in 0..2 {
            let numbers = self.logic.terms.evaluated_subterms(&[comparisons, &found].concat());
            found = numbers.into_iter().flat_map(|number| self.bounds_on(number)).collect();
        }
        found.retain(|&bound| is_comparison(&self.logic.terms, self.logic.terms.polarity(bound).0));
        found
    }

    fn compared(&mut self, comparison: Term) -> Option<bool> {
        if self.bounds.is_none() {
            // The conditions of the bounds may ask for comparisons themselves.
            let (mut bounds, mut given) = (Bounds::default(), self.comparisons.clone());

            bounds.assume(&mut self.logic.terms, &given);
            self.bounds = Some(Rc::new(bounds.clone()));

            let more = self.bounds_within(&given);
            if !more.is_empty() {
                given.splice(0..0, more);
                bounds.assume(&mut self.logic.terms, &given);
                self.bounds = Some(Rc::new(bounds));
            }
        }

        let (own, mut bounds) = (self.bounds_within(&[comparison]), self.bounds.clone()?);
        if !own.is_empty() {
            Rc::make_mut(&mut bounds).assume(&mut self.logic.terms, &own);
        }
        bounds.decide(&mut self.logic.terms, comparison)
    }

    /// The body of a call, if unfolding it is progress. Otherwise the test that it waits for, if there is one.
    pub fn unfolded(&mut self, call: Term) -> Result<Term, Option<Term>> {
        let Head::Call(callee) = self.logic.terms.head(call) else { return Err(None) };
        let (definition, args) = (self.logic.definition(callee), self.logic.terms.args(call));
        let (mut rest, bindings) = (definition.body.ok_or(None)?, definition.bindings(&args));

        let waits_for = loop {
            let (condition, branches) = match self.logic.terms.parts(rest) {
                (Head::If, &[condition, then, otherwise]) => (condition, [then, otherwise]),
                (Head::And, &[condition, then]) => (condition, [then, Term::FALSE]),
                (Head::Or, &[condition, otherwise]) => (condition, [Term::TRUE, otherwise]),
                _ => break None,
            };

            match self.decided(condition, &bindings) {
                Ok(holds) => rest = branches[usize::from(!holds)],
                Err(test) => break Some(test),
            }
        };

        let body = self.logic.terms.replace(rest, &bindings);
        if matches!(self.logic.terms.head(rest), Head::Call(own) if own.0 != callee.0)
            && Some(rest) == definition.body
        {
            // It only passes its arguments on, so it waits for what that call waits for.
            self.depth += 1;
            let inner = if self.depth > DEEPEST { Err(None) } else { self.unfolded(body) };
            self.depth -= 1;
            inner?;
        }
        if !self.is_progress(callee, &args, body, waits_for) {
            return Err(waits_for);
        }
        if definition.guard != Term::TRUE && !self.all_hold(&[definition.guard], &bindings) {
            return Err(None);
        }
        Ok(body)
    }

    /// The truth of a condition of a body, or else the first test in it that is open. What follows that test is
    /// not looked at, as it may recur without end.
    fn decided(&mut self, condition: Term, bindings: &[(Term, Term)]) -> Result<bool, Term> {
        match self.logic.terms.parts(condition) {
            (Head::Not, &[inner]) => self.decided(inner, bindings).map(|holds| !holds),
            (Head::And, &[a, b]) => Ok(self.decided(a, bindings)? && self.decided(b, bindings)?),
            (Head::Or, &[a, b]) => Ok(self.decided(a, bindings)? || self.decided(b, bindings)?),
            _ => {
                let instance = self.logic.terms.replace(condition, bindings);

                match self.normal(instance) {
                    Term::TRUE => Ok(true),
                    Term::FALSE => Ok(false),
                    open => Err(self.logic.terms.polarity(open).0),
                }
            }
        }
    }

    /// Whether to unfold a call to `body`, in which the test `waits_for` is open. Any answer is sound. This one
    /// keeps calls on variables folded, and lets no unfolding go on for ever.
    fn is_progress(&self, callee: Callee, args: &Args, body: Term, waits_for: Option<Term>) -> bool {
        let (terms, group): (&Terms, &[FunId]) = (&self.logic.terms, self.logic.graph.group(callee.0));
        // A large bound on `n` would decide the tests of `f(n - 1)`, `f(n - 2)` and so on.
        let is_far = |&arg: &Term| {
            let (head, summands) = terms.parts(arg);
            head == Head::Sum
                && summands
                    .iter()
                    .filter_map(|&own| terms.as_number(own))
                    .any(|own| own.abs() > FARTHEST_OFFSET.into())
        };
        if args.iter().any(is_far)
            && !args.iter().any(|&arg| matches!(terms.head(arg), Head::New(_)))
            && terms.subterms(&[body]).into_iter().any(|own| terms.head(own) == Head::Call(callee))
        {
            return false;
        }

        let has_tests = || terms.subterms(&[body]).into_iter().any(|inner| terms.head(inner) == Head::If);
        if waits_for.is_none() && !has_tests() {
            return true;
        }

        let inner = terms.subterms(&[body]);
        let recursions: Vec<&[Term]> = inner
            .iter()
            .filter(|&&call| matches!(terms.head(call), Head::Call(own) if group.contains(&own.0)))
            .map(|&call| terms.parts(call).1)
            .collect();
        if recursions.is_empty() {
            return true;
        }

        let is_structure = |term: Term| {
            let is_own_sort =
                |part: &Type| part.class().is_some() && part.class() == terms.type_of(term).class();
            let fields = terms
                .program
                .constructors(terms.type_of(term))
                .iter()
                .flat_map(|&own| &terms.program[own].fields);

            fields.into_iter().any(|field| terms.program.can_hold(&field.ty, &is_own_sort))
        };
        let takes_argument_apart =
            waits_for.and_then(|test| terms.tested_structure(test)).is_some_and(|subject| {
                is_structure(subject) && args.iter().any(|&arg| terms.contains(arg, subject))
            });
        let tests_what_it_recurs_on =
            inner.iter().filter_map(|&test| terms.tested_structure(test)).any(|subject| {
                is_structure(subject)
                    && recursions.iter().any(|own| own.contains(&subject))
                    && !args.contains(&subject)
            });

        let shrinks = |own: &&[Term]| {
            let is_part = |part: Term, whole: Term| {
                matches!(terms.head(whole), Head::New(_) | Head::Tuple)
                    && terms.type_of(part).class().is_some()
                    && terms.size(part) < terms.size(whole)
                    && terms.vars(&[part]).into_iter().all(|var| terms.contains(whole, var))
                    && !matches!(terms.head(part), Head::Field(..))
            };
            own.iter().any(|&part| args.iter().any(|&whole| is_part(part, whole) && !args.contains(&part)))
                || own.iter().zip(args).any(|(&part, &whole)| is_part(part, whole))
        };

        let is_decided_on_numbers = waits_for.is_none() && terms.head(body) != Head::If;
        !takes_argument_apart
            && !tests_what_it_recurs_on
            && (recursions.iter().all(shrinks) || is_decided_on_numbers)
    }
}

impl Terms<'_> {
    /// The subterms of `roots` but for those that only a closure or one branch evaluates. That a length does not
    /// wrap is known only of the lists that are built.
    fn evaluated_subterms(&self, roots: &[Term]) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), roots.to_vec());

        while let Some(term) = pending.pop() {
            let (head, args) = self.parts(term);

            if !found.contains(&term) {
                found.push(term);
                pending.extend(match head {
                    Head::Closure(_) => &[],
                    Head::If | Head::And | Head::Or => &args[..1],
                    _ => args,
                });
            }
        }
        found
    }

    /// The term whose constructor `test` asks for.
    pub fn tested_structure(&self, test: Term) -> Option<Term> {
        let is_new = |term: Term| matches!(self.head(term), Head::New(_));

        match self.parts(test) {
            (Head::Is(_), &[subject]) => Some(subject),
            (Head::Eq, &[a, b]) if is_new(a) != is_new(b) => Some(if is_new(a) { b } else { a }),
            _ => None,
        }
    }
}
