//! The smallest edits to source text that turn one function body into another.

use margay_ir::{Case, Expr, FunId, Kind, Op, Primitive, Span};

use crate::code::{Printer, level, precedence, symbol};
use crate::{Edit, Writer};
use margay_lower::CaseSpans;

/// Where new code goes, and what it is.
pub struct Patch {
    pub edits: Vec<Edit>,
    /// The expressions that are new, in order.
    pub code: Vec<Expr>,
    /// One more edit, if the function becomes recursive and has no result type.
    pub result_type: Option<Edit>,
}

impl Writer<'_> {
    /// The edits that give `function` this body. `tidy` is applied to each piece of new code.
    pub fn patch(&self, function: FunId, body: &Expr, tidy: &dyn Fn(&Expr) -> Expr) -> Option<Patch> {
        let mut patcher = Patcher {
            writer: self,
            function,
            tidy,
            patch: Patch { edits: Vec::new(), code: Vec::new(), result_type: None },
        };
        patcher.expression(self.program[function].body.as_ref()?, body, None)?;

        Some(Patch {
            result_type: self
                .result_type_edit(function)
                .filter(|_| self.program.callees(body).contains(&function)),
            ..patcher.patch
        })
    }
}

struct Patcher<'a> {
    writer: &'a Writer<'a>,
    function: FunId,
    tidy: &'a dyn Fn(&Expr) -> Expr,
    patch: Patch,
}

