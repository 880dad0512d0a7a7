//! Simpler values, for making a counterexample small.

use margay_ir::{Program, Type};
use num_bigint::{BigInt, Sign};

use crate::value::part_types;
use crate::{Tag, Value};

impl Value {
    /// Values of type `ty` that are one step simpler than this one, the boldest step first.
    pub fn simpler(&self, program: &Program, ty: &Type) -> Vec<Value> {
        if let Some(number) = self.as_double() {
            return simpler_doubles(number);
        }
        let Value::Node(tag, parts) = self else {
            return self.as_number().map(|number| simpler_numbers(&number, ty)).unwrap_or_default();
        };
        let types = part_types(program, self, ty);
        let rebuilt = |parts: Vec<Value>| match tag {
            Tag::Set => Value::set(parts),
            Tag::Map => {
                Value::map(parts.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect())
            }
            _ => Value::node(*tag, parts),
        };
        let without =
            |start: usize, count: usize| rebuilt([&parts[..start], &parts[start + count..]].concat());

        let mut simpler: Vec<Value> = match tag {
            Tag::Set | Tag::String => (0..parts.len()).map(|index| without(index, 1)).collect(),
            Tag::Map => (0..parts.len()).step_by(2).map(|index| without(index, 2)).collect(),
            Tag::Table => (1..parts.len()).step_by(2).map(|index| without(index, 2)).collect(),
            _ => {
                let bare = program
                    .constructors(ty)
                    .iter()
                    .filter(|&&class| program[class].fields.is_empty() && !parts.is_empty());
                let inner = parts
                    .iter()
                    .zip(&types)
                    .filter(|(_, part)| program.is_subtype(part, ty))
                    .map(|(part, _)| part.clone());
                bare.map(|&class| Value::node(Tag::Class(class), [])).chain(inner).collect()
            }
        };

        // A bag has no count of zero.
        let may_change = |index: &usize| !matches!(ty, Type::Bag(_)) || index.is_multiple_of(2);
        for index in (0..types.len()).filter(may_change) {
            let replaced = |part: Value| rebuilt([&parts[..index], &[part], &parts[index + 1..]].concat());
            simpler.extend(parts[index].simpler(program, &types[index]).into_iter().map(replaced));
        }
        simpler
    }
}

fn simpler_numbers(number: &BigInt, ty: &Type) -> Vec<Value> {
    let origin = BigInt::from(if *ty == Type::Char { b'a' } else { 0 });
    let distance = number - &origin;
    let step = if distance.sign() == Sign::Minus { -1 } else { 1 };

    let closer = [BigInt::ZERO, 1.into(), 2.into(), &distance / 16, &distance / 2, &distance - step];
    let is_closer =
        |other: &BigInt| other.magnitude() < distance.magnitude() || (step < 0 && *other == -&distance);
    closer.into_iter().filter(is_closer).map(|other| (other + &origin).into()).collect()
}

fn simpler_doubles(number: f64) -> Vec<Value> {
    let rank = |own: f64| (!own.is_finite(), own.fract() != 0.0, own.abs().to_bits(), own.is_sign_negative());
    let others = [0.0, 1.0, -1.0, number.trunc(), (number / 16.0).trunc(), (number / 2.0).trunc()];
    others.into_iter().filter(|&other| rank(other) < rank(number)).map(Value::double).collect()
}
