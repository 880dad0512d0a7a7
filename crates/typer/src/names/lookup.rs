//! What a name means at a place. It resolves only if nothing that Margay cannot see could hide it.

use margay_ir::{ClassId, ClassKind, Name, Span, Unsupported};
use rustc_hash::FxHashMap;

use super::{
    Binding, Entry, Imported, Inherited, Listing, Member, ModuleId, Names, Scope, ScopeId, Symbols,
    TypeBinding, Unseen,
};
use crate::{Local, outside_subset};

/// Terms and types have separate names, and the same rules.
trait Meaning: Clone {
    fn table(names: &Names) -> &FxHashMap<Name, Entry<Self>>;
    fn is_listed(listing: Listing, name: &str) -> bool;
    fn unmodelled(path: Name) -> Self;
    fn unsupported(cause: Unsupported) -> Self;
    fn local(local: &Local) -> Option<Self>;
    /// A member of `class` that Margay models. It `is_imported` from a case object, or else is one of `this`.
    fn member(symbols: &Symbols, class: ClassId, name: &str, is_imported: bool, at: ScopeId) -> Option<Self>;
    /// The part of it that an import at `at` brings in.
    fn importable(self, symbols: &Symbols, at: ScopeId) -> Option<Self>;
    fn is_same(&self, other: &Self) -> bool;
    /// Whether it is a class, an object or a type alias, and not a value or a function.
    fn is_class_or_object(&self) -> bool;
}

impl Meaning for Binding {
    fn is_class_or_object(&self) -> bool {
        matches!(self, Binding::Module(_))
    }

    fn table(names: &Names) -> &FxHashMap<Name, Entry<Self>> {
        &names.terms
    }

    fn is_listed(listing: Listing, name: &str) -> bool {
        listing.has_term(name)
    }

    fn unmodelled(path: Name) -> Self {
        Binding::Unmodelled(path)
    }

    fn unsupported(cause: Unsupported) -> Self {
        Binding::Unsupported(cause)
    }

    fn local(local: &Local) -> Option<Self> {
        Some(Binding::Local(local.clone()))
    }

    fn member(symbols: &Symbols, class: ClassId, name: &str, is_imported: bool, at: ScopeId) -> Option<Self> {
        let is_visible = match symbols.member(class, name) {
            None => (name == "copy" || super::position(name).is_some()) && symbols.is_case_class(class),
            Some(Member::Field(_)) => true,
            Some(Member::Methods(methods)) => methods.iter().map(|&method| &symbols[method]).any(|method| {
                let is_own = method.is_inherited || method.owner.class == Some(class);
                is_own && (!is_imported || symbols.is_accessible(method.access, at))
            }),
        };
        is_visible.then(|| {
            if is_imported { Binding::ObjectMember(class, name.into()) } else { Binding::Member(class) }
        })
    }

    fn importable(self, symbols: &Symbols, at: ScopeId) -> Option<Self> {
        let Binding::Functions(mut overloads) = self else { return Some(self) };
        overloads.retain(|&id| {
            // In the real library, these are members of a class.
            let is_member = symbols[id].flags.bundled
                && symbols[id].extension.is_some()
                && !symbols.is_object(symbols[id].owner.module);
            !is_member && symbols.is_accessible(symbols[id].access, at)
        });
        if overloads.iter().any(|&id| symbols[id].access.is_only_for_this) {
            return Some(Binding::Unsupported(outside_subset(
                Span::default(),
                "importing what is `private[this]`",
            )));
        }
        (!overloads.is_empty()).then_some(Binding::Functions(overloads))
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Binding::Functions(these), Binding::Functions(those)) => these == those,
            (Binding::Module(this), Binding::Module(that)) => this == that,
            (Binding::ObjectMember(this, _), Binding::Member(that)) => this == that,
            _ => false,
        }
    }
}

impl Meaning for TypeBinding {
    fn is_class_or_object(&self) -> bool {
        matches!(self, TypeBinding::Class(_) | TypeBinding::Alias(_))
    }

