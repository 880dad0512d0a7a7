//! Blocks: `val`s, local functions and statements.

use margay_ir::{Case, Expr, FunId, Kind, Op, Pattern, Span, Type, Var};

use super::functions::Owner;
use super::{Checked, Env, Typer, node, unsupported};
use crate::ast::{Def, Item, Term, TypeTree};
use crate::symbols::{Binding, Names, Scope, ScopeId};

/// A statement, waiting for the rest of its block.
enum Statement {
    Val(Var, Expr),
    Destructure(Pattern, Expr, Span),
    Effect(Expr),
}

impl<'a> Typer<'a> {
    pub(super) fn block(
        &mut self,
        items: &'a [Item],
        hint: Option<&Type>,
        span: Span,
        mut env: Env,
    ) -> Checked<Expr> {
        let (items, last) = match items.split_last() {
            Some((Item::Term(last), before)) => (before, Some(last)),
            _ => (items, None),
        };

        if let Some(def) = items.iter().find_map(implicit_definition) {
            return unsupported(def.name.span, "a local `implicit` definition");
        }
        self.hide_outer_namesakes(items, &mut env);

        let mut statements = Vec::new();
        let mut locals = Vec::new();
        for run in
            items.split_inclusive(|item| !matches!(item, Item::Term(_)) && local_function(item).is_none())
        {
            // A function may be used before its definition, but not from before a `val`.
            let functions = self.declare_local_functions(run, &mut env);
            locals.extend(functions.iter().copied());

            let mut functions = functions.into_iter();
            for item in run {
                let function = local_function(item).and_then(|_| functions.next());
                match function {
                    Some(function) => statements.push(self.mark_place(function)),
                    None => statements.extend(self.statement(item, &mut env)?),
                }
            }
        }

        let result = match last {
            Some(last) => self.infer(last, hint, env)?,
            None => Expr::unit().at(span),
        };
        for function in locals {
            self.check_function(function);
        }
        Ok(statements.into_iter().rfold(result, |rest, statement| self.sequence(statement, rest)))
    }

    /// A local function hides outer definitions in its whole block, even where it cannot be called yet.
    fn hide_outer_namesakes(&mut self, items: &[Item], env: &mut Env) {
        let hide = |def: &Def| {
            let what = "a use of a local function from before a `val` or an import";
            (def.name.name.clone(), Binding::Unsupported(super::outside_subset(def.name.span, what)))
        };

        let names =
            Names { terms: items.iter().filter_map(local_function).map(hide).collect(), ..Names::default() };
        if !names.terms.is_empty() {
            env.scope = self.symbols.push(Scope::Local(names), env.scope);
        }
    }

