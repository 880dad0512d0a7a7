//! `val`, `if`, `match` and lambdas.

use itertools::Itertools;
use margay_ir::{Case, ClassKind, Expr, Kind, Op, Pattern, Shape, Var};
use margay_typer::{Binding, Builtin, Sequence};
use pretty::RcDoc;

use super::{Code, Doc, Printer, braced, indented, inferred_type, level, text};

fn is_if(expr: &Expr) -> bool {
    matches!(expr.as_op(), Some((Op::If, _)))
}

impl Printer<'_> {
    pub(super) fn then(&mut self, statement: Doc, rest: &Expr, expected: bool) -> Code {
        let rest = self.code(rest, expected);

        // Scala 2 would take that brace for an argument to the statement.
        let end = if rest.starts_with_brace() { ";" } else { "" };
        Code {
            doc: statement.append(end).append(RcDoc::hardline()).append(rest.doc),
            level: level::STATEMENTS,
        }
    }

    /// Runs `print`, and forgets the variables that it binds.
    pub(super) fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bound.len();
        let printed = print(self);
        self.bound.truncate(outer);
        printed
    }

    pub(super) fn val(&mut self, var: &Var, value: &Expr, rest: &Expr, expected: bool) -> Code {
        let needs_type = inferred_type(value) != var.ty;
        let annotation = if needs_type { format!(": {}", self.type_text(&var.ty)) } else { String::new() };

        // The name is in scope in its own definition, so it is chosen first.
        self.scoped(|printer| {
            let name = printer.bind(var);
            let value = printer.argument(value, needs_type);
            printer.then(text(format!("val {name}{annotation} = ")).append(value), rest, expected)
        })
    }

    pub(super) fn conditional(&mut self, expr: &Expr, expected: bool) -> Code {
        let mut branches = Vec::new();
        let mut last = expr;
        while let Some((Op::If, [condition, then, otherwise])) = last.as_op() {
            let condition = self.code(condition, true);
            let head = match self.is_braceless() {
                true => text("if ").append(indented(condition.at(level::INFIX))).append(" then"),
                false => text("if (").append(indented(condition.at(level::CONTROL))).append(")"),
            };
            branches.push((head, then));
            last = otherwise;
        }

        let is_compound = |branch: &Expr| {
            matches!(branch.kind(), Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::If | Op::Assert(_), _))
        };
        let has_blocks = is_compound(last) || branches.iter().any(|(_, branch)| is_compound(branch));
        let with_braces = has_blocks && !self.is_braceless();
        let is_indented = self.is_braceless() && (has_blocks || branches.len() > 1);
        let separator = match branches.len() {
            _ if with_braces => text(" "),
            1 if !has_blocks => RcDoc::line(),
            _ => RcDoc::hardline(),
        };

        let mut branch = |head: Doc, body: &Expr| {
            let gap = if is_compound(body) { RcDoc::hardline() } else { RcDoc::line() };
            let body = self.code(body, expected).doc;
            if with_braces {
                head.append(" ").append(braced(body))
            } else {
                head.append(indented(gap.append(body))).group()
            }
        };
        let mut docs = Vec::new();
        for (index, (head, body)) in branches.into_iter().enumerate() {
            docs.push(branch(if index == 0 { head } else { text("else ").append(head) }, body));
        }
        docs.push(branch(text("else"), last));

        Code {
            doc: RcDoc::intersperse(docs, separator).group(),
            level: if is_indented { level::STATEMENTS } else { level::CONTROL },
        }
    }

    pub(super) fn matching(&mut self, scrutinee: &Expr, cases: &[Case], expected: bool) -> Code {
        if let [case] = cases
            && case.guard.is_none()
            && case.pattern.binder.is_none()
            && self.always_matches(&case.pattern)
        {
            return self.scoped(|printer| {
                let pattern = printer.pattern(&case.pattern);
                let value = printer.argument(scrutinee, false);
                printer.then(text(format!("val {pattern} = ")).append(value), &case.body, expected)
            });
        }

        let head = self.code(scrutinee, false).at(level::PREFIX).append(" match");
        let cases: Vec<Doc> =
            cases.iter().map(|case| self.scoped(|printer| printer.case(case, expected))).collect();
        let cases = RcDoc::intersperse(cases, RcDoc::hardline());

        // What indentation holds together needs braces wherever statements do.
        match self.is_braceless() {
            true => {
                Code { doc: head.append(indented(RcDoc::hardline().append(cases))), level: level::STATEMENTS }
            }
            false => Code { doc: head.append(" ").append(braced(cases)), level: level::CONTROL },
        }
    }

    fn always_matches(&self, pattern: &Pattern) -> bool {
        let own = match pattern.shape {
            Shape::Any | Shape::Tuple => true,
            Shape::Constructor(class) => {
                self.program.constructors(&pattern.ty) == [class] && !pattern.parts.is_empty()
            }
            _ => false,
        };
        own && pattern.parts.iter().all(|part| self.always_matches(part))
    }

    pub(super) fn case(&mut self, case: &Case, expected: bool) -> Doc {
        let mut head = text(format!("case {}", self.pattern(&case.pattern)));
        if let Some(guard) = &case.guard {
            head = head.append(" if ").append(self.code(guard, true).at(level::INFIX));
        }

        let body = self.code(&case.body, expected);
        let gap =
            if body.level > level::CONTROL || is_if(&case.body) { RcDoc::line() } else { RcDoc::hardline() };
        head.append(" =>").append(indented(gap.append(body.doc))).group()
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> String {
        let name = pattern.binder.as_ref().map(|binder| self.bind(binder));
        let parts: Vec<String> = match (&pattern.shape, pattern.parts.as_slice()) {
            (Shape::Extractor(..), [some]) => match some.parts.as_slice() {
                [tuple] if tuple.shape == Shape::Tuple && tuple.binder.is_none() => tuple.parts.iter(),
                content => content.iter(),
            },
            (_, parts) => parts.iter(),
        }
        .map(|part| self.pattern(part))
        .collect();

        let is_other_sequence = self.sequence_kind(&pattern.ty).is_some_and(|kind| kind != Sequence::List);

        let shape = match &pattern.shape {
            Shape::Instance(class) => {
                return format!(
                    "{}: {}",
                    name.as_deref().unwrap_or("_"),
                    self.type_text(&pattern.ty.at_class(*class))
                );
            }
            // Only the libraries have the pattern `BigInt(3)`.
            Shape::Literal(literal) => {
                let has_pattern = matches!(
                    self.symbols.term(self.scope, "BigInt"),
                    Some(Binding::Builtin(Builtin::BigIntWithPattern))
                );
                self.literal(literal, &pattern.ty, !has_pattern).render(usize::MAX / 2)
            }
            Shape::Constructor(_) if parts.is_empty() && is_other_sequence => "Seq()".into(),
            Shape::Constructor(class) if self.program[*class].kind == ClassKind::Object => {
                self.constructor_name(*class)
            }
            Shape::Constructor(class)
                if let ([first, rest], "::") = (parts.as_slice(), self.constructor_name(*class).as_str()) =>
            {
                let is_loose = |part: &str| part.contains(": ") || part.contains('@');
                let bracketed =
                    |part: &str, needed: bool| if needed { format!("({part})") } else { part.into() };

                let rest = bracketed(rest, pattern.parts[1].binder.is_some() && is_loose(rest));
                let whole = format!(
                    "{} {} {rest}",
                    bracketed(first, is_loose(first) && pattern.parts[0].shape != Shape::Tuple),
                    if is_other_sequence { "+:" } else { "::" }
                );
                bracketed(&whole, name.is_some())
            }
            Shape::Constructor(class) => format!("{}({})", self.constructor_name(*class), parts.join(", ")),
            Shape::Extractor(unapply, _) => {
                format!("{}({})", self.function_name(*unapply).trim_end_matches(".unapply"), parts.join(", "))
            }
            Shape::Tuple => format!("({})", parts.join(", ")),
            Shape::Alternatives => format!("({})", parts.join(" | ")),
            _ => return name.unwrap_or_else(|| "_".into()),
        };
        name.map_or(shape.clone(), |name| format!("{name} @ {shape}"))
    }

    pub(super) fn lambda(&mut self, params: &[Var], body: &Expr) -> Code {
        self.scoped(|printer| {
            let typed = |param: &Var| format!("{}: {}", printer.bind(param), printer.type_text(&param.ty));
            let head = text(format!("({}) => ", params.iter().map(typed).join(", ")));
            Code { doc: head.append(printer.argument(body, false)), level: level::CONTROL }
        })
    }
}