    fn table(names: &Names) -> &FxHashMap<Name, Entry<Self>> {
        &names.types
    }

    fn is_listed(listing: Listing, name: &str) -> bool {
        listing.has_type(name)
    }

    fn unmodelled(path: Name) -> Self {
        TypeBinding::Unmodelled(path)
    }

    fn unsupported(cause: Unsupported) -> Self {
        TypeBinding::Unsupported(cause)
    }

    fn local(_: &Local) -> Option<Self> {
        None
    }

    fn member(_: &Symbols, _: ClassId, _: &str, _: bool, _: ScopeId) -> Option<Self> {
        None
    }

    fn importable(self, _: &Symbols, _: ScopeId) -> Option<Self> {
        Some(self)
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (TypeBinding::Class(this), TypeBinding::Class(that)) => this == that,
            (TypeBinding::Alias(this), TypeBinding::Alias(that)) => this == that,
            _ => false,
        }
    }
}

/// A binding hides the outer ones of the same or a lower precedence. Beside a higher one, it is an error.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// Also what every file sees without an import.
    OtherFile,
    Wildcard,
    Named,
    Definition,
}

struct Found<T> {
    meaning: T,
    precedence: Precedence,
    /// Whether it is a name of one of the libraries. What is unseen is trusted not to redefine those.
    is_standard: bool,
    /// How many blocks, functions, classes and packages lie between it and the use.
    distance: usize,
}

/// The state of one search, from the use of a name outwards.
struct Search<'a, T> {
    symbols: &'a Symbols,
    name: &'a str,
    at: ScopeId,
    distance: usize,
    best: Option<Found<T>>,
    /// The innermost wildcard import, with its distance, and the innermost parent that could have the name.
    unseen_import: Option<(&'a Unseen, usize)>,
    unseen_parent: Option<&'a Unseen>,
}

impl Symbols {
    pub fn term(&self, scope: ScopeId, name: &str) -> Option<Binding> {
        self.look_up(scope, name, |_| true)
    }

    /// What `name(..)` means in a pattern, where methods do not count.
    pub(crate) fn extractor(&self, scope: ScopeId, name: &str) -> Option<Binding> {
        self.look_up(scope, name, |binding| !matches!(binding, Binding::Functions(_) | Binding::Member(_)))
    }

    pub fn ty(&self, scope: ScopeId, name: &str) -> Option<TypeBinding> {
        self.look_up(scope, name, |_| true)
    }

    /// What `module.name` means, whoever asks.
    pub fn term_in(&self, module: ModuleId, name: &str) -> Option<Binding> {
        self.in_module(module, name).map(|entry| entry.meaning)
    }

    pub(crate) fn term_entry(&self, module: ModuleId, name: &str) -> Option<Entry<Binding>> {
        self.in_module(module, name)
    }

    pub(crate) fn type_entry(&self, module: ModuleId, name: &str) -> Option<Entry<TypeBinding>> {
        self.in_module(module, name)
    }

    /// A member of `class` that exists, and is not modelled.
    pub(crate) fn unmodelled_member(&self, class: ClassId, name: &str) -> Option<Binding> {
        self.ancestors(class).find_map(|class| in_inherited(&self[class].inherited, name))
    }

    fn in_module<T: Meaning>(&self, module: ModuleId, name: &str) -> Option<Entry<T>> {
        let module = self.module(module);
        T::table(&module.names).get(name).cloned().or_else(|| {
            let listed = module.listing.and_then(|listing| in_listing(listing, name));
            let file = None;
            listed
                .or_else(|| in_inherited(&module.inherited, name))
                .map(|meaning| Entry { file, ..Entry::public(meaning) })
        })
    }

    fn look_up<T: Meaning>(&self, at: ScopeId, name: &str, counts: impl Fn(&T) -> bool) -> Option<T> {
        let mut search = Search {
            symbols: self,
            name,
            at,
            distance: 0,
            best: None,
            unseen_import: None,
            unseen_parent: None,
        };

        for scope in self.chain(at) {
            if let Some(found) = search.in_scope(scope).filter(|found| counts(&found.meaning)) {
                search.consider(found);
            }
            if search.best.as_ref().is_some_and(|best| best.precedence == Precedence::Definition) {
                break;
            }
            search.pass(scope);
        }
        search.best.map(|best| best.meaning)
    }

