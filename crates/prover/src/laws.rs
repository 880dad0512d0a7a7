//! The user's own lemmas. One that is proved serves each later function of its file, without being called.

use margay_ir::{FunId, Op};

use crate::prover::Attempt;
use crate::references::compares_references;

/// Each that is not proved yet may take seconds.
const MOST_LAWS: usize = 8;

impl Attempt<'_> {
    /// The laws before `id` that speak only of what it calls, each after an attempt to prove it. No such proof can
    /// have used the contract of `id`.
    pub(crate) fn laws_for(&mut self, id: FunId) -> Vec<FunId> {
        let (program, graph) = (self.program, self.graph);
        let involved = graph.closure([id]);

        let is_earlier_law = |law: FunId| {
            let (function, own) = (&program[law], program[id].span);
            function.is_law()
                && !function.flags.local
                && function.span.file == own.file
                && function.span.start < own.start
        };
        let is_relevant = |&law: &FunId| {
            let is_unspecified = |op: &Op| matches!(op, Op::Primitive(own) if own.is_unspecified());
            let is_known = |own: FunId| {
                program[own].flags.bundled
                    || is_earlier_law(own)
                    || (involved.contains(&own) && !graph.group(id).contains(&own))
            };

            graph.closure([law]).into_iter().all(|own| own != id && is_known(own))
                && graph.unsupported(program, law).is_none()
                && !compares_references(program, graph, law)
                && !graph.uses(program, law, is_unspecified)
        };

        let mut laws: Vec<FunId> =
            program.function_ids().filter(|&law| is_earlier_law(law)).filter(is_relevant).collect();
        laws.drain(..laws.len().saturating_sub(MOST_LAWS));

        graph.closure(laws.iter().copied()).into_iter().for_each(|own| self.analyse(own));

        laws
    }
}
