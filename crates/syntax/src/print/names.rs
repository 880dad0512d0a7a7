//! What things are called at a place in the source.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, FunId, Program, Type, Var};

use super::Printer;
use crate::Loaded;
use crate::symbols::{Binding, Member, ModuleId, ScopeId, Symbols, TypeBinding};

const KEYWORDS: &str = "abstract case catch class def do else enum export extends false final finally for forSome given if \
                        implicit import lazy match new null object override package private protected return sealed super \
                        then throw trait true try type val var while with yield";

pub(super) fn escaped(name: &str) -> String {
    let needs_quotes = KEYWORDS.split(' ').any(|keyword| keyword == name) || name.contains(' ');
    if needs_quotes { format!("`{name}`") } else { name.into() }
}

/// The shortest path to `name` inside `module`.
fn member_path(program: &Program, symbols: &Symbols, scope: ScopeId, module: ModuleId, name: &str) -> String {
    let Some(parent) = symbols.modules[module.0].parent else { return escaped(name) };

    let own = &symbols.modules[module.0].name;
    match symbols.term(program, scope, own) {
        Some(Binding::Module(found)) if found == module => format!("{}.{}", escaped(own), escaped(name)),
        _ => format!("{}.{}", member_path(program, symbols, scope, parent, own), escaped(name)),
    }
}

fn constructor_path(program: &Program, symbols: &Symbols, scope: ScopeId, class: ClassId) -> String {
    let name = &program[class].name;
    match symbols.term(program, scope, name) {
        Some(Binding::Module(found)) if symbols.modules[found.0].class == Some(class) => escaped(name),
        _ => member_path(program, symbols, scope, symbols.class(class).module, name),
    }
}

pub(crate) fn type_text(program: &Program, symbols: &Symbols, scope: ScopeId, ty: &Type) -> String {
    let show = |ty: &Type| type_text(program, symbols, scope, ty);
    let list = |types: &[Type]| types.iter().map(show).join(", ");

    match ty {
        Type::Param(param) => param.name.to_string(),
        Type::Class(class, _) if program[*class].kind == ClassKind::Object => {
            format!("{}.type", constructor_path(program, symbols, scope, *class))
        }
        Type::Class(class, args) => {
            let name = &program[*class].name;
            let path = match symbols.ty(scope, name) {
                Some(TypeBinding::Class(found)) if found == *class => escaped(name),
                _ => member_path(program, symbols, scope, symbols.class(*class).module, name),
            };
            let args = symbols.written(*class, args);
            if args.is_empty() { path } else { format!("{path}[{}]", list(&args)) }
        }
        Type::Tuple(parts) => format!("({})", list(parts)),
        Type::Set(element) => format!("Set[{}]", show(element)),
        Type::Bag(element) => format!("Bag[{}]", show(element)),
        Type::Map(key, value) => format!("Map[{}, {}]", show(key), show(value)),
        Type::Function(params, result) => match &**params {
            [only] if !matches!(only, Type::Tuple(_) | Type::Function(..)) => {
                format!("{} => {}", show(only), show(result))
            }
            _ => format!("({}) => {}", list(params), show(result)),
        },
        Type::Unknown(_) => "?".into(),
        plain => format!("{plain:?}"),
    }
}

impl Printer<'_> {
    pub(super) fn constructor_name(&self, class: ClassId) -> String {
        constructor_path(self.program, self.symbols, self.scope, class)
    }

    pub(super) fn function_name(&self, function: FunId) -> String {
        let name = &self.program[function].name;
        match (self.symbols.term(self.program, self.scope, name), self.symbols.signature(function).module) {
            (Some(Binding::Functions(found)), _) if found.contains(&function) => escaped(name),
            (_, Some(module)) => member_path(self.program, self.symbols, self.scope, module, name),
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
        let (function, module) = (&self.program[id], self.symbols.signature(id).module);
        let is_beside = |class: ClassId| {
            let around = Some(self.symbols.class(class).module);
            let own = module.map(|module| &self.symbols.modules[module.0]);
            module == around
                || own.is_some_and(|own| own.parent == around && own.name == self.program[class].name)
        };

        function.params.first().and_then(|receiver| receiver.ty.class()).is_some_and(is_beside)
            || matches!(self.symbols.term(self.program, self.scope, &function.name), Some(Binding::Functions(found)) if found.contains(&id))
    }

    /// Whether a member of `this` can be named without `this.`.
    pub(super) fn is_own_member(&self, name: &str) -> bool {
        matches!(self.symbols.term(self.program, self.scope, name), Some(Binding::Member(_)))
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
            let in_source = self.symbols.term(self.program, self.scope, name);
            !matches!(
                in_source,
                Some(Binding::Var(_) | Binding::ByName(_) | Binding::Member(_) | Binding::Functions(_))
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

impl Loaded {
    /// Whether code in the body of `caller` is allowed to call `callee`, and has a name for it.
    pub fn can_call(&self, caller: FunId, callee: FunId) -> bool {
        let (signature, function) = (self.symbols.signature(callee), &self.program[callee]);
        let scope = self.symbols.signature(caller).scope;

        let is_in_scope = match self.symbols.term(&self.program, scope, &function.name) {
            Some(Binding::Functions(found)) => found.contains(&callee),
            Some(Binding::Member(this)) => {
                let member = this
                    .ty
                    .class()
                    .and_then(|class| self.symbols.member(&self.program, class, &function.name));
                matches!(member, Some(Member::Methods(found)) if found.contains(&callee))
            }
            _ => false,
        };
        let is_hidden =
            function.flags.synthetic || (function.flags.ghost && !self.program[caller].flags.ghost);
        !is_hidden && (is_in_scope || !(signature.is_private || function.flags.local))
    }

    /// Whether code that replaces `hole` can name `var`: it is in scope there, and not hidden.
    pub fn is_visible(&self, hole: margay_ir::Span, var: &Var) -> bool {
        let binding = self
            .symbols
            .holes
            .get(&hole)
            .and_then(|info| self.symbols.term(&self.program, info.scope, &var.name));
        matches!(binding, Some(Binding::Var(found)) if found == *var)
    }
}