    /// Whether several imports offer `name`, so that the compiler may call it ambiguous.
    pub fn is_imported_twice(&self, scope: ScopeId, name: &str) -> bool {
        let offering = self.chain(scope).filter_map(|scope| match scope {
            Scope::Import { from: Imported::Module(module), names, wildcard: true, .. }
                if names.iter().all(|(renamed, _)| &**renamed != name) =>
            {
                let own = &self.module(*module).names;
                (own.terms.contains_key(name) || own.types.contains_key(name)).then_some(*module)
            }
            _ => None,
        });
        let modules: Vec<ModuleId> = offering.collect();
        modules.iter().any(|&module| {
            module != modules[0] && !(self.module(module).is_bundled && self.module(modules[0]).is_bundled)
        })
    }

    /// The innermost thing in scope whose names and conversions Margay does not know.
    pub(crate) fn unseen_in(&self, scope: ScopeId) -> Option<&Unseen> {
        self.chain(scope).find_map(|scope| match scope {
            Scope::Import { from: Imported::Unseen(unseen), wildcard: true, .. } => Some(unseen),
            _ => self.unseen_parent(scope),
        })
    }

    pub(crate) fn unseen_parent(&self, scope: &Scope) -> Option<&Unseen> {
        match scope {
            Scope::Module(module) => self.module(*module).inherited.unseen.as_ref(),
            Scope::Class(class) => self[*class].inherited.unseen.as_ref(),
            _ => None,
        }
    }

    /// Every name that `scope` might know, for suggestions.
    pub(crate) fn visible_names(&self, scope: ScopeId) -> Vec<Name> {
        let of_table =
            |names: &Names| names.terms.keys().chain(names.types.keys()).cloned().collect::<Vec<_>>();
        let of_scope = |scope: &Scope| match scope {
            Scope::Root => {
                self.root_imports.iter().flat_map(|&module| of_table(&self.module(module).names)).collect()
            }
            Scope::Module(module) | Scope::Import { from: Imported::Module(module), wildcard: true, .. } => {
                of_table(&self.module(*module).names)
            }
            Scope::Import { names, .. } => names.iter().map(|(_, alias)| alias.clone()).collect(),
            Scope::Class(class) => self.member_names_of(*class),
            Scope::Names(names) => of_table(names),
            Scope::Locals(locals) | Scope::Val(locals) => {
                locals.iter().map(|local| local.name.clone()).collect()
            }
            _ => Vec::new(),
        };
        self.chain(scope).flat_map(of_scope).collect()
    }

    pub(crate) fn member_names_of(&self, class: ClassId) -> Vec<Name> {
        let of_class = |class: ClassId| {
            self[class].fields.iter().map(|field| &field.name).chain(self[class].methods.keys())
        };
        self.ancestors(class).flat_map(of_class).cloned().collect()
    }
}

fn in_listing<T: Meaning>(listing: Listing, name: &str) -> Option<T> {
    T::is_listed(listing, name).then(|| T::unmodelled(format!("{}.{name}", listing.path).into()))
}

fn in_inherited<T: Meaning>(inherited: &Inherited, name: &str) -> Option<T> {
    let own = T::table(&inherited.names).get(name).map(|entry| entry.meaning.clone());
    own.or_else(|| inherited.listings.iter().find_map(|&listing| in_listing(listing, name)))
}

impl<'a, T: Meaning> Search<'a, T> {
    fn found(&self, meaning: T, precedence: Precedence, is_standard: bool) -> Found<T> {
        Found { meaning, precedence, is_standard, distance: self.distance }
    }

