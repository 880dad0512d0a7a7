//! Scala's sequences share one model, which is written for `List`. This fits it to the others.

use margay_ir::{FunId, Op, Span};
use margay_parser::ast::{Ident, Term, TermKind};

use super::applications::Application;
use crate::fault::{Checked, Fault, unsupported};
use crate::names::{Listing, MEMBERS};
use crate::typer::{Env, Typer};
use crate::{
    Binding, Call, Collection, FunctionInfo, Member, Sequence, Statement, Tree, TreeKind, Ty, syntax,
};

impl<'a> Typer<'a> {
    pub(crate) fn sequence_kind(&self, ty: &Ty) -> Option<Sequence> {
        self.symbols.sequence_of(self.vars.head(ty).class()?)
    }

    pub(crate) fn sequence(&self, kind: Sequence, element: Ty) -> Ty {
        self.symbols.sequence_class(kind).map_or(Ty::Unknown, |class| Ty::Class(class, [element].into()))
    }

    /// A declared type, with `kind` in the place of each `List`.
    fn with_lists_as(&self, ty: &Ty, kind: Sequence) -> Ty {
        match ty.map_parts(|part| self.with_lists_as(part, kind)) {
            Ty::Class(class, args) if self.symbols[class].sequence == Some(Sequence::List) => {
                self.sequence(kind, args[0].clone())
            }
            other => other,
        }
    }

    pub(super) fn any_collection(&self, declared: &Ty) -> Ty {
        self.with_lists_as(declared, Sequence::IterableOnce)
    }

    /// Lets a function of the standard library take any collection, and give one like its `receiver`.
    pub(super) fn generalise_signature(&self, function: &mut FunctionInfo, receiver: Option<&Tree>) {
        function.signature.params.iter_mut().for_each(|param| param.ty = self.any_collection(&param.ty));

        if let Some(kind) = receiver
            .and_then(|receiver| self.sequence_kind(&receiver.ty))
            .filter(|_| !function.model.is_exact)
        {
            function.signature.result = self.with_lists_as(&function.signature.result, kind.of_results());
        }
    }

    /// Whether it is a string or a standard class with a `toList`, and no sequence.
    fn has_elements(&self, ty: &Ty) -> bool {
        let is_collection = |class| {
            let has_list =
                self.symbols.ancestors(class).any(|own| self.symbols[own].methods.contains_key("toList"))
                    || self.symbols.member(class, "toList").is_some();
            self.symbols.is_standard(class)
                && (has_list
                    || matches!(self.symbols[class].collection, Some(Collection::Set | Collection::Map)))
        };
        *ty == Ty::String || ty.class().is_some_and(is_collection)
    }

    pub(super) fn becomes_sequence(&self, own: &Ty, wanted: &Ty) -> bool {
        match wanted.class().and_then(|class| self.symbols[class].sequence) {
            Some(Sequence::IterableOnce) => self.has_elements(own),
            Some(Sequence::Seq | Sequence::IndexedSeq) => {
                *own == Ty::String || self.sequence_kind(own) == Some(Sequence::Array)
            }
            _ => false,
        }
    }

    pub(super) fn as_sequence(&mut self, tree: Tree, wanted: &Ty, env: Env) -> Checked<Tree> {
        let is_any = self.sequence_kind(wanted) == Some(Sequence::IterableOnce);
        let list = self.call_standard_member(tree, "toList", Vec::new(), env)?;
        Ok(if is_any { list } else { self.as_kind(list, Sequence::IndexedSeq) })
    }

    /// The elements of a string or a collection, as the sequence whose methods it has.
    pub(super) fn as_elements(&mut self, tree: Tree, env: Env) -> Checked<Tree> {
        let kind = if self.vars.head(&tree.ty) == Ty::String { Sequence::IndexedSeq } else { Sequence::List };
        let list = self.call_standard_member(tree, "toList", Vec::new(), env)?;
        Ok(self.as_kind(list, kind))
    }

    fn as_kind(&self, list: Tree, kind: Sequence) -> Tree {
        let (ty, span) =
            (self.sequence(kind, self.parts_of(&list.ty).pop().unwrap_or(Ty::Unknown)), list.span);
        Tree::op(Op::Convert, vec![list], ty, span)
    }

