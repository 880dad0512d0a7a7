//! A plugin with one attribute.

mod signed_sums;

margay_plugin::export_plugin!();
