//! Choosing among functions of one name.

use margay_ir::{Expr, FunId, Type, TypeMap};

use super::arguments::is_function;
use super::calls::Call;
use super::types::count;
use super::{Checked, Env, Fault, Typer, error, unsupported};
use crate::ast::Term;

impl<'a> Typer<'a> {
    pub(super) fn call_overloaded(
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
        let params =
            self.bodies[id.0 as usize].def().and_then(|def| def.param_lists.first()).map(|list| &list.params);
        if params.and_then(|params| params.get(args.len())).is_some_and(|param| param.default.is_some()) {
            return unsupported(
                call.span,
                "a call to an overloaded function that may use a default argument",
            );
        }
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
    pub(super) fn probe(&mut self, arg: &'a Term, env: Env) -> Checked<Expr> {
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
    pub(super) fn hides_universal_member(&mut self, receiver: &'a Term, name: &str, env: Env) -> bool {
        let has_it = |typer: &Self, class| typer.symbols.member(&typer.program, class, name).is_some();

        matches!(name, "->" | "ensuring" | "holds" | "passes" | "ask")
            && self.member_names.contains(name)
            && self
                .probe(receiver, env)
                .is_ok_and(|value| value.ty().class().is_some_and(|class| has_it(self, class)))
    }
}
