//! Values as trees, which any thread can hold.

use std::sync::Arc;

use margay_ir::{ClassId, Expr, Kind, Literal, Op, Program, Type, Var};
use num_bigint::BigInt;

use crate::code::Lambda;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Tag {
    Tuple,
    Class(ClassId),
    Set,
    /// Keys alternate with values. A bag is a map to positive counts.
    Map,
    /// UTF-16 code units.
    String,
    /// A function as data: a default result, then tuples of arguments alternating with results.
    Table,
    /// One number, which has its bits. All NaNs have the same.
    Double,
    /// A numerator and a positive denominator, without a common factor.
    Fraction,
}

/// A value without its type. Booleans, characters, `()` and values of type parameters are numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Value {
    Small(i64),
    /// Never one that fits `Small`.
    Big(Arc<BigInt>),
    Node(Tag, Arc<[Value]>),
    /// Code, and the values it captured.
    Closure(Arc<Lambda>, Arc<[Value]>),
}

impl From<BigInt> for Value {
    fn from(number: BigInt) -> Self {
        i64::try_from(&number).map_or_else(|_| Value::Big(number.into()), Value::Small)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Value::Small(truth.into())
    }
}

impl Value {
    /// How large some values are together: their nodes, and the magnitude of their numbers.
    pub fn weight(values: &[Value]) -> u64 {
        let own = |value: &Value| match value {
            Value::Small(number) => number.unsigned_abs().min(1 << 32) + u64::from(*number < 0),
            Value::Big(_) => 1 << 32,
            Value::Node(Tag::Double, _) => 3,
            _ => 3 + Self::weight(value.parts()),
        };
        values.iter().map(own).sum()
    }

    pub fn node(tag: Tag, parts: impl IntoIterator<Item = Value>) -> Value {
        Value::Node(tag, parts.into_iter().collect())
    }

    pub fn double(number: f64) -> Value {
        let number = if number.is_nan() { f64::NAN } else { number };
        Value::node(Tag::Double, [Value::Small(number.to_bits().cast_signed())])
    }

    pub fn as_double(&self) -> Option<f64> {
        match (self, self.parts()) {
            (Value::Node(Tag::Double, _), &[Value::Small(bits)]) => {
                Some(f64::from_bits(bits.cast_unsigned()))
            }
            _ => None,
        }
    }

    /// A `Real`. The denominator must not be zero.
    pub fn fraction(numerator: BigInt, denominator: BigInt) -> Value {
        let common = num_integer::gcd(numerator.clone(), denominator.clone()).max(1.into());
        let common = if denominator < BigInt::ZERO { -common } else { common };
        Value::node(Tag::Fraction, [(numerator / &common).into(), (denominator / &common).into()])
    }

    pub fn set(mut elements: Vec<Value>) -> Value {
        elements.sort();
        elements.dedup();
        Value::node(Tag::Set, elements)
    }

    /// Of entries with one key, the first counts.
    pub fn map(mut entries: Vec<(Value, Value)>) -> Value {
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        Value::node(Tag::Map, entries.into_iter().flat_map(<[Value; 2]>::from))
    }

    /// The function that gives `default` wherever `entries` say nothing. The first entry for a key counts.
    pub fn table(default: Value, mut entries: Vec<(Vec<Value>, Value)>) -> Value {
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        entries.retain(|(_, result)| *result != default);

        let entries = entries.into_iter().flat_map(|(args, result)| [Value::node(Tag::Tuple, args), result]);
        Value::node(Tag::Table, [default].into_iter().chain(entries))
    }

    /// With each `Ordering` that is a table replaced by the only lawful one of that form: all values are equal.
    pub fn with_lawful_orderings(&self, program: &Program) -> Value {
        match self {
            Value::Node(Tag::Class(class), parts)
                if program.is_ordering(*class) && matches!(&parts[..], [Value::Node(Tag::Table, _)]) =>
            {
                Value::node(Tag::Class(*class), [Value::table(Value::Small(0), Vec::new())])
            }
            Value::Node(tag @ (Tag::Class(_) | Tag::Tuple), parts) => {
                Value::node(*tag, parts.iter().map(|part| part.with_lawful_orderings(program)))
            }
            _ => self.clone(),
        }
    }

    pub fn parts(&self) -> &[Value] {
        match self {
            Value::Node(_, parts) => parts,
            _ => &[],
        }
    }

    pub fn as_number(&self) -> Option<BigInt> {
        match self {
            Value::Small(number) => Some((*number).into()),
            Value::Big(number) => Some((**number).clone()),
            _ => None,
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Value::size).sum::<usize>()
    }

