//! The sort of each type. A class hierarchy is one datatype.

use indexmap::{IndexMap, IndexSet};
use margay_ir::{Program, Type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortId(pub u32);

impl SortId {
    pub const BOOL: SortId = SortId(0);
    pub const INTEGER: SortId = SortId(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Integer,
    Bits(u32),
    /// A sequence of 16-bit code units.
    Text,
    Data(usize),
    Set(SortId),
    Array(SortId, SortId),
    Real,
    /// A `Double` is held as its bits, and has this sort only where it is computed with.
    Float,
}

#[derive(Clone)]
pub struct Datatype {
    /// The sorts of each variant's fields.
    pub variants: Vec<Vec<SortId>>,
    /// The datatypes that are declared together with this one, itself included.
    pub batch: std::ops::Range<usize>,
}

/// A map's array holds this variant where it has a key, and the one before it elsewhere.
pub const PRESENT: usize = 1;

pub struct Sorts {
    sorts: IndexSet<Sort, FxBuildHasher>,
    pub datatypes: Vec<Datatype>,
    by_type: FxHashMap<Type, SortId>,
    optional: FxHashMap<SortId, SortId>,
    declaring: Vec<Type>,
    /// Whether each sort of bit vectors reads as `Sort::Integer`.
    pub has_no_bits: bool,
}

impl std::ops::Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, sort: SortId) -> &Sort {
        match &self.sorts[sort.0 as usize] {
            Sort::Bits(_) if self.has_no_bits => &Sort::Integer,
            own => own,
        }
    }
}

impl Sorts {
    const DEEPEST_TYPE: usize = 12;
    const LARGEST_BATCH: usize = 200;

    pub fn new() -> Self {
        let sorts = [Sort::Bool, Sort::Integer].into_iter().collect();
        Self {
            sorts,
            datatypes: Vec::new(),
            by_type: FxHashMap::default(),
            optional: FxHashMap::default(),
            declaring: Vec::new(),
            has_no_bits: false,
        }
    }

    /// Adds the sorts that `other` has got since the last time, under the same numbers.
    pub fn follow(&mut self, other: &Sorts) {
        self.sorts.extend(other.sorts.iter().skip(self.sorts.len()));
        self.datatypes.extend(other.datatypes.iter().skip(self.datatypes.len()).cloned());
    }

    pub fn intern(&mut self, sort: Sort) -> SortId {
        SortId(self.sorts.insert_full(sort).0 as u32)
    }

    #[cfg(feature = "native")]
    pub fn data_sort(&self, datatype: usize) -> Option<SortId> {
        self.sorts.get_index_of(&Sort::Data(datatype)).map(|index| SortId(index as u32))
    }

    /// None, unless the sort is a datatype.
    pub fn variants(&self, sort: SortId) -> &[Vec<SortId>] {
        match self[sort] {
            Sort::Data(datatype) => &self.datatypes[datatype].variants,
            _ => &[],
        }
    }

    pub fn of(&mut self, program: &Program, ty: &Type) -> Result<SortId> {
        if let Some(&sort) = self.by_type.get(ty) {
            return Ok(sort);
        }

        let erased = program.erase(ty);
        let sort = match &erased {
            _ if erased != *ty => return self.of(program, &erased),
            _ if erased.depth() > Self::DEEPEST_TYPE => {
                return Err(Error::Inexpressible("types that nest without end"));
            }
            _ if variants_of(program, ty).is_some() => return self.declare(program, ty),
            Type::Boolean => Sort::Bool,
            _ if let Some((width, _)) = ty.bits() => Sort::Bits(width),
            Type::Double => Sort::Bits(64),
            Type::Real => Sort::Real,
            Type::String => Sort::Text,
            Type::Set(element) => Sort::Set(self.of(program, element)?),
            Type::Bag(element) => Sort::Array(self.of(program, element)?, SortId::INTEGER),
            Type::Map(key, value) => {
                let value = self.of(program, value)?;
                Sort::Array(self.of(program, key)?, self.optional(value))
            }
            // Any countable set of values can be numbered: functions, those of a type parameter, or none.
            _ => Sort::Integer,
        };

        let sort = self.intern(sort);
        self.by_type.insert(erased, sort);
        Ok(sort)
    }

    fn optional(&mut self, value: SortId) -> SortId {
        if let Some(&sort) = self.optional.get(&value) {
            return sort;
        }
        let index = self.datatypes.len();
        self.datatypes.push(Datatype { variants: vec![Vec::new(), vec![value]], batch: index..index + 1 });

        let sort = self.intern(Sort::Data(index));
        self.optional.insert(value, sort);
        sort
    }

