//! The modular reading of a function that is not written yet: a call gives any value that meets its contract.

use std::sync::{Arc, Mutex, PoisonError};

use margay_ir::{Expr, FunId, Op, Type, Var};
use rustc_hash::FxHashMap;

use crate::machine::{Meaning, Step};
use crate::value::part_types;
use crate::{Code, Evaluator, Handle, Machine, Stop, Value};

/// Inputs for the function under synthesis.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Test {
    pub inputs: Vec<Value>,
    /// What calls to the function itself give in this test, by their arguments.
    pub answers: Vec<(Vec<Value>, Value)>,
}

impl Test {
    pub fn new(inputs: Vec<Value>, answers: Vec<(Vec<Value>, Value)>) -> Self {
        Self { inputs, answers }
    }
}

/// Finds outputs that meet a function's postcondition. An answer depends on the arguments alone, so
/// threads can share the cache.
pub struct Oracle {
    evaluator: Evaluator,
    function: FunId,
    postcondition: Code,
    /// What the postcondition says that the result equals, if it does.
    definition: Option<Code>,
    guesses: bool,
    cache: Mutex<FxHashMap<Vec<Value>, Answers>>,
}

/// A few outputs, simplest first, and the work it took to find them.
type Answers = (Arc<[Value]>, u64);

pub(crate) struct Consultation {
    oracle: Arc<Oracle>,
    test: Arc<Test>,
    variant: usize,
}

impl Oracle {
    const MOST_ANSWERS: usize = 3;
    const LARGEST_HINTED: usize = 24;

    pub fn new(evaluator: &Evaluator, function: FunId) -> Self {
        let declared = &evaluator.program()[function];
        let postcondition = match &declared.post {
            Some(post) => {
                let params: Vec<Var> = declared.params.iter().chain([&post.result]).cloned().collect();
                evaluator.compile(&post.condition, &params)
            }
            None => evaluator.compile(&Expr::boolean(true), &[]),
        };
        Self {
            evaluator: evaluator.clone(),
            function,
            postcondition,
            definition: defined_result(evaluator, function)
                .map(|value| evaluator.compile(&value, &declared.params)),
            guesses: declared.has_holes(),
            cache: Mutex::default(),
        }
    }

    /// There are none if a short search finds none.
    fn answers(&self, args: &[Value]) -> Answers {
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(args) {
            return known.clone();
        }

        let mut machine = self.evaluator.machine();
        let answers = (self.search(&mut machine, args), machine.work());
        cache().insert(args.to_vec(), answers.clone());
        answers
    }

    /// Whether answers take a search, as they do for a function with holes.
    pub fn guesses(&self) -> bool {
        self.guesses
    }

    /// Whether the inputs of `test` are real values, and its answers meet the postcondition.
    pub fn is_sound(&self, test: &Test) -> bool {
        let function = &self.evaluator.program()[self.function];
        let mut machine = self.evaluator.machine();

        test.inputs
            .iter()
            .zip(&function.params)
            .all(|(input, param)| machine.is_well_formed(input, &param.ty))
            && test.answers.iter().all(|(args, answer)| {
                let values = machine.import_all(&[args.as_slice(), std::slice::from_ref(answer)].concat());
                machine.is_well_formed(answer, &function.result)
                    && machine.holds(&self.postcondition, &values)
            })
    }

    fn search(&self, machine: &mut Machine, args: &[Value]) -> Arc<[Value]> {
        let function = &self.evaluator.program()[self.function];
        let handles = machine.import_all(args);
        if !machine.accepts(self.function, &handles) {
            return [].into();
        }

        // Faulty code is still the best source of outputs, wherever it meets its contract.
        if !self.guesses() {
            return machine
                .call(self.function, &handles)
                .iter()
                .map(|&answer| machine.export(answer))
                .collect();
        }

        if let Some(defined) = self.definition.as_ref().and_then(|code| machine.run(code, &handles).ok()) {
            let fits = machine.holds(&self.postcondition, &[handles.as_slice(), &[defined]].concat());
            return fits.then(|| machine.export(defined)).into_iter().collect();
        }

        // An output is often a small change to the output for a smaller input.
        let mut seeds: Vec<(Handle, &Type)> =
            handles.iter().copied().zip(function.params.iter().map(|param| &param.ty)).collect();
        for smaller in self.smaller_inputs(args) {
            seeds.extend(
                self.answers(&smaller).0.first().map(|answer| (machine.import(answer), &function.result)),
            );
        }

        let mut found = Vec::new();
        let _ = machine.start(&handles, |machine, shared| {
            found =
                machine.guess(shared, &function.result, &seeds, &self.postcondition.0, 0, Self::MOST_ANSWERS);
            Ok(Handle::TRUE)
        });
        found.into_iter().map(|answer| machine.export(answer)).collect()
    }

