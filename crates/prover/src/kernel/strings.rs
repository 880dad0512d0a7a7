//! A string is the list of its characters, so that what is known of lists holds for strings.

use margay_ir::{FunId, ListRole, Op, Primitive, Program, Type};

use super::Logic;
use super::terms::{Head, Sort, Term};

/// The `++` of the list that the characters of a string form.
pub fn append_function(program: &Program) -> Option<FunId> {
    program.function_ids().find(|&id| {
        program[id].flags.list_role == Some(ListRole::Append) && program[id].unsupported.is_none()
    })
}

impl Logic<'_> {
    /// The characters of a concatenation, or an equation between strings that are built, in terms of lists.
    pub(super) fn on_characters(&mut self, term: Term) -> Option<Term> {
        const CHARACTERS: Op = Op::Primitive(Primitive::Characters);

        let (terms, args) = (&self.terms, self.terms.args(term));
        let is_built =
            |&text: &Term| matches!(terms.op(text), Some(Op::Concat | Op::Primitive(Primitive::Text)));
        let (texts, is_equation) = match terms.head(term) {
            Head::Eq if args.iter().any(is_built) => (args, true),
            _ if terms.op(term) == Some(&CHARACTERS) && terms.op(args[0]) == Some(&Op::Concat) => {
                (terms.args(args[0]), false)
            }
            _ => return None,
        };

        let append = append_function(self.program)?;
        let list: Sort =
            self.terms.sort_for(&Type::Class(self.program[append].result.class()?, [Type::Char].into()));
        let &[a, b] = texts.as_slice() else { return None };
        if [a, b].iter().any(|&text| *self.terms.type_of(text) != Type::String) {
            return None;
        }

        let [a, b] = [a, b].map(|text| self.terms.other(CHARACTERS, &[text], list));
        if is_equation {
            return Some(self.terms.equal(a, b));
        }

        let callee = self.terms.callee(append, &[Type::Char]);
        self.call(callee, &[a, b]).filter(|_| self.terms.sort(term) == list)
    }
}
