//! From expressions to terms and assertions.

mod calls;
mod closures;
mod collections;
mod data;
mod elements;
mod equality;
mod exceptions;
mod facts;
mod floats;
mod numbers;
mod orderings;
mod primitives;
mod quantifiers;
mod sizes;
mod strict;

use indexmap::{IndexMap, IndexSet};
use margay_ir::{
    CallGraph, Check, ClassId, Exception, Expr, FunId, Kind, Literal, Op, Program, Span, Type, TypeMap,
    Types, Var,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::sorts::{Sort, SortId};
use crate::terms::{FloatOp, Head, Term, Terms};
use crate::{Error, Result, Theory};
pub use calls::Call;
pub use closures::Application;

/// What a runtime check means to the code being encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It is an obligation. The code after it runs only if it passed.
    Check,
    /// It passed: this code is known to have run to its end.
    Assume,
    /// Nothing is claimed, but the code after it runs only if it passed.
    Tolerate,
}

/// The state of one activation while it is encoded.
#[derive(Clone)]
pub struct Frame {
    pub values: Vec<(u32, Term)>,
    pub types: TypeMap,
    pub function: Option<FunId>,
    /// True exactly when control has come this far.
    pub guard: Term,
    pub mode: Mode,
    pub origin: Origin,
    pub answers: equality::Answers,
    /// What the `try`s around this place catch.
    pub caught: Vec<Exception>,
}

/// How far a piece of code is from what was asked about.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub unfoldings: u32,
    pub contracts: u32,
    pub facts: u32,
}

impl Frame {
    pub fn new(mode: Mode, function: Option<FunId>) -> Self {
        Self {
            values: Vec::new(),
            types: TypeMap::default(),
            function,
            guard: Term::TRUE,
            mode,
            origin: Origin::default(),
            answers: equality::Answers::default(),
            caught: Vec::new(),
        }
    }

    pub fn bind(&mut self, vars: &[Var], values: &[Term]) {
        self.values.extend(vars.iter().map(|var| var.id).zip(values.iter().copied()));
    }

    pub fn value(&self, var: &Var) -> Result<Term> {
        let found = self.values.iter().rfind(|(id, _)| *id == var.id);
        found.map(|&(_, term)| term).ok_or(Error::Inexpressible("a variable that is not in scope"))
    }
}

pub struct Failure {
    /// True when the execution fails here.
    pub condition: Term,
    pub check: Check,
    pub span: Span,
}

/// A call, in checked code, to a function that is mutually recursive with the caller.
pub struct Site {
    pub frame: Frame,
    pub callee: FunId,
    pub types: Types,
    pub args: Vec<Term>,
    pub span: Span,
}

/// What an uninterpreted function stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    Function(FunId, Types),
    /// Code, and the sorts of what it captures.
    Closure(Expr, Vec<SortId>),
    Apply(Type),
    Operator(Op, SortId),
    /// An element at which the operator is false, if there is one.
    Witness(Op, SortId),
    /// Whether an instance of an unseen subclass also extends this open class.
    Extends(ClassId, SortId),
    /// An operator from one type to another, where their sorts do not say enough.
    Typed(Op, [Type; 2]),
    Float(FloatOp),
}

pub struct Encoder<'a> {
    pub program: &'a Program,
    pub graph: &'a CallGraph,
    pub theory: Theory,
    pub terms: &'a mut Terms,
    /// Not yet given to the back end.
    pub assertions: Vec<Term>,
    pub failures: Vec<Failure>,
    pub sites: Vec<Site>,
    /// By the types too: what is known of `id[Some[T]](x)` is not true of `id[Option[T]](x)`.
    pub calls: IndexMap<(Term, Types), Call, FxBuildHasher>,
    pub closures: closures::Closures,
    pub pointwise: collections::Pointwise,
    /// The variables that a failing test gives values to.
    pub inputs: Vec<(Term, Type)>,
    instances: facts::Instances,
    quantifiers: quantifiers::Quantifiers,
    texts: primitives::Texts,
    roundings: Vec<floats::Rounding>,
    /// The conditions under which the body of a `try` throws, each with what it throws.
    raised: Vec<(Term, Exception)>,
    symbols: FxHashMap<Meaning, Head>,
    asserted: FxHashSet<Term>,
    /// The values and sets whose sizes are related to those of their parts.
    sized: FxHashSet<Term>,
    /// The sets whose sizes the code asks for.
    counted_sets: IndexSet<Term, FxBuildHasher>,
    revealed: FxHashSet<Term>,
    /// The least and greatest values of numbers that come from a narrower type.
    ranges: FxHashMap<Term, strict::Range>,
    first_term: usize,
}

