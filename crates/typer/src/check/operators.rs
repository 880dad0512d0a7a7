//! The members of types that have no class: numbers, Booleans, strings, tuples and functions.

use margay_ir::Op;
use margay_parser::ast::Ident;

use super::applications::Application;
use crate::fault::{Checked, Fault, mismatch, unsupported};
use crate::names::position;
use crate::typer::Typer;
use crate::{Operation, Tree, TreeKind, Ty};

/// What the member `name` does on a value of type `ty`, if Margay models it.
pub(super) fn operation(ty: &Ty, name: &str) -> Option<Operation> {
    let plain = match (ty, name) {
        (Ty::Boolean, "unary_!") => Op::Not,
        (Ty::Boolean, "&&" | "&&&") => Op::And,
        (Ty::Boolean, "||") => Op::Or,
        (Ty::Boolean, "==>") => Op::Implies,
        (Ty::Boolean, "^") => Op::Ne,
        (Ty::Boolean, "&") => return Some(Operation::Strict(Op::And)),
        (Ty::Boolean, "|") => return Some(Operation::Strict(Op::Or)),
        (Ty::Boolean, "because") => return Some(Operation::Because),
        (Ty::String, "+") => Op::Concat,
        (Ty::Function(..), "apply") => Op::Apply,
        (Ty::Function(params, _), "andThen") if params.len() == 1 => return Some(Operation::AndThen),
        (Ty::Function(params, _), "compose") if params.len() == 1 => return Some(Operation::Compose),
        (Ty::Tuple(parts), _) => Op::Project(position(name).filter(|&index| index < parts.len())?),
        (Ty::Int | Ty::Long | Ty::BigInt, "abs") => return Some(Operation::Abs),
        (Ty::Int | Ty::Long | Ty::BigInt, "min") => return Some(Operation::Min),
        (Ty::Int | Ty::Long | Ty::BigInt, "max") => return Some(Operation::Max),
        (Ty::Real, _) => arithmetic(name).filter(|op| !matches!(op, Op::Rem | Op::Mod | Op::Convert))?,
        (Ty::Double, _) => arithmetic(name).filter(|op| *op != Op::Mod)?,
        _ if ty.is_whole() => arithmetic(name).or_else(|| bitwise(name).filter(|_| *ty != Ty::BigInt))?,
        _ => return None,
    };
    Some(Operation::Plain(plain))
}

fn arithmetic(name: &str) -> Option<Op> {
    Some(match name {
        "+" => Op::Add,
        "-" => Op::Sub,
        "*" => Op::Mul,
        "/" => Op::Div,
        "%" => Op::Rem,
        "mod" => Op::Mod,
        "<" => Op::Lt,
        "<=" => Op::Le,
        ">" => Op::Gt,
        ">=" => Op::Ge,
        "unary_-" => Op::Neg,
        _ if name == "unary_+" || converted_type(name).is_some() => Op::Convert,
        _ => return None,
    })
}

fn converted_type(name: &str) -> Option<Ty> {
    Some(match name {
        "toInt" => Ty::Int,
        "toLong" => Ty::Long,
        "toShort" => Ty::Short,
        "toByte" => Ty::Byte,
        "toChar" => Ty::Char,
        "toDouble" => Ty::Double,
        _ => return None,
    })
}

fn bitwise(name: &str) -> Option<Op> {
    Some(match name {
        "&" => Op::BitAnd,
        "|" => Op::BitOr,
        "^" => Op::BitXor,
        "<<" => Op::ShiftLeft,
        ">>" => Op::ShiftRight,
        ">>>" => Op::ShiftRightUnsigned,
        "unary_~" => Op::BitNot,
        _ => return None,
    })
}

impl<'a> Typer<'a> {
    pub(super) fn operate(
        &mut self,
        operation: Operation,
        receiver: Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, ty) = (application.span, self.vars.head(&receiver.ty));
        application.env = application.env.doubting(self.declarations.extension_names.contains(&name.name));
        let promoted = ty.promoted_with(&ty).unwrap_or(Ty::Int);

        // Scala 3 may have narrowed a literal to the type of another branch.
        if matches!(operation, Operation::Abs | Operation::Min | Operation::Max)
            && !self.vars.is_certain(&receiver.ty)
            && self.symbols.may_be_scala_3(application.env.scope)
            && ty != Ty::BigInt
        {
            return unsupported(name.span, &format!("`{}` on numbers of mixed types", name.name));
        }

