//! The tests that reach a problem, as rows of values for its variables.

use std::sync::Arc;

use margay_eval::{Code, Handle, Machine, Oracle, Stop, Test, Value};
use margay_ir::{Check, Expr, FunId, Kind, Problem, Step, Type, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::bank::known_or_not;
use crate::reach::Walker;
use crate::{Context, Partial, Reach};

struct Row {
    /// A value for each of the problem's variables.
    values: Vec<Handle>,
    walker: Walker,
    /// Whether an output meets the specification. Many terms give the same output.
    verdicts: FxHashMap<Handle, bool>,
}

/// Rows are made on demand, as each recursive call in one costs a search for its value.
pub struct Samples {
    pub(crate) machine: Machine,
    oracle: Arc<Oracle>,
    function: FunId,
    variables: Vec<Var>,
    /// Each step of the path, and whether it binds a variable.
    path: Vec<(Code, bool)>,
    /// Runs on a row and an output.
    spec: Code,
    spec_is_recursive: bool,
    rows: Vec<Row>,
    tests: Arc<[Arc<Test>]>,
    /// The tests that have no row yet, and may reach the problem.
    waiting: std::vec::IntoIter<Walker>,
    /// Tests that were lost because no value was found for a recursive call.
    misses: usize,
}

impl Samples {
    /// As many rows as a candidate is tried on before the solver sees it.
    pub const PLENTY: usize = 60;
    /// As many as it takes to tell which way a condition can go.
    const FEW: usize = 30;
    const MOST_MISSES: usize = 8;

    pub(crate) fn new(context: &Context, problem: &Problem) -> Self {
        let session = context.session;
        let mut variables = problem.inputs.clone();

        let compile_step = |step: &Step| match step {
            Step::Assume(fact) => (session.evaluator.compile(fact, &variables), false),
            Step::Bind(var, value) => {
                let code = session.evaluator.compile(value, &variables);
                variables.push(var.clone());
                (code, true)
            }
        };
        let path = problem.path.steps().iter().map(compile_step).collect();

        let output = problem.fresh.clone().var("", problem.output_type());
        let spec = session
            .evaluator
            .compile(&problem.spec_of(&output.expr()), &[variables.as_slice(), &[output]].concat());

        Self {
            machine: session.evaluator.machine().with_cancel(context.cancel),
            oracle: session.oracle.clone(),
            function: session.function,
            variables,
            path,
            spec,
            spec_is_recursive: context.is_recursive(&problem.spec),
            rows: Vec::new(),
            tests: context.tests.clone(),
            waiting: context.reach.walkers_for(problem, context.tests).into_iter(),
            misses: 0,
        }
    }

    /// Makes rows until there are `wanted` or no more tests, and returns how many there are.
    pub fn fill(&mut self, wanted: usize) -> usize {
        while self.rows.len() < wanted
            && self.misses < Self::MOST_MISSES
            && let Some(walker) = self.waiting.next()
        {
            self.walk(walker);
        }
        self.rows.len()
    }

    /// Makes the first few rows, and keeps what that has shown.
    pub(crate) fn into_reach(mut self, problem: &Problem) -> Reach {
        self.fill(Self::FEW);

        let arrived = |Row { values, walker, .. }: Row| {
            let new = values[problem.inputs.len() + walker.bound.len()..]
                .iter()
                .map(|&value| self.machine.export(value));
            Walker {
                steps: self.path.len(),
                bound: walker.bound.iter().cloned().chain(new).collect(),
                ..walker
            }
        };
        let walkers = self.rows.into_iter().map(arrived).chain(self.waiting).collect();
        Reach { path: problem.path.steps().to_vec(), tests: self.tests.len(), walkers }
    }

    /// Adds a row for `test` if it follows the path, and returns its number.
    pub(crate) fn add(&mut self, test: Arc<Test>) -> Option<usize> {
        self.walk(Walker::new(test, self.rows.len()))
    }

    fn walk(&mut self, walker: Walker) -> Option<usize> {
        self.machine.consult(&self.oracle, &walker.test, walker.variant);
        let mut values: Vec<Handle> =
            walker.test.inputs.iter().chain(&*walker.bound).map(|value| self.machine.import(value)).collect();

        for (code, binds) in &self.path[walker.steps..] {
            match self.machine.run(code, &values) {
                Ok(value) if *binds => values.push(value),
                Ok(Handle::TRUE) => {}
                outcome => {
                    self.misses += usize::from(outcome == Err(Stop::Hole) && self.oracle.guesses());
                    return None;
                }
            }
        }
        self.rows.push(Row { values, walker, verdicts: FxHashMap::default() });
        Some(self.rows.len() - 1)
    }

    pub fn test(&self, row: usize) -> &Test {
        &self.rows[row].walker.test
    }

    pub(crate) fn drop_last_row(&mut self) {
        self.rows.pop();
    }

    pub(crate) fn compile(&self, expr: &Expr, more: &[Var]) -> Code {
        self.machine.evaluator().compile(expr, &[self.variables.as_slice(), more].concat())
    }

    pub(crate) fn run(&mut self, code: &Code, row: usize, more: &[Handle]) -> Result<Handle, Stop> {
        let row = &self.rows[row];
        self.machine.consult(&self.oracle, &row.walker.test, row.walker.variant);
        self.machine.run(code, &row.values.iter().chain(more).copied().collect::<SmallVec<[Handle; 32]>>())
    }

    /// Whether `output` meets the specification in this row.
    pub(crate) fn accepts(&mut self, row: usize, output: Handle) -> bool {
        let row = &mut self.rows[row];
        output == Handle::UNKNOWN
            || *row.verdicts.entry(output).or_insert_with(|| {
                if self.spec_is_recursive {
                    self.machine.consult(&self.oracle, &row.walker.test, row.walker.variant);
                }
                row.values.push(output);
                let verdict = self.machine.run(&self.spec, &row.values);
                row.values.pop();

                // A hole says nothing against the output.
                matches!(verdict, Ok(Handle::TRUE) | Err(Stop::Hole))
            })
    }

    pub(crate) fn passes(&mut self, term: &Code, row: usize) -> bool {
        known_or_not(self.run(term, row, &[])).is_some_and(|output| self.accepts(row, output))
    }

    /// The first row in which `term` does not meet the specification.
    pub fn refuting_row(&mut self, term: &Expr) -> Option<usize> {
        let code = self.compile(term, &[]);
        let mut row = 0;

        while row < self.fill((row + 1).min(Self::PLENTY)) {
            if !self.passes(&code, row) {
                return Some(row);
            }
            row += 1;
        }
        None
    }

    /// The value of `expr` in each of the first few rows.
    pub fn column(&mut self, expr: &Expr) -> Vec<Option<Handle>> {
        let code = self.compile(expr, &[]);
        (0..self.fill(Self::FEW)).map(|row| self.run(&code, row, &[]).ok()).collect()
    }

    /// Values that tell the function `lambda` from others: its results on a few arguments in each of a few rows.
    pub fn behaviour(&mut self, lambda: &Expr, arguments: &[Vec<Value>]) -> Vec<Option<Handle>> {
        let Kind::Lambda(params, body) = lambda.kind() else { return self.column(lambda) };
        let (code, rows) = (self.compile(body, params), self.fill(Self::FEW));

        let result = |(index, args): (usize, &Vec<Value>)| {
            let args = self.machine.import_all(args);
            self.run(&code, rows.checked_sub(1 + index % rows.max(1))?, &args).ok()
        };
        arguments.iter().enumerate().map(result).collect()
    }

    /// The value of `expr` in a row, as a constant.
    pub fn constant(&mut self, expr: &Expr, row: usize) -> Option<Expr> {
        let code = self.compile(expr, &[]);
        let value = self.run(&code, row, &[]).ok()?;
        Some(self.machine.export(value).to_expr(self.machine.evaluator().program(), expr.ty()))
    }

    /// Whether some test makes `condition` true.
    pub fn sometimes(&mut self, condition: &Expr) -> bool {
        self.column(condition).contains(&Some(Handle::TRUE))
    }

    /// Whether every test makes `condition` true.
    pub fn always(&mut self, condition: &Expr) -> bool {
        self.column(condition).iter().all(|&value| value == Some(Handle::TRUE))
    }

    /// An output for this row, if a short search finds one.
    pub fn guess_output(&mut self, problem: &Problem, row: usize) -> Option<Value> {
        let output = problem.fresh.clone().var("", problem.output_type());
        let choice = Expr::new(Kind::Choose(output.clone(), problem.spec_of(&output.expr())), output.ty);
        let code = self.compile(&choice, &[]);
        self.run(&code, row, &[]).ok().map(|value| self.machine.export(value))
    }

    /// Whether the function goes wrong on some test with `term` in the partial solution. Recursive calls
    /// run the same code. `order` lists the tests, and is left with that one first.
    pub(crate) fn breaks_partial(
        &mut self,
        partial: &Partial,
        term: &Expr,
        order: &mut Vec<Vec<Handle>>,
    ) -> bool {
        if order.is_empty() {
            order.extend(self.tests.iter().map(|test| self.machine.import_all(&test.inputs)));
        }
        self.machine.replace_body(self.function, &partial.with(term));

        let killer = order.iter().position(|inputs| match self.machine.call(self.function, inputs) {
            Ok(_) | Err(Stop::Hole) => false,
            Err(Stop::Failed(failure)) => {
                failure.check != Check::Unreachable || failure.function != Some(self.function)
            }
            Err(Stop::OutOfFuel) => true,
        });
        killer.inspect(|&position| order[..=position].rotate_right(1)).is_some()
    }

    /// Whether `term` fails no test, by itself or in the partial solution.
    pub fn admits(&mut self, partial: &Partial, term: &Expr) -> bool {
        self.refuting_row(term).is_none() && !self.breaks_partial(partial, term, &mut Vec::new())
    }

    /// Whether a constant of this type can be written: values of type parameters and functions cannot.
    pub fn is_writable(term: &Expr) -> bool {
        !term.exists(|inner| matches!(inner.ty(), Type::Param(_) | Type::Function(..)))
    }
}
