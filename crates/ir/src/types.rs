//! Types.

use std::sync::Arc;

use crate::{ClassId, Name};

pub type Types = Arc<[Type]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeParam {
    pub id: u32,
    pub name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Type {
    Boolean,
    BigInt,
    Int,
    Byte,
    Char,
    String,
    Unit,
    Param(TypeParam),
    /// Every class of a hierarchy takes the type arguments of its root, in the same order.
    Class(ClassId, Types),
    Tuple(Types),
    Set(Arc<Type>),
    Bag(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    Function(Types, Arc<Type>),
    /// A type still being inferred. None is left in a loaded program.
    Unknown(u32),
    Long,
    Short,
    /// Its operators are those of IEEE 754, so `==` is not reflexive and `<` is no total order.
    Double,
    /// The exact fractions of Leon and Stainless.
    Real,
}

impl Type {
    /// The tuple of `parts`; one part stands for itself, and none for `Unit`.
    pub fn tuple(mut parts: Vec<Type>) -> Type {
        match parts.len() {
            0 => Type::Unit,
            1 => parts.remove(0),
            _ => Type::Tuple(parts.into()),
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Type::BigInt | Type::Int | Type::Long)
    }

    /// The number of bits of a whole number that has a fixed size, and whether it has a sign.
    pub fn bits(&self) -> Option<(u32, bool)> {
        match self {
            Type::Long => Some((64, true)),
            Type::Int => Some((32, true)),
            Type::Short => Some((16, true)),
            Type::Char => Some((16, false)),
            Type::Byte => Some((8, true)),
            _ => None,
        }
    }

    /// The least and the greatest value of a whole number that has a fixed size.
    pub fn range(&self) -> Option<(i64, i64)> {
        self.bits().map(|(bits, is_signed)| match is_signed {
            true => (i64::MIN >> (64 - bits), i64::MAX >> (64 - bits)),
            false => (0, (1 << bits) - 1),
        })
    }

    pub fn class(&self) -> Option<ClassId> {
        match self {
            Type::Class(class, _) => Some(*class),
            _ => None,
        }
    }

    /// The types directly inside this one. A function's result comes last.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Class(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Set(element) | Type::Bag(element) => vec![element],
            Type::Map(key, value) => vec![key, value],
            Type::Function(params, result) => params.iter().chain([&**result]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn map_parts(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Class(_, parts) if parts.is_empty() => self.clone(),
            Type::Class(class, parts) => Type::Class(*class, parts.iter().map(change).collect()),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(change).collect()),
            Type::Set(element) => Type::Set(change(element).into()),
            Type::Bag(element) => Type::Bag(change(element).into()),
            Type::Map(key, value) => Type::Map(change(key).into(), change(value).into()),
            Type::Function(params, result) => {
                Type::Function(params.iter().map(&mut change).collect(), change(result).into())
            }
            _ => self.clone(),
        }
    }

    /// Whether the two differ at most in their parts.
    pub fn same_head(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Class(a, _), Type::Class(b, _)) => a == b,
            (Type::Tuple(a), Type::Tuple(b)) | (Type::Function(a, _), Type::Function(b, _)) => {
                a.len() == b.len()
            }
            (Type::Set(_), Type::Set(_)) | (Type::Bag(_), Type::Bag(_)) | (Type::Map(..), Type::Map(..)) => {
                true
            }
            _ => self == other,
        }
    }

    /// The same type arguments on another class of the hierarchy.
    pub fn at_class(&self, class: ClassId) -> Type {
        match self {
            Type::Class(_, args) => Type::Class(class, args.clone()),
            _ => self.clone(),
        }
    }

    pub fn exists(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.exists(test))
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Type::depth).max().unwrap_or(0)
    }
}

/// A substitution of types for type parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeMap(Vec<(TypeParam, Type)>);

impl TypeMap {
    pub fn new(params: &[TypeParam], args: &[Type]) -> Self {
        Self(params.iter().cloned().zip(args.iter().cloned()).collect())
    }

    pub fn get(&self, param: &TypeParam) -> Option<&Type> {
        self.0.iter().find(|(bound, _)| bound.id == param.id).map(|(_, ty)| ty)
    }

    pub fn apply(&self, ty: &Type) -> Type {
        match ty {
            _ if self.0.is_empty() => ty.clone(),
            Type::Param(param) => self.get(param).unwrap_or(ty).clone(),
            _ => ty.map_parts(|part| self.apply(part)),
        }
    }

    /// Binds those of `params` that occur in `formal` so that it becomes `actual`, if that is possible.
    pub fn bind(&mut self, params: &[TypeParam], formal: &Type, actual: &Type) -> bool {
        match formal {
            Type::Param(param) if params.contains(param) => match self.get(param) {
                Some(bound) => bound == actual,
                None => {
                    self.0.push((param.clone(), actual.clone()));
                    true
                }
            },
            _ => {
                formal.same_head(actual)
                    && formal.parts().into_iter().zip(actual.parts()).all(|(f, a)| self.bind(params, f, a))
            }
        }
    }

    /// The type of each of `params`, if all are bound.
    pub fn arguments(&self, params: &[TypeParam]) -> Option<Types> {
        params.iter().map(|param| self.get(param).cloned()).collect()
    }
}
