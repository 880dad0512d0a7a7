//! What the logic knows of a function: its equation and its contract.
//!
//! The equation holds for all arguments if the function does not recur, or recurs on the structure of its
//! arguments. Otherwise it holds within the precondition, if the function is known to return there.

use std::rc::Rc;

use margay_ir::{Expr, FunId, Type, TypeMap};

use super::build::is_plain;
use super::terms::{Args, Callee, Head, Sort, Term, Terms};
use super::{Logic, Statement, Step, Theorem};

pub struct Definition {
    pub params: Args,
    /// Absent if the function is known only by its contract.
    pub body: Option<Term>,
    /// The condition under which a call equals the body.
    pub guard: Term,
    /// The precondition, with the classes of the parameters. Absent if the logic cannot say it.
    pub pre: Option<Term>,
}

impl Definition {
    /// Whether the body takes `param` apart or compares it.
    pub fn inspects(&self, terms: &Terms, param: Term) -> bool {
        terms.subterms(self.body.as_slice()).into_iter().any(|test| match terms.parts(test) {
            (Head::Is(_) | Head::Field(..), &[subject]) => subject == param,
            (Head::Lt | Head::Eq, sides) => sides.contains(&param),
            _ => false,
        })
    }
    pub fn bindings(&self, args: &[Term]) -> Vec<(Term, Term)> {
        self.params.iter().copied().zip(args.iter().copied()).collect()
    }
}

