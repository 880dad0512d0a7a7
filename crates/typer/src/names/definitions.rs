//! What is known of each class and function, besides its code.

use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use margay_ir::{ClassId, ClassKind, Flags, FunId, Name, Span, TypeParam, Unsupported};

use super::{Access, Inherited, ModuleId, ScopeId, Symbols};
use crate::{Collection, Intrinsic, Local, Sequence, Ty};

#[derive(Debug)]
pub struct ClassInfo {
    pub name: Name,
    /// Where its name is written.
    pub span: Span,
    pub kind: ClassKind,
    /// The package or object that it is a member of.
    pub module: ModuleId,
    /// It has one even if none is written.
    pub companion: ModuleId,
    /// Those of the root. One that the class fixes to `Nothing` is still here.
    pub type_params: Vec<TypeParam>,
    pub is_covariant: Vec<bool>,
    /// For each type parameter as it is written, its position among those of the hierarchy.
    pub written_types: Vec<usize>,
    pub parent: Option<ClassId>,
    pub fields: Vec<Field>,
    pub methods: IndexMap<Name, Vec<FunId>>,
    pub invariant: Option<FunId>,
    /// The case classes and objects at or below this class, in source order.
    pub constructors: Vec<ClassId>,
    /// The classes at or below this one that other programs may extend.
    pub openings: Vec<ClassId>,
    pub access: Access,
    pub constructor_access: Access,
    /// An enum, or one of its cases.
    pub is_enum: bool,
    pub is_bundled: bool,
    /// Whether the program has a value of its hierarchy.
    pub is_used: bool,
    pub collection: Option<Collection>,
    pub sequence: Option<Sequence>,
    /// A class with instances that is no case class. It has no pattern, no `copy`, and no known `toString`.
    pub is_plain: bool,
    /// Whether `==` on its instances is something else than a comparison of their fields.
    pub has_identity: bool,
    /// An opaque type. Its one field has the type that it stands for.
    pub is_opaque: bool,
    /// Its fields are functions, one for each abstract method of its parent.
    pub is_adapter: bool,
    /// The subclass that stands for the instances which are no part of this hierarchy, such as anonymous ones.
    pub(crate) adapter: Option<ClassId>,
    /// Why its instances can be used, but not built.
    pub unbuildable: Option<Unsupported>,
    pub unsupported: Option<Unsupported>,
    pub(crate) this: Option<Local>,
    pub(crate) inherited: Inherited,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub ty: Ty,
    pub access: Access,
    pub is_mutable: bool,
    /// Why its real type is not modelled. It then has a type that nothing can look into.
    pub foreign: Option<Unsupported>,
}

/// What a definition is a member of.
#[derive(Clone, Copy, Debug)]
pub struct Owner {
    pub module: ModuleId,
    pub class: Option<ClassId>,
    /// The function around a local one.
    pub function: Option<FunId>,
    pub(crate) is_bundled: bool,
    pub(crate) is_trusted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A `def`, a `lazy val`, or a `final val` that the compiler replaces by its literal.
    Def,
    /// A `val` that is evaluated when its object or instance is built.
    Val,
    /// The `require`s of a class.
    Invariant,
    /// The default of a parameter.
    Default,
}

#[derive(Clone, Debug)]
pub struct Signature {
    /// Those of the class or function around it, and then its own.
    pub type_params: Vec<TypeParam>,
    /// `this`, if it has one, and then the parameters of all lists.
    pub params: Vec<Local>,
    pub result: Ty,
}

/// The `extension` that a method is written in. The first parameter of the method is then the receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extension {
    pub span: Span,
    /// How many of the method's type parameters are the extension's.
    pub type_params: usize,
}

