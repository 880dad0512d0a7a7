//! Compares Margay's trees with those of another parser. `scripts/compare-parser` runs it.
//!
//! The argument is the version of Scala, `2` or `3`. The standard input is what the judge has printed:
//!
//! ```text
//! kinds def if ..           the kinds of fact that it knows
//! file PATH                 and then either `refused`, or facts
//! KIND START END [VALUE]    in UTF-16 code units; what is inside a `skip` is not compared
//! ```

mod facts;

use std::collections::BTreeSet;
use std::error::Error;

use facts::Fact;
use margay_parser::ast::{File, ScalaVersion};

/// In characters, of the code in a report.
const LONGEST_EXCERPT: usize = 60;

#[derive(Debug, Default)]
struct Totals {
    files: usize,
    same: usize,
    different: usize,
    refused_by_both: usize,
    refused_by_judge: usize,
    refused_by_margay: usize,
    facts: usize,
    different_facts: usize,
}

fn main() -> Result<(), Box<dyn Error>> {
    let is_scala_2 = std::env::args().nth(1).as_deref() == Some("2");
    let version = if is_scala_2 { ScalaVersion::Scala2 } else { ScalaVersion::Scala3 };
    let input = std::io::read_to_string(std::io::stdin())?;
    let mut sections = input.split("\nfile ");
    let kinds: Vec<&str> = sections.next().unwrap_or_default().split_whitespace().collect();
    let mut totals = Totals::default();

    for section in sections {
        let (path, verdict) = section.split_once('\n').unwrap_or((section, ""));
        let Ok(text) = std::fs::read_to_string(path) else { continue };
        let source = Source { path, file: margay_parser::parse(0, &text, Some(version)), text };
        totals.files += 1;

        match (verdict.starts_with("refused"), source.file.errors.first()) {
            (true, Some(_)) => totals.refused_by_both += 1,
            (true, None) => {
                totals.refused_by_judge += 1;
                println!("{path}: only the judge refuses it");
            }
            (false, Some(error)) => {
                totals.refused_by_margay += 1;
                println!(
                    "{}: only Margay refuses it: {}",
                    source.place(error.span.start as usize),
                    error.message
                );
            }
            (false, None) => source.compare(verdict, &kinds, &mut totals),
        }
    }
    println!("{totals:?}");
    Ok(())
}

struct Source<'a> {
    path: &'a str,
    text: String,
    file: File,
}

impl Source<'_> {
    fn compare(&self, verdict: &str, kinds: &[&str], totals: &mut Totals) {
        let (skipped, theirs): (Vec<Fact>, Vec<Fact>) =
            self.read_facts(verdict).into_iter().partition(|fact| fact.kind == "skip");
        let comparable = |facts: Vec<Fact>| -> BTreeSet<Fact> {
            let is_skipped =
                |fact: &Fact| skipped.iter().any(|own| own.start <= fact.start && fact.end <= own.end);
            let known = facts.into_iter().filter(|fact| kinds.contains(&fact.kind.as_str()));
            known.map(|fact| self.trimmed(fact)).filter(|fact| !is_skipped(fact)).collect()
        };
        let (ours, theirs) = (comparable(facts::of_file(&self.file)), comparable(theirs));

        let differences: Vec<&Fact> = ours.symmetric_difference(&theirs).collect();
        totals.facts += theirs.len();
        totals.different_facts += differences.len();

        let Some(&smallest) = differences.iter().min_by_key(|fact| fact.end - fact.start) else {
            totals.same += 1;
            return;
        };
        totals.different += 1;
        let finder = if ours.contains(smallest) { "Margay" } else { "the judge" };
        let code: String = self.text[smallest.start..smallest.end].chars().take(LONGEST_EXCERPT).collect();
        let doubt = if self.file.doubts.is_empty() { "" } else { " (the file has doubts)" };
        println!("{}: only {finder} has {} {code:?}{doubt}", self.place(smallest.start), smallest.kind);
    }

    fn read_facts(&self, verdict: &str) -> Vec<Fact> {
        let offsets: Vec<usize> = (self.text.char_indices())
            .flat_map(|(at, character)| std::iter::repeat_n(at, character.len_utf16()))
            .collect();
        let in_bytes =
            |word: &str| Some(offsets.get(word.parse::<usize>().ok()?).map_or(self.text.len(), |&at| at));

        let read = |line: &str| {
            let mut words = line.split(' ');
            let kind = words.next()?.into();
            let (start, end) = (in_bytes(words.next()?)?, in_bytes(words.next()?)?);
            Some(Fact { start, end, kind, value: words.next().unwrap_or_default().into() })
        };
        verdict.lines().filter_map(read).collect()
    }

    /// Without what parsers count differently at the ends: brackets, comments, semicolons and end markers.
    fn trimmed(&self, mut fact: Fact) -> Fact {
        let comments = &self.file.comments;
        loop {
            let code = &self.text[fact.start..fact.end];
            let last_line = code.rsplit_once('\n').map_or("", |(_, last)| last.trim_start());
            let first_comment = comments.binary_search_by_key(&fact.start, |comment| comment.start as usize);
            let last_comment = comments.binary_search_by_key(&fact.end, |comment| comment.end as usize);

            if code.starts_with(['(', '{', ' ', '\t', '\r', '\n']) {
                fact.start += 1;
            } else if let (Ok(index), false) = (first_comment, code.is_empty()) {
                fact.start = fact.end.min(comments[index].end as usize);
            } else if let (Ok(index), false) = (last_comment, code.is_empty()) {
                fact.end = fact.start.max(comments[index].start as usize);
            } else if code.ends_with([')', '}', ';', ',', ' ', '\t', '\r', '\n']) {
                fact.end -= 1;
            } else if last_line.starts_with("end ") && last_line.split_whitespace().count() == 2 {
                fact.end -= last_line.len();
            } else {
                return fact;
            }
        }
    }

    fn place(&self, at: usize) -> String {
        format!("{}:{}", self.path, self.text[..at].matches('\n').count() + 1)
    }
}