    fn in_scope(&self, scope: &'a Scope) -> Option<Found<T>> {
        let (symbols, name) = (self.symbols, self.name);
        let defined = |meaning: T| self.found(meaning, Precedence::Definition, false);

        match scope {
            Scope::Locals(locals) | Scope::Val(locals) => {
                locals.iter().find(|local| &*local.name == name).and_then(T::local).map(defined)
            }
            Scope::Names(names) => T::table(names).get(name).map(|entry| defined(entry.meaning.clone())),
            Scope::Class(class) => self.in_class(*class, false).map(defined),
            Scope::Module(module) => {
                let (entry, module) = (symbols.in_module::<T>(*module, name)?, symbols.module(*module));
                let own_file = || {
                    symbols.chain(self.at).find_map(|scope| {
                        if let Scope::File { file, .. } = scope { Some(*file) } else { None }
                    })
                };
                // What is not read has no file, and may be in this one.
                let is_unread =
                    entry.file.is_none() && !entry.meaning.is_class_or_object() && !module.is_bundled;
                let is_here = (module.is_object && module.package_object.is_none())
                    || is_unread
                    || (entry.file.is_some() && entry.file == own_file());
                let is_standard = module.is_bundled || (module.parent.is_none() && entry.file.is_none());
                Some(self.found(
                    entry.meaning,
                    if is_here { Precedence::Definition } else { Precedence::OtherFile },
                    is_standard,
                ))
            }
            Scope::Import { from, names, wildcard, .. } => self.in_import(from, names, *wildcard),
            Scope::Root if self.best.is_none() => {
                let entry =
                    symbols.root_imports.iter().find_map(|&module| symbols.in_module::<T>(module, name))?;
                Some(self.found(entry.meaning, Precedence::OtherFile, true))
            }
            Scope::Root | Scope::File { .. } | Scope::Outside | Scope::Implicits(_) => None,
        }
    }

    fn in_class(&self, class: ClassId, is_imported: bool) -> Option<T> {
        let symbols = self.symbols;
        T::member(symbols, class, self.name, is_imported, self.at).or_else(|| {
            symbols.ancestors(class).find_map(|class| in_inherited(&symbols[class].inherited, self.name))
        })
    }

    fn in_import(&self, from: &Imported, names: &[(Name, Name)], wildcard: bool) -> Option<Found<T>> {
        let (name, precedence) = match names.iter().find(|(_, alias)| &**alias == self.name) {
            Some((original, _)) => (&**original, Precedence::Named),
            None if wildcard && names.iter().all(|(renamed, _)| &**renamed != self.name) => {
                (self.name, Precedence::Wildcard)
            }
            None => return None,
        };
        let symbols = self.symbols;
        let is_named = precedence == Precedence::Named;

        match from {
            Imported::Pending { .. } => None,
            Imported::Listed(listing) => Some(self.found(in_listing(*listing, name)?, precedence, true)),
            Imported::Unseen(unseen) => {
                let may_have_it = is_named || (unseen.may_be_own && symbols.member_names.contains(name));
                may_have_it.then(|| self.found(T::unsupported(not_given(name, unseen)), precedence, false))
            }
            Imported::Module(id) => {
                let module = symbols.module(*id);
                if let Some(object) = module.class.filter(|&class| symbols[class].kind == ClassKind::Object) {
                    let renamed = Search::<T> { name, best: None, ..*self };
                    return Some(self.found(renamed.in_class(object, true)?, precedence, false));
                }

                // A package may have more members in files that are not given.
                let entry = symbols.in_module::<T>(*id, name);
                let is_listed = module.is_bundled && module.listing.is_some();
                let has_more = module.inherited.unseen.is_some()
                    || !(is_listed || (symbols.is_object(*id) && !module.is_bundled));
                let is_either =
                    || module.names.terms.contains_key(name) || module.names.types.contains_key(name);
                if entry.is_none() && is_named && has_more && !is_either() {
                    let source = format!("`{}`", module.name);
                    let unseen = Unseen { source, span: Span::default(), may_be_own: false };
                    return Some(self.found(T::unsupported(not_given(name, &unseen)), precedence, false));
                }

                // What only the model has must hide nothing.
                let is_real = is_named || module.listing.is_none_or(|listing| T::is_listed(listing, name));
                let precedence = if is_real { precedence } else { Precedence::OtherFile };

                let Entry { meaning, access, .. } = entry?;
                let meaning = match meaning
                    .importable(symbols, self.at)
                    .filter(|_| symbols.is_accessible(access, self.at))
                {
                    Some(meaning) => meaning,
                    // The wildcard beside it may then give the name.
                    None if is_named && wildcard => {
                        T::unsupported(outside_subset(Span::default(), "importing a private member by name"))
                    }
                    None => return None,
                };
                Some(self.found(meaning, precedence, module.is_bundled))
            }
        }
    }

