use margay_ir::{Expr, Problem, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::Matching;

register_rule! {
    /// For examples that leave a base case open: matches on a parameter, and tries each small term in that case.
    ///
    /// Nothing says what `product(Nil())` is, but only `1` lets the other case pass the examples.
    BaseCaseGuess, name = "base-case-guess", phase = Splitting, order = 22
}

impl Rule for BaseCaseGuess {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let (program, ty) = (context.program(), problem.output_type());
        if !problem.has_examples() || !context.partial.is_last() || problem.path.bindings().next().is_some() {
            return Vec::new();
        }

        let mut applications = Vec::new();
        for matching in problem.scope.iter().filter_map(|var| Matching::on(var, problem, program)) {
            let [base, _, ..] = matching.subproblems.as_slice() else { continue };
            let variables = base.scope.iter().filter(|var| program.is_subtype(&var.ty, &ty)).map(Var::expr);
            let constants = [
                ty.is_integer().then(|| Expr::number(1, ty.clone())),
                (ty == Type::Boolean).then(|| Expr::boolean(true)),
            ];

            // The simplest constant is what a plain match gets.
            let mut samples = context.samples(base);
            let usual = program
                .simplest(&ty)
                .filter(|term| samples.refuting_row(term).is_none())
                .map(|term| samples.column(&term));
            for guess in variables.chain(constants.into_iter().flatten()) {
                if samples.refuting_row(&guess).is_none() && usual != Some(samples.column(&guess)) {
                    let mut guessed = matching.clone();
                    guessed.subproblems[0].spec =
                        Expr::tuple(base.outputs.iter().map(Var::expr).collect()).equals(guess);
                    applications.push(guessed.decompose(2, problem));
                }
            }
        }
        applications
    }
}
