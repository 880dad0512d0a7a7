//! Path conditions: what is known at a place in a function.

use crate::{Expr, Fresh, Kind, Op, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Bind(Var, Expr),
    Assume(Expr),
}

/// Bindings and facts in the order they are met, so that each may rely on those before it.
#[derive(Clone, Debug, Default)]
pub struct Path {
    steps: Vec<Step>,
}

impl Path {
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn assume(&mut self, fact: &Expr) {
        self.steps.extend(fact.conjuncts().into_iter().map(Step::Assume));
    }

    pub fn bind(&mut self, var: Var, value: Expr) {
        self.steps.push(Step::Bind(var, value));
    }

    pub fn facts(&self) -> impl Iterator<Item = &Expr> {
        self.steps.iter().filter_map(|step| match step {
            Step::Assume(fact) => Some(fact),
            Step::Bind(..) => None,
        })
    }

    pub fn bindings(&self) -> impl Iterator<Item = (&Var, &Expr)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Bind(var, value) => Some((var, value)),
            Step::Assume(_) => None,
        })
    }

    pub fn definition(&self, var: &Var) -> Option<&Expr> {
        self.bindings().find(|(bound, _)| *bound == var).map(|(_, value)| value)
    }

    /// `expr` with each bound variable replaced by its definition, so that aliases compare equal.
    pub fn expand(&self, expr: &Expr) -> Expr {
        expr.transform(&mut |inner| match inner.kind() {
            Kind::Var(var) => self.definition(var).map_or(inner.clone(), |value| self.expand(value)),
            Kind::Op(Op::Project(index), operands) => operands[0].project(*index),
            _ => inner,
        })
    }

    /// Whether `fact` is literally on the path, up to aliases.
    pub fn states(&self, fact: &Expr) -> bool {
        let fact = self.expand(fact);
        self.facts().any(|known| self.expand(known) == fact)
    }

    /// This path, continued from the top of `code` to the node `target` inside it.
    ///
    /// The second result lists the variables that nothing defines: parameters of lambdas and `choose`s
    /// on the way.
    pub fn to(&self, code: &Expr, target: &Expr, fresh: &mut Fresh) -> (Path, Vec<Var>) {
        let mut path = self.clone();
        let mut unbound = Vec::new();

        let mut here = code;
        for index in way_back(code, target).into_iter().flatten().rev() {
            let next = here.children()[index];
            match here.kind() {
                Kind::Op(Op::If | Op::And | Op::Implies | Op::Assert(_), operands) if index == 1 => {
                    path.assume(&operands[0])
                }
                Kind::Op(Op::If | Op::Or, operands) if index > 0 => path.assume(&operands[0].negated()),
                Kind::Let(var, value, _) if index == 1 => path.bind(var.clone(), value.clone()),
                Kind::Match(scrutinee, cases) if index > 0 => path.enter_case(scrutinee, cases, next, fresh),
                Kind::Lambda(params, _) => unbound.extend(params.iter().cloned()),
                Kind::Choose(var, _) => unbound.push(var.clone()),
                _ => {}
            }
            here = next;
        }
        (path, unbound)
    }

    fn enter_case(&mut self, scrutinee: &Expr, cases: &[crate::Case], child: &Expr, fresh: &mut Fresh) {
        let is_plain = |expr: &Expr| expr.as_var().is_some();
        let value = match scrutinee.as_op() {
            Some((Op::Tuple, parts)) if parts.iter().all(is_plain) => scrutinee.clone(),
            _ if is_plain(scrutinee) => scrutinee.clone(),
            _ => {
                let subject = fresh.var("", scrutinee.ty().clone());
                self.bind(subject.clone(), scrutinee.clone());
                subject.expr()
            }
        };

        for case in cases {
            let in_guard = case.guard.as_ref().is_some_and(|guard| guard.is(child));
            if !in_guard && !case.body.is(child) {
                self.assume(&case.condition(&value).negated());
                continue;
            }

            self.assume(&case.pattern.condition(&value));
            case.pattern.bindings(&value).into_iter().for_each(|(var, part)| self.bind(var, part));
            case.guard.iter().filter(|_| !in_guard).for_each(|guard| self.assume(guard));
            return;
        }
    }
}

/// The position of each node among its siblings, from `target` up to `code`.
fn way_back(code: &Expr, target: &Expr) -> Option<Vec<usize>> {
    if code.is(target) {
        return Some(Vec::new());
    }
    code.children().into_iter().enumerate().find_map(|(index, child)| {
        let mut way = way_back(child, target)?;
        way.push(index);
        Some(way)
    })
}
