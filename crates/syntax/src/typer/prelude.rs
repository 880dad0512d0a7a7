//! The names that exist before any file is read.

use margay_ir::{ClassId, Span, Type};

use super::{Checked, Typer, outside_subset, unsupported};
use crate::symbols::{Binding, Builtin, Module, ModuleId, Names, Scope, ScopeId, TypeBinding};

/// Holds the top-level packages.
pub(super) const ROOT: ModuleId = ModuleId(0);
/// Holds what is defined outside any package, which named packages cannot see.
pub(super) const UNNAMED: ModuleId = ModuleId(1);
pub(super) const ROOT_SCOPE: ScopeId = ScopeId(1);

const TERMS: &[(&str, Builtin)] = &[
    ("require", Builtin::Require),
    ("assert", Builtin::Assert),
    ("decreases", Builtin::Decreases),
    ("error", Builtin::Error),
    ("choose", Builtin::Choose),
    ("???", Builtin::Hole),
    ("?", Builtin::Suggest),
    ("byExample", Builtin::ByExample),
    ("BigInt", Builtin::BigInt),
    ("Int", Builtin::Int),
    ("Set", Builtin::Set),
    ("Bag", Builtin::Bag),
    ("Map", Builtin::Map),
];

const TYPES: &[(&str, Type)] = &[
    ("Boolean", Type::Boolean),
    ("BigInt", Type::BigInt),
    ("Int", Type::Int),
    ("Byte", Type::Byte),
    ("Char", Type::Char),
    ("String", Type::String),
    ("Unit", Type::Unit),
];

/// Real Scala, or real Leon, that must not be reported as a misspelling.
const UNSUPPORTED: &str = "Any AnyRef AnyVal App Array BigDecimal Double Either Float Left Long Nothing Product Real Right Seq \
                           Serializable Short StrOps Stream Vector annotation collection epsilon forall java \
                           language math print println scala super sys util";

fn builtin_names() -> Names {
    let mut names = Names::default();
    for &(name, builtin) in TERMS {
        names.terms.insert(name.into(), Binding::Builtin(builtin));
        if matches!(builtin, Builtin::Set | Builtin::Bag | Builtin::Map) {
            names.types.insert(name.into(), TypeBinding::Collection(builtin));
        }
    }
    names.types.extend(TYPES.iter().map(|(name, ty)| ((*name).into(), TypeBinding::Plain(ty.clone()))));
    names
}

impl Typer<'_> {
    pub(super) fn declare_prelude(&mut self) {
        let mut names = builtin_names();
        for name in UNSUPPORTED.split_whitespace() {
            let reason = outside_subset(Span::default(), &format!("`{name}`"));
            names.terms.insert(name.into(), Binding::Unsupported(reason.clone()));
            names.types.insert(name.into(), TypeBinding::Unsupported(reason));
        }

        self.symbols.modules.extend([Module::default(), Module::default()]);
        self.symbols.scopes.push((Scope::Local(names), None));
        self.symbols.push(Scope::Module(ROOT), ScopeId(0));

        for path in ["leon.lang", "leon.lang.synthesis", "leon.lang.StaticChecks"] {
            let module = self.package(path);
            self.symbols.modules[module.0].names.terms.extend(builtin_names().terms);
            self.symbols.modules[module.0].names.types.extend(builtin_names().types);
        }
        self.package("leon.annotation");
    }

    pub(super) fn declare_list_literal(&mut self) {
        let companion = self.package("leon.collection.List");
        self.symbols.modules[companion.0]
            .names
            .terms
            .insert("apply".into(), Binding::Builtin(Builtin::ListLiteral));
    }

    pub(super) fn package(&mut self, path: &str) -> ModuleId {
        path.split('.').fold(ROOT, |parent, name| self.child_module(parent, &name.into()))
    }

    /// A case class of the bundled library, by its full name.
    pub(super) fn bundled_class(&mut self, path: &str, span: Span) -> Checked<ClassId> {
        let companion = self.package(path);
        self.symbols.modules[companion.0].class.map_or_else(|| unsupported(span, path), Ok)
    }
}