/// How a function of the standard library differs from the model that is written for it. Each is an annotation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Model {
    /// `@exact`: a `List` in its result is a list, whatever sequence the receiver is.
    pub is_exact: bool,
    /// `@offered`: synthesis may call it in a program that does not.
    pub is_offered: bool,
    /// `@rebuilt`: it gives a string or a map, if its elements fit one.
    pub(crate) is_rebuilt: bool,
    /// `@unconverted`: a number of another type would choose an overload that the model lacks.
    pub(crate) is_unconverted: bool,
    /// `@literalPattern`: its argument is a regular expression.
    pub(crate) takes_pattern: bool,
    /// `@chains`: it returns its receiver.
    pub(crate) chains: bool,
    /// `@otherType`: its real result has a wider static type.
    pub(crate) has_other_type: bool,
}

#[derive(Clone, Debug)]
pub struct FunctionInfo {
    pub name: Name,
    pub name_span: Span,
    /// The whole definition.
    pub span: Span,
    pub owner: Owner,
    pub role: Role,
    pub flags: Flags,
    pub signature: Signature,
    /// Where its body is read: its parameters are in scope.
    pub scope: ScopeId,
    /// How many type parameters come from the class or function around it.
    pub inherited_types: usize,
    /// The type parameters of its class that it widens, as `def ::[B >: A]` does. `B` then stands for `A`.
    pub widened: Vec<usize>,
    pub extension: Option<Extension>,
    /// The length of each parameter list, and whether it is implicit.
    pub param_lists: Vec<(usize, bool)>,
    /// Whether its implicit lists are marked `using`.
    pub has_using: bool,
    /// Positions among all parameters, `this` included.
    pub by_name: Vec<usize>,
    /// The first default of a parameter.
    pub default: Option<Span>,
    pub access: Access,
    /// False for a plain `private` member, which subclasses neither see nor override.
    pub is_inherited: bool,
    /// No subclass can override it.
    pub is_final: bool,
    /// It is written without a body.
    pub is_abstract: bool,
    pub is_lazy: bool,
    pub is_law: bool,
    /// Marked `@extern`: the body only carries the contract.
    pub is_extern: bool,
    pub intrinsic: Option<Intrinsic>,
    pub model: Model,
    /// The position of its repeated parameter.
    pub repeated: Option<usize>,
    /// Whether its last list is implicit, and is written as bounds on its type parameters.
    pub has_hidden_list: bool,
    /// The typer wrote it. Nothing is reported of it.
    pub is_generated: bool,
    /// The message of a `require` or a `throw` in it is not read, and might throw something else.
    pub has_unread_message: bool,
    /// Where to write a result type, if it has none.
    pub missing_result_at: Option<u32>,
    /// Whether an `Int` in its body must not be left for the compiler to convert to a `BigInt`.
    pub needs_written_conversions: bool,
    /// All that keeps Margay from reading it, in the order of the text.
    pub obstacles: Vec<Unsupported>,
}

impl FunctionInfo {
    /// The object or package that it is a direct member of.
    pub fn module(&self) -> Option<ModuleId> {
        (self.owner.class.is_none() && self.owner.function.is_none()).then_some(self.owner.module)
    }

    /// Whether the parameters come in lists of the same lengths, and are passed in the same way.
    pub fn has_shape_of(&self, other: &FunctionInfo) -> bool {
        let lengths = |function: &FunctionInfo| {
            function
                .param_lists
                .iter()
                .map(|&(length, _)| length)
                .filter(|&length| length > 0)
                .collect::<Vec<_>>()
        };
        lengths(self) == lengths(other) && self.by_name == other.by_name
    }

    /// The class whose instance it takes as its first parameter.
    pub fn receiver_class(&self) -> Option<ClassId> {
        self.owner.class.filter(|_| self.flags.method)
    }
}

#[derive(Clone, Copy)]
pub enum Member<'a> {
    Field(usize),
    Methods(&'a [FunId]),
}

impl Index<ClassId> for Symbols {
    type Output = ClassInfo;

    fn index(&self, id: ClassId) -> &ClassInfo {
        &self.classes[id.0 as usize]
    }
}

impl IndexMut<ClassId> for Symbols {
    fn index_mut(&mut self, id: ClassId) -> &mut ClassInfo {
        &mut self.classes[id.0 as usize]
    }
}

impl Index<FunId> for Symbols {
    type Output = FunctionInfo;

