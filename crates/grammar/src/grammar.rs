//! A grammar for one problem.

use indexmap::IndexSet;
use margay_ir::Type;

use crate::{Attributes, NonTerminal, Operator, Production, SIZE};

pub struct Grammar {
    types: IndexSet<Type>,
    operators: Vec<Operator>,
    /// By type, before any attribute has refined them.
    plain: Vec<Vec<Production>>,
    attributes: Attributes,
}

impl Grammar {
    /// Operators that would need more types than this are left out.
    const MOST_TYPES: usize = 40;

    /// The grammar for terms of type `goal`, given the operators that build each type.
    pub fn new(
        goal: &Type,
        attributes: &Attributes,
        mut operators_for: impl FnMut(&Type) -> Vec<Operator>,
    ) -> Self {
        let mut grammar = Self {
            types: IndexSet::from([goal.clone()]),
            operators: Vec::new(),
            plain: Vec::new(),
            attributes: attributes.clone(),
        };

        while let Some(ty) = grammar.types.get_index(grammar.plain.len()).cloned() {
            let productions =
                operators_for(&ty).into_iter().filter_map(|operator| grammar.add(operator)).collect();
            grammar.plain.push(productions);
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
        &self.types[position]
    }

    /// The non-terminal for whole terms of this size.
    pub fn start(&self, size: u32) -> NonTerminal {
        let mut start = NonTerminal::plain(0);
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
