//! Comparisons of values that the JVM does not compare by their structure: arrays, instances of plain classes,
//! and functions that are reached through a type parameter.
//!
//! A generic function is proved for values that equal themselves when they are computed twice. So such a proof
//! does not cover these.

use margay_ir::{ClassId, Expr, FunId, Function, Kind, Op, Program, Shape, Span, Type, Unsupported};
use margay_typer::outside_subset;
use rustc_hash::FxHashSet;

use crate::{Lowered, instead};

/// Type parameters whose values are compared, each as a function and a position.
type Compared = FxHashSet<(FunId, usize)>;

impl Lowered {
    pub(crate) fn refuse_comparisons_by_identity(&mut self) {
        let compared = self.compared_type_params();

        for id in self.program.function_ids() {
            let function = &self.program[id];
            let own = function
                .code()
                .filter(|_| !function.flags.bundled)
                .find_map(|code| self.compared_identity(function, code));
            let passed =
                own_code(function).into_iter().flat_map(|code| passed_on(&self.program, code, &compared));
            let cause = own.into_iter().chain(passed).find_map(|(ty, span)| self.why_incomparable(&ty, span));

            if let Some(cause) = cause {
                self.refuse(id, cause);
            }
        }
    }

    fn why_incomparable(&self, ty: &Type, span: Span) -> Option<Unsupported> {
        if self.program.can_hold(ty, &|part| self.is_no_seq(part)) {
            Some(instead(span, "comparing arrays, iterators or views", "compare their `toList`"))
        } else if self.has_identity(ty) {
            Some(instead(
                span,
                "comparing instances by their identity, or by an `equals` of their own,",
                "use a case class",
            ))
        } else {
            self.program
                .has_functions(ty)
                .then(|| outside_subset(span, "comparing functions, as this generic call does,"))
        }
    }

    /// Whether it is held as a list, and is not compared like one.
    fn is_no_seq(&self, ty: &Type) -> bool {
        self.sequence_kind(ty).is_some_and(|kind| !kind.is_seq())
    }

    fn has_identity(&self, ty: &Type) -> bool {
        let is_plain = |part: &Type| {
            self.program.constructors(part).iter().any(|&class| self.symbols[class].has_identity)
        };

        self.program.can_hold(ty, &|part| self.is_no_seq(part) || is_plain(part))
    }

    /// A type with an identity that `code` compares itself, and the place.
    fn compared_identity(&self, function: &Function, code: &Expr) -> Option<(Type, Span)> {
        let mut found = None;

        code.walk(&mut |inner| {
            let compared = match (inner.as_op(), inner.ty()) {
                (Some((Op::Eq | Op::Ne, _)), _) if function.defines_capture(inner) => None,
                (Some((Op::Eq | Op::Ne, sides)), _) if sides.iter().any(|side| self.is_no_seq(side.ty())) => {
                    sides.iter().map(Expr::ty).find(|ty| self.is_no_seq(ty))
                }
                (Some((Op::Eq | Op::Ne, [left, right])), _) => {
                    let is_told_by_class = self.is_plain_data(right) && !self.has_own_equals(left.ty());

                    (!self.is_plain_data(left) && !is_told_by_class).then(|| left.ty())
                }
                (_, Type::Set(key) | Type::Bag(key) | Type::Map(key, _)) => {
                    Some(&**key).filter(|key| self.has_identity(key))
                }
                _ => None,
            };

            found = found.take().or(compared.map(|ty| (ty.clone(), inner.span())));
        });

        found
    }

    /// Whether a comparison with it reaches nothing that has an identity, as one with `None` or `Success(1)`.
    fn is_plain_data(&self, value: &Expr) -> bool {
        match value.as_op() {
            Some((Op::New(class), fields)) if !self.is_no_seq(value.ty()) => {
                !self.symbols[*class].has_identity && fields.iter().all(|field| self.is_plain_data(field))
            }
            _ => !self.has_identity(value.ty()),
        }
    }

    fn has_own_equals(&self, ty: &Type) -> bool {
        let defines_it = |&class: &ClassId| {
            self.symbols[class].has_identity && self.symbols.member(class, "equals").is_some()
        };

        self.program.can_hold(ty, &|part| {
            self.is_no_seq(part) || self.program.constructors(part).iter().any(defines_it)
        })
    }

    fn compared_type_params(&self) -> Compared {
        let mut compared = Compared::default();

        loop {
            let before = compared.len();
            for id in self.program.function_ids().filter(|&id| !self.program[id].type_params.is_empty()) {
                let mut types = Vec::new();
                for code in own_code(&self.program[id]) {
                    types.extend(compared_directly(code));
                    types.extend(passed_on(&self.program, code, &compared).into_iter().map(|(ty, _)| ty));
                }

                for (position, param) in self.program[id].own_types().iter().enumerate() {
                    if types.iter().any(|ty| ty.exists(&|part| part == param)) {
                        compared.insert((id, position));
                    }
                }
            }
            if compared.len() == before {
                return compared;
            }
        }
    }
}

/// Leaves out the library's contracts, and the context that a local function gets as its precondition.
fn own_code(function: &Function) -> Vec<&Expr> {
    let pre = function.pre.iter().filter(|_| !function.flags.local);
    let contracts = pre.chain(function.post.iter().map(|post| &post.condition));
    function.body.iter().chain(contracts.filter(|_| !function.flags.bundled)).collect()
}

fn compared_directly(code: &Expr) -> Vec<Type> {
    let mut types = Vec::new();
    code.walk(&mut |inner| match (inner.as_op(), inner.ty()) {
        (Some((Op::Eq | Op::Ne, [left, _])), _) => types.push(left.ty().clone()),
        (_, Type::Set(key) | Type::Bag(key) | Type::Map(key, _)) => types.push((**key).clone()),
        _ => {}
    });
    types
}

/// The type arguments in `code` whose values the callee compares. Invariants and extractors are callees too.
fn passed_on(program: &Program, code: &Expr, compared: &Compared) -> Vec<(Type, Span)> {
    let mut found = Vec::new();
    let mut note = |callee: FunId, types: Vec<&Type>, span: Span| {
        let types =
            types.into_iter().enumerate().filter(|&(position, _)| compared.contains(&(callee, position)));
        found.extend(types.map(|(_, ty)| (ty.clone(), span)));
    };

    code.walk(&mut |inner| match inner.kind() {
        Kind::Op(Op::Call(callee, types), _) => note(*callee, types.iter().collect(), inner.span()),
        Kind::Op(Op::New(class), _) => {
            let initialisers = program.initialisers(*class);
            program
                .invariants(*class)
                .into_iter()
                .chain(initialisers)
                .for_each(|callee| note(callee, inner.ty().parts(), inner.span()))
        }
        Kind::Match(_, cases) => {
            let mut pending: Vec<_> = cases.iter().map(|case| &case.pattern).collect();
            while let Some(pattern) = pending.pop() {
                if let Shape::Extractor(unapply, types) = &pattern.shape {
                    note(*unapply, types.iter().collect(), inner.span());
                }
                pending.extend(&pattern.parts);
            }
        }
        _ => {}
    });
    found
}
