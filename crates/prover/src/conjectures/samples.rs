//! The values of terms on a fixed set of tests. Each variable has its own values, so results can be kept.

use std::rc::Rc;
use std::sync::Arc;

use margay_eval::{Code, Evaluator, Generator, Handle, Machine, Value};
use margay_ir::{Cancel, Expr, FunId, Kind, Literal, Type};
use rustc_hash::FxHashMap;

use crate::kernel::{Args, Head, Logic, Sort, Statement, Term, Terms};

/// One for each bit of a mask.
pub const TESTS: usize = u128::BITS as usize;
/// In calls, for one operation on one test. Enough for small values, and little to lose on huge results.
const FUEL: u64 = 300;
/// With how many further sets of values a statement is tested before effort is spent on it.
const FURTHER_SETS: u32 = 3;

pub type Values = Rc<[Handle; TESTS]>;

pub struct Samples {
    evaluator: Evaluator,
    machine: Machine,
    /// The constants of the program, which chance would seldom hit.
    constants: Vec<(Type, Value)>,
    /// By the term of an operation on variables.
    codes: FxHashMap<Term, Rc<Code>>,
    values: FxHashMap<Term, Values>,
}

impl Samples {
    /// For terms about `function` and all that it calls.
    pub fn new(logic: &mut Logic, function: FunId, cancel: &Cancel) -> Self {
        let (mut program, mut constants) = (logic.program.clone(), Vec::new());

        // The logic ignores what is only checked.
        program.functions.iter_mut().for_each(|own| own.post = None);
        for id in logic.graph.closure([function]) {
            if program[id].pre.is_some() && logic.graph.is_recursive(id) {
                let callee = logic.own_callee(id);
                program[id].pre.take_if(|_| logic.definition(callee).guard == Term::TRUE);
            }
            for code in logic.program[id].code().filter(|_| !logic.program[id].flags.bundled) {
                code.walk(&mut |inner| constants.extend(constant(inner)));
            }
        }

        let evaluator = Evaluator::new(Arc::new(program));
        let machine = evaluator.machine().with_fuel(FUEL).with_cancel(cancel);
        Self { evaluator, machine, constants, codes: FxHashMap::default(), values: FxHashMap::default() }
    }

    /// In calls and operations.
    pub fn work(&self) -> u64 {
        self.machine.work()
    }

    /// Code that gives `term` from the values of `vars`.
    pub fn compile(&mut self, terms: &mut Terms, term: Term, vars: &[Term]) -> Code {
        let vars: Vec<_> = vars.iter().map(|&var| terms.variable_for(var, "")).collect();
        self.evaluator.compile(&terms.export(term, &mut |_, _| String::new()), &vars)
    }

    /// `UNKNOWN` if an argument is, or if the code fails.
    pub fn run(&mut self, code: &Code, args: &[Handle]) -> Handle {
        if args.contains(&Handle::UNKNOWN) {
            return Handle::UNKNOWN;
        }
        self.machine.run(code, args).unwrap_or(Handle::UNKNOWN)
    }

    pub fn values(&mut self, terms: &mut Terms, term: Term) -> Values {
        if let Some(known) = self.values.get(&term) {
            return known.clone();
        }

        let args: Vec<Values> = terms.args(term).into_iter().map(|arg| self.values(terms, arg)).collect();
        let values = match (terms.head(term), args.as_slice()) {
            (Head::Var(index), _) => self.generate(terms, index, terms.sort(term)),
            (Head::If, [condition, then, otherwise]) => std::array::from_fn(|test| match condition[test] {
                Handle::TRUE => then[test],
                Handle::FALSE => otherwise[test],
                _ => Handle::UNKNOWN,
            }),
            (head @ (Head::And | Head::Or | Head::Eq), [a, b]) => std::array::from_fn(|test| {
                let (both, decisive) = ([a[test], b[test]], Handle::from(head == Head::Or));

                match head {
                    Head::And | Head::Or if both.contains(&decisive) => decisive,
                    _ if both.contains(&Handle::UNKNOWN) => Handle::UNKNOWN,
                    Head::Eq => (both[0] == both[1]).into(),
                    _ => both[0],
                }
            }),
            _ => {
                let code = self.operation(terms, term);
                std::array::from_fn(|test| {
                    self.run(
                        &code,
                        &args.iter().map(|arg| arg[test]).collect::<smallvec::SmallVec<[Handle; 4]>>(),
                    )
                })
            }
        };

        terms.work += TESTS as u64 / 8;
        self.values.entry(term).or_insert(Rc::new(values)).clone()
    }

