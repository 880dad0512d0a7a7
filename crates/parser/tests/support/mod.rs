//! A compact text form of the tree, in which every grouping shows.
#![allow(dead_code, reason = "each test file uses a part of it")]

use margay_parser::ast::*;

pub const TWO: Option<ScalaVersion> = Some(ScalaVersion::Scala2);
pub const THREE: Option<ScalaVersion> = Some(ScalaVersion::Scala3);

pub fn parse(text: &str, version: Option<ScalaVersion>) -> File {
    margay_parser::parse(0, text, version)
}

/// Checks that each text has no error, and has the tree next to it.
#[track_caller]
pub fn check(version: Option<ScalaVersion>, cases: &[(&str, &str)]) {
    let mut failures = String::new();
    for (text, expected) in cases {
        let file = parse(text, version);
        let found = items(&file.items);
        if found != *expected || !file.errors.is_empty() {
            failures +=
                &format!("\n{text}\n  expected {expected}\n  found    {found}\n  {:?}\n", file.errors);
        }
    }
    assert!(failures.is_empty(), "in {version:?}:{failures}");
}

#[track_caller]
pub fn check_both(cases: &[(&str, &str)]) {
    check(TWO, cases);
    check(THREE, cases);
}

fn joined<T>(parts: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    parts.iter().map(show).collect::<Vec<_>>().join(separator)
}

/// Nothing, if there are no parts.
fn list<T>(open: &str, parts: &[T], close: &str, show: impl Fn(&T) -> String) -> String {
    if parts.is_empty() { String::new() } else { format!("{open}{}{close}", joined(parts, ", ", show)) }
}

fn optional<T>(prefix: &str, part: Option<&T>, show: impl Fn(&T) -> String) -> String {
    part.map_or(String::new(), |part| format!("{prefix}{}", show(part)))
}

fn name(ident: &Ident) -> String {
    if ident.name.starts_with("_$") { "_".into() } else { ident.name.to_string() }
}

fn path(parts: &[Ident]) -> String {
    joined(parts, ".", name)
}

