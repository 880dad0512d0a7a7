//! The names that exist before any file is read.

use margay_ir::{ClassId, Span, Type};

use super::{Checked, Typer, outside_subset, unsupported};
use crate::library::{LIST_NAMES, Libraries};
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
    ("sys", Builtin::Sys),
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

/// Real Scala, Leon or Stainless, that must not be reported as a misspelling.
const UNSUPPORTED: &str = "Any AnyRef AnyVal App Array BigDecimal BitVectors CMap CanEqual Cell Character Class Comparable \
    Console Conversion Double Enumeration Float Function0 Function1 Function2 Function3 IArray IndexedSeq Integer \
    Integral Iterable IterableOnce Iterator LazyList ListMap ListSet Long Matchable Math MutableMap Nat Nothing Null \
    Numeric Object Ordered Ordering PartialFunction Predef Product Range Rational Real Runnable Runtime Seq Serializable \
    Short StrOps Stream StringBuilder Symbol System Thread Throwable Vector annotation assume classOf collection epsilon \
    forall freshCopy identity implicitly io java language locally math old print printf println scala snapshot summon \
    super util wrapping | & ? ~> *: :+ +: -> #:: String Char Boolean Byte";

/// What Scala's own library has without an import, as far as it is modelled.
pub(super) const STANDARD_NAMES: [&str; 9] =
    ["List", "Nil", "::", "Option", "Some", "None", "Either", "Left", "Right"];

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
            names.terms.entry(name.into()).or_insert(Binding::Unsupported(reason.clone()));
            names.types.entry(name.into()).or_insert(TypeBinding::Unsupported(reason));
        }

        self.symbols.modules.extend([Module::default(), Module::default()]);
        self.symbols.scopes.push((Scope::Local(names), None));
        self.symbols.push(Scope::Module(ROOT), ScopeId(0));

        for root in self.library_roots() {
            for path in ["lang", "lang.synthesis", "lang.StaticChecks"] {
                let module = self.package(&format!("{root}.{path}"));
                self.symbols.modules[module.0].names.extend(builtin_names());
            }
            self.package(&format!("{root}.annotation"));
        }
    }

    pub(super) fn library_roots(&self) -> impl Iterator<Item = &'static str> + use<> {
        let Libraries { leon, stainless, .. } = self.symbols.libraries;
        leon.then_some("leon").into_iter().chain(stainless.then_some("stainless"))
    }

    /// Adds what the text of the libraries cannot say.
    pub(super) fn complete_libraries(&mut self) {
        for root in self.library_roots() {
            if self.symbols.libraries.lists {
                self.declare_list_literal(&format!("{root}.collection"), "Cons");
            } else {
                let package = self.package(&format!("{root}.collection"));
                self.symbols.leave_unread(package, &LIST_NAMES);
            }
        }

        if self.symbols.libraries.stainless {
            let equations = self.package("stainless.equations");
            self.symbols.modules[equations.0]
                .names
                .terms
                .insert("trivial".into(), Binding::Builtin(Builtin::Trivial));
        }

        if self.symbols.libraries.stainless && self.symbols.libraries.lists {
            let extractor = self.package("stainless.collection.::");
            self.symbols.modules[extractor.0].class = self.case_class("stainless.collection.Cons");
        }

        if self.symbols.libraries.standard {
            self.declare_list_literal("scala", "::");
            let (scala, extractor) = (self.package("scala"), self.package("scala.+:"));
            self.symbols.modules[extractor.0].class = self.case_class("scala.::");

            let names = &self.symbols.modules[scala.0].names;
            if let Scope::Local(prelude) = &mut self.symbols.scopes[0].0 {
                prelude.terms.extend(names.terms.clone());
                prelude.types.extend(names.types.clone());
            }
            self.symbols.modules[scala.0].names.extend(builtin_names());
        }

        self.symbols.modules[UNNAMED.0 + 1..].iter_mut().for_each(|module| module.is_bundled = true);
    }

    fn declare_list_literal(&mut self, package: &str, cons: &str) {
        let classes =
            self.case_class(&format!("{package}.{cons}")).zip(self.case_class(&format!("{package}.Nil")));
        let apply =
            classes.map(|(cons, nil)| ("apply".into(), Binding::Builtin(Builtin::ListLiteral { cons, nil })));

        let companion = self.package(&format!("{package}.List"));
        self.symbols.modules[companion.0].names.terms.extend(apply);
    }

    pub(super) fn package(&mut self, path: &str) -> ModuleId {
        path.split('.').fold(ROOT, |parent, name| self.child_module(parent, &name.into()))
    }

    fn case_class(&mut self, path: &str) -> Option<ClassId> {
        let companion = self.package(path);
        self.symbols.modules[companion.0].class
    }

    /// `Some` and `None`, of the library whose `Map` the program has.
    pub(super) fn option_classes(&mut self, span: Span) -> Checked<(ClassId, ClassId)> {
        let package = self.symbols.libraries.root().map_or("scala".into(), |root| format!("{root}.lang"));
        let classes =
            self.case_class(&format!("{package}.Some")).zip(self.case_class(&format!("{package}.None")));
        classes.map_or_else(|| unsupported(span, "`Option`"), Ok)
    }
}
