//! Iterators and views. Their models compute all elements at once, and can be read twice.

use margay_ir::{Effect, Expr, FunId, Kind, Op, Span, Type, Var};
use margay_typer::{Role, Sequence};

use crate::code::Pending;
use crate::{Lowered, instead};

/// Methods that ask for every element of their receiver.
const CONSUMERS: [&str; 10] =
    ["toMap", "toSet", "toList", "sum", "mkString", "foldLeft", "foreach", "max", "min", "count"];

/// Methods that ask for every element, if all of their own result is asked for.
const STAGES: [&str; 8] =
    ["map", "flatMap", "filter", "filterNot", "withFilter", "collect", "zipWithIndex", "mapValues"];

/// All that the real result of `withFilter` has.
const AFTER_FILTER: [&str; 4] = ["map", "flatMap", "foreach", "withFilter"];

impl Lowered {
    pub(crate) fn check_lazy_sequences(&mut self, pending: &Pending) {
        let is_filtered = |function: &margay_ir::Function| {
            &*function.name == "withFilter" && function.flags.standard && function.body.is_some()
        };
        let has_views = self
            .symbols
            .standard_class("scala.members.MapView")
            .is_some_and(|class| self.symbols[class].is_used);

        if !pending.has_other_sequences && !has_views && !self.program.functions.iter().any(is_filtered) {
            return;
        }

        for (id, body) in self.own_bodies() {
            self.program[id].flags.is_too_eager = self.may_skip_elements(&body, false);

            if let Some(span) = self.kept_iterator(id, &body) {
                self.discard(
                    id,
                    instead(
                        span,
                        "keeping an `Iterator`, or the result of `withFilter`,",
                        "call `toList` or `filter`",
                    ),
                );
            }
        }
    }

    /// Whether its elements are computed only when they are asked for.
    pub(crate) fn is_lazy(&self, ty: &Type) -> bool {
        let is_view_of_map = ty
            .class()
            .is_some_and(|class| &*self.program[class].name == "MapView" && self.symbols.is_standard(class));

        is_view_of_map || self.sequence_kind(ty).is_some_and(Sequence::is_lazy)
    }

    /// Whether the JVM may leave out a call of some function in `code`. It `is_consumed` if all of it is read.
    fn may_skip_elements(&self, code: &Expr, is_consumed: bool) -> bool {
        let reads_all = match (self.standard_call(code), code.as_op()) {
            (Some((name, _)), _) => CONSUMERS.contains(&name) || (is_consumed && STAGES.contains(&name)),
            (_, Some((Op::Convert, _))) => is_consumed || !self.is_lazy(code.ty()),
            _ => false,
        };

        let delays = |(_, args): (&str, &[Expr])| args.iter().any(|arg| self.program.has_functions(arg.ty()));
        let mut children = code.children().into_iter().enumerate();

        (self.is_lazy(code.ty()) && !is_consumed && self.standard_call(code).is_some_and(delays))
            || children.any(|(position, child)| self.may_skip_elements(child, reads_all && position == 0))
    }

    /// A place where an iterator could be read twice, or where the test of a `withFilter` could run later.
    fn kept_iterator(&self, id: FunId, body: &Expr) -> Option<Span> {
        let is_iterator = |ty: &Type| self.sequence_kind(ty) == Some(Sequence::Iterator);
        let is_filter = |code: &Expr| matches!(self.standard_call(code), Some(("withFilter", _)));

        let keeps_filter = |code: &Expr| {
            let goes_on = self
                .standard_call(code)
                .is_some_and(|(name, _)| AFTER_FILTER.contains(&name) || name == "toList");

            code.children().into_iter().skip(usize::from(goes_on)).any(is_filter)
        };

        let keeps_one = |code: &Expr| match code.kind() {
            Kind::Var(var) => var.ty.exists(&is_iterator) && !is_read_once(var, body),
            Kind::Op(Op::Call(callee, types), _) if !self.program[*callee].flags.standard => {
                types.iter().any(|ty| ty.exists(&is_iterator))
            }
            _ => {
                code.ty().class().is_some()
                    && code.ty().parts().into_iter().any(|part| part.exists(&is_iterator))
            }
        };

        let is_stored = self.symbols[id].role == Role::Val || self.symbols[id].is_lazy;
        let whole = (is_filter(body) || (is_stored && body.ty().exists(&is_iterator))).then(|| body.span());

        whole.or_else(|| body.find_all(|code| keeps_one(code) || keeps_filter(code)).first().map(Expr::span))
    }
}

/// Whether `body` defines `var`, and then has one use of it that runs at most once.
fn is_read_once(var: &Var, body: &Expr) -> bool {
    let repeats_it = |code: &Expr| {
        matches!(code.kind(), Kind::Lambda(..) | Kind::Op(Op::Effect(Effect::While | Effect::Assign), _))
            && code.uses(var) > 0
    };

    body.exists(|code| matches!(code.kind(), Kind::Let(own, _, rest) if own == var && rest.uses(var) == 1 && !rest.exists(repeats_it)))
}
