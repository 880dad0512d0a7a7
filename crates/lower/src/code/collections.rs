//! The intrinsic members of sets, bags, maps and lists.

use margay_ir::{Expr, Kind, Op, Span, Type};
use margay_typer::Intrinsic;

use super::Translator;
use crate::node;

impl Translator<'_> {
    /// `args` has the receiver first. The last one `is_delayed` if it is for a by-name parameter.
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: &Intrinsic,
        mut args: Vec<Expr>,
        is_delayed: bool,
        ty: Type,
        span: Span,
    ) -> Expr {
        let like =
            |model: &Expr, elements: Vec<Expr>| node(Op::Collection, elements, model.ty().clone(), span);

        match intrinsic {
            Intrinsic::Operator(op) => {
                self.note_operator(op);
                node(op.clone(), args, ty, span)
            }
            Intrinsic::OnSingleton(op) => {
                let element = args.split_off(1);
                args.push(like(&args[0], element));
                node(op.clone(), args, ty, span)
            }
            Intrinsic::IsEmpty | Intrinsic::NonEmpty => {
                args.push(like(&args[0], Vec::new()));
                node(if *intrinsic == Intrinsic::IsEmpty { Op::Eq } else { Op::Ne }, args, ty, span)
            }
            Intrinsic::Size => {
                let size = node(Op::Size, args, Type::BigInt, span);
                if ty == Type::BigInt { size } else { node(Op::Convert, vec![size], ty, span) }
            }
            Intrinsic::AddEntry => self.naming(args, span, |named| {
                node(Op::Update, vec![named[0].clone(), named[1].project(0), named[1].project(1)], ty, span)
            }),
            Intrinsic::Get => self.get(args, ty, span),
            Intrinsic::GetOrElse => {
                let delayed = args.pop_if(|_| is_delayed).and_then(|default| match default.kind() {
                    Kind::Lambda(_, value) => Some(value.clone()),
                    _ => None,
                });
                self.naming(args, span, |named| {
                    if_present(named, &|found| found, delayed.unwrap_or_else(|| named[2].clone()), ty, span)
                })
            }
            Intrinsic::Collection if matches!(ty, Type::Map(..)) => self.map_of(args, ty, span),
            Intrinsic::Collection => node(Op::Collection, args, ty, span),
            Intrinsic::List => {
                let Some((cons, nil)) =
                    ty.class().and_then(|list| self.typed.symbols.list_constructors(list))
                else {
                    return self.unknown(ty);
                };
                let empty = node(Op::New(nil), Vec::new(), ty.clone(), span);
                args.into_iter()
                    .rfold(empty, |rest, first| node(Op::New(cons), vec![first, rest], ty.clone(), span))
            }
        }
    }

    fn unknown(&self, ty: Type) -> Expr {
        self.has_unknown.set(true);
        Expr::unreachable(ty)
    }

    fn get(&mut self, args: Vec<Expr>, option: Type, span: Span) -> Expr {
        let Some((some, none)) = option.class().and_then(|class| self.typed.symbols.list_constructors(class))
        else {
            return self.unknown(option);
        };
        let present = |found: Expr| node(Op::New(some), vec![found], option.at_class(some), span);
        let absent = node(Op::New(none), Vec::new(), option.at_class(none), span);
        self.naming(args, span, |named| if_present(named, &present, absent, option.clone(), span))
    }

    fn map_of(&mut self, entries: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let (mut bindings, mut operands) = (Vec::new(), Vec::new());
        for mut entry in entries {
            if !matches!(entry.as_op(), Some((Op::Tuple, _))) {
                let var = self.unnamed(entry.ty().clone());
                bindings.push((var.clone(), std::mem::replace(&mut entry, var.expr())));
            }
            operands.extend([entry.project(0), entry.project(1)]);
        }
        Expr::lets(bindings, node(Op::Collection, operands, ty, span)).at(span)
    }
}

/// What `present` makes of the value at a key, or else `absent`. `named` starts with the map and the key.
fn if_present(named: &[Expr], present: &dyn Fn(Expr) -> Expr, absent: Expr, ty: Type, span: Span) -> Expr {
    let (map, key) = (named[0].clone(), named[1].clone());
    let value = map.ty().parts().last().map_or(Type::Unit, |&value| value.clone());
    let found = node(Op::Lookup, vec![map.clone(), key.clone()], value, span);
    Expr::if_else(Expr::relation(Op::Contains, map, key), present(found), absent, ty)
}
