use margay_ir::{Expr, Problem, Program, Solution, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{is_named, name_for, with_bindings};

register_rule! {
    /// Names the parts of a tuple, and the fields of a value whose type is a case class.
    ///
    /// With `p: (A, B)` in scope, the rest is solved under `val (x, y) = p`.
    Detuple, name = "detuple", phase = Normalizing, order = 70
}

impl Rule for Detuple {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        // A case class can contain itself, and then has no end of fields.
        const MOST_VARIABLES: usize = 32;

        let program = context.program();
        let is_closed = |var: &&Var| parts(program, var).iter().any(|(_, part)| !is_named(problem, part));
        let Some(var) = problem.scope.iter().find(is_closed).filter(|_| problem.scope.len() < MOST_VARIABLES)
        else {
            return Vec::new();
        };

        let mut inner = problem.clone();
        let bindings: Vec<(Var, Expr)> = parts(program, var)
            .into_iter()
            .map(|(name, part)| (inner.bind(&name, part.clone()), part))
            .collect();
        if var.ty.class().is_some() {
            return vec![with_bindings(0, inner, bindings)];
        }

        let (tuple, ty) = (var.expr(), problem.output_type());
        let vars: Vec<Var> = bindings.into_iter().map(|(var, _)| var).collect();
        vec![Application::decompose(0, vec![inner], move |solutions| {
            Solution::combine(solutions, &ty, |mut parts, _| {
                Expr::destructure(&vars, tuple.clone(), parts.remove(0))
            })
        })]
    }
}

fn parts(program: &Program, var: &Var) -> Vec<(String, Expr)> {
    match &var.ty {
        Type::Tuple(types) => types
            .iter()
            .enumerate()
            .map(|(index, ty)| (name_for(program, ty), var.expr().project(index)))
            .collect(),
        Type::Class(class, _) => {
            let names = program[*class].fields.iter().map(|field| field.name.to_string());
            names.zip(program.fields(*class, &var.expr())).collect()
        }
        _ => Vec::new(),
    }
}
