//! Where code compares values, and the values that `==` does not compare by their structure.
//!
//! Those are called *references* here: functions, which the JVM compares by identity, and instances of the
//! subclasses that other programs may add, whose `equals` can be anything. A `Double` inside another value is one
//! too: a NaN equals only the very same box, and the two zeros are equal but differ.

use crate::{Expr, Function, Op, Program, Type};

impl Program {
    /// Whether a value of type `ty` can be an instance of a subclass that this program lacks.
    pub fn may_be_unseen(&self, ty: &Type) -> bool {
        ty.class().is_some_and(|class| !self[class].openings.is_empty())
    }

    /// Whether a value of type `ty` can be or hold a reference.
    pub fn has_references(&self, ty: &Type) -> bool {
        self.can_hold(ty, &|part| {
            matches!(part, Type::Function(..) | Type::Double) || self.may_be_unseen(part)
        })
    }

    /// The types of the values that a call to `function` compares with each other, outside its callees.
    pub fn compared_types(&self, function: &Function) -> Vec<Type> {
        // The real libraries lack the postconditions of the bundled ones.
        let post = function.post.iter().filter(|_| !function.flags.bundled).map(|post| &post.condition);

        let mut types = Vec::new();
        for code in function.pre.iter().chain(&function.body).chain(post) {
            code.walk(&mut |inner| {
                types.extend(self.compared_type(inner).filter(|_| !function.defines_capture(inner)).cloned());
            });
        }
        types
    }

    fn compared_type<'a>(&self, code: &'a Expr) -> Option<&'a Type> {
        let is_bare = |side: &Expr| matches!(side.as_op(), Some((Op::New(_), [])));

        let collection = match code.as_op()? {
            (Op::Eq | Op::Ne, [left, right]) => {
                let only_tests_class = is_bare(left) || (is_bare(right) && !self.may_be_unseen(left.ty()));
                return (!only_tests_class && *left.ty() != Type::Double).then(|| left.ty());
            }
            (Op::Collection, [_, _, ..]) => code.ty(),
            (Op::Union | Op::Intersection | Op::Difference | Op::Subset, [first, _])
            | (Op::Contains | Op::Lookup | Op::Update | Op::Remove, [first, ..]) => first.ty(),
            _ => return None,
        };
        collection.parts().first().copied()
    }
}

impl Function {
    /// Whether `equation` is a part of the precondition that the front end wrote, to say what a captured `val`
    /// stands for. It never runs, so it means "is that value" whatever `equals` does.
    pub fn defines_capture(&self, equation: &Expr) -> bool {
        self.flags.local
            && (equation.span().is_empty() || equation.span() == self.span)
            && matches!(equation.as_op(), Some((Op::Eq, [captured, _])) if captured.as_var().is_some())
            && self.pre.iter().flat_map(Expr::conjuncts).any(|conjunct| conjunct.is(equation))
    }
}

impl Program {
    /// Whether `class` is the one that holds the `compare` of one of Scala's `Ordering`s.
    pub fn is_ordering(&self, class: crate::ClassId) -> bool {
        let is_method = |method: &Function| {
            method.flags.standard
                && method.params.first().is_some_and(|this| this.ty.class() == self[class].parent)
        };

        &*self[class].name == "<Ordering>" && self.functions.iter().any(is_method)
    }
}
