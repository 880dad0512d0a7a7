//! Loops without recursion.
//!
//! With `case class W(f: W => Int)`, the term `w.f(w)` can run for ever though no function calls itself.
//! Without such a class, closures terminate by the usual argument for the simply typed lambda calculus,
//! provided that the calls inside a closure count as calls of the function that creates it.

use indexmap::IndexSet;
use margay_ir::{Expr, FunId, Program, Span, Type};

/// The place where `function` handles a value of a class that holds a function of that same class.
pub fn self_application(program: &Program, function: FunId) -> Option<Span> {
    let mut checked = IndexSet::new();
    let mut found = None;

    for code in program[function].code() {
        code.walk(&mut |inner: &Expr| {
            if found.is_none()
                && inner.ty().class().is_some()
                && checked.insert(inner.ty().clone())
                && is_knot(program, inner.ty())
            {
                found = Some(if inner.span().is_empty() { program[function].span } else { inner.span() });
            }
        });
    }
    found
}

fn is_knot(program: &Program, ty: &Type) -> bool {
    // Types that nest without end are not followed to the end, and so cannot be cleared.
    const MOST_TYPES: usize = 500;
    const DEEPEST: usize = 12;

    if !program.has_functions(ty) {
        return false;
    }

    // Each with whether it was reached through a function's parameter.
    let start = program.erase(ty);
    let mut reached = IndexSet::from([(start.clone(), false)]);
    let mut next = 0;

    while let Some((inner, is_consumed)) = reached.get_index(next).cloned() {
        if (is_consumed && inner == start) || reached.len() > MOST_TYPES || inner.depth() > DEEPEST {
            return true;
        }

        match &inner {
            Type::Function(params, result) => {
                reached.extend(params.iter().map(|param| (param.clone(), true)));
                reached.insert(((**result).clone(), is_consumed));
            }
            Type::Class(..) => {
                let fields =
                    program.constructors(&inner).iter().flat_map(|&class| program.field_types(class, &inner));
                reached.extend(fields.map(|field| (program.erase(&field), is_consumed)));
            }
            _ => reached.extend(inner.parts().into_iter().map(|part| (part.clone(), is_consumed))),
        }
        next += 1;
    }
    false
}
