//! Declaring functions, and checking their bodies when they are first needed.

use margay_ir::{ClassId, Expr, Flags, FunId, Function, Name, Span, Type, TypeMap, TypeParam, Var};

use super::{Checked, Env, Fault, Typer, error, unsupported};
use crate::ast::{Def, Ident, Item, Modifiers, Term, TermKind};
use crate::symbols::{Binding, ModuleId, Names, Scope, ScopeId, Signature};

/// What a definition is a member of.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub module: ModuleId,
    pub class: Option<ClassId>,
    /// The function around a local one.
    pub function: Option<FunId>,
    pub bundled: bool,
    pub trusted: bool,
}

impl Owner {
    pub fn module(module: ModuleId) -> Self {
        Self { module, class: None, function: None, bundled: false, trusted: false }
    }
}

enum Text<'a> {
    Def(&'a Def),
    Invariant(Vec<&'a Term>),
}

#[derive(PartialEq)]
enum Progress {
    Declared,
    Checking,
    Checked,
}

pub(super) struct Body<'a> {
    text: Text<'a>,
    progress: Progress,
    pub owner: Owner,
    /// Whether callers can be checked against it, or else why not. `None` while its result is unknown.
    callable: Option<Checked<()>>,
    /// For a local function, the variable whose `val` marks its place in the function around it.
    pub marker: Option<Var>,
    /// Marked `@extern`: the body only carries the contract.
    pub is_extern: bool,
}

impl<'a> Body<'a> {
    /// Absent for what the front end has made.
    pub fn def(&self) -> Option<&'a Def> {
        match self.text {
            Text::Def(def) => Some(def),
            Text::Invariant(_) => None,
        }
    }
}

pub(super) fn def_of_statements(items: Vec<Item>, span: Span) -> Def {
    Def {
        name: Ident { name: "the expression".into(), span },
        is_val: true,
        modifiers: Modifiers::default(),
        type_params: Vec::new(),
        extension: None,
        param_lists: Vec::new(),
        result: None,
        body: Some(Term { kind: TermKind::Block(items), span }),
        span,
        header_end: 0,
        unsupported: None,
    }
}

impl<'a> Typer<'a> {
    pub(super) fn declare_function(&mut self, def: &'a Def, owner: Owner, outer: ScopeId) -> FunId {
        let id = self.add_function(&def.name, Text::Def(def), owner, outer);

        let flags = &mut self.program[id].flags;
        flags.trusted |= def.modifiers.has("@library");
        flags.tail_recursive = def.modifiers.has("@tailrec") || def.modifiers.has("@tailCalls");
        flags.ghost = def.modifiers.has("@ghost");
        flags.opaque = def.modifiers.has("@opaque");
        flags.reveals = owner.bundled && &*def.name.name == "unfold";
        flags.induct = def.modifiers.has("@induct") || def.modifiers.has("@traceInduct");
        self.bodies[id.0 as usize].is_extern = def.modifiers.has("@extern");

        let signature = &mut self.symbols.signatures[id.0 as usize];
        signature.is_private = def.modifiers.has("private") || def.modifiers.has("protected");
        signature.is_inherited = !def.modifiers.has("private") || def.modifiers.has("qualified");
        signature.span = def.span;
        signature.extension = def.extension;
        signature.body_span = def.body.as_ref().map_or(def.span, |body| body.span);
        signature.missing_result_at = def.result.is_none().then_some(def.header_end);

        if def.modifiers.has("implicit") && def.param_lists.iter().all(|list| list.implicit) {
            self.implicit_members.push(id);
        }

        match self.declare_signature(id, def, outer) {
            Ok(()) if def.result.is_none() => {}
            Ok(()) => self.bodies[id.0 as usize].callable = Some(Ok(())),
            Err(fault) => self.give_up(id, fault),
        }
        id
    }

    pub(super) fn declare_invariant(
        &mut self,
        class: ClassId,
        condition: &'a Term,
        owner: Owner,
        scope: ScopeId,
    ) {
        let existing = self.program[class].invariant;
        if let Some(Text::Invariant(conditions)) = existing.map(|id| &mut self.bodies[id.0 as usize].text) {
            return conditions.push(condition);
        }

        let name = Ident { name: "<invariant>".into(), span: condition.span };
        let id = self.add_function(&name, Text::Invariant(vec![condition]), owner, scope);
        self.program[id].result = Type::Boolean;
        self.program[id].flags.synthetic = true;
        self.program[class].invariant = Some(id);
    }

