//! Finds values that meet a predicate, by building ever larger ones from the values at hand.

use std::ops::ControlFlow;

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{Program, Type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::code::{Node, Shared};
use crate::heap::{Handles, Head, Heap};
use crate::machine::Step;
use crate::{Handle, Machine, Stop, Tag};

/// How many values are tried before giving up.
const MOST_GUESSES: usize = 2500;
/// How many calls all guesses may take together, those of any `choose` that they reach included.
const MOST_WORK: u64 = 60_000;
/// After this many, changes deep inside the values at hand are likelier than new values.
const GUESSES_BEFORE_EDITS: usize = 150;
const LARGEST_EDITED: usize = 60;
const HIGHEST_COST: usize = 40;

/// The values of one type, cheapest first.
#[derive(Default)]
struct Shelf {
    values: IndexSet<Handle, FxBuildHasher>,
    /// The index of the first value that costs more than each cost, from 0.
    ends: Vec<usize>,
    /// Each way to build one: a tag, and the shelves of its parts.
    shapes: Vec<(Tag, Vec<usize>)>,
    is_integer: bool,
}

struct Guesser<'a> {
    program: &'a Program,
    types: FxHashMap<Type, usize>,
    shelves: Vec<Shelf>,
}

impl Guesser<'_> {
    /// Types that nest without end get no shapes beyond this depth.
    const DEEPEST_TYPE: usize = 6;

    fn shelf(&mut self, ty: &Type) -> usize {
        if let Some(&shelf) = self.types.get(ty) {
            return shelf;
        }
        let shelf = self.shelves.len();
        self.types.insert(ty.clone(), shelf);
        self.shelves.push(Shelf { ends: vec![0], is_integer: ty.is_integer(), ..Shelf::default() });

        let constants: &[i64] = match ty {
            Type::Boolean | Type::BigInt | Type::Int | Type::Long | Type::Short | Type::Byte => &[0, 1],
            Type::Char => &['a' as i64],
            Type::Unit => &[0],
            _ => &[],
        };
        self.shelves[shelf].values.extend(constants.iter().filter_map(|&number| Handle::inline(number)));

        let shapes: Vec<(Tag, Vec<Type>)> = match ty {
            _ if ty.depth() > Self::DEEPEST_TYPE => Vec::new(),
            Type::Tuple(parts) => vec![(Tag::Tuple, parts.to_vec())],
            Type::Set(element) => {
                vec![(Tag::Set, Vec::new()), (Tag::Set, vec![(**element).clone(), ty.clone()])]
            }
            Type::Map(key, value) => {
                vec![(Tag::Map, Vec::new()), (Tag::Map, vec![(**key).clone(), (**value).clone(), ty.clone()])]
            }
            Type::Bag(_) => vec![(Tag::Map, Vec::new())],
            Type::String => vec![(Tag::String, Vec::new())],
            Type::Function(_, result) => vec![(Tag::Table, vec![(**result).clone()])],
            _ => self
                .program
                .constructors(ty)
                .iter()
                .map(|&class| (Tag::Class(class), self.program.field_types(class, ty)))
                .collect(),
        };
        self.shelves[shelf].shapes = shapes
            .into_iter()
            .map(|(tag, parts)| (tag, parts.iter().map(|part| self.shelf(part)).collect()))
            .collect();
        shelf
    }

    /// Makes `value`, and all that it is made of, cost 1.
    fn seed(&mut self, heap: &Heap, value: Handle, shelf: usize) {
        const MOST_SEEDS: usize = 64;
        if self.shelves[shelf].values.len() >= MOST_SEEDS || !self.shelves[shelf].values.insert(value) {
            return;
        }

        let shapes = &self.shelves[shelf].shapes;
        let Some((tag, parts)) = shapes.iter().rfind(|(tag, _)| heap.head(value) == Some(Head::Data(*tag)))
        else {
            return;
        };
        let parts = match tag {
            Tag::Table => Vec::new(),
            Tag::Set | Tag::Map => parts[..parts.len().saturating_sub(1)].to_vec(),
            _ => parts.clone(),
        };
        for (&part, &shelf) in heap.parts(value).iter().zip(parts.iter().cycle()) {
            self.seed(heap, part, shelf);
        }
    }

    /// The positions on `shelf` of the values that cost exactly `cost`.
    fn level(&mut self, heap: &mut Heap, shelf: usize, cost: usize) -> std::ops::Range<usize> {
        while self.shelves[shelf].ends.len() <= cost {
            let next = self.shelves[shelf].ends.len();
            if self.shelves[shelf].is_integer {
                self.add_numbers(heap, shelf, next);
            }
            for (tag, parts) in self.shelves[shelf].shapes.clone() {
                let own_cost = usize::from(tag != Tag::Tuple);
                let _ = self.build(heap, shelf, (tag, &parts), &mut Handles::new(), next - own_cost);
            }
            let shelf = &mut self.shelves[shelf];
            shelf.ends.push(shelf.values.len());
        }
        self.shelves[shelf].ends[cost - 1]..self.shelves[shelf].ends[cost]
    }

    /// `value` with one part, at any depth, replaced by a seed or wrapped in one more constructor.
    fn edits(&mut self, heap: &mut Heap, value: Handle, shelf: usize) -> Vec<Handle> {
        const MOST_WRAPPINGS: usize = 160;

        let mut edits = self.seeds(heap, shelf);
        for (tag, parts) in self.shelves[shelf].shapes.clone() {
            if !matches!(tag, Tag::Class(_) | Tag::Tuple) {
                continue;
            }
            for slot in (0..parts.len()).filter(|&slot| parts[slot] == shelf) {
                let choices = |(index, &part): (usize, &usize)| {
                    if index == slot { vec![value] } else { self.seeds(heap, part) }
                };
                let fields =
                    parts.iter().enumerate().map(choices).collect_vec().into_iter().multi_cartesian_product();
                edits.extend(fields.take(MOST_WRAPPINGS).map(|fields| heap.node(tag, &fields)));
            }

            let fields = Handles::from_slice(heap.parts(value));
            for slot in (0..parts.len()).filter(|_| heap.head(value) == Some(Head::Data(tag))).collect_vec() {
                if edits.len() > MOST_GUESSES {
                    break;
                }
                for inner in self.edits(heap, fields[slot], parts[slot]) {
                    edits.push(heap.node(tag, &[&fields[..slot], &[inner], &fields[slot + 1..]].concat()));
                }
            }
        }
        edits
    }

    fn seeds(&mut self, heap: &mut Heap, shelf: usize) -> Vec<Handle> {
        self.level(heap, shelf, 1).map(|position| self.shelves[shelf].values[position]).collect()
    }

    fn add_numbers(&mut self, heap: &mut Heap, shelf: usize, cost: usize) {
        let shelf = &mut self.shelves[shelf];
        let seeds: Vec<i64> = shelf
            .values
            .iter()
            .take(shelf.ends.get(1).copied().unwrap_or(0))
            .filter_map(|value| value.as_inline())
            .collect();
        let pairs = || seeds.iter().flat_map(|&a| seeds.iter().map(move |&b| (a, b)));

        let numbers: Vec<i64> = match cost {
            2 => seeds.iter().flat_map(|&seed| [seed + 1, seed - 1]).collect(),
            3 => pairs().flat_map(|(a, b)| [a + b, a - b]).collect(),
            4 => pairs().map(|(a, b)| a * b).chain(-4..=8).collect(),
            _ => (0..(cost * cost * cost / 8) as i64).flat_map(|number| [number, -number]).collect(),
        };
        shelf.values.extend(
            numbers
                .into_iter()
                .filter(|&number| i32::try_from(number).is_ok())
                .map(|number| heap.small(number)),
        );
    }

    /// Adds every value of this shape whose remaining parts cost exactly `left`.
    fn build(
        &mut self,
        heap: &mut Heap,
        shelf: usize,
        shape: (Tag, &[usize]),
        chosen: &mut Handles,
        left: usize,
    ) -> ControlFlow<()> {
        let (tag, parts) = shape;
        let Some(&part) = parts.get(chosen.len()) else {
            if left == 0 {
                let value = assemble(heap, tag, chosen);
                self.shelves[shelf].values.insert(value);
            }
            return if self.shelves[shelf].values.len() > MOST_GUESSES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            };
        };

        let later = parts.len() - chosen.len() - 1;
        for cost in if later == 0 { left.max(1) } else { 1 }..=left.saturating_sub(later) {
            for position in self.level(heap, part, cost) {
                chosen.push(self.shelves[part].values[position]);
                let flow = self.build(heap, shelf, shape, chosen, left - cost);
                chosen.pop();
                flow?;
            }
        }
        ControlFlow::Continue(())
    }
}

