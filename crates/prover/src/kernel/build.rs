//! Builds terms, with the simplifications that need no context.

use margay_ir::{ClassId, Literal, Op, Primitive, Program, Type};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::terms::{Args, Code, Head, Sort, Term, Terms};

impl Terms<'_> {
    pub fn make(&mut self, head: Head, args: &[Term], sort: Sort) -> Term {
        let simpler = match (head, args) {
            (Head::Not, &[a]) => Some(self.not(a)),
            (Head::And, &[a, b]) => Some(self.and(a, b)),
            (Head::Or, &[a, b]) => Some(self.or(a, b)),
            (Head::If, &[condition, a, b]) => Some(self.choice(condition, a, b)),
            (Head::Eq, &[a, b]) => Some(self.equal(a, b)),
            (Head::Lt, &[a, b]) => Some(self.less(a, b)),
            (Head::Sum | Head::Product, _) => Some(self.arithmetic(head, args, sort)),
            (Head::Is(class), &[value]) => self.known_class(class, value).map(Term::from),
            (Head::Field(class, index), &[value]) if self.head(value) == Head::New(class) => {
                self.parts(value).1.get(index).copied()
            }
            (Head::Project(index), &[value]) if self.head(value) == Head::Tuple => {
                self.parts(value).1.get(index).copied()
            }
            (Head::Size, &[value]) => self.known_size(value),
            (Head::Apply, &[function, ref args @ ..]) => self.applied(function, args),
            (Head::Other(_), _) => {
                self.op_of(head).cloned().and_then(|op| self.known_operator(&op, args, sort))
            }
            _ => None,
        };
        simpler.unwrap_or_else(|| self.node(head, args, sort))
    }

    pub fn not(&mut self, a: Term) -> Term {
        match self.parts(a) {
            (Head::Truth(truth), _) => (!truth).into(),
            (Head::Not, &[inner]) => inner,
            _ => self.node(Head::Not, &[a], Sort::BOOLEAN),
        }
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        self.connective(Head::And, Term::TRUE, a, b)
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        self.connective(Head::Or, Term::FALSE, a, b)
    }

    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        let opposite = self.not(a);
        self.or(opposite, b)
    }

    pub fn all(&mut self, conjuncts: &[Term]) -> Term {
        conjuncts.iter().rfold(Term::TRUE, |rest, &first| self.and(first, rest))
    }

    fn connective(&mut self, head: Head, neutral: Term, a: Term, b: Term) -> Term {
        let decisive = self.not(neutral);

        if a == neutral || a == b {
            b
        } else if b == neutral {
            a
        } else if a == decisive || b == decisive || self.not(a) == b {
            decisive
        } else {
            self.node(head, &[a, b], Sort::BOOLEAN)
        }
    }

    /// The literals that together say `term`.
    pub fn conjuncts(&mut self, term: Term) -> Vec<Term> {
        let (atom, is_positive) = self.polarity(term);

        match (self.parts(atom), is_positive) {
            ((Head::Truth(true), _), _) => Vec::new(),
            ((Head::And, &[a, b]), true) => [self.conjuncts(a), self.conjuncts(b)].concat(),
            ((Head::Or, &[a, b]), false) => {
                let (a, b) = (self.not(a), self.not(b));
                [self.conjuncts(a), self.conjuncts(b)].concat()
            }
            _ => vec![term],
        }
    }

    /// `term` without its negation, and whether it has none.
    pub fn polarity(&self, term: Term) -> (Term, bool) {
        match self.parts(term) {
            (Head::Not, &[inner]) => (inner, false),
            _ => (term, true),
        }
    }

    pub fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match (self.polarity(condition), then, otherwise) {
            ((Term::TRUE, _), ..) => then,
            ((Term::FALSE, _), ..) => otherwise,
            _ if then == otherwise => then,
            ((opposite, false), ..) => self.choice(opposite, otherwise, then),
            (_, Term::TRUE, _) => self.or(condition, otherwise),
            (_, _, Term::FALSE) => self.and(condition, then),
            (_, _, Term::TRUE) => self.implies(condition, then),
            (_, Term::FALSE, _) => {
                let opposite = self.not(condition);
                self.and(opposite, otherwise)
            }
            _ => self.node(Head::If, &[condition, then, otherwise], self.sort(then)),
        }
    }

    pub fn equal(&mut self, a: Term, b: Term) -> Term {
        if a == b || *self.type_of(a) == Type::Unit {
            return Term::TRUE;
        }
        if self.type_of(a).is_integer() {
            return self.comparison(Head::Eq, a, b);
        }

        match (self.head(a), self.head(b)) {
            (Head::Truth(truth), _) => {
                if truth {
                    b
                } else {
                    self.not(b)
                }
            }
            (_, Head::Truth(_)) => self.equal(b, a),
            (Head::Not, Head::Not) => self.equal(self.polarity(a).0, self.polarity(b).0),
            (head @ (Head::New(_) | Head::Tuple), other) if head == other => {
                let pairs = self.args(a).into_iter().zip(self.args(b));
                let equations: Vec<Term> = pairs.map(|(a, b)| self.equal(a, b)).collect();
                self.all(&equations)
            }
            (Head::New(_), Head::New(_)) | (Head::Number(_), Head::Number(_)) => Term::FALSE,
            (Head::Constant(_), Head::Constant(_)) if *self.type_of(a) == Type::String => Term::FALSE,
            _ if self.is_built_from(a, b) || self.is_built_from(b, a) => Term::FALSE,
            _ => self.node(Head::Eq, &[a.min(b), a.max(b)], Sort::BOOLEAN),
        }
    }

    /// Whether only constructors lead from `whole` to `part`. Values are finite, so the two then differ.
    fn is_built_from(&self, whole: Term, part: Term) -> bool {
        let (head, args) = self.parts(whole);
        matches!(head, Head::New(_))
            && args
                .iter()
                .any(|&arg| arg == part || (self.size(arg) < Self::LARGEST && self.is_built_from(arg, part)))
    }

    pub fn less(&mut self, a: Term, b: Term) -> Term {
        match (self.as_number(a), self.as_number(b)) {
            (Some(a), Some(b)) => (a < b).into(),
            _ if a == b => Term::FALSE,
            // Where numbers wrap, a summand cannot change sides.
            _ if self.sort(a) == Sort::BIG_INT => self.comparison(Head::Lt, a, b),
            _ => self.node(Head::Lt, &[a, b], Sort::BOOLEAN),
        }
    }

    pub fn at_most(&mut self, a: Term, b: Term) -> Term {
        let opposite = self.less(b, a);
        self.not(opposite)
    }

    /// `number` as a `BigInt`.
    pub fn widened(&mut self, number: Term) -> Term {
        if self.sort(number) == Sort::BIG_INT {
            number
        } else {
            self.other(Op::Convert, &[number], Sort::BIG_INT)
        }
    }

    /// That a measure takes a step of which there cannot be endlessly many.
    pub fn goes_down(&mut self, now: Term, later: Term) -> Term {
        let is_less = self.less(later, now);

        // There are only so many numbers of a fixed size. Others must not go down from below zero.
        if self.sort(now) != Sort::BIG_INT {
            return is_less;
        }
        let zero = self.number(BigInt::ZERO, Sort::BIG_INT);
        let is_natural = self.at_most(zero, now);
        self.and(is_less, is_natural)
    }

    /// The constructors of `sort`, if each of its values is built by one of them.
    pub fn constructors(&mut self, sort: Sort) -> Option<Vec<ClassId>> {
        let (program, root) = (self.program, self.ty(sort).class()?);
        let is_algebraic = *self.is_algebraic.entry(root).or_insert_with(|| {
            program[root].openings.is_empty() && is_inhabited(program, root, &mut Vec::new())
        });

        is_algebraic.then(|| program[root].constructors.clone())
    }

    fn known_class(&mut self, class: ClassId, value: Term) -> Option<bool> {
        let members = &self.program[class].constructors;

        match self.head(value) {
            Head::New(constructor) => Some(members.contains(&constructor)),
            _ => (self.constructors(self.sort(value))?.len() == members.len()).then_some(true),
        }
    }

    fn known_size(&mut self, value: Term) -> Option<Term> {
        if !matches!(self.type_of(value), Type::Class(..) | Type::Tuple(_)) {
            return Some(self.number(BigInt::ZERO, Sort::BIG_INT));
        }
        let own = match self.head(value) {
            Head::New(_) => 1,
            Head::Tuple => 0,
            _ => return None,
        };

        let mut sizes = vec![self.number(own.into(), Sort::BIG_INT)];
        for field in self.args(value) {
            sizes.push(self.make(Head::Size, &[field], Sort::BIG_INT));
        }
        Some(self.make(Head::Sum, &sizes, Sort::BIG_INT))
    }

    fn applied(&mut self, function: Term, args: &[Term]) -> Option<Term> {
        let Head::Closure(index) = self.head(function) else { return None };
        let Code { params, captures, body } = self.code(index).clone();
        let values = args.iter().copied().chain(self.args(function));
        let changes: Vec<(Term, Term)> = params.into_iter().chain(captures).zip(values).collect();

        // Closures that apply closures can double their size at each level.
        changes
            .iter()
            .all(|&(_, value)| self.size(value) < Self::LARGEST)
            .then(|| self.replace(body, &changes))
    }

    /// The lambda from `params` to `body`. It captures the largest parts that do not depend on its parameters, so
    /// that two lambdas of the same shape have the same code.
    pub fn closure(&mut self, params: &[Term], body: Term, sort: Sort) -> Term {
        let mut captured = Args::new();
        self.find_captures(params, body, &mut captured);

        let olds: Args = params.iter().chain(&captured).copied().collect();
        let news: Args = (0..).zip(&olds).map(|(index, &old)| self.var(index, self.sort(old))).collect();
        let body = self.replace(body, &olds.into_iter().zip(news.clone()).collect::<Vec<_>>());

        let (params, captures) = news.split_at(params.len());
        let head = self.closure_head(Code { params: params.into(), captures: captures.into(), body });
        self.node(head, &captured, sort)
    }

    fn find_captures(&self, params: &[Term], term: Term, captured: &mut Args) {
        if params.iter().any(|&param| self.contains(term, param)) {
            self.parts(term).1.iter().for_each(|&arg| self.find_captures(params, arg, captured));
        } else if !self.vars(&[term]).is_empty() && !captured.contains(&term) {
            captured.push(term);
        }
    }

    pub fn other(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        let head = self.operator(op);
        self.make(head, args, sort)
    }

    fn known_operator(&mut self, op: &Op, args: &[Term], sort: Sort) -> Option<Term> {
        let numbers: Option<Vec<BigInt>> = args.iter().map(|&arg| self.as_number(arg).cloned()).collect();
        let is_whole = sort == Sort::BIG_INT || self.ty(sort).bits().is_some();

        match (op, numbers.as_deref(), args) {
            (Op::Convert, Some([a]), _) if is_whole => Some(self.number(a.clone(), sort)),
            (Op::Div, Some([a, b]), _) if !b.is_zero() => Some(self.number(a / b, sort)),
            (Op::Rem, Some([a, b]), _) if !b.is_zero() => Some(self.number(a % b, sort)),
            (Op::Mod, Some([a, b]), _) if b.is_positive() => {
                Some(self.number(num_integer::mod_floor(a.clone(), b.clone()), sort))
            }
            (Op::Contains, _, &[collection, element]) => self.known_membership(collection, element),
            (Op::Lookup, _, &[map, key]) if self.op(map) == Some(&Op::Update) => {
                let &[earlier, updated, value] = self.parts(map).1 else { return None };
                let (is_updated, before) =
                    (self.equal(key, updated), self.other(Op::Lookup, &[earlier, key], sort));

                matches!(self.type_of(map), Type::Map(..)).then(|| self.choice(is_updated, value, before))
            }
            (Op::Union, _, &[a, b]) => [(a, b), (b, a)]
                .into_iter()
                .find(|&(empty, _)| self.op(empty) == Some(&Op::Collection) && self.size(empty) == 1)
                .map(|(_, other)| other),
            (Op::Primitive(Primitive::Characters), _, &[text]) => self.known_characters(text, sort),
            (Op::Primitive(Primitive::Text), _, &[list]) => {
                (self.op(list) == Some(&Op::Primitive(Primitive::Characters))).then(|| self.parts(list).1[0])
            }
            _ => None,
        }
    }

    fn known_membership(&mut self, collection: Term, element: Term) -> Option<Term> {
        let (op, parts) = (self.op(collection)?.clone(), self.args(collection));
        let is_set = match self.type_of(collection) {
            Type::Set(_) => true,
            Type::Map(..) => false,
            _ => return None,
        };
        let is_in = |terms: &mut Self, part: Term| terms.other(Op::Contains, &[part, element], Sort::BOOLEAN);

        Some(match (op, parts.as_slice()) {
            (Op::Collection, _) => {
                parts.iter().step_by(if is_set { 1 } else { 2 }).rfold(Term::FALSE, |rest, &key| {
                    let is_this = self.equal(element, key);
                    self.or(is_this, rest)
                })
            }
            (Op::Union, &[a, b]) => {
                let (in_a, in_b) = (is_in(self, a), is_in(self, b));
                self.or(in_a, in_b)
            }
            (Op::Intersection, &[a, b]) if is_set => {
                let (in_a, in_b) = (is_in(self, a), is_in(self, b));
                self.and(in_a, in_b)
            }
            (Op::Difference, &[a, b]) if is_set => {
                let (in_a, in_b) = (is_in(self, a), is_in(self, b));
                self.choice(in_b, Term::FALSE, in_a)
            }
            (Op::Update | Op::Remove, &[map, key, ..]) if !is_set => {
                let (is_this, before) = (self.equal(element, key), is_in(self, map));
                self.choice(is_this, (parts.len() == 3).into(), before)
            }
            (Op::Primitive(Primitive::Keys), &[map]) => is_in(self, map),
            _ => return None,
        })
    }

    fn known_characters(&mut self, text: Term, list: Sort) -> Option<Term> {
        /// In characters. A longer literal is left as it is, since terms are walked recursively.
        const LONGEST: usize = 40;

        match self.head(text) {
            Head::Constant(index) => {
                let Literal::String(units) = self.literal(index).clone() else { return None };
                let (cons, nil) =
                    self.program.list_constructors(self.ty(list)).filter(|_| units.len() <= LONGEST)?;
                let (character, empty) = (self.sort_for(&Type::Char), self.node(Head::New(nil), &[], list));

                Some(units.into_iter().rfold(empty, |rest, unit| {
                    let first = self.number(unit.into(), character);
                    self.node(Head::New(cons), &[first, rest], list)
                }))
            }
            _ => (self.op(text) == Some(&Op::Primitive(Primitive::Text))).then(|| self.parts(text).1[0]),
        }
    }
}

