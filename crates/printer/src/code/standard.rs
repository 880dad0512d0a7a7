//! What the front end makes of Scala's own constructs: sequences, exceptions, strings and instances of traits.

use itertools::Itertools;
use margay_ir::{Case, ClassId, Exception, Expr, Kind, Op, Primitive, Type};
use margay_typer::Sequence;
use pretty::RcDoc;

use super::applications::infix;
use super::names::{class_path, escaped};
use super::sequences::elements;
use super::{Code, Printer, braced, level, text};

impl Printer<'_> {
    pub(super) fn sequence_kind(&self, ty: &Type) -> Option<Sequence> {
        self.symbols.sequence_of(ty.class()?)
    }

    /// `whole` builds an instance of `class`. `None` if that is written as for any other class.
    pub(super) fn special_instance(
        &mut self,
        class: ClassId,
        fields: &[Expr],
        whole: &Expr,
        expected: bool,
    ) -> Option<Code> {
        let (info, types): (_, Vec<Type>) =
            (&self.symbols[class], whole.ty().parts().into_iter().cloned().collect());
        let is_standard = |path: &str| self.symbols.standard_class(path) == Some(class);

        Some(match (self.sequence_kind(whole.ty()), fields) {
            (Some(Sequence::List), _) => return None,
            (Some(kind), _) if let Some(elements) = elements(whole) => {
                let name = match kind {
                    Sequence::Range => Sequence::IndexedSeq,
                    Sequence::View | Sequence::IterableOnce => Sequence::Seq,
                    other => other,
                };

                // An array needs a `ClassTag`, which Scala 3 looks for before it has inferred the type.
                let is_inferred = expected && kind != Sequence::Array;

                self.literal_of(&format!("{name:?}"), &elements, &types, is_inferred)
            }
            (Some(_), [first, rest]) => infix(self.code(first, false), "+:", self.code(rest, false)),
            _ if info.is_adapter => self.anonymous_instance(class, fields, whole.ty()),
            _ if !info.is_bundled || !info.is_plain => return None,
            (_, [function]) if is_standard("scala.PartialFunction") => self.partial_function(function)?,
            (_, [contents])
                if self.symbols.is_mutable(class)
                    && let Some(elements) = elements(contents) =>
            {
                self.literal_of(&class_path(self.symbols, self.scope, class), &elements, &types, expected)
            }
            _ if is_standard("java.lang.Throwable") => Code::atom(text("new Exception()")),
            _ if is_standard("scala.members.Foreign") => Code::atom(text("null")),
            _ => return None,
        })
    }

    fn anonymous_instance(&mut self, adapter: ClassId, fields: &[Expr], ty: &Type) -> Code {
        let parent =
            self.type_text(&self.symbols[adapter].parent.map_or(ty.clone(), |parent| ty.at_class(parent)));
        let mut methods = Vec::new();

        for ((name, overloads), function) in self.symbols[adapter].methods.iter().zip(fields) {
            let Kind::Lambda(params, body) = function.kind() else { continue };
            let has_list = overloads.iter().any(|&id| !self.symbols[id].param_lists.is_empty());

            methods.push(self.scoped(|printer| {
                let params = params
                    .iter()
                    .map(|param| format!("{}: {}", printer.bind(param), printer.type_text(&param.ty)))
                    .join(", ");
                let list = if has_list { format!("({params})") } else { String::new() };
                let result = printer.type_text(body.ty());

                text(format!("def {}{list}: {result} = ", escaped(name))).append(printer.argument(body, true))
            }));
        }

        Code {
            doc: text(format!("new {parent} {{ ")).append(RcDoc::intersperse(methods, "; ")).append(" }"),
            level: level::CONTROL,
        }
    }

    /// It is held as a function whose cases give `Some`, and whose last one gives `None`.
    fn partial_function(&mut self, function: &Expr) -> Option<Code> {
        let Kind::Lambda(_, body) = function.kind() else { return None };
        let Kind::Match(_, cases) = body.kind() else { return None };
        let unwrapped =
            |case: &Case| Some(Case { body: (*case.body.children().first()?).clone(), ..case.clone() });
        let cases: Vec<Case> = cases.split_last()?.1.iter().map(unwrapped).collect::<Option<_>>()?;
        let cases: Vec<_> =
            cases.iter().map(|case| self.scoped(|printer| printer.case(case, false))).collect();

        Some(Code::atom(braced(RcDoc::intersperse(cases, RcDoc::hardline()))))
    }

    pub(super) fn converted_sequence(&mut self, operand: &Expr, kind: Sequence) -> Code {
        let method = match kind {
            Sequence::Iterator => "iterator".into(),
            Sequence::View => "view".into(),
            Sequence::Range => "toIndexedSeq".into(),
            Sequence::Iterable | Sequence::IterableOnce => "toSeq".into(),
            other => format!("to{other:?}"),
        };

        Code::atom(self.selection(operand, &method))
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> Code {
        let method = match primitive {
            Primitive::Show | Primitive::ShowUnknown => "toString",
            Primitive::Characters | Primitive::Elements | Primitive::ElementsInAnyOrder => "toList",
            Primitive::Text => "mkString",
            Primitive::Keys => "keySet",
            // Only the library's own code has these, and it is shown only in lemmas.
            Primitive::Unicode(own) => return self.applied(text(format!("Unicode.{own:?}")), operands, true),
            Primitive::Float(own) => {
                return self.applied(text(format!("math.{own:?}").to_lowercase()), operands, true);
            }
        };

        Code::atom(self.selection(&operands[0], method))
    }

    /// `parts` has the body, and then the handler for each of `classes`.
    pub(super) fn attempt(
        &mut self,
        classes: &[Exception],
        parts: &[Expr],
        whole: &Expr,
        expected: bool,
    ) -> Code {
        if let Some((Op::New(success), body)) = parts[0].as_op()
            && parts[0].span().is_empty()
            && let Some(class) = self.symbols[*success]
                .parent
                .filter(|&class| self.symbols.standard_class("scala.util.Try") == Some(class))
        {
            return self.applied(
                text(class_path(self.symbols, self.scope, class)),
                body,
                expected && whole.ty().class() == Some(class),
            );
        }

        let body = self.code(&parts[0], expected).at(level::INFIX);
        let handler = |(class, handler): (&Exception, &Expr)| {
            text(format!("case _: {} => ", class.name())).append(self.argument(handler, expected))
        };
        let handlers: Vec<_> = classes.iter().zip(&parts[1..]).map(handler).collect();

        Code {
            doc: text("try ")
                .append(body)
                .append(" catch ")
                .append(braced(RcDoc::intersperse(handlers, RcDoc::hardline()))),
            level: level::CONTROL,
        }
    }
}

pub(super) fn double(value: f64) -> String {
    match value {
        _ if value.is_nan() => "Double.NaN".into(),
        f64::INFINITY => "Double.PositiveInfinity".into(),
        f64::NEG_INFINITY => "Double.NegativeInfinity".into(),
        _ => format!("{value:?}"),
    }
}
