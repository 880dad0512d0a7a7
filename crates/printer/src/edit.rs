//! Writing code into source text, leaving every other byte as it is.

use itertools::Itertools;
use margay_ir::{CallGraph, Case, Expr, FunId, Kind, Op, Span, Type};

use crate::Writer;
use crate::code::{Code, INDENT, LINE_WIDTH, Printer, inferred_type, infers_nothing, level};
use margay_parser::ast::Dialect;
use margay_typer::{Predicate, SourceFile, Sources};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// The user's files with `edits`, which must not overlap, made to them.
pub fn edited(sources: &Sources, edits: &[Edit]) -> Vec<SourceFile> {
    let edit_file = |(id, file): (u32, &SourceFile)| {
        let mut text = file.text.to_string();
        for edit in edits.iter().filter(|edit| edit.span.file == id).sorted_by_key(|edit| edit.span).rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        SourceFile { name: file.name.clone(), text: text.into() }
    };
    sources.user_files().map(edit_file).collect()
}

/// What the text around a hole lets stand in its place without brackets.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// The end of a block or of a case: `val`s may come first.
    Statements,
    Expression,
    Operand,
}

/// The indentation at a place in a file.
struct Layout {
    line_start: String,
    unit: String,
    newline: &'static str,
}

impl Layout {
    fn render(&self, code: &Code) -> String {
        code.render(LINE_WIDTH.saturating_sub(self.line_start.len() + INDENT).max(LINE_WIDTH / 2))
    }

    /// Printed `code`, with its later lines indented `depth` levels beyond the line it starts on.
    fn indent(&self, code: &str, depth: usize) -> String {
        let mut lines = code.lines();
        let first = lines.next().unwrap_or_default().to_string();

        lines.fold(first, |text, line| {
            let levels = depth + (line.len() - line.trim_start().len()) / INDENT;
            format!(
                "{text}{}{}{}{}",
                self.newline,
                self.line_start,
                self.unit.repeat(levels),
                line.trim_start()
            )
        })
    }

    fn on_next_line(&self, code: &str) -> String {
        self.indent(&format!("\n{code}"), 1)
    }

    fn braced(&self, code: &str) -> String {
        format!("{{{}{}{}}}", self.on_next_line(code), self.newline, self.line_start)
    }
}

