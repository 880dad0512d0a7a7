//! From code to terms, and to the goals which say that its checks pass.

use margay_ir::{Case, Check, Expr, FunId, Kind, Literal, Op, Pattern, Shape, Span, Type, TypeMap, Var};

use super::build::is_plain;
use super::terms::{Args, Callee, Head, Sort, Term, Terms};
use super::{Logic, Statement};

/// A check in a function, and the statement that it passes.
#[derive(Clone)]
pub struct Site {
    pub check: Check,
    pub span: Span,
    pub statement: Statement,
    /// Whether it is a conjunct of the function's own postcondition.
    pub is_of_post: bool,
}

/// What is known at a place in a function whose checks are being collected.
#[derive(Default)]
struct Path {
    /// The conditions of the branches that lead there.
    guards: Vec<Term>,
    /// What has passed on the way, each under the conditions of its own branch.
    facts: Vec<Term>,
    sites: Vec<Site>,
    /// The calls that it makes, each with what is known when it starts.
    calls: Vec<(Term, Vec<Term>)>,
}

pub(super) struct Translator<'l, 'a> {
    logic: &'l mut Logic<'a>,
    values: Vec<(u32, Term)>,
    types: TypeMap,
    path: Option<Path>,
}

impl<'a> Logic<'a> {
    /// A translator for the code of `callee`, called with `args`.
    pub(super) fn within<'l>(&'l mut self, callee: Callee, args: &[Term]) -> Translator<'l, 'a> {
        let function = &self.program[callee.0];
        let types = TypeMap::new(&function.type_params, self.terms.type_arguments(callee));
        let values = function.params.iter().map(|param| param.id).zip(args.iter().copied()).collect();

        Translator { logic: self, values, types, path: None }
    }

    /// `code`, which speaks of the parameters of `callee`, for a call with `args`.
    pub fn translate(&mut self, callee: Callee, args: &[Term], code: &Expr) -> Option<Term> {
        self.within(callee, args).term(code)
    }

    /// A termination measure of `callee`, for a call with `args`.
    pub fn measure(&mut self, callee: Callee, args: &[Term], measure: &Expr) -> Option<Term> {
        match measure.as_op() {
            Some((Op::Size, [value])) if matches!(value.ty(), Type::Class(..) | Type::Tuple(_)) => {
                let value = self.translate(callee, args, value)?;
                Some(self.terms.make(Head::Size, &[value], Sort::BIG_INT))
            }
            _ => self.translate(callee, args, measure),
        }
    }

    /// Every check that `callee` makes itself, but those of arithmetic and of class invariants.
    /// `None` if the logic lacks something that it does.
    pub fn sites(&mut self, callee: Callee, known: &[Expr]) -> Option<Vec<Site>> {
        Some(self.path_through(callee, known)?.sites)
    }

    /// For each call that `callee` makes to itself, the statement that `measure` goes down there.
    pub fn decreases(&mut self, callee: Callee, known: &[Expr], measure: Term) -> Option<Vec<Statement>> {
        let (calls, definition) = (self.path_through(callee, known)?.calls, self.definition(callee));
        let mut statements = Vec::new();

        for (call, given) in calls {
            match self.terms.head(call) {
                Head::Call(own) if own == callee => {
                    let later = self.terms.replace(measure, &definition.bindings(&self.terms.args(call)));
                    statements.push(Statement { given, claim: self.terms.goes_down(measure, later) });
                }
                Head::Call(other) if other.0 == callee.0 => return None,
                _ => {}
            }
        }
        self.terms.type_of(measure).is_integer().then_some(statements)
    }

    fn path_through(&mut self, callee: Callee, known: &[Expr]) -> Option<Path> {
        let (function, params) = (&self.program[callee.0], self.params(callee));
        let post = function.post.as_ref().filter(|_| !self.without_post.contains(&callee.0));
        let classes = self.parameter_classes(callee, &params);
        let mut translator = self.within(callee, &params);

        let mut facts = vec![classes];
        facts.extend(known.iter().filter_map(|fact| translator.term(fact)));
        translator.path = Some(Path { facts, ..Path::default() });

        let pre = translator.term(&function.precondition())?;
        translator.learn(pre);

        let result = translator.term(function.body.as_ref()?)?;
        if let Some(post) = post {
            translator.values.push((post.result.id, result));
            translator.check_all(&post.condition, Check::Postcondition, true)?;
        }
        translator.path
    }
}

