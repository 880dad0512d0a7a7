//! From IR to Scala that scalac accepts at a given place in the source.

mod applications;
mod control;
mod inferred;
mod names;
mod sequences;
mod standard;

use margay_ir::{Case, Expr, FunId, Kind, Literal, Name, Op, Pattern, Program, Type, Var};
use pretty::RcDoc;

use crate::Writer;
pub(crate) use applications::{precedence, symbol};
pub(crate) use inferred::{inferred_type, infers_nothing};
use margay_parser::ast::Dialect;
use margay_typer::{ScopeId, Symbols};
use names::type_text;

type Doc = RcDoc<'static>;

/// Text is laid out with this many spaces a level, and then given the file's own indentation.
pub(crate) const INDENT: usize = 2;
pub(crate) const LINE_WIDTH: usize = 100;

/// How tightly a piece of code holds together; Scala's operator precedences lie in between.
pub(crate) mod level {
    pub const STATEMENTS: u8 = 0;
    pub const CONTROL: u8 = 1;
    pub const INFIX: u8 = 2;
    pub const PREFIX: u8 = 12;
    pub const ATOM: u8 = 13;
}

pub(crate) struct Code {
    doc: Doc,
    pub level: u8,
}

impl Code {
    fn atom(doc: Doc) -> Self {
        Self { doc, level: level::ATOM }
    }

    /// The code, in brackets if it holds together less tightly than `needed`.
    fn at(self, needed: u8) -> Doc {
        match self.level {
            own if own >= needed => self.doc,
            level::STATEMENTS => braced(self.doc),
            _ => text("(").append(self.doc).append(")"),
        }
    }

    fn starts_with_brace(&self) -> bool {
        // Rendering stops when this is full.
        let mut first = [0];
        let _ = self.doc.render(LINE_WIDTH, &mut first.as_mut_slice());
        first == *b"{"
    }

    pub fn ascribed(self, ty: &str) -> Self {
        Self::atom(text("(").append(self.at(level::INFIX)).append(format!(": {ty})")))
    }

    /// On one line, and fit to stand beside an operator.
    pub fn operand(self) -> String {
        self.at(level::INFIX).pretty(usize::MAX / 2).to_string()
    }

    pub fn render(&self, width: usize) -> String {
        self.doc.pretty(width).to_string()
    }
}

fn text(words: impl Into<String>) -> Doc {
    RcDoc::text(words.into())
}

fn indented(doc: Doc) -> Doc {
    doc.nest(INDENT as isize)
}

fn braced(doc: Doc) -> Doc {
    text("{").append(indented(RcDoc::hardline().append(doc))).append(RcDoc::hardline()).append("}")
}

fn parenthesized(parts: Vec<Doc>) -> Doc {
    if parts.is_empty() {
        return text("()");
    }
    let list = RcDoc::intersperse(parts, text(",").append(RcDoc::line()));
    text("(").append(indented(RcDoc::line_().append(list))).append(RcDoc::line_()).append(")").group()
}

pub(crate) struct Printer<'a> {
    program: &'a Program,
    symbols: &'a Symbols,
    scope: ScopeId,
    /// Whether the compiler may be left to convert an `Int` literal to a `BigInt`.
    converts_literals: bool,
    /// The variables that the printed code binds around this point, with the names they were given.
    bound: Vec<(Var, String)>,
    /// Names of variables, functions and fields that the code mentions, which no variable may hide.
    reserved: Vec<Name>,
    /// Variables that the source binds, under names that must not change.
    written: Vec<Var>,
}

impl<'a> Printer<'a> {
    /// `old` is the code that it replaces, if there is any.
    pub fn print(
        writer: &'a Writer<'a>,
        function: FunId,
        scope: ScopeId,
        old: Option<&Expr>,
        expr: &Expr,
    ) -> Code {
        let expr =
            writer.with_sequences(function, expr, old.map(|old| writer.written_type(function, old)).as_ref());

        Self::new(writer, Some(function), scope, &expr).code(&expr, false)
    }