    fn index(&self, id: FunId) -> &FunctionInfo {
        &self.functions[id.0 as usize]
    }
}

impl IndexMut<FunId> for Symbols {
    fn index_mut(&mut self, id: FunId) -> &mut FunctionInfo {
        &mut self.functions[id.0 as usize]
    }
}

impl Symbols {
    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    pub fn function_ids(&self) -> impl Iterator<Item = FunId> + use<> {
        (0..self.functions.len() as u32).map(FunId)
    }

    /// The class, then its parent, and so on.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    pub(crate) fn root(&self, class: ClassId) -> ClassId {
        self.ancestors(class).last().unwrap_or(class)
    }

    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        self.ancestors(class).any(|ancestor| ancestor == of)
    }

    /// `function`, and then each function that it is written in.
    pub fn enclosing(&self, function: FunId) -> impl Iterator<Item = FunId> {
        std::iter::successors(Some(function), |&id| self[id].owner.function)
    }

    /// Those of a class's type arguments that are written down.
    pub fn written<T: Clone>(&self, class: ClassId, all: &[T]) -> Vec<T> {
        self[class].written_types.iter().filter_map(|&position| all.get(position).cloned()).collect()
    }

    /// The field types of `class`, when it builds a value of type `ty`.
    pub(crate) fn field_types(&self, class: ClassId, ty: &Ty) -> Vec<Ty> {
        let args: Vec<Ty> = ty.parts().cloned().collect();
        self[class].fields.iter().map(|field| field.ty.with(&self[class].type_params, &args)).collect()
    }

    /// Of a bundled `List` or `Option`: the constructor that has fields, and the one that has none.
    pub fn list_constructors(&self, class: ClassId) -> Option<(ClassId, ClassId)> {
        let class = self.member_class(class);
        let find = |is_empty: bool| {
            self[class].constructors.iter().copied().find(|&own| self[own].fields.is_empty() == is_empty)
        };
        find(false).zip(find(true))
    }

    /// The nearest field or methods of that name, on an instance of `class`.
    pub fn member(&self, class: ClassId, name: &str) -> Option<Member<'_>> {
        let field = self[class].fields.iter().position(|field| &*field.name == name).map(Member::Field);
        field.or_else(|| {
            self.ancestors(class)
                .find_map(|class| self[class].methods.get(name))
                .map(|found| Member::Methods(found))
        })
    }

    /// False for a function that a bundled library has and the real one lacks.
    pub fn is_in_real_library(&self, id: FunId) -> bool {
        let function = &self[id];
        let class = function
            .signature
            .params
            .first()
            .and_then(|receiver| receiver.ty.class())
            .filter(|_| function.flags.method || function.extension.is_some());
        match class {
            _ if !function.flags.bundled => true,
            _ if function.flags.standard && !function.flags.method => {
                function.extension.is_some()
                    || !self.module_path(function.owner.module).starts_with(super::standard::MEMBERS)
            }
            Some(class) => self.is_real_member(class, &function.name),
            None => self
                .module(function.owner.module)
                .listing
                .is_none_or(|listing| listing.has_term(&function.name)),
        }
    }

    pub(crate) fn is_real_member(&self, class: ClassId, name: &str) -> bool {
        self.ancestors(class)
            .flat_map(|class| &self[class].inherited.listings)
            .any(|listing| listing.has_term(name))
    }

    /// Whether the compiler itself gives the instances of some subclass of `class` a member of that name.
    pub fn has_synthetic_member(&self, class: ClassId, name: &str) -> bool {
        let has_it = |&constructor: &ClassId| {
            self[constructor].inherited.listings.iter().any(|listing| listing.has_term(name))
        };
        position(name).is_some() || name == "copy" || self[class].constructors.iter().any(has_it)
    }
}

/// The index that `_1` or the like stands for. Scala 3 gives those names to the fields of a case class too.
pub(crate) fn position(name: &str) -> Option<usize> {
    name.strip_prefix('_')
        .filter(|digits| !digits.starts_with(['0', '+']))?
        .parse::<usize>()
        .ok()?
        .checked_sub(1)
}
