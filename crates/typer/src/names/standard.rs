//! The definitions of the bundled standard library, by their paths.

use margay_ir::{ClassId, ClassKind, FunId, Type};

use super::{Binding, ModuleId, Symbols, TypeBinding};
use crate::Sequence;

/// The package whose extensions stand for members of the standard types.
pub(crate) const MEMBERS: &str = "scala.members";

impl Symbols {
    pub(crate) fn standard_module(&self, path: &str) -> Option<ModuleId> {
        path.split('.').try_fold(Symbols::ROOT, |parent, name| {
            match self.module(parent).names.terms.get(name)?.meaning {
                Binding::Module(module) => Some(module),
                _ => None,
            }
        })
    }

    pub fn standard_class(&self, path: &str) -> Option<ClassId> {
        let (package, name) = path.rsplit_once('.')?;
        match self.module(self.standard_module(package)?).names.types.get(name)?.meaning {
            TypeBinding::Class(class) => Some(class).filter(|&class| self[class].is_bundled),
            _ => None,
        }
    }

    /// The overloads that are entered.
    pub fn standard_functions(&self, module: &str, name: &str) -> &[FunId] {
        let entry = self.standard_module(module).and_then(|module| self.module(module).names.terms.get(name));
        match entry.map(|entry| &entry.meaning) {
            Some(Binding::Functions(overloads)) => overloads,
            _ => &[],
        }
    }

    pub fn sequence_class(&self, kind: Sequence) -> Option<ClassId> {
        self.sequences.iter().find(|(own, _)| *own == kind).map(|&(_, class)| class)
    }

    /// What kind of sequence the instances of `class` are, if they are any.
    pub fn sequence_of(&self, class: ClassId) -> Option<Sequence> {
        self.ancestors(class).find_map(|class| self[class].sequence)
    }

    /// The class that has the members of `class`: that is `List` for every other sequence.
    pub fn member_class(&self, class: ClassId) -> ClassId {
        self[class].sequence.and_then(|_| self.sequence_class(Sequence::List)).unwrap_or(class)
    }

    /// `ty` with `List` in the place of every other sequence.
    pub fn with_lists_only(&self, ty: &Type) -> Type {
        let changed = ty.map_parts(|part| self.with_lists_only(part));

        ty.class().map_or(changed.clone(), |class| changed.at_class(self.member_class(class)))
    }

    pub fn is_case_class(&self, class: ClassId) -> bool {
        self[class].kind == ClassKind::Case && !self[class].is_plain
    }

    pub fn is_standard(&self, class: ClassId) -> bool {
        self[class].is_bundled && crate::library::is_standard(self[class].span)
    }

    /// Whether an instance of `class` can itself be changed.
    pub fn is_mutable(&self, class: ClassId) -> bool {
        self[class].sequence == Some(Sequence::Array)
            || self[class].fields.iter().any(|field| field.is_mutable)
    }
}
