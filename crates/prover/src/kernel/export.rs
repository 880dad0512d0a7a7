//! From terms back to code: for the evaluator, the solver and the user.

use itertools::Itertools;
use margay_ir::{Expr, Kind, Op, Type, Var};
use num_bigint::BigInt;
use num_traits::Signed;

use super::terms::{Args, Head, Term, Terms};

impl Terms<'_> {
    /// The variable of the program that stands for `term`.
    pub fn variable_for(&self, term: Term, name: &str) -> Var {
        /// No program has so many variables of its own.
        const FIRST_ID: u32 = 1 << 30;

        Var { id: FIRST_ID + term.index() as u32, name: name.into(), ty: self.type_of(term).clone() }
    }

    /// The parameters of a closure as variables of its own, and its body for them.
    pub fn open(&mut self, closure: Term) -> Option<(Args, Term)> {
        let Head::Closure(code) = self.head(closure) else { return None };
        if let Some(known) = self.opened.get(&closure) {
            return Some(known.clone());
        }

        let code = self.code(code).clone();
        let params: Args = code.params.iter().map(|&param| self.temporary(self.sort(param))).collect();

        let values = params.iter().copied().chain(self.args(closure));
        let changes: Vec<(Term, Term)> = code.params.into_iter().chain(code.captures).zip(values).collect();
        let opened = (params, self.replace(code.body, &changes));

        Some(self.opened.entry(closure).or_insert(opened).clone())
    }

    /// The code that applies the head of `term` to `args`. There is none for a variable or a closure.
    pub fn head_applied(&self, term: Term, mut args: Vec<Expr>) -> Option<Expr> {
        let ty = self.type_of(term).clone();

        let op = match self.head(term) {
            Head::Var(_) | Head::Closure(_) => return None,
            Head::Truth(truth) => return Some(Expr::boolean(truth)),
            Head::Number(_) => return Some(Expr::number(self.as_number(term)?.clone(), ty)),
            Head::Constant(index) => return Some(Expr::new(Kind::Literal(self.literal(index).clone()), ty)),
            Head::Undefined => return Some(Expr::unreachable(ty)),
            Head::Not => return Some(args.pop()?.negated()),
            Head::Sum => return sum(args),
            Head::Product => {
                return args.into_iter().reduce(|all, next| Expr::arithmetic(Op::Mul, all, next));
            }
            Head::Call(callee) => Op::Call(callee.0, self.type_arguments(callee).clone()),
            Head::New(class) => Op::New(class),
            Head::Tuple => Op::Tuple,
            Head::Field(class, index) => Op::Field(class, index),
            Head::Project(index) => Op::Project(index),
            Head::Is(class) => Op::Is(class),
            Head::And => Op::And,
            Head::Or => Op::Or,
            Head::If => Op::If,
            Head::Eq => Op::Eq,
            Head::Lt => Op::Lt,
            Head::Size => Op::Size,
            Head::Apply => Op::Apply,
            Head::Other(_) => self.op(term)?.clone(),
        };
        Some(Expr::op(op, args, ty))
    }

    /// `term` as code that fails where the term's value is not known. `name` names the variables.
    pub fn export(&mut self, term: Term, name: &mut impl FnMut(&Terms, Term) -> String) -> Expr {
        if let Some((params, body)) = self.open(term) {
            let params = params.iter().map(|&param| self.variable_for(param, &name(self, param))).collect();
            return Expr::new(Kind::Lambda(params, self.export(body, name)), self.type_of(term).clone());
        }

        let mut args: Vec<Expr> = self.args(term).into_iter().map(|arg| self.export(arg, name)).collect();
        if let (Head::Field(class, _), [whole]) = (self.head(term), args.as_mut_slice())
            && self.program[class].parent.is_some()
        {
            *whole = Expr::op(Op::Cast(class), vec![whole.clone()], Type::at_class(whole.ty(), class));
        }
        self.head_applied(term, args).unwrap_or_else(|| self.variable_for(term, &name(self, term)).expr())
    }

    /// For the log.
    pub fn show(&self, term: Term) -> String {
        let (head, args) = self.parts(term);
        let name = match head {
            Head::Var(index) => format!("{}{index}", char::from(b'a' + (self.sort(term).index() % 26) as u8)),
            Head::Number(_) => self.as_number(term).map(ToString::to_string).unwrap_or_default(),
            Head::Call(callee) => self.program[callee.0].name.to_string(),
            Head::New(class) => self.program[class].name.to_string(),
            Head::Closure(code) => format!("{{{}}}", self.show(self.code(code).body)),
            _ => self.op(term).map_or_else(|| format!("{head:?}"), |op| format!("{op:?}")),
        };

        match args {
            [] => name,
            _ => format!("{name}({})", args.iter().map(|&arg| self.show(arg)).collect::<Vec<_>>().join(", ")),
        }
    }
}

/// With `a - b` for `a + -1 * b`, and `n - 1` for `n + -1`.
fn sum(summands: Vec<Expr>) -> Option<Expr> {
    let opposite = |summand: &Expr| match summand.as_op() {
        Some((Op::Mul, [factor, rest])) if factor.as_number() == Some(&(-1).into()) => Some(rest.clone()),
        _ => {
            let fits =
                |number: &BigInt| summand.ty().range().is_none_or(|(least, _)| *number != least.into());
            let number = summand.as_number().filter(|&number| number.is_negative() && fits(number))?;
            Some(Expr::number(-number, summand.ty().clone()))
        }
    };

    summands.into_iter().sorted_by_key(|summand| opposite(summand).is_some()).reduce(|sum, next| {
        match opposite(&next) {
            Some(subtrahend) => Expr::arithmetic(Op::Sub, sum, subtrahend),
            None => Expr::arithmetic(Op::Add, sum, next),
        }
    })
}
