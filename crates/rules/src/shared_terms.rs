use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};
use margay_ste::Reading;

use crate::support::{explore, extended};

register_rule! {
    /// Explores terms in which one subterm serves as two operands, and counts once.
    ///
    /// That finds `val n = a * b + c; n * n` long before a term of its full size would be reached.
    SharedTerms, name = "shared-terms", phase = Closing, order = 80
}

impl Rule for SharedTerms {
    fn apply(&self, _: &Problem, _: &mut Context) -> Vec<Application> {
        vec![explore(Reading::Modular, 4, |problem, context| {
            Some(extended(problem, context, |extension| extension.shares_operands = true))
        })]
    }
}
