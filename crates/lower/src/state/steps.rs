//! Statements that wait for the code after them, and the tuples that carry changed variables out of a piece of code.

use margay_ir::{Case, Check, ClassId, Expr, Kind, Op, Pattern, Shape, Span, Type, Var};
use margay_typer::outside_subset;

use super::{Rewriter, Rewritten};
use crate::node;

/// Each takes what follows it.
#[derive(Default)]
pub struct Steps(Vec<Box<dyn FnOnce(Expr) -> Expr>>);

impl Steps {
    pub fn push(&mut self, step: impl FnOnce(Expr) -> Expr + 'static) {
        self.0.push(Box::new(step));
    }

    pub fn bind(&mut self, var: Var, value: Expr) {
        self.bind_at(var, value, Span::default());
    }

    pub fn bind_at(&mut self, var: Var, value: Expr, span: Span) {
        self.push(move |rest| Expr::spanned(Kind::Let(var, value, rest.clone()), rest.ty().clone(), span));
    }

    pub fn check(&mut self, check: Check, condition: Expr, span: Span) {
        self.push(move |rest| {
            node(Op::Assert(check), vec![condition, rest.clone()], rest.ty().clone(), span)
        });
    }

    /// Nothing that is added later runs.
    pub fn end_with(&mut self, last: Expr) {
        self.push(move |_| last);
    }

    pub fn close(self, last: Expr) -> Expr {
        self.0.into_iter().rfold(last, |rest, step| step(rest))
    }
}

/// The type of a value, unless that is `Unit`, together with those of `vars`.
pub fn packed_type(value: &Type, vars: &[Var]) -> Type {
    let own = Some(value.clone()).filter(|ty| *ty != Type::Unit);

    Type::tuple(own.into_iter().chain(vars.iter().map(|var| var.ty.clone())).collect())
}

impl Rewriter<'_> {
    /// Evaluates `value` now, and gives what stands for it later.
    pub(super) fn settled(&mut self, value: Expr, steps: &mut Steps) -> Expr {
        if matches!(value.kind(), Kind::Var(_) | Kind::Literal(_) | Kind::Lambda(..)) {
            return value;
        }

        let var = self.unnamed(value.ty().clone());

        steps.bind(var.clone(), value);
        var.expr()
    }

    /// `value`, which is written with the type `own`, together with the versions of `vars`.
    pub(super) fn pack(
        &mut self,
        value: Expr,
        own: &Type,
        vars: &[Var],
        ty: Type,
        steps: &mut Steps,
    ) -> Expr {
        let is_dropped = *own == Type::Unit;
        let value = if is_dropped { self.settled(value, steps) } else { value };
        let versions = vars.iter().map(|var| self.version(var).expr());
        let parts: Vec<Expr> = (!is_dropped).then_some(value).into_iter().chain(versions).collect();

        if parts.len() > 1 { Expr::op(Op::Tuple, parts, ty) } else { Expr::tuple(parts) }
    }

    /// Takes apart what [`Rewriter::pack`] made, and gives the value.
    pub(super) fn unpack(&mut self, packed: Expr, own: &Type, vars: &[Var], steps: &mut Steps) -> Expr {
        let value = (*own != Type::Unit).then(|| self.unnamed(own.clone()));
        let mut parts: Vec<Var> =
            value.iter().cloned().chain(vars.iter().map(|var| self.next_version(var))).collect();

        if parts.is_empty() {
            parts.push(self.unnamed(Type::Unit));
        }

        steps.push(move |rest| Expr::destructure(&parts, packed, rest));
        value.map_or(Expr::unit(), |value| value.expr())
    }

    /// The type of code that gives a `packed` value, unless it makes the function return.
    pub(super) fn or_returned(&self, packed: Type) -> Rewritten<Type> {
        let either = self.lowered.symbols.standard_class("scala.Either");
        let missing = || outside_subset(Span::default(), "`return`");

        Ok(Type::Class(either.ok_or_else(missing)?, [self.result.clone(), packed].into()))
    }

    /// `Left` and `Right`.
    fn sides(&self, either: &Type) -> [ClassId; 2] {
        [0, 1].map(|side| self.lowered.program.constructors(either)[side])
    }

    /// How the code at hand says that the function gives `finished`.
    pub(super) fn leaving(&self, finished: Expr) -> Expr {
        self.exit
            .as_ref()
            .map_or(finished.clone(), |ty| Expr::op(Op::New(self.sides(ty)[0]), vec![finished], ty.clone()))
    }

    /// How code of type `either` says that the function goes on.
    pub(super) fn staying(&self, packed: Expr, either: Option<&Type>) -> Expr {
        either.map_or(packed.clone(), |ty| Expr::op(Op::New(self.sides(ty)[1]), vec![packed], ty.clone()))
    }

    /// Leaves if `outcome` says so. Otherwise the steps go on with what this gives.
    pub(super) fn unless_returned(&mut self, outcome: Expr, steps: &mut Steps) -> Expr {
        let (either, sides) = (outcome.ty().clone(), self.sides(outcome.ty()));
        let [finished, packed] = [0, 1].map(|side| self.unnamed(either.parts()[side].clone()));
        let pattern = |class: ClassId, var: &Var| {
            Pattern::new(Shape::Constructor(class), vec![Pattern::variable(var)], either.clone())
        };
        let (left, right) = (
            Case::new(pattern(sides[0], &finished), self.leaving(finished.expr())),
            pattern(sides[1], &packed),
        );

        steps.push(move |rest| {
            Expr::matching(outcome, vec![left, Case::new(right, rest.clone())], rest.ty().clone())
        });
        packed.expr()
    }
}
