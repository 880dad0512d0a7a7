//! Every program in `testcases/synth`, through the real binary.

mod support;

use support::{margay, snapshot, summary, testcases};

#[test]
fn results_match_their_snapshots_at_any_number_of_jobs() {
    let paths = testcases("synth");
    assert!(paths.len() >= 25);

    for path in paths {
        let with_jobs = |jobs| summary(&margay(&["synth", &path, "--json", "--diff", "--jobs", jobs]));
        let alone = with_jobs("1");
        assert_eq!(alone, with_jobs("3"), "{path} depends on the number of jobs");
        snapshot(&path, alone);
    }
}

#[test]
fn scalac_accepts_the_library_and_every_result() {
    support::assert_results_compile("synth", testcases("synth").iter());
}
