//! The operations that the bundled library cannot write in Scala. Most are unknown functions.
//!
//! The library works on a string as the list of its characters. Laws tie that list to literals and to `+`.

use indexmap::IndexSet;
use margay_ir::{Expr, Float, ListRole, Op, Primitive, Span, Type};
use rustc_hash::FxBuildHasher;

use super::{Encoder, Frame, Meaning, Mode};
use crate::sorts::{Sort, SortId};
use crate::terms::{FloatOp, Head, Term};
use crate::{Error, Result};

/// In characters. Of a longer literal only the start is spelt out, since each character is a level of the formula.
const LONGEST_SPELT: usize = 40;

#[derive(Default)]
pub struct Texts {
    /// The type of a list of characters, once the formula has one. Until then no law is stated.
    list: Option<Type>,
    /// The strings whose characters the formula mentions.
    spelt: IndexSet<Term, FxBuildHasher>,
    pub literals: Vec<(Term, Vec<u16>)>,
    /// Each with the condition under which it is evaluated.
    pub concatenations: Vec<(Term, Term)>,
}

impl Encoder<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        values: &[Term],
        from: &Type,
        whole: &Expr,
        frame: &Frame,
    ) -> Result<Term> {
        let to = frame.types.apply(whole.ty());
        let sort = self.sort(whole.ty(), frame)?;
        let &[operand, ..] = values else { return Err(Error::Inexpressible("this operator")) };

        match primitive {
            Primitive::Characters => {
                self.texts.list = Some(self.program.erase(&to));
                self.characters(operand)
            }
            Primitive::Text => {
                self.texts.list = Some(self.program.erase(from));
                let text = self.text_of(operand);
                let characters = self.characters(text)?;
                let agree = self.terms.eq(characters, operand);
                self.assert(agree);
                Ok(text)
            }
            Primitive::Keys if !self.has_references(&to) => Ok(self.keys(operand, sort)),
            Primitive::Float(Float::Sqrt) => Ok(self.rounded(FloatOp::Sqrt, vec![operand])),
            // Equal references need not be the same to the formula, nor the other way round.
            Primitive::Keys | Primitive::Elements | Primitive::ShowUnknown => {
                self.arbitrary(whole.ty(), frame)
            }
            Primitive::ElementsInAnyOrder | Primitive::Show | Primitive::Unicode(_) | Primitive::Float(_) => {
                let types = [from, &to].map(|ty| self.program.erase(ty));
                let result =
                    self.uninterpreted(Meaning::Typed(Op::Primitive(primitive), types), values, sort);

                if matches!(primitive, Primitive::Float(Float::Floor | Float::Ceil | Float::Rint)) {
                    self.keep_sign(&[(operand, true)], (result, true));
                }

                Ok(result)
            }
        }
    }

    fn text_of(&mut self, characters: Term) -> Term {
        let sort = self.terms.sorts.intern(Sort::Text);
        self.uninterpreted(Meaning::Operator(Op::Primitive(Primitive::Text), sort), &[characters], sort)
    }

    fn list_sort(&mut self) -> Result<(Type, SortId)> {
        let list = self.texts.list.clone().ok_or(Error::Inexpressible("this operator"))?;
        self.terms.sorts.of(self.program, &list).map(|sort| (list, sort))
    }

    fn characters(&mut self, text: Term) -> Result<Term> {
        let (_, sort) = self.list_sort()?;
        let characters =
            self.uninterpreted(Meaning::Operator(Op::Primitive(Primitive::Characters), sort), &[text], sort);

        if self.texts.spelt.insert(text) {
            let again = self.text_of(characters);
            let agree = self.terms.eq(again, text);
            self.assert(agree);
        }
        Ok(characters)
    }

    /// The characters of `text` and their type, if the formula speaks of them. A model is then read from those.
    pub fn spelling_of(&mut self, text: Term) -> Option<(Term, Type)> {
        let list = self.texts.list.clone().filter(|_| self.texts.spelt.contains(&text))?;
        Some((self.characters(text).ok()?, list))
    }

    /// States the characters of the literals and concatenations that are new. Returns whether there were any.
    pub fn spell_texts(&mut self) -> Result<bool> {
        if self.texts.list.is_none() {
            return Ok(false);
        }

        let mut literals = std::mem::take(&mut self.texts.literals);
        let concatenations = std::mem::take(&mut self.texts.concatenations);
        let is_new = !literals.is_empty() || !concatenations.is_empty();

        let sort = self.terms.sorts.intern(Sort::Text);
        literals.push((self.terms.make(Head::EmptyText, &[], sort), Vec::new()));
        literals.iter().try_for_each(|(text, units)| self.spell_literal(*text, units))?;
        concatenations.into_iter().try_for_each(|(text, guard)| self.spell_concatenation(text, guard))?;
        Ok(is_new)
    }

    fn spell_literal(&mut self, text: Term, units: &[u16]) -> Result<()> {
        let (list, sort) = self.list_sort()?;
        let (cons, nil) =
            self.program.list_constructors(&list).ok_or(Error::Inexpressible("this operator"))?;
        let (cons, nil, code_unit) =
            (self.variant(cons)?, self.variant(nil)?, self.terms.sorts.intern(Sort::Bits(16)));

        let end = match units.len() > LONGEST_SPELT {
            true => self.uninterpreted(Meaning::Witness(Op::Concat, sort), &[text], sort),
            false => self.terms.make(Head::Construct(nil), &[], sort),
        };
        let spelt = units.iter().take(LONGEST_SPELT).rfold(end, |rest, &unit| {
            let unit = self.terms.number(unit, code_unit);
            self.terms.make(Head::Construct(cons), &[unit, rest], sort)
        });

        let characters = self.characters(text)?;
        let agree = self.terms.eq(characters, spelt);
        self.assert(agree);
        Ok(())
    }

    fn spell_concatenation(&mut self, text: Term, guard: Term) -> Result<()> {
        let Some(append) = self.list_method(ListRole::Append) else { return Ok(()) };
        let parts = self.terms[text].args.to_vec();
        let parts = parts.into_iter().map(|part| self.characters(part)).collect::<Result<_>>()?;

        // The contract of `++` bounds the length, so it is assumed only where the concatenation takes place.
        let mut frame = Frame { guard, ..Frame::new(Mode::Assume, None) };
        let joined = self.call(append, [Type::Char].into(), parts, Span::default(), &mut frame)?;
        let characters = self.characters(text)?;
        let agree = self.terms.eq(characters, joined);
        self.assert_under(frame.guard, agree);
        Ok(())
    }

    pub(super) fn list_method(&self, role: ListRole) -> Option<margay_ir::FunId> {
        let program = self.program;
        program
            .function_ids()
            .find(|&id| program[id].flags.list_role == Some(role) && program[id].unsupported.is_none())
    }
}
