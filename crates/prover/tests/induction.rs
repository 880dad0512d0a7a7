//! The inductive prover, on the programs in `testcases/induction`.

use std::sync::Arc;

use margay_eval::{Evaluator, Generator, Handle};
use margay_ir::{Cancel, Expr, FunId};
use margay_prover::{Claim, Memory, Options, Prover, Verdict};
use margay_syntax::Loaded;

fn load(name: &str) -> Loaded {
    let path = format!("{}/../../testcases/induction/{name}.scala", env!("CARGO_MANIFEST_DIR"));
    Loaded::from_text(&std::fs::read_to_string(path).unwrap()).ok().unwrap()
}

/// On how many of many large inputs the lemma is true. It must be false on none.
fn confirmations(evaluator: &Evaluator, lemma: &Claim) -> usize {
    let (program, mut machine) = (evaluator.program(), evaluator.machine().with_fuel(100_000));
    let mut generator = Generator::new(program, 5).with_edges(true);
    let given = evaluator.compile(&Expr::all(lemma.given.iter().cloned()), &lemma.vars);
    let claim = evaluator.compile(&lemma.claim, &lemma.vars);

    let mut confirms = |test: usize| {
        let values: Vec<_> =
            lemma.vars.iter().map(|var| generator.value(&var.ty, test % 30).unwrap()).collect();
        let handles = machine.import_all(&values);
        let outcome = machine.holds(&given, &handles).then(|| machine.run(&claim, &handles));

        assert_ne!(outcome, Some(Ok(Handle::FALSE)), "{lemma:?} on {values:?}");
        outcome == Some(Ok(Handle::TRUE))
    };
    (0..600).filter(|&test| confirms(test)).count()
}

/// Proves each function of a file, and tests each lemma of the proofs. Gives their number.
fn lemmas_in_proofs_of(name: &str) -> usize {
    let program = load(name).program;
    let evaluator = Evaluator::new(Arc::new(program.clone()));
    let mut options = Options::default();
    options.digs_deep = true;

    let (mut prover, mut count) = (Prover::new(&evaluator, options), 0);
    let own = program.function_ids().filter(|&id| !program[id].flags.bundled && !program[id].flags.local);

    for id in own {
        let verdict = prover.verify(id, &Cancel::default());
        let Verdict::Proved(proved) = &verdict else { panic!("{}: {verdict:?}", program[id].name) };

        for lemma in proved.explanation().arguments.iter().flat_map(|argument| &argument.lemma) {
            assert!(confirmations(&evaluator, lemma) > 0, "no input tests {lemma:?}");
            count += 1;
        }
    }
    count
}

#[test]
fn laws_are_proved_by_lemmas_that_hold_on_large_inputs() {
    assert!(lemmas_in_proofs_of("Equations") >= 6);
}

#[test]
fn equivalences_are_proved_by_lemmas_that_hold_on_large_inputs() {
    assert!(lemmas_in_proofs_of("Equivalences") >= 3);
}

#[test]
fn higher_order_code_is_proved() {
    lemmas_in_proofs_of("Elements");
}

#[test]
fn arithmetic_and_sizes_are_proved() {
    lemmas_in_proofs_of("Sizes");
}

#[test]
fn a_callee_that_has_changed_is_not_recalled() {
    let memory = Memory::default();
    let verdict = |step: &str| {
        let text = format!(
            "object Test {{
                def more(n: BigInt): BigInt = (n + {step}).ensuring(res => res > n)
                def twice(n: BigInt): BigInt = more(more(n)).ensuring(res => res > n)
            }}"
        );
        let loaded = Loaded::from_text(&text).unwrap();
        let (twice, mut options): (FunId, Options) = (loaded.function("twice").unwrap(), Options::default());

        options.memory = Some(memory.clone());
        options.skips_tests = true;
        Prover::new(&Evaluator::new(Arc::new(loaded.program.clone())), options)
            .verify(twice, &Cancel::default())
    };

    assert!(matches!(verdict("1"), Verdict::Proved(_)));
    assert!(matches!(verdict("1"), Verdict::Proved(_)));
    assert!(matches!(verdict("0"), Verdict::Assuming(..)));
}
