//! Several results for one weak specification, and the inputs that tell them apart.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Stop, Test, Value};
use margay_ir::{Cancel, Expr, FunId, Kind, Op, Pattern, Shape, Type, Var};
use margay_ste::Session;
use margay_syntax::Loaded;
use serde::Serialize;

use crate::{FunctionResult, Status};

/// Another result for the same function, which behaves like none before it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// `proved`, `proved-assuming` or `tested`.
    pub status: Status,
    /// What replaces the holes.
    pub code: Option<String>,
    /// The whole function, with the code in place.
    #[serde(skip)]
    pub definition: Option<String>,
    /// What stands before `passes`: the parameters, and `res` for the result.
    pub subject: String,
    /// A `passes` case that this result meets, and the first does not.
    pub case: String,
    /// The case for the same input that the first result meets.
    pub first_case: String,
}

/// What a body gives on each test, the smallest input first.
pub type Behaviour = Vec<Result<Value, Stop>>;

pub struct Comparer<'a> {
    loaded: &'a Loaded,
    session: &'a Session,
    inputs: Vec<Vec<Value>>,
    /// Of the results so far.
    known: Vec<Behaviour>,
}

impl<'a> Comparer<'a> {
    pub fn new(loaded: &'a Loaded, session: &'a Session, tests: &[Arc<Test>]) -> Self {
        let inputs =
            tests.iter().map(|test| test.inputs.clone()).sorted_by_key(|inputs| Value::weight(inputs));
        Self { loaded, session, inputs: inputs.collect(), known: Vec::new() }
    }

    /// The behaviour of `body`, unless a result so far has it.
    pub fn if_new(&self, body: &Expr, cancel: &Cancel) -> Option<Behaviour> {
        let mut machine = self.session.evaluator.machine().with_cancel(cancel);
        machine.replace_body(self.session.function, body);

        let output = |inputs: &Vec<Value>| {
            let args = machine.import_all(inputs);
            machine.call(self.session.function, &args).map(|output| machine.export(output))
        };
        let behaviour = self.inputs.iter().map(output).collect();
        self.known.iter().all(|known| differences(known, &behaviour).next().is_some()).then_some(behaviour)
    }

    /// Notes a result. For any but the first, it says how that differs from the first.
    pub fn add(&mut self, behaviour: Behaviour, result: &FunctionResult) -> Option<Alternative> {
        self.known.push(behaviour);
        let [first, .., last] = self.known.as_slice() else { return None };

        let id = self.session.function;
        let own = &self.loaded.program[id];
        let params = &own.params[..own.params.len() - own.captured];
        let case =
            |index: usize, output: &Value| example(self.loaded, id, params, &self.inputs[index], output);

        let (index, firsts, lasts) = differences(first, last).next()?;
        let subject = Expr::tuple(params.iter().map(Var::expr).collect());
        Some(Alternative {
            status: result.status,
            code: result.code.clone(),
            definition: result.definition.clone(),
            subject: format!("({}, res)", self.loaded.writer().show_flat(id, &subject)),
            case: case(index, lasts),
            first_case: case(index, firsts),
        })
    }
}

/// The tests on which both give a value, and not the same.
fn differences<'a>(
    a: &'a Behaviour,
    b: &'a Behaviour,
) -> impl Iterator<Item = (usize, &'a Value, &'a Value)> {
    a.iter().zip(b).enumerate().filter_map(|(index, outputs)| match outputs {
        (Ok(a), Ok(b)) if a != b => Some((index, a, b)),
        _ => None,
    })
}

/// `case input => output`. A value of a type parameter cannot be written, so it is a variable of the pattern.
fn example(loaded: &Loaded, id: FunId, params: &[Var], inputs: &[Value], output: &Value) -> String {
    let program = &loaded.program;
    let input = Expr::tuple(
        params.iter().zip(inputs).map(|(param, value)| value.to_expr(program, &param.ty)).collect(),
    );

    let mut writer =
        PatternWriter { fresh: program.fresh.clone(), named: Vec::new(), conditions: Vec::new() };
    let pattern = writer.pattern(&input);
    let output = output.to_expr(program, &program[id].result);
    let body = output.replace(&mut |inner| writer.name_of(inner).map(Var::expr));

    let guard = Some(Expr::all(writer.conditions)).filter(|guard| !guard.is_true());
    loaded.writer().show_case(id, &margay_ir::Case { pattern, guard, body })
}

struct PatternWriter {
    fresh: margay_ir::Fresh,
    named: Vec<(Expr, Var)>,
    conditions: Vec<Expr>,
}

impl PatternWriter {
    fn name_of(&self, constant: &Expr) -> Option<&Var> {
        self.named.iter().find(|(value, _)| value == constant).map(|(_, var)| var)
    }

    fn pattern(&mut self, constant: &Expr) -> Pattern {
        let ty = constant.ty().clone();
        let (shape, parts) = match constant.kind() {
            Kind::Op(Op::New(class), fields) => (Shape::Constructor(*class), fields.as_slice()),
            Kind::Op(Op::Tuple, parts) => (Shape::Tuple, parts.as_slice()),
            Kind::Literal(literal) if !matches!(ty, Type::Param(_)) => {
                (Shape::Literal(literal.clone()), &[][..])
            }
            _ => return Pattern::variable(&self.variable(constant)),
        };
        Pattern::new(shape, parts.iter().map(|part| self.pattern(part)).collect(), ty)
    }

    /// A variable for what no pattern can spell, with a condition that says as much of it as can be said.
    fn variable(&mut self, constant: &Expr) -> Var {
        let var = self.fresh.var("a", constant.ty().clone());

        if let Some(earlier) = self.name_of(constant).map(Var::expr) {
            self.conditions.push(var.expr().equals(earlier));
        } else if matches!(constant.ty(), Type::Param(_)) {
            let alike = self.named.iter().filter(|(_, other)| other.ty == var.ty);
            self.conditions.extend(alike.map(|(_, other)| var.expr().equals(other.expr()).negated()));
            self.named.push((constant.clone(), var.clone()));
        } else if margay_ste::Samples::is_writable(constant) {
            self.conditions.push(var.expr().equals(constant.clone()));
        }
        var
    }
}
