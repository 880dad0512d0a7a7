//! Seeded random values of any type.

use std::rc::Rc;

use indexmap::IndexSet;
use margay_ir::{ClassId, Program, Type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::value::part_types;
use crate::{Tag, Value};

pub struct Generator<'a> {
    program: &'a Program,
    random: fastrand::Rng,
    /// Values to reuse now and then, by type: constants of the program, and inputs that were accepted.
    stock: FxHashMap<Type, IndexSet<Value, FxBuildHasher>>,
    shapes: FxHashMap<Type, Rc<Shapes>>,
    edges: bool,
    /// What is left of the budget for one value, so that types without small values end.
    nodes_left: usize,
}

impl<'a> Generator<'a> {
    const MOST_NODES: usize = 400;

    pub fn new(program: &'a Program, seed: u64) -> Self {
        Self {
            program,
            random: fastrand::Rng::with_seed(seed),
            stock: FxHashMap::default(),
            shapes: FxHashMap::default(),
            edges: false,
            nodes_left: 0,
        }
    }

    /// Now and then gives a large number, or the largest or smallest of its type.
    pub fn with_edges(self, edges: bool) -> Self {
        Self { edges, ..self }
    }

    pub fn add_to_stock(&mut self, ty: &Type, value: Value) {
        self.stock.entry(self.program.erase(ty)).or_default().insert(value);
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound.max(1))
    }

    /// A value with about `size` recursive constructors at most. Class invariants are not looked at.
    pub fn value(&mut self, ty: &Type, size: usize) -> Option<Value> {
        self.nodes_left = Self::MOST_NODES;
        self.sized(ty, size, size)
    }

    /// `values` with their integers going up from left to right. Invariants often ask that, and chance seldom gives it.
    pub(crate) fn ascending(&mut self, values: &[Value], types: &[Type]) -> Vec<Value> {
        let mut last = self.random.i64(-4..=0);
        values.iter().zip(types).map(|(value, ty)| self.renumbered(value, ty, &mut last)).collect()
    }

    fn renumbered(&mut self, value: &Value, ty: &Type, last: &mut i64) -> Value {
        match value {
            Value::Small(_) if ty.is_integer() => {
                *last += self.random.i64(1..=2);
                Value::Small(*last)
            }
            Value::Node(tag @ (Tag::Class(_) | Tag::Tuple), parts) => {
                let types = part_types(self.program, value, ty);
                Value::node(*tag, parts.iter().zip(&types).map(|(part, ty)| self.renumbered(part, ty, last)))
            }
            _ => value.clone(),
        }
    }

    /// `spread` is how many different numbers are likely, however deep the value is.
    fn sized(&mut self, ty: &Type, size: usize, spread: usize) -> Option<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        if let Some(stocked) = self.take_from_stock(ty, size) {
            return Some(stocked);
        }

        let count = self.below(size.min(4) + 1);
        let inner = size.min(1 + size / 3);
        Some(match ty {
            Type::Boolean => self.random.bool().into(),
            Type::BigInt | Type::Int | Type::Long | Type::Short | Type::Byte => {
                Value::Small(self.number(ty, spread))
            }
            Type::Double => Value::double(self.double(spread)),
            Type::Real => Value::fraction(self.number(ty, spread).into(), self.random.i64(1..=3).into()),
            Type::Char => self.letter(),
            Type::Param(_) => Value::Small(self.below(2 + spread / 2) as i64),
            Type::String => Value::node(Tag::String, (0..count).map(|_| self.letter())),
            Type::Tuple(parts) => Value::node(Tag::Tuple, self.each(parts, size, spread)?),
            Type::Set(element) => Value::set(self.each(&vec![(**element).clone(); count], inner, spread)?),
            Type::Bag(element) => {
                let elements = self.each(&vec![(**element).clone(); count], inner, spread)?;
                Value::map(
                    elements
                        .into_iter()
                        .map(|element| (element, Value::Small(self.random.i64(1..3))))
                        .collect(),
                )
            }
            Type::Map(key, value) => {
                let entries = (0..count)
                    .map(|_| Some((self.sized(key, inner, spread)?, self.sized(value, inner, spread)?)));
                Value::map(entries.collect::<Option<_>>()?)
            }
            Type::Function(params, result) => {
                let default = self.sized(result, inner, spread)?;
                let entries = (0..2 * size.min(4))
                    .map(|_| Some((self.each(params, inner, spread)?, self.sized(result, inner, spread)?)));
                Value::table(default, entries.collect::<Option<_>>()?)
            }
            Type::Class(..) => self.instance(ty, size, spread)?,
            _ => Value::Small(0),
        })
    }

    fn each(&mut self, types: &[Type], size: usize, spread: usize) -> Option<Vec<Value>> {
        types.iter().map(|ty| self.sized(ty, size, spread)).collect()
    }

    fn take_from_stock(&mut self, ty: &Type, size: usize) -> Option<Value> {
        let odds = if ty.class().is_some() { 3 } else { 8 };
        if self.stock.is_empty() || self.below(odds) != 0 {
            return None;
        }

        let stock = self.stock.get(ty)?;
        let value = &stock[self.random.usize(..stock.len())];
        (value.size() <= 1 + 3 * size).then(|| value.clone())
    }

    fn letter(&mut self) -> Value {
        /// One or two of each kind that code tells apart.
        const OTHERS: &[u8] = b"ABZz019 ,.-";
        if self.edges && self.below(3) == 0 {
            return Value::Small(OTHERS[self.below(OTHERS.len())].into());
        }
        Value::Small(i64::from(b'a') + self.random.i64(0..3))
    }

    fn double(&mut self, spread: usize) -> f64 {
        const EDGES: [f64; 7] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, f64::MAX, 1e-7, 1e10];
        let whole = self.number(&Type::Double, spread) as f64;
        match self.below(16) {
            0 if self.edges => EDGES[self.below(EDGES.len())],
            1..=3 => whole / 2.0,
            4..=5 => whole / 10.0,
            _ => whole,
        }
    }

    fn number(&mut self, ty: &Type, spread: usize) -> i64 {
        let spread = spread as i64;

        match (self.below(16), ty) {
            (0, Type::Int | Type::Long | Type::Short)
                if self.edges
                    && let Some((least, most)) = ty.range() =>
            {
                [most, least, most - 1, least + 1][self.below(4)]
            }
            (1, _) if self.edges => self.random.i64(-100..=100),
            (2..=4, _) => -self.random.i64(1..=1 + spread / 2),
            _ => self.random.i64(0..=spread + 1),
        }
    }

    fn instance(&mut self, ty: &Type, size: usize, spread: usize) -> Option<Value> {
        let shapes = match self.shapes.get(ty) {
            Some(known) => known.clone(),
            None => self.shapes.entry(ty.clone()).or_insert(Rc::new(Shapes::of(self.program, ty))).clone(),
        };

        let pool = if size == 0 || shapes.nodes.is_empty() { &shapes.leaves } else { &shapes.nodes };
        let shape = pool.get(self.below(pool.len()))?;

        let (mut branches_left, mut left) = (shape.branches(), size.saturating_sub(1));
        let mut fields = Vec::with_capacity(shape.fields.len());
        for (field, recurs) in &shape.fields {
            let share = if *recurs {
                branches_left -= 1;
                let share = if branches_left == 0 { left } else { self.below(left + 1) };
                left -= share;
                share
            } else {
                self.below(if shapes.nodes.is_empty() { size } else { spread.min(2) } + 1)
            };
            fields.push(self.sized(field, share, spread)?);
        }
        Some(Value::node(Tag::Class(shape.class), fields))
    }
}

/// The constructors of a type: those with the fewest recursive fields, and the others.
struct Shapes {
    leaves: Vec<Shape>,
    nodes: Vec<Shape>,
}

struct Shape {
    class: ClassId,
    /// Each with whether it can hold the class's own hierarchy.
    fields: Vec<(Type, bool)>,
}

impl Shape {
    fn branches(&self) -> usize {
        self.fields.iter().filter(|(_, recurs)| *recurs).count()
    }
}

impl Shapes {
    fn of(program: &Program, ty: &Type) -> Self {
        let root = ty.class().map(|class| program.root(class));
        let is_own = |ty: &Type| ty.class().map(|class| program.root(class)) == root;
        let shape = |&class: &ClassId| {
            let recurs = program[class].fields.iter().map(|field| program.can_hold(&field.ty, &is_own));
            Shape { class, fields: program.field_types(class, ty).into_iter().zip(recurs).collect() }
        };

        let all: Vec<Shape> = program.constructors(ty).iter().map(shape).collect();
        let fewest = all.iter().map(Shape::branches).min();
        let (leaves, nodes) = all.into_iter().partition(|shape| Some(shape.branches()) == fewest);
        Self { leaves, nodes }
    }
}
