//! The names that exist before any file of the user's is read.

use margay_ir::Name;

use crate::intrinsics::builtin;
use crate::names::{Entry, Imported, Listing, Module, Scope};
use crate::typer::Typer;
use crate::{Binding, ModuleId, ScopeId, Symbols, Ty, TypeBinding};

const ROOT_SCOPE: ScopeId = ScopeId(0);

/// Where Scala defines what is built in. The last group is usable without an import, though Scala lacks it.
const BUILTINS: [(&str, &[&str]); 3] = [
    ("scala", &["BigInt", "Int", "sys"]),
    ("scala.Predef", &["require", "assert", "???"]),
    (CONTRACT_WORDS, &["decreases", "error", "choose", "?", "byExample"]),
];
const CONTRACT_WORDS: &str = "scala.<contracts>";

const TYPES: [(&str, Ty); 9] = [
    ("Boolean", Ty::Boolean),
    ("BigInt", Ty::BigInt),
    ("Int", Ty::Int),
    ("Long", Ty::Long),
    ("Short", Ty::Short),
    ("Double", Ty::Double),
    ("Byte", Ty::Byte),
    ("Char", Ty::Char),
    ("Unit", Ty::Unit),
];

/// The other real homes of what the bundled library defines in the package `scala`.
const HOMES: [(&str, &[&str]); 5] = [
    (
        "scala.collection.immutable",
        &["List", "Nil", "::", "Set", "Map", "Seq", "IndexedSeq", "Vector", "Range"],
    ),
    ("scala.Predef", &["Set", "Map"]),
    ("scala.math", &["BigInt", "Ordering", "Ordered"]),
    ("scala.util", &["Either", "Left", "Right"]),
    (CONTRACT_WORDS, &["Bag"]),
];

/// Further names for a definition, each with the path of that definition. The two behave alike.
const ALIASES: [(&str, &str); 4] = [
    ("scala.Throwable", "java.lang.Throwable"),
    ("scala.StringBuilder", "scala.collection.mutable.StringBuilder"),
    ("scala.collection.mutable.HashSet", "scala.collection.mutable.Set"),
    ("scala.collection.mutable.HashMap", "scala.collection.mutable.Map"),
];

/// Extractors that match as the case class beside them does.
const CONS_EXTRACTORS: [(&str, &str); 2] = [
    ("leon.collection.::", "leon.collection.Cons"),
    ("stainless.collection.::", "stainless.collection.Cons"),
];