impl Patcher<'_> {
    /// `None` if the change cannot be made inside `old`; nothing is then recorded.
    fn expression(&mut self, old: &Expr, new: &Expr, parent: Option<&Expr>) -> Option<()> {
        if old == new {
            return Some(());
        }

        let (edits, code) = (self.patch.edits.len(), self.patch.code.len());
        self.inside(old, new, parent).or_else(|| {
            self.patch.edits.truncate(edits);
            self.patch.code.truncate(code);
            self.replace(old, new, parent)
        })
    }

    fn inside(&mut self, old: &Expr, new: &Expr, parent: Option<&Expr>) -> Option<()> {
        let same_head = match (old.kind(), new.kind()) {
            (Kind::Match(a, these), Kind::Match(b, those)) if new.span() == old.span() => {
                self.expression(a, b, Some(old))?;
                return self.cases(old, these, those);
            }
            // The `toString` of `s"$x"` is not written.
            (Kind::Op(this @ Op::Primitive(Primitive::Show), these), Kind::Op(that, those))
                if this == that && these[0].span() == old.span() =>
            {
                return self.expression(&these[0], &those[0], parent);
            }
            (Kind::Op(this, these), Kind::Op(that, those)) if this != that && these == those => {
                return self.operator(old, new, parent);
            }
            (Kind::Op(this, these), Kind::Op(that, those)) => this == that && these.len() == those.len(),
            (Kind::Let(this, ..), Kind::Let(that, ..)) => this == that,
            (Kind::Lambda(these, _), Kind::Lambda(those, _)) => these == those,
            _ => false,
        };
        same_head.then_some(())?;
        old.children().into_iter().zip(new.children()).try_for_each(|(a, b)| self.expression(a, b, Some(old)))
    }

    /// Changes only the symbol between two operands, if the text is sure to group as before.
    fn operator(&mut self, old: &Expr, new: &Expr, parent: Option<&Expr>) -> Option<()> {
        let ((this, [left, right]), (that, _)) = (old.as_op()?, new.as_op()?) else { return None };
        let (before, after) = (symbol(this)?, symbol(that)?);

        let level_of = |code: &Expr| Printer::print_within(self.writer, self.function, code, true).level;
        let is_operand = parent.and_then(Expr::as_op).is_some_and(|(op, _)| symbol(op).is_some());
        let keeps_grouping = precedence(before) == precedence(after)
            || (!is_operand && level_of(left) >= precedence(after) && level_of(right) > precedence(after));
        let is_ordered = [left, right].iter().all(|side| self.is_written(side, Some(old)))
            && left.span().end <= right.span().start;
        (keeps_grouping && is_ordered).then_some(())?;

        let gap = Span { start: left.span().end, end: right.span().start, ..old.span() };
        let text = self.writer.sources.text(gap);
        let rest = text.trim_start_matches(|next: char| next.is_whitespace() || next == ')');

        let is_apart = |next: char| next.is_whitespace() || next == '(';
        let follows = rest.strip_prefix(before)?;
        // As in `count += 1`.
        let follows = follows
            .strip_prefix('=')
            .filter(|_| matches!(before, "+" | "-" | "*" | "/" | "%"))
            .unwrap_or(follows);
        (follows.starts_with(is_apart) || follows.is_empty()).then_some(())?;

        let start = (gap.end - rest.len() as u32).checked_sub(old.span().start)? as usize;
        let whole = self.writer.sources.text(old.span());
        self.write(old.span(), [whole.get(..start)?, after, whole.get(start + before.len()..)?].concat());
        self.patch.code.push(new.clone());
        Some(())
    }

    /// Whether the node's span is its text and no more. The front end also makes nodes that have none.
    fn is_written(&self, node: &Expr, parent: Option<&Expr>) -> bool {
        let span = node.span();
        let is_sequence = |code: &Expr| {
            matches!(code.kind(), Kind::Let(..) | Kind::Op(Op::Assert(_), _)) || self.is_destructuring(code)
        };
        let is_implicit =
            node.as_var().is_some_and(|var| self.writer.sources.text(span).trim_matches('`') != &*var.name);
        let shares_span = parent.is_some_and(|parent| parent.span() == span && !is_sequence(parent));

        !span.is_empty()
            && !is_sequence(node)
            && !is_implicit
            && !shares_span
            && self.writer.symbols[self.function].span.contains(span)
    }

    fn is_destructuring(&self, code: &Expr) -> bool {
        matches!(code.kind(), Kind::Match(..)) && !self.writer.map.cases.contains_key(&code.span())
    }

    fn replace(&mut self, old: &Expr, new: &Expr, parent: Option<&Expr>) -> Option<()> {
        self.is_written(old, parent).then_some(())?;

        // Where scalac converted the old literal, or knows the other operand, it will convert a new one.
        let was_bare = self.writer.sources.text(old.span()).parse::<i64>().is_ok();
        let has_typed_sibling = parent.and_then(Expr::as_op).is_some_and(|(op, operands)| {
            !matches!(op, Op::Call(..) | Op::New(_) | Op::Tuple | Op::If | Op::Collection)
                && operands
                    .iter()
                    .any(|other| !other.is(old) && other.ty() == old.ty() && other.as_number().is_none())
        });

        let new = (self.tidy)(new);
        let expected =
            new.as_number().is_some() && (was_bare || (has_typed_sibling && old.as_number().is_none()));
        let printed = Printer::print_instead(self.writer, self.function, old, &new, expected);
        let fits = printed.level >= Printer::print_within(self.writer, self.function, old, expected).level
            && printed.level > level::CONTROL;

        self.patch.edits.push(self.writer.put(self.function, old, printed, fits));
        self.patch.code.push(new);
        Some(())
    }

    fn cases(&mut self, whole: &Expr, old: &[Case], new: &[Case]) -> Option<()> {
        let spans: &[CaseSpans] = match self.writer.map.cases.get(&whole.span()) {
            Some(spans) if spans.len() == old.len() && old.len() <= new.len() => spans,
            // `val (a, b) = ..` has a pattern, which is the span of the whole.
            None if old.len() == 1 && new.len() == 1 => {
                &[CaseSpans { pattern: whole.span(), whole: whole.span() }]
            }
            _ => return None,
        };

        for ((before, after), place) in
            old.iter().zip(new).zip(spans).filter(|((before, after), _)| before != after)
        {
            match old.iter().position(|other| other == after) {
                Some(moved) => self.write(place.whole, self.writer.sources.text(spans[moved].whole).into()),
                None => self.case(whole, before, after, place)?,
            }
        }

        let last = spans.last()?.whole;
        let added: Vec<Case> =
            new[old.len()..].iter().flat_map(|case| self.spelled_out(whole, case)).collect();
        if !added.is_empty() {
            self.patch.code.extend(added.iter().map(|case| case.body.clone()));
            self.patch.edits.push(self.writer.cases_after(self.function, last, &added));
        }
        Some(())
    }

    /// `case _ => x match { .. }`, in a match on `x`, is just more cases.
    fn spelled_out(&self, whole: &Expr, case: &Case) -> Vec<Case> {
        let body = (self.tidy)(&case.body);
        match body.kind() {
            Kind::Match(scrutinee, inner) if scrutinee == whole.children()[0] => inner.clone(),
            _ => vec![Case { body, ..case.clone() }],
        }
    }

    fn case(&mut self, whole: &Expr, old: &Case, new: &Case, place: &CaseSpans) -> Option<()> {
        // The front end also makes cases, and makes guards of the patterns that name a value.
        let is_made =
            place.pattern.is_empty() || old.guard.as_ref().is_some_and(|guard| guard.span().is_empty());

        if is_made && (old.pattern != new.pattern || old.guard.is_some() != new.guard.is_some()) {
            return None;
        }

        if old.pattern != new.pattern {
            self.write(place.pattern, Printer::pattern_within(self.writer, self.function, &new.pattern));
        }

        let after_pattern = Span { start: place.pattern.end, ..place.pattern };
        match (&old.guard, &new.guard) {
            (Some(before), Some(after)) => self.expression(before, after, Some(whole))?,
            (Some(dropped), None) => {
                let rest = self.writer.sources.text(Span { start: dropped.span().end, ..place.whole });
                let closing = rest[..rest.find("=>")?].trim_end().len() as u32;
                self.write(Span { end: dropped.span().end + closing, ..after_pattern }, String::new());
            }
            (None, Some(added)) => {
                let guard = (self.tidy)(added);
                self.write(
                    after_pattern,
                    format!(
                        " if {}",
                        Printer::print_within(self.writer, self.function, &guard, true).operand()
                    ),
                );
                self.patch.code.push(guard);
            }
            (None, None) => {}
        }
        self.expression(&old.body, &new.body, Some(whole))
    }

    fn write(&mut self, span: Span, text: String) {
        self.patch.edits.push(Edit { span, text });
    }
}