impl Logic<'_> {
    pub fn own_callee(&mut self, function: FunId) -> Callee {
        self.terms.callee(function, &self.program[function].own_types())
    }

    fn sort_in(&mut self, callee: Callee, ty: &Type) -> Sort {
        let types = TypeMap::new(&self.program[callee.0].type_params, self.terms.type_arguments(callee));
        self.terms.sort_for(&types.apply(ty))
    }

    /// A variable for each parameter.
    pub fn params(&mut self, callee: Callee) -> Args {
        let params = (0..).zip(&self.program[callee.0].params);

        params
            .map(|(index, param)| {
                let sort = self.sort_in(callee, &param.ty);
                self.terms.var(index, sort)
            })
            .collect()
    }

    /// The value of a call. That of a function which does not recur is its body.
    pub fn call(&mut self, callee: Callee, args: &[Term]) -> Option<Term> {
        let (function, params) = (&self.program[callee.0], self.params(callee));
        let sorts = |terms: &[Term]| terms.iter().map(|&term| self.terms.sort(term)).collect::<Vec<_>>();

        if function.unsupported.is_some() || sorts(&params) != sorts(args) {
            return None;
        }
        if !self.graph.is_recursive(callee.0)
            && let definition = self.definition(callee)
            && let Some(body) = definition.body
        {
            // A lambda in the body gets the same code as one that is written out, only if it sees its captures.
            return match args.iter().any(|&arg| matches!(self.terms.head(arg), Head::Closure(_))) {
                true => self.translate(callee, args, function.body.as_ref()?),
                false => Some(self.terms.replace(body, &definition.bindings(args))),
            };
        }

        let sort = self.sort_in(callee, &function.result);
        Some(self.terms.make(Head::Call(callee), args, sort))
    }

    pub(super) fn body(&mut self, callee: Callee) -> Option<Term> {
        let (function, params) = (&self.program[callee.0], self.params(callee));
        let body = function.body.as_ref().filter(|_| !function.flags.opaque)?;

        self.translate(callee, &params, body)
    }

    pub fn definition(&mut self, callee: Callee) -> Rc<Definition> {
        if let Some(known) = self.definitions.get(&callee) {
            return known.clone();
        }

        let (id, params) = (callee.0, self.params(callee));
        let classes = self.parameter_classes(callee, &params);
        let pre = self.translate(callee, &params, &self.program[id].precondition());
        let pre = pre.map(|pre| self.terms.and(classes, pre));

        let guard = match !self.graph.is_recursive(id) || self.recurs_structurally(id) {
            true => Some(Term::TRUE),
            false => pre
                .filter(|_| (self.is_total(id) || self.returning.contains(&id)) && self.has_plain_params(id)),
        };
        let body = guard.and_then(|_| self.body(callee));

        let definition = Rc::new(Definition { params, body, guard: guard.unwrap_or(Term::FALSE), pre });
        self.definitions.insert(callee, definition.clone());
        definition
    }

    /// Whether `term` calls a function that has no equation.
    pub fn is_unknown_call(&mut self, term: Term) -> bool {
        matches!(self.terms.head(term), Head::Call(callee) if self.definition(callee).body.is_none())
    }

    /// That each argument is of the subclass that its parameter names.
    pub(super) fn parameter_classes(&mut self, callee: Callee, args: &[Term]) -> Term {
        let params = self.program[callee.0].params.iter().zip(args);
        let narrow = params.filter_map(|(param, &arg)| Some((param.ty.class()?, arg)));
        let narrow: Vec<_> = narrow.filter(|&(class, _)| self.program[class].parent.is_some()).collect();
        let tests: Vec<Term> = narrow
            .into_iter()
            .map(|(class, arg)| self.terms.make(Head::Is(class), &[arg], Sort::BOOLEAN))
            .collect();

        self.terms.all(&tests)
    }

    /// Whether what is proved of `function` holds for all arguments of the logic that meet its precondition. The
    /// logic has more values than the program where a class has an invariant, for example.
    pub fn has_contract(&self, function: FunId) -> bool {
        self.is_total(function) && self.has_plain_params(function)
    }

    pub(super) fn has_plain_params(&self, function: FunId) -> bool {
        let program = self.program;
        let widened = |ty: &Type| ty.class().map_or(ty.clone(), |class| ty.at_class(program.root(class)));

        program[function].params.iter().all(|param| is_plain(program, &widened(&param.ty)))
    }

    /// The postcondition of a call that gives `result`, without the conjuncts that the logic cannot say.
    pub(super) fn postcondition(&mut self, callee: Callee, args: &[Term], result: Term) -> Option<Term> {
        let post = self.program[callee.0].post.as_ref().filter(|_| !self.without_post.contains(&callee.0))?;
        let mut translator = self.within(callee, args);

        translator.bind(&post.result, result);
        let conjuncts: Vec<Term> =
            post.condition.conjuncts().iter().filter_map(|own| translator.term(own)).collect();
        Some(self.terms.all(&conjuncts))
    }

    /// A theorem for each conjunct of the postcondition of a function that is proved.
    pub fn contract(&mut self, callee: Callee) -> Vec<Theorem> {
        let definition = self.definition(callee);
        let Some(pre) = definition.pre.filter(|_| self.has_contract(callee.0)) else { return Vec::new() };
        let call = self.call(callee, &definition.params);
        let post = call.and_then(|call| self.postcondition(callee, &definition.params, call));
        let given = self.terms.conjuncts(pre);

        let claims = self.terms.conjuncts(post.unwrap_or(Term::TRUE)).into_iter();
        claims
            .map(|claim| Theorem::axiom(Statement { given: given.clone(), claim }, Step::Contract))
            .collect()
    }

    /// That the calls of a function which recurs on the structure of its arguments meet the postcondition. Unlike
    /// the goal for its own code, this statement is open to any induction.
    pub fn contract_statement(&mut self, callee: Callee, known: &[Expr]) -> Option<Statement> {
        let (function, definition) = (&self.program[callee.0], self.definition(callee));
        let (post, params) = (function.post.as_ref()?, &definition.params);
        let call = self.call(callee, params).filter(|_| definition.body.is_some())?;

        let mut given = self.terms.conjuncts(definition.pre?);
        let mut translator = self.within(callee, params);

        given.extend(known.iter().filter_map(|fact| translator.term(fact)));
        translator.bind(&post.result, call);
        Some(Statement { given, claim: translator.term(&post.condition)? })
    }
}
