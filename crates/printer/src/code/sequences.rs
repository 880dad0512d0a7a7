//! In the IR every sequence is a `List`. This gives code the classes that its variables are written with, and
//! converts where they do not fit.

use margay_ir::{Case, Expr, FunId, Kind, Op, Pattern, Program, Shape, Type, TypeMap, TypeParam, Var};
use margay_typer::{Sequence, Symbols};
use rustc_hash::FxHashMap;

use crate::Writer;

struct Restorer<'a> {
    /// With the types as they are written.
    program: &'a Program,
    symbols: &'a Symbols,
    types: FxHashMap<Var, Type>,
}

impl Writer<'_> {
    /// The program with its sequences as they are written.
    pub fn written_program(&self) -> &Program {
        self.map.with_sequences.as_ref().unwrap_or(self.program)
    }

    /// The type that a part of the body of `function` is written with.
    pub(crate) fn written_type(&self, function: FunId, part: &Expr) -> Type {
        let is_it =
            |code: &Expr| code.span() == part.span() && self.symbols.with_lists_only(code.ty()) == *part.ty();
        let body = self.map.with_sequences.as_ref().and_then(|program| program[function].body.as_ref());
        let found = body.and_then(|body| body.find_all(is_it).into_iter().next());

        found.map_or(part.ty().clone(), |code| code.ty().clone())
    }

    /// `code` for a place in `function` that takes the type `wanted`.
    pub(crate) fn with_sequences(&self, function: FunId, code: &Expr, wanted: Option<&Type>) -> Expr {
        let Some(program) = &self.map.with_sequences else { return code.clone() };
        let mut types: FxHashMap<Var, Type> =
            program[function].params.iter().map(|param| (param.clone(), param.ty.clone())).collect();

        for own in program[function].code() {
            own.walk(&mut |inner| {
                inner.for_each_child(|_, binders| {
                    types.extend(binders.iter().map(|var| (var.clone(), var.ty.clone())))
                })
            });
        }

        Restorer { program, symbols: self.symbols, types }.fitted(code, wanted)
    }
}

/// The elements, if `code` spells out a whole list.
pub(super) fn elements(code: &Expr) -> Option<Vec<Expr>> {
    let (mut elements, mut rest) = (Vec::new(), code);

    while let (Op::New(_), [first, others]) = rest.as_op()? {
        elements.push(first.clone());
        rest = others;
    }

    matches!(rest.as_op()?, (Op::New(_), [])).then_some(elements)
}

/// Takes for each of `params` the first type that stands in its place.
fn bind(params: &[TypeParam], formal: &Type, actual: &Type, found: &mut TypeMap) {
    if let Type::Param(_) = formal {
        found.bind(params, formal, actual);
    }

    formal
        .parts()
        .into_iter()
        .zip(actual.parts())
        .for_each(|(formal, actual)| bind(params, formal, actual, found));
}

