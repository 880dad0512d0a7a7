//! Calls, their contracts, and their unfolding.

use margay_ir::{Check, Expr, FunId, Kind, Span, TypeMap, Types};

use super::{Encoder, Frame, Meaning, Mode, Origin, Site};
use crate::sorts::SortId;
use crate::terms::{Head, Term};
use crate::{Error, Result};

#[derive(Clone)]
pub struct Call {
    pub function: FunId,
    pub types: Types,
    pub args: Vec<Term>,
    /// What stands for the result: the call itself, or its body if that was inlined.
    pub value: Term,
    /// True if the execution makes this call and the call returns.
    pub returns: Term,
    pub origin: Origin,
    /// Whether there is more to assert about it.
    pub is_pending: bool,
    has_contract: bool,
}

impl Encoder<'_> {
    /// A contract that calls its own function would otherwise be instantiated for ever.
    const DEEPEST_CONTRACT: u32 = 2;

    pub(super) fn call(
        &mut self,
        id: FunId,
        types: Types,
        args: Vec<Term>,
        span: Span,
        frame: &mut Frame,
    ) -> Result<Term> {
        let function = &self.program[id];
        if function.unsupported.is_some() {
            return Err(Error::Inexpressible("a call to an unsupported function"));
        }

        if frame.mode == Mode::Check
            && frame.function.is_some_and(|caller| self.graph.group(caller).contains(&id))
        {
            let guard = self.allow_stop(frame);
            let at_entry = Frame { guard, mode: Mode::Tolerate, caught: Vec::new(), ..frame.clone() };
            self.sites.push(Site {
                frame: at_entry,
                callee: id,
                types: types.clone(),
                args: args.clone(),
                span,
            });
        }

        if let Some(pre) =
            function.pre.as_ref().filter(|_| frame.mode != Mode::Assume || !frame.caught.is_empty())
        {
            // A failure inside the precondition is the callee's own obligation.
            let mut inside = self.frame_of(id, &types, &args, frame.guard, frame.origin);
            let holds = self.encode(pre, &mut inside)?;
            self.check(holds, Check::Precondition(id), span, frame);
        }

        if function.flags.reveals {
            self.reveal(&args)?;
        }

        let call = self.register(id, types, args, frame.origin)?;
        self.assert_under(frame.guard, call.returns);
        let result = TypeMap::new(&function.type_params, &call.types).apply(&function.result);
        self.assume_instantiated_type(call.value, &result, frame)?;
        Ok(call.value)
    }

    pub(super) fn frame_of(
        &self,
        id: FunId,
        types: &Types,
        args: &[Term],
        guard: Term,
        origin: Origin,
    ) -> Frame {
        let function = &self.program[id];
        let mut frame = Frame {
            types: TypeMap::new(&function.type_params, types),
            guard,
            origin,
            ..Frame::new(Mode::Assume, Some(id))
        };
        frame.bind(&function.params, args);
        frame
    }

    /// The body, unless the function is known only by its contract.
    pub fn known_body(&self, id: FunId) -> Option<&Expr> {
        let function = &self.program[id];
        function.body.as_ref().filter(|_| self.theory.opaque != Some(id) && !function.flags.opaque)
    }

    fn register(&mut self, id: FunId, types: Types, args: Vec<Term>, origin: Origin) -> Result<Call> {
        let function = &self.program[id];
        let result = TypeMap::new(&function.type_params, &types).apply(&function.result);
        let sort = self.terms.sorts.of(self.program, &result)?;

        let mut erased: Types = types.iter().map(|ty| self.program.erase(ty)).collect();
        if erased != types && self.graph.sees_type_arguments(self.program, id) {
            erased = types.clone();
        }
        let instance = TypeMap::new(&function.type_params, &types);
        let param_types = function.params.iter().map(|param| instance.apply(&param.ty));
        let term = if self.may_tell_apart(param_types) && self.may_compare_references(id) {
            self.terms.fresh(sort)
        } else {
            self.uninterpreted(Meaning::Function(id, erased), &args, sort)
        };
        let key = (term, types.clone());
        if let Some(known) = self.calls.get_mut(&key) {
            known.origin.facts = known.origin.facts.min(origin.facts);
            return Ok(known.clone());
        }

        let returns = self.terms.fresh(SortId::BOOL);
        let mut call = Call {
            function: id,
            types,
            args,
            value: term,
            returns,
            origin,
            is_pending: true,
            has_contract: false,
        };

        let is_inlined =
            self.known_body(id).is_some() && !self.graph.is_recursive(id) && !function.has_holes();
        if let Some(body) = function.body.as_ref().filter(|_| is_inlined) {
            let mut frame = self.frame_of(id, &call.types, &call.args, returns, origin);
            call.value = self.encode(body, &mut frame)?;
        }

        let has_more = !is_inlined && self.known_body(id).is_some();
        call.has_contract = is_inlined || origin.contracts < Self::DEEPEST_CONTRACT;
        call.is_pending = has_more || !call.has_contract;
        self.calls.insert(key, call.clone());

        if call.has_contract {
            self.assume_contract(
                &call,
                Origin { contracts: origin.contracts + u32::from(!is_inlined), ..origin },
            )?;
        }
        Ok(call)
    }

    fn assume_contract(&mut self, call: &Call, origin: Origin) -> Result<()> {
        let function = &self.program[call.function];
        let mut frame = self.frame_of(call.function, &call.types, &call.args, call.returns, origin);

        if let Some(pre) = &function.pre {
            self.check_all(pre, Check::Precondition(call.function), &mut frame)?;
        }
        if let Some(post) =
            function.post.as_ref().filter(|_| !self.theory.without_post.contains(&call.function))
        {
            frame.values.push((post.result.id, call.value));
            self.check_all(&post.condition, Check::Postcondition, &mut frame)?;
        }
        Ok(())
    }

    /// Unfolds the calls that match on a known constructor. That decides a branch, so it needs no model.
    pub fn unfold_decided_calls(&mut self) -> Result<()> {
        const MOST_WAVES: usize = 3;
        const WIDEST_WAVE: usize = 60;

        for _ in 0..MOST_WAVES {
            let decided = (0..self.calls.len())
                .filter(|&index| self.calls[index].is_pending && self.is_decided(&self.calls[index]));
            decided
                .take(WIDEST_WAVE)
                .collect::<Vec<_>>()
                .into_iter()
                .try_for_each(|index| self.unfold(index))?;
        }
        Ok(())
    }

    fn is_decided(&self, call: &Call) -> bool {
        let Some(Kind::Match(scrutinee, _)) = self.known_body(call.function).map(Expr::kind) else {
            return false;
        };
        let mut inspected = self.program[call.function]
            .params
            .iter()
            .zip(&call.args)
            .filter(|(param, _)| scrutinee.uses(param) > 0)
            .peekable();
        inspected.peek().is_some()
            && inspected.all(|(_, &arg)| matches!(self.terms[arg].head, Head::Construct(_) | Head::Number(_)))
    }

    /// Asserts what is still unsaid about the call at `index`.
    pub fn unfold(&mut self, index: usize) -> Result<()> {
        self.calls[index].is_pending = false;
        let call = self.calls[index].clone();
        let origin = Origin { unfoldings: call.origin.unfoldings + 1, contracts: 0, ..call.origin };

        if !call.has_contract {
            self.assume_contract(&call, Origin { contracts: 1, ..origin })?;
        }
        self.known_body(call.function).cloned().map_or(Ok(()), |body| self.assume_body(&call, &body, origin))
    }

    fn assume_body(&mut self, call: &Call, body: &Expr, origin: Origin) -> Result<()> {
        let mut frame = self.frame_of(call.function, &call.types, &call.args, call.returns, origin);

        // An equation for each branch keeps constructors in sight of the calls that take them apart.
        let mut equate = |encoder: &mut Self, frame: &mut Frame, value: Term| {
            let equal = encoder.terms.eq(call.value, value);
            encoder.assert_under(frame.guard, equal);
            Ok(())
        };
        self.encode_then(body, &mut frame, &mut equate, true).map(drop)
    }

    /// Unfolds the calls to `@opaque` functions that gave one of `values`.
    fn reveal(&mut self, values: &[Term]) -> Result<()> {
        /// A function that unfolds its own calls would go on for ever.
        const DEEPEST: u32 = 2;

        let program = self.program;
        let is_meant = |call: &&Call| {
            values.contains(&call.value)
                && program[call.function].flags.opaque
                && self.theory.opaque != Some(call.function)
                && call.origin.unfoldings < DEEPEST
        };
        for call in self.calls.values().filter(is_meant).cloned().collect::<Vec<_>>() {
            if let Some(body) = &program[call.function].body
                && self.revealed.insert(call.returns)
            {
                self.assume_body(
                    &call,
                    body,
                    Origin { unfoldings: call.origin.unfoldings + 1, ..call.origin },
                )?;
            }
        }
        Ok(())
    }
}
