use itertools::Itertools;
use margay_ir::{Expr, FunId, Op, Problem, Type, TypeMap, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{is_named, with_bindings};

register_rule! {
    /// Names the result of a helper, so that other rules can take it apart and recur on its parts.
    ///
    /// The helper gives a tuple, or a class that none of its arguments has. `val (left, right) = halve(xs)` leads
    /// to merge sort, and `lookup(key, table) match { .. }` is found the same way.
    HelperResult, name = "helper-result", phase = Splitting, order = 25
}

impl Rule for HelperResult {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        const MOST: usize = 6;

        // Each helper on the path makes the next less likely.
        let is_helper =
            |value: &Expr| matches!(value.as_op(), Some((Op::Call(..), _))) && !context.is_recursive(value);
        let cost = 3 + 3 * problem.path.bindings().filter(|(_, value)| is_helper(value)).count() as u32;

        let mut samples = context.samples(problem);
        let calls =
            context.session.vocabulary.functions.iter().flat_map(|&helper| calls(helper, problem, context));
        let usable = calls.filter(|call| {
            !is_named(problem, call) && {
                let values = samples.column(call);
                !values.contains(&None) && !values.iter().all_equal()
            }
        });

        let name = |call: Expr| {
            let mut inner = problem.clone();
            let var = inner.bind("parts", call.clone());
            // Dividing usually comes before the recursion, not after it.
            let is_after = context.is_recursive(&problem.path.expand(&call));
            with_bindings(cost + 2 * u32::from(is_after), inner, vec![(var, call)])
        };
        usable.take(MOST).map(name).collect()
    }
}

/// The calls of `helper` on distinct variables whose results are worth taking apart.
fn calls(helper: FunId, problem: &Problem, context: &Context) -> Vec<Expr> {
    const MOST_TRIED: usize = 200;

    let (program, function) = (context.program(), &context.program()[helper]);
    let root = |ty: &Type| ty.class().map(|class| program.root(class));
    let is_other_class = root(&function.result).is_some()
        && function.params.iter().all(|param| root(&param.ty) != root(&function.result));
    if function.captured > 0 || !(matches!(function.result, Type::Tuple(_)) || is_other_class) {
        return Vec::new();
    }

    let fitting = |param: &Var| {
        let fits = |var: &&Var| {
            TypeMap::default().bind(&function.type_params, &program.erase(&param.ty), &program.erase(&var.ty))
        };
        problem.scope.iter().filter(fits).collect::<Vec<_>>()
    };
    let call = |args: Vec<&Var>| {
        let mut types = TypeMap::default();
        let fits = |(param, arg): (&Var, &&Var)| {
            types.bind(&function.type_params, &program.erase(&param.ty), &program.erase(&arg.ty))
                && program.is_subtype(&arg.ty, &types.apply(&param.ty))
        };
        let all_fit = args.iter().all_unique() && function.params.iter().zip(&args).all(fits);
        all_fit.then(|| {
            Some(program.call(
                helper,
                types.arguments(&function.type_params)?,
                args.into_iter().map(Var::expr).collect(),
            ))
        })?
    };
    function.params.iter().map(fitting).multi_cartesian_product().take(MOST_TRIED).filter_map(call).collect()
}
