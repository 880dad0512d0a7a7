//! The files of the plugins, linked in instead of loaded.

#[path = "../../../plugins/linear-equations/src/linear_equations.rs"]
mod linear_equations;
#[path = "../../../plugins/signed-sums/src/signed_sums.rs"]
mod signed_sums;

use margay_engine::{Settings, SourceFile, Status};

#[test]
fn a_plugins_file_registers_itself_when_it_is_linked_in() {
    let settings = Settings::default();
    assert!(settings.setup.attributes().iter().any(|entry| entry.name == "signed-sums" && entry.is_on));

    let file = SourceFile::new("Stamps.scala", include_str!("../../../testcases/plugins/Stamps.scala"));
    let report = margay_engine::synthesize(vec![file], &settings).unwrap();
    assert_eq!(report.results.iter().map(|result| result.status).collect::<Vec<_>>(), [Status::Proved; 3]);
}
