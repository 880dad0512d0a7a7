//! Types and variables.

use margay_ir::{Type, Types, Var};
use margay_typer::{Collection, Local, Sequence, Ty};

use super::Translator;

impl Translator<'_> {
    pub(super) fn ty(&self, ty: &Ty) -> Type {
        match ty {
            Ty::Boolean => Type::Boolean,
            Ty::BigInt => Type::BigInt,
            Ty::Int => Type::Int,
            Ty::Long => Type::Long,
            Ty::Short => Type::Short,
            Ty::Byte => Type::Byte,
            Ty::Double => Type::Double,
            Ty::Real => Type::Real,
            Ty::Char => Type::Char,
            Ty::String => Type::String,
            Ty::Unit => Type::Unit,
            Ty::Param(param) => Type::Param(param.clone()),
            Ty::Class(class, args) if self.typed.symbols[*class].is_opaque => {
                let info = &self.typed.symbols[*class];

                self.ty(&info
                    .fields
                    .first()
                    .map_or(Ty::Unknown, |meant| meant.ty.with(&info.type_params, args)))
            }
            Ty::Class(class, args)
                if self.typed.symbols[*class].sequence.is_some_and(|kind| kind != Sequence::List) =>
            {
                self.has_other_sequences.set(true);
                Type::Class(*class, self.types(args))
            }
            Ty::Class(class, args) => match (self.typed.symbols[*class].collection, &**args) {
                (Some(Collection::Set), [element]) => Type::Set(self.ty(element).into()),
                (Some(Collection::Bag), [element]) => Type::Bag(self.ty(element).into()),
                (Some(Collection::Map), [key, value]) => {
                    Type::Map(self.ty(key).into(), self.ty(value).into())
                }
                _ => Type::Class(*class, self.types(args)),
            },
            Ty::Tuple(parts) => Type::Tuple(self.types(parts)),
            Ty::Function(params, result) => Type::Function(self.types(params), self.ty(result).into()),
            Ty::Var(variable) => self.ty(self.typed.solution(*variable)),
            Ty::Uncertain(held) => self.ty(held),
            Ty::Unknown => {
                self.has_unknown.set(true);
                Type::Unit
            }
        }
    }

    pub(super) fn types(&self, types: &[Ty]) -> Types {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    pub(super) fn var(&self, local: &Local) -> Var {
        Var { id: local.id, name: local.name.clone(), ty: self.ty(&local.ty) }
    }
}
