//! `for`, as the calls to `map`, `flatMap`, `withFilter` and `foreach` that it is short for.

use margay_ir::Span;
use margay_parser::ast::{
    Case, Constant, DefKind, Destructure, Enumerator, Item, Modifiers, Pattern, PatternKind, Term, TermKind,
};

use crate::fault::{Checked, unsupported};
use crate::typer::{Env, Typer};
use crate::{Tree, Ty, syntax};

/// Each generator is a level of nesting, with a copy of all that follows.
const MOST_ENUMERATORS: usize = 50;

/// The code that is made here has no text, so that no edit goes there.
const NOWHERE: Span = Span { file: 0, start: 0, end: 0 };

fn term(kind: TermKind) -> Term {
    Term { kind, span: NOWHERE }
}

fn case(pattern: Pattern, body: Term) -> Case {
    Case { end: pattern.span.end, pattern, guard: None, body }
}

fn plain_name(pattern: &Pattern) -> Option<margay_parser::ast::Ident> {
    match &pattern.kind {
        PatternKind::Wildcard => Some(syntax::ident("", pattern.span)),
        PatternKind::Bind(name, inner) if matches!(inner.kind, PatternKind::Wildcard) => Some(name.clone()),
        _ => None,
    }
}

fn function(pattern: &Pattern, body: Term) -> Term {
    match plain_name(pattern) {
        Some(name) => term(TermKind::Lambda(vec![syntax::param(name, None)], body.into())),
        None => Term { kind: TermKind::Cases(vec![case(pattern.clone(), body)]), span: pattern.span },
    }
}

/// Any other pattern filters, wherever the compiler accepts it.
fn always_matches(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(..) | PatternKind::Tuple(_))
        && pattern.parts().iter().all(always_matches)
}

fn matches(pattern: &Pattern) -> Term {
    let truth = |value: bool| term(TermKind::Constant(Constant::Boolean(value)));
    let otherwise = case(Pattern { kind: PatternKind::Wildcard, span: NOWHERE }, truth(false));
    term(TermKind::Cases(vec![case(pattern.clone(), truth(true)), otherwise]))
}

fn with_value(pattern: &Pattern, value: &Term, rest: Term) -> Term {
    let definition = match plain_name(pattern) {
        Some(name) => Item::Def(syntax::definition(DefKind::Val, name, None, Some(value.clone())).into()),
        None => {
            let (modifiers, patterns) = (Modifiers::default(), vec![pattern.clone()]);
            Item::Destructure(
                Destructure {
                    kind: DefKind::Val,
                    modifiers,
                    patterns,
                    ty: None,
                    value: Some(value.clone()),
                    span: pattern.span,
                }
                .into(),
            )
        }
    };
    term(TermKind::Block(vec![definition, Item::Term(rest)]))
}

