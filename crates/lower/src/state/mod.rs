//! Turns imperative code into functions.
//!
//! Each assignment defines a new *version* of its variable. A loop becomes a local function of the variables that
//! it changes. A function that changes its arguments, or variables around it, returns their last versions too.
//! That is exact as long as whatever is changed in place has one name, which `ownership` sees to.

mod branches;
mod calls;
mod effects;
mod loops;
mod ownership;
mod places;
mod steps;

use indexmap::IndexMap;
use margay_ir::{CallGraph, Case, Check, Effect, Expr, FunId, Kind, Op, Span, Type, Unsupported, Var};
use margay_typer::Role;
use rustc_hash::FxHashSet;

use crate::code::Pending;
use crate::{Lowered, instead, node};
use effects::Effects;
use steps::Steps;

type Rewritten<T> = Result<T, Unsupported>;

/// What is known at one point of the code.
#[derive(Clone, Default)]
struct Point {
    /// For each variable that has been changed, the one that has its value now.
    versions: IndexMap<Var, Var>,
    /// The variables whose mutable parts no other name leads to.
    owned: FxHashSet<Var>,
}

/// Rewrites one function.
struct Rewriter<'a> {
    lowered: &'a mut Lowered,
    pending: &'a mut Pending,
    effects: &'a Effects,
    /// The functions whose results share nothing mutable with anything else.
    makers: &'a FxHashSet<FunId>,
    function: FunId,
    /// Its result type, with the types of the variables that it changes.
    result: Type,
    /// The versions at its start.
    first_versions: IndexMap<Var, Var>,
    here: Point,
    /// The function or the loop that the code at hand goes into.
    host: FunId,
    /// The `Either` that the code at hand gives, if a `return` in it must say so with a `Left`.
    exit: Option<Type>,
    /// Whether each result so far is new.
    makes_result: bool,
    /// The place of the last call whose result is dropped.
    dropped: Span,
    /// The places of the effects so far.
    done: FxHashSet<Span>,
}

impl Lowered {
    pub(crate) fn remove_state(&mut self, pending: &mut Pending) {
        if !pending.has_effects {
            return;
        }

        let is_snapshot =
            |code: &Expr| matches!(code.as_op(), Some((Op::Effect(Effect::Old | Effect::Copy), _)));

        for (id, body) in self.own_bodies() {
            self.program[id].flags.takes_snapshots = body.exists(is_snapshot);
        }

        let effects = Effects::of(self);
        let mut makers = FxHashSet::default();

        for id in CallGraph::new(&self.program).closure(self.program.function_ids()) {
            let Some(body) = self.program[id].body.clone() else { continue };

            if !effects.concerns(id, &body) && !self.holds_state(&self.program[id].result) {
                continue;
            }

            let mut rewriter = Rewriter {
                result: self.program[id].result.clone(),
                lowered: self,
                pending,
                effects: &effects,
                makers: &makers,
                function: id,
                first_versions: IndexMap::new(),
                here: Point::default(),
                host: id,
                exit: None,
                makes_result: true,
                dropped: Span::default(),
                done: FxHashSet::default(),
            };

            match rewriter.enter().and_then(|()| rewriter.with_contracts(&body)) {
                Ok(rewritten) => {
                    let is_maker = rewriter.makes_result && !rewriter.takes_part_in_overriding();

                    makers.extend(is_maker.then_some(id));
                    self.map.returning.extend(effects::returns(&body).then_some(id));
                    self.program[id].body = Some(if effects.concerns(id, &body) { rewritten } else { body });
                }
                Err(cause) if cause.span.is_empty() => {
                    self.discard(id, Unsupported { span: self.program[id].span, ..cause })
                }
                Err(cause) => self.discard(id, cause),
            }
        }
    }
}

