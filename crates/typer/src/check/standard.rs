//! Calls to the model of Scala's own library, and where the real one differs from what its text says.

use margay_ir::{FunId, Op, Span};
use margay_parser::ast::{ArgumentStyle, Ident};

use super::applications::Application;
use super::arguments::Argument;
use super::calls::Callee;
use crate::fault::{Checked, instead, unsupported};
use crate::names::MEMBERS;
use crate::typer::{Env, Typer};
use crate::{Call, Member, Sequence, Statement, Tree, TreeKind, Ty, syntax};

impl<'a> Typer<'a> {
    /// Whether an extension or an implicit class of the user's may come before a member that `Predef` adds.
    pub(super) fn may_be_users_member(&mut self, receiver: &Tree, name: &Ident, env: Env) -> bool {
        let extensions = if self.declarations.extension_names.contains(&name.name) {
            self.user_extensions(name)
        } else {
            Vec::new()
        };
        let may_be_one = self.declarations.unread_extension_names.contains(&name.name)
            || extensions.into_iter().any(|id| self.extends(id, &receiver.ty))
            || self.may_add_member(&receiver.ty, &name.name, env);
        may_be_one && !self.symbols[env.function].flags.bundled
    }

    /// The extensions that stand for this member of the receiver. Of those for several types, the first type counts.
    pub(super) fn standard_members(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        env: Env,
    ) -> Checked<Vec<FunId>> {
        let mut found = [MEMBERS, "scala.List"]
            .map(|module| self.symbols.standard_functions(module, &name.name))
            .concat();
        found.retain(|&id| {
            self.symbols[id].extension.is_some() && !matches!(self.vars.head(&receiver.ty), Ty::Var(_))
        });
        found.retain(|&id| self.extends(id, &receiver.ty));

        let is_numeric = matches!(&*name.name, "sum" | "product");
        if is_numeric
            && !found.is_empty()
            && (!self.vars.is_certain(&receiver.ty) || self.may_have_own_arithmetic(env.scope))
        {
            return unsupported(
                name.span,
                &format!("`{}`, where the numbers may have another type or another `Numeric`,", name.name),
            );
        }
        if self.vars.head(&receiver.ty).is_number()
            && !found.is_empty()
            && !self.vars.is_certain(&receiver.ty)
            && self.symbols.may_be_scala_3(env.scope)
        {
            return unsupported(name.span, &format!("`{}` on numbers of mixed types", name.name));
        }
        Ok(found)
    }

    /// Chooses by the number of arguments, and then by the receiver. Java's methods may have an empty list.
    pub(super) fn narrow_standard_overloads(
        &mut self,
        candidates: &mut Vec<FunId>,
        has_receiver: bool,
        application: &mut Application<'a>,
    ) {
        if !candidates.iter().all(|&id| self.symbols[id].flags.standard) {
            return;
        }
        let arity = |id: FunId| {
            self.first_list(id, has_receiver).filter(|list| !list.implicit).map(|list| list.params.len())
        };
        let given = application
            .lists
            .front()
            .filter(|(_, style)| *style != ArgumentStyle::Using)
            .map(|(args, _)| args.len());

        if candidates.iter().any(|&id| arity(id) == given) {
            candidates.retain(|&id| arity(id) == given);
        } else if given == Some(0) && candidates.iter().any(|&id| arity(id).is_none()) {
            application.lists.pop_front();
            candidates.retain(|&id| arity(id).is_none());
        }

        let first = candidates.first().and_then(|&id| self.symbols[id].extension);
        candidates.retain(|&id| self.symbols[id].extension == first);
    }

