use std::ops::Range;

use itertools::Itertools;
use margay_ir::{ClassId, Expr, Op, Problem, Program, Type, Var};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::shortlist;

register_rule! {
    /// Puts the parts of the inputs together in another shape, each once and in the same order.
    ///
    /// `Node(Node(a, x, b), y, c)` becomes `Node(a, x, Node(b, y, c))`. Fields that are only a flag, such as a
    /// colour, take every value. That finds rotations, which are far too large for term exploration.
    Rearrangement, name = "rearrangement", phase = Closing, order = 42
}

impl Rule for Rearrangement {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        const FEWEST_PARTS: usize = 5;
        const MOST_PARTS: usize = 11;

        let (program, ty) = (context.program(), problem.output_type());
        let branches = |&class: &ClassId| {
            program.field_types(class, &ty).iter().filter(|field| program.is_subtype(&ty, field)).count() > 1
        };
        if !program.constructors(&ty).iter().any(branches)
            || !(FEWEST_PARTS..=MOST_PARTS).contains(&Parts::of(problem, program).count)
        {
            return Vec::new();
        }

        vec![shortlist(10, |problem, context, _| {
            let parts = Parts::of(problem, context.program());
            parts
                .terms(&problem.output_type(), 0..parts.count)
                .into_iter()
                .sorted_by_key(Expr::size)
                .collect()
        })]
    }
}

const MOST_TERMS: usize = 800;

struct Parts<'a> {
    problem: &'a Problem,
    program: &'a Program,
    /// How many there are that no match has taken apart.
    count: usize,
    /// Each variable, with those that it is made of.
    spans: Vec<(Expr, Range<usize>)>,
}

impl<'a> Parts<'a> {
    fn of(problem: &'a Problem, program: &'a Program) -> Self {
        let mut parts = Self { problem, program, count: 0, spans: Vec::new() };
        problem
            .inputs
            .iter()
            .filter(|input| problem.scope.contains(input))
            .for_each(|input| parts.add(input));
        parts
    }

    fn add(&mut self, var: &Var) {
        if !self.flags(&var.ty).is_empty() {
            return;
        }

        let is_field = |value: &Expr| matches!(value.as_op(), Some((Op::Field(..), [whole])) if whole.as_var() == Some(var));
        let fields: Vec<&Var> = self
            .problem
            .path
            .bindings()
            .filter(|(field, value)| is_field(value) && self.problem.scope.contains(field))
            .map(|(field, _)| field)
            .collect();

        let first = self.count;
        self.count += usize::from(fields.is_empty());
        fields.into_iter().for_each(|field| self.add(field));
        self.spans.push((var.expr(), first..self.count));
    }

    /// All values of a type that has only constants; none for any other type.
    fn flags(&self, ty: &Type) -> Vec<Expr> {
        let constructors = self.program.constructors(ty);
        match ty {
            Type::Boolean => vec![Expr::boolean(false), Expr::boolean(true)],
            _ if constructors.iter().any(|&class| !self.program[class].fields.is_empty()) => Vec::new(),
            _ => constructors.iter().map(|&class| Expr::op(Op::New(class), Vec::new(), ty.clone())).collect(),
        }
    }

    fn terms(&self, ty: &Type, range: Range<usize>) -> Vec<Expr> {
        let whole =
            self.spans.iter().filter(|(var, span)| *span == range && self.program.is_subtype(var.ty(), ty));
        let built = self.program.constructors(ty).iter().flat_map(|&class| {
            let fields = self.fields(&self.program.field_types(class, ty), range.clone(), range.len());
            fields.into_iter().map(move |fields| Expr::op(Op::New(class), fields, ty.clone()))
        });
        whole.map(|(var, _)| var.clone()).chain(built).take(MOST_TERMS).collect()
    }

    /// The ways to share `range` among fields, each of which gets fewer parts than `limit`.
    fn fields(&self, types: &[Type], range: Range<usize>, limit: usize) -> Vec<Vec<Expr>> {
        let Some((first, others)) = types.split_first() else {
            return Vec::from_iter(range.is_empty().then(Vec::new));
        };

        let flags = self.flags(first);
        let lengths = if flags.is_empty() { 1..limit.min(range.len() + 1) } else { 0..1 };
        let with_length = |length: usize| {
            let middle = range.start + length;
            let own = if length == 0 { flags.clone() } else { self.terms(first, range.start..middle) };
            let rest =
                if own.is_empty() { Vec::new() } else { self.fields(others, middle..range.end, limit) };
            own.into_iter().cartesian_product(rest).map(|(own, rest)| [vec![own], rest].concat())
        };
        lengths.flat_map(with_length).take(MOST_TERMS).collect()
    }
}
