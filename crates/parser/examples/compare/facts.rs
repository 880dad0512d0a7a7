//! What Margay's tree says about a file, in the terms that the judges use.

use margay_ir::Span;
use margay_parser::ast::*;

/// The kind of a node, its extent in bytes, and the value of a literal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub start: usize,
    pub end: usize,
    pub kind: String,
    pub value: String,
}

pub fn of_file(file: &File) -> Vec<Fact> {
    let mut facts = Facts::default();
    file.walk(&mut |node| match node {
        Node::Item(item) => facts.of_item(item),
        Node::Term(term) => facts.of_term(term),
        Node::Pattern(pattern) => facts.of_pattern(pattern),
        Node::Type(tree) => facts.of_type(tree),
        Node::Template(_) => {}
    });
    facts.found
}

#[derive(Default)]
struct Facts {
    found: Vec<Fact>,
    /// Of a node that was counted with its parent: the selection of an infix operation, or an inline `if`.
    counted: Span,
}

impl Facts {
    fn add(&mut self, kind: &str, span: Span) {
        let (start, end) = (span.start as usize, span.end as usize);
        self.found.push(Fact { start, end, kind: kind.into(), value: String::new() });
    }

    fn of_item(&mut self, item: &Item) {
        let span = match item {
            Item::Template(template) => template.span,
            Item::Def(def) => def.span,
            Item::Alias(alias) => alias.span,
            Item::Destructure(definition) => definition.span,
            Item::Extension(extension) => extension.span,
            _ => return,
        };
        self.add("def", span);

        if let Item::Def(def) = item
            && def.kind == DefKind::Def
            && &*def.name.name != "this"
        {
            self.add("method", Span { start: def.name.span.start, ..span });
        }
    }

    fn of_term(&mut self, term: &Term) {
        if let TermKind::Match(_, cases) | TermKind::Cases(cases) = &term.kind {
            cases.iter().for_each(|case| self.add("case", Span { end: case.end, ..case.pattern.span }));
        }

        let kind = match &term.kind {
            TermKind::Select(..) | TermKind::TypeApply(..) | TermKind::If(..)
                if term.span == self.counted =>
            {
                return;
            }
            TermKind::Apply(_, arguments) if arguments.style == ArgumentStyle::Infix => {
                self.counted = term.span;
                "infix"
            }
            TermKind::Constant(constant) => return self.of_constant(constant, term.span),
            TermKind::Inline(inner) if matches!(inner.kind, TermKind::If(..)) => {
                self.counted = inner.span;
                "if"
            }
            TermKind::If(..) => "if",
            TermKind::Match(..) => "match",
            TermKind::Try { .. } => "try",
            TermKind::For { .. } => "for",
            TermKind::While(..) | TermKind::DoWhile(..) => "while",
            TermKind::Lambda(..) | TermKind::ContextLambda(..) | TermKind::TypeLambda(..) => "lambda",
            TermKind::Apply(..) => "apply",
            TermKind::Select(..) => "select",
            TermKind::TypeApply(..) => "typeapply",
            TermKind::Assign(..) | TermKind::Named(..) => "assign",
            TermKind::New(_) => "new",
            TermKind::Tuple(_) => "tuple",
            _ => return,
        };
        self.add(kind, term.span);
    }

    fn of_pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Apply(..) => self.add("extractor", pattern.span),
            PatternKind::Alternatives(_) => self.add("alternatives", pattern.span),
            PatternKind::Tuple(_) => self.add("tuplepattern", pattern.span),
            PatternKind::Constant(constant) => self.of_constant(constant, pattern.span),
            _ => {}
        }
    }

    fn of_type(&mut self, tree: &TypeTree) {
        match &tree.kind {
            TypeKind::Named(_, arguments) | TypeKind::Applied(_, arguments) if !arguments.is_empty() => {
                self.add("appliedtype", tree.span)
            }
            TypeKind::Function(..) | TypeKind::ContextFunction(..) => self.add("functiontype", tree.span),
            TypeKind::Literal(constant) => self.of_constant(constant, tree.span),
            _ => {}
        }
    }

    fn of_constant(&mut self, constant: &Constant, span: Span) {
        let value = match constant {
            Constant::Int(value) => value.to_string(),
            Constant::Long(value) => format!("{value}L"),
            Constant::Float(value) => format!("{}F", value.to_bits().cast_signed()),
            Constant::Double(value) => format!("{}D", value.to_bits().cast_signed()),
            Constant::Char(unit) => format!("'{unit}"),
            Constant::String(units) => format!("#{}", java_hash_code(units)),
            _ => return,
        };
        self.found.push(Fact {
            start: span.start as usize,
            end: span.end as usize,
            kind: "literal".into(),
            value,
        });
    }
}

fn java_hash_code(units: &[u16]) -> i32 {
    units.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}
