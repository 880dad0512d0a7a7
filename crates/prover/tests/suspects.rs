//! Lemma discovery drops the claims that a model breaks, so a model must always name one.

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::Cancel;
use margay_solver::{Budget, Launcher, Outcome, Refute, Solver, Theory};
use margay_syntax::Loaded;

const TREES: &str = "
import leon.lang._

object Trees {
  sealed abstract class Tree
  case object Tip extends Tree
  case class Fork(left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Tip => Set.empty[BigInt]
    case Fork(left, key, right) => keys(left) ++ Set(key) ++ keys(right)
  }

  def weave(a: Tree, b: Tree): Tree = ((a, b) match {
    case (Tip, _) => b
    case (_, Tip) => a
    case (Fork(l1, k1, r1), Fork(l2, k2, r2)) =>
      if (k1 < k2) Fork(weave(r1, b), k1, l1) else Fork(weave(a, r2), k2, r2)
  }) ensuring (woven => keys(woven) == keys(a) ++ keys(b))
}";

#[test]
fn a_model_in_which_two_sets_differ_names_a_suspect() {
    let loaded = Loaded::from_text(TREES).unwrap();
    let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));

    for rounds in 0..4 {
        let mut solver = Solver::new(Launcher::default(), &evaluator, &Cancel::default());
        let mut query = solver.query(Theory::default());
        let (obligations, _) = query.run(loaded.function("weave").unwrap(), &[], &[]).unwrap();
        let ids: Vec<_> = obligations.iter().map(|obligation| obligation.id).collect();

        let budget = Budget { rounds, unfoldings: 100, steps: 1_000_000, refute: Refute::Never };
        let outcome = query.search(&ids, budget, &mut |_| false).unwrap();
        assert!(
            matches!(&outcome, Outcome::Unknown(suspects) if !suspects.is_empty()),
            "{rounds}: {outcome:?}"
        );
    }
}