    fn declare_local_functions(&mut self, run: &'a [Item], env: &mut Env) -> Vec<FunId> {
        let defs: Vec<&Def> = run.iter().filter_map(local_function).collect();
        if defs.is_empty() {
            return Vec::new();
        }

        let trusted = self.program[env.function].flags.trusted;
        let owner =
            Owner { function: Some(env.function), trusted, ..self.bodies[env.function.0 as usize].owner };
        env.scope = self.symbols.push(Scope::Local(Names::default()), env.scope);

        let declare = |def: &'a Def| {
            let function = self.declare_function(def, owner, env.scope);
            // A `lazy val` is meant for the places that use it, which may know more than this one.
            self.program[function].flags.partial_context = def.is_val;
            self.add_overload(env.scope, def, function);
            function
        };
        defs.into_iter().map(declare).collect()
    }

    fn add_overload(&mut self, scope: ScopeId, def: &Def, function: FunId) {
        if let Scope::Local(names) = &mut self.symbols.scopes[scope.0].0
            && names.terms.insert(def.name.name.clone(), Binding::Functions(vec![function])).is_some()
        {
            self.defined_twice(&def.name);
        }
    }

    fn mark_place(&mut self, function: FunId) -> Statement {
        let marker = self.program.fresh.var("", Type::Unit);
        self.bodies[function.0 as usize].marker = Some(marker.clone());
        Statement::Val(marker, Expr::unit())
    }

    fn statement(&mut self, item: &'a Item, env: &mut Env) -> Checked<Option<Statement>> {
        let statement = match item {
            Item::Term(term) => Statement::Effect(self.infer(term, None, *env)?),
            Item::Def(Def { name, result, body: Some(value), .. }) => {
                // Scala would read the new name inside its own definition, where it has no value yet.
                let pending =
                    Binding::Unsupported(super::outside_subset(name.span, "a `val` that refers to itself"));
                let terms = [(name.name.clone(), pending)].into_iter().collect();
                let inside = self.symbols.push(Scope::Local(Names { terms, ..Names::default() }), env.scope);

                let (value, ty) = self.value(value, result.as_ref(), env.within(inside))?;
                let var = self.program.fresh.var(&name.name, ty);
                env.scope = self.symbols.push_vars([&var], env.scope);
                Statement::Val(var, value)
            }
            Item::Destructure(written, ty, value) => {
                let (value, ty) = self.value(value, ty.as_ref(), *env)?;
                let pattern = self.whole_pattern(written, &ty, *env)?;
                env.scope = self.symbols.push_vars(&pattern.binders(), env.scope);
                Statement::Destructure(pattern, value, written.span)
            }
            Item::Import(import) => {
                env.scope = self.import_scope(import, env.scope);
                self.resolve_import(import, env.scope)?;
                return Ok(None);
            }
            Item::Def(def) => {
                return super::error(def.name.span, format!("`{}` needs a value", def.name.name));
            }
            Item::Template(template) => {
                return unsupported(template.name.span, "a class or object inside a function");
            }
            Item::Alias(alias) => return unsupported(alias.name.span, "a type alias inside a function"),
            Item::Package(path, _) => {
                return unsupported(
                    path.first().map_or_else(Span::default, |name| name.span),
                    "a package here",
                );
            }
            Item::Unsupported(_, span, what) => return unsupported(*span, what),
        };
        Ok(Some(statement))
    }

    fn value(&mut self, term: &'a Term, declared: Option<&TypeTree>, env: Env) -> Checked<(Expr, Type)> {
        let Some(tree) = declared else {
            let value = self.infer(term, None, env)?;
            let ty = self.unknowns.known(value.ty());
            return Ok((value, ty));
        };
        let ty = self.resolve_type(tree, env.scope)?;
        Ok((self.check(term, &ty, env)?, ty))
    }

    fn sequence(&mut self, statement: Statement, rest: Expr) -> Expr {
        let ty = rest.ty().clone();
        let span = rest.span();

        match statement {
            Statement::Val(var, value) => Expr::spanned(Kind::Let(var, value, rest), ty, span),
            Statement::Destructure(pattern, value, span) => {
                Expr::spanned(Kind::Match(value, vec![Case::new(pattern, rest)]), ty, span)
            }
            Statement::Effect(effect) => match effect.as_op() {
                Some((op @ Op::Assert(_), [condition, done])) if *done == Expr::unit() => {
                    node(op.clone(), vec![condition.clone(), rest], ty, effect.span())
                }
                _ if effect == Expr::unit() => rest,
                _ => Expr::spanned(
                    Kind::Let(self.program.fresh.var("", effect.ty().clone()), effect, rest),
                    ty,
                    span,
                ),
            },
        }
    }
}

/// A `def`, or a `lazy val`, which means the same in pure code.
fn local_function(item: &Item) -> Option<&Def> {
    match item {
        Item::Def(def) if !def.is_val || def.modifiers.has("lazy") => Some(def),
        _ => None,
    }
}

fn implicit_definition(item: &Item) -> Option<&Def> {
    match item {
        Item::Def(def) if def.modifiers.has("implicit") => Some(def),
        _ => None,
    }
}
