//! Blocks: `val`s, local functions and statements.

use margay_ir::{FunId, Span};
use margay_parser::ast::{Def, DefKind, Destructure, Item, Modifier, Term, TypeTree};

use super::specifications::has_hole;
use crate::declare::{defined_names, given_as_def, hide};
use crate::fault::{Checked, Fault, error, outside_subset, unsupported, unsure};
use crate::names::{Entry, Names, Scope};
use crate::typer::{Env, Typer};
use crate::{Binding, Owner, Statement, Tree, TreeKind, Ty};

impl<'a> Typer<'a> {
    pub(super) fn block(&mut self, items: &'a [Item], expected: Option<&Ty>, span: Span, env: Env) -> Tree {
        let (items, last) = match items.split_last() {
            Some((Item::Term(last), before)) => (before, Some(last)),
            _ => (items, None),
        };

        self.block_ending_with(items, span, env, |typer, env| {
            let result = last.map_or(Tree::unit(span), |last| typer.infer(last, expected, env));
            // The number is converted where it is written, so that a `require` stays at the head of its function.
            match expected {
                Some(expected) if typer.is_converted(&result, expected) => typer.adapt(result, expected, env),
                _ => result,
            }
        })
    }

    pub(super) fn block_ending_with(
        &mut self,
        items: &'a [Item],
        span: Span,
        mut env: Env,
        result: impl FnOnce(&mut Self, Env) -> Tree,
    ) -> Tree {
        self.hide_outer_namesakes(items, &mut env);
        // In Scala 3, a `given` serves its whole block.
        let is_given = |item: &Item| given_as_def(item).is_some();
        if let Some(late) = items
            .iter()
            .skip_while(|item| is_given(item) || matches!(item, Item::Import(_)) || is_requirement(item))
            .find(|item| is_given(item))
        {
            self.record(
                Fault::Unsupported(outside_subset(
                    span_of(late),
                    "a `given` after other statements of its block",
                )),
                env,
            );
        }

        let (mut statements, mut locals) = (Vec::new(), Vec::new());
        for run in
            items.split_inclusive(|item| !matches!(item, Item::Term(_)) && local_function(item).is_none())
        {
            // A function may be used before its definition, but not from before a `val`.
            let functions = self.declare_local_functions(run, &mut env);
            locals.extend(functions.iter().copied());

            let mut functions = functions.into_iter();
            for item in run {
                if is_implicit(item)
                    && !matches!(item, Item::Def(def) if def.kind == DefKind::Val && !is_function(def))
                {
                    self.record(
                        Fault::Unsupported(outside_subset(
                            span_of(item),
                            "a local implicit that is no plain `val`",
                        )),
                        env,
                    );
                }
                match local_function(item).and_then(|_| functions.next()).map(Statement::Function) {
                    Some(place) => statements.push(place),
                    None => statements.extend(self.statement_or_obstacle(item, &mut env)),
                }
            }
        }

        let result = result(self, env);
        locals.into_iter().for_each(|function| self.check_function(function));
        Tree::block(statements, result, span)
    }

    /// A definition hides outer ones in its whole block, even where it cannot be used yet.
    fn hide_outer_namesakes(&mut self, items: &[Item], env: &mut Env) {
        let mut names = Names::default();
        for item in items {
            let what = match item {
                _ if local_function(item).is_some() => {
                    "a use of a local function from before a `val` or an import"
                }
                Item::Def(_) | Item::Destructure(_) => "a use of a `val` before its value is there",
                _ => describe(item),
            };
            hide(item, &outside_subset(span_of(item), what), &mut names);
        }
        if !items.is_empty() {
            env.scope = self.symbols.push(Scope::Names(names), env.scope);
        }
    }