fn assemble(heap: &mut Heap, tag: Tag, parts: &[Handle]) -> Handle {
    match (tag, parts) {
        (Tag::Set, &[element, rest]) => heap.set(heap.parts(rest).iter().copied().chain([element]).collect()),
        (Tag::Map, &[key, value, rest]) => heap.map([&[[key, value]], heap.entries(rest)].concat()),
        _ => heap.node(tag, parts),
    }
}

impl Machine {
    pub(crate) fn choose(
        &mut self,
        shared: &Shared,
        ty: &Type,
        seeds: &[(usize, Type)],
        predicate: &Node,
        base: usize,
    ) -> Step {
        if let Some((outcomes, used)) =
            self.script.as_mut().filter(|_| *ty == Type::Boolean && *predicate == Node::Inline(Handle::TRUE))
        {
            outcomes.resize(outcomes.len().max(*used + 1), false);
            *used += 1;
            return Ok(outcomes[*used - 1].into());
        }

        let seeds: Vec<(Handle, &Type)> =
            seeds.iter().map(|(slot, ty)| (self.stack[base + slot], ty)).collect();
        let before = self.work();
        let found = self.guess(shared, ty, &seeds, predicate, base, self.choice + 1);

        self.burn((self.work() - before) / 16)?;
        found.last().map_or_else(|| self.halt(Stop::Hole), |&value| Ok(value))
    }