impl<'a> Encoder<'a> {
    const MOST_TERMS: usize = 300_000;

    pub fn new(program: &'a Program, graph: &'a CallGraph, theory: Theory, terms: &'a mut Terms) -> Self {
        let (assertions, failures, sites, calls, closures, pointwise, instances, symbols, asserted, sized) =
            Default::default();
        let first_term = terms.count();
        Self {
            program,
            graph,
            theory,
            terms,
            assertions,
            failures,
            sites,
            calls,
            closures,
            pointwise,
            instances,
            symbols,
            asserted,
            sized,
            counted_sets: IndexSet::default(),
            revealed: FxHashSet::default(),
            inputs: Vec::new(),
            quantifiers: Default::default(),
            texts: Default::default(),
            roundings: Vec::new(),
            raised: Vec::new(),
            ranges: FxHashMap::default(),
            first_term,
        }
    }

    pub fn assert(&mut self, formula: Term) {
        if formula != Term::TRUE && self.asserted.insert(formula) {
            self.assertions.push(formula);
        }
    }

    pub fn assert_under(&mut self, guard: Term, formula: Term) {
        let guarded = self.terms.implies(guard, formula);
        self.assert(guarded);
    }

    pub fn sort(&mut self, ty: &Type, frame: &Frame) -> Result<SortId> {
        self.terms.sorts.of(self.program, &frame.types.apply(ty))
    }

    fn uninterpreted(&mut self, meaning: Meaning, args: &[Term], sort: SortId) -> Term {
        let head = self.symbols.entry(meaning).or_insert_with(|| self.terms.new_symbol()).clone();
        self.terms.make(head, args, sort)
    }

    /// Some value of type `ty`.
    pub fn arbitrary(&mut self, ty: &Type, frame: &Frame) -> Result<Term> {
        let sort = self.sort(ty, frame)?;
        let value = self.terms.fresh(sort);
        self.assume_type(value, ty, frame)?;
        Ok(value)
    }

    /// Notes that the execution fails here unless `condition` holds.
    pub fn oblige(&mut self, condition: Term, check: Check, span: Span, frame: &Frame) {
        let broken = self.terms.not(condition);
        let condition = self.terms.and(frame.guard, broken);
        if frame.mode == Mode::Check && condition != Term::FALSE {
            self.failures.push(Failure { condition, check, span });
        }
    }

    pub fn check(&mut self, condition: Term, check: Check, span: Span, frame: &mut Frame) {
        if let Some(thrown) = self.caught(check, frame) {
            let broken = self.terms.not(condition);
            self.raised.push((self.terms.and(frame.guard, broken), thrown));
            frame.guard = self.terms.and(frame.guard, condition);
            return;
        }

        self.oblige(condition, check, span, frame);
        match frame.mode {
            Mode::Assume => self.assert_under(frame.guard, condition),
            Mode::Check | Mode::Tolerate => frame.guard = self.terms.and(frame.guard, condition),
        }
    }

    /// Checks each conjunct of `condition` by itself, so that a failure names the one to blame.
    pub fn check_all(&mut self, condition: &Expr, check: Check, frame: &mut Frame) -> Result<()> {
        for conjunct in condition.conjuncts() {
            let holds = self.encode(&conjunct, frame)?;
            self.check(
                holds,
                check,
                if conjunct.span().is_empty() { condition.span() } else { conjunct.span() },
                frame,
            );
        }
        Ok(())
    }

    /// Lets the execution stop here for good. Nothing that follows is then assumed to happen.
    fn allow_stop(&mut self, frame: &mut Frame) -> Term {
        let stops = self.terms.fresh(SortId::BOOL);
        let (stopped, goes_on) = (self.terms.and(frame.guard, stops), self.terms.not(stops));
        frame.guard = self.terms.and(frame.guard, goes_on);
        stopped
    }

