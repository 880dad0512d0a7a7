//! Arguments that meet a function's precondition.

use indexmap::IndexSet;
use margay_ir::{Expr, FunId, Kind, Op, Type, Var};

use crate::examples::example_inputs;
use crate::{Code, Evaluator, Generator, Machine, Value};

#[derive(Clone, Copy, Debug)]
pub struct InputPlan {
    pub count: usize,
    /// The size of the last inputs; the first are the smallest.
    pub largest: usize,
    pub seed: u64,
    /// Whether to include large numbers and the ends of `Int`.
    pub edges: bool,
}

/// The inputs of the function's `passes` examples, then generated ones. All differ, and meet its `require`.
pub fn inputs(evaluator: &Evaluator, id: FunId, plan: InputPlan) -> Vec<Vec<Value>> {
    const ATTEMPTS_EACH: usize = 6;
    // Where few inputs meet the precondition, each is worth more attempts.
    const SCARCE: (usize, usize) = (40, 3000);

    let program = evaluator.program();
    let function = &program[id];
    let mut machine = evaluator.machine();
    let mut generator = Generator::new(program, plan.seed).with_edges(plan.edges);

    for constant in function.code().flat_map(|code| code.find_all(is_constant)) {
        if let Ok(value) = machine.run(&evaluator.compile(&constant, &[]), &[]) {
            let value = machine.export(value);

            // A large constant is likely a threshold, so what lies around it matters too.
            if let Value::Small(number @ 10..100_000_000) = value
                && constant.ty().is_integer()
            {
                for near in [number - 1, number + 1, 2 * number + 3] {
                    generator.add_to_stock(constant.ty(), Value::Small(near));
                }
            }
            generator.add_to_stock(constant.ty(), value);
        }
    }

    let conjuncts = program.expose(evaluator.call_graph(), &function.precondition()).conjuncts();
    let sources: Vec<Source> =
        function.params.iter().map(|param| Source::new(evaluator, param, &conjuncts)).collect();
    let definitions: Vec<(usize, Code)> =
        conjuncts.iter().filter_map(|conjunct| definition(evaluator, &function.params, conjunct)).collect();
    let is_accepted = |machine: &mut Machine, args: &[Value]| {
        let handles = machine.import_all(args);
        machine.accepts(id, &handles)
    };

    let mut found: IndexSet<Vec<Value>, rustc_hash::FxBuildHasher> =
        example_inputs(function, &mut generator, &mut machine).into_iter().collect();
    found.retain(|args| {
        args.iter().zip(&function.params).all(|(arg, param)| machine.is_well_formed(arg, &param.ty))
            && is_accepted(&mut machine, args)
    });

    let wanted = found.len() + plan.count;
    for attempt in 0.. {
        if attempt >= plan.count * ATTEMPTS_EACH
            && (!(1..SCARCE.0).contains(&found.len()) || attempt >= SCARCE.1)
        {
            break;
        }

        // Sizes grow quickly at first, as there are few small inputs.
        let ceiling = (attempt * plan.largest.pow(2) / plan.count).isqrt().clamp(1, plan.largest.max(1));

        let args = sources
            .iter()
            .map(|source| source.draw(&mut generator, &mut machine, ceiling))
            .collect::<Option<Vec<Value>>>();
        let args = args.map(|args| with_definitions(args, &definitions, &mut machine));
        found.extend(args.and_then(|args| {
            if is_accepted(&mut machine, &args) {
                return Some(args);
            }
            let types: Vec<Type> = function.params.iter().map(|param| param.ty.clone()).collect();
            let ascending = generator.ascending(&args, &types);
            let is_proper = |(arg, ty)| machine.is_well_formed(arg, ty);
            (args.iter().filter(|arg| arg.size() > 1).count() > 1
                && ascending.iter().zip(&types).all(is_proper)
                && is_accepted(&mut machine, &ascending))
            .then_some(ascending)
        }));
        if found.len() >= wanted || sources.is_empty() {
            break;
        }
    }
    found.into_iter().collect()
}

/// For `require(p == e)`: the position of the parameter, and the code of `e`. Chance would never meet it.
fn definition(evaluator: &Evaluator, params: &[Var], conjunct: &Expr) -> Option<(usize, Code)> {
    let (Op::Eq, [left, right]) = conjunct.as_op()? else { return None };

    [(left, right), (right, left)].into_iter().find_map(|(side, value)| {
        let position =
            params.iter().position(|param| Some(param) == side.as_var() && value.uses(param) == 0)?;
        evaluator
            .program()
            .is_subtype(value.ty(), side.ty())
            .then(|| (position, evaluator.compile(value, params)))
    })
}

fn with_definitions(
    mut args: Vec<Value>,
    definitions: &[(usize, Code)],
    machine: &mut Machine,
) -> Vec<Value> {
    for (position, code) in definitions {
        let handles = machine.import_all(&args);
        if let Ok(value) = machine.run(code, &handles) {
            args[*position] = machine.export(value);
        }
    }
    args
}

fn is_constant(expr: &Expr) -> bool {
    /// Every tail of a list is a constant too, so a long one would take quadratic time.
    const DEEPEST: usize = 64;

    fn is_data(expr: &Expr, depth: usize) -> bool {
        match expr.kind() {
            Kind::Literal(_) => true,
            Kind::Op(Op::New(_) | Op::Tuple, parts) => {
                depth > 0 && parts.iter().all(|part| is_data(part, depth - 1))
            }
            _ => false,
        }
    }
    expr.ty() != &Type::Boolean && is_data(expr, DEEPEST)
}

/// Draws one parameter's values, filtered by what the precondition says of it alone.
struct Source {
    ty: Type,
    condition: Option<Code>,
    has_invariants: bool,
}

impl Source {
    const ATTEMPTS: usize = 12;
    const ORDERED_ATTEMPTS: usize = 3;

    fn new(evaluator: &Evaluator, param: &Var, conjuncts: &[Expr]) -> Self {
        let program = evaluator.program();
        let own =
            Expr::all(conjuncts.iter().filter(|conjunct| conjunct.free_vars().iter().eq([param])).cloned());

        Self {
            ty: param.ty.clone(),
            condition: (!own.is_true()).then(|| evaluator.compile(&own, std::slice::from_ref(param))),
            has_invariants: program.has_invariants(&param.ty),
        }
    }

    fn draw(&self, generator: &mut Generator, machine: &mut Machine, ceiling: usize) -> Option<Value> {
        let size = if self.ty.class().is_some() {
            generator.below(ceiling + 1).max(generator.below(ceiling + 1))
        } else {
            ceiling
        };

        for attempt in 0..Self::ATTEMPTS + Self::ORDERED_ATTEMPTS {
            let mut value = generator.value(&self.ty, size)?;
            if attempt >= Self::ATTEMPTS && self.ty.class().is_some() {
                value = generator.ascending(&[value], std::slice::from_ref(&self.ty)).pop()?;
            }
            if self.condition.is_none() && !self.has_invariants {
                return Some(value);
            }

            let handle = machine.import(&value);
            if (!self.has_invariants || machine.is_well_formed(&value, &self.ty))
                && self.condition.as_ref().is_none_or(|condition| machine.holds(condition, &[handle]))
            {
                // What meets a recursive invariant is a likely part of something larger that does.
                generator.add_to_stock(&self.ty, value.clone());
                return Some(value);
            }
        }
        None
    }
}
