//! Checking the bodies of functions, each when it is first needed.

use margay_ir::{ClassId, FunId, Span, Unsupported};
use margay_parser::ast::{Def, Item, Modifier, Node, Term, TermKind};

use crate::declare::{Progress, Source};
use crate::fault::{Checked, Fault, blame, error, instead, mismatch, outside_subset, unsupported, unsure};
use crate::typer::{Env, Typer};
use crate::{Binding, Builtin, Diagnostic, Member, Role, Specification, Tree, Ty};

impl<'a> Typer<'a> {
    /// Checks all of the user's functions, and those of the libraries that they need.
    pub(crate) fn check_functions(&mut self) {
        self.refuse_misread_functions();
        for class in
            self.symbols.class_ids().filter(|&class| !self.symbols[class].is_bundled).collect::<Vec<_>>()
        {
            self.note_use_of(class);
        }

        if self.demanded.as_ref().is_some_and(crate::demand::has_holes)
            && self.symbols.libraries.root().is_none()
        {
            self.needed.extend(self.symbols.function_ids().filter(|&id| self.symbols[id].model.is_offered));
        }

        // Checking a body declares its local functions, so the list grows.
        let mut next = 0;
        while next < self.texts.len() || !self.needed.is_empty() {
            if let Some(id) = self.needed.pop() {
                self.check_function(id);
                continue;
            }
            let id = FunId(next as u32);
            if !self.symbols[id].flags.bundled || self.input.checks_libraries {
                self.check_function(id);
            }
            next += 1;
        }
    }

    /// Refuses the functions that have a syntax error, or that the compilers read in different ways.
    fn refuse_misread_functions(&mut self) {
        let files = self.input.files.iter().map(|(_, file)| file);
        for file in files.chain(self.input.expression.map(|(file, _)| file)) {
            for error in &file.errors {
                self.report(Diagnostic::new(error.span, error.message.clone()));
                self.refuse_around(Unsupported { span: error.span, reason: error.message.clone() });
            }

            for &span in &file.doubts {
                let reason = if file.is_dialect_known {
                    "Scala's compilers read this in different ways; write it in another form"
                } else {
                    "Scala 2 and Scala 3 may read this in different ways; add braces or parentheses, or say which one is meant with `--scala`"
                };
                let cause = Unsupported { span, reason: reason.into() };
                if !self.refuse_around(cause.clone()) {
                    let in_file =
                        self.symbols.functions.iter_mut().filter(|function| function.span.file == span.file);
                    in_file.for_each(|function| function.obstacles.push(cause.clone()));
                }
            }
        }
    }

    /// Gives the obstacle to the function that has its place and to its copies, if there is one.
    fn refuse_around(&mut self, cause: Unsupported) -> bool {
        let start = Span { end: cause.span.start, ..cause.span };
        let around = self.symbols.functions.iter_mut().filter(|function| function.span.contains(start));
        around.map(|function| function.obstacles.push(cause.clone())).count() > 0
    }

    /// Notes that the program has values of type `ty`, so that new code may call their methods.
    pub(crate) fn note_use(&mut self, ty: &Ty) {
        let ty = self.vars.head(ty);
        ty.class().into_iter().for_each(|class| self.note_use_of(class));
        ty.parts().for_each(|part| self.note_use(part));
    }

    fn note_use_of(&mut self, class: ClassId) {
        let root = match self.symbols.sequence_of(class) {
            Some(_) => self.symbols.member_class(self.symbols.root(class)),
            None => self.symbols.root(class),
        };
        if std::mem::replace(&mut self.symbols[root].is_used, true) {
            return;
        }

        for class in [root].into_iter().chain(self.symbols[root].constructors.clone()) {
            let class = &self.symbols[class];
            self.needed.extend(
                class.methods.values().flatten().chain(&class.invariant).filter(|_| class.is_bundled),
            );
            for field in class.fields.clone() {
                self.note_use(&field.ty);
            }
        }
    }