    /// Up to `wanted` values that make `predicate` true when they are in the next slot of its frame.
    pub(crate) fn guess(
        &mut self,
        shared: &Shared,
        ty: &Type,
        seeds: &[(Handle, &Type)],
        predicate: &Node,
        base: usize,
        wanted: usize,
    ) -> Vec<Handle> {
        let outer = self.guess_until;
        self.guess_until = outer.min(self.work() + MOST_WORK);
        let found = self.try_guesses(shared, ty, seeds, predicate, base, wanted);
        self.guess_until = outer;
        found
    }

    fn try_guesses(
        &mut self,
        shared: &Shared,
        ty: &Type,
        seeds: &[(Handle, &Type)],
        predicate: &Node,
        base: usize,
        wanted: usize,
    ) -> Vec<Handle> {
        let program = &*shared.program;
        let mut guesser = Guesser { program, types: FxHashMap::default(), shelves: Vec::new() };
        let goal = guesser.shelf(ty);
        for &(seed, ty) in seeds {
            let shelf = guesser.shelf(ty);
            guesser.seed(&self.heap, seed, shelf);
        }

        let has_invariants = program.has_invariants(ty);
        let mut found = Vec::new();
        let mut limit = MOST_GUESSES;

        let fits = |machine: &mut Self, value: Handle| {
            let verdict = machine.aside(|machine| {
                machine.stack.push(value);
                machine.eval(shared, predicate, base)
            });
            verdict == Some(Handle::TRUE)
                && (!has_invariants || machine.evaluator.machine().is_well_formed(&machine.export(value), ty))
        };

        for cost in 1..=HIGHEST_COST {
            for position in guesser.level(&mut self.heap, goal, cost) {
                if position >= limit || found.len() == wanted || self.work() > self.guess_until {
                    return found;
                }

                if position == GUESSES_BEFORE_EDITS && found.is_empty() {
                    let is_small = |&&(seed, own): &&(Handle, &Type)| {
                        own == ty && self.export(seed).size() <= LARGEST_EDITED
                    };
                    for &(seed, _) in seeds.iter().rev().filter(is_small).collect_vec() {
                        let edits = guesser.edits(&mut self.heap, seed, goal);
                        if let Some(value) = edits
                            .into_iter()
                            .find(|&value| self.work() <= self.guess_until && fits(self, value))
                        {
                            return vec![value];
                        }
                    }
                }

                let value = guesser.shelves[goal].values[position];
                if fits(self, value) {
                    found.push(value);
                    // Further answers are welcome, but not worth much.
                    limit = limit.min(position + position / 4 + 12);
                }
            }
        }
        found
    }
}
