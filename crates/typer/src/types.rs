//! Types as the compiler has them. They tell apart some values that the IR does not, such as the sets of
//! two libraries.

use std::sync::Arc;

use margay_ir::{ClassId, TypeParam};

pub type Tys = Arc<[Ty]>;

/// A type argument that is inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VarId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Boolean,
    BigInt,
    Int,
    Long,
    Short,
    Byte,
    Char,
    Double,
    Real,
    String,
    Unit,
    Param(TypeParam),
    /// Every class of a hierarchy takes the type arguments of its root, in the same order.
    Class(ClassId, Tys),
    Tuple(Tys),
    Function(Tys, Arc<Ty>),
    Var(VarId),
    /// The values have this type, but the compiler may know them by another. In `1 :: bigInts` the elements
    /// are whole numbers, and their static type is `Any`. No choice may depend on such a type.
    Uncertain(Arc<Ty>),
    /// The type of code that could not be checked. It fits everywhere, so that one obstacle is named once.
    Unknown,
}

impl Ty {
    /// The tuple of `parts`; one part stands for itself, and none for `Unit`.
    pub(crate) fn tuple(mut parts: Vec<Ty>) -> Ty {
        match parts.len() {
            0 => Ty::Unit,
            1 => parts.remove(0),
            _ => Ty::Tuple(parts.into()),
        }
    }

    pub(crate) fn function(params: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        Ty::Function(params.into_iter().collect(), result.into())
    }

    pub(crate) fn uncertain(self) -> Ty {
        if matches!(self, Ty::Uncertain(_) | Ty::Unknown) { self } else { Ty::Uncertain(self.into()) }
    }

    pub(crate) fn is_number(&self) -> bool {
        self.is_whole() || matches!(self, Ty::Double | Ty::Real)
    }

    pub(crate) fn is_whole(&self) -> bool {
        matches!(self, Ty::BigInt | Ty::Long | Ty::Int | Ty::Short | Ty::Byte | Ty::Char)
    }

    /// Whether Scala converts a number of this type where one of `wider` is expected.
    pub(crate) fn widens_to(&self, wider: &Ty) -> bool {
        match wider {
            Ty::Short => *self == Ty::Byte,
            Ty::Int => matches!(self, Ty::Short | Ty::Byte | Ty::Char),
            Ty::Long => *self == Ty::Int || self.widens_to(&Ty::Int),
            Ty::BigInt | Ty::Double => *self == Ty::Long || self.widens_to(&Ty::Long),
            _ => false,
        }
    }

    /// The type in which Scala computes with a number of this type and one of `other`.
    pub(crate) fn promoted_with(&self, other: &Ty) -> Option<Ty> {
        let holds_both =
            |common: &Ty| [self, other].iter().all(|&own| own == common || own.widens_to(common));
        [Ty::Int, Ty::Long, Ty::BigInt, Ty::Double, Ty::Real]
            .into_iter()
            .find(|common| holds_both(common) && (*common == Ty::Int || self == common || other == common))
    }

    pub fn class(&self) -> Option<ClassId> {
        match self {
            Ty::Class(class, _) => Some(*class),
            _ => None,
        }
    }

    /// The same type arguments on another class of the hierarchy.
    pub(crate) fn at_class(&self, class: ClassId) -> Ty {
        match self {
            Ty::Class(_, args) => Ty::Class(class, args.clone()),
            _ => self.clone(),
        }
    }

    /// The types directly inside this one. A function's result comes last.
    pub fn parts(&self) -> impl Iterator<Item = &Ty> {
        let (many, last): (&[Ty], Option<&Ty>) = match self {
            Ty::Class(_, parts) | Ty::Tuple(parts) => (parts, None),
            Ty::Function(params, result) => (params, Some(result)),
            Ty::Uncertain(inner) => (&[], Some(inner)),
            _ => (&[], None),
        };
        many.iter().chain(last)
    }

    pub(crate) fn map_parts(&self, mut change: impl FnMut(&Ty) -> Ty) -> Ty {
        match self {
            Ty::Class(_, parts) if parts.is_empty() => self.clone(),
            Ty::Class(class, parts) => Ty::Class(*class, parts.iter().map(change).collect()),
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(change).collect()),
            Ty::Function(params, result) => {
                Ty::Function(params.iter().map(&mut change).collect(), change(result).into())
            }
            Ty::Uncertain(inner) => change(inner).uncertain(),
            _ => self.clone(),
        }
    }

    /// Whether the two differ at most in their parts.
    pub(crate) fn same_head(&self, other: &Ty) -> bool {
        match (self, other) {
            (Ty::Class(a, _), Ty::Class(b, _)) => a == b,
            (Ty::Tuple(a), Ty::Tuple(b)) | (Ty::Function(a, _), Ty::Function(b, _)) => a.len() == b.len(),
            _ => self == other,
        }
    }

    pub(crate) fn exists(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.exists(test))
    }

    /// The type with each of `args` in the place of its parameter.
    pub fn with(&self, params: &[TypeParam], args: &[Ty]) -> Ty {
        match self {
            _ if params.is_empty() => self.clone(),
            Ty::Param(own) => {
                let position = params.iter().position(|param| param.id == own.id);
                position.and_then(|position| args.get(position)).unwrap_or(self).clone()
            }
            _ => self.map_parts(|part| part.with(params, args)),
        }
    }
}
