//! Loops without recursion.
//!
//! With `case class W(f: W => Int)`, the term `w.f(w)` can run for ever though no function calls itself.
//! Without such a class, closures terminate by the usual argument for the simply typed lambda calculus,
//! provided that the calls inside a closure count as calls of the function that creates it.

use indexmap::IndexSet;
use margay_ir::{ClassId, Expr, FunId, Kind, Pattern, Program, Span, Type};

/// The place where `function` handles a value of a class that holds a function of that same class.
pub fn self_application(program: &Program, function: FunId) -> Option<Span> {
    let mut checked = IndexSet::new();
    let mut found = None;

    for code in program[function].code() {
        code.walk(&mut |inner: &Expr| {
            let mut roots = classes_at(inner).into_iter().map(|class| program.root(class));
            if found.is_none() && roots.any(|root| checked.insert(root) && is_knot(program, root)) {
                found = Some(if inner.span().is_empty() { program[function].span } else { inner.span() });
            }
        });
    }
    found
}

/// The class of the value of `code`, and those of the values that its patterns take apart.
fn classes_at(code: &Expr) -> Vec<ClassId> {
    fn collect(pattern: &Pattern, classes: &mut Vec<ClassId>) {
        classes.extend(pattern.ty.class().filter(|_| !pattern.parts.is_empty()));
        pattern.parts.iter().for_each(|part| collect(part, classes));
    }

    let mut classes = Vec::from_iter(code.ty().class());
    if let Kind::Match(_, cases) = code.kind() {
        cases.iter().for_each(|case| collect(&case.pattern, &mut classes));
    }
    classes
}

/// The declaration decides, since generic code can take a value apart without knowing its type arguments.
fn is_knot(program: &Program, root: ClassId) -> bool {
    // Types that nest without end are not followed to the end, and so cannot be cleared.
    const MOST_TYPES: usize = 500;
    const DEEPEST: usize = 12;

    let start = Type::Class(root, program[root].type_params.iter().cloned().map(Type::Param).collect());
    if !program.has_functions(&start) {
        return false;
    }

    // Each with whether it was reached through a function's parameter.
    let mut reached = IndexSet::from([(start, false)]);
    let mut next = 0;

    while let Some((inner, is_consumed)) = reached.get_index(next).cloned() {
        if (is_consumed && inner.class() == Some(root))
            || reached.len() > MOST_TYPES
            || inner.depth() > DEEPEST
        {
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
