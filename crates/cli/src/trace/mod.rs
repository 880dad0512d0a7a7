//! The page that `--trace` writes. It has no script, and every text in it passes through `escaped`.

use html_escape::encode_text as escaped;
use margay_engine::{FunctionResult, TracedAttempt, TracedCost, TracedProblem};

pub fn page(results: &[FunctionResult]) -> String {
    let sections: String = results.iter().map(section).collect();
    format!(include_str!("page.html"), style = include_str!("style.css"), sections = sections)
}

fn section(result: &FunctionResult) -> String {
    let place = format!("{}:{}, {:.2} s", result.file, result.line, result.seconds);
    let mut html = format!(
        "<section>\n<h2>{}: {} <small>{}</small></h2>\n",
        escaped(&result.function),
        result.status,
        escaped(&place)
    );
    for remark in result.reason.iter().chain(&result.warnings) {
        html += &format!("<p>{}</p>\n", escaped(remark));
    }
    for code in result.definition.iter().chain(&result.partial) {
        html += &format!("<pre>{}</pre>\n", escaped(code));
    }

    for (index, roots) in result.trace.iter().enumerate() {
        if result.trace.len() > 1 {
            html += &format!("<h3>Search {} of {}</h3>\n", index + 1, result.trace.len());
        }
        html.extend(roots.iter().map(|root| problem(root, &[])));
    }
    html + "</section>\n"
}

/// `above` is the path of the problem that this one came from.
fn problem(node: &TracedProblem, above: &[String]) -> String {
    let news = node.path.strip_prefix(above).unwrap_or(&node.path).join(";  ");
    let headline =
        node.suspect.as_ref().or(Some(&news).filter(|news| !news.is_empty())).unwrap_or(&node.specification);

    let facts = [
        ("Find", node.outputs.join(", ")),
        ("Such that", node.specification.clone()),
        ("Given", node.inputs.join(", ")),
        ("Path", node.path.join("\n")),
        ("In place of", node.suspect.clone().unwrap_or_default()),
    ];
    let attempts: String = node.attempts.iter().map(|inner| attempt(inner, &node.path)).collect();

    let is_winner = node.attempts.iter().any(|attempt| attempt.is_winner);
    let is_solved = node.attempts.iter().any(|attempt| attempt.solution.is_some());
    let headline = format!("<code>{}</code>", escaped(headline));
    collapsible("or", state(is_winner, is_solved), &headline, &node.cost, &facts, &attempts)
}

fn attempt(node: &TracedAttempt, path: &[String]) -> String {
    let mut below: String = node.subproblems.iter().map(|inner| problem(inner, path)).collect();
    for (count, why) in [
        (node.omitted, "left out of this page"),
        (node.unopened, "not opened, as an earlier one is unsolved"),
    ] {
        if count > 0 {
            below += &format!("<p>{count} more {why}</p>\n");
        }
    }

    let facts = [("Solution", node.solution.clone().unwrap_or_default())];
    let headline = format!("<b>{}</b>", escaped(node.rule));
    collapsible("and", state(node.is_winner, node.solution.is_some()), &headline, &node.cost, &facts, &below)
}

fn state(is_winner: bool, is_solved: bool) -> &'static str {
    match (is_winner, is_solved) {
        (true, _) => "winner",
        (_, true) => "solved",
        _ => "unsolved",
    }
}

/// `headline` and `below` are HTML. A fact without text is left out.
fn collapsible(
    kind: &str,
    state: &str,
    headline: &str,
    cost: &TracedCost,
    facts: &[(&str, String)],
    below: &str,
) -> String {
    let counterexamples = ("Counterexamples", cost.counterexamples.join("\n"));
    let stated = facts.iter().chain([&counterexamples]).filter(|(_, text)| !text.is_empty());
    let facts: String =
        stated.map(|(label, text)| format!("<dt>{label}</dt><dd>{}</dd>", escaped(text))).collect();

    format!(
        "<details class=\"{kind} {state}\"{}><summary><span class=\"kind\">{kind}</span>{headline}\
         <span class=\"cost\">{state}, {:.1} ms, terms: {}, counterexamples: {}</span></summary>\n\
         <dl>{facts}</dl>\n{below}</details>\n",
        if state == "winner" { " open" } else { "" },
        1000.0 * cost.seconds,
        cost.terms,
        cost.counterexamples.len(),
    )
}