    /// The expression that builds this value, which has type `ty`.
    pub fn to_expr(&self, program: &Program, ty: &Type) -> Expr {
        stacker::maybe_grow(crate::machine::RED_ZONE, crate::machine::STACK_SEGMENT, || {
            self.build(program, ty)
        })
    }

    fn build(&self, program: &Program, ty: &Type) -> Expr {
        let typed = |op: Op, ty: Type| {
            let types = part_types(program, self, &ty);
            let parts = self.parts().iter().zip(&types).map(|(part, ty)| part.to_expr(program, ty));
            Expr::op(op, parts.collect(), ty)
        };

        match (self, ty) {
            (Value::Small(truth), Type::Boolean) => Expr::boolean(*truth != 0),
            (_, Type::Unit) => Expr::unit(),
            _ if let Some(number) = self.as_double() => Expr::double(number),
            (Value::Node(Tag::Fraction, parts), _) => {
                let real = |part: &Value| {
                    Expr::op(Op::Convert, vec![part.to_expr(program, &Type::BigInt)], Type::Real)
                };
                match &parts[1] {
                    Value::Small(1) => real(&parts[0]),
                    denominator => Expr::arithmetic(Op::Div, real(&parts[0]), real(denominator)),
                }
            }
            (Value::Small(_) | Value::Big(_), _) => {
                Expr::number(self.as_number().unwrap_or_default(), ty.clone())
            }
            (Value::Node(Tag::String, units), _) => {
                let units = units.iter().filter_map(|unit| u16::try_from(unit.as_number()?).ok());
                Expr::new(Kind::Literal(Literal::String(units.collect())), Type::String)
            }
            (Value::Node(Tag::Class(class), _), Type::Class(..)) => typed(Op::New(*class), ty.clone()),
            (Value::Node(..), Type::Tuple(_)) => typed(Op::Tuple, ty.clone()),
            (Value::Node(..), Type::Set(_) | Type::Map(..)) => typed(Op::Collection, ty.clone()),
            (Value::Node(_, entries), Type::Bag(element)) => {
                let copies = |entry: &[Value]| {
                    let count = entry[1].as_number().and_then(|count| usize::try_from(count).ok());
                    std::iter::repeat_n(entry[0].to_expr(program, element), count.unwrap_or(0))
                };
                Expr::op(Op::Collection, entries.chunks(2).flat_map(copies).collect(), ty.clone())
            }
            (Value::Node(Tag::Table, table), Type::Function(params, result)) => {
                let mut fresh = program.fresh.clone();
                let params: Vec<Var> = params.iter().map(|ty| fresh.var("x", ty.clone())).collect();
                let body =
                    table[1..].chunks(2).rfold(table[0].to_expr(program, result), |otherwise, entry| {
                        let tests = params
                            .iter()
                            .zip(entry[0].parts())
                            .map(|(param, arg)| param.expr().equals(arg.to_expr(program, &param.ty)));
                        Expr::if_else(
                            Expr::all(tests),
                            entry[1].to_expr(program, result),
                            otherwise,
                            (**result).clone(),
                        )
                    });
                Expr::new(Kind::Lambda(params, body), ty.clone())
            }
            (Value::Closure(lambda, captured), _) => {
                let values = lambda
                    .captured
                    .iter()
                    .zip(captured.iter())
                    .map(|(var, value)| (var.clone(), value.to_expr(program, &var.ty)));
                lambda.source.substitute(&values.collect::<Vec<_>>())
            }
            // Captured by generic code, whose type arguments are gone.
            _ => Expr::hole(ty.clone()),
        }
    }
}

/// The type of each part of `value`, which has type `ty`.
pub(crate) fn part_types(program: &Program, value: &Value, ty: &Type) -> Vec<Type> {
    let cycle = |types: Vec<Type>| types.into_iter().cycle().take(value.parts().len()).collect();

    match (value, ty) {
        (Value::Node(Tag::Class(class), _), Type::Class(..)) => program.field_types(*class, ty),
        (_, Type::Tuple(_) | Type::Set(_) | Type::Map(..)) => {
            cycle(ty.parts().into_iter().cloned().collect())
        }
        (_, Type::Bag(element)) => cycle(vec![(**element).clone(), Type::BigInt]),
        (_, Type::Function(params, result)) => cycle(vec![(**result).clone(), Type::Tuple(params.clone())]),
        _ => Vec::new(),
    }
}
