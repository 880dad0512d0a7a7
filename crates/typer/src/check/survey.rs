//! Code outside the subset. It is still looked into, so that a function's obstacles are all named at once.

use margay_parser::ast::{Node, Term, TermKind};

use crate::fault::{Fault, outside_subset};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Tree, Ty};

impl<'a> Typer<'a> {
    /// Records `term` as an obstacle, and then those inside it.
    pub(super) fn survey(&mut self, term: &'a Term, env: Env) -> Tree {
        self.record(Fault::Unsupported(outside_subset(term.span, describe(term))), env);

        let children = Node::Term(term).children();
        let binders = children.iter().flat_map(|child| {
            if let Node::Pattern(pattern) = child { pattern.binders() } else { Vec::new() }
        });
        let locals = binders.map(|name| self.local(&name.name, Ty::Unknown)).collect();
        let env = env.within(self.symbols.push(Scope::Locals(locals), env.scope));

        let inner = children
            .into_iter()
            .filter_map(|child| if let Node::Term(inner) = child { Some(inner) } else { None });
        match &term.kind {
            TermKind::New(template) => self.survey_each(
                template.parents.iter().flat_map(|parent| &parent.arguments).flat_map(|list| &list.terms),
                env,
            ),
            // What these bind or mean is too far from the subset.
            TermKind::ContextLambda(..)
            | TermKind::TypeLambda(..)
            | TermKind::Quote(_)
            | TermKind::Splice(_)
            | TermKind::Macro(_) => {}
            _ => self.survey_each(inner, env),
        }
        Tree::unknown(term.span)
    }

    /// Finds the obstacles in those of `terms` that have not been checked.
    pub(super) fn survey_each(&mut self, terms: impl IntoIterator<Item = &'a Term>, env: Env) {
        for term in terms {
            let term = if let TermKind::Named(_, value) = &term.kind { value } else { term };
            if !self.checked_terms.contains(&std::ptr::from_ref(term).addr()) {
                self.infer(term, Some(&Ty::Unknown), env.doubting(true));
            }
        }
    }
}

fn describe(term: &Term) -> &'static str {
    match &term.kind {
        TermKind::Super(..) => "this use of `super`",
        TermKind::Xml => "XML",
        TermKind::ContextLambda(..) => "a context function",
        TermKind::TypeLambda(..) => "a polymorphic function",
        TermKind::Named(..) => "assignment, or a named argument here,",
        TermKind::Spread(_) => "a sequence as repeated arguments",
        TermKind::New(_) => "this use of `new`",
        TermKind::Try { .. } => "`finally`, or `try` without `catch`,",
        TermKind::Inline(_) => "`inline`",
        TermKind::Quote(_) | TermKind::QuotedType(_) | TermKind::Splice(_) | TermKind::Macro(_) => "a macro",
        _ => "this expression",
    }
}