    pub(super) fn call_standard(
        &mut self,
        callee: Callee,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (model, env) = (self.symbols[callee.function].model, application.env);
        if model.chains {
            return self.call_chained(callee, application);
        }

        let is_on_string =
            callee.receiver.as_ref().is_some_and(|receiver| self.vars.head(&receiver.ty) == Ty::String);
        let expected = application.expected.take_if(|_| model.is_rebuilt);
        let mut tree = self.call_function(callee, application)?;
        application.expected = application.expected.take().or(expected);
        let TreeKind::Call(call) = &tree.kind else {
            let is_plain = !(model.is_rebuilt || model.is_unconverted || model.takes_pattern);
            return if is_plain {
                Ok(tree)
            } else {
                unsupported(tree.span, "this method as a function, without `(_)`,")
            };
        };

        let name = &self.symbols[call.function].name;
        let formals = self.symbols[call.function].signature.params.iter().map(|param| &param.ty);
        let is_converted = |(arg, formal): (&Tree, &Ty)| match &arg.kind {
            TreeKind::Widened(_) => true,
            // An `Int` that was made a `Char`, unless it is written as one.
            TreeKind::Literal(_) => *formal == Ty::Char && !self.character_literals.contains(&arg.span),
            _ => formal.is_number() && !self.vars.is_certain(&arg.ty),
        };
        if model.is_unconverted && call.args.iter().zip(formals).any(is_converted) {
            return unsupported(tree.span, &format!("`{name}` with an argument of this type"));
        }
        if self.differs_on_range(call) {
            return instead(
                tree.span,
                &format!("`{name}` on a range that is not of `Int`s"),
                "call `toList` first",
            );
        }
        if model.takes_pattern
            && let TreeKind::Call(call) = &mut tree.kind
        {
            self.pass_pattern(call, tree.span)?;
        }

        if model.has_other_type {
            tree.ty = tree.ty.uncertain();
        }
        if model.is_rebuilt { self.rebuilt(tree, is_on_string, env) } else { Ok(tree) }
    }

    /// Such a range finds no number of another type, and one of characters cannot be reversed.
    fn differs_on_range(&self, call: &Call) -> bool {
        let Some(range) =
            call.args.first().filter(|own| self.sequence_kind(&own.ty) == Some(Sequence::Range))
        else {
            return false;
        };
        let is_converted = |arg: &Tree| {
            matches!(arg.kind, TreeKind::Widened(_) | TreeKind::Literal(_) | TreeKind::Operation(..))
        };

        match (
            &*self.symbols[call.function].name,
            self.parts_of(&range.ty).pop().map(|ty| self.vars.head(&ty)),
        ) {
            ("reverse", Some(Ty::Char)) => true,
            ("contains" | "indexOf" | "lastIndexOf", Some(Ty::Long | Ty::BigInt)) => {
                call.args.get(1).is_some_and(is_converted)
            }
            _ => false,
        }
    }

    /// The overloads of `map` and the like give a string of characters, and a map of pairs.
    fn rebuilt(&mut self, tree: Tree, is_on_string: bool, env: Env) -> Checked<Tree> {
        let element = self.parts_of(&tree.ty).pop().unwrap_or(Ty::Unknown);
        let TreeKind::Call(call) = &tree.kind else { return Ok(tree) };
        if matches!(self.vars.head(&element), Ty::Var(_))
            || (self.vars.head(&element).is_number() && !self.vars.is_certain(&element))
        {
            return unsupported(tree.span, "a function whose type of result decides which overload is meant");
        }

        let is_flat = &*self.symbols[call.function].name == "flatMap";
        let gives_strings = || call.args.last().is_some_and(|function| self.gives_strings(function));
        match self.vars.head(&element) {
            Ty::Char if is_on_string && (!is_flat || gives_strings()) => {
                self.call_standard_member(tree, "mkString", Vec::new(), env)
            }
            Ty::Tuple(parts) if !is_on_string && parts.len() == 2 => {
                self.call_standard_member(tree, "toMap", Vec::new(), env)
            }
            _ => Ok(tree),
        }
    }

    /// Whether all results of a function are strings that were converted to their characters.
    fn gives_strings(&self, tree: &Tree) -> bool {
        match &tree.kind {
            TreeKind::Lambda(_, inner) | TreeKind::Block(_, inner) => self.gives_strings(inner),
            TreeKind::If(_, then, otherwise) => self.gives_strings(then) && self.gives_strings(otherwise),
            TreeKind::Match(_, cases) => cases.iter().all(|case| self.gives_strings(&case.body)),
            TreeKind::Call(call) => {
                matches!(&call.args[..], [text] if text.span == tree.span && self.vars.head(&text.ty) == Ty::String)
            }
            TreeKind::Operation(crate::Operation::Plain(Op::Fail(_)), _) => true,
            _ => false,
        }
    }

