//! Dynamic dispatch, made explicit: a method that is overridden first tests the class of `this`.

use indexmap::IndexSet;
use margay_ir::{ClassId, Expr, FunId, Function, Op, Postcondition, Type, Types, Var};
use margay_typer::{Member, outside_subset};

use crate::{Lowered, node};

/// What binds an override.
enum Contract {
    /// As in Stainless: it must accept all that the method does, and keep its promises.
    Inherited,
    /// As in Leon: only its own, against which callers are checked too. The method has `stated` this `require`.
    Own { stated: Option<Expr> },
}

impl Lowered {
    /// Gives each of `methods` a copy that no override replaces, for `super` to call. They start at `first`.
    pub(crate) fn copy_for_super(&mut self, methods: &IndexSet<FunId>, first: usize) {
        for (position, &method) in (first..).zip(methods) {
            let flags = self.program.functions[position].flags;

            self.program.functions[position] = Function { flags, ..self.program[method].clone() };
            self.symbols.functions[position].obstacles = self.symbols[method].obstacles.clone();
        }
    }

    /// Adds a copy of each `val` that a subclass overrides, since the JVM still evaluates it.
    pub(crate) fn copy_overridden_vals(&mut self) {
        for id in self.program.function_ids().collect::<Vec<_>>() {
            let class = self.symbols[id].receiver_class().filter(|_| self.program[id].flags.initialises);
            if class.is_some_and(|class| {
                self.program[class].constructors.iter().any(|&own| !self.inherits(own, id))
            }) {
                let copy = self.add_function(self.program[id].clone(), id);
                self.program[copy].flags.initialises = true;
            }
        }
    }

    /// Whether the nearest member of its name, on an instance of `class`, is `method`.
    fn inherits(&self, class: ClassId, method: FunId) -> bool {
        matches!(self.symbols.member(class, &self.program[method].name), Some(Member::Methods(methods)) if methods.contains(&method))
    }

    pub(crate) fn dispatch_overrides(&mut self) {
        let mut methods: Vec<(FunId, ClassId)> = self
            .program
            .function_ids()
            .filter_map(|id| Some((id, self.symbols[id].receiver_class()?)))
            .collect();

        let mut subclasses = vec![Vec::new(); self.program.classes.len()];
        for (id, class) in (0..).zip(&self.program.classes) {
            class.parent.iter().for_each(|parent| subclasses[parent.0 as usize].push(ClassId(id)));
        }

        // An override is complete, with its own overrides, before its contract is copied upwards.
        methods.sort_by_key(|&(_, class)| std::cmp::Reverse(self.program.ancestors(class).count()));
        for (method, class) in methods {
            if self.program[method].unsupported.is_none() && !self.program[method].flags.synthetic {
                self.dispatch(method, class, &subclasses);
            }
        }
    }

    fn dispatch(&mut self, method: FunId, class: ClassId, subclasses: &[Vec<ClassId>]) {
        let function = &self.program[method];
        let is_placeholder = self.is_placeholder(method, class);
        let is_abstract = is_placeholder || (function.body.is_none() && !self.symbols[method].is_extern);
        let is_written = !function.flags.bundled && !self.symbols[method].is_generated;

        if is_written && self.may_be_replaced_by_compiler(method, class, is_abstract) {
            return self.refuse(
                method,
                outside_subset(function.span, "a member that the compiler defines for each case class"),
            );
        }
        if is_abstract && self.leaves_inherited_body(method, class) {
            return self.refuse(
                method,
                outside_subset(function.span, "an abstract member that repeats a concrete one"),
            );
        }
        if is_abstract {
            let missing = Expr::unreachable(function.result.clone()).at(function.span);
            self.program[method].body = Some(missing);
        }

        if !self.symbols[method].is_inherited {
            return;
        }
        self.dispatch_to_unseen_subclasses(method, class, is_abstract);

        let contract = match is_placeholder || self.symbols.libraries.stainless {
            true => Contract::Inherited,
            false => Contract::Own { stated: self.program[method].pre.clone() },
        };
        let mut pending = subclasses[class.0 as usize].clone();
        while let Some(subclass) = pending.pop() {
            if !self.dispatch_to_field(method, subclass, &contract)
                && !self.dispatch_to_method(method, subclass, &contract)
            {
                pending.extend(&subclasses[subclass.0 as usize]);
            }
        }
    }

    /// An abstract member does not replace a concrete one, which the subclasses then still run.
    fn leaves_inherited_body(&self, method: FunId, class: ClassId) -> bool {
        let name = &self.program[method].name;
        let mut above = self
            .symbols
            .ancestors(class)
            .skip(1)
            .filter_map(|ancestor| self.symbols[ancestor].methods.get(name))
            .flatten();
        above.any(|&other| self.program[other].body.is_some())
            && self.program[class].constructors.iter().any(|&own| self.inherits(own, method))
    }

    /// A case class gets `productArity` and the like even if it inherits them, and `toString` if that is abstract.
    fn may_be_replaced_by_compiler(&self, method: FunId, class: ClassId, is_abstract: bool) -> bool {
        let function = &self.program[method];
        let is_inherited_by_some = self.program[class]
            .constructors
            .iter()
            .any(|&constructor| constructor != class && self.inherits(constructor, method));
        let is_kept = !is_abstract
            && (!self.symbols[class].is_enum || &*function.name == "toString")
            && !function.name.starts_with("product")
            && !function.name.starts_with('_');
        is_inherited_by_some && !is_kept && self.symbols.has_synthetic_member(class, &function.name)
    }

