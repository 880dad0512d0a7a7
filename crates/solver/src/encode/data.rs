//! Tuples and classes: construction, selection, subclass types, invariants and size.

use margay_ir::{Check, ClassId, Expr, Op, Span, Type};

use super::{Encoder, Frame, Meaning, Mode};
use crate::sorts::SortId;
use crate::terms::{Arith, Head, Term};
use crate::{Error, Result};

impl<'a> Encoder<'a> {
    /// The variant of a constructor, or of the unseen subclasses of an open class.
    pub(super) fn variant(&self, class: ClassId) -> Result<usize> {
        self.variant_classes(self.program.root(class))
            .position(|other| other == class)
            .ok_or(Error::Inexpressible("an instance of an abstract class"))
    }

    fn variant_classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> + use<'a> {
        let class = &self.program[class];
        class.constructors.iter().chain(&class.openings).copied()
    }

    pub(super) fn is_instance(&mut self, class: ClassId, value: Term) -> Result<Term> {
        if self.variant_classes(class).eq(self.variant_classes(self.program.root(class))) {
            return Ok(Term::TRUE);
        }

        let mut is_instance = Term::FALSE;
        for own in self.variant_classes(class) {
            let test = self.terms.test(self.variant(own)?, value);
            is_instance = self.terms.or(is_instance, test);
        }

        // The variant of an unseen subclass names one open class that it extends. It may extend any others too.
        let program = self.program;
        if program[class].openings.len() < program[program.root(class)].openings.len() {
            for &open in &program[class].openings {
                let meaning = Meaning::Extends(open, self.terms.sort(value));
                let (is_unseen, extends) =
                    (self.is_unseen(class, value), self.uninterpreted(meaning, &[value], SortId::BOOL));
                let extends_too = self.terms.and(is_unseen, extends);
                is_instance = self.terms.or(is_instance, extends_too);
            }
        }
        Ok(is_instance)
    }

    /// That `value`, which is of the hierarchy of `class`, is an instance of an unseen subclass.
    pub(super) fn is_unseen(&mut self, class: ClassId, value: Term) -> Term {
        let root = &self.program[self.program.root(class)];
        let variants = (root.constructors.len()..).take(root.openings.len());

        variants.fold(Term::FALSE, |others, variant| {
            let test = self.terms.test(variant, value);
            self.terms.or(others, test)
        })
    }

    fn select(&mut self, variant: usize, field: usize, value: Term) -> Result<Term> {
        match self.terms.sorts.variants(self.terms.sort(value)).get(variant) {
            Some(fields) if field < fields.len() => Ok(self.terms.select(variant, field, value)),
            _ => Err(Error::Inexpressible("a selection that is not well typed")),
        }
    }

    pub(super) fn data(&mut self, op: &Op, values: &[Term], whole: &Expr, frame: &mut Frame) -> Result<Term> {
        let sort = self.sort(whole.ty(), frame)?;

        match (op, values) {
            (Op::Tuple, _) => Ok(self.terms.make(Head::Construct(0), values, sort)),
            (Op::Project(index), &[tuple]) => self.select(0, *index, tuple),
            (Op::Is(class), &[value]) => self.is_instance(*class, value),
            (Op::Cast(class), &[value]) => {
                let fits = self.is_instance(*class, value)?;
                self.check(fits, Check::Cast, whole.span(), frame);
                Ok(value)
            }
            (Op::Field(class, index), &[value]) => {
                let field = self.select(self.variant(*class)?, *index, value)?;
                self.assume_type(field, whole.ty(), frame)?;
                Ok(field)
            }
            (Op::New(class), _) => {
                let value = self.terms.make(Head::Construct(self.variant(*class)?), values, sort);
                self.check_invariants(*class, value, &frame.types.apply(whole.ty()), whole.span(), frame)?;
                Ok(value)
            }
            _ => Err(Error::Inexpressible("this operator")),
        }
    }

    fn check_invariants(
        &mut self,
        class: ClassId,
        value: Term,
        ty: &Type,
        span: Span,
        frame: &mut Frame,
    ) -> Result<()> {
        for invariant in self.program.invariants(class) {
            let holds =
                self.call(invariant, ty.parts().into_iter().cloned().collect(), vec![value], span, frame)?;
            self.check(holds, Check::Invariant(class), span, frame);
        }
        Ok(())
    }

    /// Assumes what the static type of a value says beyond its sort.
    pub fn assume_type(&mut self, value: Term, ty: &Type, frame: &Frame) -> Result<()> {
        self.assume_instantiated_type(value, &frame.types.apply(ty), frame)
    }

    pub(super) fn assume_instantiated_type(&mut self, value: Term, ty: &Type, frame: &Frame) -> Result<()> {
        let (program, graph) = (self.program, self.graph);

        match ty {
            Type::Tuple(parts) => {
                for (index, part) in parts
                    .iter()
                    .enumerate()
                    .filter(|(_, part)| matches!(part, Type::Class(..) | Type::Tuple(_)))
                {
                    let selected = self.select(0, index, value)?;
                    self.assume_instantiated_type(selected, part, frame)?;
                }
            }
            Type::Class(class, _) if self.variant_classes(*class).next().is_some() => {
                let fits = self.is_instance(*class, value)?;
                self.assert_under(frame.guard, fits);

                for constructor in
                    self.variant_classes(*class).filter(|&class| !program.invariants(class).is_empty())
                {
                    // The code that decides an invariant runs on an instance that may be about to break it.
                    let deciders = program.invariants(constructor);
                    if frame.function.is_some_and(|function| {
                        deciders.iter().any(|&invariant| graph.reaches(invariant, function))
                    }) {
                        continue;
                    }

                    let test = self.is_instance(constructor, value)?;
                    let mut inside = Frame {
                        guard: self.terms.and(frame.guard, test),
                        mode: Mode::Assume,
                        caught: Vec::new(),
                        ..frame.clone()
                    };
                    self.check_invariants(constructor, value, ty, Span::default(), &mut inside)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The number of constructors in a value, not counting those inside collections and closures.
    pub(super) fn tree_size(&mut self, value: Term) -> Term {
        let sort = self.terms.sort(value);
        let node = self.terms[value].clone();

        match (node.head, &*node.args) {
            _ if self.terms.sorts.variants(sort).is_empty() => return self.terms.number(0, SortId::INTEGER),
            (Head::Construct(_), fields) => {
                let sizes: Vec<Term> = fields.iter().map(|&field| self.tree_size(field)).collect();
                return self.one_plus(&sizes);
            }
            (Head::Ite, &[condition, then, otherwise]) => {
                let (then, otherwise) = (self.tree_size(then), self.tree_size(otherwise));
                return self.terms.ite(condition, then, otherwise);
            }
            (Head::Select(..), &[whole]) => self.explain_size(whole),
            _ => {}
        }
        self.explain_size(value);
        self.opaque_size(value)
    }

    fn one_plus(&mut self, sizes: &[Term]) -> Term {
        let one = self.terms.number(1, SortId::INTEGER);
        sizes.iter().fold(one, |sum, &size| self.terms.arith(Arith::Add, sum, size))
    }

    fn opaque_size(&mut self, value: Term) -> Term {
        let size = self.uninterpreted(
            Meaning::Operator(Op::Size, self.terms.sort(value)),
            &[value],
            SortId::INTEGER,
        );
        let one = self.one_plus(&[]);
        let is_positive = self.terms.arith(Arith::Le, one, size);
        self.assert(is_positive);
        size
    }

    /// Relates the size of `value` to that of its fields, and of what it was selected from.
    fn explain_size(&mut self, value: Term) {
        if !self.sized.insert(value) {
            return;
        }

        let (own, folded) = (self.opaque_size(value), self.tree_size(value));
        let agree = self.terms.eq(own, folded);
        self.assert(agree);

        for variant in 0..self.terms.sorts.variants(self.terms.sort(value)).len() {
            let mut fields = self.terms.fields(variant, value);
            fields.retain(|&field| !self.terms.sorts.variants(self.terms.sort(field)).is_empty());
            let sizes: Vec<Term> = fields.into_iter().map(|field| self.opaque_size(field)).collect();

            let (test, sum) = (self.terms.test(variant, value), self.one_plus(&sizes));
            let adds_up = self.terms.eq(own, sum);
            self.assert_under(test, adds_up);
        }
    }
}
