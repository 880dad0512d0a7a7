//! Names, selections and applications: `f`, `a.f`, `f[T](x)(y)`.

use std::collections::VecDeque;

use margay_ir::{ClassId, ClassKind, Expr, FunId, Op, Span, Type, TypeMap, TypeParam, Types, Var};

use super::terms::lambda_node;
use super::types::count;
use super::{Checked, Env, Fault, Typer, error, node, not_found, unsupported};
use crate::ast::{Constant, Ident, Term, TermKind, TypeTree};
use crate::symbols::{Binding, Member, ModuleId, Scope};

/// What follows a name. Each part is taken by whatever the name turns out to mean.
#[derive(Clone)]
pub(super) struct Call<'a> {
    pub types: &'a [TypeTree],
    pub lists: VecDeque<&'a [Term]>,
    /// The expected type of the whole application.
    pub hint: Option<Type>,
    pub span: Span,
    pub env: Env,
}

impl<'a> Call<'a> {
    pub fn arguments(&mut self) -> Checked<&'a [Term]> {
        self.lists.pop_front().map_or_else(|| error(self.span, "arguments are missing here"), Ok)
    }

    /// The expected type of what has been taken so far, if nothing else follows.
    pub fn result_hint(&self) -> Option<Type> {
        self.hint.clone().filter(|_| self.lists.is_empty())
    }
}

impl<'a> Typer<'a> {
    pub(super) fn application(&mut self, term: &'a Term, hint: Option<&Type>, env: Env) -> Checked<Expr> {
        let mut call = Call { types: &[], lists: VecDeque::new(), hint: hint.cloned(), span: term.span, env };
        let mut head = term;
        while let TermKind::Apply(callee, args) = &head.kind {
            call.lists.push_front(args);
            head = callee;
        }
        if let TermKind::TypeApply(callee, types) = &head.kind {
            call.types = types;
            head = callee;
        }

        let mut value = match &head.kind {
            TermKind::Name(name) => {
                self.use_binding(self.term_at(std::slice::from_ref(name), env.scope)?, name, &mut call)?
            }
            TermKind::Select(receiver, name) => self.select(receiver, name, &mut call)?,
            _ => self.infer(head, None, env)?,
        };
        while !call.lists.is_empty() {
            value = self.member(value, &Ident { name: "apply".into(), span: term.span }, &mut call)?;
        }

        if call.types.is_empty() { Ok(value) } else { error(term.span, "this takes no type arguments") }
    }

