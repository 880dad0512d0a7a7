//! Follows an instance that is still being built through the code that it is passed to.
//!
//! Its fields are older, finished values. So `val rank = left.rank + 1` reads nothing too early.

use margay_ir::{ClassKind, Expr, FunId, Kind, Op, Pattern, Program, Shape, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// How a value is related to the unfinished instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Relation {
    None,
    /// It is the instance, or else has nothing to do with it.
    Same,
    /// It may have the instance anywhere inside it.
    Holder,
}

type Relations = FxHashMap<Var, Relation>;

struct Follower<'a> {
    program: &'a Program,
    is_unset: &'a dyn Fn(FunId) -> bool,
    /// The type of the instance.
    this: &'a Type,
    entered: FxHashSet<(FunId, Vec<Relation>)>,
    has_read: bool,
}

/// Whether `code` of the method `function` may call a function that `is_unset` on its own `this`.
pub(super) fn reads_on_this(
    program: &Program,
    function: FunId,
    code: &Expr,
    is_unset: &dyn Fn(FunId) -> bool,
) -> bool {
    let Some(this) = program[function].params.first() else { return false };
    let mut follower =
        Follower { program, is_unset, this: &this.ty, entered: FxHashSet::default(), has_read: false };
    follower.follow(code, &mut [(this.clone(), Relation::Same)].into_iter().collect());
    follower.has_read
}

impl Follower<'_> {
    fn follow(&mut self, code: &Expr, known: &mut Relations) -> Relation {
        let relation = match code.kind() {
            Kind::Var(var) => known.get(var).copied().unwrap_or(Relation::None),
            Kind::Literal(_) => Relation::None,
            Kind::Let(var, value, rest) => {
                let relation = self.follow(value, known);
                known.insert(var.clone(), relation);
                self.follow(rest, known)
            }
            Kind::Match(scrutinee, cases) => {
                let matched = self.follow(scrutinee, known);
                let of_case = |case: &margay_ir::Case| {
                    self.bind(&case.pattern, matched, known);
                    if let Some(guard) = &case.guard {
                        self.follow(guard, known);
                    }
                    self.follow(&case.body, known)
                };
                cases.iter().map(of_case).max().unwrap_or(Relation::None)
            }
            Kind::Lambda(_, body) | Kind::Choose(_, body) => {
                self.follow(body, known);
                let captures = body
                    .free_vars()
                    .iter()
                    .any(|var| known.get(var).is_some_and(|&relation| relation != Relation::None));
                if captures { Relation::Holder } else { Relation::None }
            }
            Kind::Op(op, operands) => {
                let relations: Vec<Relation> =
                    operands.iter().map(|operand| self.follow(operand, known)).collect();
                self.of_operator(op, relations)
            }
        };

        let root = |ty: &Type| ty.class().map(|class| self.program.root(class));
        let may_be_it = |part: &Type| {
            matches!(part, Type::Function(..))
                || self.program.may_be_unseen(part)
                || root(part) == root(self.this)
        };
        let can_hold_it = code.ty().exists(&|part| matches!(part, Type::Param(_)))
            || self.program.can_hold(code.ty(), &may_be_it);

        if can_hold_it { relation } else { Relation::None }
    }

    fn of_operator(&mut self, op: &Op, relations: Vec<Relation>) -> Relation {
        let closest = relations.iter().copied().max().unwrap_or(Relation::None);
        match op {
            _ if closest == Relation::None => closest,
            Op::Field(..) if closest == Relation::Same => Relation::None,
            Op::If | Op::Assert(_) | Op::Cast(_) => closest,
            // Which function gets the instance is not known.
            Op::Apply => {
                self.has_read |= relations[1..].iter().any(|&relation| relation != Relation::None);
                Relation::Holder
            }
            Op::Call(callee, _) => self.enter(*callee, relations),
            // The `val`s and invariants of another class could read it too.
            Op::New(class) => {
                for id in [self.program.initialisers(*class), self.program.invariants(*class)].concat() {
                    self.enter(id, vec![Relation::Holder]);
                }
                Relation::Holder
            }
            _ => Relation::Holder,
        }
    }

    fn enter(&mut self, callee: FunId, relations: Vec<Relation>) -> Relation {
        let function = &self.program[callee];
        self.has_read |= (self.is_unset)(callee) && relations.first() != Some(&Relation::None);

        let mut known = function.params.iter().cloned().zip(relations.iter().copied()).collect::<Relations>();
        known.extend(function.post.iter().map(|post| (post.result.clone(), Relation::Holder)));
        if self.entered.insert((callee, relations)) {
            for code in function.code() {
                self.follow(code, &mut known);
            }
        }
        Relation::Holder
    }

    fn bind(&mut self, pattern: &Pattern, matched: Relation, known: &mut Relations) {
        known.extend(pattern.binder.clone().map(|binder| (binder, matched)));

        let of_parts = match &pattern.shape {
            _ if matched == Relation::None => matched,
            // The pattern compares with the object, which is `null` until it is built.
            Shape::Constructor(class) if self.program[*class].kind == ClassKind::Object => {
                self.has_read |= self
                    .this
                    .class()
                    .is_some_and(|own| own != *class && self.program.is_subclass(*class, own));
                Relation::None
            }
            Shape::Constructor(_) if matched == Relation::Same => Relation::None,
            Shape::Extractor(unapply, _) => self.enter(*unapply, vec![matched]),
            _ => matched,
        };
        pattern.parts.iter().for_each(|part| self.bind(part, of_parts, known));
    }
}
