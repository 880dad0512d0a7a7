//! The pruning attributes lose no behaviour that depends on the inputs.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Evaluator, Handle, InputPlan, Machine, inputs};
use margay_grammar::{Attributes, Grammar, NonTerminal, Vocabulary};
use margay_ir::{Expr, Path, Problem};
use margay_syntax::Loaded;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PRUNING: [&str; 5] = ["commutative", "associative", "neutral", "absorbing", "ground"];
const TYPES: [&str; 5] = ["BigInt", "Int", "Boolean", "Set[BigInt]", "List[BigInt]"];

fn terms(grammar: &Grammar, parent: &NonTerminal, known: &mut HashMap<NonTerminal, Vec<Expr>>) -> Vec<Expr> {
    if !known.contains_key(parent) {
        let mut all = Vec::new();
        for production in grammar.productions(parent) {
            let operands: Vec<_> =
                production.operands.iter().map(|operand| terms(grammar, operand, known)).collect();
            let operator = &grammar.operators()[production.operator];
            all.extend(
                operands.into_iter().multi_cartesian_product().map(|operands| operator.apply(operands)),
            );
        }
        known.insert(parent.clone(), all);
    }
    known[parent].clone()
}

struct Setting {
    loaded: Loaded,
    problem: Problem,
    machine: Machine,
    rows: Vec<Vec<Handle>>,
}

impl Setting {
    fn new(params: &[&str], result: &str) -> Self {
        let params = params.iter().enumerate().map(|(index, ty)| format!("p{index}: {ty}")).join(", ");
        let text = format!(
            "import leon.collection._\nobject T {{ def g(a: BigInt): BigInt = a % 3; def f({params}): {result} = ??? }}"
        );
        let loaded = Loaded::from_text(&text).ok().unwrap();
        let (id, mut fresh) = (loaded.function("f").unwrap(), loaded.program.fresh.clone());

        let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
        let mut machine = evaluator.machine();
        let plan = InputPlan { count: 30, largest: 6, seed: 7, edges: true };
        let rows = inputs(&evaluator, id, plan).iter().map(|args| machine.import_all(args)).collect();

        let output = fresh.var("x", loaded.program[id].result.clone());
        let problem = Problem::new(
            loaded.program[id].params.clone(),
            Path::default(),
            vec![output],
            Expr::boolean(true),
            fresh,
        );
        Self { loaded, problem, machine, rows }
    }

    fn terms(&self, pruning: &[&str], largest: u32) -> Vec<Expr> {
        let vocabulary = Vocabulary::new(vec![self.loaded.function("g").unwrap()], Vec::new());
        let attributes = Attributes::linked().only(|name| pruning.contains(&name));
        let grammar = vocabulary.grammar(&self.loaded.program, &self.problem, &attributes);

        let mut known = HashMap::new();
        (1..=largest).flat_map(|size| terms(&grammar, &grammar.start(size), &mut known)).collect()
    }

    fn varying_behaviours(&mut self, pruning: &[&str], largest: u32) -> HashSet<Vec<Handle>> {
        let terms = self.terms(pruning, largest);
        let behaviour = |term: Expr| {
            let code = self.machine.evaluator().compile(&term, &self.problem.inputs);
            self.rows.iter().map(|row| self.machine.run(&code, row).unwrap()).collect::<Vec<_>>()
        };
        terms.into_iter().map(behaviour).filter(|values| !values.iter().all_equal()).collect()
    }
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_same_behaviours_are_reachable(
        params in prop::collection::vec(prop::sample::select(&TYPES[..]), 1..4),
        result in prop::sample::select(&TYPES[..]),
        pruning in prop_oneof![Just(PRUNING.to_vec()), prop::sample::subsequence(&PRUNING[..], 1..5)],
    ) {
        let mut setting = Setting::new(&[&params[..], &[result]].concat(), result);
        let all = setting.varying_behaviours(&[], 6);

        prop_assert!(!all.is_empty());
        prop_assert!(setting.varying_behaviours(&pruning, 6) == all);
    }
}

#[test]
fn each_attribute_prunes() {
    let setting = Setting::new(&["BigInt", "BigInt"], "BigInt");
    let unpruned = setting.terms(&[], 5).len();

    for attribute in PRUNING {
        assert!(setting.terms(&[attribute], 5).len() < unpruned, "{attribute}");
    }
    assert!(setting.terms(&PRUNING, 5).len() * 3 < unpruned);
}
