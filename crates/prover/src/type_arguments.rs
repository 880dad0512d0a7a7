//! The types at which code calls generic functions.

use margay_ir::{FunId, Kind, Op, Pattern, Program, Shape, Type};

/// A generic function, the position of one of its type parameters, and the type that a call gives it.
pub type TypeArgument = (FunId, usize, Type);

/// The type arguments of all calls that `function` makes, to invariants, `val`s and extractors too.
pub fn type_arguments(program: &Program, function: FunId) -> Vec<TypeArgument> {
    let mut calls: Vec<(FunId, Vec<Type>)> = Vec::new();

    for code in program[function].code() {
        code.walk(&mut |inner| match (inner.kind(), inner.ty()) {
            (Kind::Op(Op::Call(callee, types), _), _) => calls.push((*callee, types.to_vec())),
            (Kind::Op(Op::New(class), _), Type::Class(_, types)) => {
                calls.extend(
                    [program.invariants(*class), program.initialisers(*class)]
                        .concat()
                        .into_iter()
                        .map(|callee| (callee, types.to_vec())),
                );
            }
            (Kind::Match(_, cases), _) => cases.iter().for_each(|case| extractors(&case.pattern, &mut calls)),
            _ => {}
        });
    }

    let numbered = |(callee, types): (FunId, Vec<Type>)| {
        types.into_iter().enumerate().map(move |(position, ty)| (callee, position, ty))
    };
    calls.into_iter().flat_map(numbered).collect()
}

fn extractors(pattern: &Pattern, calls: &mut Vec<(FunId, Vec<Type>)>) {
    if let Shape::Extractor(callee, types) = &pattern.shape {
        calls.push((*callee, types.to_vec()));
    }
    pattern.parts.iter().for_each(|part| extractors(part, calls));
}