    /// `args` with the first argument that can shrink one step smaller, in each possible way.
    fn smaller_inputs(&self, args: &[Value]) -> Vec<Vec<Value>> {
        let program = self.evaluator.program();
        if args.iter().map(Value::size).sum::<usize>() > Self::LARGEST_HINTED {
            return Vec::new();
        }

        let params = &program[self.function].params;
        let has_structure = params.iter().any(|param| param.ty.class().is_some());
        for (position, (arg, param)) in args.iter().zip(params).enumerate() {
            let smaller: Vec<Value> = match arg {
                Value::Small(number @ 1..=12) if param.ty.is_integer() && !has_structure => {
                    vec![Value::Small(number - 1)]
                }
                _ => {
                    let parts = arg.parts().iter().zip(part_types(program, arg, &param.ty));
                    parts.filter(|(_, ty)| *ty == param.ty).map(|(part, _)| part.clone()).collect()
                }
            };
            if !smaller.is_empty() {
                let replaced = |part: Value| [&args[..position], &[part], &args[position + 1..]].concat();
                return smaller.into_iter().map(replaced).collect();
            }
        }
        Vec::new()
    }
}

fn defined_result(evaluator: &Evaluator, id: FunId) -> Option<Expr> {
    let program = evaluator.program();
    let post = program[id].post.as_ref()?;

    program.expose(evaluator.call_graph(), &post.condition).conjuncts().into_iter().find_map(|conjunct| {
        let (Op::Eq, [left, right]) = conjunct.as_op()? else { return None };
        let defines = |&(side, value): &(&Expr, &Expr)| {
            side.as_var() == Some(&post.result)
                && value.uses(&post.result) == 0
                && program.is_subtype(value.ty(), side.ty())
        };
        [(left, right), (right, left)].into_iter().find(defines).map(|(_, value)| value.clone())
    })
}

impl Machine {
    /// From now on, a call to the oracle's function gives what `test` says, or else an answer of the
    /// oracle's: which one, if there are several, depends on `variant`.
    pub fn consult(&mut self, oracle: &Arc<Oracle>, test: &Arc<Test>, variant: usize) {
        self.set_meaning(
            oracle.function,
            Meaning::Contract(Consultation { oracle: oracle.clone(), test: test.clone(), variant }),
        );
    }

    pub(crate) fn consult_oracle(&mut self, args: &[Handle]) -> Step {
        let Some(Meaning::Contract(Consultation { oracle, test, variant })) =
            self.subject.as_ref().map(|subject| &subject.meaning)
        else {
            return self.halt(Stop::Hole);
        };

        let (oracle, variant) = (oracle.clone(), *variant);
        let exported = |machine: &Self| args.iter().map(|&arg| machine.export(arg)).collect::<Vec<Value>>();
        if !test.answers.is_empty()
            && let wanted = exported(self)
            && let Some((_, answer)) = test.clone().answers.iter().find(|(given, _)| *given == wanted)
        {
            return Ok(self.import(answer));
        }

        // The work counts even if another thread has done it, so that budgets do not depend on threads.
        if !self.consulted.contains_key(args) {
            let (answers, work) = oracle.answers(&exported(self));
            let handles = self.import_all(&answers);
            self.charge(work);
            self.consulted.insert(args.into(), handles);
        }

        self.burn(4)?;
        let answers = &self.consulted[args];
        answers.get(variant % answers.len().max(1)).copied().map_or_else(|| self.halt(Stop::Hole), Ok)
    }
}