    /// Whether the body is a `???` that every subclass overrides. That gives an abstract method a contract.
    fn is_placeholder(&self, method: FunId, class: ClassId) -> bool {
        let function = &self.program[method];
        let overrides = |&constructor: &ClassId| match self.symbols.member(constructor, &function.name) {
            Some(Member::Methods(methods)) => !methods.contains(&method),
            other => other.is_some(),
        };

        !self.symbols.libraries.leon
            && function.body.as_ref().is_some_and(|body| matches!(body.as_op(), Some((Op::Hole, []))))
            && self.program[class].constructors.iter().all(overrides)
            && (self.symbols.libraries.stainless || !self.program[class].constructors.is_empty())
    }

    fn dispatch_to_field(&mut self, method: FunId, subclass: ClassId, contract: &Contract) -> bool {
        let function = &self.program[method];
        let position = self.program[subclass].fields.iter().position(|field| field.name == function.name);
        let (Some(position), [this]) = (position, function.params.as_slice()) else { return false };

        if self.symbols[subclass].fields[position].access.is_only_for_this {
            self.refuse(
                method,
                outside_subset(function.span, "a `private[this]` field with the name of an inherited method"),
            );
            return true;
        }

        let field = self.program.fields(subclass, &this.expr()).remove(position);
        self.add_branch(method, subclass, field, contract, None, |_| None);
        true
    }

    fn dispatch_to_method(&mut self, method: FunId, subclass: ClassId, contract: &Contract) -> bool {
        let function = self.program[method].clone();
        let types: Types = function.own_types();
        let args: Vec<Expr> = function.params.iter().map(Var::expr).collect();

        let candidates = self.symbols[subclass].methods.get(&function.name).cloned().unwrap_or_default();
        if let Some(reason) = candidates.iter().find_map(|&other| self.program[other].unsupported.clone()) {
            self.refuse(method, reason);
            return true;
        }

        let overrides = |other: &FunId| {
            let is_alike =
                self.symbols[*other].is_inherited && self.symbols[*other].has_shape_of(&self.symbols[method]);
            let other = &self.program[*other];
            let instance = margay_ir::TypeMap::new(&other.type_params, &types);
            let own = other.params.iter().skip(1).map(|param| instance.apply(&param.ty));
            is_alike
                && other.type_params.len() == types.len()
                && own.eq(function.params.iter().skip(1).map(|param| param.ty.clone()))
        };
        let Some(other) = candidates.iter().copied().find(overrides) else {
            // Calls look no further than the nearest class with a method of that name.
            for other in candidates {
                let reason = outside_subset(self.program[other].span, "overloading an inherited method");
                // With bounds or `Nothing`, it may be an override all the same.
                if self.program[other].params.len() == args.len()
                    && !self.program[subclass].type_params.is_empty()
                {
                    self.refuse(method, reason.clone());
                }
                self.refuse(other, reason);
            }
            return false;
        };

        // Which default a call gets would depend on the receiver.
        if let Some(default) = self.symbols[other].default {
            let reason = outside_subset(default, "a default argument in an override");
            self.refuse(method, reason.clone());
            self.refuse(other, reason);
            return true;
        }

        let callee = self.program[other].clone();
        let call = self.program.call(other, types.clone(), args.clone()).at(callee.span);
        let pre = callee.pre.as_ref().map(|pre| callee.instantiate(pre, &types, &args));
        if let Contract::Own { stated } = contract {
            self.program[method].flags.has_unstated_require |= pre.is_some() && pre != *stated;
        }

        let post = |result: &Var| {
            callee.post.as_ref().map(|post| {
                callee.instantiate(&post.condition, &types, &args).with(&post.result, &result.expr())
            })
        };
        self.add_branch(method, subclass, call, contract, pre, post);
        true
    }

    /// Makes `method` behave as `value`, with this contract, when `this` is a `subclass`.
    fn add_branch(
        &mut self,
        method: FunId,
        subclass: ClassId,
        value: Expr,
        contract: &Contract,
        pre: Option<Expr>,
        post: impl Fn(&Var) -> Option<Expr>,
    ) {
        let function = self.program[method].clone();
        let Some(body) =
            function.body.as_ref().filter(|_| self.program.is_subtype(value.ty(), &function.result))
        else {
            return self.refuse(method, outside_subset(function.span, "this way of overriding"));
        };

        let test = function.params[0].expr().is_instance(subclass);
        let branch = |then: Expr, otherwise: Expr, ty: Type| {
            node(Op::If, vec![test.clone(), then, otherwise], ty, function.span)
        };
        let by_class = |then: Option<Expr>, otherwise: Option<Expr>| {
            let or_true = |condition: Option<Expr>| condition.unwrap_or(Expr::boolean(true));
            (then.is_some() || otherwise.is_some())
                .then(|| branch(or_true(then), or_true(otherwise), Type::Boolean))
        };

        let result = self.program.fresh.var("", function.result.clone());
        let own = function.post.as_ref().map(|own| own.of(&result.expr()));
        let (pre, condition) = match contract {
            Contract::Own { .. } => (by_class(pre, function.pre.clone()), by_class(post(&result), own)),
            Contract::Inherited => {
                (function.pre.clone(), own.into_iter().chain(by_class(post(&result), None)).reduce(Expr::and))
            }
        };

        self.program[method].body = Some(branch(value, body.clone(), function.result.clone()));
        self.program[method].pre = pre;
        self.program[method].post = condition.map(|condition| Postcondition { result, condition });
    }
}
