use margay_ir::{Expr, Op, Problem, Program, Solution, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::name_for;

register_rule! {
    /// Solves parts of the output separately when no conjunct speaks of more than one of them.
    ///
    /// An output that is a tuple or a case class counts as its parts. `res._1 == a && res._2 > b` is two problems.
    IndependentSplit, name = "independent-split", phase = Closing, order = 5
}

impl Rule for IndependentSplit {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let program = context.program();
        let mut opened = problem.clone();
        let values: Vec<(Var, Expr)> = problem
            .outputs
            .iter()
            .map(|output| (output.clone(), in_parts(program, output, &mut opened)))
            .collect();

        let result = Expr::tuple(values.iter().map(|(_, value)| value.clone()).collect());
        let conjuncts = program
            .expose(context.session.evaluator.call_graph(), &problem.spec.substitute(&values))
            .conjuncts();
        let groups = groups(result.free_vars().into_iter().collect(), &conjuncts);
        if groups.len() < 2 {
            return Vec::new();
        }

        let subproblem = |outputs: &Vec<Var>| {
            let is_shared = |conjunct: &Expr| !groups.iter().any(|group| conjunct.mentions_any(group));
            let own =
                conjuncts.iter().filter(|conjunct| conjunct.mentions_any(outputs) || is_shared(conjunct));
            let mut inner = opened.with_spec(Expr::all(own.cloned()));
            inner.outputs = outputs.clone();
            inner
        };
        let subproblems = groups.iter().map(subproblem).collect();

        vec![Application::decompose(0, subproblems, move |solutions| {
            let parts = groups.iter().zip(solutions);
            let term = parts.rfold(result.clone(), |rest, (outputs, solution)| {
                Expr::destructure(outputs, solution.term.clone(), rest)
            });
            Solution::new(Expr::all(solutions.iter().map(|solution| solution.pre.clone())), term)
        })]
    }
}

/// `output` as its only constructor applied to new variables, if it has just one.
fn in_parts(program: &Program, output: &Var, problem: &mut Problem) -> Expr {
    let (op, types) = match (&output.ty, program.constructors(&output.ty)) {
        (Type::Tuple(parts), _) => (Op::Tuple, parts.to_vec()),
        (_, &[only]) if program.invariants(only).is_empty() => {
            (Op::New(only), program.field_types(only, &output.ty))
        }
        _ => return output.expr(),
    };
    let parts = types.into_iter().map(|ty| problem.fresh.var(&name_for(program, &ty), ty).expr());
    Expr::op(op, parts.collect(), output.ty.clone())
}

fn groups(outputs: Vec<Var>, conjuncts: &[Expr]) -> Vec<Vec<Var>> {
    let mut groups: Vec<Vec<Var>> = outputs.into_iter().map(|output| vec![output]).collect();
    for conjunct in conjuncts {
        let Some(first) = groups.iter().position(|group| conjunct.mentions_any(group)) else { continue };
        let linked: Vec<Vec<Var>> =
            groups.extract_if(first + 1.., |group| conjunct.mentions_any(group)).collect();
        groups[first].extend(linked.concat());
    }
    groups
}