    /// Whether `receiver.name` is that method of its elements. It is not if the real one builds another collection.
    pub(super) fn borrows_member(&mut self, receiver: &Tree, name: &Ident) -> bool {
        let ty = self.vars.head(&receiver.ty);
        let Some(list) = self.symbols.sequence_class(Sequence::List).filter(|_| self.has_elements(&ty))
        else {
            return false;
        };

        let mut methods = self.symbols.standard_functions(MEMBERS, &name.name).to_vec();
        methods.extend(
            self.symbols
                .standard_functions("scala.List", &name.name)
                .iter()
                .filter(|&&id| self.symbols[id].extension.is_some()),
        );
        if let Some(Member::Methods(own)) = self.symbols.member(list, &name.name) {
            methods.extend(own);
        }
        methods.iter().for_each(|&id| self.declare_signature(id));
        methods.retain(|&id| {
            self.symbols[id].signature.params.first().is_some_and(|this| this.ty.class() == Some(list))
        });

        let has = |path: &str| Listing::of(path).is_some_and(|listing| listing.has_term(&name.name));
        let builds_none = methods.iter().all(|&id| {
            self.symbols[id].model.is_exact
                || !self.symbols[id].signature.result.exists(&|part| part.class() == Some(list))
        });
        let is_buffer = ty.class().is_some_and(|class| self.symbols.is_mutable(class));
        let is_same = match ty {
            Ty::String => !has("java.lang.String#") && (builds_none || !has("scala.collection.StringOps#")),
            // An iterator over a buffer would see later changes.
            _ if is_buffer && matches!(&*name.name, "iterator" | "view" | "toStream") => false,
            _ => {
                builds_none
                    && (has("scala.collection.Iterable#")
                        || (is_buffer && has("scala.collection.Seq#"))
                        || &*name.name == "contains")
            }
        };
        !methods.is_empty() && is_same
    }

    /// The `++` and `--` of a set or a map are built in for their own kind. Any other collection takes another method.
    pub(super) fn method_for_other_collection(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Ident> {
        let class = self.vars.head(&receiver.ty).class().filter(|&class| self.symbols.is_standard(class))?;
        let other = match (self.symbols[class].collection?, &*name.name) {
            (Collection::Set | Collection::Map, "++") => "concat",
            (Collection::Set, "--") => "removedAll",
            _ => return None,
        };

        let env = application.env;
        let [arg] = application.lists.front_mut()?.0.as_mut_slice() else { return None };
        let hint = self.vars.head(&receiver.ty);
        let tree = arg.tree.take().unwrap_or_else(|| {
            // Its branches may be other collections, so only a call or a hole is told the type.
            let is_told =
                matches!(arg.term.kind, TermKind::Apply(..) | TermKind::Select(..) | TermKind::Name(_))
                    || super::specifications::has_hole(arg.term);
            self.infer(arg.term, is_told.then_some(&hint), env)
        });

        let own = self.vars.head(&tree.ty);
        arg.tree = Some(tree);
        (own.class() != Some(class) && (self.sequence_kind(&own).is_some() || self.has_elements(&own)))
            .then(|| syntax::ident(other, name.span))
    }

    /// The sequence, of type `ty`, that a repeated parameter gets.
    pub(super) fn sequence_literal(&mut self, elements: Tree, ty: &Ty) -> Checked<Tree> {
        let &[function] = self.symbols.standard_functions("scala.List", "apply") else {
            return Err(Fault::Reported);
        };
        self.require_callable(function, elements.span)?;
        let call =
            Call { function, types: [elements.ty.clone()].into(), args: vec![elements], is_super: false };
        Ok(Tree::new(TreeKind::Call(call), ty.clone(), Span::default()))
    }

    /// `List(xs*)`, as `List.from(xs)`.
    pub(super) fn spread_into_collection(
        &mut self,
        overloads: &[FunId],
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let &[apply] = overloads else { return None };
        (self.symbols[apply].flags.standard && self.symbols[apply].intrinsic.is_some()).then_some(())?;
        let [arg] = application.lists.front_mut()?.0.as_mut_slice() else { return None };
        let Term { kind: TermKind::Spread(sequence), .. } = arg.term else { return None };

        arg.term = sequence;
        let Some(Binding::Functions(from)) = self.symbols.term_in(self.symbols[apply].owner.module, "from")
        else {
            return Some(unsupported(sequence.span, "a sequence as repeated arguments"));
        };
        Some(self.call_overloaded(&from, None, application))
    }

    /// Scala's sequences, sets and maps are functions.
    pub(super) fn becomes_function(&self, own: &Ty, wanted: &Ty) -> bool {
        let is_one = self.sequence_kind(own).is_some_and(Sequence::is_seq)
            || own.class().is_some_and(|class| {
                self.symbols.is_standard(class)
                    && matches!(self.symbols[class].collection, Some(Collection::Set | Collection::Map))
            });
        is_one && matches!(wanted, Ty::Function(params, _) if params.len() == 1)
    }

    pub(super) fn as_lambda(&mut self, tree: Tree, env: Env) -> Checked<Tree> {
        let key = if self.sequence_kind(&tree.ty).is_some() {
            Some(Ty::Int)
        } else {
            self.parts_of(&tree.ty).into_iter().next()
        };
        let Some(key) = key.map(|key| self.vars.fixed(&key)) else {
            return unsupported(tree.span, "this as a function");
        };
        let (span, whole, param) = (tree.span, self.local("", tree.ty.clone()), self.local("x", key));

        let applied =
            self.call_standard_member(whole.at(span), "apply", vec![param.at(Span::default())], env)?;
        let lambda = Tree::lambda(vec![param], applied, span);
        Ok(Tree::block(vec![Statement::Val(whole, tree)], lambda, span))
    }
}
