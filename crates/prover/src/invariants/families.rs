//! When a function, with its loops and local functions, gets inferred contracts.

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{Cancel, FunId};
use margay_solver::Solver;

use super::{Inference, family_of};
use crate::prover::Reading;
use crate::{Proved, Prover, Verdict};

impl Prover {
    /// A local function that is right for all inputs need not wait for the contracts of those around it.
    pub(crate) fn without_its_family(&self, function: FunId, cancel: &Cancel) -> Option<Proved> {
        let (program, graph) = (self.evaluator.program(), self.evaluator.call_graph());
        let is_alone = graph
            .closure([function])
            .into_iter()
            .all(|id| id == function || !program[id].flags.infers_contract);

        if !program[function].flags.infers_contract
            || graph.is_recursive(function)
            || !is_alone
            || self.with_invariants.contains(&function)
        {
            return None;
        }

        let mut prover = Prover::new(&self.evaluator, self.options.clone());
        let (reading, mut solver) = (
            prover.whole_reading(function),
            Solver::new(self.options.solver.clone(), &self.evaluator, cancel),
        );

        prover.with_invariants.insert(function);
        prover
            .attempt(&reading, &mut solver, cancel, |attempt| attempt.is_proved_at_once(&[function]))
            .then_some(())?;

        match prover.verify_supported(function, cancel) {
            Verdict::Proved(proved) => Some(proved),
            _ => None,
        }
    }

    /// A family gets its contracts once, before anything is proved of it.
    pub(crate) fn infer_invariants(&mut self, function: FunId, reading: &Reading, cancel: &Cancel) {
        for id in self.evaluator.call_graph().closure([function]) {
            let (program, graph) = (self.evaluator.program(), self.evaluator.call_graph());

            if !program[id].flags.infers_contract || self.with_invariants.contains(&id) {
                continue;
            }

            let family = family_of(program, graph, id);
            let is_open = |member: &FunId| {
                self.options.given_up.contains(member) || self.with_invariants.contains(member)
            };
            let is_known =
                |member: &FunId| self.knowledge.values().any(|known| known.reports.contains_key(member));
            let is_possible = !family.iter().any(|member| is_open(member) || is_known(member))
                && graph.unsupported(program, family[0]).is_none();

            self.with_invariants.extend(&family);

            if is_possible {
                self.strengthen(&family, reading, cancel);
            }
        }
    }

    pub(crate) fn strengthen(&mut self, family: &[FunId], reading: &Reading, cancel: &Cancel) {
        let is_proved = |prover: &mut Self| {
            let mut solver = Solver::new(prover.options.solver.clone(), &prover.evaluator, cancel);

            prover.attempt(reading, &mut solver, cancel, |attempt| attempt.is_proved_at_once(family))
        };

        // The attempts here prove the callees, so those must have their contracts first.
        for id in self
            .evaluator
            .call_graph()
            .closure(family.iter().copied())
            .into_iter()
            .filter(|id| !family.contains(id))
        {
            if self.evaluator.program()[id].flags.infers_contract {
                self.infer_invariants(id, reading, cancel);
            }
        }

        let inference = (!is_proved(self)).then(|| Inference::new(&self.evaluator, family, cancel));
        let Some(inference) = inference.flatten() else { return };
        let (stages, mut theory) = (inference.stages(), reading.theory(&self.options));

        theory.prefers_integers = true;

        for &stage in &stages {
            self.evaluator =
                Evaluator::new(Arc::new(inference.program_at(stage, &self.options.solver, &theory, cancel)));

            if stages.last() == Some(&stage) || is_proved(self) {
                break;
            }
        }
    }
}
