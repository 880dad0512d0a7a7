use itertools::Itertools;
use margay_eval::{Generator, Value};
use margay_grammar::{Extension, Grammar, Operator};
use margay_ir::{Expr, FunId, Kind, Problem, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::Samples;

use crate::support::{best_reading, explore, name_for, uses_library};

register_rule! {
    /// Explores terms that pass a new lambda to a function such as `map`, `filter` or a fold.
    ///
    /// The lambdas are the small terms over their parameters and the variables in scope, one for each behaviour.
    /// That finds `xs.map((n: BigInt) => n + offset)`.
    HigherOrder, name = "higher-order", phase = Closing, order = 75
}

impl Rule for HigherOrder {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let takes_function = |&id: &FunId| {
            context.program()[id].params.iter().any(|param| matches!(param.ty, Type::Function(..)))
        };
        let applies =
            uses_library(problem, context) || context.session.vocabulary.functions.iter().any(takes_function);
        applies
            .then(|| {
                explore(best_reading(problem, context), if problem.has_examples() { 1 } else { 6 }, grammar)
            })
            .into_iter()
            .collect()
    }
}

fn grammar(problem: &Problem, context: &mut Context) -> Option<Grammar> {
    let (session, program) = (context.session, context.program());
    let mut vocabulary = session.vocabulary.clone();
    vocabulary.functions.extend(&session.vocabulary.library);

    let mut samples = context.samples(problem);
    let mut extension = Extension::default();
    for ty in vocabulary.grammar(program, problem, &session.attributes).types() {
        extension.operators.extend(lambdas(ty, problem, context, &mut samples));
    }
    (!extension.operators.is_empty())
        .then(|| vocabulary.extended(program, problem, &session.attributes, extension))
}

fn lambdas(ty: &Type, problem: &Problem, context: &Context, samples: &mut Samples) -> Vec<Operator> {
    const LARGEST_BODY: u32 = 5;
    const MOST_OF_A_SIZE: usize = 4000;
    const MOST_KEPT: usize = 600;
    const PROBES: usize = 20;

    let Type::Function(param_types, result) = ty else { return Vec::new() };
    let (session, program) = (context.session, context.program());

    let mut inner = problem.clone();
    let params: Vec<Var> =
        param_types.iter().map(|ty| inner.fresh.var(&name_for(program, ty), ty.clone())).collect();
    inner.scope.splice(0..0, params.iter().cloned());
    inner.outputs = vec![inner.fresh.var("", (**result).clone())];

    let mut generator = Generator::new(program, 1);
    let mut probe = |index: usize| {
        param_types.iter().map(|ty| generator.value(ty, 2 + index % 3)).collect::<Option<Vec<Value>>>()
    };
    let probes: Vec<Vec<Value>> = (0..PROBES).filter_map(&mut probe).collect();

    let mut vocabulary = session.vocabulary.clone();
    vocabulary.halves = problem.has_examples() && **result == Type::Boolean;
    let bodies = vocabulary.grammar(program, &inner, &session.attributes);

    let of_size = |size: u32| {
        bodies.terms(&bodies.start(size), MOST_OF_A_SIZE).into_iter().map(move |body| (size, body))
    };
    let as_operator = |(size, body): (u32, Expr)| {
        // A fold that ignores a parameter is a match in disguise.
        let ignored = params.iter().filter(|param| body.uses(param) == 0).count() as u32;
        let mut operator =
            Operator::new(Expr::new(Kind::Lambda(params.clone(), body), ty.clone()), Vec::new());
        operator.cost = size + LARGEST_BODY * ignored;
        operator
    };
    (1..=LARGEST_BODY)
        .flat_map(of_size)
        .filter(|(_, body)| body.mentions_any(&params))
        .map(as_operator)
        .unique_by(|operator| samples.behaviour(&operator.template, &probes))
        .take(MOST_KEPT)
        .collect()
}
