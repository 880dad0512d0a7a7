//! The members of sets, bags and maps.

use margay_ir::{Expr, Op, Type};

use super::calls::Call;
use super::terms::lambda_node;
use super::{Checked, Typer, node};

impl<'a> Typer<'a> {
    pub(super) fn set_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        name: &str,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        let span = call.span;
        let is_set = matches!(ty, Type::Set(_));
        let element = ty.parts()[0];
        let collection = |elements: Vec<Expr>| node(Op::Collection, elements, ty.clone(), span);

        let (op, operand, result) = match name {
            "isEmpty" => {
                return Ok(Some(node(Op::Eq, vec![receiver, collection(Vec::new())], Type::Boolean, span)));
            }
            "nonEmpty" => {
                return Ok(Some(node(Op::Ne, vec![receiver, collection(Vec::new())], Type::Boolean, span)));
            }
            "size" if is_set => {
                let size = node(Op::Size, vec![receiver], Type::BigInt, span);
                let is_big = self.symbols.libraries.stainless;
                return Ok(Some(if is_big { size } else { node(Op::Convert, vec![size], Type::Int, span) }));
            }
            "++" | "union" | "|" => (Op::Union, ty, ty),
            "&" | "intersect" => (Op::Intersection, ty, ty),
            "--" | "diff" => (Op::Difference, ty, ty),
            "+" => (Op::Union, element, ty),
            "-" if is_set => (Op::Difference, element, ty),
            "contains" | "apply" if is_set => (Op::Contains, element, &Type::Boolean),
            "subsetOf" if is_set => (Op::Subset, ty, &Type::Boolean),
            "apply" | "get" if !is_set => (Op::Lookup, element, &Type::BigInt),
            _ => return Ok(None),
        };

        if op == Op::Contains && call.lists.is_empty() && matches!(call.hint, Some(Type::Function(..))) {
            let param = self.program.fresh.var("x", element.clone());
            let test = |[set]: [Expr; 1]| {
                lambda_node(vec![param.clone()], Expr::relation(op, set, param.expr()), span)
            };
            return Ok(Some(self.naming([receiver], span, test)));
        }

        let [right] = self.fixed_arguments([operand], call)?;
        let right = if matches!(name, "+" | "-") { collection(vec![right]) } else { right };
        Ok(Some(node(op, vec![receiver, right], result.clone(), span)))
    }

    pub(super) fn map_member(
        &mut self,
        map: Expr,
        key: &Type,
        value: &Type,
        name: &str,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        let span = call.span;
        let ty = map.ty().clone();
        let if_present = |map: Expr, key: Expr, present: &dyn Fn(Expr) -> Expr, absent: Expr, ty: &Type| {
            let found = node(Op::Lookup, vec![map.clone(), key.clone()], value.clone(), span);
            Expr::if_else(Expr::relation(Op::Contains, map, key), present(found), absent, ty.clone())
        };

        Ok(Some(match name {
            "isEmpty" => {
                node(Op::Eq, vec![map, node(Op::Collection, Vec::new(), ty, span)], Type::Boolean, span)
            }
            "apply" => node(
                Op::Lookup,
                [vec![map], self.fixed_arguments([key], call)?.into()].concat(),
                value.clone(),
                span,
            ),
            "contains" | "isDefinedAt" => node(
                Op::Contains,
                [vec![map], self.fixed_arguments([key], call)?.into()].concat(),
                Type::Boolean,
                span,
            ),
            "++" => {
                node(Op::Union, [vec![map], self.fixed_arguments([&ty], call)?.into()].concat(), ty, span)
            }
            "updated" => node(
                Op::Update,
                [vec![map], self.fixed_arguments([key, value], call)?.into()].concat(),
                ty,
                span,
            ),
            "+" => {
                let [entry] = self.fixed_arguments([&Type::tuple(vec![key.clone(), value.clone()])], call)?;
                self.naming([map, entry], span, |[map, entry]| {
                    node(Op::Update, vec![map, entry.project(0), entry.project(1)], ty, span)
                })
            }
            "removed" | "-" => {
                node(Op::Remove, [vec![map], self.fixed_arguments([key], call)?.into()].concat(), ty, span)
            }
            "getOrElse" => {
                let [key, default] = self.fixed_arguments([key, value], call)?;
                self.naming([map, key], span, |[map, key]| {
                    if_present(map, key, &|found| found, default, value)
                })
            }
            "get" => {
                let [key] = self.fixed_arguments([key], call)?;
                let (some, none) = self.option_classes(span)?;
                let option = Type::Class(self.program.root(some), [value.clone()].into());
                let present = |found| node(Op::New(some), vec![found], option.at_class(some), span);
                let absent = node(Op::New(none), Vec::new(), option.at_class(none), span);
                self.naming([map, key], span, |[map, key]| if_present(map, key, &present, absent, &option))
            }
            _ => return Ok(None),
        }))
    }
}