    fn add_function(&mut self, name: &Ident, text: Text<'a>, owner: Owner, scope: ScopeId) -> FunId {
        let class = owner.class.filter(|_| owner.function.is_none());
        let this = self.symbols.chain(scope).find_map(|scope| match scope {
            Scope::Class(own, this) if Some(*own) == class => Some(this.clone()),
            _ => None,
        });
        let type_params: Vec<TypeParam> = match (owner.function, class) {
            (Some(outer), _) => self.program[outer].type_params.clone(),
            (None, Some(class)) => self.program[class].type_params.clone(),
            (None, None) => Vec::new(),
        };

        let mut flags = Flags::default();
        flags.method = class.is_some();
        flags.local = owner.function.is_some();
        flags.bundled = owner.bundled;
        flags.trusted = owner.trusted;

        self.symbols.signatures.push(Signature {
            module: (!flags.method && !flags.local).then_some(owner.module),
            class,
            scope,
            inherited_types: type_params.len(),
            widened: Vec::new(),
            extension: None,
            param_lists: Vec::new(),
            by_name: Vec::new(),
            is_private: false,
            is_inherited: true,
            span: name.span,
            body_span: name.span,
            missing_result_at: None,
        });
        self.bodies.push(Body {
            text,
            progress: Progress::Declared,
            owner,
            callable: None,
            marker: None,
            is_extern: false,
        });
        self.program.functions.push(Function {
            name: name.name.clone(),
            owner: self.owner_name(owner),
            type_params,
            params: this.into_iter().collect(),
            captured: 0,
            result: Type::Unit,
            pre: None,
            post: None,
            decreases: Vec::new(),
            body: None,
            unsupported: None,
            flags,
            span: name.span,
        });
        FunId(self.bodies.len() as u32 - 1)
    }

    fn owner_name(&self, owner: Owner) -> Name {
        if let Some(outer) = owner.function {
            return format!("{}.{}", self.program[outer].owner, self.program[outer].name).into();
        }

        let modules =
            std::iter::successors(Some(owner.module), |module| self.symbols.modules[module.0].parent);
        let mut names: Vec<&str> = modules
            .map(|module| &*self.symbols.modules[module.0].name)
            .filter(|name| !name.is_empty())
            .collect();
        names.reverse();
        names.extend(owner.class.map(|class| &*self.program[class].name));
        names.join(".").into()
    }

    fn declare_signature(&mut self, id: FunId, def: &Def, outer: ScopeId) -> Checked<()> {
        if let Some((span, what)) = &def.unsupported {
            return unsupported(*span, what);
        }
        if let Some(class) = self.symbols.signature(id).class {
            self.require_supported(class, def.name.span)?;
            if def.extension.is_some() {
                return unsupported(def.name.span, "an extension inside a class");
            }
        }

        let (widened, scope) = self.declare_widened_types(def, self.symbols.signature(id).class, outer)?;
        self.symbols.signatures[id.0 as usize].widened = widened;
        let (type_params, scope) = self.declare_type_params(&def.type_params, scope);
        self.program[id].type_params.extend(type_params);

        let mut names = Names::default();
        let mut implicits = Vec::new();
        for list in &def.param_lists {
            self.symbols.signatures[id.0 as usize].param_lists.push((list.params.len(), list.implicit));

            for param in &list.params {
                let Some(tree) = &param.ty else { continue };
                let ty = self.resolve_type(tree, scope)?;
                let ty = if param.by_name { Type::Function([].into(), ty.into()) } else { ty };
                let var = self.program.fresh.var(&param.name.name, ty);

                if param.by_name {
                    self.symbols.signatures[id.0 as usize].by_name.push(self.program[id].params.len());
                }
                let binding =
                    if param.by_name { Binding::ByName(var.clone()) } else { Binding::Var(var.clone()) };
                if names.terms.insert(var.name.clone(), binding).is_some() {
                    self.defined_twice(&param.name);
                }
                implicits.extend(list.implicit.then(|| var.clone()));
                self.program[id].params.push(var);
            }
        }

        if let Some(result) = &def.result {
            self.program[id].result = self.resolve_type(result, scope)?;
        }
        let scope = self.symbols.push(Scope::Implicits(implicits), scope);
        self.symbols.signatures[id.0 as usize].scope = self.symbols.push(Scope::Local(names), scope);
        Ok(())
    }

    /// `function`, and then each function that it is written in.
    pub(super) fn enclosing(&self, function: FunId) -> impl Iterator<Item = FunId> {
        std::iter::successors(Some(function), |id| self.bodies[id.0 as usize].owner.function)
    }

    /// A copy of `method` that no override replaces, for `super` to call.
    pub(super) fn undispatched(&mut self, method: FunId) -> FunId {
        if let Some(&copy) = self.undispatched.get(&method) {
            return copy;
        }
        let (declared, scope) = (&self.bodies[method.0 as usize], self.symbols.signature(method).scope);
        let Some(def) = declared.def() else { return method };

        // Its own parameters hide those of the original.
        let copy = self.declare_function(def, declared.owner, scope);
        self.program[copy].flags.synthetic = true;
        self.undispatched.insert(method, copy);
        copy
    }

    fn give_up(&mut self, id: FunId, fault: Fault) {
        let reason = self.report(fault);
        let body = &mut self.bodies[id.0 as usize];

        body.progress = Progress::Checked;
        body.callable.get_or_insert(Err(reason.clone().map_or(Fault::Reported, Fault::Unsupported)));
        self.program[id].unsupported = reason;
    }