    fn limit_terms(&self) -> Result<()> {
        if self.terms.count() - self.first_term > Self::MOST_TERMS { Err(Error::TooLarge) } else { Ok(()) }
    }

    pub fn encode(&mut self, expr: &Expr, frame: &mut Frame) -> Result<Term> {
        self.encode_then(expr, frame, &mut |_, _, _| Ok(()), false)
    }

    /// Encodes `expr`. With `at_leaves`, `then` is run on the value of each branch, inside that branch.
    pub fn encode_then(
        &mut self,
        expr: &Expr,
        frame: &mut Frame,
        then: &mut Continuation<'_, 'a>,
        at_leaves: bool,
    ) -> Result<Term> {
        self.limit_terms()?;

        let value = match expr.kind() {
            Kind::Match(..) => return self.encode_then(&expr.without_match(), frame, then, at_leaves),
            Kind::Let(var, value, body)
                if frame.mode == Mode::Check && self.is_only_passed(var, value, body) =>
            {
                return self.encode_then(&body.with(var, value), frame, then, at_leaves);
            }
            Kind::Let(var, value, body) => {
                let value = self.encode(value, frame)?;
                frame.answers.forget(var);
                frame.values.push((var.id, value));
                let result = self.encode_then(body, frame, then, at_leaves);
                frame.values.pop();
                frame.answers.forget(var);
                return result;
            }
            Kind::Op(Op::If, parts) => {
                let condition = self.encode(&parts[0], frame)?;
                return self.branch(condition, frame, |encoder, frame, taken| {
                    encoder.encode_then(&parts[if taken { 1 } else { 2 }], frame, then, at_leaves)
                });
            }
            Kind::Op(Op::Assert(check), parts) => {
                self.check_all(&parts[0], *check, frame)?;
                return self.encode_then(&parts[1], frame, then, at_leaves);
            }
            Kind::Op(Op::Fail(check), _) => {
                self.check(Term::FALSE, *check, expr.span(), frame);
                let sort = self.sort(expr.ty(), frame)?;
                return Ok(self.uninterpreted(
                    Meaning::Operator(Op::Fail(Check::Unreachable), sort),
                    &[],
                    sort,
                ));
            }
            Kind::Var(var) => frame.value(var)?,
            Kind::Literal(literal) => self.literal(literal, expr.ty(), frame)?,
            Kind::Op(op, operands) => self.operator(op, operands, expr, frame)?,
            Kind::Lambda(params, body) => self.closure(expr, params, body, None, frame)?,
            Kind::Choose(var, predicate) => self.choice(var, predicate, frame)?,
        };

        if at_leaves {
            then(self, frame, value)?;
        }
        Ok(value)
    }

    fn branch(
        &mut self,
        condition: Term,
        frame: &mut Frame,
        mut side: impl FnMut(&mut Self, &mut Frame, bool) -> Result<Term>,
    ) -> Result<Term> {
        if let Head::Truth(taken) = self.terms[condition].head {
            return side(self, frame, taken);
        }

        let before = frame.guard;
        let opposite = self.terms.not(condition);
        let entries = (self.terms.and(before, condition), self.terms.and(before, opposite));

        frame.guard = entries.0;
        let then = side(self, frame, true)?;
        let after_then = std::mem::replace(&mut frame.guard, entries.1);
        let otherwise = side(self, frame, false)?;

        frame.guard = if (after_then, frame.guard) == entries {
            before
        } else {
            self.terms.or(after_then, frame.guard)
        };
        Ok(self.terms.ite(condition, then, otherwise))
    }

    fn choice(&mut self, var: &Var, predicate: &Expr, frame: &mut Frame) -> Result<Term> {
        // If there is nothing to choose, the execution ends here.
        if frame.mode == Mode::Check {
            self.allow_stop(frame);
        }
        let value = self.arbitrary(&var.ty, frame)?;

        let mut inside = Frame { mode: Mode::Assume, caught: Vec::new(), ..frame.clone() };
        inside.values.push((var.id, value));
        self.check_all(predicate, Check::Satisfiable, &mut inside)?;
        Ok(value)
    }

