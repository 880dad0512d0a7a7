//! A lambda that a collection's method applies is checked only for the elements of that collection.
//!
//! The method is generic, so it has nothing else of that type to apply the lambda to.

use margay_ir::{Expr, FunId, Kind, ListRole, Op, Span, Type, Var};

use super::{Encoder, Frame, Mode};
use crate::Result;
use crate::terms::{Arith, Term};

/// Which parameters of a lambda are elements of a collection.
pub(super) struct Elements {
    collection: Term,
    ty: Type,
    positions: Vec<usize>,
}

impl Encoder<'_> {
    /// Whether `value` is a lambda that `body` only passes to one method, where it can as well be written.
    pub(super) fn is_only_passed(&self, var: &Var, value: &Expr, body: &Expr) -> bool {
        let passes_it = |code: &Expr| match code.as_op() {
            Some((Op::Call(method, _), args)) => {
                self.program[*method].flags.standard && args.iter().any(|arg| arg.as_var() == Some(var))
            }
            _ => false,
        };

        value.is_lambda() && body.uses(var) == 1 && body.results().into_iter().any(passes_it)
    }

    /// Encodes the arguments of a call to `callee`.
    pub(super) fn arguments(&mut self, callee: FunId, args: &[Expr], frame: &mut Frame) -> Result<Vec<Term>> {
        let method = &self.program[callee];
        let mut values = Vec::new();

        for (position, arg) in args.iter().enumerate() {
            let value = match arg.kind() {
                Kind::Lambda(params, body)
                    if frame.mode == Mode::Check && method.flags.standard && position > 0 =>
                {
                    let elements = method.element_positions(position).map(|positions| Elements {
                        collection: values[0],
                        ty: frame.types.apply(args[0].ty()),
                        positions,
                    });
                    self.closure(arg, params, body, elements, frame)?
                }
                _ => self.encode(arg, frame)?,
            };
            values.push(value);
        }
        Ok(values)
    }

    /// Lets the code of `frame` run only on those `args` that are `elements`.
    pub(super) fn restrict(&mut self, args: &[Term], elements: &Elements, frame: &mut Frame) -> Result<()> {
        let Some(&element) = elements.ty.parts().first().filter(|ty| !self.has_references(ty)) else {
            return Ok(());
        };

        for &position in &elements.positions {
            if let Some(is_element) = self.is_element(args[position], element, elements, frame)? {
                frame.guard = self.terms.and(frame.guard, is_element);
            }
        }
        Ok(())
    }

    fn is_element(
        &mut self,
        value: Term,
        ty: &Type,
        elements: &Elements,
        frame: &Frame,
    ) -> Result<Option<Term>> {
        let (program, collection) = (self.program, elements.collection);
        let root = |ty: &Type| ty.class().map(|class| program.root(class));
        let content = self
            .list_method(ListRole::Content)
            .filter(|&id| root(&program[id].params[0].ty) == root(&elements.ty));

        let set = match (content, program.list_constructors(&elements.ty)) {
            _ if matches!(elements.ty, Type::Set(_)) => collection,
            (Some(content), _) => {
                let mut aside = Frame { mode: Mode::Assume, caught: Vec::new(), ..frame.clone() };
                self.call(content, [ty.clone()].into(), vec![collection], Span::default(), &mut aside)?
            }
            (None, Some((some, _)))
                if program.field_types(some, &elements.ty) == [ty.clone()]
                    && program[program.root(some)].constructors.len() == 2 =>
            {
                let (is_defined, held) = (
                    self.is_instance(some, collection)?,
                    self.terms.select(self.variant(some)?, 0, collection),
                );
                let is_held = self.terms.eq(value, held);
                return Ok(Some(self.terms.and(is_defined, is_held)));
            }
            _ => return Ok(None),
        };
        self.note_key(value, ty, frame);

        let mut is_element = self.terms.read(set, value);

        // So a recursion into a list of children ends.
        if ty.class().is_some() && elements.ty.class().is_some() {
            let (own, whole) = (self.tree_size(value), self.tree_size(collection));
            let is_smaller = self.terms.arith(Arith::Lt, own, whole);

            is_element = self.terms.and(is_element, is_smaller);
        }

        Ok(Some(is_element))
    }
}
