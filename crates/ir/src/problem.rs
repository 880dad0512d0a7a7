//! Synthesis problems and their solutions.

use crate::{Case, Expr, Fresh, Op, Path, Pattern, Shape, Type, Var};

/// Find `outputs` that make `spec` true for all `inputs` that follow `path`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The parameters of the function. Subproblems keep them, so one test serves a whole search.
    pub inputs: Vec<Var>,
    pub path: Path,
    /// The inputs and bound variables that a solution may mention.
    pub scope: Vec<Var>,
    /// More variables that a solution may mention, but that are not worth trying in terms.
    pub spare: Vec<Var>,
    pub outputs: Vec<Var>,
    pub spec: Expr,
    /// Terms that the user suggests, which count as a single node.
    pub hints: Vec<Expr>,
    /// In a repair, the faulty code that stands here now. Only repair rules apply while there is one.
    pub guide: Option<Expr>,
    pub fresh: Fresh,
}

impl Problem {
    pub fn new(inputs: Vec<Var>, path: Path, outputs: Vec<Var>, spec: Expr, fresh: Fresh) -> Self {
        Self {
            scope: inputs.clone(),
            spare: Vec::new(),
            inputs,
            path,
            outputs,
            spec,
            hints: Vec::new(),
            guide: None,
            fresh,
        }
    }

    /// The type of a solution: the tuple of the outputs.
    pub fn output_type(&self) -> Type {
        Type::tuple(self.outputs.iter().map(|output| output.ty.clone()).collect())
    }

    /// The inputs, then the variables that the path binds.
    pub fn variables(&self) -> Vec<Var> {
        self.inputs.iter().chain(self.path.bindings().map(|(var, _)| var)).cloned().collect()
    }

    pub fn mentions_outputs(&self, expr: &Expr) -> bool {
        expr.mentions_any(&self.outputs)
    }

    /// Whether the specification has `passes` examples.
    pub fn has_examples(&self) -> bool {
        self.spec.exists(|inner| matches!(inner.as_op(), Some((Op::Examples, _))))
    }

    /// Whether a solution may contain `expr`.
    pub fn can_write(&self, expr: &Expr) -> bool {
        expr.free_vars().iter().all(|var| self.scope.contains(var) || self.spare.contains(var))
    }

    pub fn assuming(&self, fact: &Expr) -> Problem {
        let mut problem = self.clone();
        problem.path.assume(fact);
        problem
    }

    pub fn with_spec(&self, spec: Expr) -> Problem {
        Problem { spec, ..self.clone() }
    }

    /// Names `value` with a new variable that solutions may use.
    pub fn bind(&mut self, name: &str, value: Expr) -> Var {
        let var = self.fresh.var(name, value.ty().clone());
        self.path.bind(var.clone(), value);
        self.scope.push(var.clone());
        var
    }

    /// The specification, said of `term`.
    pub fn spec_of(&self, term: &Expr) -> Expr {
        Expr::destructure(&self.outputs, term.clone(), self.spec.clone())
    }
}

/// A `term` that solves a problem wherever `pre` holds. Where it does not, no output exists.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    pub pre: Expr,
    pub term: Expr,
}

impl Solution {
    pub fn new(pre: Expr, term: Expr) -> Self {
        Self { pre, term }
    }

    pub fn total(term: Expr) -> Self {
        Self::new(Expr::boolean(true), term)
    }

    /// No output meets the specification, for any input.
    pub fn impossible(ty: Type) -> Self {
        Self::new(Expr::boolean(false), Expr::unreachable(ty))
    }

    /// Combines solutions with `build`, once for their terms and once for their preconditions.
    pub fn combine(parts: &[Solution], ty: &Type, build: impl Fn(Vec<Expr>, Type) -> Expr) -> Self {
        let term = build(parts.iter().map(|part| part.term.clone()).collect(), ty.clone());
        if parts.iter().all(|part| part.pre.is_true()) {
            return Self::total(term);
        }
        Self::new(build(parts.iter().map(|part| part.pre.clone()).collect(), Type::Boolean), term)
    }
}

impl Expr {
    /// `val (vars) = value; body`, where `value` is the tuple of as many parts as there are `vars`.
    pub fn destructure(vars: &[Var], value: Expr, body: Expr) -> Expr {
        match vars {
            [] => body,
            [var] => Expr::let_in(var.clone(), value, body),
            _ => {
                let parts = vars.iter().map(Pattern::variable).collect();
                let pattern = Pattern::new(Shape::Tuple, parts, value.ty().clone());
                let ty = body.ty().clone();
                Expr::matching(value, vec![Case::new(pattern, body)], ty)
            }
        }
    }
}
