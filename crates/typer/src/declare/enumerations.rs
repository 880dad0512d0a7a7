//! The members that the compiler adds to an `enum`, and objects that extend `Enumeration`.

use itertools::Itertools;
use margay_ir::{ClassId, Name};
use margay_parser::ast::{Constant, DefKind, Item, Node, Template, TemplateKind, Term, TermKind};

use super::classes::enum_cases;
use super::defined_names;
use crate::names::Scope;
use crate::typer::Typer;
use crate::{Owner, ScopeId, syntax};

/// One value of an enumeration.
struct Value {
    name: Name,
    id: i32,
    /// What `toString` gives, as a literal.
    text: String,
}

fn literal(units: impl IntoIterator<Item = u16>) -> String {
    format!("\"{}\"", units.into_iter().map(|unit| format!("\\u{unit:04x}")).join(""))
}

/// A function from `key` to one of `values`, each of which comes with its key.
fn look_up<'v>(header: &str, values: impl Iterator<Item = (String, &'v Name)> + Clone) -> String {
    let known = values.clone().map(|(key, _)| format!("key == {key}")).join(" || ");
    let cases = values.map(|(key, name)| format!("case {key} => `{name}`")).join("; ");
    format!("def {header} = {{ _root_.scala.Predef.require({known}); key match {{ {cases} }} }}\n")
}

impl<'a> Typer<'a> {
    /// Enters `values`, `valueOf`, `fromOrdinal` and `ordinal`, as far as the program names them.
    pub(super) fn declare_enum_members(&mut self, class: ClassId, companion: Owner, scope: ScopeId) {
        let text = self.class_text(class);
        let (own, cases): (&Name, Vec<&Template>) =
            (&text.template.name.name, enum_cases(text.template).collect());
        let (mut of_companion, mut of_class) = (String::new(), String::new());

        if text.type_params.is_empty()
            && !cases.is_empty()
            && cases.iter().all(|case| case.param_lists.is_empty())
        {
            let names = cases.iter().map(|case| &case.name.name);
            let all = names.clone().map(|name| format!("`{name}`")).join(", ");
            of_companion += &format!("def values: _root_.scala.Array[`{own}`] = _root_.scala.Array({all})\n");

            let by_name = names.clone().map(|name| (literal(name.encode_utf16()), name));
            of_companion += &look_up(&format!("valueOf(key: _root_.java.lang.String): `{own}`"), by_name);
            let by_position = names.enumerate().map(|(position, name)| (position.to_string(), name));
            of_companion += &look_up(&format!("fromOrdinal(key: _root_.scala.Int): `{own}`"), by_position);
        }

        if !cases.is_empty() {
            let pattern = |case: &Template| match case.param_lists.first() {
                Some(list) => format!("`{}`({})", case.name.name, list.params.iter().map(|_| "_").join(", ")),
                None => format!("`{}`", case.name.name),
            };
            let mut cases = cases
                .iter()
                .enumerate()
                .map(|(position, case)| format!("case {} => {position}", pattern(case)));
            of_class = format!("def ordinal: _root_.scala.Int = this match {{ {} }}", cases.join("; "));
        }

        self.declare_demanded(&of_companion, companion, scope);
        let inside = self.symbols.push(Scope::Module(companion.module), text.scope);
        let inside = self.symbols.push(Scope::Class(class), inside);
        self.declare_demanded(&of_class, Owner { class: Some(class), ..text.owner }, inside);
    }

    fn declare_demanded(&mut self, text: &str, owner: Owner, scope: ScopeId) {
        if ["values", "valueOf", "fromOrdinal", "ordinal"].iter().any(|name| self.is_demanded(name)) {
            let mut items = syntax::parsed(text);
            items.retain(|item| defined_names(item).iter().all(|name| self.is_demanded(&name.name)));
            self.declare_items(self.arenas.items.alloc(items), owner, scope);
        }
    }

    /// An object that extends `Enumeration`, as one with a sealed class `Value` and an object for each value.
    pub(super) fn as_sealed_hierarchy(&self, template: &Template) -> Option<&'a Template> {
        let [parent] = template.parents.as_slice() else { return None };
        let is_enumeration = template.kind == TemplateKind::Object
            && syntax::type_name(&parent.ty).is_some_and(|name| &**name == "Enumeration")
            && parent.arguments.iter().all(|list| list.terms.is_empty())
            && !self.declarations.user_class_names.contains("Enumeration");
        is_enumeration.then_some(())?;