    /// What `term` names, if it is a path through objects and packages.
    fn static_binding(&self, term: &Term, env: Env) -> Option<Binding> {
        match &term.kind {
            TermKind::Name(name) if &*name.name == "this" => {
                self.symbols.chain(env.scope).find_map(|scope| match scope {
                    Scope::Class(_, this) => Some(Binding::Var(this.clone())),
                    Scope::Module(module) => Some(Binding::Module(*module)),
                    _ => None,
                })
            }
            TermKind::Name(name) => self.symbols.term(&self.program, env.scope, &name.name),
            TermKind::Select(prefix, name) => match self.static_binding(prefix, env)? {
                Binding::Module(module) => {
                    self.symbols.modules[module.0].names.terms.get(&name.name).cloned()
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn is_case_object(&self, module: ModuleId) -> bool {
        self.symbols.modules[module.0]
            .class
            .is_some_and(|class| self.program[class].kind == ClassKind::Object)
    }

    fn select(&mut self, receiver: &'a Term, name: &Ident, call: &mut Call<'a>) -> Checked<Expr> {
        match self.static_binding(receiver, call.env) {
            Some(Binding::Module(module)) if !self.is_case_object(module) => {
                return self.use_binding(self.module_member(module, name)?, name, call);
            }
            Some(Binding::Builtin(builtin)) => {
                if let Some(value) = self.builtin_member(builtin, name, call)? {
                    return Ok(value);
                }
            }
            _ => {}
        }

        if !self.hides_universal_member(receiver, &name.name, call.env)
            && let Some(value) = self.universal_member(receiver, name, call)?
        {
            return Ok(value);
        }
        let receiver = self.infer(receiver, None, call.env)?;
        self.member(receiver, name, call)
    }

    fn use_binding(&mut self, binding: Binding, name: &Ident, call: &mut Call<'a>) -> Checked<Expr> {
        match binding {
            Binding::Var(var) => Ok(var.expr().at(name.span)),
            Binding::ByName(var) => {
                let result = var.ty.parts().last().map_or(Type::Unit, |&ty| ty.clone());
                Ok(node(Op::Apply, vec![var.expr()], result, name.span))
            }
            Binding::Functions(overloads) => self.call_overloaded(&overloads, None, call),
            Binding::Member(this) => self.member(this.expr().at(name.span), name, call),
            Binding::Builtin(builtin) => self.builtin(builtin, call),
            Binding::Unsupported(reason) => super::types::blame(&reason, name.span),
            Binding::Module(module) => {
                let module = &self.symbols.modules[module.0];
                match (module.class, module.names.terms.get("apply")) {
                    (Some(_), Some(_)) => unsupported(name.span, "a second `apply` for a case class"),
                    (Some(class), None) => self.construct(class, call),
                    (None, Some(apply)) if !call.lists.is_empty() => {
                        self.use_binding(apply.clone(), name, call)
                    }
                    (None, _) => unsupported(name.span, &format!("the object `{}` as a value", name.name)),
                }
            }
        }
    }

    pub(super) fn member(&mut self, receiver: Expr, name: &Ident, call: &mut Call<'a>) -> Checked<Expr> {
        let ty = self.unknowns.known(receiver.ty());
        let missing = || format!("`{}` has no member `{}`", self.show(&ty, call.env.scope), name.name);

        let Some(class) = ty.class() else {
            let message = missing();
            return match self.primitive_member(receiver, &ty, name, call)? {
                Some(value) => Ok(value),
                None if matches!(ty, Type::Unknown(_)) => {
                    error(call.span, "cannot tell the type of this value; write it down")
                }
                None if &*name.name == "apply" => {
                    error(call.span, format!("a `{}` takes no arguments", self.show(&ty, call.env.scope)))
                }
                None if is_unsupported_member(&ty, &name.name) => {
                    unsupported(name.span, &format!("`{}` on this type", name.name))
                }
                None => error(name.span, message),
            };
        };

        match self.symbols.member(&self.program, class, &name.name) {
            Some(Member::Field(index)) => Ok(node(
                Op::Field(class, index),
                vec![receiver],
                self.program.field_types(class, &ty).remove(index),
                call.span,
            )),
            Some(Member::Methods(overloads)) => {
                let overloads = overloads.to_vec();
                self.call_overloaded(&overloads, Some(receiver), call)
            }
            None if is_unsupported_member(&ty, &name.name) => {
                unsupported(name.span, &format!("`{}`", name.name))
            }
            None => {
                let methods =
                    self.program.ancestors(class).flat_map(|class| self.symbols.class(class).methods.keys());
                not_found(
                    name,
                    missing(),
                    self.program[class].fields.iter().map(|field| &field.name).chain(methods).cloned(),
                )
            }
        }
    }

    /// The written type arguments, or unknowns if there are none.
    pub(super) fn type_arguments(&mut self, wanted: usize, call: &mut Call<'a>) -> Checked<Vec<Type>> {
        match std::mem::take(&mut call.types) {
            [] => Ok((0..wanted).map(|_| self.unknowns.fresh()).collect()),
            written if written.len() == wanted => self.resolve_types(written, call.env.scope),
            written => error(
                call.span,
                format!("expected {}, found {}", count(wanted, "type argument"), written.len()),
            ),
        }
    }

    /// Lets the expected type decide type arguments, where it can.
    pub(super) fn expect_result(&mut self, result: &Type, hint: Option<Type>) {
        if let Some(hint) = hint {
            self.unknowns.conforms(&self.program, result, &hint);
        }
    }

    fn construct(&mut self, class: ClassId, call: &mut Call<'a>) -> Checked<Expr> {
        self.require_supported(class, call.span)?;
        let ty = Type::Class(class, self.type_arguments(self.program[class].type_params.len(), call)?.into());
        if self.program[class].kind == ClassKind::Object {
            return Ok(node(Op::New(class), Vec::new(), ty, call.span));
        }

        let Some(args) = call.lists.pop_front() else {
            let (name, dots) =
                (&self.program[class].name, if self.program[class].fields.is_empty() { "" } else { ".." });
            return error(call.span, format!("`{name}` is a case class; write `{name}({dots})`"));
        };
        self.expect_result(&ty, call.result_hint());
        let args = self.arguments(args, &self.program.field_types(class, &ty), call)?;
        Ok(node(Op::New(class), args, self.unknowns.known(&ty), call.span))
    }

    /// Checks one argument list. Arguments whose type depends on their context come last.
    pub(super) fn arguments(
        &mut self,
        args: &'a [Term],
        formals: &[Type],
        call: &Call<'a>,
    ) -> Checked<Vec<Expr>> {
        let env = call.env;

        if let [formal] = formals
            && args.len() > 1
            && matches!(self.unknowns.peek(formal), Type::Tuple(_) | Type::Unknown(_))
        {
            let tuple = self.tuple(&args.iter().collect::<Vec<_>>(), Some(formal), call.span, env)?;
            return Ok(vec![self.coerce(tuple, formal, env)?]);
        }
        if args.len() != formals.len() {
            return error(
                call.span,
                format!("expected {}, found {}", count(formals.len(), "argument"), args.len()),
            );
        }

        let mut order: Vec<usize> = (0..args.len()).collect();
        order.sort_by_key(|&index| dependence_on_context(&args[index]));

        let mut values = vec![Expr::unit(); args.len()];
        for index in order {
            values[index] = self.check(&args[index], &formals[index], env)?;
        }
        Ok(values)
    }

    fn call_overloaded(
        &mut self,
        overloads: &[FunId],
        receiver: Option<Expr>,
        call: &mut Call<'a>,
    ) -> Checked<Expr> {
        if let [only] = overloads {
            return self.call_function(*only, receiver, call);
        }

        // As in Scala, the arguments alone decide: the overload that needs the fewest conversions wins.
        let mut first_fault = None;
        let mut fitting = Vec::new();
        for &overload in overloads {
            match self.conversions_needed(overload, call) {
                Ok(conversions) => fitting.push((conversions, overload)),
                Err(fault @ Fault::Error(_)) => first_fault = first_fault.or(Some(fault)),
                Err(fault) => return Err(fault),
            }
        }

        let is_as_specific = |a: FunId, b: FunId| {
            self.program[a]
                .params
                .iter()
                .zip(&self.program[b].params)
                .all(|(a, b)| self.program.is_subtype(&a.ty, &b.ty))
        };
        let fewest = fitting.iter().map(|&(conversions, _)| conversions).min();
        fitting.retain(|&(conversions, _)| Some(conversions) == fewest);

        match fitting.iter().find(|&&(_, a)| fitting.iter().all(|&(_, b)| is_as_specific(a, b))) {
            Some(&(_, best)) => self.call_function(best, receiver, call),
            None if fitting.is_empty() => Err(first_fault.unwrap_or(Fault::Reported)),
            None => unsupported(call.span, "a call that fits several overloads"),
        }
    }

    fn conversions_needed(&mut self, id: FunId, call: &Call<'a>) -> Checked<usize> {
        if let Some(reason) =
            self.program[id].unsupported.as_ref().filter(|_| self.program[id].params.is_empty())
        {
            return super::types::blame(reason, call.span);
        }

        let function = &self.program[id];
        let types: Vec<Type> = function.type_params.iter().map(|_| self.unknowns.fresh()).collect();
        let instance = TypeMap::new(&function.type_params, &types);
        let arity = self.symbols.signature(id).param_lists.first().map_or(0, |&(arity, _)| arity);
        let own = function.params.iter().skip(usize::from(function.flags.method)).take(arity);
        let formals: Vec<Type> = own.map(|param| instance.apply(&param.ty)).collect();

        let args = call.lists.front().copied().unwrap_or_default();
        if args.len() != formals.len() {
            return error(
                call.span,
                format!("no overload of `{}` takes {}", function.name, count(args.len(), "argument")),
            );
        }

        let mut conversions = 0;
        for (arg, formal) in args.iter().zip(&formals).filter(|(arg, _)| !is_function(arg)) {
            let value = self.probe(arg, call.env)?;
            let mark = self.unknowns.mark();
            conversions += usize::from(!self.unknowns.conforms(&self.program, value.ty(), formal));
            self.coerce(value, formal, call.env)?;
            self.unknowns.undo(mark);
        }
        Ok(conversions)
    }

    /// `arg` as it is typed on its own. Only its type is of use.
    fn probe(&mut self, arg: &'a Term, env: Env) -> Checked<Expr> {
        let key = (arg.span, env.scope.0);
        if let Some(known) = self.probed_arguments.get(&key) {
            return known.clone();
        }

        let value = self.infer(arg, None, env);
        let value = value.map(|value| Expr::unreachable(self.unknowns.peek(value.ty())).at(value.span()));
        self.probed_arguments.insert(key, value.clone());
        value
    }

    /// Whether the class of `receiver` has its own member of a name that every value gets by conversion.
    fn hides_universal_member(&mut self, receiver: &'a Term, name: &str, env: Env) -> bool {
        let has_it = |typer: &Self, class| typer.symbols.member(&typer.program, class, name).is_some();

        matches!(name, "->" | "ensuring" | "holds" | "passes" | "ask")
            && (0..self.program.classes.len() as u32).any(|class| has_it(self, ClassId(class)))
            && self
                .probe(receiver, env)
                .is_ok_and(|value| value.ty().class().is_some_and(|class| has_it(self, class)))
    }

    fn call_function(&mut self, id: FunId, receiver: Option<Expr>, call: &mut Call<'a>) -> Checked<Expr> {
        self.require_callable(id, call.span)?;
        let signature = self.symbols.signature(id).clone();
        let type_params: Vec<TypeParam> = self.program[id].type_params.clone();

        let mut types: Vec<Type> = match receiver.as_ref().map(|receiver| self.unknowns.known(receiver.ty()))
        {
            Some(ty) => ty.parts().into_iter().cloned().collect(),
            None => type_params[..signature.inherited_types].iter().cloned().map(Type::Param).collect(),
        };
        types.extend(self.type_arguments(type_params.len() - signature.inherited_types, call)?);

        let instance = TypeMap::new(&type_params, &types);
        let result = instance.apply(&self.program[id].result);
        let formals: Vec<Type> =
            self.program[id].params.iter().map(|param| instance.apply(&param.ty)).collect();
        let explicit_lists = signature.param_lists.iter().filter(|(_, implicit)| !implicit).count();
        let is_complete = (explicit_lists..=signature.param_lists.len()).contains(&call.lists.len());
        let mut hint = call.hint.clone().filter(|_| is_complete);

        let mut args: Vec<Expr> = receiver.into_iter().collect();
        let mut missing_lists = Vec::new();
        for &(arity, implicit) in &signature.param_lists {
            // Earlier lists fix type arguments by themselves: `foldLeft(0)(..)` folds `Int`s.
            if call.lists.len() <= 1 {
                self.expect_result(&result, hint.take());
            }

            let positions = args.len()..args.len() + arity;
            let is_by_name = |position: &usize| signature.by_name.contains(position);
            let written = |position: usize| match &formals[position] {
                Type::Function(_, result) if is_by_name(&position) => (**result).clone(),
                formal => formal.clone(),
            };
            let wanted: Vec<Type> = positions.clone().map(written).collect();

            let values = match call.lists.pop_front() {
                Some(list) => self.arguments(list, &wanted, call)?,
                None if implicit => {
                    wanted.iter().map(|ty| self.implicit_value(ty, call)).collect::<Checked<_>>()?
                }
                None if arity == 0 && !matches!(call.hint, Some(Type::Function(..))) => Vec::new(),
                None => {
                    let params: Vec<_> =
                        wanted.into_iter().map(|ty| self.program.fresh.var("x", ty)).collect();
                    missing_lists.push(params.clone());
                    params.iter().map(|param| param.expr()).collect()
                }
            };
            let delay = |(position, value)| {
                if is_by_name(&position) { lambda_node(Vec::new(), value, call.span) } else { value }
            };
            args.extend(positions.zip(values).map(delay));
        }

        self.expect_result(&result, hint);
        let types: Types = types.iter().map(|ty| self.unknowns.known(ty)).collect();
        let value = node(Op::Call(id, types), args, result, call.span);
        Ok(missing_lists.into_iter().rfold(value, |body, params| lambda_node(params, body, call.span)))
    }

    fn implicit_value(&mut self, ty: &Type, call: &Call<'a>) -> Checked<Expr> {
        let in_scope = self.symbols.chain(call.env.scope).flat_map(|scope| match scope {
            Scope::Implicits(vars) => vars.as_slice(),
            _ => &[],
        });
        let is_visible = |var: &&Var| {
            let meant = self.symbols.term(&self.program, call.env.scope, &var.name);
            matches!(meant, Some(Binding::Var(meant)) if meant == **var)
        };
        let mut candidates: Vec<Var> = in_scope.filter(is_visible).cloned().collect();

        let mut fits = |candidate: &Type| {
            let mark = self.unknowns.mark();
            let fits = self.unknowns.conforms(&self.program, candidate, ty);
            self.unknowns.undo(mark);
            fits
        };
        candidates.retain(|var| fits(&var.ty));

        // Scala prefers the most specific candidate, wherever it is defined.
        let has_rival = self.implicit_members.iter().any(|&member| {
            self.symbols.signature(member).missing_result_at.is_some() || fits(&self.program[member].result)
        });

        match candidates.as_slice() {
            [] => unsupported(call.span, "an implicit argument that is not a parameter"),
            [only] if !has_rival => self.coerce(only.expr().at(call.span), ty, call.env),
            _ => unsupported(call.span, "an implicit argument with several candidates"),
        }
    }
}

fn is_function(term: &Term) -> bool {
    matches!(term.unbraced().kind, TermKind::Lambda(..) | TermKind::Cases(_))
}

/// 0 if a term tells its own type, and more the more it needs to be told.
pub(super) fn dependence_on_context(term: &Term) -> u8 {
    match &term.kind {
        _ if is_function(term) => 2,
        TermKind::Constant(Constant::Int(_)) => 1,
        TermKind::Tuple(parts) => parts.iter().map(dependence_on_context).max().unwrap_or(0),
        _ => 0,
    }
}

/// Whether Scala may well have a member that the subset lacks.
fn is_unsupported_member(ty: &Type, name: &str) -> bool {
    const OF_NUMBERS: &str = "pow gcd signum to until toLong toDouble toShort isValidInt bitLength testBit compare /% & | ^ << >> unary_~";

    matches!(name, "toString" | "hashCode" | "equals" | "copy" | "eq" | "ne")
        || matches!(
            ty,
            Type::String | Type::Char | Type::Set(_) | Type::Bag(_) | Type::Map(..) | Type::Function(..)
        )
        || (ty.is_integer() && OF_NUMBERS.split(' ').any(|known| known == name))
}
