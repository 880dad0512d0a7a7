//! Reads values out of a model, by evaluating testers, selectors and look-ups in it.

use margay_eval::{Tag, Value};
use margay_ir::Type;
use num_bigint::BigInt;

use crate::backend::Backend;
use crate::encode::{Application, Encoder};
use crate::sorts::{PRESENT, Sort, SortId};
use crate::terms::{Arith, Head, Term};
use crate::{Error, Result};

pub struct Model<'q, 'a> {
    encoder: &'q mut Encoder<'a>,
    backend: &'q mut dyn Backend,
    nodes_left: usize,
}

impl<'q, 'a> Model<'q, 'a> {
    const MOST_NODES: usize = 3000;

    pub fn new(encoder: &'q mut Encoder<'a>, backend: &'q mut dyn Backend) -> Self {
        Self { encoder, backend, nodes_left: Self::MOST_NODES }
    }

    fn scalar(&mut self, term: Term) -> Result<BigInt> {
        self.backend.values(self.encoder.terms, &[term])?.pop().ok_or(Error::TooLarge)
    }

    pub fn truths(&mut self, formulas: &[Term]) -> Result<Vec<bool>> {
        Ok(self
            .backend
            .values(self.encoder.terms, formulas)?
            .into_iter()
            .map(|value| value != BigInt::ZERO)
            .collect())
    }

    pub fn all(&mut self, terms: &[Term], types: &[Type]) -> Result<Vec<Value>> {
        terms.iter().zip(types).map(|(&term, ty)| self.value(term, ty)).collect()
    }

    pub fn value(&mut self, term: Term, ty: &Type) -> Result<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Error::TooLarge)?;
        let program = self.encoder.program;

        Ok(match ty {
            Type::Unit => Value::Small(0),
            _ if let Some((width, true)) = ty.bits() => {
                let (unsigned, unused) = (u64::try_from(self.scalar(term)?).unwrap_or_default(), 64 - width);
                Value::Small((unsigned << unused).cast_signed() >> unused)
            }
            Type::Double => {
                Value::double(f64::from_bits(u64::try_from(self.scalar(term)?).unwrap_or_default()))
            }
            Type::Real => self.fraction(term)?,
            Type::String if let Some((characters, list)) = self.encoder.spelling_of(term) => {
                let characters = self.value(characters, &list)?;
                let cells = std::iter::successors(Some(&characters), |cell| cell.parts().get(1));
                Value::node(Tag::String, cells.filter_map(|cell| cell.parts().first().cloned()))
            }
            Type::String => self.text(term)?,
            Type::Tuple(parts) => {
                let fields = self.encoder.terms.fields(0, term);
                Value::node(Tag::Tuple, self.all(&fields, parts)?)
            }
            Type::Class(class, _) => {
                let constructors = &program[program.root(*class)].constructors;
                let tests: Vec<Term> =
                    (0..constructors.len()).map(|variant| self.encoder.terms.test(variant, term)).collect();
                let variant =
                    self.truths(&tests)?.iter().position(|&is| is).ok_or(Error::Inexpressible(
                        "an instance of a class that the program does not define",
                    ))?;

                let fields = self.encoder.terms.fields(variant, term);
                Value::node(
                    Tag::Class(constructors[variant]),
                    self.all(&fields, &program.field_types(constructors[variant], ty))?,
                )
            }
            Type::Set(_) | Type::Bag(_) | Type::Map(..) => self.collection(term, ty)?,
            Type::Function(params, result) => self.function(term, ty, params, result)?,
            _ => self.scalar(term)?.into(),
        })
    }

    /// The nearest fraction below that has a small denominator. The replay tells whether that is near enough.
    fn fraction(&mut self, term: Term) -> Result<Value> {
        /// Every number up to 16 divides it.
        const DENOMINATOR: u32 = 720_720;
        let terms = &mut *self.encoder.terms;
        let factor = terms.number(DENOMINATOR, terms.sort(term));
        let scaled = terms.arith(Arith::Mul, factor, term);
        let numerator = terms.make(Head::Floor, &[scaled], SortId::INTEGER);
        Ok(Value::fraction(self.scalar(numerator)?, DENOMINATOR.into()))
    }

    fn text(&mut self, term: Term) -> Result<Value> {
        let terms = &mut *self.encoder.terms;
        let (length, code_unit) =
            (terms.make(Head::Length, &[term], SortId::INTEGER), terms.sorts.intern(Sort::Bits(16)));

        let length = usize::try_from(self.scalar(length)?).map_err(|_| Error::TooLarge)?;
        let units = (0..length).map(|index| {
            let index = self.encoder.terms.number(index, SortId::INTEGER);
            let unit = self.encoder.terms.make(Head::CharacterAt, &[term, index], code_unit);
            self.value(unit, &Type::Char)
        });
        Ok(Value::Node(Tag::String, units.collect::<Result<_>>()?))
    }

    /// The model's collection may be infinite; only the keys that the formula names can matter.
    fn collection(&mut self, term: Term, ty: &Type) -> Result<Value> {
        let parts = ty.parts();
        let domain = self.encoder.terms.sorts.of(self.encoder.program, parts[0])?;
        let keys: Vec<Term> = self
            .encoder
            .pointwise
            .keys
            .iter()
            .copied()
            .filter(|&key| self.encoder.terms.sort(key) == domain)
            .collect();

        let mut entries = Vec::new();
        for key in keys {
            let found = self.encoder.terms.read(term, key);
            let (presence, held) = match ty {
                Type::Map(_, value) => (
                    self.encoder.terms.test(PRESENT, found),
                    (self.encoder.terms.select(PRESENT, 0, found), &**value),
                ),
                _ => (found, (found, &Type::BigInt)),
            };
            if self.scalar(presence)? > BigInt::ZERO {
                entries.push((self.value(key, parts[0])?, self.value(held.0, held.1)?));
            }
        }

        Ok(match ty {
            Type::Set(_) => Value::set(entries.into_iter().map(|(element, _)| element).collect()),
            _ => Value::map(entries),
        })
    }

    fn function(&mut self, term: Term, ty: &Type, params: &[Type], result: &Type) -> Result<Value> {
        let (identity, ty) = (self.scalar(term)?, self.encoder.program.erase(ty));
        let applications =
            self.encoder.closures.applications.iter().filter(|(_, application)| application.ty == ty);
        let applications: Vec<(Term, Application)> =
            applications.map(|(&term, application)| (term, application.clone())).collect();

        let mut entries = Vec::new();
        for (value, application) in applications {
            if self.scalar(application.function)? == identity
                && self.truths(&[application.returns])? == [true]
            {
                entries.push((self.all(&application.args, params)?, self.value(value, result)?));
            }
        }

        let default = match entries.first() {
            Some((_, first)) => first.clone(),
            None => margay_eval::Generator::new(self.encoder.program, 0)
                .value(result, 0)
                .ok_or(Error::TooLarge)?,
        };
        Ok(Value::table(default, entries))
    }
}