impl Translator<'_, '_> {
    pub(super) fn bind(&mut self, var: &Var, value: Term) {
        self.values.push((var.id, value));
    }

    fn sort(&mut self, ty: &Type) -> Sort {
        self.logic.terms.sort_for(&self.types.apply(ty))
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Option<Term> {
        let term = match expr.kind() {
            Kind::Var(var) => self.values.iter().rfind(|(id, _)| *id == var.id)?.1,
            Kind::Literal(literal) => self.literal(literal, expr.ty()),
            Kind::Op(op, operands) => self.operator(op, operands, expr)?,
            Kind::Let(var, value, body) => {
                let value = self.term(value)?;
                self.with(&[(var.id, value)], body)?
            }
            Kind::Match(scrutinee, cases) if self.path.is_none() => {
                let cases = without_last_test(cases, scrutinee.ty());
                self.term(&Expr::matching(scrutinee.clone(), cases, expr.ty().clone()).without_match())?
            }
            Kind::Match(..) => self.term(&expr.without_match())?,
            Kind::Lambda(params, body) => self.lambda(params, body, expr.ty(), &[])?,
            Kind::Choose(..) => return None,
        };

        let is_well_sorted = self.logic.terms.sort(term) == self.sort(expr.ty());
        (is_well_sorted && self.logic.terms.size(term) <= Terms::LARGEST).then_some(term)
    }

    fn with(&mut self, values: &[(u32, Term)], body: &Expr) -> Option<Term> {
        self.values.extend(values);
        let term = self.term(body);
        self.values.truncate(self.values.len() - values.len());
        term
    }

    fn literal(&mut self, literal: &Literal, ty: &Type) -> Term {
        let sort = self.sort(ty);

        match literal {
            Literal::Boolean(truth) => (*truth).into(),
            Literal::Number(value) => self.logic.terms.number(value.clone(), sort),
            _ => self.logic.terms.constant(literal, sort),
        }
    }

    /// `sources` has the positions of the parameters that get only elements of some list, with that list.
    fn lambda(&mut self, params: &[Var], body: &Expr, ty: &Type, sources: &[(usize, Term)]) -> Option<Term> {
        let sorts: Vec<Sort> = params.iter().map(|param| self.sort(&param.ty)).collect();
        let vars: Args = sorts.into_iter().map(|sort| self.logic.terms.temporary(sort)).collect();
        let values: Vec<(u32, Term)> = params.iter().map(|param| param.id).zip(vars.clone()).collect();

        // What is learnt in the body is about one application.
        let known = self.path.as_ref().map_or(0, |path| path.facts.len());
        for &(position, list) in sources {
            if let Some(is_element) = self.logic.membership(list, *vars.get(position)?) {
                self.learn(is_element);
            }
        }
        let body = self.with(&values, body)?;
        self.path.iter_mut().for_each(|path| path.facts.truncate(known));

        let sort = self.sort(ty);
        Some(self.logic.terms.closure(&vars, body, sort))
    }

    /// `code`, which runs only if `guard` is true.
    fn under(&mut self, guard: Term, code: &Expr) -> Option<Term> {
        self.path.iter_mut().for_each(|path| path.guards.push(guard));
        let term = self.term(code);
        self.path.as_mut().and_then(|path| path.guards.pop());
        term
    }

    fn learn(&mut self, fact: Term) {
        if let Some(path) = &mut self.path {
            let reached = self.logic.terms.all(&path.guards);
            path.facts.push(self.logic.terms.implies(reached, fact));
        }
    }

    fn check(&mut self, condition: Term, check: Check, span: Span) {
        if let Some(path) = &mut self.path {
            let given = [path.guards.as_slice(), &path.facts].concat();
            path.sites.push(Site {
                check,
                span,
                statement: Statement { given, claim: condition },
                is_of_post: false,
            });
        }
        self.learn(condition);
    }

    /// Each conjunct has the span that the solver's encoder gives it.
    fn check_all(&mut self, condition: &Expr, check: Check, is_of_post: bool) -> Option<()> {
        for conjunct in condition.conjuncts() {
            let holds = self.term(&conjunct)?;
            self.check(
                holds,
                check,
                if conjunct.span().is_empty() { condition.span() } else { conjunct.span() },
            );
            self.path.as_mut()?.sites.last_mut()?.is_of_post = is_of_post;
        }
        Some(())
    }

    fn operator(&mut self, op: &Op, operands: &[Expr], whole: &Expr) -> Option<Term> {
        let sort = self.sort(whole.ty());

        Some(match (op, operands) {
            (Op::And | Op::Implies | Op::Or, [left, right]) => {
                let left = self.term(left)?;
                let goes_on = if *op == Op::Or { self.logic.terms.not(left) } else { left };
                let right = self.under(goes_on, right)?;

                self.logic.terms.choice(goes_on, right, (*op != Op::And).into())
            }
            (Op::If, [condition, then, otherwise]) => {
                let condition = self.term(condition)?;
                let opposite = self.logic.terms.not(condition);
                let (then, otherwise) = (self.under(condition, then)?, self.under(opposite, otherwise)?);

                let terms = &mut self.logic.terms;
                (terms.sort(then) == terms.sort(otherwise))
                    .then(|| terms.choice(condition, then, otherwise))?
            }
            (Op::Assert(check), [condition, rest]) => {
                if self.path.is_some() {
                    self.check_all(condition, *check, false)?;
                }
                self.term(rest)?
            }
            (Op::Fail(check), _) => {
                self.check(Term::FALSE, *check, whole.span());
                self.logic.terms.make(Head::Undefined, &[], sort)
            }
            (Op::Call(function, types), _) => self.call(*function, types, operands, whole)?,
            (Op::Hole | Op::Try(_) | Op::Effect(_), _) => return None,
            // A sort has more values than a subclass has.
            (Op::Forall, [lambda]) if !is_plain(self.logic.program, &self.types.apply(lambda.ty())) => {
                return None;
            }
            _ => {
                let args: Args = operands.iter().map(|operand| self.term(operand)).collect::<Option<_>>()?;

                if let Some((check, passes)) = self.logic.terms.domain(op, &args) {
                    self.check(passes, check, whole.span());
                }
                strict_operator(&mut self.logic.terms, op, &args, sort)?
            }
        })
    }

    fn call(&mut self, id: FunId, types: &[Type], operands: &[Expr], whole: &Expr) -> Option<Term> {
        let types: Vec<Type> = types.iter().map(|ty| self.types.apply(ty)).collect();
        let (callee, function) = (self.logic.terms.callee(id, &types), &self.logic.program[id]);

        let (program, graph) = (self.logic.program, self.logic.graph);
        if types.iter().any(|ty| program.erase(ty) != *ty) && graph.sees_type_arguments(program, id) {
            return None;
        }

        let mut args = Args::new();
        for (position, operand) in operands.iter().enumerate() {
            let arg = match (operand.kind(), args.first()) {
                (Kind::Lambda(params, body), Some(&list))
                    if self.path.is_some() && function.flags.bundled =>
                {
                    let positions = function.element_positions(position).unwrap_or_default();
                    let sources: Vec<(usize, Term)> = positions.into_iter().map(|own| (own, list)).collect();

                    self.lambda(params, body, operand.ty(), &sources)?
                }
                _ => self.term(operand)?,
            };
            args.push(arg);
        }
        let value = self.logic.call(callee, &args)?;

        if let Some(path) = &mut self.path {
            path.calls.push((value, [path.guards.as_slice(), &path.facts].concat()));

            let pre = self.logic.translate(callee, &args, &function.precondition())?;
            self.check(pre, Check::Precondition(id), whole.span());

            // The call has returned. Other contracts are known for all arguments, and would only be in the way.
            let is_known = self.logic.terms.head(value) == Head::Call(callee) && self.logic.has_contract(id);
            if !is_known && let Some(post) = self.logic.postcondition(callee, &args, value) {
                self.learn(post);
            }
        }
        Some(value)
    }
}

impl Terms<'_> {
    /// The check that `op` makes of its operands, and the condition under which it passes.
    pub(super) fn domain(&mut self, op: &Op, args: &[Term]) -> Option<(Check, Term)> {
        match (op, args) {
            (Op::Div | Op::Rem | Op::Mod, &[_, divisor]) if *self.type_of(divisor) == Type::Real => {
                let zero = self.number(0.into(), Sort::BIG_INT);
                let zero = self.other(Op::Convert, &[zero], self.sort(divisor));
                let is_zero = self.equal(divisor, zero);
                Some((Check::Divisor, self.not(is_zero)))
            }
            (Op::Div | Op::Rem | Op::Mod, &[_, divisor]) if *self.type_of(divisor) != Type::Double => {
                let zero = self.number(0.into(), self.sort(divisor));
                let is_zero = self.equal(divisor, zero);
                Some((Check::Divisor, self.not(is_zero)))
            }
            (Op::Lookup, &[map, _]) if matches!(self.type_of(map), Type::Map(..)) => {
                Some((Check::MapKey, self.other(Op::Contains, args, Sort::BOOLEAN)))
            }
            _ => None,
        }
    }
}

