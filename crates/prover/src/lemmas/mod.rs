//! Lemma discovery: guess facts about each function involved, test them, and prove those that hold together.
//!
//! A fact is proved by induction along its function's own recursion: all candidates are assumed for the
//! recursive calls, and those whose step fails are dropped until the rest hold.

mod conjectures;
mod features;
mod table;

use std::sync::Arc;

use margay_ir::{Expr, FunId, Var};
use margay_solver::{Budget, Fact, Outcome, Refute};

use crate::prover::Attempt;

const BUDGET: Budget = Budget { rounds: 4, unfoldings: 100, steps: 1_000_000, refute: Refute::Never };
const MOST_SUBJECTS: usize = 16;

impl Attempt<'_> {
    /// Proved facts about the recursive functions that `goal` involves, itself included.
    /// Those that take an induction of their own cost more, and are sought only `with_theorems`.
    pub(crate) fn lemmas_for(&mut self, goal: FunId, with_theorems: bool) -> Vec<Arc<Fact>> {
        let (program, graph) = (self.program, self.graph);
        let involved = graph.closure([goal]);

        // What the library uses inside is no part of the user's vocabulary.
        let is_named = |id: &FunId| {
            *id == goal
                || involved.iter().any(|&caller| {
                    program[caller].flags.bundled == program[goal].flags.bundled
                        && graph.callees(caller).contains(id)
                })
        };
        let is_about_recursion =
            |id: &FunId| graph.closure([*id]).into_iter().any(|inner| graph.is_recursive(inner));
        let observers: Vec<FunId> = involved
            .iter()
            .copied()
            .filter(|id| is_named(id) && is_about_recursion(id) && self.is_total(*id))
            .collect();

        let has_body = |id: &FunId| {
            program[*id].body.is_some() && !program[*id].has_holes() && !program[*id].flags.opaque
        };
        let subjects: Vec<FunId> =
            involved.iter().copied().filter(|id| graph.is_recursive(*id) && has_body(id)).collect();

        let mut lemmas = Vec::new();
        for &subject in &subjects[subjects.len().saturating_sub(MOST_SUBJECTS)..] {
            // A fact that led to calls of its own function would be assumed where no induction justifies it.
            let key = (
                subject,
                self.observers_for(subject, &observers)
                    .into_iter()
                    .filter(|&observer| !graph.reaches(observer, subject))
                    .collect::<Vec<_>>(),
                self.encoding,
            );
            if !self.knowledge.facts.contains_key(&key) {
                let candidates = conjectures::conjectures(self.evaluator, subject, &key.1, &|_| true);
                let proved = self.prove_together(subject, candidates, &lemmas);
                if self.cancel.is_cancelled() {
                    break;
                }
                self.knowledge.facts.insert(key.clone(), proved);
            }
            lemmas.extend(self.knowledge.facts[&key].iter().cloned());
        }

        let total: Vec<FunId> =
            subjects.into_iter().filter(|&subject| with_theorems && self.is_total(subject)).collect();
        for subject in total.into_iter().take(MOST_SUBJECTS) {
            lemmas.extend(self.associativity(subject));
            let theorems = self.theorems_about(subject, &self.observers_for(subject, &observers), &lemmas);
            lemmas.extend(theorems);
        }
        lemmas
    }

    /// Those of `observers` that a fact about `subject` may mention. If `subject` can be given an instance that is
    /// still being built, they must be functions that do not assume its invariant either.
    fn observers_for(&self, subject: FunId, observers: &[FunId]) -> Vec<FunId> {
        let pending = self.pending_invariants(subject);
        let assumes_none =
            |observer: &FunId| pending.iter().all(|&invariant| self.graph.reaches(invariant, *observer));
        observers.iter().copied().filter(assumes_none).collect()
    }

    /// Facts that mention callers of their own function, as `reverse(a :+ x) == x :: reverse(a)` does.
    /// They take an induction on the statement, and so functions that are known to return.
    fn theorems_about(
        &mut self,
        subject: FunId,
        observers: &[FunId],
        lemmas: &[Arc<Fact>],
    ) -> Vec<Arc<Fact>> {
        const MOST_TRIED: usize = 3;

        let (program, graph) = (self.program, self.graph);
        let callers: Vec<FunId> = observers
            .iter()
            .copied()
            .filter(|&observer| observer != subject && graph.reaches(observer, subject))
            .collect();
        let key = (subject, observers.to_vec(), self.encoding);
        if let Some(known) =
            callers.is_empty().then(Vec::new).or_else(|| self.knowledge.facts.get(&key).cloned())
        {
            return known;
        }

        let function = &program[subject];
        let call =
            program.call(subject, function.own_types(), function.params.iter().map(Var::expr).collect());
        let is_new = |fact: &Fact| {
            fact.any.is_none()
                && program.callees(&fact.condition).iter().any(|callee| callers.contains(callee))
        };

        let mut proved = Vec::new();
        for fact in
            conjectures::conjectures(self.evaluator, subject, observers, &is_new).into_iter().take(MOST_TRIED)
        {
            let claim = Expr::let_in(fact.result.clone(), call.clone(), fact.condition.clone());
            if self.is_theorem(subject, &function.params, &claim, &[lemmas, &proved].concat()) {
                proved.push(Arc::new(fact));
            }
        }
        if !self.cancel.is_cancelled() {
            self.knowledge.facts.insert(key, proved.clone());
        }
        proved
    }

    /// `f(f(a, b), any) == f(a, f(b, any))`, which the proof of an accumulator usually needs.
    fn associativity(&mut self, subject: FunId) -> Option<Arc<Fact>> {
        let (program, function) = (self.program, &self.program[subject]);
        let [a, b] = function.params.as_slice() else { return None };
        if function.result.class().is_none() || a.ty != function.result || b.ty != function.result {
            return None;
        }

        let mut fresh = program.fresh.clone();
        let (result, any) = (fresh.var("result", a.ty.clone()), fresh.var("any", a.ty.clone()));
        let call = |left: Expr, right: Expr| program.call(subject, function.own_types(), vec![left, right]);
        let condition = call(result.expr(), any.expr()).equals(call(a.expr(), call(b.expr(), any.expr())));

        let (vars, claim) =
            ([a.clone(), b.clone(), any.clone()], condition.with(&result, &call(a.expr(), b.expr())));
        let holds = self.passes_tests(&vars, &claim) && self.is_theorem(subject, &vars, &claim, &[]);
        holds.then(|| Arc::new(Fact { function: subject, result, any: Some(any), condition }))
    }

    fn prove_together(
        &mut self,
        subject: FunId,
        candidates: Vec<Fact>,
        earlier: &[Arc<Fact>],
    ) -> Vec<Arc<Fact>> {
        let avoids_subject =
            |fact: &&Arc<Fact>| !self.graph.closure(self.program.callees(&fact.condition)).contains(&subject);
        let earlier: Vec<Arc<Fact>> = earlier.iter().filter(avoids_subject).cloned().collect();
        let mut candidates: Vec<Arc<Fact>> = candidates.into_iter().map(Arc::new).collect();

        while !candidates.is_empty() {
            let mut query = self.solver.query(self.theory(&[earlier.as_slice(), &candidates].concat()));
            let Ok((_, steps)) =
                query.run(subject, &candidates.iter().map(|fact| &**fact).collect::<Vec<_>>(), &[])
            else {
                break;
            };

            // Those that the last model breaks are set aside, and the others get further rounds without them.
            let mut open: Vec<_> = steps.iter().map(|step| step.id).collect();
            loop {
                match query.search(&open, BUDGET, &mut |_| false) {
                    Ok(Outcome::Impossible) => break,
                    Ok(Outcome::Unknown(suspects)) if !suspects.is_empty() => {
                        open.retain(|id| !suspects.contains(id))
                    }
                    _ => open.clear(),
                }
            }

            tracing::debug!(function = %self.program[subject].name, ?candidates, kept = open.len(), "lemmas");
            if open.len() == candidates.len() {
                return candidates;
            }
            candidates = candidates
                .into_iter()
                .zip(&steps)
                .filter(|(_, step)| open.contains(&step.id))
                .map(|(fact, _)| fact)
                .collect();
        }
        Vec::new()
    }
}