    /// The code of the head of `term`.
    fn operation(&mut self, terms: &mut Terms, term: Term) -> Rc<Code> {
        let vars: Args =
            (0..).zip(terms.args(term)).map(|(index, arg)| terms.var(index, terms.sort(arg))).collect();
        let general = terms.with_args(term, &vars);

        if !self.codes.contains_key(&general) {
            let code = self.compile(terms, general, &vars);
            self.codes.insert(general, Rc::new(code));
        }
        self.codes[&general].clone()
    }

    fn generate(&mut self, terms: &Terms, index: u32, sort: Sort) -> [Handle; TESTS] {
        /// For a value that breaks a class invariant.
        const MOST_TRIES: usize = 4;

        let (program, ty) = (terms.program, terms.ty(sort));
        let mut generator = Generator::new(program, u64::from(index) << 16 | sort.index() as u64);
        let has_invariants = program.has_invariants(ty);
        self.constants.iter().for_each(|(ty, value)| generator.add_to_stock(ty, value.clone()));

        let mut values = [Handle::UNKNOWN; TESTS];
        for (test, handle) in values.iter_mut().enumerate() {
            // Small values often meet conditions. Later tests have larger ones, and the last have extreme numbers.
            if test == TESTS - TESTS / 8 {
                generator = generator.with_edges(true);
            }

            for _ in 0..MOST_TRIES {
                let largest = if test < TESTS / 2 { 3 } else { 5 };
                let size = if matches!(ty, Type::Function(..)) { 3 } else { generator.below(largest + 1) };
                let value = generator.value(ty, size);

                if let Some(value) =
                    value.filter(|value| !has_invariants || self.machine.is_well_formed(value, ty))
                {
                    *handle = self.machine.import(&value);
                    break;
                }
            }
        }
        values
    }

    /// The tests on which all of `literals` are true, as a mask.
    pub fn where_true(&mut self, terms: &mut Terms, literals: &[Term]) -> u128 {
        let mut mask = u128::MAX;

        for &literal in literals {
            let (atom, holds) = terms.polarity(literal);
            let values = self.values(terms, atom);

            mask &= values.iter().rfold(0, |own, &value| own << 1 | u128::from(value == holds.into()));
            if mask == 0 {
                break;
            }
        }
        mask
    }

    /// The values of `term`, which are unknown where one of `conditions` is not true.
    pub fn values_where(&mut self, terms: &mut Terms, term: Term, conditions: &[Term]) -> Values {
        let (mask, values) = (self.where_true(terms, conditions), self.values(terms, term));
        Rc::new(std::array::from_fn(
            |test| if mask >> test & 1 == 1 { values[test] } else { Handle::UNKNOWN },
        ))
    }

    pub fn refutes(&mut self, terms: &mut Terms, statement: &Statement) -> bool {
        let denial = terms.not(statement.claim);
        self.where_true(terms, &[&[denial], statement.given.as_slice()].concat()) != 0
    }

    /// Whether `statement` also passes further tests, which other variables give.
    pub fn is_plausible(&mut self, terms: &mut Terms, statement: &Statement) -> bool {
        (0..=FURTHER_SETS).all(|set| {
            let renamed = for_set(terms, statement, set);
            !self.refutes(terms, &renamed)
        })
    }

    /// On how many of all those tests what is given is true, and the claim too.
    pub fn support(&mut self, terms: &mut Terms, statement: &Statement) -> u32 {
        let of_set = |set: u32| {
            let renamed = for_set(terms, statement, set);
            self.where_true(terms, &renamed.terms()).count_ones()
        };
        (0..=FURTHER_SETS).map(of_set).sum()
    }
}

/// `statement` with the variables of one set of tests. The first set has its own.
fn for_set(terms: &mut Terms, statement: &Statement, set: u32) -> Statement {
    /// More than the variables that a goal has.
    const STRIDE: u32 = 1000;

    let vars = if set == 0 { Vec::new() } else { terms.vars(&statement.terms()) };
    let others: Vec<(Term, Term)> =
        (set * STRIDE..).zip(vars).map(|(index, var)| (var, terms.var(index, terms.sort(var)))).collect();

    statement.map(|term| terms.replace(term, &others))
}

fn constant(code: &Expr) -> Option<(Type, Value)> {
    let value = match code.kind() {
        Kind::Literal(Literal::Number(number)) => number.clone().into(),
        Kind::Literal(Literal::String(units)) => {
            Value::node(margay_eval::Tag::String, units.iter().map(|&unit| Value::Small(unit.into())))
        }
        _ => return None,
    };
    Some((code.ty().clone(), value))
}