    fn declare(&mut self, program: &Program, ty: &Type) -> Result<SortId> {
        if self.declaring.contains(ty) {
            return Err(Error::Inexpressible("a class that contains a set, bag or map of itself"));
        }

        // Fields that are no datatypes need their sorts first, and that may declare some of the batch.
        let batch = self.undeclared(program, ty)?;
        self.declaring.push(ty.clone());
        let others = batch.values().flatten().flatten().filter(|field| !batch.contains_key(*field));
        let outcome = others.into_iter().try_for_each(|field| self.of(program, field).map(drop));
        self.declaring.pop();
        outcome?;

        let batch = self.undeclared(program, ty)?;
        if !all_inhabited(&batch) {
            return Err(Error::Inexpressible("a class that has no finite value"));
        }
        if batch.keys().any(|member| nests_too_many_records(program, member)) {
            return Err(Error::Inexpressible("so many tuples or classes inside each other"));
        }

        let range = self.datatypes.len()..self.datatypes.len() + batch.len();
        for (index, member) in range.clone().zip(batch.keys()) {
            let sort = self.intern(Sort::Data(index));
            self.by_type.insert(member.clone(), sort);
        }
        for variants in batch.values() {
            let variants = variants
                .iter()
                .map(|fields| fields.iter().map(|field| self.by_type[field]).collect())
                .collect();
            self.datatypes.push(Datatype { variants, batch: range.clone() });
        }
        Ok(self.by_type[ty])
    }

    /// The datatypes that `ty` reaches through datatypes alone and that have no sort yet.
    fn undeclared(&self, program: &Program, ty: &Type) -> Result<IndexMap<Type, Vec<Vec<Type>>>> {
        let mut batch = IndexMap::new();
        let mut pending = vec![ty.clone()];

        while let Some(ty) = pending.pop() {
            if ty.depth() > Self::DEEPEST_TYPE || batch.len() > Self::LARGEST_BATCH {
                return Err(Error::Inexpressible("types that nest without end"));
            }
            if let Some(variants) = variants_of(program, &ty)
                .filter(|_| !self.by_type.contains_key(&ty) && !batch.contains_key(&ty))
            {
                pending.extend(variants.iter().flatten().cloned());
                batch.insert(ty, variants);
            }
        }
        Ok(batch)
    }
}

/// The erased field types of each variant, if the erased type `ty` is a datatype.
fn variants_of(program: &Program, ty: &Type) -> Option<Vec<Vec<Type>>> {
    let fields =
        |class: &_| program.field_types(*class, ty).iter().map(|field| program.erase(field)).collect();

    match ty {
        Type::Unit => Some(vec![Vec::new()]),
        Type::Tuple(parts) => Some(vec![parts.to_vec()]),
        Type::Class(root, _) => {
            // After the constructors, each open class has a variant for the numbered instances of unseen subclasses.
            let unseen = program[*root].openings.iter().map(|_| vec![Type::BigInt]);
            let variants: Vec<Vec<Type>> =
                program[*root].constructors.iter().map(fields).chain(unseen).collect();
            (!variants.is_empty()).then_some(variants)
        }
        _ => None,
    }
}

/// On pairs of pairs of bit vectors, Z3 takes ten times as long with each level, and cannot be interrupted.
fn nests_too_many_records(program: &Program, ty: &Type) -> bool {
    /// Six levels of pairs, which take half a second.
    const MOST_RECORDS: usize = 63;

    let (mut pending, mut records) = (vec![ty.clone()], 0);
    while let Some(part) = pending.pop().filter(|_| records <= MOST_RECORDS) {
        if let Some([fields]) = variants_of(program, &part).as_deref() {
            pending.extend_from_slice(fields);
            records += 1;
        }
    }
    records > MOST_RECORDS && program.can_hold(ty, &|part| part.bits().is_some() || *part == Type::Double)
}

fn all_inhabited(batch: &IndexMap<Type, Vec<Vec<Type>>>) -> bool {
    let mut empty: Vec<&Type> = batch.keys().collect();
    loop {
        let before = empty.clone();
        empty.retain(|ty| batch[*ty].iter().all(|fields| fields.iter().any(|field| before.contains(&field))));
        if empty.len() == before.len() {
            return empty.is_empty();
        }
    }
}