    /// Makes sure that the signature of `id` is complete, inferring its result type if need be.
    pub(crate) fn require_callable(&mut self, id: FunId, span: Span) -> Checked<()> {
        self.declare_signature(id);
        if self.text(id).is_callable && !self.text(id).has_result {
            self.check_function(id);
        } else if self.symbols[id].flags.bundled {
            self.needed.push(id);
        }

        let (function, text) = (&self.symbols[id], self.text(id));
        if text.is_callable && !text.has_result {
            return mismatch(span, format!("the recursive function `{}` needs a result type", function.name));
        }
        match function.obstacles.first() {
            _ if text.is_callable && !self.vars.is_unknown(&function.signature.result) => Ok(()),
            Some(cause) => blame(cause, span),
            None => unsupported(span, &format!("`{}`", function.name)),
        }
    }

    pub(crate) fn check_function(&mut self, id: FunId) {
        self.declare_signature(id);
        if self.text(id).progress != Progress::Declared || self.symbols[id].intrinsic.is_some() {
            return;
        }
        self.text_mut(id).progress = Progress::Checking;

        let env = Env { scope: self.symbols[id].scope, function: id, is_doubtful: false };
        let mark = self.vars.mark();
        let revealed = self.opaque_types_seen_by(id);
        let around =
            (std::mem::replace(&mut self.vars.revealed, revealed), std::mem::take(&mut self.open_tries));
        let outer_tests = std::mem::take(&mut self.pattern_tests);
        let body = self
            .check_body(env)
            .unwrap_or_else(|fault| Some(self.recover(Err(fault), self.symbols[id].span, env)));

        // A local function shares its values with the code around it.
        if !self.symbols[id].flags.local {
            if !self.vars.hold_nothings(&self.symbols, mark) {
                let what = "a value without elements, such as `Nil`, that has no written type and is used at two types,";
                self.record(Fault::Unsupported(outside_subset(self.symbols[id].name_span, what)), env);
            }
            self.vars.close_nothings(&self.symbols[id].signature.result);
        }

        self.symbols[id].needs_written_conversions =
            !self.symbols[id].flags.bundled && self.needs_written_conversions(env.scope);
        self.bodies[id.0 as usize] = body;
        (self.vars.revealed, self.open_tries, self.pattern_tests) = (around.0, around.1, outer_tests);
        let text = self.text_mut(id);
        (text.progress, text.has_result) = (Progress::Checked, true);
    }

    fn check_body(&mut self, env: Env) -> Checked<Option<Tree>> {
        let id = env.function;
        let body = match self.text(id).source.clone() {
            Source::Def(def, _) => return self.check_def(def, env),
            Source::Invariant(conditions) => self.check_invariant(&conditions, env)?,
            Source::Default(term) => self.check_default(term, env)?,
            Source::Statements(items) => {
                let body = self.block(items, None, self.symbols[id].span, env);
                self.symbols[id].signature.result = body.ty.clone();
                body
            }
        };
        Ok(Some(body))
    }

    fn check_def(&mut self, def: &'a Def, env: Env) -> Checked<Option<Tree>> {
        let id = env.function;
        let Some(body) = &def.body else {
            return match self.symbols[id].owner {
                owner if owner.class.is_some() && owner.function.is_none() => Ok(None),
                _ if def.modifiers.annotations.is_empty() => {
                    error(def.name.span, format!("`{}` needs a body", def.name.name))
                }
                _ => unsupported(def.name.span, "a function without a body"),
            };
        };

        // In Scala 2, only `main` gives them their values.
        let parents = self.symbols[id]
            .module()
            .map_or(&[][..], |module| &self.symbols.module(module).inherited.listings);
        if self.symbols[id].role == Role::Val
            && parents.iter().any(|parent| parent.extends("scala.DelayedInit#"))
        {
            return unsupported(def.name.span, "a `val` of an `App`");
        }

        if self.symbols[id].is_law {
            let claim = self.check(body, &Ty::Boolean, env);
            self.symbols[id].signature.result = Ty::Boolean;
            return Ok(Some(Tree::specification(
                Specification::Holds { claim, reason: None },
                Ty::Boolean,
                body.span,
            )));
        }
        if def.result.is_none() {
            return self.check_without_result_type(body, env).map(Some);
        }

        let result = self.symbols[id].signature.result.clone();
        let tree = if self.symbols[id].is_extern {
            self.contract_only(body, &result, env)?
        } else {
            self.check(body, &result, env)
        };
        // Its calls have the type of whatever it expands to.
        if def.modifiers.has(Modifier::Transparent) {
            return unsupported(def.name.span, "`transparent inline`");
        }
        Ok(Some(tree))
    }

