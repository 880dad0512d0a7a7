//! The rules of inference. Each reduces a goal to subgoals, or declines.

use std::rc::Rc;

use margay_ir::Type;

use super::goals::Induction;
use super::terms::{Args, Head, Sort, Term, Terms};
use super::{Goal, Logic, Reduction, Rules, Statement, Step, Theorem};

/// How often the simplifier goes through a goal before it gives up on reaching a normal form.
const MOST_PASSES: usize = 12;
/// It also gives up after asking for this many terms.
const MOST_WORK: u64 = 200_000;

impl Logic<'_> {
    /// Rewrites each literal with the help of the others, and removes the variables that an equation defines.
    pub fn simplify(&mut self, goal: &Goal, rules: &Rules) -> Reduction {
        let (mut current, mut used, mut noted) = (goal.clone(), Vec::new(), Vec::new());

        let last_work = self.terms.work + MOST_WORK;

        for _ in 0..MOST_PASSES {
            let Some(next) = self.simplify_once(&current, rules, &mut used, &mut noted) else {
                return Reduction::new(goal, Step::Simplification(used), Vec::new());
            };
            let next = self.without_defined_variable(&next).unwrap_or(next);

            if next == current
                || self.terms.work > last_work
                || next.statement.terms().iter().any(|&term| self.terms.size(term) > Terms::LARGEST)
            {
                break;
            }
            current = next;
        }
        Reduction::new(goal, Step::Simplification(used), vec![current])
    }

    /// `None` if the goal is true.
    fn simplify_once(
        &mut self,
        goal: &Goal,
        rules: &Rules,
        used: &mut Vec<Theorem>,
        noted: &mut Vec<Term>,
    ) -> Option<Goal> {
        let mut news = Vec::new();
        let mut normal = |logic: &mut Self, term: Term, context: &[Term]| {
            let mut rewriter = logic.rewriter(rules, context);
            let result = rewriter.normal(term);

            used.append(&mut rewriter.used);
            news.append(&mut rewriter.noted);
            result
        };

        let mut pending: Vec<Term> =
            goal.statement.given.iter().flat_map(|&fact| self.terms.conjuncts(fact)).collect();
        let mut claim = normal(self, goal.statement.claim, &pending);

        if claim == Term::TRUE {
            return None;
        }

        // To prove `a || b`, assume that `a` is false.
        let denial = self.terms.not(claim);
        let mut denials = self.terms.conjuncts(denial);
        claim = self.terms.not(denials.pop().unwrap_or(Term::TRUE));
        pending.extend(denials);

        let (mut given, denial) = (Vec::new(), self.terms.not(claim));
        while let Some(fact) = pending.pop() {
            let context = [pending.as_slice(), &given, &[denial]].concat();
            let fact = normal(self, fact, &context);

            if fact == Term::FALSE {
                return None;
            }
            given.extend(self.terms.conjuncts(fact).into_iter().rev());
        }
        given.reverse();

        news.retain(|new| !noted.contains(new));
        noted.extend(&news);
        given.extend(news);
        Some(goal.with(Statement { given, claim }))
    }

    fn without_defined_variable(&mut self, goal: &Goal) -> Option<Goal> {
        let denial = self.terms.not(goal.statement.claim);

        let literals = [goal.statement.given.as_slice(), &[denial]].concat();

        for &fact in &literals {
            let (atom, holds) = self.terms.polarity(fact);
            let (head, &[a, b]) = self.terms.parts(atom) else { continue };
            let is_equation = match head {
                Head::Eq => holds,
                Head::Lt => !holds && literals.contains(&self.terms.at_most(a, b)),
                _ => false,
            };
            if !is_equation {
                continue;
            }

            // The later variable goes, so that those of the user stay.
            let mut vars = self.terms.solvable([a, b]);
            vars.retain(|&var| self.terms.is_var(var));
            vars.sort_by_key(|&var| std::cmp::Reverse(self.terms.head(var)));

            for var in vars {
                if let Some(value) =
                    self.terms.solve([a, b], var).filter(|&value| !self.terms.contains(value, var))
                {
                    return Some(goal.at(&mut self.terms, var, value));
                }
            }
        }
        None
    }

    pub fn conjuncts(&mut self, goal: &Goal) -> Option<Reduction> {
        let claims = self.terms.conjuncts(goal.statement.claim);
        let subgoals =
            claims.iter().map(|&claim| goal.with(Statement { given: goal.statement.given.clone(), claim }));

        (claims.len() > 1).then(|| Reduction::new(goal, Step::Conjuncts, subgoals.collect()))
    }

    /// Forgets some of what is given.
    pub fn without(&mut self, goal: &Goal, facts: &[Term]) -> Reduction {
        let mut statement = goal.statement.clone();

        statement.given.retain(|fact| !facts.contains(fact));
        Reduction::new(goal, Step::Weakening, vec![goal.with(statement)])
    }

    /// Variables that `goal` does not have.
    fn fresh_vars(&mut self, goal: &Goal, sorts: &[Sort]) -> Args {
        let taken = self.terms.vars(&[goal.statement.terms(), goal.values.clone()].concat());
        let taken: Vec<Head> = taken.into_iter().map(|var| self.terms.head(var)).collect();

        // Counting up from the highest keeps the order in which variables came.
        let highest = (0..Terms::LARGEST as u32).rfind(|&index| taken.contains(&Head::Var(index)));
        let free =
            (highest.map_or(0, |index| index + 1)..).filter(|&index| !taken.contains(&Head::Var(index)));

        free.zip(sorts).map(|(index, &sort)| self.terms.var(index, sort)).collect()
    }

    /// A subgoal for each truth value or constructor of `subject`.
    pub fn cases(&mut self, goal: &Goal, subject: Term) -> Option<Reduction> {
        let (sort, ty) = (self.terms.sort(subject), self.terms.type_of(subject).clone());
        let shapes: Vec<(Head, Vec<Type>)> = match &ty {
            Type::Boolean => vec![(Head::Truth(true), Vec::new()), (Head::Truth(false), Vec::new())],
            Type::Tuple(parts) => vec![(Head::Tuple, parts.to_vec())],
            _ => {
                let constructors = self.terms.constructors(sort)?.into_iter();
                constructors.map(|own| (Head::New(own), self.program.field_types(own, &ty))).collect()
            }
        };

        let (mut values, mut subgoals) = (Vec::new(), Vec::new());
        for (head, fields) in shapes {
            let sorts: Vec<Sort> = fields.iter().map(|field| self.terms.sort_for(field)).collect();
            let fields = self.fresh_vars(goal, &sorts);
            let value = self.terms.make(head, &fields, sort);

            values.push(value);
            subgoals.push(match self.terms.is_var(subject) {
                true => goal.at(&mut self.terms, subject, value),
                false => {
                    // The branches of conditionals are not rewritten, so the value is put there too.
                    let statement = goal.statement.map(|term| self.terms.replace(term, &[(subject, value)]));
                    goal.with(statement).assuming(self.terms.equal(subject, value))
                }
            });
        }
        Some(Reduction::new(goal, Step::Cases(subject, values), subgoals))
    }

    /// Starts an induction on `measure`, a whole number, in the place of any that is under way.
    pub fn induct(&mut self, goal: &Goal, measure: Term) -> Option<Reduction> {
        let statement = goal.statement.clone();
        let vars = self.terms.vars(&[statement.terms(), vec![measure]].concat());
        let induction = Induction { statement: statement.clone(), vars: vars.clone(), measure };
        let subgoal = Goal { statement, induction: Some(Rc::new(induction)), values: vars };

        self.terms
            .type_of(measure)
            .is_integer()
            .then(|| Reduction::new(goal, Step::Induction(measure), vec![subgoal]))
    }

    /// That the measure of the induction is smaller for `values` than it is in `goal`.
    pub fn is_decrease(&mut self, goal: &Goal, values: &[Term]) -> Option<Term> {
        let induction = goal.induction.as_ref()?;
        let (later, now) =
            (self.bindings(&induction.vars, values)?, self.bindings(&induction.vars, &goal.values)?);
        let (later, now) =
            (self.terms.replace(induction.measure, &later), self.terms.replace(induction.measure, &now));

        Some(self.terms.goes_down(now, later))
    }

    fn bindings(&self, vars: &[Term], values: &[Term]) -> Option<Vec<(Term, Term)>> {
        let sorts = |terms: &[Term]| terms.iter().map(|&term| self.terms.sort(term)).collect::<Vec<_>>();
        (sorts(vars) == sorts(values)).then(|| vars.iter().copied().zip(values.iter().copied()).collect())
    }

    /// The induction hypothesis for `values`, under the condition that they are smaller.
    pub fn hypothesis(&mut self, goal: &Goal, values: &[Term]) -> Option<Term> {
        let (is_decrease, induction) = (self.is_decrease(goal, values)?, goal.induction.as_ref()?);
        let bindings = self.bindings(&induction.vars, values)?;
        let instance = induction.statement.instance(&mut self.terms, &bindings);

        Some(self.terms.implies(is_decrease, instance))
    }

    pub fn use_hypothesis(&mut self, goal: &Goal, instances: &[Vec<Term>]) -> Option<Reduction> {
        let facts: Vec<Term> =
            instances.iter().map(|values| self.hypothesis(goal, values)).collect::<Option<_>>()?;
        let subgoal = facts.iter().fold(goal.clone(), |goal, &fact| goal.assuming(fact));

        Some(Reduction::new(goal, Step::Hypothesis, vec![subgoal]))
    }

    pub fn use_lemma(&mut self, goal: &Goal, lemma: &Theorem, values: &[(Term, Term)]) -> Option<Reduction> {
        let is_substitution = |&(var, value): &(Term, Term)| {
            self.terms.is_var(var) && self.terms.sort(var) == self.terms.sort(value)
        };
        let statement = lemma.statement().filter(|_| values.iter().all(is_substitution))?;
        let subgoal = goal.assuming(statement.instance(&mut self.terms, values));

        Some(Reduction::new(goal, Step::Lemma(lemma.clone()), vec![subgoal]))
    }

    /// Uses up the given equation at `position`: `part` is replaced everywhere by what the equation says of it.
    pub fn use_equation(&mut self, goal: &Goal, position: usize, part: Term) -> Option<Reduction> {
        let (Head::Eq, &[a, b]) = self.terms.parts(*goal.statement.given.get(position)?) else { return None };
        let (value, mut statement) = (self.terms.solve([a, b], part)?, goal.statement.clone());

        statement.given.remove(position);
        let subgoal = goal.with(statement.map(|term| self.terms.replace(term, &[(part, value)])));
        Some(Reduction::new(goal, Step::Equation, vec![subgoal]))
    }

    /// Two applications of one function are equal if their arguments are.
    pub fn congruence(&mut self, goal: &Goal) -> Option<Reduction> {
        let (Head::Eq, &[a, b]) = self.terms.parts(goal.statement.claim) else { return None };
        let (these, those) = (self.terms.args(a), self.terms.args(b));

        self.bindings(&these, &those).filter(|_| self.terms.head(a) == self.terms.head(b))?;
        let equations: Vec<Term> =
            these.into_iter().zip(those).map(|(a, b)| self.terms.equal(a, b)).collect();
        let statement = Statement { given: goal.statement.given.clone(), claim: self.terms.all(&equations) };

        Some(Reduction::new(goal, Step::Equation, vec![goal.with(statement)]))
    }

    /// The literals that together deny `goal`: those given, and last the opposite of its claim.
    pub fn literals(&mut self, statement: &Statement) -> Vec<Term> {
        [statement.given.as_slice(), &[self.terms.not(statement.claim)]].concat()
    }

    /// A `forall` that is false, or an `exists` that is true, gives way to the element that makes it so.
    pub fn witness(&mut self, goal: &Goal, position: usize) -> Option<Reduction> {
        let mut literals = self.literals(&goal.statement);
        let (call, holds) = self.terms.polarity(*literals.get(position)?);
        let quantifier = self.quantifier(call).filter(|own| own.is_universal != holds)?;
        let element = self.fresh_vars(goal, &[quantifier.element])[0];

        literals[position] = self.is_witness(quantifier, element)?;
        let claim = self.terms.not(literals.pop()?);
        Some(Reduction::new(goal, Step::Element, vec![goal.with(Statement { given: literals, claim })]))
    }

    /// What a `forall` that is true, or an `exists` that is false, says of `element`.
    pub fn element_fact(&mut self, literal: Term, element: Term) -> Option<Term> {
        let (call, holds) = self.terms.polarity(literal);
        let quantifier = self.quantifier(call).filter(|own| own.is_universal == holds)?;
        let is_witness = self.is_witness(quantifier, element)?;

        Some(self.terms.not(is_witness))
    }

    /// Adds that fact for each literal of the goal and element in `instances`.
    pub fn use_elements(&mut self, goal: &Goal, instances: &[(Term, Term)]) -> Option<Reduction> {
        let (literals, mut subgoal) = (self.literals(&goal.statement), goal.clone());

        for &(literal, element) in instances {
            subgoal = subgoal
                .assuming(self.element_fact(literal, element).filter(|_| literals.contains(&literal))?);
        }
        Some(Reduction::new(goal, Step::Element, vec![subgoal]))
    }
}