    /// Makes sure that the signature of `id` is complete, inferring its result type if need be.
    pub(super) fn require_callable(&mut self, id: FunId, span: Span) -> Checked<()> {
        if self.bodies[id.0 as usize].callable.is_none() {
            self.check_function(id);
        }
        let name = &self.program[id].name;
        self.bodies[id.0 as usize]
            .callable
            .clone()
            .unwrap_or_else(|| error(span, format!("the recursive function `{name}` needs a result type")))
    }

    pub(super) fn check_function(&mut self, id: FunId) {
        if self.bodies[id.0 as usize].progress != Progress::Declared {
            return;
        }
        self.bodies[id.0 as usize].progress = Progress::Checking;

        match self.check_body(id) {
            Ok(body) => {
                self.program[id].body = body;
                self.bodies[id.0 as usize].progress = Progress::Checked;
                self.bodies[id.0 as usize].callable = Some(Ok(()));
            }
            // A program's entry point is full of what Margay does not know.
            Err(Fault::Error(error))
                if self.bodies[id.0 as usize].def().is_some_and(|def| def.modifiers.has("@main")) =>
            {
                self.give_up(
                    id,
                    Fault::Unsupported(super::outside_subset(error.span, "this part of a `@main` function")),
                )
            }
            Err(fault) => self.give_up(id, fault),
        }
    }

    fn check_body(&mut self, id: FunId) -> Checked<Option<Expr>> {
        let env = Env { scope: self.symbols.signature(id).scope, function: id };

        let def = match &self.bodies[id.0 as usize].text {
            Text::Def(def) => *def,
            Text::Invariant(conditions) => {
                let conditions = conditions
                    .clone()
                    .into_iter()
                    .map(|condition| self.check(condition, &Type::Boolean, env));
                return Ok(Some(Expr::all(conditions.collect::<Checked<Vec<_>>>()?)));
            }
        };
        let is_declared = def.result.is_some() || self.inherit_result(id);
        let result = self.program[id].result.clone();

        match &def.body {
            None if self.program[id].flags.method => Ok(None),
            None => error(def.name.span, format!("`{}` needs a body", def.name.name)),
            Some(body) if def.modifiers.has("@law") => {
                let claim = self.check(body, &Type::Boolean, env)?;
                self.program[id].result = Type::Boolean;
                Ok(Some(self.law(claim, None, body.span)))
            }
            Some(body) if def.modifiers.has("@extern") && is_declared => {
                self.contract_only(body, &result, env).map(Some)
            }
            Some(body) if is_declared => {
                let body = self.check(body, &result, env)?;
                if def.result.is_none() {
                    self.program[id].result = self.unknowns.settle(body.ty());
                }
                Ok(Some(body))
            }
            Some(body) => {
                let body = self.infer(body, None, env)?;
                if matches!(self.unknowns.known(body.ty()), Type::Unknown(_)) {
                    if !self.symbols.libraries.leon {
                        return unsupported(def.name.span, "a function whose result type is `Nothing`");
                    }
                    return error(
                        def.name.span,
                        format!("cannot tell the result type of `{}`; write it down", def.name.name),
                    );
                }
                self.program[id].result = self.unknowns.settle(body.ty());
                Ok(Some(body))
            }
        }
    }

    /// An override without a result type is checked against that of the method it overrides, if that is
    /// written down. Its own may turn out narrower.
    fn inherit_result(&mut self, id: FunId) -> bool {
        let (function, class) = (&self.program[id], self.symbols.signature(id).class);
        let ancestors = class.into_iter().flat_map(|class| self.program.ancestors(class).skip(1));
        let namesakes =
            ancestors.filter_map(|class| self.symbols.class(class).methods.get(&function.name)).flatten();

        let overridden = namesakes.copied().find(|&other| {
            let parent = &self.program[other];
            self.symbols.signature(other).missing_result_at.is_none()
                && self.symbols.signature(other).is_inherited
                && parent.unsupported.is_none()
                && (parent.params.len(), parent.type_params.len())
                    == (function.params.len(), function.type_params.len())
        });
        let Some(parent) = overridden.map(|other| &self.program[other]) else { return false };

        let result = TypeMap::new(&parent.type_params, &function.own_types()).apply(&parent.result);
        self.program[id].result = result;
        self.bodies[id.0 as usize].callable = Some(Ok(()));
        true
    }

    /// Replaces every unknown type by its solution.
    pub(super) fn settle_types(&mut self) {
        let mut functions = std::mem::take(&mut self.program.functions);
        functions.iter_mut().for_each(|function| function.map_code(|code| self.settled(code)));
        self.program.functions = functions;
    }

    pub(super) fn settled(&mut self, code: &Expr) -> Expr {
        let unknowns = std::cell::RefCell::new(&mut self.unknowns);
        let is_open = |ty: &Type| ty.exists(&|part| matches!(part, Type::Unknown(_)));
        code.map_types(&|ty: &Type| if is_open(ty) { unknowns.borrow_mut().settle(ty) } else { ty.clone() })
    }
}
