//! Closes a goal with the SMT solver.
//!
//! The solver speaks of code that runs, so the goal becomes code that cannot fail. What might fail is guarded, and
//! has an unknown value outside its guard. What the solver would assume too much of becomes a variable.

use indexmap::IndexMap;
use margay_ir::{Expr, Kind, Op, Type, Var};
use margay_solver::{Budget, Outcome, Solver, Theory};
use rustc_hash::FxHashMap;

use super::build::is_plain;
use super::terms::{Head, Sort, Term};
use super::{Goal, Logic, Reduction, Step};

struct Encoder<'l, 'a> {
    logic: &'l mut Logic<'a>,
    inputs: IndexMap<Term, Var>,
    /// A function for each head whose value may be unknown.
    unknowns: IndexMap<(Head, Vec<Sort>, Sort), Var>,
    /// The parameters of the closures that are being encoded.
    bound: Vec<Term>,
    is_expressible: FxHashMap<Sort, bool>,
    /// The calls whose preconditions are being encoded. One of these may mention its own function.
    guarding: Vec<Head>,
}

impl Logic<'_> {
    /// The facts of `theory` must be about total functions, and mention only those.
    pub fn by_solver(
        &mut self,
        goal: &Goal,
        solver: &mut Solver,
        mut theory: Theory,
        budget: Budget,
    ) -> Option<Reduction> {
        let claim = goal.statement.instance(&mut self.terms, &[]);
        let (inputs, unknowns, bound, is_expressible, guarding) = Default::default();
        let mut encoder = Encoder { logic: self, inputs, unknowns, bound, is_expressible, guarding };

        let claim = encoder.code(claim)?;
        let vars: Vec<Var> = encoder.inputs.into_values().chain(encoder.unknowns.into_values()).collect();

        theory.checks_overflow = false;
        theory.without_post = self.without_post.clone();

        let mut query = solver.query(theory);
        query.inputs(&vars).ok()?;
        let falsity = query.never_false(&claim).ok()?;

        matches!(query.search(&[falsity], budget, &mut |_| false), Ok(Outcome::Impossible))
            .then(|| Reduction::new(goal, Step::Solver, Vec::new()))
    }
}

impl Encoder<'_, '_> {
    /// Whether the solver gives `sort` the same values and the same equality as the logic does. A function is
    /// taken for one that returns.
    fn has_sort(&mut self, sort: Sort) -> bool {
        let (program, ty) = (self.logic.program, self.logic.terms.ty(sort));
        let is_data = |ty: &Type| is_plain(program, ty) && !program.has_references(ty);

        *self.is_expressible.entry(sort).or_insert_with(|| match ty {
            Type::Function(..) => ty.parts().into_iter().all(is_data),
            _ => is_data(ty),
        })
    }

    fn code(&mut self, term: Term) -> Option<Expr> {
        if !self.has_sort(self.logic.terms.sort(term)) {
            return None;
        }
        if self.bound.contains(&term) {
            return Some(self.logic.terms.variable_for(term, "").expr());
        }

        self.structure(term).or_else(|| {
            let terms = &self.logic.terms;
            let is_fixed = !self.bound.iter().any(|&param| terms.contains(term, param));

            is_fixed.then(|| self.inputs.entry(term).or_insert_with(|| terms.variable_for(term, "")).expr())
        })
    }

    fn structure(&mut self, term: Term) -> Option<Expr> {
        let terms = &mut self.logic.terms;
        let (head, args, ty) = (terms.head(term), terms.args(term), terms.type_of(term).clone());

        if let Some((params, body)) = terms.open(term) {
            let vars = params.iter().map(|&param| terms.variable_for(param, "")).collect();

            self.bound.extend(&params);
            let body = self.code(body);
            self.bound.truncate(self.bound.len() - params.len());
            return Some(Expr::new(Kind::Lambda(vars, body?), ty));
        }

        let takes_function = args.iter().any(|&arg| matches!(terms.type_of(arg), Type::Function(..)));
        let guard = match head {
            Head::Var(_) | Head::Undefined | Head::Size => return None,
            Head::Eq | Head::Other(_) if takes_function => return None,
            Head::Field(class, _) => terms.make(Head::Is(class), &args, Sort::BOOLEAN),
            Head::Other(_) => match terms.op(term)?.clone() {
                Op::Mod => {
                    let zero = terms.number(0.into(), terms.sort(term));
                    terms.less(zero, args[1])
                }
                op => terms.domain(&op, &args).map_or(Term::TRUE, |(_, passes)| passes),
            },
            Head::Call(callee) if self.logic.has_contract(callee.0) && !self.guarding.contains(&head) => {
                let definition = self.logic.definition(callee);
                self.logic.terms.replace(definition.pre.unwrap_or(Term::FALSE), &definition.bindings(&args))
            }
            Head::Call(_) => Term::FALSE,
            _ => Term::TRUE,
        };

        let codes: Vec<Expr> = args.iter().map(|&arg| self.code(arg)).collect::<Option<_>>()?;
        let exact = self.logic.terms.head_applied(term, codes.clone())?;
        if guard == Term::TRUE {
            return Some(exact);
        }

        self.guarding.push(head);
        let guard = self.code(guard);
        self.guarding.pop();

        Some(Expr::if_else(guard?, exact, self.unknown(term, codes), ty))
    }

    /// Some function of `args`, the same for each term with the head of `term`.
    fn unknown(&mut self, term: Term, args: Vec<Expr>) -> Expr {
        let terms = &mut self.logic.terms;
        let sorts = terms.args(term).iter().map(|&arg| terms.sort(arg)).collect();
        let result = terms.type_of(term).clone();

        let function =
            self.unknowns.entry((terms.head(term), sorts, terms.sort(term))).or_insert_with(|| {
                let ty =
                    Type::Function(args.iter().map(|arg| arg.ty().clone()).collect(), result.clone().into());
                let sort = terms.sort_for(&ty);
                let function = terms.temporary(sort);

                terms.variable_for(function, "")
            });
        Expr::op(Op::Apply, [vec![function.expr()], args].concat(), result)
    }
}
