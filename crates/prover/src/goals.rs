//! Hands the checks that the solver leaves open to the inductive prover.

use itertools::Itertools;
use margay_eval::Handle;
use margay_ir::{Check, Expr, FunId, Op, Span};
use margay_solver::{Budget, Outcome, Refute, Solver};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::encodings::{Encoding, encodings};
use crate::kernel::{Logic, Site, Statement, Term, Theorem, append_function};
use crate::outline::{Names, arguments};
use crate::prover::{Attempt, Knowledge, Safety};
use crate::safety::FOR_CALLEES;
use crate::tactics::{FIRST_ROUNDS, Round, Search};
use crate::termination::self_application;
use crate::{Claim, Explanation, Gap, Stuck};

/// The goals of one function, and the search that works on them.
pub(crate) struct Goals<'a> {
    function: FunId,
    search: Search<'a>,
    checks: Checks,
    /// The user's lemmas that might have helped, and are not proved.
    open_laws: Vec<FunId>,
}

struct Checks {
    sites: Vec<Site>,
    /// The whole postcondition as a statement about calls, if the function recurs and the logic has its equation.
    contract: Option<Statement>,
    proved: Vec<((Check, Span), Theorem)>,
}

impl<'a> Attempt<'a> {
    /// `None` if `id` does something that the kernel's logic lacks.
    pub(crate) fn goals(&mut self, id: FunId) -> Option<Goals<'a>> {
        let (mut search, known) = (self.search(id, true)?, self.invariants_of_parameters(id));
        let callee = search.logic.own_callee(id);
        let sites = search.logic.sites(callee, &known)?;
        let contract =
            self.graph.is_recursive(id).then(|| search.logic.contract_statement(callee, &known)).flatten();