    fn check_without_result_type(&mut self, body: &'a Term, env: Env) -> Checked<Tree> {
        let id = env.function;
        if let Some(inherited) = self.inherited_result(id)? {
            (self.symbols[id].signature.result, self.text_mut(id).has_result) =
                (inherited.clone().uncertain(), true);
            let tree = if self.symbols[id].is_extern {
                self.contract_only(body, &inherited, env)?
            } else {
                self.check(body, &inherited, env)
            };

            // Scala 3 gives an override the inherited type, and Scala 2 that of its body.
            let own = self.vars.fixed(&tree.ty);
            self.symbols[id].signature.result = match self.vars.guess(&own) == self.vars.guess(&inherited) {
                false if !self.symbols.may_be_scala_3(env.scope) => own,
                false if !self.symbols.is_scala_3(env.scope) => own.uncertain(),
                _ => inherited,
            };
            return Ok(tree);
        }

        let tree = self.infer(body, None, env);
        let (result, name) = (self.vars.fixed(&tree.ty), self.symbols[id].name_span);
        if self.vars.is_nothing(&result) {
            return instead(name, "a function whose result type is `Nothing`", "write its result type");
        }
        let may_be_opaque =
            |part: &Ty| self.vars.revealed.iter().any(|(_, _, meant)| meant.same_head(&self.vars.head(part)));
        if self.symbols[id].is_inherited
            && !self.symbols[id].flags.local
            && self.vars.has_part(&result, &may_be_opaque)
            && self.may_reach_opaque_type(id)
        {
            return unsure(name, "write the type of this: outside, it may be an opaque type");
        }

        self.symbols[id].signature.result =
            match self.symbols[id].is_inherited && self.may_override_unmodelled(id) {
                true if self.vars.head(&result) == Ty::Int && self.overrides_an_int(id) => result,
                true if self.vars.head(&result).widens_to(&Ty::BigInt) => {
                    return unsure(
                        name,
                        "write the type of this number: it may have that of a member that it overrides",
                    );
                }
                true => result.uncertain(),
                false => result,
            };
        Ok(tree)
    }

    /// The result type of the method that `id` overrides, if it overrides one.
    fn inherited_result(&mut self, id: FunId) -> Checked<Option<Ty>> {
        let (class, name, span) =
            (self.symbols[id].receiver_class(), self.symbols[id].name.clone(), self.symbols[id].name_span);
        let ancestors = class.into_iter().flat_map(|class| self.symbols.ancestors(class).skip(1));
        let namesakes: Vec<FunId> =
            ancestors.filter_map(|class| self.symbols[class].methods.get(&name)).flatten().copied().collect();

        for other in namesakes {
            if self.symbols[other].is_inherited && self.may_override(id, other) {
                self.require_callable(other, span)?;
                let (parent, own) = (&self.symbols[other].signature, &self.symbols[id].signature);
                let types: Vec<Ty> = own.type_params.iter().cloned().map(Ty::Param).collect();
                return Ok(Some(parent.result.with(&parent.type_params, &types)));
            }
        }
        Ok(None)
    }

    /// Whether the two methods have the same parameters, or one of them has some that are unknown.
    pub(crate) fn may_override(&self, id: FunId, other: FunId) -> bool {
        let (own, parent) = (&self.symbols[id].signature, &self.symbols[other].signature);
        let types: Vec<Ty> = own.type_params.iter().cloned().map(Ty::Param).collect();
        let inherited = parent.params.iter().skip(1).map(|param| param.ty.with(&parent.type_params, &types));

        !(self.text(id).is_callable && self.text(other).is_callable)
            || (own.type_params.len() == parent.type_params.len()
                && self.symbols[id].has_shape_of(&self.symbols[other])
                && inherited.eq(own.params.iter().skip(1).map(|param| param.ty.clone())))
    }

