//! The proof procedure by itself, with no generated inputs to stop a false proof first.

use std::sync::Arc;

use margay_eval::{Evaluator, InputPlan, Stop, inputs};
use margay_ir::{Cancel, Expr, FunId, Op, Program};
use margay_prover::{Options, Prover, Verdict};
use margay_syntax::Loaded;

fn prover(program: &Program, distrusts_libraries: bool) -> Prover {
    let mut options = Options::default();
    options.skips_tests = true;
    options.distrusts_libraries = distrusts_libraries;
    Prover::new(&Evaluator::new(Arc::new(program.clone())), options)
}

#[test]
fn the_bundled_libraries_are_proved() {
    for (imports, contracts) in [
        ("import leon.collection.List, leon.math._, leon.proof._", 12),
        ("import stainless.collection.ListSpecs", 25),
        ("", 4),
    ] {
        let mut options = margay_syntax::Options::default();
        options.reads_whole_libraries = true;
        let files = vec![margay_syntax::SourceFile::new("Imports.scala", imports)];
        let loaded = margay_syntax::load_with(files, &options).without_errors().unwrap();
        let program = loaded.program.clone();
        let mut prover = prover(&program, true);
        assert!(program.functions.iter().filter(|function| function.post.is_some()).count() > contracts);

        for id in program.function_ids().filter(|&id| loaded.writer().symbols[id].intrinsic.is_none()) {
            let verdict = prover.verify(id, &Cancel::default());
            assert!(
                matches!(verdict, Verdict::Proved(_)),
                "{imports}: {}: {verdict:?}",
                program[id].display_name()
            );
        }
    }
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
    let mut broken = 0;

    for name in ["Sorts", "SearchTree", "Laws", "Measures", "Values"] {
        let text = std::fs::read_to_string(format!(
            "{}/../../testcases/verify/{name}.scala",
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
                    let verdict = prover(&program, false).verify(id, &Cancel::default());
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
    assert!(broken >= 100, "only {broken} mutants are broken");
}