/// The `body` for each element of `source`, and of what the `rest` of the enumerators give.
fn generator(
    pattern: &Pattern,
    source: Term,
    rest: &[Enumerator],
    body: &Term,
    yields: bool,
    span: Span,
) -> Term {
    let is_value = |enumerator: &&Enumerator| matches!(enumerator, Enumerator::Value(..));
    let (values, later) = rest.split_at(rest.iter().take_while(is_value).count());
    let with_values = |inner: Term| {
        values.iter().rfold(inner, |inner, value| match value {
            Enumerator::Value(pattern, value) => with_value(pattern, value, inner),
            _ => inner,
        })
    };

    match later.first() {
        // In a loop, the guard may read what an earlier round has changed.
        Some(Enumerator::Guard(_)) if !yields => {
            syntax::call(source, "foreach", function(pattern, statements(rest, body)), span)
        }
        Some(Enumerator::Guard(test)) if values.is_empty() => {
            let kept = syntax::call(source, "withFilter", function(pattern, test.clone()), span);
            generator(pattern, kept, &later[1..], body, yields, span)
        }
        // The guard needs the values, so they travel with the element.
        Some(Enumerator::Guard(_)) => {
            let patterns = values
                .iter()
                .filter_map(|value| if let Enumerator::Value(own, _) = value { Some(own) } else { None });
            let mut names: Vec<_> =
                [pattern].into_iter().chain(patterns).flat_map(Pattern::binders).cloned().collect();
            names = itertools::Itertools::unique_by(names.into_iter(), |name| name.name.clone()).collect();

            let unit = || term(TermKind::Constant(Constant::Unit));
            let wildcard = || Pattern { kind: PatternKind::Wildcard, span: NOWHERE };
            // Three parts at least, so that the elements of a map do not become its entries.
            let parts =
                names.iter().map(|name| syntax::name(&name.name, NOWHERE)).chain([unit(), unit(), unit()]);
            let binders = names.iter().map(|name| Pattern {
                kind: PatternKind::Bind(name.clone(), wildcard().into()),
                span: NOWHERE,
            });
            let binders = binders.chain([wildcard(), wildcard(), wildcard()]);

            let length = names.len().max(3);
            let packed = syntax::call(
                source,
                "map",
                function(pattern, with_values(term(TermKind::Tuple(parts.take(length).collect())))),
                span,
            );
            generator(
                &Pattern { kind: PatternKind::Tuple(binders.take(length).collect()), span: NOWHERE },
                packed,
                later,
                body,
                yields,
                span,
            )
        }
        _ => {
            let method = match (yields, later.is_empty()) {
                (false, _) => "foreach",
                (true, true) => "map",
                (true, false) => "flatMap",
            };
            let inner = if yields { nested(later, body, yields, span) } else { statements(later, body) };
            syntax::call(source, method, function(pattern, with_values(inner)), span)
        }
    }
}

/// The rest of a `for` without `yield`, as the body of its loop.
fn statements(enumerators: &[Enumerator], body: &Term) -> Term {
    match enumerators.split_first() {
        Some((Enumerator::Guard(test), rest)) => {
            term(TermKind::If(test.clone().into(), statements(rest, body).into(), None))
        }
        Some((Enumerator::Value(pattern, value), rest)) => with_value(pattern, value, statements(rest, body)),
        Some((Enumerator::Generator { source, .. }, _)) => nested(enumerators, body, false, source.span),
        None => term(TermKind::Block(vec![
            Item::Term(body.clone()),
            Item::Term(term(TermKind::Constant(Constant::Unit))),
        ])),
    }
}

fn nested(enumerators: &[Enumerator], body: &Term, yields: bool, span: Span) -> Term {
    let Some((Enumerator::Generator { pattern, source, .. }, rest)) = enumerators.split_first() else {
        return body.clone();
    };
    let source = match always_matches(pattern) {
        true => source.clone(),
        false => syntax::call(source.clone(), "withFilter", matches(pattern), span),
    };
    generator(pattern, source, rest, body, yields, span)
}

impl<'a> Typer<'a> {
    pub(super) fn comprehension(
        &mut self,
        enumerators: &[Enumerator],
        body: &Term,
        yields: bool,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        if enumerators.len() > MOST_ENUMERATORS
            || !matches!(enumerators.first(), Some(Enumerator::Generator { .. }))
        {
            return unsupported(span, "a `for` that is this long, or does not start with a generator,");
        }

        self.symbols.values_in_for.extend(enumerators.iter().filter_map(|enumerator| match enumerator {
            Enumerator::Value(_, value) => Some(value.span),
            _ => None,
        }));

        // Only in the standard library is it known what a guard or a value in between would call.
        let calls = self.kept(nested(enumerators, body, yields, span));
        let tree = self.infer(calls, expected, env);
        let is_simple = enumerators.iter().all(|enumerator| {
            matches!(enumerator, Enumerator::Generator { .. })
                || (yields && matches!(enumerator, Enumerator::Guard(_)))
        });
        match &tree.kind {
            crate::TreeKind::Call(call) if !is_simple && !self.symbols[call.function].flags.bundled => {
                unsupported(span, "a definition or a guard in a `for` over a class of the program's own")
            }
            _ => Ok(tree),
        }
    }
}