    fn overrides_an_int(&self, id: FunId) -> bool {
        let function = &self.symbols[id];
        function
            .module()
            .is_some_and(|module| self.declarations.int_overrides.contains(&(module, function.name.clone())))
    }

    /// Whether a member of that name, which Margay does not model, may be inherited beside `id`.
    pub(crate) fn may_override_unmodelled(&self, id: FunId) -> bool {
        let function = &self.symbols[id];
        let inherited = match function.owner.class {
            _ if function.flags.local || function.flags.bundled => return false,
            Some(class) => &self.symbols[class].inherited,
            None => &self.symbols.module(function.owner.module).inherited,
        };
        let is_heir = function
            .module()
            .is_some_and(|module| self.declarations.overrides.contains(&(module, function.name.clone())));
        is_heir
            || inherited.unseen.is_some()
            || inherited.listings.iter().any(|listing| listing.has_term(&function.name))
    }

    fn check_invariant(&mut self, conditions: &[(Option<&'a Term>, &'a Term)], env: Env) -> Checked<Tree> {
        let is_redefined =
            !matches!(self.symbols.term(env.scope, "require"), Some(Binding::Builtin(Builtin::Require)));
        let mut trees = Vec::new();

        for &(statement, condition) in conditions {
            if let Some(statement) = statement.filter(|_| is_redefined) {
                return unsupported(statement.span, "a statement in a class body");
            }
            trees.push(self.check(condition, &Ty::Boolean, env));
        }
        let both = |first: Tree, second: Tree| {
            Tree::op(margay_ir::Op::And, vec![first, second], Ty::Boolean, Span::default())
        };
        trees.into_iter().reduce(both).ok_or(Fault::Reported)
    }

    fn check_default(&mut self, term: &'a Term, env: Env) -> Checked<Tree> {
        let mut obstacle = None;
        Node::Term(term).walk(&mut |node| match node {
            Node::Term(inner) if super::specifications::is_hole_word(inner) => {
                obstacle = Some("a hole in a default argument")
            }
            Node::Item(Item::Def(def)) if super::blocks::is_function(def) => {
                obstacle = Some("a function defined in a default argument")
            }
            _ => {}
        });
        if let Some(what) = obstacle {
            return unsupported(term.span, what);
        }

        // The default of a generic parameter need not have its type.
        let result = self.symbols[env.function].signature.result.clone();
        let is_generic = result.exists(&|part| matches!(part, Ty::Param(_)));
        Ok(self.check(term, &result, env.doubting(is_generic)))
    }

    /// Whether `name` on an instance of `class` is several members that do not override each other.
    pub(crate) fn is_overloaded_across_classes(&self, class: ClassId, name: &str) -> bool {
        let mut levels =
            self.symbols.ancestors(class).filter_map(|class| self.symbols[class].methods.get(name));

        match self.symbols.member(class, name) {
            Some(Member::Field(_)) => levels
                .flatten()
                .any(|&method| self.symbols[method].param_lists.iter().any(|&(arity, _)| arity > 0)),
            Some(Member::Methods(nearest)) if !self.symbols[class].is_bundled => {
                levels.next();
                // One whose parameters are unknown may be an overload, unless a namesake is as unknown.
                let overrides = |own: FunId, other: FunId| {
                    self.text(own).is_callable == self.text(other).is_callable
                        && (self.text(own).is_callable || nearest.len() == 1)
                        && self.may_override(own, other)
                };
                let is_overridden = |other: FunId| nearest.iter().any(|&own| overrides(own, other));
                levels.flatten().any(|&other| self.symbols[other].is_inherited && !is_overridden(other))
            }
            _ => false,
        }
    }
}

/// Whether `term` is the application of the function `name`, and then its arguments.
pub(super) fn arguments_of<'t>(term: &'t Term, name: &str) -> Option<&'t [Term]> {
    match &term.kind {
        TermKind::Apply(callee, args) if callee.is_name(name) => Some(&args.terms),
        _ => None,
    }
}
