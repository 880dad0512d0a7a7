//! Breeding reaches inputs that chance does not.

use std::sync::Arc;

use margay_eval::{Evaluator, InputPlan, inputs};
use margay_syntax::Loaded;

/// Twelve right digits in a row open it. Chance gives them once in 16 million times.
const LOCK: &str = "object Lock {
    sealed trait Trace
    case object Start extends Trace
    case class Key(digit: BigInt, earlier: Trace) extends Trace

    def pins(trace: Trace): Option[BigInt] = trace match {
        case Start => Some(0)
        case Key(digit, earlier) => pins(earlier).filter(set => digit == (set * set + set / 2) % 4).map(set => set + 1)
    }
    def staysShut(trace: Trace): Boolean = { !pins(trace).contains(BigInt(12)) }.ensuring(res => res)
}";

#[test]
fn a_long_valid_trace_is_grown() {
    let loaded = Loaded::from_text(LOCK).unwrap();
    let (id, evaluator) =
        (loaded.function("staysShut").unwrap(), Evaluator::new(Arc::new(loaded.program.clone())));
    let seeds = inputs(&evaluator, id, InputPlan { count: 200, largest: 14, seed: 1, edges: false });
    let mut failing = Vec::new();

    assert!(seeds.iter().all(|args| evaluator.machine().returns(id, args)));

    evaluator.machine().breed(id, seeds, 11, 10_000_000, &mut |args| {
        failing = args.to_vec();
        true
    });
    assert!(failing.len() == 1 && !evaluator.machine().returns(id, &failing));
}