    /// For code that goes somewhere inside the body of `function`, whose own variables keep their names.
    pub fn print_within(writer: &'a Writer<'a>, function: FunId, expr: &Expr, expected: bool) -> Code {
        Self::print_instead(writer, function, expr, expr, expected)
    }

    /// Like [`Printer::print_within`], for code that replaces `old`.
    pub fn print_instead(
        writer: &'a Writer<'a>,
        function: FunId,
        old: &Expr,
        expr: &Expr,
        expected: bool,
    ) -> Code {
        let wanted = (!old.span().is_empty()).then(|| writer.written_type(function, old));
        let expr = writer.with_sequences(function, expr, wanted.as_ref());

        Self::within(writer, function, &expr).code(&expr, expected)
    }

    pub fn pattern_within(writer: &'a Writer<'a>, function: FunId, pattern: &Pattern) -> String {
        Self::within(writer, function, &Expr::unit()).pattern(pattern)
    }

    pub fn case_within(writer: &'a Writer<'a>, function: FunId, case: &Case) -> Code {
        // In a match, the pattern's variables are not free, and so keep their names.
        let whole = Expr::new(Kind::Match(Expr::unit(), vec![case.clone()]), case.body.ty().clone());
        Code { doc: Self::within(writer, function, &whole).case(case, false), level: level::STATEMENTS }
    }

    fn within(writer: &'a Writer<'a>, function: FunId, expr: &Expr) -> Self {
        let mut printer = Self::new(writer, Some(function), writer.symbols[function].scope, expr);
        if let Some(body) = &writer.program[function].body {
            body.walk(&mut |inner| {
                inner.for_each_child(|_, binders| printer.written.extend(binders.iter().cloned()))
            });
        }

        printer
    }

    fn new(writer: &'a Writer<'a>, function: Option<FunId>, scope: ScopeId, expr: &Expr) -> Self {
        let (program, symbols) = (writer.written_program(), writer.symbols);
        let mut reserved: Vec<Name> = expr.free_vars().into_iter().map(|var| var.name).collect();
        expr.walk(&mut |inner| match inner.as_op() {
            Some((Op::Call(function, _), _)) => reserved.push(program[*function].name.clone()),
            Some((Op::Field(class, index), [this])) if is_this(this) => {
                reserved.push(program[*class].fields[*index].name.clone())
            }
            _ => {}
        });
        let converts_literals = function.is_none_or(|function| !symbols[function].needs_written_conversions);
        Printer {
            program,
            symbols,
            scope,
            converts_literals,
            bound: Vec::new(),
            written: Vec::new(),
            reserved,
        }
    }

    /// `expected` says that scalac knows the type here, and will convert or infer to reach it.
    fn code(&mut self, expr: &Expr, expected: bool) -> Code {
        match expr.kind() {
            Kind::Var(var) => Code::atom(text(self.var_name(var))),
            Kind::Literal(literal) => self.literal(literal, expr.ty(), expected && self.converts_literals),
            Kind::Op(Op::If, _) => self.conditional(expr, expected),
            Kind::Op(Op::Assert(_), operands) => {
                let check = text("assert").append(parenthesized(vec![self.argument(&operands[0], true)]));
                self.then(check, &operands[1], expected)
            }
            Kind::Op(op, operands) => self.application(op, operands, expr, expected),
            Kind::Let(var, value, rest) => self.val(var, value, rest, expected),
            Kind::Match(scrutinee, cases) => self.matching(scrutinee, cases, expected),
            Kind::Lambda(params, body) => self.lambda(params, body),
            Kind::Choose(var, predicate) => {
                let predicate = self.lambda(std::slice::from_ref(var), predicate);
                Code::atom(text("choose { ").append(predicate.doc).append(" }"))
            }
        }
    }