        let (operands, result) = match (&operation, &ty) {
            (Operation::Plain(Op::Not), _) => (vec![receiver], Ty::Boolean),
            (_, Ty::Boolean) => (vec![receiver, self.operand(&Ty::Boolean, application)?], Ty::Boolean),
            (Operation::Plain(Op::Concat), _) => {
                (vec![receiver, self.string_operand(application)?], Ty::String)
            }
            (Operation::Plain(Op::Project(index)), _) => {
                let part = self.parts_of(&receiver.ty).swap_remove(*index);
                (vec![receiver], part)
            }
            (Operation::Plain(Op::Apply), Ty::Function(params, result)) => {
                let result = self.vars.as_certain_as(result, &receiver.ty);
                let args =
                    self.positional_arguments(application.arguments()?, params, span, application.env)?;
                ([receiver].into_iter().chain(args).collect(), result)
            }
            (_, Ty::Function(params, result)) => {
                self.composition(&operation, receiver, (&params[0], result), application)?
            }
            (Operation::Plain(Op::Convert), _) => match converted_type(&name.name) {
                Some(target) => (vec![receiver], target),
                None => return Ok(promote(receiver, &ty, &promoted)),
            },
            (Operation::Abs | Operation::Plain(Op::Neg | Op::BitNot), _) => {
                (vec![promote(receiver, &ty, &promoted)], promoted)
            }
            (Operation::Plain(op), _) => return self.binary(op.clone(), receiver, name, application),
            _ => {
                // `1 max big` is a method of `BigInt`.
                application.env = application.env.doubting(ty != Ty::BigInt);
                (vec![receiver, self.operand(&ty, application)?], ty)
            }
        };
        Ok(Tree::new(TreeKind::Operation(operation, operands), result, span))
    }

    /// The one argument of an operator, which has the type `formal`.
    pub(super) fn operand(&mut self, formal: &Ty, application: &mut Application<'a>) -> Checked<Tree> {
        let mut trees = self.positional_arguments(
            application.arguments()?,
            std::slice::from_ref(formal),
            application.span,
            application.env,
        )?;
        trees.pop().ok_or(Fault::Reported)
    }

    fn string_operand(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let [right] = application.terms()?[..] else {
            return unsupported(application.span, "`+` with several operands");
        };
        let right = self.infer(
            right,
            super::specifications::is_hole_word(right).then_some(&Ty::String),
            application.env,
        );
        self.text_of(right, application.env)
    }

    fn composition(
        &mut self,
        operation: &Operation,
        receiver: Tree,
        (from, to): (&Ty, &Ty),
        application: &mut Application<'a>,
    ) -> Checked<(Vec<Tree>, Ty)> {
        let other = self.type_arguments(1, application)?.remove(0);
        let (formal, result) = match operation {
            Operation::AndThen => {
                (Ty::function([to.clone()], other.clone()), Ty::function([from.clone()], other.clone()))
            }
            _ => (Ty::function([other.clone()], from.clone()), Ty::function([other.clone()], to.clone())),
        };

        let args = application.arguments()?;
        if let Some(expected) = application.expected_result() {
            self.vars.expect(&self.symbols, &result, &expected);
        }
        let operand = self
            .positional_arguments(args, std::slice::from_ref(&formal), application.span, application.env)?
            .pop()
            .ok_or(Fault::Reported)?;
        self.vars.solve(&other);
        Ok((vec![receiver, self.settled_argument(operand, &formal, application.env)], result))
    }

    /// An operator on two numbers.
    fn binary(
        &mut self,
        op: Op,
        left: Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, env, own) = (application.span, application.env, self.vars.head(&left.ty));
        let [right] = application.terms()?[..] else {
            return mismatch(span, format!("`{}` takes one operand on each side", name.name));
        };

        // The operators of an `Int` are overloaded, so they expect nothing of their operand.
        let is_big_expected =
            application.expected.as_ref().and_then(|expected| self.vars.expected_head(expected))
                == Some(Ty::BigInt);
        let right = match own {
            Ty::Real => self.check(right, &own, env),
            Ty::BigInt => self.check(right, &Ty::BigInt, env),
            _ if super::specifications::has_hole(right) => {
                let expected =
                    if left.is_int_literal() && is_big_expected && super::specifications::is_hole_word(right)
                    {
                        Ty::BigInt
                    } else {
                        own.promoted_with(&own).unwrap_or(Ty::Int)
                    };
                self.infer(right, super::specifications::is_hole_word(right).then_some(&expected), env)
            }
            _ => self.infer(right, None, env),
        };

        let other = match self.vars.head(&right.ty) {
            Ty::Unknown => return Err(Fault::Reported),
            Ty::String if op == Op::Add => {
                return Ok(Tree::op(Op::Concat, vec![self.text_of(left, env)?, right], Ty::String, span));
            }
            other if other.is_number() => other,
            _ if self.conforms(&right.ty, &Ty::Int) => Ty::Int,
            _ => {
                return mismatch(
                    right.span,
                    format!(
                        "type mismatch: expected `{}`, found `{}`",
                        self.show(&own),
                        self.show(&right.ty)
                    ),
                );
            }
        };
        // A shift has the type of its left operand. Its count is an `Int`, or a `Long` for a `Long`.
        let common = match op {
            Op::Mod => own.promoted_with(&other).and_then(|common| common.promoted_with(&Ty::BigInt)),
            Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightUnsigned => {
                own.promoted_with(&other).filter(|common| own.promoted_with(&own).as_ref() == Some(common))
            }
            _ => {
                own.promoted_with(&other).filter(|common| common.is_whole() || bitwise(&name.name).is_none())
            }
        };
        let Some(common) = common else {
            return unsupported(
                span,
                &format!("`{}` on `{}` and `{}`", name.name, self.show(&own), self.show(&other)),
            );
        };

        if common == Ty::BigInt && own != Ty::BigInt {
            if arithmetic(&name.name).is_none() {
                return unsupported(span, &format!("`{}` on BigInt", name.name));
            }
            // An `Int` has no such operator. Only the compiler's last resort is to convert it to a `BigInt`.
            if self.is_extension_in_scope(name, env) {
                return unsupported(
                    name.span,
                    &format!("`{}` with a meaning of the program's own", name.name),
                );
            }
            self.refuse_rival_views(&own, None, span, env)?;
        }

        let is_comparison = matches!(op, Op::Lt | Op::Le | Op::Gt | Op::Ge);
        let operands = vec![promote(left, &own, &common), promote(right, &other, &common)];
        Ok(Tree::op(op, operands, if is_comparison { Ty::Boolean } else { common }, span))
    }
}

/// A number of the type `own`, in the type `common` that an operator computes with.
fn promote(number: Tree, own: &Ty, common: &Ty) -> Tree {
    let span = number.span;
    if own == common { number } else { Tree::new(TreeKind::Widened(number.into()), common.clone(), span) }
}
