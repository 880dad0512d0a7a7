//! No text makes the parser panic or hang, and every tree keeps the promises that later stages rely on.
#![no_main]

use margay_parser::ast::{File, Item, Node, ScalaVersion, TermKind};

fn check(text: &str, file: &File) {
    let mut spans: Vec<_> = file.errors.iter().map(|error| error.span).collect();
    spans.extend(file.doubts.iter().chain(&file.comments));
    let mut has_error_node = false;

    file.walk(&mut |node| match node {
        Node::Item(Item::Error(_, span)) => {
            has_error_node = true;
            spans.push(*span);
        }
        Node::Term(term) => {
            has_error_node |= matches!(term.kind, TermKind::Error);
            spans.push(term.span);
        }
        Node::Item(Item::Def(def)) => spans.extend([def.span, def.name.span]),
        Node::Template(template) => spans.extend([template.span, template.name.span]),
        Node::Pattern(pattern) => spans.push(pattern.span),
        Node::Type(tree) => spans.push(tree.span),
        Node::Item(_) => {}
    });

    assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "a span is no part of the text");
    assert_eq!(has_error_node, !file.errors.is_empty(), "errors and error nodes go together");
    assert!(file.errors.len() <= margay_parser::limits::MOST_SYNTAX_ERRORS);
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let versions = [None, Some(ScalaVersion::Scala2), Some(ScalaVersion::Scala3)];
    let files = versions.map(|version| margay_parser::parse(0, text, version));
    files.iter().for_each(|file| check(text, file));

    let [chosen, _, three] = files;
    if !chosen.is_dialect_known && chosen.errors.is_empty() && chosen.doubts.is_empty() {
        assert_eq!(format!("{:?}", chosen.items), format!("{:?}", three.items), "a doubt is missing");
    }
});