impl Rewriter<'_> {
    /// Gives the function a parameter for each `var` around it that it uses, and its new result type.
    fn enter(&mut self) -> Rewritten<()> {
        let (id, effects) = (self.function, self.effects);
        let (info, span) = (&self.lowered.symbols[id], self.lowered.program[id].span);
        let is_called_plainly = info.role == Role::Def && !info.is_lazy && &*info.name != "unapply";

        self.makes_result = is_called_plainly;

        if !is_called_plainly && (!effects.written_by(id).is_empty() || !effects.captured_by(id).is_empty()) {
            return Err(instead(
                span,
                "a `val` that uses a `var` around it",
                "make it a `def`, or a plain local `val`",
            ));
        }

        if !effects.written_by(id).is_empty() && self.takes_part_in_overriding() {
            return Err(instead(
                span,
                "overriding among methods that change something",
                "return the new value",
            ));
        }

        self.own_parameters()?;

        for var in effects.captured_by(id) {
            let param = self.next_version(var);
            let function = &mut self.lowered.program[id];

            function.params.push(param);
            function.captured += 1;
            function.flags.partial_context = true;
            self.here.owned.insert(var.clone());
        }

        self.first_versions = self.here.versions.clone();

        if !effects.written_by(id).is_empty() {
            self.result = steps::packed_type(&self.result, effects.written_by(id));
            self.lowered.program[id].result = self.result.clone();
            self.lowered.program[id].flags.returns_state = true;
        }

        let measures = std::mem::take(&mut self.lowered.program[id].decreases);

        self.lowered.program[id].decreases =
            measures.iter().filter_map(|measure| self.without_effects(measure).ok()).collect();
        Ok(())
    }

    /// The `ensuring` of a whole function also holds of what it `return`s, and sees the last versions.
    fn with_contracts(&mut self, code: &Expr) -> Rewritten<Expr> {
        let Kind::Let(result, value, check) = code.kind() else { return self.ending(code) };
        let Some((op @ Op::Assert(Check::Postcondition), [condition, same])) = check.as_op() else {
            return self.ending(code);
        };

        if same.as_var() != Some(result) {
            return self.ending(code);
        }

        let value = self.with_contracts(value)?;
        let written = self.effects.written_by(self.function);
        let (mut whole, mut parts) = (result.clone(), Steps::default());

        self.here.versions = self.first_versions.clone();

        if !written.is_empty() {
            whole = self.unnamed(self.result.clone());

            let own = self.unpack(whole.expr(), &result.ty, written, &mut parts);

            parts.bind(result.clone(), own);
        }

        let condition = parts.close(self.without_effects(condition)?).at(condition.span());
        let check = node(op.clone(), vec![condition, whole.expr()], self.result.clone(), check.span());

        Ok(Expr::spanned(Kind::Let(whole, value, check), self.result.clone(), code.span()))
    }

    /// The `code` that the function ends with.
    fn ending(&mut self, mut code: &Expr) -> Rewritten<Expr> {
        let mut steps = Steps::default();

        while let Some(rest) = self.first_statement(code, &mut steps)? {
            code = rest;
        }

        let last = match code.kind() {
            Kind::Match(..) | Kind::Op(Op::If, _) => self.ending_branches(code, &mut steps)?,
            _ => self.finished(code, &mut steps)?,
        };

        Ok(steps.close(last))
    }

    /// What the function gives if `code` is its result.
    fn finished(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        self.makes_result &= self.is_new_result(code, code);

        let value = self.value(code, steps)?;
        let written = self.effects.written_by(self.function);

        Ok(if written.is_empty() {
            value
        } else {
            self.pack(value, code.ty(), written, self.result.clone(), steps)
        })
    }

    /// If `code` starts with a `val` or a check, adds that to `steps` and gives the rest.
    fn first_statement<'e>(&mut self, code: &'e Expr, steps: &mut Steps) -> Rewritten<Option<&'e Expr>> {
        match code.kind() {
            Kind::Let(var, value, rest) => {
                let is_dropped = var.name.is_empty() && rest.uses(var) == 0;

                // `buffer += x` gives the buffer, which as a statement is no second name for it.
                if is_dropped
                    && self.lowered.holds_state(value.ty())
                    && !matches!(value.as_op(), Some((Op::Call(..), _)))
                {
                    let statement = self.discarded(value);
                    let statement = self.value(&statement, steps)?;

                    steps.bind_at(self.unnamed(Type::Unit), statement, code.span());
                    return Ok(Some(rest));
                }

                let is_new = self.is_new(value);

                if is_dropped && matches!(value.as_op(), Some((Op::Call(..), _))) {
                    self.dropped = value.span();
                }

                let value = self.value(value, steps)?;

                steps.bind_at(var.clone(), value, code.span());
                self.here.owned.extend(is_new.then(|| var.clone()));
                Ok(Some(rest))
            }
            Kind::Op(Op::Assert(check), parts) => {
                // A `require` in a loop is no caller's business.
                let is_inner = matches!(check, Check::Precondition(_)) && self.host != self.function;
                let condition = self.value(&parts[0], steps)?;

                steps.check(if is_inner { Check::Assertion } else { *check }, condition, code.span());
                Ok(Some(&parts[1]))
            }
            _ => Ok(None),
        }
    }

    /// `code` with `()` for each of its results.
    fn discarded(&mut self, code: &Expr) -> Expr {
        let kind = match code.kind() {
            Kind::Var(_) => return Expr::unit(),
            Kind::Let(var, value, rest) => Kind::Let(var.clone(), value.clone(), self.discarded(rest)),
            Kind::Op(op @ (Op::If | Op::Assert(_)), parts) => {
                let branches = parts[1..].iter().map(|branch| self.discarded(branch));

                Kind::Op(op.clone(), std::iter::once(parts[0].clone()).chain(branches).collect())
            }
            Kind::Match(scrutinee, cases) => {
                let case = |case: &Case| Case { body: self.discarded(&case.body), ..case.clone() };

                Kind::Match(scrutinee.clone(), cases.iter().map(case).collect())
            }
            _ => Kind::Let(
                self.lowered.program.fresh.var("dropped", code.ty().clone()),
                code.clone(),
                Expr::unit(),
            ),
        };

        Expr::spanned(kind, Type::Unit, code.span())
    }

    /// Adds the effects of `code` to `steps`, and gives its value.
    fn value(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        if self.effects.acts_outside(self.lowered, code) {
            return self.stepwise(code, steps);
        }

        let rewritten = self.rewritten(code)?;

        self.note_sharing(code)?;
        Ok(rewritten)
    }

    /// For a place where nothing may be changed.
    fn without_effects(&mut self, code: &Expr) -> Rewritten<Expr> {
        if self.effects.acts_outside(self.lowered, code) {
            return Err(instead(
                code.span(),
                "an assignment or a `return` here",
                "make it a statement of its own",
            ));
        }

        self.rewritten(code)
    }

    /// `code` changes nothing but its own variables.
    fn rewritten(&mut self, code: &Expr) -> Rewritten<Expr> {
        if code.is_hole() {
            self.note_hole(code)?;
        }

        match code.kind() {
            Kind::Var(var) => return Ok(self.version(var).expr().at(code.span())),
            Kind::Op(Op::Effect(Effect::Copy), parts) => return self.rewritten(&parts[0]),
            Kind::Op(Op::Effect(Effect::Old), parts) => {
                let now = std::mem::replace(&mut self.here.versions, self.first_versions.clone());
                let old = self.rewritten(&parts[0]);

                self.here.versions = now;
                return old;
            }
            _ => {}
        }

        let is_step = self.effects.is_step(code);

        if is_step || code.children().into_iter().any(|child| self.effects.acts_outside(self.lowered, child))
        {
            let mut steps = Steps::default();
            let value = self.stepwise(code, &mut steps)?;

            return Ok(steps.close(value));
        }

        let mut children = code
            .children()
            .into_iter()
            .map(|child| self.rewritten(child))
            .collect::<Rewritten<Vec<_>>>()?
            .into_iter();

        Ok(self.with_captured_arguments(
            code.map_children(|child, _| children.next().unwrap_or_else(|| child.clone())),
        ))
    }

    fn stepwise(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        if let Some(rest) = self.first_statement(code, steps)? {
            return self.value(rest, steps);
        }

        // Lowering copies an argument into the defaults that mention it.
        if self.effects.is_step(code) && !code.span().is_empty() && !self.done.insert(code.span()) {
            return Err(instead(code.span(), "an effect in this argument", "give its value a name first"));
        }

        match code.kind() {
            Kind::Match(..) | Kind::Op(Op::If | Op::And | Op::Or | Op::Implies, _) => {
                self.branches(code, steps)
            }
            Kind::Op(Op::Effect(Effect::Assign), parts) => {
                self.assignment(&parts[0], &parts[1], code.span(), steps)
            }
            Kind::Op(Op::Effect(Effect::While), parts) => self.while_loop(parts, code.span(), steps),
            Kind::Op(Op::Effect(Effect::Measure), parts) => self.measure(parts),
            Kind::Op(Op::Effect(Effect::Return), parts) => {
                let finished = self.finished(&parts[0], steps)?;

                steps.end_with(self.leaving(finished));
                Ok(Expr::unreachable(code.ty().clone()))
            }
            _ if let Some(("foreach", [source, action])) = self.lowered.standard_call(code) => {
                self.for_each(source, action, code.span(), steps)
            }
            _ if let Some(("map", [source, action])) = self.lowered.standard_call(code)
                && self.lowered.sequence_kind(source.ty()).is_some_and(|kind| !kind.is_lazy())
                && self.effects.acts_outside(self.lowered, action) =>
            {
                self.map_each(source, action, code, steps)
            }
            Kind::Op(Op::Try(_), _) => Err(instead(
                code.span(),
                "an assignment or a `return` inside `try`",
                "let the `try` give a value",
            )),
            Kind::Op(op, operands) if !matches!(op, Op::Hole | Op::Effect(_)) => {
                self.operation(code, op, operands, steps)
            }
            _ => Err(instead(
                code.span(),
                "an assignment or a `return` inside a function value",
                "use a `for` loop, or a fold",
            )),
        }
    }

    fn note_hole(&mut self, hole: &Expr) -> Rewritten<()> {
        if self.host != self.function {
            return Err(instead(hole.span(), "a hole inside a loop", "move it into a function of its own"));
        }

        if let Some(info) = self.lowered.map.holes.get_mut(&hole.span()) {
            info.versions = self.here.versions.clone().into_iter().collect();
        }

        Ok(())
    }

    fn version<'v>(&'v self, var: &'v Var) -> &'v Var {
        self.here.versions.get(var).unwrap_or(var)
    }

    fn next_version(&mut self, var: &Var) -> Var {
        let next = self.lowered.program.fresh.var(&var.name, var.ty.clone());

        self.here.versions.insert(var.clone(), next.clone());
        next
    }

    fn unnamed(&mut self, ty: Type) -> Var {
        self.lowered.program.fresh.var("", ty)
    }
}