/// An operator that evaluates all its operands.
fn strict_operator(terms: &mut Terms, op: &Op, args: &[Term], sort: Sort) -> Option<Term> {
    let operand = args.first().map(|&first| terms.type_of(first).clone());
    let is_ring = operand.as_ref().is_some_and(Type::is_integer);
    let is_ordered = is_ring || operand.as_ref().is_some_and(|ty| ty.bits().is_some());
    let is_uniform = args.iter().all(|&arg| terms.sort(arg) == terms.sort(args[0]));

    Some(match (op, args) {
        // On a `Double`, `==` is not equality.
        (Op::Eq | Op::Ne, _) if operand == Some(Type::Double) || !is_uniform => return None,
        (Op::Eq, &[a, b]) => terms.equal(a, b),
        (Op::Ne, &[a, b]) => {
            let equal = terms.equal(a, b);
            terms.not(equal)
        }
        (Op::Lt, &[a, b]) if is_ordered => terms.less(a, b),
        (Op::Gt, &[a, b]) if is_ordered => terms.less(b, a),
        (Op::Le, &[a, b]) if is_ordered => terms.at_most(a, b),
        (Op::Ge, &[a, b]) if is_ordered => terms.at_most(b, a),
        (Op::Add, _) if is_ring => terms.make(Head::Sum, args, sort),
        (Op::Mul, _) if is_ring => terms.make(Head::Product, args, sort),
        (Op::Sub, &[a, b]) if is_ring => terms.minus(a, b),
        (Op::Neg, &[a]) if is_ring => {
            let zero = terms.number(0.into(), sort);
            terms.minus(zero, a)
        }
        (Op::Not, &[a]) => terms.not(a),
        (Op::Cast(_) | Op::Examples, &[value]) => value,
        (Op::Tuple, _) => terms.make(Head::Tuple, args, sort),
        (Op::Project(index), _) => terms.make(Head::Project(*index), args, sort),
        (Op::New(class), _) => terms.make(Head::New(*class), args, sort),
        (Op::Field(class, index), _) => terms.make(Head::Field(*class, *index), args, sort),
        (Op::Is(class), _) => terms.make(Head::Is(*class), args, sort),
        (Op::Apply, _) => terms.make(Head::Apply, args, sort),
        _ => terms.other(op.clone(), args, sort),
    })
}

/// Where a match fails, any value will do. So the last case need not test, and it does not if each test is simple.
/// Other tests stay, since they show which selections are proper.
fn without_last_test(cases: &[Case], ty: &Type) -> Vec<Case> {
    let is_flat =
        |case: &Case| case.guard.is_none() && case.pattern.parts.iter().all(|part| part.shape == Shape::Any);
    let (is_simple, mut cases) = (cases.len() == 1 || cases.iter().all(is_flat), cases.to_vec());

    if let Some(last) = cases.last_mut().filter(|_| is_simple) {
        // Nothing in the case can mention this id.
        let whole = Var { id: u32::MAX - 1, name: "".into(), ty: ty.clone() };
        let body = Expr::lets(last.pattern.bindings(&whole.expr()), last.body.clone());

        *last = Case::new(Pattern::variable(&whole), body);
    }
    cases
}
