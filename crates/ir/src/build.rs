//! Constructors for expressions. The logical ones fold constants away.

use num_bigint::BigInt;

use crate::{Case, Check, ClassId, Expr, Kind, Literal, Op, Type, Var};

impl Expr {
    pub fn op(op: Op, operands: Vec<Expr>, ty: Type) -> Expr {
        Expr::new(Kind::Op(op, operands), ty)
    }

    pub fn boolean(value: bool) -> Expr {
        Expr::new(Kind::Literal(Literal::Boolean(value)), Type::Boolean)
    }

    pub fn number(value: impl Into<BigInt>, ty: Type) -> Expr {
        Expr::new(Kind::Literal(Literal::Number(value.into())), ty)
    }

    pub fn double(value: f64) -> Expr {
        Expr::new(Kind::Literal(Literal::Double(value.to_bits())), Type::Double)
    }

    pub fn unit() -> Expr {
        Expr::new(Kind::Literal(Literal::Unit), Type::Unit)
    }

    pub fn hole(ty: Type) -> Expr {
        Expr::op(Op::Hole, Vec::new(), ty)
    }

    /// Stands where control never comes.
    pub fn unreachable(ty: Type) -> Expr {
        Expr::op(Op::Fail(Check::Unreachable), Vec::new(), ty)
    }

    /// A Boolean operator on two operands.
    pub fn relation(op: Op, left: Expr, right: Expr) -> Expr {
        Expr::op(op, vec![left, right], Type::Boolean)
    }

    /// An operator on two operands of the type of its result.
    pub fn arithmetic(op: Op, left: Expr, right: Expr) -> Expr {
        let ty = left.ty().clone();
        Expr::op(op, vec![left, right], ty)
    }

    pub fn equals(self, other: Expr) -> Expr {
        Expr::relation(Op::Eq, self, other)
    }

    pub fn negated(&self) -> Expr {
        if let Some(value) = self.as_bool() {
            return Expr::boolean(!value);
        }

        let (opposite, operands) = match self.as_op() {
            Some((Op::Not, [operand])) => return operand.clone(),
            Some((Op::Eq, operands)) => (Op::Ne, operands),
            Some((Op::Ne, operands)) => (Op::Eq, operands),
            // With a NaN, both `a < b` and `a >= b` are false.
            Some((_, [first, _])) if *first.ty() == Type::Double => (Op::Not, std::slice::from_ref(self)),
            Some((Op::Lt, operands)) => (Op::Ge, operands),
            Some((Op::Le, operands)) => (Op::Gt, operands),
            Some((Op::Gt, operands)) => (Op::Le, operands),
            Some((Op::Ge, operands)) => (Op::Lt, operands),
            _ => (Op::Not, std::slice::from_ref(self)),
        };
        Expr::op(opposite, operands.to_vec(), Type::Boolean)
    }

    pub fn and(self, other: Expr) -> Expr {
        match (self.as_bool(), other.as_bool()) {
            (Some(true), _) => other,
            (Some(false), _) | (_, Some(true)) => self,
            _ => Expr::relation(Op::And, self, other),
        }
    }

    pub fn or(self, other: Expr) -> Expr {
        match (self.as_bool(), other.as_bool()) {
            (Some(false), _) => other,
            (Some(true), _) | (_, Some(false)) => self,
            _ => Expr::relation(Op::Or, self, other),
        }
    }

    pub fn implies(self, other: Expr) -> Expr {
        if self.is_true() { other } else { Expr::relation(Op::Implies, self, other) }
    }

    pub fn all(conjuncts: impl IntoIterator<Item = Expr>) -> Expr {
        conjuncts.into_iter().fold(Expr::boolean(true), Expr::and)
    }

    pub fn any(disjuncts: impl IntoIterator<Item = Expr>) -> Expr {
        disjuncts.into_iter().fold(Expr::boolean(false), Expr::or)
    }

    pub fn if_else(condition: Expr, then: Expr, otherwise: Expr, ty: Type) -> Expr {
        match condition.as_bool() {
            Some(true) => then,
            Some(false) => otherwise,
            None => Expr::op(Op::If, vec![condition, then, otherwise], ty),
        }
    }

    pub fn let_in(var: Var, value: Expr, body: Expr) -> Expr {
        let ty = body.ty().clone();
        Expr::new(Kind::Let(var, value, body), ty)
    }

    pub fn lets(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        bindings.into_iter().rfold(body, |body, (var, value)| Expr::let_in(var, value, body))
    }

    pub fn matching(scrutinee: Expr, cases: Vec<Case>, ty: Type) -> Expr {
        Expr::new(Kind::Match(scrutinee, cases), ty)
    }

    /// The tuple of `parts`; one part stands for itself, and none for `()`.
    pub fn tuple(mut parts: Vec<Expr>) -> Expr {
        match parts.len() {
            0 => Expr::unit(),
            1 => parts.remove(0),
            _ => {
                let ty = Type::Tuple(parts.iter().map(|part| part.ty().clone()).collect());
                Expr::op(Op::Tuple, parts, ty)
            }
        }
    }

    /// One part of a tuple. The other parts of a literal tuple are dropped unevaluated.
    pub fn project(&self, index: usize) -> Expr {
        if let Some((Op::Tuple, parts)) = self.as_op()
            && let Some(part) = parts.get(index)
        {
            return part.clone();
        }

        let ty = self.ty().parts().get(index).map_or(Type::Unit, |&part| part.clone());
        Expr::op(Op::Project(index), vec![self.clone()], ty)
    }

    pub fn is_instance(&self, class: ClassId) -> Expr {
        Expr::op(Op::Is(class), vec![self.clone()], Type::Boolean)
    }

    pub fn conjuncts(&self) -> Vec<Expr> {
        self.chain(&Op::And).into_iter().filter(|conjunct| !conjunct.is_true()).collect()
    }

    pub fn disjuncts(&self) -> Vec<Expr> {
        self.chain(&Op::Or)
    }

    fn chain(&self, link: &Op) -> Vec<Expr> {
        match self.as_op() {
            Some((op, operands)) if op == link => {
                operands.iter().flat_map(|operand| operand.chain(link)).collect()
            }
            _ => vec![self.clone()],
        }
    }
}