    fn consider(&mut self, mut found: Found<T>) {
        let name = self.name;
        match &self.best {
            // A model may have a name that the real library lacks. If it had it, the use would be ambiguous.
            Some(best)
                if (best.precedence, best.distance) == (found.precedence, found.distance)
                    && best.is_standard => {}
            Some(best)
                if best.is_standard && !found.is_standard && best.precedence == Precedence::OtherFile => {}
            Some(best) if best.precedence >= found.precedence => return,
            Some(best)
                if best.distance < found.distance
                    && !best.is_standard
                    && !best.meaning.is_same(&found.meaning) =>
            {
                let reason = format!(
                    "`{name}` is both imported here and bound further out, which Scala calls ambiguous"
                );
                found.meaning = T::unsupported(Unsupported { span: Span::default(), reason });
            }
            _ => {}
        }
        if found.is_standard && self.best.as_ref().is_some_and(|best| best.precedence == found.precedence) {
            return;
        }

        if let Some(unseen) = self.rival_of(&found) {
            let reason = format!(
                "`{name}` may be hidden by a member of {}, which Margay cannot see; write it with the name of its object, or give that file too",
                unseen.source
            );
            found.meaning = T::unsupported(Unsupported { span: unseen.span, reason });
        }
        self.best = Some(found);
    }

    /// What was passed on the way, and would win over `found` if it had the name.
    fn rival_of(&self, found: &Found<T>) -> Option<&'a Unseen> {
        let parent = self.unseen_parent.filter(|unseen| {
            // Scala 3 calls a definition in the same file and an inherited member ambiguous.
            let is_safe = found.precedence == Precedence::Definition && self.symbols.is_scala_3(self.at);
            // A parent is trusted to have no class or object with the name of one in the program.
            !(found.is_standard || is_safe || found.meaning.is_class_or_object())
                || (unseen.may_be_own && self.symbols.member_names.contains(self.name))
        });
        let import = self.unseen_import.filter(|&(_, distance)| match found.precedence {
            _ if found.is_standard => false,
            Precedence::OtherFile => true,
            Precedence::Wildcard => distance < found.distance,
            Precedence::Named | Precedence::Definition => false,
        });
        parent.or(import.map(|(unseen, _)| unseen))
    }

    /// Goes on outwards, past `scope`.
    fn pass(&mut self, scope: &'a Scope) {
        let unseen_import = match scope {
            Scope::Import { names, .. } if names.iter().any(|(renamed, _)| &**renamed == self.name) => None,
            Scope::Import { from: Imported::Unseen(unseen), wildcard: true, .. } => Some(unseen),
            Scope::Import { from: Imported::Module(module), wildcard: true, .. } => {
                self.symbols.module(*module).inherited.unseen.as_ref()
            }
            _ => None,
        };
        self.unseen_import = self.unseen_import.or(unseen_import.map(|unseen| (unseen, self.distance)));
        self.unseen_parent = self.unseen_parent.or(self.symbols.unseen_parent(scope));
        self.distance += usize::from(matches!(
            scope,
            Scope::Module(_) | Scope::Class(_) | Scope::Names(_) | Scope::Locals(_)
        ));
    }
}

fn not_given(name: &str, unseen: &Unseen) -> Unsupported {
    let reason = format!("`{name}` comes from {}, which Margay cannot see", unseen.source);
    Unsupported { span: Span::default(), reason }
}
