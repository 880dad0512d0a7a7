//! Rewrites that expose the structure of a specification.
//!
//! They may drop an evaluation that would fail, so they serve the search, and never a proof.

use crate::{CallGraph, Expr, Kind, Op, Program};

impl Program {
    /// Inlines `val`s, selections from constructors, and conjuncts that call a non-recursive function.
    pub fn expose(&self, graph: &CallGraph, spec: &Expr) -> Expr {
        const LARGEST_INLINED: usize = 200;

        let conjuncts = self.fold(spec).conjuncts().into_iter().map(|conjunct| {
            if let Some((Op::Call(id, types), args)) = conjunct.as_op()
                && let function = &self[*id]
                && let Some(body) = &function.body
                && function.pre.is_none()
                // How an extension of Scala's library is modelled must not show in new code.
                && (!function.flags.standard || function.flags.method)
                && !graph.is_recursive(*id)
                && !function.has_holes()
                && body.size() <= LARGEST_INLINED
            {
                return self.expose(graph, &function.instantiate(body, types, args));
            }
            conjunct
        });
        Expr::all(conjuncts)
    }

    /// Inlines `val`s and irrefutable matches, and folds what that makes constant.
    pub fn fold(&self, expr: &Expr) -> Expr {
        // Nested `val`s that are each used twice would otherwise grow without bound.
        const MOST_COPIED: usize = 400;

        expr.transform(&mut |inner| match inner.kind() {
            Kind::Let(var, value, body) if body.uses(var) * value.size() <= MOST_COPIED => {
                self.fold(&body.with(var, value))
            }
            Kind::Match(scrutinee, cases) => match cases.first() {
                Some(case) if self.fold(&case.condition(scrutinee)).is_true() => {
                    self.fold(&Expr::lets(case.pattern.bindings(scrutinee), case.body.clone()))
                }
                _ => inner,
            },
            Kind::Op(op, operands) => self.fold_op(op, operands, &inner).unwrap_or(inner),
            _ => inner,
        })
    }

    fn fold_op(&self, op: &Op, operands: &[Expr], whole: &Expr) -> Option<Expr> {
        match (op, operands) {
            (Op::Not, [operand]) => Some(operand.negated()),
            (Op::And, [_, right]) if right.is_false() => Some(right.clone()),
            (Op::Or, [_, right]) if right.is_true() => Some(right.clone()),
            (Op::And, [left, right]) => Some(left.clone().and(right.clone())),
            (Op::Or, [left, right]) => Some(left.clone().or(right.clone())),
            (Op::Implies, [left, right]) => Some(left.negated().or(right.clone())),
            (Op::If, [condition, then, otherwise]) => {
                Some(Expr::if_else(condition.clone(), then.clone(), otherwise.clone(), whole.ty().clone()))
            }
            (Op::Project(index), [tuple]) => Some(tuple.project(*index)),
            (Op::Field(class, index), [value]) => match value.as_op() {
                Some((Op::New(built), fields)) if built == class => fields.get(*index).cloned(),
                _ => None,
            },
            (Op::Is(class), [value]) if self[self.root(*class)].openings.is_empty() => {
                let possible = self.constructors(value.ty());
                match possible.iter().filter(|&&constructor| self.is_subclass(constructor, *class)).count() {
                    0 => Some(Expr::boolean(false)),
                    count => (count == possible.len()).then(|| Expr::boolean(true)),
                }
            }
            _ => None,
        }
    }
}
