//! `@extern` contracts that no result meets. They are taken on trust, so anything follows from a call to one.

use std::collections::HashMap;

use margay_eval::{Evaluator, InputPlan, Stop, Value, inputs};
use margay_ir::{Cancel, Expr, FunId, Function, Path};
use margay_solver::{Budget, Outcome, Refute, Solver, Theory};
use margay_syntax::Loaded;

use crate::{FunctionResult, Settings, Status, explain};

/// With the edges of each type, where a contract such as `result > x` fails.
const INPUTS: InputPlan = InputPlan { count: 200, largest: 5, seed: 4, edges: true };
/// The solver is asked only where the evaluator finds no result, and each such search is slow.
const MOST_QUERIES: usize = 12;
/// The arguments are constants, so a few rounds evaluate most contracts.
const BUDGET: Budget = Budget { rounds: 6, unfoldings: 60, steps: 300_000, refute: Refute::Never };

pub fn has_extern_contract(function: &Function) -> bool {
    function.body.is_none()
        && function.post.is_some()
        && function.unsupported.is_none()
        && !function.flags.synthetic
        && !function.flags.bundled
}

pub struct Externs<'a> {
    loaded: &'a Loaded,
    evaluator: &'a Evaluator,
    settings: &'a Settings,
    /// For each function that has been looked at, the warning about it.
    warnings: HashMap<FunId, Option<String>>,
}

impl<'a> Externs<'a> {
    pub fn new(loaded: &'a Loaded, evaluator: &'a Evaluator, settings: &'a Settings) -> Self {
        Self { loaded, evaluator, settings, warnings: HashMap::new() }
    }

    /// Warns of each such contract that `result`, which is about `function`, relies on.
    pub fn warn(&mut self, function: FunId, result: &mut FunctionResult, cancel: &Cancel) {
        if matches!(result.status, Status::Invalid | Status::Failed | Status::Unsupported) {
            return;
        }

        let program = &self.loaded.program;
        for id in self.evaluator.call_graph().closure([function]) {
            if has_extern_contract(&program[id]) && !self.warnings.contains_key(&id) {
                let warning = self.impossible_input(id, cancel).map(|args| self.warning(id, &args));
                if warning.is_some() || !cancel.is_cancelled() {
                    self.warnings.insert(id, warning);
                }
            }
            result.warnings.extend(self.warnings.get(&id).cloned().flatten());
        }
    }

    fn warning(&self, id: FunId, args: &[Value]) -> String {
        let name = self.loaded.program[id].display_name();
        let arguments = explain::assignments(&explain::arguments(self.loaded, id, args));
        let condition = if arguments.is_empty() { String::new() } else { format!(" for {arguments}") };
        format!(
            "it relies on the contract of the `@extern` function `{name}`, which no result meets{condition}"
        )
    }

    fn impossible_input(&self, id: FunId, cancel: &Cancel) -> Option<Vec<Value>> {
        let mut machine = self.evaluator.machine().with_cancel(cancel);
        let mut solver = Solver::new(self.settings.setup.launcher.clone(), self.evaluator, cancel);

        let finds_no_result = |args: &Vec<Value>| {
            let handles = machine.import_all(args);
            matches!(machine.call(id, &handles), Err(Stop::Hole | Stop::OutOfFuel))
        };
        let suspects = inputs(self.evaluator, id, INPUTS).into_iter().filter(finds_no_result);
        suspects.take(MOST_QUERIES).find(|args| self.is_impossible(id, args, &mut solver))
    }

    fn is_impossible(&self, id: FunId, args: &[Value], solver: &mut Solver) -> bool {
        let (program, function) = (&self.loaded.program, &self.loaded.program[id]);
        let Some(post) = &function.post else { return false };

        let values = function
            .params
            .iter()
            .zip(args)
            .map(|(param, arg)| (param.clone(), arg.to_expr(program, &param.ty)));
        let mut path = Path::default();
        path.assume(&Expr::lets(values.collect(), post.condition.clone()));

        let mut query = solver.query(Theory::default());
        let outcome = query.inputs(std::slice::from_ref(&post.result)).and_then(|()| {
            query.follow(&path)?;
            let is_reached = query.never_false(&Expr::boolean(false))?;
            query.search(&[is_reached], BUDGET, &mut |_| false)
        });
        matches!(outcome, Ok(Outcome::Impossible))
    }
}
