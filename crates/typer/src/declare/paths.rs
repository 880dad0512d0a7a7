//! Paths through packages and objects, and what is said of a name that is not found.
//!
//! Such a name may be defined in a file that is not given. So it is an error only if it looks like a slip, or
//! if it is looked for in an object that has nothing unseen.

use margay_ir::{ClassKind, Name, Span};
use margay_parser::ast::Ident;

use crate::fault::{Checked, blame, closest, error, instead, suggesting, unsupported, unsure};
use crate::limits::MOST_SEARCHES_FOR_SLIPS;
use crate::names::{Entry, Listing, Scope};
use crate::typer::Typer;
use crate::{Binding, ModuleId, ScopeId, Symbols, TypeBinding};

/// Short names of classes often differ in one letter, as `Tree` and `Trie` do.
const SHORTEST_MISSPELT_CLASS: usize = 5;

/// What to do in the place of a standard name that is not modelled.
const ADVICE: [(&[&str], &str); 7] = [
    (&["Float", "BigDecimal"], "use `Double`, or whole numbers"),
    (&["LazyList", "Stream"], "use a `List` or a `Range` of the elements that are needed"),
    (&["println", "print", "printf"], "return the text, and print it in the caller"),
    (&["ListMap", "SortedMap", "TreeMap"], "use a `Map`, or a `List` of pairs where the order matters"),
    (&["SortedSet", "TreeSet", "ListSet"], "use a `Set`, and sort its `toList`"),
    (&["Any", "AnyRef", "AnyVal"], "use a sealed trait, or a type parameter"),
    (&["breakable", "break", "boundary"], "use `return`, or a condition of the loop"),
];