impl Typer<'_> {
    pub(super) fn declare_prelude(&mut self) {
        self.symbols.modules.extend([Module::default(), Module::default()]);
        self.symbols.scopes.push((Scope::Root, None));
        self.symbols.top = self.symbols.push(Scope::Module(Symbols::ROOT), ROOT_SCOPE);

        for (path, names) in BUILTINS {
            let module = self.package(path);
            let entries = names
                .iter()
                .filter_map(|&name| Some((name.into(), Entry::public(Binding::Builtin(builtin(name)?)))));
            self.symbols.module_mut(module).names.terms.extend(entries);
        }
        for (path, (name, ty)) in TYPES
            .map(|ty| ("scala", ty))
            .into_iter()
            .chain([("scala.Predef", ("String", Ty::String)), ("java.lang", ("String", Ty::String))])
        {
            let module = self.package(path);
            self.symbols
                .module_mut(module)
                .names
                .types
                .insert(name.into(), Entry::public(TypeBinding::Plain(ty)));
        }
        self.symbols.root_imports =
            ["scala.Predef", "scala", "java.lang", CONTRACT_WORDS].map(|path| self.package(path)).into();
    }

    /// Adds what the text of the libraries cannot say.
    pub(super) fn complete_libraries(&mut self) {
        let scala = self.package("scala");
        for (path, names) in HOMES {
            let home = self.package(path);
            names.iter().for_each(|&name| self.copy_name((scala, name), (home, name)));
        }
        for (alias, meant) in ALIASES
            .into_iter()
            .filter_map(|(alias, meant)| alias.rsplit_once('.').zip(meant.rsplit_once('.')))
        {
            if self.symbols.libraries.are_whole {
                let (from, to) = (self.package(meant.0), self.package(alias.0));
                self.copy_name((from, meant.1), (to, alias.1));
            }
        }
        // These are not in the real package, so importing all of it must not bring them in.
        for name in ["Set", "Map", "Bag"] {
            let names = &mut self.symbols.module_mut(scala).names;
            names.terms.remove(name);
            names.types.remove(name);
        }

        for (extractor, cons) in CONS_EXTRACTORS {
            let root = extractor.split('.').next().unwrap_or_default();
            if self.declarations.modules.contains_key(&(Symbols::ROOT, root.into())) {
                let (extractor, cons) = (self.package(extractor), self.package(cons));
                self.symbols.module_mut(extractor).class = self.symbols.module_class(cons);
            }
        }
        self.package("scala.+:");
        for root in self.library_roots() {
            self.package(&format!("{root}.annotation"));
            let (lang, real) =
                (self.package(&format!("{root}.lang")), Entry::public(TypeBinding::Plain(Ty::Real)));
            self.symbols.module_mut(lang).names.types.insert("Real".into(), real);
        }

        for module in (Symbols::UNNAMED.0 + 1..self.symbols.modules.len()).map(ModuleId) {
            let listing = real_listing(&self.symbols.module_path(module), "");
            let module = self.symbols.module_mut(module);
            (module.is_bundled, module.listing) = (true, listing);
        }
        for class in self.symbols.class_ids() {
            let listing = real_listing(&self.symbols.module_path(self.symbols[class].companion), "#");
            self.symbols[class].inherited.listings.extend(listing);
        }
    }

    fn copy_name(&mut self, (from, name): (ModuleId, &str), (to, alias): (ModuleId, &str)) {
        let names = &self.symbols.module(from).names;
        let (term, ty) = (names.terms.get(name).cloned(), names.types.get(name).cloned());

        let names = &mut self.symbols.module_mut(to).names;
        names.terms.extend(term.map(|entry| (alias.into(), entry)));
        names.types.extend(ty.map(|entry| (alias.into(), entry)));
    }

    pub(crate) fn library_roots(&self) -> impl Iterator<Item = &'static str> + use<> {
        let libraries = self.symbols.libraries;
        libraries.leon.then_some("leon").into_iter().chain(libraries.stainless.then_some("stainless"))
    }

    fn package(&mut self, path: &str) -> ModuleId {
        path.split('.').fold(Symbols::ROOT, |parent, name| self.named_module(parent, &name.into()))
    }

    /// A package is imported only if it hides nothing in the unnamed package, whose members have no longer name.
    fn declare_scope_elsewhere(&mut self, packages: impl Iterator<Item = (String, ModuleId)>) {
        let own = &self.symbols.module(Symbols::UNNAMED).names;
        let names: Vec<Name> = own.terms.keys().chain(own.types.keys()).cloned().collect();
        self.symbols.elsewhere = self.symbols.push(Scope::Module(Symbols::UNNAMED), self.symbols.top);

        for (path, package) in packages {
            let has = |name: &Name| {
                self.symbols.term_entry(package, name).is_some()
                    || self.symbols.type_entry(package, name).is_some()
            };
            if !names.iter().any(has) {
                let import = Scope::Import {
                    from: Imported::Module(package),
                    names: Vec::new(),
                    wildcard: true,
                    givens: false,
                };
                self.symbols.elsewhere = self.symbols.push(import, self.symbols.elsewhere);
                self.symbols.imported_elsewhere.push(path);
            }
        }
    }

    pub(super) fn declare_outside_scope(&mut self) {
        let paths: Vec<String> = self
            .library_roots()
            .flat_map(|root| [format!("{root}.lang"), format!("{root}.collection")])
            .collect();
        let library: Vec<ModuleId> = paths.iter().map(|path| self.package(path)).collect();
        self.declare_scope_elsewhere(paths.into_iter().zip(library.iter().copied()));

        let modules = library
            .into_iter()
            .chain([Symbols::UNNAMED])
            .chain(self.declarations.user_modules.iter().copied());

        let start = self.symbols.push(Scope::Outside, self.symbols.top);
        self.symbols.outside =
            modules.fold(start, |outer, module| self.symbols.push(Scope::Module(module), outer));
    }
}

/// The members of what the bundled library has at `path`. A `suffix` of `#` asks for those of its instances.
fn real_listing(path: &str, suffix: &str) -> Option<Listing> {
    let name = path.strip_prefix("scala.").unwrap_or_default();
    let home = HOMES.iter().find(|(_, names)| names.contains(&name));
    Listing::of(&home.map_or(format!("{path}{suffix}"), |(home, _)| format!("{home}.{name}{suffix}")))
}
