//! Classes that are not sealed. Another program may extend one, and override its methods with any code that
//! keeps their contracts. Only programs for Leon are taken to have all their subclasses.

use margay_ir::{ClassId, Expr, FunId, Function, Type, Var};

use crate::Lowered;

impl Lowered {
    /// Makes `method` unknown, but for its contract, on the instances of subclasses that the program lacks.
    pub(crate) fn dispatch_to_unseen_subclasses(&mut self, method: FunId, class: ClassId, is_abstract: bool) {
        let function = self.program[method].clone();
        let (is_final, is_law) = (self.symbols[method].is_final, self.symbols[method].is_law);
        let Some(body) =
            function.body.as_ref().filter(|_| !is_final && !self.program[class].openings.is_empty())
        else {
            return;
        };

        let (this, constructors) = (function.params[0].expr(), &self.program[class].constructors);
        let mut is_overridden =
            Expr::any(constructors.iter().map(|&known| this.is_instance(known))).negated();

        // A subclass may also keep the method as it is. A law binds it either way.
        if !is_abstract && !is_law {
            let params = function.params[..1].to_vec();
            let overrides =
                Function { params, result: Type::Boolean, pre: None, post: None, ..function.clone() };
            is_overridden = is_overridden.and(self.call_unknown(method, overrides));
        }

        let overridden = self.call_unknown(method, function.clone());
        self.program[method].body =
            Some(Expr::if_else(is_overridden, overridden, body.clone(), function.result));
    }

    /// Adds `function` without its body, beside `method`, and calls it on its own parameters.
    fn call_unknown(&mut self, method: FunId, function: Function) -> Expr {
        let (types, args): (_, Vec<Expr>) =
            (function.own_types(), function.params.iter().map(Var::expr).collect());

        let mut unknown = Function { body: None, decreases: Vec::new(), ..function };
        unknown.flags.trusted = true;
        let id = self.add_function(unknown, method);
        self.symbols[id].param_lists.retain(|_| args.len() > 1);
        self.program.call(id, types, args)
    }
}
