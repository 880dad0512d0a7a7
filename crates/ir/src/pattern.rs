//! Patterns, and what they mean in terms of tests and selections.

use crate::{Case, Check, ClassId, Expr, FunId, Kind, Literal, Op, Type, Types, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The type of the value that is matched here.
    pub ty: Type,
    pub binder: Option<Var>,
    pub shape: Shape,
    pub parts: Vec<Pattern>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    Any,
    Literal(Literal),
    /// A case class, with a part for each field.
    Constructor(ClassId),
    /// Any instance of a class; no parts.
    Instance(ClassId),
    Tuple,
    /// One part, which is matched against the result of calling this `unapply`.
    Extractor(FunId, Types),
    /// Any one of the parts, which bind nothing.
    Alternatives,
}

impl Pattern {
    pub fn new(shape: Shape, parts: Vec<Pattern>, ty: Type) -> Self {
        Self { ty, binder: None, shape, parts }
    }

    pub fn wildcard(ty: Type) -> Self {
        Self::new(Shape::Any, Vec::new(), ty)
    }

    pub fn variable(var: &Var) -> Self {
        Self { binder: Some(var.clone()), ..Self::wildcard(var.ty.clone()) }
    }

    pub fn binders(&self) -> Vec<Var> {
        fn collect(pattern: &Pattern, binders: &mut Vec<Var>) {
            binders.extend(pattern.binder.clone());
            pattern.parts.iter().for_each(|part| collect(part, binders));
        }

        let mut binders = Vec::new();
        collect(self, &mut binders);
        binders
    }

    /// The `unapply` functions that matching calls.
    pub fn extractors(&self) -> Vec<FunId> {
        let own = match self.shape {
            Shape::Extractor(function, _) => Some(function),
            _ => None,
        };
        own.into_iter().chain(self.parts.iter().flat_map(Pattern::extractors)).collect()
    }

    /// Rebuilds the pattern, parts first.
    pub fn transform(&self, change: &mut impl FnMut(Pattern) -> Pattern) -> Pattern {
        let parts = self.parts.iter().map(|part| part.transform(change)).collect();
        change(Pattern { ty: self.ty.clone(), binder: self.binder.clone(), shape: self.shape.clone(), parts })
    }

    /// True when `value` matches.
    pub fn condition(&self, value: &Expr) -> Expr {
        let parts =
            self.parts.iter().enumerate().map(|(index, part)| part.condition(&self.select(value, index)));

        match &self.shape {
            Shape::Alternatives => Expr::any(parts),
            Shape::Literal(literal) => {
                value.clone().equals(Expr::new(Kind::Literal(literal.clone()), self.ty.clone()))
            }
            Shape::Constructor(class) | Shape::Instance(class) => {
                parts.fold(value.is_instance(*class), Expr::and)
            }
            Shape::Any | Shape::Tuple | Shape::Extractor(..) => Expr::all(parts),
        }
    }

    /// What each binder stands for, once `value` is known to match.
    pub fn bindings(&self, value: &Expr) -> Vec<(Var, Expr)> {
        let mut bindings = Vec::new();
        self.bind(value, &mut bindings);
        bindings
    }

    fn bind(&self, value: &Expr, bindings: &mut Vec<(Var, Expr)>) {
        bindings.extend(self.binder.clone().map(|binder| (binder, value.clone())));
        for (index, part) in self.parts.iter().enumerate() {
            part.bind(&self.select(value, index), bindings);
        }
    }

    fn select(&self, value: &Expr, index: usize) -> Expr {
        let op = match &self.shape {
            Shape::Constructor(class) => Op::Field(*class, index),
            Shape::Extractor(function, types) => Op::Call(*function, types.clone()),
            Shape::Tuple => return value.project(index),
            _ => return value.clone(),
        };
        Expr::spanned(Kind::Op(op, vec![value.clone()]), self.parts[index].ty.clone(), value.span())
    }
}

impl Case {
    pub fn new(pattern: Pattern, body: Expr) -> Self {
        Self { pattern, guard: None, body }
    }

    /// True when this case accepts `value`.
    pub fn condition(&self, value: &Expr) -> Expr {
        let guard = self.guard.iter().map(|guard| Expr::lets(self.pattern.bindings(value), guard.clone()));
        guard.fold(self.pattern.condition(value), Expr::and)
    }
}

impl Expr {
    /// The meaning of a `match` as conditionals; any other expression is returned as it is.
    pub fn without_match(&self) -> Expr {
        let Kind::Match(scrutinee, cases) = self.kind() else { return self.clone() };

        // Nothing in the cases can mention this id, so nested matches may share it.
        let subject = Var { id: u32::MAX, name: "".into(), ty: scrutinee.ty().clone() };
        let value = subject.expr().at(scrutinee.span());

        let failure =
            Expr::spanned(Kind::Op(Op::Fail(Check::Exhaustive), Vec::new()), self.ty().clone(), self.span());
        let chain = cases.iter().rfold(failure, |rest, case| {
            let body = Expr::lets(case.pattern.bindings(&value), case.body.clone());
            Expr::if_else(case.condition(&value), body, rest, self.ty().clone())
        });
        Expr::let_in(subject, scrutinee.clone(), chain)
    }
}
