//! `--trace` in headless Chromium, and the partial program of a failed search.

mod support;

use std::process::Command;

use serde_json::Value;
use support::{finish, on, text};

/// Looks at the page as a user would, and writes what it sees into its own body.
const OBSERVER: &str = r#"<iframe src="trace.html" width="1200" height="800"></iframe><script>
window.onload = () => {
  const page = frames[0].document;
  const all = selector => [...page.querySelectorAll(selector)];
  const loser = all("details.or.winner > details.and.unsolved").find(node => node.querySelector("details"));
  const shows = () => loser.querySelector("details").checkVisibility();
  const click = () => { loser.querySelector("summary").click(); return shows(); };

  document.body.textContent = JSON.stringify({
    winners: all(".and.winner > summary b").filter(node => node.checkVisibility()).map(node => node.textContent),
    marked: getComputedStyle(all(".winner")[0]).borderLeftColor != getComputedStyle(loser).borderLeftColor,
    folding: [shows(), click(), click()],
    injected: all("img, script, link, iframe").length,
    text: page.body.textContent,
  });
};
</script>"#;

fn seen_in_chromium(members: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let run = on(
        "synth",
        members,
        &["--rules=-library-terms", "--trace", folder.path().join("trace.html").to_str().unwrap()],
    );
    assert_eq!(run.statuses(), ["proved"]);
    std::fs::write(folder.path().join("observer.html"), OBSERVER).unwrap();

    let mut chromium = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--allow-file-access-from-files",
        "--dump-dom",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]);
    // It does not start as root with its sandbox.
    chromium.args((finish(Command::new("id").arg("-u"), "").stdout.trim() == "0").then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}/profile", folder.path().display()));
    let dump = finish(chromium.arg(format!("file://{}/observer.html", folder.path().display())), "").stdout;

    let body = dump.split("<body>").nth(1).unwrap().split("</body>").next().unwrap();
    serde_json::from_str(&body.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")).expect(body)
}

#[test]
fn the_page_shows_the_tree_and_keeps_source_text_as_text() {
    let seen = seen_in_chromium(
        r#"def f(other: List[BigInt], xs: List[BigInt], n: BigInt, note: String): List[BigInt] = {
             require(note != "</pre></dd><img src=x><script>1</script>&amp;")
             choose((ys: List[BigInt]) => ys.content == xs.content -- Set(n) && ys.size <= xs.size + other.size)
           }"#,
    );

    let winners: Vec<String> = seen["winners"].as_array().unwrap().iter().map(text).collect();
    for rule in ["adt-split", "recursive-calls", "term-exploration"] {
        assert!(winners.iter().any(|winner| winner == rule), "{rule} is not in {winners:?}");
    }
    assert_eq!((&seen["marked"], &seen["injected"]), (&true.into(), &0.into()));
    assert_eq!(seen["folding"], serde_json::json!([false, true, false]));

    for expected in ["</pre></dd><img src=x><script>1</script>&amp;", "val rest = f(", " ms, terms: "] {
        assert!(text(&seen["text"]).contains(expected), "{expected}");
    }
}

#[test]
fn the_solvers_counterexamples_are_on_the_page() {
    let page = tempfile::NamedTempFile::new().unwrap();
    let rare =
        "def f(a: BigInt, b: BigInt): BigInt = { require(a * 7 == 861); choose((x: BigInt) => x - b == a) }";
    on("synth", rare, &["--trace", page.path().to_str().unwrap()]);
    assert!(std::fs::read_to_string(&page).unwrap().contains("<dt>Counterexamples</dt><dd>a = BigInt(123)"));
}

#[test]
fn a_partial_program_can_be_pasted_in_and_finished() {
    let choice = "choose((ys: List[BigInt]) => ys.size == xs.size + 2)";
    for body in [choice.to_string(), format!("{{ val ys = {choice}; (ys, xs) }}")] {
        let members = format!("def f(xs: List[BigInt]) = {body}");
        let failed = on("synth", &members, &["--max-size=1", "--rules=-recursive-calls", "--timeout=1"]);
        let partial = text(&failed.results()[0]["partial"]);
        assert!(partial.contains("case Nil() =>") && partial.contains("???[List[BigInt]]"), "{partial}");

        assert_eq!(on("synth", &partial, &[]).statuses(), ["proved"], "{partial}");
    }
}

#[test]
fn a_failed_repair_shows_a_hole_at_the_suspect() {
    let members = "def f(a: BigInt): BigInt = { if (a > 0) a else a - 1 } ensuring (_ >= 0)";
    let failed = on("repair", members, &["--rules=focus-if"]);
    assert_eq!(failed.results()[0]["partial"], members.replace("a - 1", "???[BigInt]"));
}

#[test]
fn a_hopeless_search_ends_at_the_memory_limit() {
    let hopeless = "def f(a: BigInt, b: BigInt): BigInt = { require(a > 0); choose((x: BigInt) => x * x <= a + b * b && (x + 1) * (x + 1) > a + b * b) }";
    let reason = text(&on("synth", hopeless, &["--memory=100M"]).results()[0]["reason"]);
    assert_eq!(reason, "out of memory: no program found within 100 MB");
}