fn leading_space(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

impl Writer<'_> {
    /// The edits that put each piece of code in place of its hole in `function`.
    pub fn fill(&self, function: FunId, fillings: &[(Expr, Expr)]) -> Vec<Edit> {
        let mut edits: Vec<Edit> =
            fillings.iter().map(|(hole, code)| self.fill_hole(function, hole, code)).collect();

        edits.extend(self.result_type_edit(function).filter(|_| self.needs_result_type(function, fillings)));
        edits
    }

    /// Writes down the result type, if it is left out.
    pub(crate) fn result_type_edit(&self, function: FunId) -> Option<Edit> {
        let signature = &self.symbols[function];
        let at = signature.missing_result_at?;
        let result = self.show_type(function, &self.written_program()[function].result);

        // A colon straight after an operator's name would be part of it.
        let header = self.sources.text(Span { end: at, ..signature.span });
        let gap = if header.ends_with(|last: char| last.is_alphanumeric() || last == ')' || last == ']') {
            ""
        } else {
            " "
        };
        Some(Edit { span: Span { start: at, end: at, ..signature.span }, text: format!("{gap}: {result}") })
    }

    /// Recursion needs a result type, and callers must not see another one than before.
    fn needs_result_type(&self, function: FunId, fillings: &[(Expr, Expr)]) -> bool {
        let graph = CallGraph::new(self.program);
        let is_called = self.program.function_ids().any(|caller| graph.callees(caller).contains(&function));

        fillings.iter().any(|(hole, code)| {
            self.program.callees(code).contains(&function) || (is_called && inferred_type(code) != *hole.ty())
        })
    }

    fn fill_hole(&self, function: FunId, hole: &Expr, code: &Expr) -> Edit {
        let span = hole.span();
        let info = self.map.holes.get(&span);
        let scope = info.map_or(self.symbols[function].scope, |info| info.scope);
        let predicate = info.and_then(|info| info.predicate.as_ref());

        let mut printed = Printer::print(self, function, scope, Some(hole), code);
        if self.needs_ascription(function, hole, code, predicate) {
            printed = printed.ascribed(&self.show_type(function, &self.written_type(function, hole)));
        }
        let Some(predicate) = predicate else { return self.put(function, hole, printed, false) };

        let layout = self.layout(span);
        let dialect = self.symbols.dialect(scope);
        let value = self.ensured_value(&layout.render(&printed), printed.level, span, &layout, dialect);
        let ensured = match self.predicate_text(predicate) {
            predicate if dialect == Dialect::Scala2 => format!("{value} ensuring {predicate}"),
            predicate if predicate.starts_with('(') => format!("{value}.ensuring{predicate}"),
            predicate => format!("{value}.ensuring {predicate}"),
        };
        Edit {
            span,
            text: if dialect == Dialect::Scala2 && self.place(function, hole) == Place::Operand {
                format!("({ensured})")
            } else {
                ensured
            },
        }
    }

    /// The edit that puts `code` in place of `old`. It `fits` if it holds together as tightly as `old` does.
    pub(crate) fn put(&self, function: FunId, old: &Expr, code: Code, fits: bool) -> Edit {
        let mut span = old.span();
        let layout = self.layout(span);
        let text = layout.render(&code);

        let before = self.sources.line_before(span);
        let starts_line = before.trim().is_empty();
        let is_long = text.contains('\n');

        let after = self.sources.line_after(span);
        let dialect = self.symbols.dialect(self.symbols[function].scope);
        let is_grouped = before.ends_with("= (") && after.starts_with(')');
        let is_condition =
            before.ends_with("if ") && [" then", " =>"].iter().any(|end| after.starts_with(end));
        let is_scala_3 = dialect != Dialect::Scala2;
        let opens_block = ["=", "then", "else"].iter().any(|opener| self.code_before(span).ends_with(opener));
        let is_indented = dialect == Dialect::Braceless && opens_block && after.trim().is_empty();

        let text = match self.place(function, old) {
            // It stands in a string, as a plain name did.
            _ if before.ends_with('$') && !text.chars().all(char::is_alphanumeric) => format!("{{{text}}}"),
            _ if fits => layout.indent(&text, 0),
            _ if is_grouped && code.level >= level::ATOM && !is_long => {
                (span.start, span.end) = (span.start - 1, span.end + 1);
                text
            }
            Place::Operand if is_condition && code.level >= level::INFIX => layout.indent(&text, 0),
            Place::Expression if is_grouped && code.level >= level::CONTROL => layout.indent(&text, 0),
            Place::Expression if is_grouped => {
                (span.start, span.end) = (span.start - 1, span.end + 1);
                layout.braced(&text)
            }
            // In Scala 3, the lines of a block must start in one column.
            Place::Statements
                if is_scala_3
                    && is_long
                    && before.trim_end().ends_with(['{', ';'])
                    && after.trim_start().starts_with('}') =>
            {
                span.start -= (before.len() - before.trim_end().len()) as u32;
                span.end += (after.len() - after.trim_start().len()) as u32;
                format!("{}{}{}", layout.on_next_line(&text), layout.newline, layout.line_start)
            }
            Place::Expression if is_indented && starts_line => layout.indent(&text, 0),
            Place::Expression if is_indented && code.level == level::STATEMENTS => {
                span.start -= (before.len() - before.trim_end().len()) as u32;
                layout.on_next_line(&text)
            }
            Place::Statements if is_long && before.trim_end().ends_with("=>") => {
                span.start -= (before.len() - before.trim_end().len()) as u32;
                layout.on_next_line(&text)
            }
            Place::Statements => layout.indent(&text, 0),
            _ if code.level == level::STATEMENTS => layout.braced(&text),
            Place::Expression if !is_long || starts_line || before.trim_end().ends_with('=') => {
                layout.indent(&text, 0)
            }
            _ if is_long && !starts_line => layout.braced(&text),
            _ if code.level >= level::ATOM => layout.indent(&text, 0),
            _ => format!("({})", layout.indent(&text, 0)),
        };
        Edit { span, text }
    }

    /// The edit that adds `cases` after the case at `last`, and after any comment on its last line.
    pub(crate) fn cases_after(&self, function: FunId, last: Span, cases: &[Case]) -> Edit {
        let layout = self.layout(last);
        let rest_of_line = self.sources.line_after(last);
        let end = last.end
            + if rest_of_line.trim_start().starts_with("//") { rest_of_line.len() as u32 } else { 0 };

        let line = |case: &Case| {
            layout.indent(&format!("\n{}", layout.render(&Printer::case_within(self, function, case))), 0)
        };
        Edit { span: Span { start: end, end, ..last }, text: cases.iter().map(line).collect() }
    }

    /// Code in the form that can stand to the left of `ensuring`.
    fn ensured_value(
        &self,
        text: &str,
        own_level: u8,
        span: Span,
        layout: &Layout,
        dialect: Dialect,
    ) -> String {
        if own_level >= if dialect == Dialect::Scala2 { level::PREFIX } else { level::ATOM } {
            return layout.indent(text, 0);
        }

        // In Scala 2, a line that starts with a brace would be one more argument to the statement before.
        let follows_statement =
            dialect == Dialect::Scala2 && !self.code_before(span).ends_with(['=', '>', '(', ',', ';', '{']);
        match own_level {
            level::STATEMENTS if follows_statement => format!("({})", layout.braced(text)),
            level::STATEMENTS => layout.braced(text),
            _ if text.contains('\n') && self.code_before(span).ends_with('=') => layout.braced(text),
            _ => format!("({})", layout.indent(text, 0)),
        }
    }

    fn predicate_text(&self, predicate: &Predicate) -> String {
        let written = self.sources.text(predicate.span);
        let inside_braces = written.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));

        match (inside_braces, predicate.binders) {
            (Some(_), 1) => written.into(),
            (None, 1) => format!("({written})"),
            // `ensuring` is overloaded, so scalac does not take bare cases.
            (Some(inside), _) => {
                format!("(_ match {{{}case {}}})", leading_space(inside), inside.trim_start())
            }
            (None, _) => format!("(_ match {{ case {written} }})"),
        }
    }

    /// An untyped binder gets the type of the code, and one of a subclass cannot be matched against its siblings.
    fn needs_ascription(
        &self,
        function: FunId,
        hole: &Expr,
        code: &Expr,
        predicate: Option<&Predicate>,
    ) -> bool {
        let matches = |condition: &Expr| condition.exists(|inner| matches!(inner.kind(), Kind::Match(..)));
        let is_at_risk = match (hole.kind(), predicate) {
            (Kind::Choose(_, condition), Some(predicate)) => {
                !predicate.binders_are_typed && matches(condition)
            }
            _ => self.program[function].post.as_ref().is_some_and(|post| matches(&post.condition)),
        };
        let binds_it = |code: &Expr| matches!(code.kind(), Kind::Let(var, value, _) if value.is(hole) && !var.name.is_empty());
        let is_bound = self.program[function].body.as_ref().is_some_and(|body| body.exists(binds_it));
        let is_ensured = predicate.is_some() || self.program[function].post.is_some();
        let is_whole = self.program[function].body.as_ref().is_some_and(|body| body.is(hole));

        // Without an expected type, a case of an enum is widened to the enum.
        let is_enum_case = |ty: &Type| {
            ty.class()
                .is_some_and(|class| self.symbols[class].is_enum && self.symbols[class].parent.is_some())
        };
        let is_widened = hole.ty().exists(&is_enum_case)
            && code.exists(|inner| matches!(inner.as_op(), Some((Op::New(_), _))));

        (is_widened && (is_ensured || is_bound))
            || ((is_at_risk || is_bound) && inferred_type(code) != *hole.ty())
            || (((is_ensured && is_whole) || is_bound) && infers_nothing(self.program, code))
    }

    /// The text up to `span`, without the white space and comments just before it.
    fn code_before(&self, span: Span) -> &str {
        let mut before = self.sources.text(Span { start: 0, end: span.start, ..span }).trim_end();
        let earlier = self.comments[..self.comments.partition_point(|comment| *comment < span)].iter().rev();

        for comment in earlier.take_while(|comment| comment.file == span.file) {
            if (comment.end as usize) < before.len() {
                break;
            }
            before = before.get(..comment.start as usize).unwrap_or(before).trim_end();
        }
        before
    }

    fn place(&self, function: FunId, hole: &Expr) -> Place {
        let span = hole.span();
        let rest_of_line = self.sources.line_after(span).trim_start();
        let is_closed = ["}", ")", ",", ";", "//", "/*", "else", "case"]
            .iter()
            .any(|closer| rest_of_line.starts_with(closer));

        let body = self.program[function].body.iter();
        let parent = body
            .flat_map(|body| body.find_all(|inner| inner.children().iter().any(|child| child.is(hole))))
            .next();
        let is_infix = matches!(parent.as_ref().and_then(Expr::as_op), Some((op, _)) if !matches!(op, Op::If | Op::Assert(_)));

        let before = self.code_before(span);
        match before.chars().last() {
            _ if !is_closed && !rest_of_line.is_empty() => Place::Operand,
            Some('(' | ',') => Place::Expression,
            // A named argument.
            Some('=') if before.ends_with(" =") => Place::Expression,
            Some('{' | ';') => Place::Statements,
            _ if is_infix => Place::Operand,
            _ if before.ends_with("=>")
                && parent.as_ref().is_some_and(|parent| matches!(parent.kind(), Kind::Match(..))) =>
            {
                Place::Statements
            }
            Some('=' | '>') => Place::Expression,
            _ if matches!(parent.as_ref().and_then(Expr::as_op), Some((Op::If, _))) => Place::Expression,
            _ => Place::Statements,
        }
    }

    fn layout(&self, span: Span) -> Layout {
        let text = &self.sources.file(span).text;
        let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('*');
        let margins = text.lines().filter(is_code).map(leading_space);

        let steps = margins
            .tuple_windows()
            .filter_map(|(outer, inner)| inner.strip_prefix(outer))
            .filter(|step| !step.is_empty());
        let commonest =
            steps.counts().into_iter().max_by_key(|&(step, count)| (count, std::cmp::Reverse(step)));

        Layout {
            line_start: leading_space(self.sources.line_before(span)).into(),
            unit: commonest.map_or("  ", |(step, _)| step).into(),
            newline: if text.contains("\r\n") { "\r\n" } else { "\n" },
        }
    }
}