impl Typer<'_> {
    pub(crate) fn term_at(&self, path: &[Ident], scope: ScopeId) -> Checked<Binding> {
        let binding = match path {
            [] => Binding::Module(Symbols::ROOT),
            [root] if &*root.name == "_root_" => Binding::Module(Symbols::ROOT),
            [.., name] if matches!(&*name.name, "this" | "super") => {
                return unsupported(name.span, "`this` in a path");
            }
            [name] if name.name.starts_with("given_") && !self.declarations.implicits.is_empty() => {
                return unsupported(name.span, "a name that a `given` without one may get");
            }
            [name] => match self.symbols.term(scope, &name.name) {
                Some(binding) => binding,
                None => return self.unknown_name(name, "name", scope),
            },
            [prefix @ .., name] => match self.term_at(prefix, scope)? {
                Binding::Module(module) => return self.module_member(module, name, scope),
                Binding::Unmodelled(path) => Binding::Unmodelled(format!("{path}.{}", name.name).into()),
                _ => return unsupported(name.span, "a member of a value here"),
            },
        };
        supported(binding, path.last().map_or(Span::default(), |name| name.span))
    }

    pub(crate) fn module_member(&self, module: ModuleId, name: &Ident, scope: ScopeId) -> Checked<Binding> {
        if let Some(object) =
            self.symbols.module_class(module).filter(|&class| self.symbols[class].kind == ClassKind::Object)
        {
            return Ok(Binding::ObjectMember(object, name.name.clone()));
        }
        match self.symbols.term_entry(module, &name.name) {
            Some(entry) => supported(self.accessible(entry, name, scope)?, name.span),
            None => self.not_in_module(module, name, "member"),
        }
    }

    pub(crate) fn type_at(&self, path: &[Ident], span: Span, scope: ScopeId) -> Checked<TypeBinding> {
        match path {
            [] => unsupported(span, "this type"),
            [name] => {
                self.symbols.ty(scope, &name.name).map_or_else(|| self.unknown_name(name, "type", scope), Ok)
            }
            [prefix @ .., name] => match self.term_at(prefix, scope)? {
                Binding::Module(module) => match self.symbols.type_entry(module, &name.name) {
                    Some(entry) => self.accessible(entry, name, scope),
                    None => self.not_in_module(module, name, "type"),
                },
                Binding::Unmodelled(path) => {
                    Ok(TypeBinding::Unmodelled(format!("{path}.{}", name.name).into()))
                }
                _ => unsupported(span, "a path-dependent type"),
            },
        }
    }

    fn accessible<T>(&self, entry: Entry<T>, name: &Ident, scope: ScopeId) -> Checked<T> {
        if self.symbols.is_accessible(entry.access, scope) {
            Ok(entry.meaning)
        } else {
            inaccessible(&name.name, name.span)
        }
    }

    pub(super) fn not_in_module<T>(&self, id: ModuleId, name: &Ident, what: &str) -> Checked<T> {
        let module = self.symbols.module(id);
        if let Some(unseen) = &module.inherited.unseen {
            return unsure(
                name.span,
                format!("`{}` may come from {}, which Margay cannot see", name.name, unseen.source),
            );
        }

        let known = module.names.terms.keys().chain(module.names.types.keys()).cloned();
        let close = closest(&name.name, known.chain(module.listing.into_iter().flat_map(Listing::names)));
        let message = suggesting(format!("`{}` has no {what} `{}`", module.name, name.name), close.as_ref());

        // A package has more files, and a library has other versions.
        let is_package = !module.is_object
            && module.class.is_none()
            && self.symbols.module_parent(id).is_none_or(|parent| !self.symbols.module(parent).is_object);
        let may_be_extended =
            self.declarations.extension_names.contains(&name.name) || !self.declarations.implicits.is_empty();
        match (module.is_bundled, is_package && !self.is_companion(id)) {
            (true, _) if close.is_some() && module.listing.is_some() => error(name.span, message),
            (true, _) => unsupported(name.span, &format!("`{}.{}`", module.name, name.name)),
            (false, false) if !may_be_extended && !self.is_package_object(id) => error(name.span, message),
            (false, _) => unsure(name.span, format!("{message}, in the files that are given")),
        }
    }

    fn is_companion(&self, module: ModuleId) -> bool {
        self.symbols.classes.iter().any(|class| class.companion == module)
    }

    fn is_package_object(&self, module: ModuleId) -> bool {
        self.symbols.module(module).package_object.is_some()
    }

    pub(crate) fn unknown_name<T>(&self, name: &Ident, what: &str, scope: ScopeId) -> Checked<T> {
        let message = format!("unknown {what} `{}`", name.name);
        let root = self.symbols.libraries.root();
        let close = self.likely_meant(&name.name, scope);

        if let Some(unseen) = self.symbols.unseen_in(scope) {
            let reason = format!(
                "`{}` is not defined here, and may come from {}, which Margay cannot see",
                name.name, unseen.source
            );
            return unsure(name.span, suggesting(reason, close.as_ref()));
        }
        if let (Some(root), "Cons" | "ListOps" | "ListSpecs") = (root, &*name.name) {
            return error(name.span, format!("{message}; add `import {root}.collection._`"));
        }
        match close {
            Some(close) if self.looks_like_a_slip(&name.name, &close, scope) => {
                error(name.span, suggesting(message, Some(&close)))
            }
            close => unsure(
                name.span,
                suggesting(
                    format!("{message}: it is not defined in the files that are given"),
                    close.as_ref(),
                ),
            ),
        }
    }

    /// A visible name that `name` may be a slip for.
    fn likely_meant(&self, name: &str, scope: ScopeId) -> Option<Name> {
        if self.searches_for_slips.replace(self.searches_for_slips.get() + 1) >= MOST_SEARCHES_FOR_SLIPS {
            return None;
        }

        // `orders` beside `Order` is another word, such as the name of a package.
        let is_upper = |word: &str| word.starts_with(char::is_uppercase);
        let mut known = self.symbols.visible_names(scope);
        known.retain(|known| !matches!(&**known, "java" | "javax" | "scala"));
        let of_same_case = known.iter().filter(|known| is_upper(known) == is_upper(name)).cloned();
        closest(name, of_same_case)
            .or_else(|| closest(name, known.into_iter().filter(|known| known.eq_ignore_ascii_case(name))))
    }

    /// In a package, a name in upper case is more often a class of another file.
    fn looks_like_a_slip(&self, name: &str, close: &Name, scope: ScopeId) -> bool {
        let is_packaged =
            self.symbols.chain(scope).all(|scope| !matches!(scope, Scope::Module(Symbols::UNNAMED)));
        let is_class = name.starts_with(char::is_uppercase);
        let is_variant =
            name.eq_ignore_ascii_case(close) || name.starts_with(&**close) || close.starts_with(name);
        if is_packaged && is_class != close.starts_with(char::is_uppercase) {
            return false;
        }
        !(is_packaged && is_class)
            || (name.len() >= SHORTEST_MISSPELT_CLASS
                && !is_variant
                && strsim::osa_distance(name, close) == 1)
    }
}

pub(crate) fn inaccessible<T>(name: &str, span: Span) -> Checked<T> {
    unsure(span, format!("`{name}` is private or protected, and cannot be named here"))
}

/// Fails for what a real library has at `path`.
pub(crate) fn unmodelled<T>(path: &str, span: Span) -> Checked<T> {
    let mut parts = path.rsplit('.');
    let (name, owner) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let is_plain = matches!(owner, "" | "scala" | "Predef" | "lang" | "collection" | "immutable")
        || owner.ends_with('#');
    let what = if is_plain { format!("`{name}`") } else { format!("`{owner}.{name}`") };
    match ADVICE.iter().find(|(names, _)| names.contains(&name)) {
        Some((_, advice)) => instead(span, &what, advice),
        None => unsupported(span, &what),
    }
}

fn supported(binding: Binding, span: Span) -> Checked<Binding> {
    match binding {
        Binding::Unsupported(cause) => blame(&cause, span),
        binding => Ok(binding),
    }
}
