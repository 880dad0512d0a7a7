//! Goals, and the theorems that proved goals become.

use std::rc::Rc;

use super::terms::{Term, Terms};

/// For all values of its variables, `claim` is true if all of `given` are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub given: Vec<Term>,
    pub claim: Term,
}

impl Statement {
    pub fn terms(&self) -> Vec<Term> {
        [&[self.claim], self.given.as_slice()].concat()
    }

    pub fn map(&self, mut change: impl FnMut(Term) -> Term) -> Statement {
        Statement { given: self.given.iter().map(|&fact| change(fact)).collect(), claim: change(self.claim) }
    }

    /// The statement as one term, with some variables replaced.
    pub fn instance(&self, terms: &mut Terms, values: &[(Term, Term)]) -> Term {
        let Statement { given, claim } = self.map(|term| terms.replace(term, values));
        let given = terms.all(&given);

        terms.implies(given, claim)
    }
}

/// The statement that is being proved by induction. It may be assumed wherever `measure` is smaller than now.
#[derive(Debug, PartialEq, Eq)]
pub struct Induction {
    pub statement: Statement,
    pub vars: Vec<Term>,
    pub measure: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    pub(super) statement: Statement,
    pub(super) induction: Option<Rc<Induction>>,
    /// What the variables of the first statement, or of the induction, stand for in this case.
    pub(super) values: Vec<Term>,
}

impl Goal {
    pub fn new(terms: &Terms, statement: Statement) -> Self {
        Self { values: terms.vars(&statement.terms()), statement, induction: None }
    }

    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    pub fn induction(&self) -> Option<&Rc<Induction>> {
        self.induction.as_ref()
    }

    pub fn values(&self) -> &[Term] {
        &self.values
    }

    pub(super) fn with(&self, statement: Statement) -> Goal {
        Goal { statement, induction: self.induction.clone(), values: self.values.clone() }
    }

    pub(super) fn assuming(&self, fact: Term) -> Goal {
        let mut goal = self.clone();
        goal.statement.given.push(fact);
        goal
    }

    /// The goal with `value` in the place of `var`.
    pub(super) fn at(&self, terms: &mut Terms, var: Term, value: Term) -> Goal {
        let mut put = |term: Term| terms.replace(term, &[(var, value)]);
        let values = self.values.iter().map(|&own| put(own)).collect();

        Goal { statement: self.statement.map(put), induction: self.induction.clone(), values }
    }
}

/// How a goal follows from its subgoals.
#[derive(Clone)]
pub enum Step {
    /// It is a part of a postcondition that is proved.
    Contract,
    /// By the equations of functions, and by these theorems.
    Simplification(Vec<Theorem>),
    /// With less given.
    Weakening,
    /// A subgoal for each conjunct of the claim.
    Conjuncts,
    /// A subgoal for each of these values of a term.
    Cases(Term, Vec<Term>),
    /// On this measure.
    Induction(Term),
    /// Instances of the induction hypothesis are added.
    Hypothesis,
    /// An instance of this theorem is added.
    Lemma(Theorem),
    /// An equation that is given is used, or the two sides of the claim are compared part by part.
    Equation,
    /// A quantifier over a list is stated of one element.
    Element,
    /// The SMT solver finds no way for the claim to be false.
    Solver,
}

/// That a goal is true if its subgoals are.
pub struct Reduction {
    goal: Goal,
    step: Step,
    subgoals: Vec<Goal>,
}

impl Reduction {
    pub(super) fn new(goal: &Goal, step: Step, subgoals: Vec<Goal>) -> Self {
        Self { goal: goal.clone(), step, subgoals }
    }

    pub fn subgoals(&self) -> &[Goal] {
        &self.subgoals
    }

    /// `None` unless `premises` prove the subgoals, one each.
    pub fn conclude(self, premises: Vec<Theorem>) -> Option<Theorem> {
        let Reduction { goal, step, subgoals } = self;

        premises
            .iter()
            .map(Theorem::goal)
            .eq(&subgoals)
            .then(|| Theorem(Rc::new(Proof { goal, step, premises })))
    }
}

/// A goal with its proof. What it assumes, the hypothesis of an induction included, is a part of the goal.
#[derive(Clone)]
pub struct Theorem(Rc<Proof>);

struct Proof {
    goal: Goal,
    step: Step,
    premises: Vec<Theorem>,
}

impl Theorem {
    pub(super) fn axiom(statement: Statement, step: Step) -> Self {
        let goal = Goal { statement, induction: None, values: Vec::new() };
        Self(Rc::new(Proof { goal, step, premises: Vec::new() }))
    }

    pub fn goal(&self) -> &Goal {
        &self.0.goal
    }

    /// Its statement, unless it rests on the hypothesis of an induction that is still under way.
    pub fn statement(&self) -> Option<&Statement> {
        self.0.goal.induction.is_none().then_some(&self.0.goal.statement)
    }

    pub fn step(&self) -> &Step {
        &self.0.step
    }

    pub fn premises(&self) -> &[Theorem] {
        &self.0.premises
    }

    pub fn is(&self, other: &Theorem) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}
