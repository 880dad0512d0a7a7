//! Interned values: equal values have equal handles.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::code::Lambda;
use crate::machine::{RED_ZONE, STACK_SEGMENT};
use crate::{Tag, Value};

/// A value inside one [`crate::Machine`]. Numbers of 31 bits are the handle itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Handle(u32);

pub(crate) type Handles = SmallVec<[Handle; 8]>;

impl Handle {
    pub const FALSE: Handle = Handle(1);
    pub const TRUE: Handle = Handle(3);
    /// For callers to mark a value that could not be computed. It must never be given to a machine.
    pub const UNKNOWN: Handle = Handle(u32::MAX - 1);

    pub(crate) fn inline(number: i64) -> Option<Handle> {
        (-(1 << 30)..1 << 30).contains(&number).then_some(Handle((number << 1) as u32 | 1))
    }

    pub(crate) fn as_inline(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(i64::from(self.0.cast_signed() >> 1))
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl From<bool> for Handle {
    fn from(truth: bool) -> Self {
        if truth { Handle::TRUE } else { Handle::FALSE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Data(Tag),
    Big(u32),
    Closure(u32),
}

/// Numbers sequences of handles, each under a key, in the order they are first seen.
pub(crate) struct Interner<K> {
    entries: Vec<(K, u32, u32)>,
    words: Vec<Handle>,
    table: HashTable<u32>,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Self { entries: Vec::new(), words: Vec::new(), table: HashTable::new() }
    }
}

impl<K: Copy + Eq + std::hash::Hash> Interner<K> {
    pub fn get(&self, index: usize) -> (K, &[Handle]) {
        let (key, start, end) = self.entries[index];
        (key, &self.words[start as usize..end as usize])
    }

    pub fn find(&self, key: K, words: &[Handle]) -> Option<usize> {
        let found = self
            .table
            .find(FxBuildHasher.hash_one((key, words)), |&index| self.get(index as usize) == (key, words));
        found.map(|&index| index as usize)
    }

    pub fn intern(&mut self, key: K, words: &[Handle]) -> usize {
        if let Some(index) = self.find(key, words) {
            return index;
        }

        let start = self.words.len() as u32;
        self.words.extend_from_slice(words);
        self.entries.push((key, start, self.words.len() as u32));

        let rehash = |&index: &u32| {
            let (key, start, end) = self.entries[index as usize];
            FxBuildHasher.hash_one((key, &self.words[start as usize..end as usize]))
        };
        self.table.insert_unique(FxBuildHasher.hash_one((key, words)), self.entries.len() as u32 - 1, rehash);
        self.entries.len() - 1
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.words.clear();
        self.table.clear();
    }

    pub fn words(&self) -> usize {
        self.words.len() + self.entries.len()
    }
}

#[derive(Default)]
pub(crate) struct Heap {
    nodes: Interner<Head>,
    bigs: IndexSet<BigInt, FxBuildHasher>,
    lambdas: IndexSet<Arc<Lambda>, FxBuildHasher>,
    /// By node: whether it is or holds a function, a NaN or a zero `Double`. It ends at the last one that does.
    irregular: Vec<bool>,
}

impl Heap {
    /// The most words a heap may hold, which keeps every index inside a handle.
    const CAPACITY: usize = 1 << 28;

    pub fn is_full(&self) -> bool {
        self.nodes.words() > Self::CAPACITY
    }

    pub fn node(&mut self, tag: Tag, parts: &[Handle]) -> Handle {
        self.intern(Head::Data(tag), parts)
    }

    fn intern(&mut self, head: Head, parts: &[Handle]) -> Handle {
        let index = self.nodes.intern(head, parts);

        let is_special = match head {
            Head::Closure(_) | Head::Data(Tag::Table) => true,
            Head::Data(Tag::Double) => self
                .as_double(Handle((index as u32) << 1))
                .is_some_and(|number| number == 0.0 || number.is_nan()),
            _ => false,
        };
        let is_irregular = || !self.irregular.is_empty() && parts.iter().any(|&part| self.is_irregular(part));
        if index >= self.irregular.len() && (is_special || is_irregular()) {
            self.irregular.resize(index, false);
            self.irregular.push(true);
        }
        Handle((index as u32) << 1)
    }

    pub fn is_irregular(&self, value: Handle) -> bool {
        self.irregular.get(value.index()) == Some(&true) && value.as_inline().is_none()
    }

    pub fn closure(&mut self, lambda: &Arc<Lambda>, captured: &[Handle]) -> Handle {
        let code =
            self.lambdas.get_index_of(lambda).unwrap_or_else(|| self.lambdas.insert_full(lambda.clone()).0);
        self.intern(Head::Closure(code as u32), captured)
    }

    pub fn lambda(&self, code: u32) -> &Arc<Lambda> {
        &self.lambdas[code as usize]
    }

    pub fn small(&mut self, number: i64) -> Handle {
        Handle::inline(number).unwrap_or_else(|| self.big(number.into()))
    }

    pub fn big(&mut self, number: BigInt) -> Handle {
        i64::try_from(&number).ok().and_then(Handle::inline).unwrap_or_else(|| {
            let index = self.bigs.insert_full(number).0;
            self.intern(Head::Big(index as u32), &[])
        })
    }

    pub fn double(&mut self, number: f64) -> Handle {
        self.import(&Value::double(number))
    }

    pub fn as_double(&self, value: Handle) -> Option<f64> {
        let bits = self.parts(value).first().filter(|_| self.head(value) == Some(Head::Data(Tag::Double)))?;
        i64::try_from(self.number(*bits)).ok().map(|bits| f64::from_bits(bits.cast_unsigned()))
    }

    pub fn text(&mut self, units: impl IntoIterator<Item = u16>) -> Handle {
        let units: Handles = units.into_iter().filter_map(|unit| Handle::inline(unit.into())).collect();
        self.node(Tag::String, &units)
    }

    /// The code units of a string.
    pub fn units(&self, text: Handle) -> Vec<u16> {
        self.parts(text).iter().filter_map(|unit| u16::try_from(unit.as_inline()?).ok()).collect()
    }

    /// Zero if the value is no number.
    pub fn number(&self, value: Handle) -> BigInt {
        match (value.as_inline(), self.head(value)) {
            (_, Some(Head::Big(index))) => self.bigs[index as usize].clone(),
            (inline, _) => inline.unwrap_or(0).into(),
        }
    }

    pub fn head(&self, value: Handle) -> Option<Head> {
        value.as_inline().is_none().then(|| self.nodes.get(value.index()).0)
    }

    pub fn parts(&self, value: Handle) -> &[Handle] {
        if value.as_inline().is_some() { &[] } else { self.nodes.get(value.index()).1 }
    }

    pub fn set(&mut self, mut elements: Handles) -> Handle {
        elements.sort_unstable();
        elements.dedup();
        self.node(Tag::Set, &elements)
    }

    /// Of entries with one key, the first counts.
    pub fn map(&mut self, mut entries: Vec<[Handle; 2]>) -> Handle {
        entries.sort_by_key(|&[key, _]| key);
        entries.dedup_by_key(|&mut [key, _]| key);
        self.node(Tag::Map, entries.as_flattened())
    }

    pub fn entries(&self, map: Handle) -> &[[Handle; 2]] {
        self.parts(map).as_chunks().0
    }

    pub fn import(&mut self, value: &Value) -> Handle {
        let mut all = |parts: &[Value]| -> Handles {
            stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || {
                parts.iter().map(|part| self.import(part)).collect()
            })
        };

        match value {
            Value::Small(number) => self.small(*number),
            Value::Big(number) => self.big((**number).clone()),
            Value::Closure(lambda, captured) => {
                let captured = all(captured);
                self.closure(lambda, &captured)
            }
            Value::Node(tag, parts) => match (tag, all(parts)) {
                (Tag::Set, elements) => self.set(elements),
                (Tag::Map, words) => self.map(words.as_chunks().0.to_vec()),
                (_, parts) => self.node(*tag, &parts),
            },
        }
    }

    pub fn is_within(&self, value: Handle, most: usize) -> bool {
        let mut pending = vec![value];
        for _ in 0..most {
            match pending.pop() {
                Some(next) if next.as_inline().is_none() => pending.extend(self.nodes.get(next.index()).1),
                _ => {}
            }
        }
        pending.is_empty()
    }

    pub fn export(&self, value: Handle) -> Value {
        if let Some(number) = value.as_inline() {
            return Value::Small(number);
        }

        let (head, parts) = self.nodes.get(value.index());
        let parts: Vec<Value> = stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || {
            parts.iter().map(|&part| self.export(part)).collect()
        });
        match head {
            Head::Big(_) => self.number(value).into(),
            Head::Closure(code) => Value::Closure(self.lambda(code).clone(), parts.into()),
            Head::Data(Tag::Set) => Value::set(parts),
            Head::Data(Tag::Map) => {
                Value::map(parts.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect())
            }
            Head::Data(tag) => Value::node(tag, parts),
        }
    }
}