    fn literal(&mut self, literal: &Literal, ty: &Type, frame: &Frame) -> Result<Term> {
        let sort = self.sort(ty, frame)?;

        Ok(match literal {
            Literal::Boolean(true) => Term::TRUE,
            Literal::Boolean(false) => Term::FALSE,
            Literal::Number(value) => self.terms.number(value.clone(), sort),
            Literal::Double(bits) => self.terms.number(*bits, sort),
            Literal::String(units) => {
                let code_unit = self.terms.sorts.intern(Sort::Bits(16));
                let empty = self.terms.make(Head::EmptyText, &[], sort);
                let text = units.iter().fold(empty, |text, &unit| {
                    let unit = self.terms.number(unit, code_unit);
                    let character = self.terms.make(Head::Character, &[unit], sort);
                    self.terms.make(Head::Concat, &[text, character], sort)
                });
                self.texts.literals.push((text, units.clone()));
                text
            }
            _ => self.terms.make(Head::Construct(0), &[], sort),
        })
    }

    fn operator(&mut self, op: &Op, operands: &[Expr], whole: &Expr, frame: &mut Frame) -> Result<Term> {
        if let (Op::And | Op::Or | Op::Implies, [left, right]) = (op, operands) {
            let left = self.encode(left, frame)?;
            let (goes_on, early) = (*op != Op::Or, if *op == Op::And { Term::FALSE } else { Term::TRUE });
            return self.branch(left, frame, |encoder, frame, taken| {
                if taken == goes_on { encoder.encode(right, frame) } else { Ok(early) }
            });
        }
        let values: Vec<Term> = match (op, operands) {
            (Op::Hole, _) => return self.arbitrary(whole.ty(), frame),
            (Op::Forall, [lambda]) => return self.forall(lambda, frame),
            (Op::Try(classes), _) => return self.attempt(classes, operands, frame),
            (Op::Call(callee, _), _) => self.arguments(*callee, operands, frame)?,
            _ => operands.iter().map(|operand| self.encode(operand, frame)).collect::<Result<_>>()?,
        };

        self.check_order(whole, &values, frame)?;

        let subject = frame.types.apply(if *op == Op::Collection {
            whole.ty()
        } else {
            operands.first().map_or(whole.ty(), Expr::ty)
        });

        match (op, values.as_slice()) {
            (Op::Not, &[value]) => Ok(self.terms.not(value)),
            (Op::Examples, &[value]) => Ok(value),
            (Op::Eq, &[a, b]) if frame.function.is_some_and(|id| self.program[id].defines_capture(whole)) => {
                self.structural_equality(a, b, &subject, frame)
            }
            (Op::Eq | Op::Ne, &[a, b]) => {
                let mut equal = match operands[0].ty() {
                    Type::Double => self.compare_floats(None, a, b),
                    _ => self.equality(a, b, &subject, frame)?,
                };
                if self.has_references(&subject) {
                    equal = frame.answers.first_to(Op::Eq, operands, equal);
                }
                Ok(if *op == Op::Eq { equal } else { self.terms.not(equal) })
            }
            (Op::Call(function, types), _) => {
                let types = types.iter().map(|ty| frame.types.apply(ty)).collect();
                self.call(*function, types, values, whole.span(), frame)
            }
            (Op::Primitive(primitive), _) => self.primitive(*primitive, &values, &subject, whole, frame),
            (Op::Apply, [function, args @ ..]) => self.apply(*function, args, &subject, whole.ty(), frame),
            (Op::Tuple | Op::Project(_) | Op::New(_) | Op::Field(..) | Op::Is(_) | Op::Cast(_), _) => {
                self.data(op, &values, whole, frame)
            }
            (Op::Size, &[value]) if matches!(subject, Type::Class(..) | Type::Tuple(_)) => {
                Ok(self.tree_size(value))
            }
            _ if matches!(subject, Type::Set(_) | Type::Bag(_) | Type::Map(..) | Type::String) => {
                self.collection(op, &values, &subject, whole, frame)
            }
            _ => self.numeric(op, &values, &subject, whole, frame),
        }
    }
}

pub type Continuation<'c, 'a> = dyn FnMut(&mut Encoder<'a>, &mut Frame, Term) -> Result<()> + 'c;
