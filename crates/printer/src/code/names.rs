//! What things are called at a place in the source.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, FunId, Program, Type, Var};

use super::Printer;
use margay_typer::{Binding, Builtin, Collection, ModuleId, ScopeId, Sequence, Symbols, Ty, TypeBinding};

pub(super) fn escaped(name: &str) -> String {
    if name != "this" && margay_parser::needs_backquotes(name) { format!("`{name}`") } else { name.into() }
}

/// Whether the member `name` of `home` is in scope only by one of several imports.
fn is_ambiguous(symbols: &Symbols, scope: ScopeId, home: ModuleId, name: &str) -> bool {
    symbols.is_imported_twice(scope, name) && !symbols.is_in_module(scope, home)
}

/// The shortest path to `name` inside `module`.
fn member_path(symbols: &Symbols, scope: ScopeId, module: ModuleId, name: &str) -> String {
    let Some(parent) = symbols.module_parent(module) else { return escaped(name) };

    let own = symbols.module_name(module);
    match symbols.term(scope, own) {
        Some(Binding::Module(found)) if found == module => format!("{}.{}", escaped(own), escaped(name)),
        _ => format!("{}.{}", member_path(symbols, scope, parent, own), escaped(name)),
    }
}

fn constructor_path(program: &Program, symbols: &Symbols, scope: ScopeId, class: ClassId) -> String {
    let name = &program[class].name;
    match symbols.term(scope, name) {
        Some(Binding::Module(found))
            if symbols.module_class(found) == Some(class)
                && !is_ambiguous(symbols, scope, symbols[class].module, name) =>
        {
            escaped(name)
        }
        _ => member_path(symbols, scope, symbols[class].module, name),
    }
}

pub(super) fn class_path(symbols: &Symbols, scope: ScopeId, class: ClassId) -> String {
    let name = &symbols[class].name;
    match symbols.ty(scope, name) {
        Some(TypeBinding::Class(found))
            if found == class && !is_ambiguous(symbols, scope, symbols[class].module, name) =>
        {
            escaped(name)
        }
        _ => member_path(symbols, scope, symbols[class].module, name),
    }
}

/// The IR has one kind of set, and each library its own. That of the plain name is meant, unless the program only
/// has the values of another.
fn collection_path(symbols: &Symbols, scope: ScopeId, kind: Collection) -> String {
    let name = format!("{kind:?}");
    let classes = || symbols.class_ids().filter(|&class| symbols[class].collection == Some(kind));
    let named = classes()
        .find(|&class| matches!(symbols.ty(scope, &name), Some(TypeBinding::Class(found)) if found == class));

    let used = || classes().find(|&class| symbols[class].is_used);
    match named.filter(|&class| symbols[class].is_used).or_else(used).or(named).or_else(|| classes().last()) {
        Some(class) if Some(class) == named => name,
        Some(class) if symbols.module_path(symbols[class].module) != "scala" => {
            class_path(symbols, scope, class)
        }
        _ => format!("scala.collection.immutable.{name}"),
    }
}

pub(super) fn type_text(program: &Program, symbols: &Symbols, scope: ScopeId, ty: &Type) -> String {
    let show = |ty: &Type| type_text(program, symbols, scope, ty);
    let list = |types: &[Type]| types.iter().map(show).join(", ");

    match ty {
        Type::Param(param) => param.name.to_string(),
        Type::Class(class, _) if program[*class].kind == ClassKind::Object => {
            format!("{}.type", constructor_path(program, symbols, scope, *class))
        }
        Type::Class(class, args)
            if symbols[*class].sequence == Some(Sequence::Range) && **args == [Type::Int] =>
        {
            "Range".into()
        }
        Type::Class(class, args)
            if symbols[*class].is_adapter
                && let Some(parent) = symbols[*class].parent =>
        {
            show(&Type::Class(parent, args.clone()))
        }
        Type::Class(class, args) => {
            let (path, args) = (class_path(symbols, scope, *class), symbols.written(*class, args));
            if args.is_empty() { path } else { format!("{path}[{}]", list(&args)) }
        }
        Type::Tuple(parts) => format!("({})", list(parts)),
        Type::Set(element) => {
            format!("{}[{}]", collection_path(symbols, scope, Collection::Set), show(element))
        }
        Type::Bag(element) => {
            format!("{}[{}]", collection_path(symbols, scope, Collection::Bag), show(element))
        }
        Type::Map(key, value) => {
            format!("{}[{}, {}]", collection_path(symbols, scope, Collection::Map), show(key), show(value))
        }
        Type::Function(params, result) => match &**params {
            [only] if !matches!(only, Type::Tuple(_) | Type::Function(..)) => {
                format!("{} => {}", show(only), show(result))
            }
            _ => format!("({}) => {}", list(params), show(result)),
        },
        Type::Unknown(_) => "?".into(),
        plain => {
            let name = format!("{plain:?}");
            match symbols.ty(scope, &name) {
                Some(TypeBinding::Plain(meant)) if !matches!(meant, Ty::Param(_)) => name,
                _ if *plain == Type::String => "java.lang.String".into(),
                _ => format!("scala.{name}"),
            }
        }
    }
}

