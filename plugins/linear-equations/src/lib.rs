//! A plugin with one rule.

mod linear_equations;

margay_plugin::export_plugin!();
