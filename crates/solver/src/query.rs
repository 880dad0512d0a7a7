//! Queries, and the loop that unfolds calls until one is answered.

use margay_eval::{Evaluator, Test};
use margay_ir::{Cancel, Check, Expr, FunId, Path, Span, Step, Type, TypeMap, Types, Var};

use crate::backend::{Answer, Backend, Integers, Launcher};
use crate::encode::{Encoder, Failure, Frame, Mode};
use crate::model::Model;
use crate::sorts::SortId;
use crate::terms::{Term, Terms};
use crate::{Error, Fact, Result, Theory};

/// Answers queries about one program. Its answers depend only on the queries it has been asked.
pub struct Solver {
    launcher: Launcher,
    evaluator: Evaluator,
    cancel: Cancel,
    terms: Terms,
    /// Started on first use, which takes a few milliseconds.
    backend: Option<Box<dyn Backend>>,
    /// Likewise, for the theories that prefer integers.
    integer_backend: Option<Box<dyn Backend>>,
    /// Likewise, for those that also have exact products.
    product_backend: Option<Box<dyn Backend>>,
}

impl Solver {
    pub fn new(launcher: impl Into<Launcher>, evaluator: &Evaluator, cancel: &Cancel) -> Self {
        Self {
            launcher: launcher.into(),
            evaluator: evaluator.clone(),
            cancel: cancel.clone(),
            terms: Terms::new(),
            backend: None,
            integer_backend: None,
            product_backend: None,
        }
    }

    pub fn query(&mut self, theory: Theory) -> Query<'_> {
        Query {
            backend: match (theory.prefers_integers, theory.has_products) {
                (true, true) => &mut self.product_backend,
                (true, false) => &mut self.integer_backend,
                (false, _) => &mut self.backend,
            },
            encoder: Encoder::new(
                self.evaluator.program(),
                self.evaluator.call_graph(),
                theory,
                &mut self.terms,
            ),
            launcher: &self.launcher,
            is_started: false,
            last_answer: Answer::Sat,
            cancel: &self.cancel,
            frame: Frame::new(Mode::Assume, None),
        }
    }
}

/// How long a search may go on, counted in steps and never in time.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub rounds: u32,
    /// How many calls may be unfolded in all.
    pub unfoldings: usize,
    /// The solver's own resource limit, for each check.
    pub steps: u32,
    pub refute: Refute,
}

/// When to look for a failing input too, and not only for a proof that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refute {
    Never,
    /// Each model is replayed, but only the last round asks for one that is sure to be real.
    AtLast,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObligationId(usize);

/// A place where an execution might fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obligation {
    pub id: ObligationId,
    pub check: Check,
    pub span: Span,
}

/// A call within a group of mutually recursive functions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CallSite {
    index: usize,
    pub callee: FunId,
    pub types: Types,
    pub span: Span,
}

#[derive(Debug)]
pub enum Outcome {
    /// No execution fails at any of the obligations.
    Impossible,
    /// The caller confirmed that these inputs fail.
    Confirmed(Test),
    /// With the obligations that failed in the last model, which may not be real.
    Unknown(Vec<ObligationId>),
}

pub struct Query<'a> {
    encoder: Encoder<'a>,
    launcher: &'a Launcher,
    backend: &'a mut Option<Box<dyn Backend>>,
    is_started: bool,
    last_answer: Answer,
    cancel: &'a Cancel,
    frame: Frame,
}

impl<'a> Query<'a> {
    /// Beyond this many waiting calls, only those that the current model makes are unfolded.
    const FEW_CALLS: usize = 12;
    /// Most proofs need each call of the goal unfolded once. That is done at once if the bodies have no more nodes.
    const LITTLE_CODE: usize = 1500;
    const MOST_AT_ONCE: usize = 60;

    /// Reads what follows as code of `function`: its arithmetic may wrap if that of the function may, and no
    /// class invariant is assumed that the function helps to decide.
    pub fn within(&mut self, function: FunId) {
        self.frame.function = Some(function);
    }

    /// Introduces the variables that a failing test gives values to.
    pub fn inputs(&mut self, vars: &[Var]) -> Result<()> {
        for var in vars {
            self.encoder.pointwise.reads_sets |=
                self.encoder.program.can_hold(&var.ty, &|ty| matches!(ty, Type::Set(_)));
            let value = self.encoder.arbitrary(&var.ty, &self.frame)?;
            self.frame.values.push((var.id, value));
            self.encoder.inputs.push((value, var.ty.clone()));
        }
        Ok(())
    }