impl Printer<'_> {
    pub(super) fn constructor_name(&self, class: ClassId) -> String {
        constructor_path(self.program, self.symbols, self.scope, class)
    }

    pub(super) fn collection_name(&self, kind: Collection) -> String {
        collection_path(self.symbols, self.scope, kind)
    }

    pub(super) fn big_int(&self) -> &'static str {
        let is_plain = matches!(
            self.symbols.term(self.scope, "BigInt"),
            Some(Binding::Builtin(Builtin::BigInt | Builtin::BigIntWithPattern))
        );
        if is_plain { "BigInt" } else { "scala.BigInt" }
    }

    pub(super) fn function_name(&self, function: FunId) -> String {
        let name = &self.program[function].name;
        match (self.symbols.term(self.scope, name), self.symbols[function].module()) {
            (Some(Binding::Functions(found)), home)
                if found.contains(&function)
                    && !home.is_some_and(|home| is_ambiguous(self.symbols, self.scope, home, name)) =>
            {
                escaped(name)
            }
            (_, Some(module)) => member_path(self.symbols, self.scope, module, name),
            (_, None) => escaped(name),
        }
    }

    /// Leon's `???` and `error` take their type as an argument. Scala's own are `Nothing`.
    pub(super) fn hole(&self, ty: &Type) -> String {
        if self.symbols.libraries.leon { format!("???[{}]", self.type_text(ty)) } else { "???".into() }
    }

    pub(super) fn failure(&self, ty: &Type) -> String {
        match self.symbols.libraries.root() {
            Some(root) => format!("{root}.lang.error[{}](\"unreachable\")", self.type_text(ty)),
            None => "sys.error(\"unreachable\")".into(),
        }
    }

    /// Whether `receiver.name` leads to this extension method: it is in scope, or beside the receiver's class.
    pub(super) fn finds_extension(&self, id: FunId) -> bool {
        let (function, module) = (&self.program[id], self.symbols[id].module());
        let is_beside = |class: ClassId| {
            let class = &self.symbols[class];
            // A package is no part of a class's implicit scope, but the libraries' extensions are real members.
            let around =
                Some(class.module).filter(|&around| function.flags.bundled || self.symbols.is_object(around));
            module == Some(class.companion) || module == around
        };

        function.flags.standard
            || function.params.first().and_then(|receiver| receiver.ty.class()).is_some_and(is_beside)
            || matches!(self.symbols.term(self.scope, &function.name), Some(Binding::Functions(found)) if found.contains(&id))
    }

    /// Whether a member of `this` can be named without `this.`.
    pub(super) fn is_own_member(&self, name: &str) -> bool {
        matches!(self.symbols.term(self.scope, name), Some(Binding::Member(_)))
    }

    pub(super) fn var_name(&self, var: &Var) -> String {
        self.bound
            .iter()
            .rev()
            .find(|(bound, _)| bound == var)
            .map_or_else(|| escaped(&var.name), |(_, name)| name.clone())
    }

    /// Gives `var` a name that hides nothing.
    pub(super) fn bind(&mut self, var: &Var) -> String {
        if self.written.contains(var) && !var.name.is_empty() && !var.name.contains('$') {
            return escaped(&var.name);
        }

        let is_plain =
            var.name.starts_with(char::is_lowercase) && var.name.chars().all(char::is_alphanumeric);
        let stem = if is_plain && escaped(&var.name) == *var.name && &*var.name != "this" {
            &*var.name
        } else {
            "x"
        };

        let is_free = |name: &String| {
            let in_source = self.symbols.term(self.scope, name);
            !matches!(
                in_source,
                Some(
                    Binding::Local(_)
                        | Binding::ByName(_)
                        | Binding::Member(_)
                        | Binding::This(_)
                        | Binding::Functions(_)
                )
            ) && self.bound.iter().all(|(_, taken)| taken != name)
                && self.reserved.iter().all(|taken| **taken != **name)
        };
        let numbered =
            (2..).map(|number: usize| format!("{}{number}", stem.trim_end_matches(char::is_numeric)));
        let name = std::iter::once(stem.to_string()).chain(numbered).find(is_free).unwrap_or_default();

        self.bound.push((var.clone(), name.clone()));
        name
    }
}