    fn declare_local_functions(&mut self, run: &'a [Item], env: &mut Env) -> Vec<FunId> {
        let defs: Vec<&Def> = run.iter().filter_map(local_function).collect();
        if defs.is_empty() {
            return Vec::new();
        }

        let outer = &self.symbols[env.function];
        let owner = Owner { function: Some(env.function), is_trusted: outer.flags.trusted, ..outer.owner };
        env.scope = self.symbols.push(Scope::Names(Names::default()), env.scope);

        let declare = |def: &'a Def| {
            let function = self.declare_function(def, None, owner, env.scope);
            // A `lazy val` is meant for the places that use it, which may know more than this one.
            self.symbols[function].flags.partial_context = def.kind == DefKind::Val;

            if let Scope::Names(names) = &mut self.symbols.scopes[env.scope.0].0
                && names
                    .terms
                    .insert(def.name.name.clone(), Entry::public(Binding::Functions(vec![function])))
                    .is_some()
            {
                let cause = self.defined_twice(&def.name);
                self.symbols[env.function].obstacles.push(cause);
            }
            self.declare_signature(function);
            function
        };
        defs.into_iter().map(declare).collect()
    }

    fn statement_or_obstacle(&mut self, item: &'a Item, env: &mut Env) -> Option<Statement> {
        self.statement(item, env).unwrap_or_else(|fault| {
            self.record(fault, *env);

            // Its names are the same obstacle wherever they are used.
            let value = match item {
                Item::Def(def) => &def.body,
                Item::Destructure(definition) => &definition.value,
                _ => return Some(Statement::Effect(Tree::unknown(span_of(item)))),
            };
            let locals = defined_names(item).iter().map(|name| self.local(&name.name, Ty::Unknown)).collect();
            env.scope = self.symbols.push(Scope::Val(locals), env.scope);
            self.survey_each(value, *env);
            Some(Statement::Effect(Tree::unknown(span_of(item))))
        })
    }

    fn statement(&mut self, item: &'a Item, env: &mut Env) -> Checked<Option<Statement>> {
        let statement = match item {
            Item::Term(term) => Statement::Effect(self.effect(term, *env)),
            _ if let Some(def) = given_as_def(item).filter(|def| def.kind == DefKind::Val) => {
                self.local_value(self.arenas.defs.alloc(def), env)?
            }
            Item::Def(def) if matches!(def.kind, DefKind::Val | DefKind::Var) => {
                self.local_value(def, env)?
            }
            Item::Destructure(definition)
                if let Destructure { kind, patterns, ty, value: Some(value), modifiers, .. } =
                    &**definition
                    && let ([written], false) = (patterns.as_slice(), modifiers.has(Modifier::Lazy)) =>
            {
                let is_cast = ty.is_some() && self.symbols.may_be_scala_3(env.scope) && !has_hole(value);
                let (value, ty) = match ty {
                    Some(written) if is_cast => self.unconverted_value(value, written, *env)?,
                    _ => self.value(value, ty.as_ref(), *env),
                };
                let (pattern, binders) = self.whole_pattern(written, &ty, *env);
                if !std::mem::take(&mut self.pattern_tests).is_empty() {
                    return unsupported(written.span, "a pattern `val` that compares with a value");
                }
                self.variables
                    .extend(binders.iter().filter(|_| *kind == DefKind::Var).map(|binder| binder.id));
                env.scope = self.symbols.push(Scope::Val(binders), env.scope);
                Statement::Destructure(pattern, value)
            }
            Item::Import(import) => {
                env.scope = self.import_scope(import, env.scope);
                self.resolve_import(import, env.scope);
                return Ok(None);
            }
            Item::Error(_, span) => return unsure(*span, "this has a syntax error"),
            _ => return unsupported(span_of(item), describe(item)),
        };
        Ok(Some(statement))
    }

    fn local_value(&mut self, def: &'a Def, env: &mut Env) -> Checked<Statement> {
        let Some(value) = &def.body else {
            return error(def.name.span, format!("`{}` needs a value", def.name.name));
        };
        let (value, ty) = self.value(value, def.result.as_ref(), *env);
        let local = self.local(&def.name.name, ty);

        self.variables.extend((def.kind == DefKind::Var).then_some(local.id));
        if def.modifiers.has(Modifier::Implicit) {
            env.scope = self.symbols.push(Scope::Implicits(vec![local.clone()]), env.scope);
        }
        env.scope = self.symbols.push(Scope::Val(vec![local.clone()]), env.scope);
        Ok(Statement::Val(local, value))
    }

    /// Scala 3 casts the value of a pattern `val` to its written type, and converts nothing in it.
    fn unconverted_value(&mut self, term: &'a Term, written: &TypeTree, env: Env) -> Checked<(Tree, Ty)> {
        let (value, ty) = (self.infer(term, None, env), self.written_type(written, env));
        if self.conforms(&value.ty, &ty) {
            Ok((value, ty))
        } else {
            unsupported(term.span, "converting the value of a pattern `val`")
        }
    }

    fn value(&mut self, term: &'a Term, written: Option<&TypeTree>, env: Env) -> (Tree, Ty) {
        let Some(written) = written else {
            let value = self.infer(term, None, env);
            let ty = if matches!(value.kind, TreeKind::Unknown) {
                Ty::Unknown
            } else {
                self.vars.fixed(&value.ty)
            };
            return (value, ty);
        };
        let ty = self.written_type(written, env);
        (self.check(term, &ty, env), ty)
    }
}

/// A `def`, or a `lazy val`, which means the same in pure code.
pub(super) fn is_function(def: &Def) -> bool {
    def.kind == DefKind::Def || (def.kind == DefKind::Val && def.modifiers.has(Modifier::Lazy))
}

fn local_function(item: &Item) -> Option<&Def> {
    match item {
        Item::Def(def) if is_function(def) => Some(def),
        _ => None,
    }
}

fn is_requirement(item: &Item) -> bool {
    matches!(item, Item::Term(term) if super::functions::arguments_of(term, "require").is_some())
}

fn is_implicit(item: &Item) -> bool {
    match item {
        Item::Def(def) => def.modifiers.has(Modifier::Implicit),
        Item::Destructure(definition) => definition.modifiers.has(Modifier::Implicit),
        _ => false,
    }
}

/// What a statement outside the subset is called.
fn describe(item: &Item) -> &'static str {
    match item {
        Item::Def(_) => "a local `given` with parameters",
        Item::Destructure(_) => "a `val` of several names, or a lazy one with a pattern,",
        Item::Template(_) => "a class or object inside a function",
        Item::Alias(_) => "a type alias inside a function",
        Item::Extension(_) => "an extension inside a function",
        _ => "this statement",
    }
}

fn span_of(item: &Item) -> Span {
    match item {
        Item::Def(def) => def.name.span,
        Item::Template(template) => template.name.span,
        Item::Alias(alias) => alias.name.span,
        Item::Destructure(definition) => definition.span,
        Item::Extension(extension) => extension.span,
        Item::Import(import) | Item::Export(import) => import.span,
        Item::Term(term) => term.span,
        Item::Error(_, span) => *span,
        Item::Package(path, _) => path.first().map_or_else(Span::default, |name| name.span),
    }
}