/// Whether the hierarchy of `root` has a value in which none of the hierarchies in `around` occurs.
fn is_inhabited(program: &Program, root: ClassId, around: &mut Vec<ClassId>) -> bool {
    fn has_values(program: &Program, ty: &Type, around: &mut Vec<ClassId>) -> bool {
        // A class may need values of its type arguments.
        let of_parts =
            |around: &mut Vec<ClassId>| ty.parts().iter().all(|part| has_values(program, part, around));

        match ty {
            Type::Class(class, _) => {
                let root = program.root(*class);
                let has_bare_constructor =
                    program[root].constructors.iter().any(|&own| program[own].fields.is_empty());

                has_bare_constructor || (is_inhabited(program, root, around) && of_parts(around))
            }
            Type::Tuple(_) | Type::Function(..) => of_parts(around),
            _ => true,
        }
    }

    if around.contains(&root) {
        return false;
    }

    around.push(root);
    let mut constructors = program[root].constructors.iter();
    let found = !program[root].openings.is_empty()
        || constructors
            .any(|&own| program[own].fields.iter().all(|field| has_values(program, &field.ty, around)));
    around.pop();
    found
}

/// Whether all that constructors can build of type `ty` is a proper value of it. That is not so with a class
/// invariant, with a subclass as the type of a part, or with a class that has no values.
pub(super) fn is_plain(program: &Program, ty: &Type) -> bool {
    let is_special = |part: &Type| {
        part.class().is_some_and(|class| {
            let root = program.root(class);
            root != class || !is_inhabited(program, root, &mut Vec::new())
        })
    };

    !program.has_invariants(ty) && !program.can_hold(ty, &is_special)
}
