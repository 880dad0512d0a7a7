//! New instances of case classes: `C(..)` and `copy`.

use margay_ir::{ClassId, ClassKind, Expr, Op, Type, TypeMap, Var};

use super::arguments::in_order;
use super::calls::Call;
use super::terms::lambda_node;
use super::{Checked, Typer, error, node};

impl<'a> Typer<'a> {
    pub(super) fn construct(&mut self, class: ClassId, call: &mut Call<'a>) -> Checked<Expr> {
        self.require_supported(class, call.span)?;
        let ty = self.instance_type(class, call)?;
        let (template, scope) = self.declarations.classes[class.0 as usize];

        // A case of an enum is widened to the enum, unless it is expected as itself.
        let is_expected =
            call.hint.as_ref().is_some_and(|hint| self.unknowns.peek(hint).class() == Some(class));
        let shown = match self.program[class].parent {
            Some(parent) if self.symbols.class(class).is_enum_case && !is_expected => ty.at_class(parent),
            _ => ty.clone(),
        };
        if self.program[class].kind == ClassKind::Object {
            self.expect_result(&ty, call.result_hint());
            return Ok(node(Op::New(class), Vec::new(), shown, call.span));
        }
        if call.lists.is_empty() && matches!(call.hint, Some(Type::Function(..))) {
            let params: Vec<Var> = self
                .program
                .field_types(class, &ty)
                .into_iter()
                .map(|ty| self.program.fresh.var("x", ty))
                .collect();
            let instance = node(Op::New(class), params.iter().map(Var::expr).collect(), shown, call.span);
            return Ok(lambda_node(params, instance, call.span));
        }

        let Some(args) = call.lists.pop_front() else {
            let (name, dots) =
                (&self.program[class].name, if self.program[class].fields.is_empty() { "" } else { ".." });
            return error(call.span, format!("`{name}` is a case class; write `{name}({dots})`"));
        };
        self.expect_result(&ty, call.result_hint());

        let given =
            self.named_arguments(args, &template.fields, &self.program.field_types(class, &ty), call)?;
        let types = TypeMap::new(
            &self.program[class].type_params,
            &ty.parts().into_iter().cloned().collect::<Vec<_>>(),
        );
        let mut args = Vec::new();
        for ((value, param), field) in
            given.into_iter().zip(&template.fields).zip(self.program[class].fields.clone())
        {
            args.push(match value {
                Some(value) => value,
                None => self.default_value(param, &field.ty, scope, call)?.map_types(&|ty| types.apply(ty)),
            });
        }
        Ok(node(Op::New(class), args, self.unknowns.known(&shown), call.span))
    }

    /// The type of a new instance, with the type arguments that are written, and unknowns for the rest.
    fn instance_type(&mut self, class: ClassId, call: &mut Call<'a>) -> Checked<Type> {
        let positions = self.symbols.class(class).written_types.clone();
        let mut types: Vec<Type> =
            self.program[class].type_params.iter().map(|_| self.unknowns.fresh()).collect();

        for (written, position) in self.type_arguments(positions.len(), call)?.into_iter().zip(positions) {
            types[position] = written;
        }
        Ok(Type::Class(class, types.into()))
    }

    /// `original.copy(..)`, where `original` has the type `own`.
    pub(super) fn copy(
        &mut self,
        original: &Expr,
        class: ClassId,
        own: &Type,
        call: &mut Call<'a>,
    ) -> Checked<Expr> {
        let ty = self.instance_type(class, call)?;
        let terms = in_order(call.arguments()?, &self.declarations.classes[class.0 as usize].0.fields)?;
        self.expect_result(&ty, call.result_hint());

        let var = self.program.fresh.var("", own.clone());
        let subject =
            original.as_var().map_or(var.expr(), |_| Expr::new(original.kind().clone(), own.clone()));
        let (formals, mut args) =
            (self.program.field_types(class, &ty), self.program.fields(class, &subject));

        for ((kept, formal), _) in
            args.iter_mut().zip(&formals).zip(&terms).filter(|(_, term)| term.is_none())
        {
            *kept = self.coerce(kept.at(call.span), formal, call.env)?;
        }
        for (arg, new) in args.iter_mut().zip(self.check_each(&terms, &formals, call.env)?) {
            *arg = new.unwrap_or_else(|| arg.clone());
        }

        let copy = node(Op::New(class), args, self.unknowns.known(&ty), call.span);
        Ok(if original.as_var().is_some() {
            copy
        } else {
            Expr::let_in(var, original.clone(), copy).at(call.span)
        })
    }
}
