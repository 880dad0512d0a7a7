//! Names, selections and applications: `f`, `a.f`, `f[T](x)(y)`.

use std::collections::VecDeque;

use margay_ir::{ClassId, ClassKind, Expr, FunId, Op, Span, Type, TypeMap, Types, Var};

use super::terms::lambda_node;
use super::types::count;
use super::{Checked, Env, Typer, error, node, unsupported};
use crate::ast::{Ident, Param, ParamList, Term, TermKind, TypeTree};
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
        match (self.lists.pop_front(), &self.hint) {
            (Some(args), _) => Ok(args),
            (None, Some(Type::Function(..))) => {
                unsupported(self.span, "this method as a function, without `(_)`,")
            }
            (None, _) => error(self.span, "arguments are missing here"),
        }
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
            TermKind::Name(name) if let Some(receiver) = self.unwritten_receiver(name, env) => {
                self.member(receiver.expr().at(name.span), name, &mut call)?
            }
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
        if matches!(&receiver.kind, TermKind::Name(name) if &*name.name == "super") {
            return self.super_member(name, call);
        }

        match self.static_binding(receiver, call.env) {
            Some(Binding::Module(module)) if !self.is_case_object(module) => {
                if &*name.name == "apply" && self.symbols.modules[module.0].class.is_some() {
                    return self.use_binding(Binding::Module(module), name, call);
                }
                return self.use_binding(self.module_member(module, name)?, name, call);
            }
            Some(Binding::Builtin(builtin)) => {
                if let Some(value) = self.builtin_member(builtin, name, call)? {
                    return Ok(value);
                }
            }
            _ => {}
        }

        if let Some(value) = self.redefined_member(receiver, name, call)? {
            return Ok(value);
        }
        if !self.hides_universal_member(receiver, &name.name, call.env)
            && let Some(value) = self.universal_member(receiver, name, call)?
        {
            return Ok(value);
        }

        // In `x :: ???` or `??? + 1`, only the whole tells the type of the hole.
        let hint = match &*name.name {
            _ if !receiver.is_bare_hole() => None,
            "&&" | "||" | "unary_!" => Some(Type::Boolean),
            "::" | ":::" | "+:" | ":+" | "++" | "--" | "+" | "-" | "*" | "/" | "%" | "unary_-" => {
                call.hint.clone()
            }
            _ => None,
        };
        let receiver = self.infer(receiver, hint.as_ref(), call.env)?;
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

        let own = match ty.class() {
            Some(class) => self.class_member(&receiver, class, &ty, name, call)?,
            None => self.primitive_member(receiver.clone(), &ty, name, call)?,
        };
        match own {
            Some(value) => Ok(value),
            None => self.extension_member(receiver, &ty, name, call),
        }
    }

    fn class_member(
        &mut self,
        receiver: &Expr,
        class: ClassId,
        ty: &Type,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        Ok(Some(match self.symbols.member(&self.program, class, &name.name) {
            Some(Member::Field(index)) => node(
                Op::Field(class, index),
                vec![receiver.clone()],
                self.program.field_types(class, ty).remove(index),
                call.span,
            ),
            Some(Member::Methods(overloads)) => {
                let overloads = overloads.to_vec();
                self.call_overloaded(&overloads, Some(receiver.clone()), call)?
            }
            None if &*name.name == "copy" && self.program[class].kind == ClassKind::Case => {
                self.copy(receiver, class, ty, call)?
            }
            None => return Ok(None),
        }))
    }

    /// The class around a term, and its `this`.
    pub(super) fn this(&self, env: Env) -> Option<(ClassId, Var)> {
        self.symbols.chain(env.scope).find_map(|scope| match scope {
            Scope::Class(class, this) => Some((*class, this.clone())),
            _ => None,
        })
    }

    fn super_member(&mut self, name: &Ident, call: &mut Call<'a>) -> Checked<Expr> {
        let inherited = self.this(call.env).and_then(|(class, this)| {
            match self.symbols.member(&self.program, self.program[class].parent?, &name.name)? {
                Member::Methods(&[method]) => Some((method, this)),
                _ => None,
            }
        });
        let Some((method, this)) = inherited else { return unsupported(name.span, "this use of `super`") };

        let method = self.undispatched(method);
        self.call_function(method, Some(this.expr()), call)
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

    pub(super) fn call_function(
        &mut self,
        id: FunId,
        receiver: Option<Expr>,
        call: &mut Call<'a>,
    ) -> Checked<Expr> {
        self.require_callable(id, call.span)?;
        let signature = self.symbols.signature(id).clone();
        let own_types = receiver
            .as_ref()
            .filter(|_| signature.class.is_some())
            .map(|receiver| self.unknowns.known(receiver.ty()));
        let own_types: Vec<Type> = own_types.iter().flat_map(Type::parts).cloned().collect();

        let types = self.call_types(id, &own_types, receiver.is_some(), call)?;
        let instance = TypeMap::new(&self.program[id].type_params, &types);
        let result = instance.apply(&self.program[id].result);

        let mut args: Vec<Expr> = receiver.into_iter().collect();
        let given_lists = usize::from(signature.extension.is_some()) * args.len();
        let lists = &signature.param_lists[given_lists..];
        let explicit_lists = lists.iter().filter(|(_, implicit)| !implicit).count();
        let mut hint =
            call.hint.clone().filter(|_| (explicit_lists..=lists.len()).contains(&call.lists.len()));

        if !signature.widened.is_empty() {
            self.widen_receiver(&own_types, &types, &result, hint.take());
        }
        if given_lists > 0 {
            args[0] =
                self.coerce(args[0].clone(), &instance.apply(&self.program[id].params[0].ty), call.env)?;
        }

        let (mut missing_lists, mut evaluated) = (Vec::new(), Vec::new());
        let written = self.bodies[id.0 as usize].def().map_or(&[][..], |def| &def.param_lists[given_lists..]);
        for list in written {
            // Earlier lists fix type arguments by themselves: `foldLeft(0)(..)` folds `Int`s.
            if call.lists.len() <= 1 {
                self.expect_result(&result, hint.take());
            }

            let formals = self.written_types(id, args.len(), list);
            let wanted: Vec<Type> = formals.iter().map(|formal| instance.apply(formal)).collect();
            let values = match call.lists.pop_front() {
                Some(given) => {
                    let given = self.named_arguments(given, &list.params, &wanted, call)?;
                    let or_default = |((value, param), formal): ((Option<Expr>, &'a Param), &Type)| {
                        value
                            .map_or_else(|| self.default_argument(id, param, formal, &types, &args, call), Ok)
                    };
                    given
                        .into_iter()
                        .zip(&list.params)
                        .zip(&formals)
                        .map(or_default)
                        .collect::<Checked<_>>()?
                }
                None if list.implicit => {
                    wanted.iter().map(|ty| self.implicit_value(ty, call)).collect::<Checked<_>>()?
                }
                None if wanted.is_empty() && !matches!(call.hint, Some(Type::Function(..))) => Vec::new(),
                None => {
                    let params: Vec<Var> =
                        wanted.into_iter().map(|ty| self.program.fresh.var("x", ty)).collect();
                    // A method that becomes a function evaluates the arguments that it has at once.
                    for arg in
                        args.iter_mut().filter(|arg| missing_lists.is_empty() && arg.as_var().is_none())
                    {
                        let var = self.program.fresh.var("", arg.ty().clone());
                        evaluated.push((var.clone(), std::mem::replace(arg, var.expr())));
                    }
                    missing_lists.push(params.clone());
                    params.iter().map(Var::expr).collect()
                }
            };
            let delay = |(param, value): (&Param, Expr)| {
                if param.by_name { lambda_node(Vec::new(), value, call.span) } else { value }
            };
            args.extend(list.params.iter().zip(values).map(delay));
        }

        self.expect_result(&result, hint);
        let types: Types = types.iter().map(|ty| self.unknowns.known(ty)).collect();
        let value = node(Op::Call(id, types), args, result, call.span);
        let function =
            missing_lists.into_iter().rfold(value, |body, params| lambda_node(params, body, call.span));
        Ok(Expr::lets(evaluated, function).at(call.span))
    }

    /// The type arguments of a call: those of the class or function around the callee, and then its own.
    fn call_types(
        &mut self,
        id: FunId,
        of_receiver: &[Type],
        has_receiver: bool,
        call: &mut Call<'a>,
    ) -> Checked<Vec<Type>> {
        let (signature, params) = (self.symbols.signature(id), &self.program[id].type_params);
        if !signature.widened.is_empty() && !call.types.is_empty() {
            return unsupported(call.span, "a type argument to a method with a lower bound");
        }

        let mut types: Vec<Type> = match signature.class {
            Some(_) => of_receiver.to_vec(),
            None => params[..signature.inherited_types].iter().cloned().map(Type::Param).collect(),
        };
        signature.widened.iter().for_each(|&position| types[position] = self.unknowns.fresh());

        let of_extension =
            signature.extension.filter(|_| has_receiver).map_or(0, |extension| extension.type_params);
        types.extend((0..of_extension).map(|_| self.unknowns.fresh()));
        types.extend(self.type_arguments(params.len().saturating_sub(types.len()), call)?);
        Ok(types)
    }

    /// The types of the parameters of `list`, which starts at the position `first`, as a caller writes them.
    fn written_types(&self, id: FunId, first: usize, list: &ParamList) -> Vec<Type> {
        let written = |(var, param): (&Var, &Param)| match &var.ty {
            Type::Function(_, result) if param.by_name => (**result).clone(),
            ty => ty.clone(),
        };
        self.program[id].params.iter().skip(first).zip(&list.params).map(written).collect()
    }

    fn default_argument(
        &mut self,
        id: FunId,
        param: &'a Param,
        formal: &Type,
        types: &[Type],
        earlier: &[Expr],
        call: &Call<'a>,
    ) -> Checked<Expr> {
        let value = self.default_value(param, formal, self.symbols.signature(id).scope, call)?;

        // Scala does not see the parameters of the same list there.
        if value.mentions_any(&self.program[id].params[earlier.len()..]) {
            return unsupported(value.span(), "a default argument that names a parameter of its own list");
        }
        Ok(self.program[id].instantiate(&value, types, earlier))
    }
}
