//! Whether a group of functions recurs on the structure of its arguments. Its equations then have a solution,
//! whatever is true of its checks.

use itertools::Itertools;
use margay_ir::{ClassId, FunId, Type};

use super::Logic;
use super::terms::{Args, Head, Term};

/// How many choices of decreasing parameters are tried for one group.
const MOST_CHOICES: usize = 64;

/// A call within the group, and the tests on the way to it.
struct Recursion {
    caller: usize,
    callee: usize,
    args: Args,
    tests: Vec<Term>,
}

impl Logic<'_> {
    pub fn recurs_structurally(&mut self, function: FunId) -> bool {
        if let Some(&known) = self.is_structural.get(&function) {
            return known;
        }

        let group = self.graph.group(function);
        let is_structural = self.has_decreasing_parameters(group) == Some(true);

        self.is_structural.extend(group.iter().map(|&member| (member, is_structural)));
        is_structural
    }

    fn has_decreasing_parameters(&mut self, group: &[FunId]) -> Option<bool> {
        let (mut recursions, mut params) = (Vec::new(), Vec::new());

        for (caller, &member) in group.iter().enumerate() {
            let callee = self.own_callee(member);
            let body = self.body(callee)?;

            self.find_recursions(group, caller, body, &mut Vec::new(), &mut recursions)?;
            params.push(self.params(callee));
        }

        // The sizes of one parameter, or of all.
        let choices = params.iter().map(|own| {
            let all: Vec<usize> = (0..own.len()).filter(|&position| self.has_size(own[position])).collect();
            all.iter().map(|&position| vec![position]).chain([all.clone()]).collect_vec()
        });

        Some(choices.multi_cartesian_product().take(MOST_CHOICES).collect_vec().into_iter().any(
            |positions| {
                recursions.iter().all(|call| {
                    let before =
                        positions[call.caller].iter().map(|&own| params[call.caller][own]).collect_vec();
                    let after = positions[call.callee].iter().map(|&own| call.args[own]).collect_vec();

                    self.is_smaller(&after, &before, &call.tests)
                })
            },
        ))
    }

    fn has_size(&self, term: Term) -> bool {
        matches!(self.terms.type_of(term), Type::Class(..) | Type::Tuple(_))
    }

    /// `None` if a closure makes such a call.
    fn find_recursions(
        &mut self,
        group: &[FunId],
        caller: usize,
        term: Term,
        tests: &mut Vec<Term>,
        found: &mut Vec<Recursion>,
    ) -> Option<()> {
        let (head, args) = (self.terms.head(term), self.terms.args(term));

        match head {
            Head::Call(callee) if let Some(callee) = group.iter().position(|&member| member == callee.0) => {
                found.push(Recursion { caller, callee, args: args.clone(), tests: tests.clone() });
            }
            Head::Closure(code) => {
                let mut inside = Vec::new();
                self.find_recursions(
                    group,
                    caller,
                    self.terms.code(code).body,
                    &mut Vec::new(),
                    &mut inside,
                )?;
                inside.is_empty().then_some(())?;
            }
            _ => {}
        }

        for (position, &arg) in args.iter().enumerate() {
            let (known, test) = (
                tests.len(),
                match (head, position) {
                    (Head::If | Head::And, 1) => args[0],
                    (Head::If, 2) | (Head::Or, 1) => self.terms.not(args[0]),
                    _ => Term::TRUE,
                },
            );

            tests.extend(self.terms.conjuncts(test));
            self.find_recursions(group, caller, arg, tests, found)?;
            tests.truncate(known);
        }
        Some(())
    }

    /// Whether `after` is built from separate parts of `before`, with fewer constructors than were taken off.
    fn is_smaller(&mut self, after: &[Term], before: &[Term], tests: &[Term]) -> bool {
        let (mut pending, mut parts, mut added) = (after.to_vec(), Vec::new(), 0);

        while let Some(term) = pending.pop() {
            match self.terms.parts(term) {
                (head @ (Head::New(_) | Head::Tuple), fields) => {
                    added += usize::from(head != Head::Tuple);
                    pending.extend(fields);
                }
                // The size of a value of a type parameter depends on the type argument.
                _ if self.has_size(term) || matches!(self.terms.type_of(term), Type::Param(_)) => {
                    parts.push(term)
                }
                _ => {}
            }
        }

        let mut opened = Vec::new();
        for &part in &parts {
            let mut inner = part;

            while !before.contains(&inner) {
                let (head, args) = (self.terms.head(inner), self.terms.args(inner));

                match head {
                    Head::Field(class, _) if self.is_tested(class, args[0], tests) => {}
                    Head::Project(_) => {}
                    _ => return false,
                }
                inner = args[0];
                opened.push(inner);
            }
        }

        let removed =
            opened.iter().unique().filter(|&&whole| self.terms.type_of(whole).class().is_some()).count();
        parts.iter().all_unique() && !parts.iter().any(|part| opened.contains(part)) && added < removed
    }

    /// Whether `tests` leave no other constructor for `value` than `class`.
    fn is_tested(&mut self, class: ClassId, value: Term, tests: &[Term]) -> bool {
        let Some(mut possible) = self.terms.constructors(self.terms.sort(value)) else { return false };

        for &test in tests {
            let (atom, holds) = self.terms.polarity(test);

            if let (Head::Is(tested), &[subject]) = self.terms.parts(atom)
                && subject == value
            {
                possible.retain(|own| self.program[tested].constructors.contains(own) == holds);
            }
        }
        possible.iter().all(|&own| own == class)
    }
}