    /// Considers only executions that follow `path` to its end.
    pub fn follow(&mut self, path: &Path) -> Result<()> {
        for step in path.steps() {
            match step {
                Step::Assume(fact) => self.encoder.check_all(fact, Check::Assertion, &mut self.frame)?,
                Step::Bind(var, value) => {
                    let value = self.encoder.encode(value, &mut self.frame)?;
                    self.frame.values.push((var.id, value));
                }
            }
        }
        Ok(())
    }

    /// Assumes that the calls in `hypothesis` return, and that it is true unless a check in it fails.
    pub fn suppose(&mut self, hypothesis: &Expr) -> Result<()> {
        let holds = self.encoder.is_not_false(hypothesis, &self.frame)?;
        self.encoder.assert(holds);
        Ok(())
    }

    /// Fails where `claim` is evaluated to false. The functions that it calls must be known to return.
    pub fn never_false(&mut self, claim: &Expr) -> Result<ObligationId> {
        let holds = self.encoder.is_not_false(claim, &self.frame)?;
        let condition = self.encoder.terms.not(holds);
        self.encoder.failures.push(Failure { condition, check: Check::Assertion, span: claim.span() });
        Ok(ObligationId(self.encoder.failures.len() - 1))
    }

    /// The ways in which `condition` can fail or be false.
    pub fn claim(&mut self, condition: &Expr) -> Result<Vec<Obligation>> {
        let first = self.encoder.failures.len();
        self.frame.mode = Mode::Check;
        self.encoder.check_all(condition, Check::Postcondition, &mut self.frame)?;
        Ok(self.obligations_from(first))
    }

    /// The ways in which a call to `function` on any inputs that meet its precondition can fail, outside
    /// the functions that it calls; and for each of `facts`, the ways in which the call can break it.
    ///
    /// Each of `hypotheses` is supposed first, as by [`Query::suppose`].
    pub fn run(
        &mut self,
        id: FunId,
        facts: &[&Fact],
        hypotheses: &[Expr],
    ) -> Result<(Vec<Obligation>, Vec<Obligation>)> {
        let function = &self.encoder.program[id];
        self.frame = Frame::new(Mode::Check, Some(id));
        self.inputs(&function.params)?;

        let (encoder, frame) = (&mut self.encoder, &mut self.frame);
        if let Some(pre) = &function.pre {
            let holds = encoder.encode(pre, frame)?;
            frame.guard = encoder.terms.and(frame.guard, holds);
        }

        for hypothesis in hypotheses {
            let holds = encoder.is_not_false(hypothesis, frame)?;
            encoder.assert(holds);
        }

        // One value for all facts of a type keeps the instances few; each fact is refuted by itself.
        let mut anys: Vec<(Type, Term)> = Vec::new();
        for any in facts.iter().filter_map(|fact| fact.any.as_ref()) {
            if anys.iter().all(|(ty, _)| *ty != any.ty) {
                anys.push((any.ty.clone(), encoder.arbitrary_key(&any.ty, frame)?));
            }
        }

        let post = function.post.as_ref().filter(|_| !encoder.theory.without_post.contains(&id));
        let mut broken = vec![Term::FALSE; facts.len()];
        let mut at_return = |encoder: &mut Encoder, frame: &mut Frame, result: Term| {
            if let Some(post) = post {
                frame.values.push((post.result.id, result));
                encoder.check_all(&post.condition, Check::Postcondition, frame)?;
                frame.values.pop();
            }
            for (fact, broken) in facts.iter().zip(&mut broken) {
                let any = fact
                    .any
                    .as_ref()
                    .and_then(|any| anys.iter().find(|(ty, _)| *ty == any.ty))
                    .map(|&(_, value)| value);
                let holds = encoder.fact_holds(fact, result, any, frame)?;
                let fails = encoder.terms.not(holds);
                *broken = encoder.terms.or(*broken, fails);
            }
            Ok(())
        };
        if let Some(body) = &function.body {
            encoder.encode_then(body, frame, &mut at_return, true)?;
        }

        let own = self.obligations_from(0);
        let failures = broken.into_iter().map(|condition| Failure {
            condition,
            check: Check::Postcondition,
            span: function.span,
        });
        self.encoder.failures.extend(failures);
        let of_facts = self.obligations_from(own.len());
        Ok((own, of_facts))
    }