        Some(Goals {
            function: id,
            search,
            checks: Checks { sites, contract, proved: Vec::new() },
            open_laws: Vec::new(),
        })
    }

    /// The first of `measures` that goes down at each call of `id` to itself, if nothing else calls it back.
    pub(crate) fn measure_by_goals(&mut self, id: FunId, measures: &[Expr]) -> Option<Expr> {
        // Building an instance runs its invariant and its `val`s, which the goals do not count as calls.
        let is_run_by_class = self.program[id].flags.initialises
            || self.program.classes.iter().any(|class| class.invariant == Some(id));
        if self.graph.group(id).len() > 1 || is_run_by_class || !self.program[id].decreases.is_empty() {
            return None;
        }

        let (mut search, known) = (self.search(id, false)?, self.invariants_of_parameters(id));
        let callee = search.logic.own_callee(id);
        let params = search.logic.params(callee);

        let plans = FIRST_ROUNDS.iter().cartesian_product(measures);
        self.with_solver(&mut search, |search| {
            plans.into_iter().find_map(|(round, measure)| {
                let term = search.logic.measure(callee, &params, measure)?;
                let statements = search.logic.decreases(callee, &known, term)?;

                statements
                    .iter()
                    .all(|statement| search.run(statement, round).is_some())
                    .then(|| measure.clone())
            })
        })
    }

    /// A solver takes milliseconds to start, so the search borrows the one that runs.
    fn with_solver<'s, T>(&mut self, search: &mut Search<'s>, work: impl FnOnce(&mut Search<'s>) -> T) -> T {
        search.cancel = self.cancel.clone();

        std::mem::swap(self.solver, &mut search.solver);
        let outcome = work(search);
        std::mem::swap(self.solver, &mut search.solver);
        outcome
    }

    /// Whether the group of `id` is proved to return if its postconditions are left out. Its equations then hold.
    fn returns_without_contracts(&mut self, id: FunId) -> bool {
        let Attempt { evaluator, program, graph, options, target, encoding, cancel, .. } = *self;
        let group = graph.group(id);

        let mut reading = self.reading.clone();
        reading.without_post.extend(group);

        let mut knowledge = Knowledge { reports: self.knowledge.reports.clone(), ..Knowledge::default() };
        knowledge.reports.retain(|&own, _| !graph.closure([own]).contains(&id));

        let (reading, knowledge, solver, settled) = (&reading, &mut knowledge, &mut *self.solver, Vec::new());
        let mut plain = Attempt {
            evaluator,
            program,
            graph,
            options,
            reading,
            target,
            encoding,
            early: None,
            settled,
            knowledge,
            solver,
            cancel,
        };
        let mut callees =
            group.iter().flat_map(|&member| graph.callees(member)).filter(|callee| !group.contains(callee));

        callees.all(|&callee| plain.is_total(callee))
            && group.iter().all(|&member| {
                program[member].body.is_some()
                    && !program[member].has_holes()
                    && matches!(plain.discharge_plainly(member, FOR_CALLEES), Safety::Proved(_))
            })
            && plain.decrease(id, &[]).is_ok()
    }

    /// With `needs_equation`, some effort is made to get the equation of `id` itself.
    fn search(&mut self, id: FunId, needs_equation: bool) -> Option<Search<'a>> {
        let (program, graph) = (self.program, self.graph);
        let has_strings = graph.uses(program, id, |op| *op == Op::Concat) && !program[id].flags.bundled;
        let append = append_function(program).filter(|&append| has_strings && self.is_trusted(append));
        let involved = graph.closure(append.into_iter().chain([id]));

        graph.closure(append).into_iter().for_each(|own| self.analyse(own));

        if self.reading.compares_references
            || self.reading.sees_unspecified
            || involved.iter().any(|&own| self_application(program, own).is_some())
        {
            return None;
        }

        let total: FxHashSet<FunId> = involved.iter().copied().filter(|&own| self.is_total(own)).collect();
        let measures: FxHashMap<FunId, Vec<Expr>> = total
            .iter()
            .filter_map(|own| Some((*own, self.knowledge.reports.get(own)?.termination.clone().ok()?)))
            .collect();

        let mut logic = Logic::new(self.evaluator, total, self.reading.without_post.clone());

        if needs_equation
            && graph.is_recursive(id)
            && !logic.recurs_structurally(id)
            && self.returns_without_contracts(id)
        {
            logic.admit_equations(graph.group(id));
        }
        let mut theory = self.theory(&[]);
        let encodings = encodings(program, graph, id);
        theory.prefers_integers = encodings.contains(&Encoding::Integers);
        theory.has_products = encodings.contains(&Encoding::Products);

        let solver = Solver::new(self.options.solver.clone(), self.evaluator, self.cancel);
        let mut search = Search::new(logic, id, (solver, theory), measures, self.cancel);
        search.checks_by_tests = !self.options.skips_tests;

        Some(search)
    }

    /// That the parameters of `id` meet their class invariants, unless `id` helps to decide one.
    fn invariants_of_parameters(&self, id: FunId) -> Vec<Expr> {
        let program = self.program;
        let mut known = Vec::new();

        for param in &program[id].params {
            for &class in program.constructors(&param.ty) {
                let invariants = program.invariants(class);
                let types: margay_ir::Types = param.ty.parts().into_iter().cloned().collect();

                if invariants.iter().all(|&own| !self.graph.closure([own]).contains(&id)) {
                    let calls = invariants.iter().map(|&own| {
                        Expr::op(Op::Call(own, types.clone()), vec![param.expr()], margay_ir::Type::Boolean)
                    });
                    known.push(param.expr().is_instance(class).implies(Expr::all(calls)));
                }
            }
        }
        known
    }

    fn parameter_names(&self, goals: &mut Goals) -> Vec<(Term, String)> {
        let callee = goals.search.logic.own_callee(goals.function);
        let names = self.program[goals.function].params.iter().map(|param| param.name.to_string());

        goals.search.logic.params(callee).into_iter().zip(names).collect()
    }

    /// Gives the search the user's lemmas.
    pub(crate) fn add_laws(&mut self, goals: &mut Goals) {
        let (laws, open): (Vec<FunId>, Vec<FunId>) =
            self.laws_for(goals.function).into_iter().partition(|&law| self.is_total(law));

        goals.open_laws = open;

        goals.search.logic.admit(self.graph.closure(laws.iter().copied()));
        laws.iter().for_each(|&law| goals.search.learn_law(law));
    }

    /// The case in which the proof of the check that `gap` names stops.
    pub(crate) fn stuck(&mut self, goals: &mut Goals, gap: &Gap) -> Option<Stuck> {
        let &Gap::Obligation(check, span) = gap else { return None };
        let site = goals.checks.sites.iter().rfind(|site| (site.check, site.span) == (check, span))?.clone();
        let (params, may_induct) = (self.parameter_names(goals), !self.graph.is_recursive(goals.function));
        let (goal, lemma) =
            self.with_solver(&mut goals.search, |search| search.stuck_case(&site.statement, may_induct))?;

        let case = goals.search.without_bounds(goal.statement());
        let terms = &mut goals.search.logic.terms;
        let vars = goal
            .induction()
            .map_or_else(|| terms.vars(&site.statement.terms()), |induction| induction.vars.clone());
        let mut names = Names::with(params.clone());
        let mut values = Vec::new();

        for (param, name) in &params {
            let value = vars.iter().zip(goal.values()).find(|(var, value)| *var == param && *value != param);
            values.extend(
                value.map(|(_, &value)| (terms.variable_for(*param, name), names.code(terms, value))),
            );
        }

        // What speaks of the function itself cannot be proved before it.
        let lemma = lemma.map(|lemma| Names::default().claim(terms, &lemma)).filter(|lemma| {
            let callees =
                lemma.given.iter().chain([&lemma.claim]).flat_map(|code| self.program.callees(code));
            !self.graph.closure(callees).contains(&goals.function)
                && goals.open_laws.is_empty()
                && !self.is_refuted(lemma)
        });
        Some(Stuck { values, case: names.claim(terms, &case), lemma, open_laws: goals.open_laws.clone() })
    }

    /// Whether the solver finds values on which the evaluator sees that `lemma` is false.
    fn is_refuted(&mut self, lemma: &Claim) -> bool {
        let claim = Expr::all(lemma.given.iter().cloned()).implies(lemma.claim.clone());
        let (code, mut machine) = (self.evaluator.compile(&claim, &lemma.vars), self.evaluator.machine());
        let mut query = self.solver.query(self.theory(&[]));

        let outcome =
            query.inputs(&lemma.vars).and_then(|()| query.never_false(&claim)).and_then(|falsity| {
                query.search(&[falsity], Budget { refute: Refute::AtLast, ..FOR_CALLEES }, &mut |test| {
                    let values = machine.import_all(&test.inputs);
                    machine.run(&code, &values) == Ok(Handle::FALSE)
                })
            });
        matches!(outcome, Ok(Outcome::Confirmed(_)))
    }

    /// Proves the check that `gap` names, and each that the solver then leaves open. `gap` follows along.
    pub(crate) fn by_goals(
        &mut self,
        goals: Option<&mut Goals>,
        gap: &mut Gap,
        rounds: &[Round],
    ) -> Option<Explanation> {
        let goals = goals?;

        loop {
            let Gap::Obligation(check, span) = *gap else { return None };

            let Goals { search, checks, .. } = goals;
            let settled = self.with_solver(search, |search| checks.settle(search, (check, span), rounds));

            self.settled.extend(settled?.into_iter().map(|(check, span)| (goals.function, check, span)));

            match self.discharge_plainly(goals.function, FOR_CALLEES) {
                Safety::Proved(explanation) => {
                    let params = self.parameter_names(goals);
                    let arguments = arguments(&mut goals.search.logic.terms, &goals.checks.proved, &params);

                    return Some(Explanation { arguments, ..explanation });
                }
                Safety::Open(next @ Gap::Obligation(other, place)) if (other, place) != (check, span) => {
                    *gap = next
                }
                _ => return None,
            }
        }
    }
}

impl Checks {
    /// Proves each site of this check. Gives the checks of which no site is then open.
    fn settle(
        &mut self,
        search: &mut Search,
        (check, span): (Check, Span),
        rounds: &[Round],
    ) -> Option<Vec<(Check, Span)>> {
        let mut open: Vec<Site> =
            self.sites.iter().filter(|site| (site.check, site.span) == (check, span)).cloned().collect();
        let is_of_post = open.iter().all(|site| site.is_of_post);

        if open.is_empty() {
            return None;
        }

        for round in rounds {
            while let Some(theorem) = open.last().and_then(|site| search.run(&site.statement, round)) {
                self.proved.push(((check, span), theorem));
                open.pop();
            }
            if open.is_empty() {
                return Some(vec![(check, span)]);
            }

            if let Some(contract) = self.contract.as_ref().filter(|_| is_of_post)
                && let Some(theorem) = search.run_induction(contract, round)
            {
                let key = |site: &Site| (site.check, site.span);
                let is_whole =
                    |own: &(Check, Span)| self.sites.iter().all(|site| site.is_of_post || key(site) != *own);

                self.proved.push(((check, span), theorem));
                return Some(self.sites.iter().map(key).filter(is_whole).collect());
            }
        }
        None
    }
}
