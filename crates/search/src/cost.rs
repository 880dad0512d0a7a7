//! Cost models: which task comes next.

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
    /// What a decomposition adds to the priority of all tasks below it, given the cost that its rule states.
    pub(crate) fn charge(self, stated: u32) -> u32 {
        const BEYOND_ANY_EFFORT: u32 = 64;

        match self {
            CostModel::Balanced => stated,
            CostModel::Uniform => 2 * stated.min(1),
            CostModel::TermsFirst => stated.saturating_mul(BEYOND_ANY_EFFORT),
        }
    }
}
