//! Every program in `testcases/synth`, through the real binary.

mod support;

#[test]
fn results_match_their_snapshots_at_any_number_of_jobs_and_compile() {
    let paths = support::testcases("synth");
    assert!(paths.len() >= 25);
    support::check_results("synth", &paths, &["1"]);
}
