//! The tops of the terms in a goal, with variables for the rest.

use itertools::Itertools;
use margay_ir::Op;

use crate::kernel::{Args, Head, Term, Terms};

/// Below the outermost operation.
const MOST_OPERATIONS: usize = 3;
const MOST_VARIABLES: usize = 5;
const MOST_SHAPES: usize = 24;

pub struct Pattern {
    pub term: Term,
    /// Each variable, with the part of the goal that it stands for.
    pub bindings: Vec<(Term, Term)>,
    /// Below the outermost.
    pub operations: usize,
}

/// Which parts of a term stay.
#[derive(Clone)]
enum Shape {
    Variable,
    Kept(Vec<Shape>),
}

/// The most general first.
pub fn patterns(terms: &mut Terms, roots: &[Term]) -> Vec<Pattern> {
    let is_about_call = |&term: &Term| match terms.parts(term) {
        (Head::Call(_), _) => true,
        (Head::Project(_) | Head::Field(..), &[whole]) => terms.is_call(whole),
        (_, &[set, _]) => terms.op(term) == Some(&Op::Contains) && terms.is_call(set),
        _ => false,
    };

    let mut found = Vec::new();
    for subject in terms.subterms(roots).into_iter().rev().filter(is_about_call).collect_vec() {
        for (shape, operations) in kept(terms, subject, MOST_OPERATIONS) {
            for shares_variables in [false, true] {
                let mut bindings = Vec::new();
                let term = abstracted(terms, subject, &shape, shares_variables, &mut bindings);
                let has_call = terms.subterms(&[term]).into_iter().any(|inner| terms.is_call(inner));

                if has_call && (1..=MOST_VARIABLES).contains(&bindings.len()) {
                    found.push(Pattern { term, bindings, operations });
                }
            }
        }
    }

    found.sort_by_key(|pattern| pattern.operations);
    found.into_iter().unique_by(|pattern| pattern.term).collect()
}

/// The shapes that keep the top of `term` and at most `most` operations below it, each with their number.
fn kept(terms: &Terms, term: Term, most: usize) -> Vec<(Shape, usize)> {
    let mut partial: Vec<(Vec<Shape>, usize)> = vec![(Vec::new(), 0)];

    for arg in terms.args(term) {
        let mut options = vec![(Shape::Variable, 0)];

        match terms.head(arg) {
            // A function with a closure is like a function of its own.
            Head::Closure(_) => options.push((Shape::Kept(vec![Shape::Variable; terms.args(arg).len()]), 0)),
            Head::Call(_)
            | Head::New(_)
            | Head::Tuple
            | Head::Number(_)
            | Head::Constant(_)
            | Head::Project(_)
                if most > 0 =>
            {
                options.extend(
                    kept(terms, arg, most - 1).into_iter().map(|(shape, inside)| (shape, inside + 1)),
                );
            }
            _ => {}
        }

        let longer = partial.iter().cartesian_product(&options).map(|((shapes, used), (shape, more))| {
            ([shapes.as_slice(), std::slice::from_ref(shape)].concat(), used + more)
        });
        partial = longer
            .filter(|(_, used)| *used <= most)
            .sorted_by_key(|(_, used)| *used)
            .take(MOST_SHAPES)
            .collect();
    }
    partial.into_iter().map(|(shapes, used)| (Shape::Kept(shapes), used)).collect()
}

/// The variables of each sort are numbered in order, so that patterns of the same shape are equal.
fn abstracted(
    terms: &mut Terms,
    term: Term,
    shape: &Shape,
    shares_variables: bool,
    bindings: &mut Vec<(Term, Term)>,
) -> Term {
    if let Shape::Kept(shapes) = shape {
        let pairs = terms.args(term).into_iter().zip(shapes);
        let args: Args =
            pairs.map(|(arg, shape)| abstracted(terms, arg, shape, shares_variables, bindings)).collect();
        return terms.with_args(term, &args);
    }
    if let Some(&(var, _)) = bindings.iter().find(|&&(_, part)| shares_variables && part == term) {
        return var;
    }

    let sort = terms.sort(term);
    let var = terms.var(bindings.iter().filter(|&&(var, _)| terms.sort(var) == sort).count() as u32, sort);
    bindings.push((var, term));
    var
}
