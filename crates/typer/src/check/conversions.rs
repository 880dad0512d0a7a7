//! Making a value fit its expected type, as the compiler does.

use crate::fault::{Checked, mismatch, unsure};
use crate::typer::{Env, Typer};
use crate::{Tree, TreeKind, Ty};

impl<'a> Typer<'a> {
    pub(super) fn adapt(&mut self, tree: Tree, expected: &Ty, env: Env) -> Tree {
        let (span, found) = (tree.span, tree.ty.clone());
        let outcome = self.converted(tree, expected, env);
        let is_doubtful = outcome.is_err() && self.may_fit_all_the_same(&found, expected);
        self.recover(outcome, span, env.doubting(is_doubtful))
    }

    /// Whether the compiler widens `tree`, or drops its value, to give it the `expected` type.
    pub(super) fn is_converted(&self, tree: &Tree, expected: &Ty) -> bool {
        let own = self.vars.head(&tree.ty);
        let has_value = !matches!(own, Ty::Unit | Ty::Var(_) | Ty::Unknown);
        self.vars.expected_head(expected).is_some_and(|wanted| {
            own.widens_to(&wanted)
                || (wanted == Ty::Unit && has_value)
                || self.may_be_converted(&own, &wanted)
        })
    }

    /// Whether a value has to become another one, to serve as a collection, a function or an instance of a trait.
    pub(super) fn may_be_converted(&self, own: &Ty, wanted: &Ty) -> bool {
        self.becomes_sequence(own, wanted)
            || self.becomes_function(own, wanted)
            || self.mixin_for(own, wanted).is_some()
    }

    fn converted(&mut self, tree: Tree, expected: &Ty, env: Env) -> Checked<Tree> {
        let (span, found) = (tree.span, tree.ty.clone());
        let own = self.vars.head(&found);
        if let Some(wanted) =
            self.vars.expected_head(expected).filter(|wanted| self.may_be_converted(&own, wanted))
        {
            self.refuse_rival_views(&found, Some(&wanted), span, env)?;
            let converted = match self.mixin_for(&own, &wanted) {
                Some(mixin) => self.adapted_heir(Some(tree), mixin, span, env)?,
                None if self.becomes_function(&own, &wanted) => self.as_lambda(tree, env)?,
                None => self.as_sequence(tree, &wanted, env)?,
            };
            return self.converted(converted, expected, env.doubting(true));
        }

        if let Some(wanted) = self.vars.expected_head(expected).filter(|_| self.is_converted(&tree, expected))
        {
            if wanted != Ty::Unit {
                self.refuse_rival_views(&found, Some(&wanted), span, env)?;
            }
            self.conforms(&wanted, expected);
            let kind = if wanted == Ty::Unit {
                TreeKind::Discarded(tree.into())
            } else {
                TreeKind::Widened(tree.into())
            };
            return Ok(Tree::new(kind, wanted, span));
        }
        if self.conforms(&found, expected) {
            return Ok(tree);
        }

        // The compiler has typed it with other type arguments, or else refuses it.
        let mark = self.vars.mark();
        let wanted = self.vars.pinned(expected);
        if let Some(widened) = self.widened(tree, &wanted) {
            self.refuse_rival_views(&found, Some(&wanted), span, env)?;
            self.refuse_rival_views(&Ty::Int, Some(&Ty::BigInt), span, env)?;
            return Ok(widened);
        }
        self.vars.undo(mark);

        let (wanted, found) = (self.show(expected), self.show(&found));
        if wanted == found {
            return unsure(
                span,
                format!(
                    "type mismatch: this `{found}` is not the one that is expected; is an import missing?"
                ),
            );
        }
        mismatch(span, format!("type mismatch: expected `{wanted}`, found `{found}`"))
    }

    /// Whether the compiler may accept what does not conform here: as a function, as `Any`, or as a constant.
    fn may_fit_all_the_same(&self, found: &Ty, expected: &Ty) -> bool {
        let is_inferred =
            |ty: &Ty| !self.vars.is_certain(ty) || self.vars.has_part(ty, &|part| matches!(part, Ty::Var(_)));
        let is_collection =
            |ty: &Ty| *ty == Ty::String || ty.class().is_some_and(|class| self.symbols[class].is_bundled);
        let (own, wanted) = (self.vars.head(found), self.vars.head(expected));

        is_inferred(found)
            || is_inferred(expected)
            || match (&own, &wanted) {
                (Ty::Function(..), Ty::Function(..) | Ty::Class(..)) => true,
                (_, Ty::Function(..)) => {
                    is_collection(&own)
                        || own.class().is_some_and(|class| self.symbols.member(class, "apply").is_some())
                }
                (Ty::Int | Ty::Char, Ty::Short | Ty::Byte | Ty::Char) => true,
                (Ty::Class(..) | Ty::String, Ty::Class(other, _)) => {
                    let is_heir = self.declarations.mixins.iter().any(|mixin| mixin.parent == *other);
                    is_heir || self.symbols[*other].sequence.is_some_and(|kind| kind != crate::Sequence::List)
                }
                (Ty::Class(class, _), _) | (_, Ty::Class(class, _)) => self.symbols[*class].is_opaque,
                _ => false,
            }
    }
}