impl Restorer<'_> {
    fn kind(&self, ty: &Type) -> Option<Sequence> {
        self.symbols.sequence_of(ty.class()?)
    }

    fn as_kind(&self, ty: &Type, kind: Sequence) -> Type {
        self.symbols.sequence_class(kind).map_or(ty.clone(), |class| ty.at_class(class))
    }

    fn fitted(&mut self, code: &Expr, wanted: Option<&Type>) -> Expr {
        let typed = self.typed(code, wanted);

        match (typed.ty().class(), wanted.and_then(Type::class)) {
            (Some(own), Some(class))
                if self.symbols[class].sequence.is_some() && !self.symbols.is_subclass(own, class) =>
            {
                Expr::op(Op::Convert, vec![typed.clone()], typed.ty().at_class(class))
            }
            _ => typed,
        }
    }

    fn declared(&mut self, var: &Var, ty: &Type) -> Var {
        let is_alike = self.symbols.with_lists_only(ty) == var.ty;
        let ty = self.types.entry(var.clone()).or_insert(if is_alike { ty } else { &var.ty }.clone());

        Var { ty: ty.clone(), ..var.clone() }
    }

    fn typed(&mut self, code: &Expr, wanted: Option<&Type>) -> Expr {
        let is_alike = |ty: &&Type| self.symbols.with_lists_only(ty) == *code.ty();
        let ty = wanted.filter(is_alike).unwrap_or(code.ty()).clone();

        let (kind, ty) = match code.kind() {
            Kind::Var(var) => return self.declared(var, &var.ty).expr().at(code.span()),
            Kind::Let(var, value, rest) => {
                let value = self.fitted(value, self.types.get(var).cloned().as_ref());
                let (var, rest) = (self.declared(var, value.ty()), self.fitted(rest, wanted));

                (Kind::Let(var, value, rest.clone()), rest.ty().clone())
            }
            Kind::Lambda(params, body) => {
                let parts = wanted.filter(|ty| ty.same_head(code.ty())).unwrap_or(&ty).parts();
                let params: Vec<Var> =
                    params.iter().zip(&parts).map(|(param, ty)| self.declared(param, ty)).collect();
                let body = self.fitted(body, parts.last().copied());
                let ty = Type::Function(
                    params.iter().map(|param| param.ty.clone()).collect(),
                    body.ty().clone().into(),
                );

                (Kind::Lambda(params, body), ty)
            }
            Kind::Match(scrutinee, cases) => (self.matching(scrutinee, cases, &ty), ty),
            Kind::Op(Op::Call(callee, types), args) => self.call(*callee, types, args, code),
            Kind::Op(op, operands) => {
                let (operands, ty) = self.operands(op, operands, code, wanted, ty);

                (Kind::Op(op.clone(), operands), ty)
            }
            other => (other.clone(), ty),
        };

        Expr::spanned(kind, ty, code.span())
    }

    fn operands(
        &mut self,
        op: &Op,
        operands: &[Expr],
        whole: &Expr,
        wanted: Option<&Type>,
        ty: Type,
    ) -> (Vec<Expr>, Type) {
        let mut each = |types: Vec<Type>| {
            operands
                .iter()
                .zip(types.iter().cycle())
                .map(|(operand, ty)| self.fitted(operand, Some(ty)))
                .collect()
        };

        match op {
            Op::If | Op::Assert(_) => (each(vec![Type::Boolean, ty.clone(), ty.clone()]), ty),
            Op::Tuple | Op::Collection => (each(ty.parts().into_iter().cloned().collect()), ty),
            Op::New(class) if self.symbols.sequence_of(*class).is_none() => {
                let is_related = |other: &&Type| {
                    other.class().is_some_and(|other| self.symbols.is_subclass(*class, other))
                };
                let ty = wanted
                    .filter(is_related)
                    .zip(ty.class())
                    .map_or(ty.clone(), |(wanted, own)| wanted.at_class(own));

                (
                    operands
                        .iter()
                        .zip(self.program.field_types(*class, &ty))
                        .map(|(field, ty)| self.fitted(field, Some(&ty)))
                        .collect(),
                    ty,
                )
            }
            Op::New(_) => {
                let sequence = wanted
                    .filter(|ty| self.kind(ty).is_some_and(|kind| kind != Sequence::List))
                    .cloned()
                    .unwrap_or(ty);
                let [first, rest] = operands else { return (Vec::new(), sequence) };
                let rest = self.typed(rest, Some(&sequence));
                let ty = if elements(whole).is_some()
                    || self.kind(rest.ty()) == Some(Sequence::List)
                        && self.kind(&sequence) == Some(Sequence::List)
                {
                    sequence
                } else {
                    rest.ty().clone()
                };

                (vec![self.fitted(first, ty.parts().first().copied()), rest], ty)
            }
            _ => {
                let operands: Vec<Expr> = operands.iter().map(|operand| self.typed(operand, None)).collect();
                let subject = operands.first().map_or(&ty, Expr::ty);

                let own = match op {
                    Op::Field(class, 1)
                        if self.kind(subject).is_some() && self.symbols.sequence_of(*class).is_some() =>
                    {
                        Some(subject.clone())
                    }
                    Op::Field(class, index) => self.program.field_types(*class, subject).get(*index).cloned(),
                    Op::Project(index) => subject.parts().get(*index).copied().cloned(),
                    Op::Lookup | Op::Apply if !matches!(subject, Type::Bag(_)) => {
                        subject.parts().last().copied().cloned()
                    }
                    _ => None,
                };

                (operands.clone(), own.unwrap_or(ty))
            }
        }
    }

    fn call(&mut self, id: FunId, types: &[Type], args: &[Expr], whole: &Expr) -> (Kind, Type) {
        let (function, mut found) = (&self.program[id], TypeMap::default());
        let has_receiver = function.flags.method || self.symbols[id].extension.is_some();
        let instance = |found: &TypeMap| {
            function
                .type_params
                .iter()
                .zip(types)
                .map(|(param, own)| found.get(param).unwrap_or(own).clone())
                .collect::<Vec<_>>()
        };
        let mut fitted: Vec<Expr> = Vec::new();

        for (param, arg) in function.params.iter().zip(args) {
            let formal = TypeMap::new(&function.type_params, &instance(&found)).apply(&param.ty);

            // The standard library takes any collection where it says `List`, and generic code takes any type.
            let is_open = (function.flags.standard && self.kind(&param.ty) == Some(Sequence::List))
                || matches!(&param.ty, Type::Param(own) if found.get(own).is_none());
            let arg = if is_open { self.typed(arg, None) } else { self.fitted(arg, Some(&formal)) };

            bind(&function.type_params, &param.ty, arg.ty(), &mut found);
            fitted.push(arg);
        }

        let types = instance(&found);
        let follows_receiver = function.flags.standard && has_receiver && !self.symbols[id].model.is_exact;
        let kind = fitted.first().and_then(|receiver| self.kind(receiver.ty())).filter(|_| follows_receiver);
        let result = kind.map_or(function.result.clone(), |kind| self.with_lists_as(&function.result, kind));
        let result = TypeMap::new(&function.type_params, &types).apply(&result);
        let is_alike = self.symbols.with_lists_only(&result) == *whole.ty();

        (Kind::Op(Op::Call(id, types.into()), fitted), if is_alike { result } else { whole.ty().clone() })
    }

    fn with_lists_as(&self, ty: &Type, kind: Sequence) -> Type {
        let changed = ty.map_parts(|part| self.with_lists_as(part, kind));

        if self.kind(ty) == Some(Sequence::List) {
            self.as_kind(&changed, kind.of_results())
        } else {
            changed
        }
    }

    fn matching(&mut self, scrutinee: &Expr, cases: &[Case], ty: &Type) -> Kind {
        let mut subject = self.typed(scrutinee, None);

        // Only a `Seq` has the pattern `+:`.
        if self.kind(subject.ty()).is_some_and(|kind| !kind.is_seq()) {
            subject =
                Expr::op(Op::Convert, vec![subject.clone()], self.as_kind(subject.ty(), Sequence::List));
        }

        let case = |case: &Case| Case {
            pattern: self.pattern(&case.pattern, subject.ty()),
            guard: case.guard.as_ref().map(|guard| self.typed(guard, None)),
            body: self.fitted(&case.body, Some(ty)),
        };

        let cases = cases.iter().map(case).collect();

        Kind::Match(subject, cases)
    }

    fn pattern(&mut self, pattern: &Pattern, ty: &Type) -> Pattern {
        let types: Vec<Type> = match (&pattern.shape, self.kind(ty)) {
            (Shape::Constructor(_), Some(kind)) => {
                ty.parts().into_iter().cloned().chain([self.as_kind(ty, kind.of_results())]).collect()
            }
            (Shape::Constructor(class), None) => self.program.field_types(*class, ty),
            (Shape::Tuple, _) => ty.parts().into_iter().cloned().collect(),
            _ => pattern.parts.iter().map(|part| part.ty.clone()).collect(),
        };

        Pattern {
            ty: ty.clone(),
            binder: pattern.binder.as_ref().map(|binder| self.declared(binder, ty)),
            shape: pattern.shape.clone(),
            parts: pattern.parts.iter().zip(&types).map(|(part, ty)| self.pattern(part, ty)).collect(),
        }
    }
}
