//! A plugin whose rule has the name of a built-in one.

use margay_plugin::ir::Problem;
use margay_plugin::{Application, Context, Rule, register_rule};

margay_plugin::export_plugin!();

register_rule! {
    /// Does nothing.
    Namesake, name = "adt-split", phase = Closing, order = 1
}

impl Rule for Namesake {
    fn apply(&self, _: &Problem, _: &mut Context) -> Vec<Application> {
        Vec::new()
    }
}