    /// `buffer += x`, whose value is the buffer.
    fn call_chained(&mut self, mut callee: Callee, application: &mut Application<'a>) -> Checked<Tree> {
        let (mut statements, receiver) = match callee.receiver.take() {
            Some(Tree { kind: TreeKind::Block(statements, receiver), .. }) => (statements, *receiver),
            receiver => (Vec::new(), receiver.unwrap_or_else(|| Tree::unknown(application.span))),
        };
        if !matches!(receiver.kind, TreeKind::Local(_)) {
            return instead(receiver.span, "changing a collection that has no name", "make it a local `val`");
        }

        let (same, expected) =
            (Tree { span: Span::default(), ..receiver.clone() }, application.expected.take());
        let call = self.call_function(Callee { receiver: Some(receiver), ..callee }, application)?;
        if call.ty != Ty::Unit {
            return unsupported(call.span, "this method as a function, without `(_)`,");
        }

        application.expected = expected;
        statements.push(Statement::Effect(call));
        Ok(Tree::block(statements, same, application.span))
    }

    /// `receiver.name(args)` with its standard meaning, in code that the typer writes. It has the receiver's place.
    pub(super) fn call_standard_member(
        &mut self,
        receiver: Tree,
        name: &str,
        args: Vec<Tree>,
        env: Env,
    ) -> Checked<Tree> {
        let (name, ty) = (syntax::ident(name, receiver.span), self.vars.head(&receiver.ty));
        let mut application = Application::new([], None, receiver.span, env);
        if !args.is_empty() {
            application.lists.push_back((
                args.into_iter().map(|arg| Argument::checked(self, arg)).collect(),
                ArgumentStyle::Plain,
            ));
        }

        let class = ty.class().map(|class| self.symbols.member_class(class));
        let overloads = match class.and_then(|class| Some((class, self.symbols.member(class, &name.name)?))) {
            Some((_, Member::Methods(methods))) => methods.to_vec(),
            Some((_, Member::Field(_))) => return self.member(receiver, &name, &mut application),
            None => self.standard_members(&receiver, &name, env)?,
        };
        if overloads.is_empty() {
            return unsupported(name.span, &format!("`{}` on the type `{}`", name.name, self.show(&ty)));
        }
        self.call_overloaded(&overloads, Some(receiver), &mut application)
    }

    /// Makes sure that the members of that name are checked, as lowering calls them.
    pub(super) fn require_standard(&mut self, name: &str, span: Span) -> Checked<()> {
        match self.symbols.standard_functions(MEMBERS, name).to_vec().as_slice() {
            [] => unsupported(span, &format!("`{name}`")),
            all => {
                all.iter().for_each(|&id| self.declare_signature(id));
                let on_lists = all.iter().filter(|&&id| {
                    self.symbols[id]
                        .signature
                        .params
                        .first()
                        .is_some_and(|this| self.sequence_kind(&this.ty) == Some(Sequence::List))
                });
                self.needed.extend(on_lists.copied().collect::<Vec<_>>());
                Ok(())
            }
        }
    }

    /// `(a to b) by step`, as `a.to(b, step)`.
    pub(super) fn with_step(
        &mut self,
        range: &Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let TreeKind::Call(call) = &range.kind else { return None };
        let ([from, end], "by", Some(Sequence::Range)) =
            (&call.args[..], &*name.name, self.sequence_kind(&range.ty))
        else {
            return None;
        };
        self.symbols[call.function].extension.filter(|_| self.symbols[call.function].flags.standard)?;

        let (method, env) = (self.symbols[call.function].name.clone(), application.env);
        Some(self.operand(&self.vars.head(&from.ty), application).and_then(|step| {
            let stepping = self.call_standard_member(
                from.clone(),
                &method,
                vec![end.clone(), step],
                env.doubting(true),
            )?;
            Ok(Tree { span: application.span, ..stepping })
        }))
    }

    /// `a.equals(b)`, where that is `a == b`.
    pub(super) fn call_equals(&mut self, receiver: Tree, application: &mut Application<'a>) -> Checked<Tree> {
        let comparison = self.equality(Op::Eq, receiver, application)?;
        let is_plain = |side: &Tree| {
            let ty = self.vars.head(&side.ty);
            let is_boxed =
                matches!(side.kind, TreeKind::Widened(_)) || matches!(ty, Ty::Double | Ty::Param(_));
            !is_boxed && (!ty.is_number() || self.vars.is_certain(&side.ty))
        };
        match &comparison.kind {
            TreeKind::Operation(_, sides) if sides.iter().all(is_plain) => Ok(comparison),
            _ => {
                instead(application.span, "`equals` on what may be numbers of different types", "write `==`")
            }
        }
    }
}
