//! Cost models: which task comes next.

use crate::rule::Decomposition;

/// Weighs the splits above a task against the work of its next step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CostModel {
    /// Each rule says what its split costs, and a unit of cost weighs as much as doubling the work.
    #[default]
    Balanced,
    /// The same, but all splits cost alike.
    Uniform,
    /// Terms of every size are explored before any split is, as in Leon.
    TermsFirst,
}

impl CostModel {
    /// What a decomposition adds to the priority of all tasks below one of its subproblems, which is inside
    /// `depth` splits.
    pub(crate) fn charge(self, decomposition: &Decomposition, subproblem: usize, depth: u32) -> u32 {
        /// Few programs nest deeper, and without a rising price the deep problems would take all the time.
        const USUAL_DEPTH: u32 = 3;
        const BEYOND_ANY_EFFORT: u32 = 64;

        match self {
            _ if decomposition.cost == 0 => 0,
            CostModel::Balanced => {
                decomposition.cost_of(subproblem).saturating_add(2 * u32::from(depth > USUAL_DEPTH))
            }
            CostModel::Uniform => 2,
            CostModel::TermsFirst => decomposition.cost.saturating_mul(BEYOND_ANY_EFFORT),
        }
    }
}
