//! `val`, `if`, `match` and lambdas.

use itertools::Itertools;
use margay_ir::{Case, ClassKind, Expr, Kind, Op, Pattern, Shape, Var};
use pretty::RcDoc;

use super::{Code, Doc, Printer, braced, indented, inferred_type, level, literal_code, text};

fn is_if(expr: &Expr) -> bool {
    matches!(expr.as_op(), Some((Op::If, _)))
}

impl Printer<'_> {
    pub(super) fn then(&mut self, statement: Doc, rest: &Expr, expected: bool) -> Code {
        let rest = self.code(rest, expected);
        Code { doc: statement.append(RcDoc::hardline()).append(rest.doc), level: level::STATEMENTS }
    }

    /// Runs `print`, and forgets the variables that it binds.
    fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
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
            branches.push((text("if (").append(indented(self.argument(condition, true))).append(")"), then));
            last = otherwise;
        }

        let is_compound =
            |branch: &Expr| is_if(branch) || matches!(branch.kind(), Kind::Let(..) | Kind::Match(..));
        let with_braces = is_compound(last) || branches.iter().any(|(_, branch)| is_compound(branch));
        let separator = match branches.len() {
            _ if with_braces => text(" "),
            1 => RcDoc::line(),
            _ => RcDoc::hardline(),
        };

        let mut branch = |head: Doc, body: &Expr| {
            let body = self.code(body, expected).doc;
            if with_braces {
                head.append(" ").append(braced(body))
            } else {
                head.append(indented(RcDoc::line().append(body))).group()
            }
        };
        let mut docs = Vec::new();
        for (index, (head, body)) in branches.into_iter().enumerate() {
            docs.push(branch(if index == 0 { head } else { text("else ").append(head) }, body));
        }
        docs.push(branch(text("else"), last));

        Code { doc: RcDoc::intersperse(docs, separator).group(), level: level::CONTROL }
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

        let head = self.code(scrutinee, false).at(level::PREFIX).append(" match ");
        let cases: Vec<Doc> =
            cases.iter().map(|case| self.scoped(|printer| printer.case(case, expected))).collect();
        Code { doc: head.append(braced(RcDoc::intersperse(cases, RcDoc::hardline()))), level: level::CONTROL }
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

        let shape = match &pattern.shape {
            Shape::Instance(class) => {
                return format!(
                    "{}: {}",
                    name.as_deref().unwrap_or("_"),
                    self.type_text(&pattern.ty.at_class(*class))
                );
            }
            Shape::Literal(literal) => literal_code(literal, &pattern.ty, false).render(usize::MAX / 2),
            Shape::Constructor(class) if self.program[*class].kind == ClassKind::Object => {
                self.constructor_name(*class)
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