    /// The recursive calls that [`Query::run`] met.
    pub fn call_sites(&self) -> Vec<CallSite> {
        let sites = self.encoder.sites.iter().enumerate();
        sites
            .map(|(index, site)| CallSite {
                index,
                callee: site.callee,
                types: site.types.clone(),
                span: site.span,
            })
            .collect()
    }

    /// Fails if the call is made, and `condition` then fails or is false; nothing is assumed of that call.
    /// The condition speaks of the caller's parameters, and of the arguments as `args`. The functions
    /// that it calls must be known to return.
    pub fn claim_at(&mut self, site: &CallSite, args: &[Var], condition: &Expr) -> Result<ObligationId> {
        let recorded = &self.encoder.sites[site.index];
        let (mut frame, reached) = (recorded.frame.clone(), recorded.frame.guard);
        frame.bind(args, &recorded.args);

        let holds = self.encoder.encode(condition, &mut frame)?;
        let succeeds = self.encoder.terms.and(frame.guard, holds);
        let fails = self.encoder.terms.not(succeeds);
        let condition = self.encoder.terms.and(reached, fails);

        self.encoder.failures.push(Failure { condition, check: Check::Assertion, span: site.span });
        Ok(ObligationId(self.encoder.failures.len() - 1))
    }

    /// How many selections lead from the caller's parameter `param` to the argument at `position`, if
    /// it is that parameter or plainly a part of it.
    pub fn depth_within(&self, site: &CallSite, position: usize, param: usize) -> Option<usize> {
        let terms = &*self.encoder.terms;
        let outwards = |&term: &Term| {
            matches!(terms[term].head, crate::terms::Head::Select(..)).then(|| terms[term].args[0])
        };
        std::iter::successors(Some(self.encoder.sites[site.index].args[position]), outwards)
            .position(|term| term == self.encoder.inputs[param].0)
    }

    fn obligations_from(&self, first: usize) -> Vec<Obligation> {
        let failures = self.encoder.failures.iter().enumerate().skip(first);
        failures
            .map(|(index, failure)| Obligation {
                id: ObligationId(index),
                check: failure.check,
                span: failure.span,
            })
            .collect()
    }

    /// Looks for an execution that fails at one of `obligations`. `confirm` replays what is found.
    pub fn search(
        &mut self,
        obligations: &[ObligationId],
        budget: Budget,
        confirm: &mut dyn FnMut(&Test) -> bool,
    ) -> Result<Outcome> {
        let failures: Vec<Term> =
            obligations.iter().map(|id| self.encoder.failures[id.0].condition).collect();
        let some_failure =
            failures.iter().fold(Term::FALSE, |others, &failure| self.encoder.terms.or(others, failure));
        if some_failure == Term::FALSE {
            return Ok(Outcome::Impossible);
        }

        let successes: Vec<Term> = failures.iter().map(|&failure| self.encoder.terms.not(failure)).collect();
        let goal = self.encoder.terms.fresh(SortId::BOOL);
        self.encoder.assert_under(goal, some_failure);
        let mut suspects = obligations.to_vec();
        let mut unfoldings_left = budget.unfoldings;

        for round in 0..=budget.rounds {
            self.encoder.unfold_decided_calls()?;
            let has_grown = self.encoder.expand_applications()?
                | self.encoder.instantiate_facts()?
                | self.encoder.instantiate_quantifiers()?
                | self.encoder.spell_texts()?;
            match self.check(&[goal], budget)? {
                Answer::Unsat => return Ok(Outcome::Impossible),
                Answer::Unknown => break,
                Answer::Sat => {}
            }

            // A model may leave a comparison of sets undecided, so whatever it does not clear is suspect.
            let cleared = self.model()?.truths(&successes)?;
            suspects = obligations
                .iter()
                .zip(cleared)
                .filter(|(_, is_cleared)| !is_cleared)
                .map(|(&id, _)| id)
                .collect();
            let (chosen, blockers) = self.choose_unfoldings(round)?;

            // Rounding is left for last, as it takes the solver far longer than all else.
            let is_stuck = (chosen.is_empty() && !has_grown) || round + 1 == budget.rounds;
            let has_grown = has_grown || (is_stuck && self.encoder.state_roundings());

            // The model may be right by luck; one that makes no pending call is right by construction.
            let is_last = (chosen.is_empty() && !has_grown) || unfoldings_left == 0 || round == budget.rounds;
            if budget.refute != Refute::Never {
                let mut test = self.read_test().filter(|test| confirm(test));
                if test.is_none()
                    && round > 0
                    && (is_last || budget.refute == Refute::Always)
                    && !blockers.is_empty()
                    && self.check(&[&[goal], &*blockers].concat(), budget)? == Answer::Sat
                {
                    test = self.read_test().filter(|test| confirm(test));
                }
                if let Some(test) = test {
                    return Ok(Outcome::Confirmed(test));
                }
            }

            if is_last {
                break;
            }
            unfoldings_left = unfoldings_left.saturating_sub(chosen.len());
            chosen.into_iter().try_for_each(|index| self.encoder.unfold(index))?;
        }
        Ok(Outcome::Unknown(suspects))
    }

