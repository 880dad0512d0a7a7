//! The inputs that `passes` examples speak of.

use margay_ir::{Case, Expr, Function, Kind, Op, Pattern, Shape, Var};

use crate::code::literal_value;
use crate::{Generator, Machine, Tag, Value};

/// How many inputs stand for one example with variables in it.
const INSTANCES: usize = 4;
const ATTEMPTS: usize = 100;

/// Arguments for `function` that match its examples, first those of each example in turn.
pub(crate) fn example_inputs(
    function: &Function,
    generator: &mut Generator,
    machine: &mut Machine,
) -> Vec<Vec<Value>> {
    let mut found = Vec::new();

    for examples in function
        .code()
        .flat_map(|code| code.find_all(|inner| matches!(inner.as_op(), Some((Op::Examples, _)))))
    {
        let Some(Kind::Match(subject, cases)) = examples.children().first().map(|inner| inner.kind()) else {
            continue;
        };

        // The last case is the one that accepts every other input.
        for case in &cases[..cases.len().saturating_sub(1)] {
            found.extend(
                instances(case, subject, &function.params, generator, machine).into_iter().enumerate(),
            );
        }
    }

    found.sort_by_key(|(rank, _)| *rank);
    found.into_iter().map(|(_, args)| args).collect()
}

fn instances(
    case: &Case,
    subject: &Expr,
    params: &[Var],
    generator: &mut Generator,
    machine: &mut Machine,
) -> Vec<Vec<Value>> {
    let matches = machine.evaluator().compile(&case.condition(subject), params);
    let mut found = Vec::new();

    for attempt in 0..if case.guard.is_some() { ATTEMPTS } else { INSTANCES + 1 } {
        // Large enough that different variables are likely to get different values.
        let size = 4 - attempt % 4;
        let Some(mut args) =
            params.iter().map(|param| generator.value(&param.ty, size.min(2))).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let Some(value) = instance(&case.pattern, generator, size) else { continue };
        assign(subject, &value, params, &mut args);

        let handles = machine.import_all(&args);
        if found.len() < INSTANCES && !found.contains(&args) && machine.holds(&matches, &handles) {
            found.push(args);
        }
    }
    found
}

fn instance(pattern: &Pattern, generator: &mut Generator, size: usize) -> Option<Value> {
    let tag = match &pattern.shape {
        Shape::Literal(literal) => return Some(literal_value(literal)),
        Shape::Constructor(class) => Tag::Class(*class),
        Shape::Tuple => Tag::Tuple,
        Shape::Instance(class) => return generator.value(&pattern.ty.at_class(*class), size.min(2)),
        _ => {
            return generator
                .value(&pattern.ty, if pattern.ty.class().is_some() { size.min(2) } else { 2 * size });
        }
    };
    Some(Value::Node(
        tag,
        pattern.parts.iter().map(|part| instance(part, generator, size)).collect::<Option<_>>()?,
    ))
}

/// Sets the parameters that make up `subject` so that it equals `value`.
fn assign(subject: &Expr, value: &Value, params: &[Var], args: &mut [Value]) {
    if let Some(position) = params.iter().position(|param| Some(param) == subject.as_var()) {
        args[position] = value.clone();
    } else if let Some((Op::Tuple, parts)) = subject.as_op() {
        parts.iter().zip(value.parts()).for_each(|(part, value)| assign(part, value, params, args));
    }
}
