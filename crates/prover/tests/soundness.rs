//! The proof procedure by itself, with no generated inputs to stop a false proof first.

use std::sync::Arc;

use margay_eval::{Evaluator, InputPlan, Stop, inputs};
use margay_ir::{Cancel, Expr, FunId, Op, Program};
use margay_prover::{Options, Prover, Verdict};
use margay_syntax::Loaded;

fn prover(program: &Program) -> Prover {
    let mut options = Options::default();
    options.skips_tests = true;
    Prover::new(&Evaluator::new(Arc::new(program.clone())), options)
}

/// The functions of Scala's library whose contracts or termination are taken on trust, each with its first parameter.
const AXIOMS: [(&str, &str); 5] =
    [("length", "this"), ("toList", "set"), ("listed", "set"), ("forall", "set"), ("filter", "set")];

/// Proves each function in the package `root`, and wants more than `contracts` postconditions among them.
fn prove_library(root: &str, imports: &str, contracts: usize) {
    let mut options = margay_syntax::Options::default();
    options.reads_whole_libraries = true;
    let files = vec![margay_syntax::SourceFile::new("Imports.scala", imports)];
    let loaded = margay_syntax::load_with(files, &options).without_errors().unwrap();

    let mut program = loaded.program.clone();
    let mut own: Vec<FunId> = program.function_ids().collect();

    own.retain(|&id| {
        let (function, info) = (&program[id], &loaded.writer().symbols[id]);
        let first = function.params.first().map_or("", |param| &*param.name);
        let is_axiom = function.flags.standard && AXIOMS.contains(&(&*function.name, first));
        // Its callers are not proved to end either.
        let may_loop = function.flags.standard && &*function.name == "unfold";

        loaded.sources.file(function.span).name.starts_with(root)
            && info.intrinsic.is_none()
            && !(info.is_abstract || is_axiom || may_loop)
    });
    own.iter().for_each(|&id| program[id].flags.trusted = false);

    assert!(own.iter().filter(|&&id| program[id].post.is_some()).count() > contracts);

    let mut prover = prover(&program);
    let open = own.iter().filter_map(|&id| match prover.verify(id, &Cancel::default()) {
        Verdict::Proved(_) => None,
        verdict => Some(format!("{}: {verdict:?}", program[id].display_name())),
    });

    assert_eq!(open.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_library_of_scala_is_proved() {
    prove_library("scala", "", 25);
}

#[test]
fn the_library_of_leon_is_proved() {
    prove_library("leon", "import leon.collection.List", 25);
}

#[test]
fn the_library_of_stainless_is_proved() {
    prove_library("stainless", "import stainless.collection.List", 80);
}

/// Each way to change one node of `body`.
fn mutants(body: &Expr) -> Vec<Expr> {
    let changes = |node: &Expr| {
        let with = |op: Op| Expr::op(op, node.children().into_iter().cloned().collect(), node.ty().clone());
        let mut changes: Vec<Expr> = node
            .children()
            .into_iter()
            .filter(|child| child.ty() == node.ty() && node.as_op().is_some())
            .cloned()
            .collect();

        changes.extend(node.as_number().map(|number| Expr::number(number + 1, node.ty().clone())));
        changes.extend(node.as_bool().map(|truth| Expr::boolean(!truth)));
        changes.extend(match node.as_op() {
            Some((Op::Lt | Op::Gt, _)) => vec![with(Op::Le), with(Op::Ge)],
            Some((Op::Le | Op::Ge | Op::Eq, _)) if node.children()[0].ty().is_integer() => {
                vec![with(Op::Lt), with(Op::Ne)]
            }
            Some((Op::Add, _)) => vec![with(Op::Sub)],
            _ => Vec::new(),
        });
        changes
    };

    let nodes = body.find_all(|_| true);
    let replaced =
        |node: &Expr, change: Expr| body.replace(&mut |inner| inner.is(node).then(|| change.clone()));
    nodes
        .iter()
        .flat_map(|node| changes(node).into_iter().map(|change| replaced(node, change)).collect::<Vec<_>>())
        .collect()
}

fn is_broken(program: &Program, id: FunId) -> bool {
    let evaluator = Evaluator::new(Arc::new(program.clone()));
    let mut machine = evaluator.machine();

    inputs(&evaluator, id, InputPlan { count: 200, largest: 4, seed: 11, edges: false }).iter().any(|args| {
        let args = machine.import_all(args);
        matches!(machine.call(id, &args), Err(Stop::Failed(_)))
    })
}

#[test]
fn no_broken_mutant_is_proved() {
    let broken = broken_mutants("verify", &["Sorts", "SearchTree", "Laws", "Measures", "Values"]);
    assert!(broken >= 100, "only {broken} mutants are broken");
}

#[test]
fn no_broken_mutant_is_proved_by_induction() {
    let broken = broken_mutants("induction", &["Equations", "Equivalences", "Elements", "Sizes"]);
    assert!(broken >= 40, "only {broken} mutants are broken");
}

/// How many there are in some files of `testcases`. None may be proved.
fn broken_mutants(folder: &str, names: &[&str]) -> usize {
    let mut broken = 0;

    for name in names {
        let text = std::fs::read_to_string(format!(
            "{}/../../testcases/{folder}/{name}.scala",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let original = Loaded::from_text(&text).ok().unwrap().program;

        // The front end's own code, such as a dispatch on `this`, would not stay well typed.
        let is_written = |id: &FunId| {
            let function = &original[*id];
            let dispatches = function.flags.method && original.constructors(&function.params[0].ty).len() > 1;
            !function.flags.bundled && !function.flags.synthetic && !dispatches
        };
        for id in original.function_ids().filter(is_written) {
            for body in original[id].body.iter().flat_map(mutants) {
                let mut program = original.clone();
                program[id].body = Some(body);
                if is_broken(&program, id) {
                    broken += 1;
                    let verdict = prover(&program).verify(id, &Cancel::default());
                    assert!(
                        !matches!(verdict, Verdict::Proved(_)),
                        "{name}.{}: {:?}",
                        program[id].name,
                        program[id].body
                    );
                }
            }
        }
    }
    broken
}
