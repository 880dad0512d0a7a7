//! Sets, bags, maps and strings. Sets and maps are kept in the order of their handles.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};
use margay_ir::{Check, Comparison, Op, Span};
use num_bigint::BigInt;

use crate::code::Container;
use crate::heap::{Handles, Head};
use crate::machine::{Halt, Step};
use crate::{Handle, Machine, Stop, Tag};

impl Machine {
    pub(crate) fn container(&mut self, op: &Op, container: Container, operands: Handles, site: Span) -> Step {
        // Copying a large collection is no cheaper than a call.
        let elements: usize = operands.iter().take(2).map(|&operand| self.heap.parts(operand).len()).sum();
        self.burn(elements as u64 / 64)?;
        if self.compares_irregulars(op, container, &operands) {
            return self.halt(Stop::Hole);
        }

        match (container, op, operands.as_slice()) {
            (Container::Tree, Op::Size, &[value]) => {
                let size = self.constructors_in(value)?;
                Ok(self.heap.small(size))
            }
            (_, Op::Size, &[value]) => Ok(self.heap.small(self.heap.parts(value).len() as i64)),
            (Container::String, Op::Concat, &[a, b]) => {
                Ok(self.heap.node(Tag::String, &[self.heap.parts(a), self.heap.parts(b)].concat()))
            }

            (_, Op::Each(comparison), &[collection, bound]) => {
                let elements = self.heap.parts(collection).iter().step_by(if container == Container::Bag {
                    2
                } else {
                    1
                });
                let mut orders =
                    elements.map(|&element| self.heap.number(element).cmp(&self.heap.number(bound)));
                let admits = |order: Ordering| match comparison {
                    Comparison::Lt => order.is_lt(),
                    Comparison::Le => order.is_le(),
                    Comparison::Gt => order.is_gt(),
                    Comparison::Ge => order.is_ge(),
                };
                Ok(orders.all(admits).into())
            }

            (Container::Set, Op::Collection, _) => Ok(self.heap.set(operands)),
            (Container::Set, Op::Contains, &[set, element]) => Ok(self.has(set, element).into()),
            (Container::Set, Op::Subset, &[a, b]) => {
                Ok(self.heap.parts(a).iter().all(|&element| self.has(b, element)).into())
            }
            (Container::Set, Op::Union, &[a, b]) => {
                let merged: Handles =
                    self.heap.parts(a).iter().merge(self.heap.parts(b)).dedup().copied().collect();
                Ok(self.heap.node(Tag::Set, &merged))
            }
            (Container::Set, Op::Intersection | Op::Difference, &[a, b]) => {
                let is_kept = |element: &Handle| self.has(b, *element) == (*op == Op::Intersection);
                let kept: Handles = self.heap.parts(a).iter().copied().filter(is_kept).collect();
                Ok(self.heap.node(Tag::Set, &kept))
            }

            (Container::Map, Op::Collection, words) => {
                Ok(self.heap.map(words.as_chunks().0.iter().rev().copied().collect()))
            }
            (Container::Map, Op::Contains, &[map, key]) => Ok(self.look_up(map, key).is_some().into()),
            (Container::Map, Op::Lookup, &[map, key]) => {
                self.look_up(map, key).map_or_else(|| self.fail(Check::MapKey, site), Ok)
            }
            (Container::Map, Op::Update, &[map, key, value]) => {
                Ok(self.heap.map([&[[key, value]], self.heap.entries(map)].concat()))
            }
            (Container::Map, Op::Remove, &[map, key]) => Ok(self
                .heap
                .map(self.heap.entries(map).iter().copied().filter(|entry| entry[0] != key).collect())),
            (Container::Map, Op::Union, &[older, newer]) => {
                Ok(self.heap.map([self.heap.entries(newer), self.heap.entries(older)].concat()))
            }

            (Container::Bag, Op::Collection, elements) => {
                let counts = elements
                    .iter()
                    .sorted()
                    .dedup_with_count()
                    .map(|(count, &element)| (element, count.into()));
                Ok(self.bag(counts.collect()))
            }
            (Container::Bag, Op::Lookup, &[bag, element]) => {
                Ok(self.look_up(bag, element).unwrap_or(self.heap.small(0)))
            }
            (Container::Bag, Op::Union, &[a, b]) => Ok(self.combine_bags(a, b, |a, b| a + b)),
            (Container::Bag, Op::Difference, &[a, b]) => Ok(self.combine_bags(a, b, |a, b| a - b)),
            (Container::Bag, Op::Intersection, &[a, b]) => Ok(self.combine_bags(a, b, BigInt::min)),
            _ => self.halt(Stop::Hole),
        }
    }

    fn constructors_in(&mut self, value: Handle) -> Result<i64, Halt> {
        let mut pending = vec![value];
        let mut count = 0;
        while let Some(value) = pending.pop() {
            if matches!(self.heap.head(value), Some(Head::Data(Tag::Class(_) | Tag::Tuple))) {
                self.burn(1)?;
                count += 1;
                pending.extend(self.heap.parts(value));
            }
        }
        Ok(count)
    }

    fn has(&self, set: Handle, element: Handle) -> bool {
        self.heap.parts(set).binary_search(&element).is_ok()
    }

    fn look_up(&self, map: Handle, key: Handle) -> Option<Handle> {
        let entries = self.heap.entries(map);
        entries.binary_search_by_key(&key, |&[key, _]| key).ok().map(|index| entries[index][1])
    }

    fn bag(&mut self, counts: Vec<(Handle, BigInt)>) -> Handle {
        let positive = counts.into_iter().filter(|(_, count)| *count > BigInt::ZERO);
        let entries = positive.map(|(element, count)| [element, self.heap.big(count)]).collect();
        self.heap.map(entries)
    }

    fn combine_bags(&mut self, a: Handle, b: Handle, combine: fn(BigInt, BigInt) -> BigInt) -> Handle {
        let count = |entry: &[Handle; 2]| self.heap.number(entry[1]);
        let merged = self.heap.entries(a).iter().merge_join_by(self.heap.entries(b), |a, b| a[0].cmp(&b[0]));

        let counts = merged.map(|pair| match pair {
            EitherOrBoth::Both(a, b) => (a[0], combine(count(a), count(b))),
            EitherOrBoth::Left(a) => (a[0], combine(count(a), BigInt::ZERO)),
            EitherOrBoth::Right(b) => (b[0], combine(BigInt::ZERO, count(b))),
        });
        self.bag(counts.collect())
    }
}