    /// Whether the last search ended because the solver gave up, and not with a model.
    pub fn ran_out_of_steps(&self) -> bool {
        self.last_answer == Answer::Unknown
    }

    /// The calls to unfold next, and the literals which say that no pending call is made.
    fn choose_unfoldings(&mut self, round: u32) -> Result<(Vec<usize>, Vec<Term>)> {
        let calls = &self.encoder.calls;
        let mut pending: Vec<usize> = (0..calls.len()).filter(|&index| calls[index].is_pending).collect();
        pending.sort_by_key(|&index| calls[index].origin.unfoldings + calls[index].origin.facts);
        let returns: Vec<Term> = pending.iter().map(|&index| calls[index].returns).collect();

        let bodies = || pending.iter().filter_map(|&index| self.encoder.known_body(calls[index].function));
        let are_few = round <= 1 && pending.len() <= Self::FEW_CALLS;
        let are_small = || round == 0 && bodies().map(Expr::size).sum::<usize>() <= Self::LITTLE_CODE;
        if !are_few && !are_small() {
            let mut is_made = self.model()?.truths(&returns)?.into_iter();
            pending.retain(|_| is_made.next() == Some(true));
        }
        pending.truncate(Self::MOST_AT_ONCE);
        Ok((pending, returns.into_iter().map(|literal| self.encoder.terms.not(literal)).collect()))
    }

    fn check(&mut self, assumptions: &[Term], budget: Budget) -> Result<Answer> {
        if self.cancel.is_cancelled() {
            return Ok(Answer::Unknown);
        }
        self.encoder.state_pointwise_laws();

        // A back end that fails is not put back, so the next query starts a new one.
        let mut backend = match (self.backend.take(), std::mem::replace(&mut self.is_started, true)) {
            (Some(backend), true) => backend,
            (Some(mut backend), false) => backend.clear().map(|()| backend)?,
            (None, false) if self.encoder.theory.prefers_integers => {
                Box::new(Integers::new(self.launcher.start(self.cancel)?, self.encoder.theory.has_products))
            }
            (None, false) => self.launcher.start(self.cancel)?,
            (None, true) => return Err(Error::Backend("it has stopped".into())),
        };
        for formula in self.encoder.assertions.drain(..) {
            backend.assert(self.encoder.terms, formula)?;
        }

        let started = std::time::Instant::now();
        let answer = backend.check(self.encoder.terms, assumptions, budget.steps, self.cancel)?;
        tracing::trace!(?answer, calls = self.encoder.calls.len(), elapsed = ?started.elapsed(), "check");
        (*self.backend, self.last_answer) = (Some(backend), answer);
        Ok(answer)
    }

    fn model(&mut self) -> Result<Model<'_, 'a>> {
        let backend = self.backend.as_deref_mut().ok_or_else(|| Error::Backend("it has stopped".into()))?;
        Ok(Model::new(&mut self.encoder, backend))
    }

    /// The inputs in the current model, and what it says the opaque function gives.
    fn read_test(&mut self) -> Option<Test> {
        let program = self.encoder.program;
        let (terms, types): (Vec<Term>, Vec<Type>) = self.encoder.inputs.iter().cloned().unzip();
        let opaque: Vec<_> = self
            .encoder
            .calls
            .values()
            .filter(|call| Some(call.function) == self.encoder.theory.opaque)
            .cloned()
            .collect();

        let mut model = self.model().ok()?;
        let inputs = model.all(&terms, &types).ok()?;

        let mut answers = Vec::new();
        for call in opaque {
            let function = &program[call.function];
            let instance = TypeMap::new(&function.type_params, &call.types);
            let params: Vec<Type> = function.params.iter().map(|param| instance.apply(&param.ty)).collect();

            if model.truths(&[call.returns]).ok()? == [true] {
                answers.push((
                    model.all(&call.args, &params).ok()?,
                    model.value(call.value, &instance.apply(&function.result)).ok()?,
                ));
            }
        }
        Some(Test::new(inputs, answers))
    }
}
