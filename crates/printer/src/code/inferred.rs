//! What scalac infers by itself, so that the printer writes only the types it must.

use itertools::Itertools;
use margay_ir::{Class, Expr, Kind, Op, Program, Type, TypeMap, TypeParam};

/// The type that scalac gives `expr` when it expects none: a constructor has its own class.
pub(crate) fn inferred_type(expr: &Expr) -> Type {
    let of_branches = |branches: Vec<&Expr>| {
        let types = branches.into_iter().filter(|branch| !branch.is_failure()).map(inferred_type);
        types.into_iter().all_equal_value().unwrap_or_else(|_| expr.ty().clone())
    };

    match expr.kind() {
        Kind::Op(Op::New(class), _) => expr.ty().at_class(*class),
        Kind::Op(Op::Tuple, parts) => Type::Tuple(parts.iter().map(inferred_type).collect()),
        Kind::Op(Op::If, parts) => of_branches(parts[1..].iter().collect()),
        Kind::Match(_, cases) => of_branches(cases.iter().map(|case| &case.body).collect()),
        Kind::Let(_, _, rest) => inferred_type(rest),
        _ => expr.ty().clone(),
    }
}

/// Whether `expr` has nothing in it that tells its type arguments, as in `Nil()` and `Set()`.
pub(super) fn is_empty_container(expr: &Expr) -> bool {
    matches!(expr.as_op(), Some((Op::New(_) | Op::Collection, [])))
}

/// Whether the arguments alone make scalac infer exactly `types` for `params`.
pub(super) fn arguments_tell(params: &[TypeParam], types: &[Type], formals: &[Type], args: &[Expr]) -> bool {
    params.iter().zip(types).all(|(param, wanted)| {
        formals.iter().zip(args).filter(|(_, arg)| !is_empty_container(arg)).any(|(formal, arg)| {
            let actual = match (formal, inferred_type(arg)) {
                (Type::Class(class, _), actual) => actual.at_class(*class),
                (_, actual) => actual,
            };
            let mut found = TypeMap::default();
            found.bind(params, formal, &actual) && found.get(param) == Some(wanted)
        })
    })
}

/// Scala takes `Nothing` for a covariant parameter that no field has.
pub(super) fn is_left_as_nothing(class: &Class, position: usize) -> bool {
    let param = Type::Param(class.type_params[position].clone());
    class.is_covariant[position] && !class.fields.iter().any(|field| field.ty.exists(&|part| *part == param))
}

/// Whether scalac infers `Nothing` for a type argument of `expr`, as it does for `Nil` and `Left(1)`.
pub(crate) fn infers_nothing(program: &Program, expr: &Expr) -> bool {
    expr.results().iter().all(|result| match result.as_op() {
        Some((Op::New(id), parts)) => {
            let class = &program[*id];
            let lacks_own = (0..class.type_params.len()).any(|position| is_left_as_nothing(class, position));
            (lacks_own && inferred_type(expr).class() == Some(*id))
                || (!parts.is_empty() && parts.iter().all(|part| infers_nothing(program, part)))
        }
        Some((Op::Tuple, parts)) => parts.iter().any(|part| infers_nothing(program, part)),
        _ => false,
    })
}
