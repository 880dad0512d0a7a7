//! A `match` on a variable, with a subproblem for each constructor.

use margay_ir::{Case, ClassId, Expr, Pattern, Problem, Program, Shape, Solution, Var};
use margay_search::Application;

use super::names::field_names;
use super::{is_named, surcharge};

#[derive(Clone)]
pub struct Matching {
    value: Expr,
    patterns: Vec<Pattern>,
    pub subproblems: Vec<Problem>,
}

impl Matching {
    /// `None` if a match would tell nothing new.
    pub fn on(var: &Var, problem: &Problem, program: &Program) -> Option<Self> {
        let value = var.expr();
        let mut constructors = possible_constructors(problem, program, var);
        let is_open =
            |&class: &ClassId| program.fields(class, &value).iter().all(|field| is_named(problem, field));
        if constructors.len() < 2 && constructors.iter().all(is_open) {
            return None;
        }

        // Base cases come first, so that recursive cases find them in the partial solution.
        let root = var.ty.class().map(|class| program.root(class));
        let recursive_fields = |class: &ClassId| {
            program[*class]
                .fields
                .iter()
                .filter(|field| field.ty.class().map(|class| program.root(class)) == root)
                .count()
        };
        constructors.sort_by_key(recursive_fields);

        let mut patterns = Vec::new();
        let mut subproblems = Vec::new();
        for class in constructors {
            let mut inner = problem.assuming(&value.is_instance(class));
            let fields = field_names(program, class).into_iter().zip(program.fields(class, &value));
            let parts = fields.map(|(name, field)| Pattern::variable(&inner.bind(&name, field))).collect();
            patterns.push(Pattern::new(Shape::Constructor(class), parts, var.ty.clone()));
            subproblems.push(inner);
        }

        Some(Self { value, patterns, subproblems })
    }

    pub fn decompose(self, cost: u32, problem: &Problem) -> Application {
        let (Self { value, patterns, subproblems }, ty) = (self, problem.output_type());

        Application::decompose(cost + surcharge(problem), subproblems, move |solutions| {
            Solution::combine(solutions, &ty, |bodies, ty| {
                let cases =
                    patterns.iter().cloned().zip(bodies).map(|(pattern, body)| Case::new(pattern, body));
                Expr::matching(value.clone(), cases.collect(), ty)
            })
        })
    }
}

/// Those that the path does not rule out in so many words.
fn possible_constructors(problem: &Problem, program: &Program, var: &Var) -> Vec<ClassId> {
    let all = program.constructors(&var.ty);
    let test = |class: ClassId| var.expr().is_instance(class);

    match all.iter().find(|&&class| problem.path.states(&test(class))) {
        Some(&known) => vec![known],
        None => all.iter().copied().filter(|&class| !problem.path.states(&test(class).negated())).collect(),
    }
}
