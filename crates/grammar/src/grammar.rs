//! A grammar for one problem.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{Expr, Type};

use crate::{Attributes, NonTerminal, Operator, Production, SIZE};

pub struct Grammar {
    types: IndexSet<Type>,
    operators: Vec<Operator>,
    /// By type, before any attribute has refined them.
    plain: Vec<Vec<Production>>,
    /// The position in `plain` for whole terms. It is past the types if they have operators of their own.
    start: usize,
    attributes: Attributes,
}

impl Grammar {
    /// Operators that would need more types than this are left out.
    const MOST_TYPES: usize = 40;

    /// The grammar for terms of type `goal`, given the operators that build each type. If there are `roots`,
    /// every whole term starts with one of them.
    pub fn new(
        goal: &Type,
        roots: Vec<Operator>,
        attributes: &Attributes,
        mut operators_for: impl FnMut(&Type) -> Vec<Operator>,
    ) -> Self {
        let mut grammar = Self {
            types: IndexSet::from([goal.clone()]),
            operators: Vec::new(),
            plain: Vec::new(),
            start: 0,
            attributes: attributes.clone(),
        };

        let roots: Vec<Production> = roots.into_iter().filter_map(|operator| grammar.add(operator)).collect();
        while let Some(ty) = grammar.types.get_index(grammar.plain.len()).cloned() {
            let productions =
                operators_for(&ty).into_iter().filter_map(|operator| grammar.add(operator)).collect();
            grammar.plain.push(productions);
        }
        if !roots.is_empty() {
            grammar.start = grammar.plain.len();
            grammar.plain.push(roots);
        }
        grammar
    }

    fn add(&mut self, operator: Operator) -> Option<Production> {
        if self.types.len() > Self::MOST_TYPES
            && !operator.params.iter().all(|param| self.types.contains(&param.ty))
        {
            return None;
        }

        let operands = operator
            .params
            .iter()
            .map(|param| NonTerminal::plain(self.types.insert_full(param.ty.clone()).0))
            .collect();
        self.operators.push(operator);
        Some(Production { operator: self.operators.len() - 1, operands })
    }

    pub fn operators(&self) -> &[Operator] {
        &self.operators
    }

    /// The type that a non-terminal's `ty` stands for.
    pub fn type_at(&self, position: usize) -> &Type {
        self.types.get_index(position).unwrap_or(&self.types[0])
    }

    /// The non-terminal for whole terms of this size.
    pub fn start(&self, size: u32) -> NonTerminal {
        self.start_at(self.start, size)
    }

    /// Like [`Grammar::start`], for all terms of a type that the grammar has.
    pub fn start_of(&self, ty: &Type, size: u32) -> Option<NonTerminal> {
        self.types.get_index_of(ty).map(|position| self.start_at(position, size))
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.types.iter()
    }

    /// The first `most` terms of a non-terminal, as plain syntax.
    pub fn terms(&self, parent: &NonTerminal, most: usize) -> Vec<Expr> {
        let of_production = |production: Production| {
            let operands: Vec<Vec<Expr>> =
                production.operands.iter().map(|operand| self.terms(operand, most)).collect();
            operands
                .into_iter()
                .multi_cartesian_product()
                .map(move |operands| self.operators[production.operator].apply(operands))
        };
        self.productions(parent).into_iter().flat_map(of_production).take(most).collect()
    }

    fn start_at(&self, position: usize, size: u32) -> NonTerminal {
        let mut start = NonTerminal::plain(position);
        start.set(SIZE, size);
        for entry in self.attributes.iter() {
            (entry.start)(&mut start, &self.operators).unwrap_or_else(|panic| entry.blame(panic));
        }
        start
    }

    pub fn productions(&self, parent: &NonTerminal) -> Vec<Production> {
        self.attributes.iter().fold(self.plain[parent.ty].clone(), |productions, entry| {
            let mut refined = Vec::with_capacity(productions.len());
            for production in productions {
                let operator = &self.operators[production.operator];
                (entry.refine)(parent, operator, production, &mut |kept| refined.push(kept))
                    .unwrap_or_else(|panic| entry.blame(panic));
            }
            refined
        })
    }
}
