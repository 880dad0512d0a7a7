//! The tests that a conjecture must pass.

use margay_eval::{Evaluator, Generator, Handle, InputPlan, Machine, Value, inputs};
use margay_ir::{Expr, FunId, Type, Var};

const TESTS: InputPlan = InputPlan { count: 200, largest: 5, seed: 5, edges: false };
/// A conjecture that speaks of fewer tests than this may hold by chance.
const LEAST_SUPPORT: usize = 4;
const MOST_WORK: u64 = 1_500_000;

/// Calls of the function that returned: the arguments, the result, and a value for `any`.
pub struct Table {
    machine: Machine,
    vars: Vec<Var>,
    rows: Vec<Vec<Handle>>,
}

impl Table {
    pub fn new(evaluator: &Evaluator, id: FunId, result: &Var, any: &Var) -> Self {
        let mut machine = evaluator.machine();
        let mut generator = Generator::new(evaluator.program(), TESTS.seed);
        let mut rows = Vec::new();

        // Random inputs seldom meet an invariant, so a predicate gets more, and most that fail it are dropped.
        let is_predicate = result.ty == Type::Boolean;
        let mut room = [TESTS.count / 2, TESTS.count];

        for args in inputs(
            evaluator,
            id,
            InputPlan { count: TESTS.count * if is_predicate { 6 } else { 1 }, ..TESTS },
        ) {
            let handles = machine.import_all(&args);
            let Some(Ok(output)) = (machine.work() < MOST_WORK / 8).then(|| machine.call(id, &handles))
            else {
                continue;
            };
            let room = &mut room[usize::from(!is_predicate || output == Handle::TRUE)];
            let Some(left) = room.checked_sub(1) else { continue };
            *room = left;

            let numbers: Vec<&Value> = args.iter().flat_map(numbers_in).collect();
            let own = numbers.get(generator.below(numbers.len())).map(|&number| number.clone());
            let anys = generator.value(&any.ty, 3).into_iter().chain(own);
            rows.extend(anys.map(|any| [handles.as_slice(), &[output, machine.import(&any)]].concat()));
        }

        // Large inputs refute sooner.
        rows.reverse();
        Self {
            machine,
            vars: [evaluator.program()[id].params.as_slice(), &[result.clone(), any.clone()]].concat(),
            rows,
        }
    }

    /// Whether `claim` is true in every row where `premise` is and `claim` is defined, and those are not few.
    pub fn supports(&mut self, premise: &Expr, claim: &Expr) -> bool {
        if self.machine.work() > MOST_WORK {
            return false;
        }
        let [premise, claim] =
            [premise, claim].map(|code| self.machine.evaluator().compile(code, &self.vars));

        let mut support = 0;
        for row in &self.rows {
            match self.machine.holds(&premise, row).then(|| self.machine.run(&claim, row)) {
                Some(Ok(Handle::TRUE)) => support += 1,
                Some(Ok(_)) => return false,
                _ => {}
            }
        }
        support >= (2 * LEAST_SUPPORT).min(self.rows.len()).max(1)
    }

    pub fn always(&mut self, claim: &Expr) -> bool {
        self.supports(&Expr::boolean(true), claim)
    }
}

fn numbers_in(value: &Value) -> Vec<&Value> {
    if matches!(value, Value::Small(_)) {
        vec![value]
    } else {
        value.parts().iter().flat_map(numbers_in).collect()
    }
}