fn word(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

pub fn items(items: &[Item]) -> String {
    joined(items, "; ", item)
}

fn block(members: &[Item]) -> String {
    format!("{{{}}}", items(members))
}

fn item(item: &Item) -> String {
    match item {
        Item::Package(parts, body) => {
            format!("package {}{}", path(parts), optional(" ", body.as_ref(), |own| block(own)))
        }
        Item::Import(clause) => format!("import {}", import(clause)),
        Item::Export(clause) => format!("export {}", import(clause)),
        Item::Template(own) => template(own),
        Item::Def(def) => [
            format!("{}{} {}", modifiers(&def.modifiers), word(&def.kind), name(&def.name)),
            signature(&def.type_params, &def.param_lists),
            optional(": ", def.result.as_ref(), ty),
            optional(" = ", def.body.as_ref(), term),
        ]
        .concat(),
        Item::Alias(alias) => [
            format!("{}type {}", modifiers(&alias.modifiers), name(&alias.name)),
            signature(&alias.type_params, &[]),
            bounds(&alias.bounds),
            optional(" = ", alias.ty.as_ref(), ty),
        ]
        .concat(),
        Item::Destructure(own) => [
            format!("{} {}", word(&own.kind), joined(&own.patterns, ", ", pattern)),
            optional(": ", own.ty.as_ref(), ty),
            optional(" = ", own.value.as_ref(), term),
        ]
        .concat(),
        Item::Extension(own) => {
            format!("extension{} {}", signature(&own.type_params, &own.param_lists), block(&own.members))
        }
        Item::Term(own) => term(own),
        Item::Error(defined, _) => format!("<error{}>", optional(" ", defined.as_ref(), name)),
    }
}

fn import(clause: &Import) -> String {
    let renamed = |(own, alias): &(Ident, margay_ir::Name)| match own.name == *alias {
        true => name(own),
        false => format!("{} as {alias}", name(own)),
    };
    let mut selectors: Vec<String> = clause.names.iter().map(renamed).collect();
    selectors.extend(clause.wildcard.then(|| "*".into()));
    selectors.extend(clause.givens.then(|| "given".into()));
    format!("{}.{{{}}}", path(&clause.path), selectors.join(", "))
}

fn modifiers(own: &Modifiers) -> String {
    let words = own.words.iter().filter(|&&word| word != Modifier::Given).map(word);
    let annotations = own.annotations.iter().map(|annotation| format!("@{}", constructor(annotation)));
    let qualifier = own.qualifier.iter().map(|qualifier| format!("[{}]", name(qualifier)));
    annotations.chain(words).chain(qualifier).map(|part| part + " ").collect()
}

fn template(own: &Template) -> String {
    let self_type = own.self_type.as_ref().map_or(String::new(), |own| format!("{} => ", param(own)));
    [
        modifiers(&own.modifiers),
        if own.kind == TemplateKind::Anonymous {
            "new".into()
        } else {
            format!("{} {}", word(&own.kind), name(&own.name))
        },
        signature(&own.type_params, &own.param_lists),
        list(" <: ", &own.parents, "", constructor),
        list(" derives ", &own.derives, "", ty),
        if own.has_body { format!(" {{{self_type}{}}}", items(&own.body)) } else { String::new() },
    ]
    .concat()
}

fn constructor(own: &Constructor) -> String {
    ty(&own.ty) + &joined(&own.arguments, "", arguments)
}

fn signature(type_params: &[TypeParamTree], lists: &[ParamList]) -> String {
    let param_list = |own: &ParamList| {
        let mark = if own.using {
            "using "
        } else if own.implicit {
            "implicit "
        } else {
            ""
        };
        format!("({mark}{})", joined(&own.params, ", ", param))
    };
    list("[", type_params, "]", type_param) + &joined(lists, "", param_list)
}

fn type_param(own: &TypeParamTree) -> String {
    let sign = match own.variance {
        Variance::Invariant => "",
        Variance::Covariant => "+",
        Variance::Contravariant => "-",
    };
    format!("{sign}{}{}{}", name(&own.name), signature(&own.type_params, &[]), bounds(&own.bounds))
}

fn bounds(own: &Bounds) -> String {
    [
        optional(" >: ", own.lower.as_ref(), ty),
        optional(" <: ", own.upper.as_ref(), ty),
        list(" <% ", &own.views, "", ty),
        list(": ", &own.context, "", ty),
    ]
    .concat()
}

fn param(own: &Param) -> String {
    [
        modifiers(&own.modifiers),
        name(&own.name),
        optional(if own.by_name { ": => " } else { ": " }, own.ty.as_ref(), ty),
        optional(" = ", own.default.as_ref(), term),
    ]
    .concat()
}

fn arguments(own: &Arguments) -> String {
    let mark = if own.style == ArgumentStyle::Using { "using " } else { "" };
    format!("({mark}{})", joined(&own.terms, ", ", term))
}

fn constant(own: &Constant) -> String {
    match own {
        Constant::Boolean(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::Long(value) => format!("{value}L"),
        Constant::Float(value) => format!("{value:?}F"),
        Constant::Double(value) => format!("{value:?}"),
        Constant::Char(unit) => format!("char {unit}"),
        Constant::String(units) => format!("{:?}", String::from_utf16_lossy(units)),
        Constant::Symbol(own) => format!("'{own}"),
        Constant::Null => "null".into(),
        Constant::Unit => "()".into(),
    }
}

fn cases(cases: &[Case]) -> String {
    let case = |own: &Case| {
        format!(
            "case {}{} => {}",
            pattern(&own.pattern),
            optional(" if ", own.guard.as_ref(), term),
            term(&own.body)
        )
    };
    format!("{{{}}}", joined(cases, " ", case))
}

fn enumerator(own: &Enumerator) -> String {
    match own {
        Enumerator::Generator { pattern: left, source, filters } => {
            format!("{}{} <- {}", if *filters { "case " } else { "" }, pattern(left), term(source))
        }
        Enumerator::Value(left, value) => format!("{} = {}", pattern(left), term(value)),
        Enumerator::Guard(condition) => format!("if {}", term(condition)),
    }
}

fn term(own: &Term) -> String {
    match &own.kind {
        TermKind::Name(own) => name(own),
        TermKind::This(class) => format!("this{}", optional("@", class.as_ref(), name)),
        TermKind::Super(class, parent) => {
            format!("super{}{}", optional("@", class.as_ref(), name), optional("#", parent.as_ref(), name))
        }
        TermKind::Constant(own) => constant(own),
        TermKind::Interpolated(prefix, texts, parts) => {
            format!("{}{texts:?}{}", name(prefix), list("(", parts, ")", term))
        }
        TermKind::Xml => "<xml>".into(),
        TermKind::Tuple(parts) => list("(", parts, ")", term),
        TermKind::Select(receiver, member) => format!("{}.{}", term(receiver), name(member)),
        TermKind::Apply(callee, own) => term(callee) + &arguments(own),
        TermKind::TypeApply(callee, types) => term(callee) + &list("[", types, "]", ty),
        TermKind::MethodValue(method) => format!("({} _)", term(method)),
        TermKind::If(condition, then, otherwise) => {
            format!(
                "(if {} then {}{})",
                term(condition),
                term(then),
                optional(" else ", otherwise.as_deref(), term)
            )
        }
        TermKind::Match(scrutinee, own) => format!("({} match {})", term(scrutinee), cases(own)),
        TermKind::Cases(own) => cases(own),
        TermKind::Block(own) => block(own),
        TermKind::Lambda(params, body) => format!("(|{}| {})", joined(params, ", ", param), term(body)),
        TermKind::ContextLambda(params, body) => {
            format!("(?|{}| {})", joined(params, ", ", param), term(body))
        }
        TermKind::TypeLambda(params, body) => format!("({} => {})", signature(params, &[]), term(body)),
        TermKind::Ascribe(value, own) => format!("({}: {})", term(value), ty(own)),
        TermKind::Annotated(value, notes) => {
            format!("({}: @{})", term(value), joined(notes, " @", constructor))
        }
        TermKind::Named(label, value) => format!("{} := {}", name(label), term(value)),
        TermKind::Spread(values) => format!("{}*", term(values)),
        TermKind::Assign(target, value) => format!("({} = {})", term(target), term(value)),
        TermKind::New(own) => format!("({})", template(own)),
        TermKind::While(condition, body) => format!("(while {} do {})", term(condition), term(body)),
        TermKind::DoWhile(body, condition) => format!("(do {} while {})", term(body), term(condition)),
        TermKind::For { enumerators, body, yields } => {
            format!(
                "(for {} {} {})",
                joined(enumerators, "; ", enumerator),
                if *yields { "yield" } else { "do" },
                term(body)
            )
        }
        TermKind::Try { body, handler, finalizer } => format!(
            "(try {}{}{})",
            term(body),
            optional(" catch ", handler.as_deref(), term),
            optional(" finally ", finalizer.as_deref(), term)
        ),
        TermKind::Throw(value) => format!("(throw {})", term(value)),
        TermKind::Return(value) => format!("(return{})", optional(" ", value.as_deref(), term)),
        TermKind::Inline(inner) => format!("inline {}", term(inner)),
        TermKind::Quote(inner) => format!("'{}", term(inner)),
        TermKind::QuotedType(inner) => format!("'[{}]", ty(inner)),
        TermKind::Splice(inner) => format!("${}", term(inner)),
        TermKind::Macro(inner) => format!("macro {}", term(inner)),
        TermKind::Error => "<error>".into(),
    }
}

fn pattern(own: &Pattern) -> String {
    match &own.kind {
        PatternKind::Wildcard => "_".into(),
        PatternKind::Bind(variable, inner) if matches!(inner.kind, PatternKind::Wildcard) => name(variable),
        PatternKind::Bind(variable, inner) => format!("{} @ {}", name(variable), pattern(inner)),
        PatternKind::Constant(own) => constant(own),
        PatternKind::Stable(parts) => format!("`{}`", path(parts)),
        PatternKind::Apply(extractor, types, parts) => {
            format!("{}{}({})", path(extractor), list("[", types, "]", ty), joined(parts, ", ", pattern))
        }
        PatternKind::Tuple(parts) => list("(", parts, ")", pattern),
        PatternKind::Typed(own) => format!("(_: {})", ty(own)),
        PatternKind::Ascribed(inner, own) => format!("({}: {})", pattern(inner), ty(own)),
        PatternKind::Alternatives(parts) => format!("({})", joined(parts, " | ", pattern)),
        PatternKind::Rest => "_*".into(),
        PatternKind::Named(label, inner) => format!("{} := {}", name(label), pattern(inner)),
        PatternKind::Given(own) => format!("given {}", ty(own)),
        PatternKind::Interpolated(prefix, texts, parts) => {
            format!("{}{texts:?}{}", name(prefix), list("(", parts, ")", pattern))
        }
        PatternKind::Quote(inner) => term(inner),
        PatternKind::Xml => "<xml>".into(),
        PatternKind::Error => "<error>".into(),
    }
}

fn ty(own: &TypeTree) -> String {
    match &own.kind {
        TypeKind::Named(parts, types) => path(parts) + &list("[", types, "]", ty),
        TypeKind::Applied(head, types) => ty(head) + &list("[", types, "]", ty),
        TypeKind::Tuple(parts) => format!("({})", joined(parts, ", ", ty)),
        TypeKind::Function(params, result) => format!("(|{}| {})", joined(params, ", ", ty), ty(result)),
        TypeKind::ContextFunction(params, result) => {
            format!("(?|{}| {})", joined(params, ", ", ty), ty(result))
        }
        TypeKind::Labelled(label, inner) => format!("{}: {}", name(label), ty(inner)),
        TypeKind::ByName(inner) => format!("=> {}", ty(inner)),
        TypeKind::Repeated(inner) => format!("{}*", ty(inner)),
        TypeKind::Wildcard(lower, upper) => {
            format!("?{}{}", optional(" >: ", lower.as_deref(), ty), optional(" <: ", upper.as_deref(), ty))
        }
        TypeKind::Singleton(parts) => format!("{}.type", path(parts)),
        TypeKind::Literal(own) => constant(own),
        TypeKind::Projection(inner, member) => format!("{}#{}", ty(inner), name(member)),
        TypeKind::Compound(parts, members) => format!("({} {})", joined(parts, " with ", ty), block(members)),
        TypeKind::Existential(inner, members) => format!("({} forSome {})", ty(inner), block(members)),
        TypeKind::Annotated(inner, notes) => format!("{} @{}", ty(inner), joined(notes, " @", constructor)),
        TypeKind::Lambda(params, body) => format!("({} =>> {})", signature(params, &[]), ty(body)),
        TypeKind::Polymorphic(params, body) => format!("({} => {})", signature(params, &[]), ty(body)),
        TypeKind::Match(scrutinee, cases) => {
            let case = |(from, to): &(TypeTree, TypeTree)| format!("case {} => {}", ty(from), ty(to));
            format!("({} match {{{}}})", ty(scrutinee), joined(cases, " ", case))
        }
        TypeKind::Error => "<error>".into(),
    }
}
