//! `forall` and `exists` over a list, as quantifiers over its elements.
//!
//! Such functions are recognised by their equations, so the user's own count too.

use margay_ir::{FunId, Op, Primitive, Type, TypeMap};

use super::Logic;
use super::terms::{Callee, Head, Sort, Term};

/// A call that says whether a predicate is true of all elements of a list, or of some.
#[derive(Clone, Copy)]
pub struct Quantifier {
    pub list: Term,
    pub predicate: Term,
    pub element: Sort,
    pub is_universal: bool,
}

/// The two forms of a list, built from new variables.
struct Shapes {
    empty: Term,
    first: Term,
    rest: Term,
    longer: Term,
}

impl Logic<'_> {
    fn list_shapes(&mut self, sort: Sort) -> Option<Shapes> {
        let (program, ty) = (self.program, self.terms.ty(sort).clone());
        let (cons, nil) = program.list_constructors(&ty)?;
        let fields: Vec<Sort> =
            program.field_types(cons, &ty).iter().map(|ty| self.terms.sort_for(ty)).collect();

        if self.terms.constructors(sort)?.len() != 2 || fields.len() != 2 || fields[1] != sort {
            return None;
        }

        let (first, rest) = (self.terms.var(0, fields[0]), self.terms.var(1, sort));
        let empty = self.terms.make(Head::New(nil), &[], sort);
        Some(Shapes { empty, first, rest, longer: self.terms.make(Head::New(cons), &[first, rest], sort) })
    }

    /// The body of `callee` for `args`, if its equation always holds.
    fn body_for(&mut self, callee: Callee, args: &[Term]) -> Option<Term> {
        let definition = self.definition(callee);
        let body = definition.body.filter(|_| definition.guard == Term::TRUE)?;

        Some(self.terms.replace(body, &definition.bindings(args)))
    }

    pub fn quantifier(&mut self, call: Term) -> Option<Quantifier> {
        let (Head::Call(callee), &[a, b]) = self.terms.parts(call) else { return None };
        let is_list_first = self.terms.type_of(a).class().is_some();
        let (list, predicate) = if is_list_first { (a, b) } else { (b, a) };

        let shapes = self.list_shapes(self.terms.sort(list))?;
        let element = self.terms.sort(shapes.first);
        let expected = Type::Function([self.terms.ty(element).clone()].into(), Type::Boolean.into());
        if *self.terms.type_of(predicate) != expected || self.terms.sort(call) != Sort::BOOLEAN {
            return None;
        }

        let test = self.terms.var(2, self.terms.sort(predicate));
        let args = |list: Term| if is_list_first { [list, test] } else { [test, list] };
        let of_first = self.terms.make(Head::Apply, &[test, shapes.first], Sort::BOOLEAN);
        let of_rest = self.terms.with_args(call, &args(shapes.rest));

        let (is_universal, step) = match self.body_for(callee, &args(shapes.empty))? {
            Term::TRUE => (true, self.terms.and(of_first, of_rest)),
            Term::FALSE => (false, self.terms.or(of_first, of_rest)),
            _ => return None,
        };
        (self.body_for(callee, &args(shapes.longer))? == step).then_some(Quantifier {
            list,
            predicate,
            element,
            is_universal,
        })
    }

    /// A function that gives the set of the elements of a list of this sort.
    pub fn content_function(&mut self, list: Sort) -> Option<Callee> {
        if let Some(&known) = self.content_functions.get(&list) {
            return known;
        }

        let found = self.program.function_ids().find_map(|id| self.as_content_function(id, list));
        self.content_functions.insert(list, found);
        found
    }

    fn as_content_function(&mut self, id: FunId, list: Sort) -> Option<Callee> {
        let (program, mut types) = (self.program, TypeMap::default());
        let (function, Type::Set(_)) = (&program[id], &program[id].result) else { return None };
        let [param] = function.params.as_slice() else { return None };

        // A function of the user's that the goal does not call must not change the verdict.
        if !(function.flags.bundled || self.is_total(id))
            || !types.bind(&function.type_params, &param.ty, self.terms.ty(list))
        {
            return None;
        }

        let (shapes, callee) =
            (self.list_shapes(list)?, self.terms.callee(id, &types.arguments(&function.type_params)?));
        let of_rest = self.call(callee, &[shapes.rest])?;
        let set = self.terms.sort(of_rest);
        if self.terms.ty(set).parts() != [self.terms.type_of(shapes.first)] {
            return None;
        }

        let (none, single) = (
            self.terms.other(Op::Collection, &[], set),
            self.terms.other(Op::Collection, &[shapes.first], set),
        );
        let steps =
            [[of_rest, single], [single, of_rest]].map(|parts| self.terms.other(Op::Union, &parts, set));

        (self.body_for(callee, &[shapes.empty])? == none
            && steps.contains(&self.body_for(callee, &[shapes.longer])?))
        .then_some(callee)
    }

    /// That `element` is in `list`.
    pub fn membership(&mut self, list: Term, element: Term) -> Option<Term> {
        let set = match self.terms.op(list) {
            Some(Op::Primitive(Primitive::ElementsInAnyOrder)) => self.terms.args(list)[0],
            _ => {
                let content = self.content_function(self.terms.sort(list))?;
                self.call(content, &[list])?
            }
        };

        (self.terms.type_of(set).parts() == [self.terms.type_of(element)])
            .then(|| self.terms.other(Op::Contains, &[set, element], Sort::BOOLEAN))
    }

    /// That `element` is in the list and decides the call: it breaks a `forall`, or meets an `exists`.
    pub(super) fn is_witness(&mut self, quantifier: Quantifier, element: Term) -> Option<Term> {
        let is_element = self.membership(quantifier.list, element)?;
        let holds = self.terms.make(Head::Apply, &[quantifier.predicate, element], Sort::BOOLEAN);
        let decides = if quantifier.is_universal { self.terms.not(holds) } else { holds };

        Some(self.terms.and(is_element, decides))
    }
}