    /// A number of type `BigInt` may be left as an `Int` if it `is_converted`.
    fn literal(&self, literal: &Literal, ty: &Type, is_converted: bool) -> Code {
        let written = match (literal, ty) {
            (Literal::Boolean(value), _) => value.to_string(),
            (Literal::String(units), _) => quoted(units, '"'),
            (Literal::Number(value), Type::BigInt) if i32::try_from(value).is_err() => {
                format!("{}(\"{value}\")", self.big_int())
            }
            (Literal::Number(value), Type::BigInt) if !is_converted => format!("{}({value})", self.big_int()),
            (Literal::Number(value), Type::Byte | Type::Short) => format!("({value}: {ty:?})"),
            (Literal::Number(value), Type::Long) if !is_converted || i32::try_from(value).is_err() => {
                format!("{value}L")
            }
            (Literal::Double(bits), _) => standard::double(f64::from_bits(*bits)),
            (Literal::Number(value), Type::Char) => quoted(&[u16::try_from(value).unwrap_or_default()], '\''),
            (Literal::Number(value), _) => value.to_string(),
            _ => "()".into(),
        };
        Code { level: if written.starts_with('-') { level::PREFIX } else { level::ATOM }, doc: text(written) }
    }

    fn is_braceless(&self) -> bool {
        self.symbols.dialect(self.scope) == Dialect::Braceless
    }

    fn argument(&mut self, expr: &Expr, expected: bool) -> Doc {
        self.code(expr, expected).at(level::CONTROL)
    }

    fn type_text(&self, ty: &Type) -> String {
        type_text(self.program, self.symbols, self.scope, ty)
    }
}

fn is_this(expr: &Expr) -> bool {
    expr.as_var().is_some_and(|var| &*var.name == "this")
}

fn quoted(units: &[u16], quote: char) -> String {
    let escape = |&unit: &u16| match char::from_u32(unit.into()) {
        Some(special) if special == quote || special == '\\' => format!("\\{special}"),
        Some('\n') => "\\n".into(),
        Some('\r') => "\\r".into(),
        Some('\t') => "\\t".into(),
        Some(plain @ ' '..='~') => plain.to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("{quote}{}{quote}", units.iter().map(escape).collect::<String>())
}

impl Writer<'_> {
    /// `code` as Scala, with the names that are in scope at `hole`.
    pub fn show_at(&self, hole: &Expr, code: &Expr) -> String {
        let printed = match self.map.holes.get(&hole.span()) {
            Some(info) => Printer::print(self, info.function, info.scope, Some(hole), code),
            None => Printer::new(self, None, self.symbols.elsewhere, code).code(code, false),
        };

        printed.render(LINE_WIDTH)
    }

    /// A constant, with the types of [`Writer::written_program`], as Scala on one line. Values of type parameters are shown as `Int`s.
    pub fn show_value(&self, function: FunId, value: &Expr) -> String {
        self.one_line(self.symbols[function].scope, value)
    }

    /// Like [`Writer::show_value`], with the names that any other file sees.
    pub fn show_elsewhere(&self, value: &Expr) -> String {
        self.one_line(self.symbols.elsewhere, value)
    }

    /// Like [`Writer::show_value`], with the names that an expression outside every object sees.
    pub fn show_outside(&self, value: &Expr) -> String {
        self.one_line(self.symbols.outside, value)
    }

    fn one_line(&self, scope: ScopeId, value: &Expr) -> String {
        fn concrete(ty: &Type) -> Type {
            if matches!(ty, Type::Param(_)) { Type::Int } else { ty.map_parts(concrete) }
        }
        let value = value.map_types(&concrete);
        let text = Printer::new(self, None, scope, &value).code(&value, false).render(usize::MAX / 2);
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// `expr` as Scala, with the names that the body of `function` sees, and no line broken for its length.
    pub fn show_flat(&self, function: FunId, expr: &Expr) -> String {
        Printer::print(self, function, self.symbols[function].scope, None, expr).render(usize::MAX / 2)
    }

    /// A case of a match in the body of `function`, on one line.
    pub fn show_case(&self, function: FunId, case: &Case) -> String {
        Printer::case_within(self, function, case)
            .render(usize::MAX / 2)
            .lines()
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn show_type(&self, function: FunId, ty: &Type) -> String {
        type_text(self.program, self.symbols, self.symbols[function].scope, ty)
    }
}