        let (mut values, mut body) = (Vec::new(), Vec::new());
        for item in &template.body {
            match made_value(item) {
                // Code that ran earlier would have seen `null`.
                Some(_) if body.iter().any(runs_at_once) => return None,
                Some(args) => defined_names(item)
                    .iter()
                    .try_for_each(|name| add_value(&name.name, args, &mut values))?,
                None if syntax::has_term(Node::Item(item), makes_values) => return None,
                None => body.push(item.clone()),
            }
        }
        (!values.is_empty() && values.iter().map(|value| &value.text).all_unique()).then_some(())?;

        values.sort_by_key(|value| value.id);
        let is_wanted = |item: &Item| !matches!(item, Item::Def(def) if !self.is_demanded(&def.name.name));
        body.extend(syntax::parsed(&hierarchy(&values)).into_iter().filter(is_wanted));
        Some(self.arenas.templates.alloc(Template { parents: Vec::new(), body, ..template.clone() }))
    }
}

fn makes_values(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Name(name) | TermKind::Select(_, name) if matches!(&*name.name, "Value" | "nextId" | "nextName"))
        || matches!(term.kind, TermKind::New(_))
}

fn runs_at_once(item: &Item) -> bool {
    !matches!(item, Item::Alias(_) | Item::Import(_))
        && !matches!(item, Item::Def(def) if def.kind == DefKind::Def)
}

/// The arguments, if `item` is `val A, B = Value(..)`.
fn made_value(item: &Item) -> Option<&[Term]> {
    let value = match item {
        Item::Def(def) if def.kind == DefKind::Val && def.modifiers.words.is_empty() => def.body.as_ref()?,
        Item::Destructure(all) if all.kind == DefKind::Val && all.modifiers.words.is_empty() => {
            all.value.as_ref()?
        }
        _ => return None,
    };
    match &value.kind {
        TermKind::Apply(callee, args) if callee.is_name("Value") => Some(&args.terms),
        _ => value.is_name("Value").then_some(&[]),
    }
}

fn add_value(name: &Name, args: &[Term], values: &mut Vec<Value>) -> Option<()> {
    let next = values.last().map_or(Some(0), |last| last.id.checked_add(1))?;
    let mut value = Value { name: name.clone(), id: next, text: literal(name.encode_utf16()) };
    for arg in args {
        match &arg.kind {
            TermKind::Constant(Constant::Int(id)) => value.id = *id,
            TermKind::Constant(Constant::String(units)) => value.text = literal(units.iter().copied()),
            _ => return None,
        }
    }
    values.iter().all(|other| other.id != value.id).then(|| values.push(value))
}

fn hierarchy(values: &[Value]) -> String {
    let by_value = |result: &dyn Fn(&Value) -> String| {
        values.iter().map(|value| format!("case `{}` => {}", value.name, result(value))).join("; ")
    };
    let (ids, texts) = (by_value(&|value| value.id.to_string()), by_value(&|value| value.text.clone()));
    let all = values.iter().map(|value| format!("`{}`", value.name)).join(", ");
    let comparisons =
        ["<", "<=", ">", ">="].map(|op| format!("def {op}(that: Value) = id {op} that.id")).join("\n");

    let mut text = format!(
        "sealed abstract class Value {{\ndef id: _root_.scala.Int = this match {{ {ids} }}\n\
         override def toString: _root_.java.lang.String = this match {{ {texts} }}\n{comparisons}\n}}\n\
         def values = new _root_.scala.members.ValueSet[Value](_root_.scala.List({all}))\n\
         def maxId: _root_.scala.Int = {}\n",
        values.iter().map(|value| i64::from(value.id) + 1).fold(0, i64::max) as i32
    );
    text += &values.iter().map(|value| format!("case object `{}` extends Value\n", value.name)).join("");
    text += &look_up(
        "withName(key: _root_.java.lang.String): Value",
        values.iter().map(|value| (value.text.clone(), &value.name)),
    );
    text + &look_up(
        "apply(key: _root_.scala.Int): Value",
        values.iter().map(|value| (value.id.to_string(), &value.name)),
    )
}
