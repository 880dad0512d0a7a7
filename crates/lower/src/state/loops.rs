//! A loop becomes a local function. Its parameters are the variables that it changes, and it gives their last values.

use margay_ir::{Check, Effect, Expr, FunId, Function, Kind, ListRole, Op, Span, Type, Var};
use margay_typer::{Sequence, outside_subset};

use super::effects::returns;
use super::steps::{Steps, packed_type};
use super::{Rewriter, Rewritten};
use crate::{instead, node};

struct Loop {
    condition: Expr,
    body: Expr,
    invariant: Expr,
    cursor: Option<Cursor>,
    span: Span,
}

/// How a `for` gets from one element to the next.
struct Cursor {
    var: Var,
    next: Expr,
    /// False where `next` would overflow, which ends the loop.
    has_next: Expr,
}

/// A range whose step is a literal.
struct Counter {
    from: Expr,
    end: Expr,
    step: i64,
    is_inclusive: bool,
}

impl Rewriter<'_> {
    pub(super) fn while_loop(&mut self, parts: &[Expr], span: Span, steps: &mut Steps) -> Rewritten<Expr> {
        let [condition, body, invariant] = [0, 1, 2].map(|position| parts[position].clone());

        self.repeat(Loop { condition, body, invariant, cursor: None, span }, steps)
    }

    pub(super) fn measure(&mut self, parts: &[Expr]) -> Rewritten<Expr> {
        for part in parts {
            let measure = self.without_effects(part)?;
            let each =
                if let Some((Op::Tuple, each)) = measure.as_op() { each.to_vec() } else { vec![measure] };

            self.lowered.program[self.host].decreases.extend(each);
        }

        Ok(Expr::unit())
    }

    pub(super) fn for_each(
        &mut self,
        source: &Expr,
        action: &Expr,
        span: Span,
        steps: &mut Steps,
    ) -> Rewritten<Expr> {
        let Kind::Lambda(params, body) = action.kind() else {
            return Err(instead(action.span(), "this `foreach`", "write a `for` loop"));
        };

        self.require_independent_values(body)?;

        let element = &params[0];
        let round = |value: Expr| Expr::let_in(element.clone(), value, body.clone());

        if let Some(counter) = self.as_counter(source) {
            return self.count(counter, element, &round, span, steps);
        }

        self.require_unchanged_source(source, action)?;

        let value = self.value(source, steps)?;
        let list = self
            .lowered
            .symbols
            .sequence_class(Sequence::List)
            .filter(|_| self.lowered.sequence_kind(source.ty()).is_some());
        let ty = list.map_or(self.lowered.program.erase(source.ty()), |list| source.ty().at_class(list));
        let class = ty.class().filter(|_| ty.parts().len() == 1);
        let Some((filled, _)) = class.and_then(|class| self.lowered.symbols.list_constructors(class)) else {
            return Err(outside_subset(span, "a loop over this"));
        };

        let rest = self.unnamed(ty);
        let (condition, fields) =
            (rest.expr().is_instance(filled), self.lowered.program.fields(filled, &rest.expr()));
        let body = round(fields[0].clone());

        steps.bind(rest.clone(), value);

        match fields.get(1) {
            Some(tail) => {
                let cursor = Cursor { var: rest, next: tail.clone(), has_next: Expr::boolean(true) };

                self.repeat(
                    Loop { condition, body, invariant: Expr::boolean(true), cursor: Some(cursor), span },
                    steps,
                )
            }
            None => {
                let once = Expr::let_in(self.unnamed(body.ty().clone()), body, Expr::unit());

                self.value(&Expr::if_else(condition, once, Expr::unit(), Type::Unit), steps)
            }
        }
    }

    /// `source.map(action)`, as a loop that gathers the results from the last to the first.
    pub(super) fn map_each(
        &mut self,
        source: &Expr,
        action: &Expr,
        whole: &Expr,
        steps: &mut Steps,
    ) -> Rewritten<Expr> {
        let (symbols, refusal) =
            (&self.lowered.symbols, || instead(action.span(), "this `map`", "write a `for` loop"));
        let list = symbols.sequence_class(Sequence::List).ok_or_else(refusal)?;
        let reverse = symbols[list].methods.get("reverse").and_then(|all| all.first().copied());
        let (Kind::Lambda(params, body), Some((cons, nil)), Some(reverse)) =
            (action.kind(), symbols.list_constructors(list), reverse)
        else {
            return Err(refusal());
        };

        let ty = whole.ty().at_class(list);
        let (gathered, result) = (self.unnamed(ty.clone()), self.unnamed(body.ty().clone()));
        let longer = Expr::op(Op::New(cons), vec![result.expr(), gathered.expr()], ty.clone());
        let round = Expr::let_in(
            result,
            body.clone(),
            Expr::op(Op::Effect(Effect::Assign), vec![gathered.expr(), longer], Type::Unit),
        );

        steps.bind(gathered.clone(), Expr::op(Op::New(nil), Vec::new(), ty.clone()));
        self.for_each(
            source,
            &Expr::new(Kind::Lambda(params.clone(), round), action.ty().clone()),
            whole.span(),
            steps,
        )?;

        let types = ty.parts().into_iter().cloned().collect();

        Ok(Expr::op(Op::Call(reverse, types), vec![self.version(&gathered).expr()], whole.ty().clone()))
    }

    /// A definition in a `for` is evaluated in each round here. That must be as good as doing it before the first.
    fn require_independent_values(&self, body: &Expr) -> Rewritten<()> {
        let (lowered, effects) = (&*self.lowered, self.effects);
        let is_value = |code: &Expr| {
            !code.span().is_empty()
                && lowered.symbols.values_in_for.iter().any(|value| value.contains(code.span()))
        };
        let may_fail = |code: &Expr| {
            !matches!(
                code.kind(),
                Kind::Var(_) | Kind::Literal(_) | Kind::Op(Op::Add | Op::Sub | Op::Mul | Op::Project(_), _)
            )
        };
        let (written, may_end_early) = (effects.writes(lowered, body), returns(body));

        let depends = |code: &Expr| {
            is_value(code)
                && (effects.is_step(code)
                    || (may_end_early && may_fail(code))
                    || effects.reads(code).iter().any(|var| written.contains(var)))
        };

        match body.find_all(depends).first() {
            Some(value) => Err(instead(
                value.span(),
                "this definition in a `for` whose body has effects",
                "make it a `val` in the body",
            )),
            None => Ok(()),
        }
    }

    /// The elements are taken at the start. On the JVM, those of an array or a lazy filter would show the changes.
    fn require_unchanged_source(&self, source: &Expr, action: &Expr) -> Rewritten<()> {
        let lowered = &*self.lowered;
        let is_live = |code: &Expr| match lowered.standard_call(code) {
            Some(("withFilter", _)) => true,
            _ => self.is_implicit_copy(code) || lowered.holds_state(code.ty()) || lowered.is_lazy(code.ty()),
        };

        let written = self.effects.writes(lowered, action);

        if is_live(source) && self.effects.reads(source).iter().any(|var| written.contains(var)) {
            return Err(instead(
                source.span(),
                "a loop over what it changes",
                "loop over the `indices`, or over a `toList`",
            ));
        }

        Ok(())
    }

    fn as_counter(&self, source: &Expr) -> Option<Counter> {
        let (name, args) = self.lowered.standard_call(source)?;
        let program = &self.lowered.program;

        match (name, args) {
            ("indices", [sequence]) => {
                let length = program
                    .function_ids()
                    .find(|&id| program[id].flags.list_role == Some(ListRole::Length))?;
                let end = program.call(
                    length,
                    sequence.ty().parts().into_iter().cloned().collect(),
                    vec![sequence.clone()],
                );

                Some(Counter { from: Expr::number(0, Type::Int), end, step: 1, is_inclusive: false })
            }
            ("until" | "to", [from, end, step @ ..]) if from.ty().is_integer() => {
                let step = step.first().map_or(Some(1), |step| {
                    i32::try_from(step.as_number()?).ok().filter(|&step| step != 0)
                })?;

                Some(Counter {
                    from: from.clone(),
                    end: end.clone(),
                    step: step.into(),
                    is_inclusive: name == "to",
                })
            }
            _ => None,
        }
    }

    fn count(
        &mut self,
        counter: Counter,
        element: &Var,
        round: &dyn Fn(Expr) -> Expr,
        span: Span,
        steps: &mut Steps,
    ) -> Rewritten<Expr> {
        let Counter { from, end, step, is_inclusive } = counter;
        let ty = from.ty().clone();
        let (var, last) =
            (self.lowered.program.fresh.var(&element.name, ty.clone()), self.unnamed(ty.clone()));

        for (name, bound) in [(&var, &from), (&last, &end)] {
            let value = self.value(bound, steps)?;

            steps.bind(name.clone(), value);
        }

        let (strictly, or_equal) = if step > 0 { (Op::Lt, Op::Le) } else { (Op::Gt, Op::Ge) };
        let condition =
            Expr::relation(if is_inclusive { or_equal.clone() } else { strictly }, var.expr(), last.expr());
        let limit = ty
            .range()
            .filter(|_| is_inclusive || step.abs() > 1)
            .map(|(least, greatest)| if step > 0 { greatest } else { least } - step);
        let has_next = limit.map_or(Expr::boolean(true), |limit| {
            Expr::relation(or_equal, var.expr(), Expr::number(limit, ty.clone()))
        });
        let next = Expr::arithmetic(Op::Add, var.expr(), Expr::number(step, ty));
        let body = round(var.expr());

        self.repeat(
            Loop {
                condition,
                body,
                invariant: Expr::boolean(true),
                cursor: Some(Cursor { var, next, has_next }),
                span,
            },
            steps,
        )
    }

    fn repeat(&mut self, written: Loop, steps: &mut Steps) -> Rewritten<Expr> {
        let code = Expr::tuple(vec![written.condition.clone(), written.body.clone()]);
        let cursor = written.cursor.iter().map(|cursor| cursor.var.clone());
        let changed: Vec<Var> = cursor.chain(self.effects.writes(self.lowered, &code)).collect();
        let first: Vec<Var> = changed.iter().map(|var| self.version(var).clone()).collect();
        let packed = packed_type(&Type::Unit, &changed);
        let either = returns(&code).then(|| self.or_returned(packed.clone())).transpose()?;

        let before = self.here.clone();
        let params = changed.iter().map(|var| self.next_version(var)).collect();
        let id = self.add_loop(params, either.clone().unwrap_or(packed), written.span);
        let around = self.pending.extra_captures.get(&self.host).into_iter().flatten();
        let known =
            first.iter().chain(&self.lowered.program[self.host].params).chain(around).cloned().collect();

        self.pending.extra_captures.insert(id, known);

        let outer =
            (std::mem::replace(&mut self.host, id), std::mem::replace(&mut self.exit, either.clone()));
        let body = self.loop_body(&written, &changed)?;

        (self.host, self.exit) = outer;
        self.here.versions = before.versions;

        // The next round changes it again.
        for var in
            changed.iter().filter(|var| self.effects.mutated.contains(var) && before.owned.contains(var))
        {
            self.require_owned(&var.expr().at(written.span))?;
        }

        self.adopt_local_functions(id, &body);
        self.lowered.program[id].body = Some(body);

        let marker = self.unnamed(Type::Unit);

        self.pending.markers.insert(id, marker.clone());
        steps.bind(marker, Expr::unit());

        let call = self.call_loop(id, &changed, written.span);
        let outcome = if either.is_some() { self.unless_returned(call, steps) } else { call };

        Ok(self.unpack(outcome, &Type::Unit, &changed, steps))
    }

    fn loop_body(&mut self, written: &Loop, changed: &[Var]) -> Rewritten<Expr> {
        let (mut head, mut round) = (Steps::default(), Steps::default());
        let ty = self.lowered.program[self.host].result.clone();

        if !written.invariant.is_true() {
            head.check(
                Check::LoopInvariant,
                self.without_effects(&written.invariant)?,
                written.invariant.span(),
            );
        }

        let condition = self.value(&written.condition, &mut head)?;
        let done = self.stopping(changed);
        let body = if self.lowered.holds_state(written.body.ty()) {
            self.discarded(&written.body)
        } else {
            written.body.clone()
        };
        let value = self.value(&body, &mut round)?;

        self.settled(value, &mut round);

        if let Some(Cursor { var, next, has_next }) = &written.cursor {
            let (has_next, next, last) =
                (self.rewritten(has_next)?, self.rewritten(next)?, self.stopping(changed));
            let ty = ty.clone();

            round.push(move |rest| Expr::if_else(has_next, rest, last, ty));
            round.bind(self.next_version(var), next);
        }

        let again = round.close(self.call_loop(self.host, changed, written.span));

        Ok(head.close(Expr::op(Op::If, vec![condition, again, done], ty)))
    }

    fn stopping(&mut self, changed: &[Var]) -> Expr {
        let state = self.pack(
            Expr::unit(),
            &Type::Unit,
            changed,
            packed_type(&Type::Unit, changed),
            &mut Steps::default(),
        );

        self.staying(state, self.exit.as_ref())
    }

    fn call_loop(&self, id: FunId, changed: &[Var], span: Span) -> Expr {
        let function = &self.lowered.program[id];
        let args = changed.iter().map(|var| self.version(var).expr()).collect();

        node(Op::Call(id, function.own_types()), args, function.result.clone(), span)
    }

    /// It has the name of the function that it is written in, since reports speak of that.
    fn add_loop(&mut self, params: Vec<Var>, result: Type, span: Span) -> FunId {
        let outer = self.lowered.program[self.function].clone();
        let mut flags = margay_ir::Flags::default();

        (flags.local, flags.is_loop, flags.partial_context) = (true, true, true);
        (flags.wrapping, flags.trusted, flags.bundled) =
            (outer.flags.wrapping, outer.flags.trusted, outer.flags.bundled);

        let function =
            Function { params, captured: 0, result, decreases: Vec::new(), body: None, flags, span, ..outer };
        let id = self.lowered.add_function(function, self.function);
        let info = &mut self.lowered.symbols[id];

        (info.owner.function, info.is_extern, info.is_lazy) = (Some(self.host), false, false);
        id
    }

    /// The local functions that are written in the loop are now inside its function.
    fn adopt_local_functions(&mut self, id: FunId, body: &Expr) {
        for (&local, marker) in &self.pending.markers {
            if body.exists(|inner| matches!(inner.kind(), Kind::Let(var, ..) if var == marker)) {
                self.lowered.symbols[local].owner.function = Some(id);
            }
        }
    }
}
