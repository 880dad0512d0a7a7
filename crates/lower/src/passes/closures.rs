//! Equality of functions, reached through a type parameter.
//!
//! A generic function is proved for values that equal themselves when they are computed twice. Closures
//! are compared by reference, so such a proof does not cover them.

use margay_ir::{Expr, FunId, Function, Kind, Op, Program, Shape, Span, Type};
use margay_typer::outside_subset;
use rustc_hash::FxHashSet;

use crate::Lowered;

/// Type parameters whose values are compared, each as a function and a position.
type Compared = FxHashSet<(FunId, usize)>;

impl Lowered {
    pub(crate) fn refuse_compared_closures(&mut self) {
        let compared = self.compared_type_params();

        for id in self.program.function_ids() {
            let function = &self.program[id];
            let mut sites =
                own_code(function).into_iter().flat_map(|code| passed_on(&self.program, code, &compared));
            let site = sites.find(|(ty, _)| self.program.has_functions(ty));
            drop(sites);
            if let Some((_, span)) = site {
                let reason = outside_subset(span, "comparing functions, as this generic call does,");
                self.refuse(id, reason);
            }
        }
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
