//! Dynamic dispatch, made explicit: a method that is overridden first tests the class of `this`.

use margay_ir::{ClassId, Expr, FunId, Op, Postcondition, Type, Types, Var};

use super::{Typer, node, outside_subset};

impl Typer<'_> {
    pub(super) fn dispatch_overrides(&mut self) {
        let mut methods: Vec<(FunId, ClassId)> = self
            .program
            .function_ids()
            .filter_map(|id| Some((id, self.symbols.signature(id).class?)))
            .collect();

        // An override is complete, with its own overrides, before its contract is copied upwards.
        methods.sort_by_key(|&(_, class)| std::cmp::Reverse(self.program.ancestors(class).count()));
        for (method, class) in methods {
            if self.program[method].unsupported.is_none() && !self.program[method].flags.synthetic {
                self.dispatch(method, class);
            }
        }
    }

    fn dispatch(&mut self, method: FunId, class: ClassId) {
        let function = &self.program[method];
        if function.body.is_none() && !self.bodies[method.0 as usize].is_extern {
            let missing = Expr::unreachable(function.result.clone()).at(function.span);
            self.program[method].body = Some(missing);
        }

        if !self.symbols.signature(method).is_inherited {
            return;
        }

        let stated = self.program[method].pre.clone();
        let mut pending = self.subclasses(class);
        while let Some(subclass) = pending.pop() {
            if !self.dispatch_to_field(method, subclass)
                && !self.dispatch_to_method(method, subclass, stated.as_ref())
            {
                pending.extend(self.subclasses(subclass));
            }
        }
    }

    fn subclasses(&self, class: ClassId) -> Vec<ClassId> {
        (0..self.program.classes.len() as u32)
            .map(ClassId)
            .filter(|&other| self.program[other].parent == Some(class))
            .collect()
    }

    fn dispatch_to_field(&mut self, method: FunId, subclass: ClassId) -> bool {
        let function = &self.program[method];
        let position = self.program[subclass].fields.iter().position(|field| field.name == function.name);
        let (Some(position), [this]) = (position, function.params.as_slice()) else { return false };

        let field = self.program.fields(subclass, &this.expr()).remove(position);
        self.add_branch(method, subclass, field, None, |_| None);
        true
    }

    fn dispatch_to_method(&mut self, method: FunId, subclass: ClassId, stated: Option<&Expr>) -> bool {
        let function = self.program[method].clone();
        let types: Types = function.own_types();
        let args: Vec<Expr> = function.params.iter().map(Var::expr).collect();

        let candidates =
            self.symbols.class(subclass).methods.get(&function.name).cloned().unwrap_or_default();
        if let Some(reason) = candidates.iter().find_map(|&other| self.program[other].unsupported.clone()) {
            self.program[method].unsupported = Some(reason);
            return true;
        }

        let overrides = |other: &FunId| {
            let other = &self.program[*other];
            let instance = margay_ir::TypeMap::new(&other.type_params, &types);
            let own = other.params.iter().skip(1).map(|param| instance.apply(&param.ty));
            other.type_params.len() == types.len()
                && own.eq(function.params.iter().skip(1).map(|param| param.ty.clone()))
        };
        let Some(other) = candidates.iter().copied().find(overrides) else {
            // Calls look no further than the nearest class with a method of that name.
            for other in candidates {
                self.program[other].unsupported =
                    Some(outside_subset(self.program[other].span, "overloading an inherited method"));
            }
            return false;
        };

        let callee = self.program[other].clone();
        let call = self.program.call(other, types.clone(), args.clone()).at(callee.span);
        let pre = callee.pre.as_ref().map(|pre| callee.instantiate(pre, &types, &args));
        self.program[method].flags.has_unstated_require |= pre.is_some() && pre.as_ref() != stated;

        let post = |result: &Var| {
            callee.post.as_ref().map(|post| {
                callee.instantiate(&post.condition, &types, &args).with(&post.result, &result.expr())
            })
        };
        self.add_branch(method, subclass, call, pre, post);
        true
    }

    /// Makes `method` behave as `value`, with this contract, when `this` is a `subclass`.
    fn add_branch(
        &mut self,
        method: FunId,
        subclass: ClassId,
        value: Expr,
        pre: Option<Expr>,
        post: impl Fn(&Var) -> Option<Expr>,
    ) {
        let function = self.program[method].clone();
        let Some(body) =
            function.body.as_ref().filter(|_| self.program.is_subtype(value.ty(), &function.result))
        else {
            self.program[method].unsupported = Some(outside_subset(function.span, "this way of overriding"));
            return;
        };

        let test = function.params[0].expr().is_instance(subclass);
        let branch = |then: Expr, otherwise: Expr, ty: Type| {
            node(Op::If, vec![test.clone(), then, otherwise], ty, function.span)
        };
        let contract = |then: Option<Expr>, otherwise: Option<Expr>| {
            let or_true = |condition: Option<Expr>| condition.unwrap_or(Expr::boolean(true));
            (then.is_some() || otherwise.is_some())
                .then(|| branch(or_true(then), or_true(otherwise), Type::Boolean))
        };

        let result = self.program.fresh.var("", function.result.clone());
        let condition = contract(post(&result), function.post.as_ref().map(|own| own.of(&result.expr())));

        self.program[method].body = Some(branch(value, body.clone(), function.result.clone()));
        self.program[method].pre = contract(pre, function.pre.clone());
        self.program[method].post = condition.map(|condition| Postcondition { result, condition });
    }
}
