//! Finds inputs that chance alone would miss, by changing those that have made the program do something new.
//!
//! An input is kept if some call gave a result that no earlier input led to. So a long trace grows from a shorter
//! one that is valid. Parts of an input are copied over each other, which gives repeated names and keys.

use indexmap::IndexMap;
use margay_ir::{ClassId, FunId, Program, Type};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::value::part_types;
use crate::{Generator, Handle, Machine, Stop, Tag, Value};

/// In nodes, of all arguments together.
const LARGEST_INPUT: usize = 48;
/// Of one shape. A new input then takes the place of any of them.
const MOST_KEPT: usize = 48;
/// After so many inputs the machine forgets its calls, to bound its memory.
const INPUTS_PER_MEMO: usize = 5000;
/// What changing an input costs, counted in calls.
const WORK_PER_INPUT: u64 = 30;

/// How often each constructor occurs. Inputs of all shapes get the same attention, however many there are of each.
type Shape = Vec<(ClassId, usize)>;

struct Breeder<'a> {
    program: &'a Program,
    generator: Generator<'a>,
    /// The tuple of the parameters' types.
    ty: Type,
    kept: IndexMap<Shape, Vec<Value>, FxBuildHasher>,
    /// Functions with their results. A Boolean counts anew for each shape.
    results: FxHashSet<(FunId, Handle, Option<usize>)>,
    /// Inputs to try before any other.
    pending: Vec<Value>,
}

impl Machine {
    /// Calls `function` on inputs that derive from `seeds`, until `is_wanted` accepts one on which it fails or
    /// loops, or this amount of work is done.
    pub fn breed(
        &mut self,
        function: FunId,
        seeds: Vec<Vec<Value>>,
        work: u64,
        is_wanted: &mut dyn FnMut(&[Value]) -> bool,
    ) {
        let program = self.evaluator.program().clone();
        let ty = Type::Tuple(program[function].params.iter().map(|param| param.ty.clone()).collect());
        let (kept, results, pending) = Default::default();
        let mut breeder = Breeder {
            program: &program,
            generator: Generator::new(&program, 11),
            ty,
            kept,
            results,
            pending,
        };
        let mut seeds = seeds.into_iter().map(|args| Value::node(Tag::Tuple, args));
        let (until, most_fuel, mut longest_run) = (self.work() + work, self.tank, 0);

        for count in (1..).take_while(|_| !program[function].params.is_empty()) {
            self.charge(WORK_PER_INPUT);
            if self.work() > until || self.is_cancelled() {
                break;
            }
            if count % INPUTS_PER_MEMO == 0 {
                self.forget_calls();
            }

            let Some(input) = seeds.next().or_else(|| breeder.child()) else { continue };
            let (args, known, before) =
                (self.import_all(input.parts()), self.remembered(0).len(), self.work());

            match self.call_once(function, &args) {
                Ok(_) => {
                    // Many inputs make a function run on, so none gets much more than the longest run has needed.
                    longest_run = longest_run.max(self.work() - before);
                    self.tank = most_fuel.min(2 * (longest_run + WORK_PER_INPUT));
                    breeder.consider(input, self.remembered(known));
                }
                Err(Stop::Failed(failure)) if failure.function.is_some() && is_wanted(input.parts()) => break,
                Err(Stop::OutOfFuel) if self.looping_function().is_some() && is_wanted(input.parts()) => {
                    break;
                }
                Err(_) => {}
            }
        }
        self.tank = most_fuel;
    }
}

impl Breeder<'_> {
    fn consider(&mut self, input: Value, calls: impl Iterator<Item = (FunId, Handle)>) {
        let (mut shape, mut is_new) = (Shape::new(), false);

        count_constructors(&input, &mut shape);
        shape.sort();

        let entry = self.kept.entry(shape);
        let (position, mut is_new_value) = (entry.index(), false);
        let alike = entry.or_default();

        for (function, result) in calls {
            let is_boolean = self.program[function].result == Type::Boolean;
            let is_unseen = self.results.insert((function, result, is_boolean.then_some(position)));

            (is_new, is_new_value) = (is_new || is_unseen, is_new_value || (is_unseen && !is_boolean));
        }

        if alike.is_empty() || (is_new && alike.len() < MOST_KEPT) {
            alike.push(input.clone());
        } else if is_new {
            alike[self.generator.below(MOST_KEPT)] = input.clone();
        }
        if is_new_value && self.pending.is_empty() {
            self.ask_about_parts(&input);
        }
    }

    /// An argument that is a number or a string often names something in the other arguments. It gets each in turn.
    fn ask_about_parts(&mut self, input: &Value) {
        let mut parts = Vec::new();
        collect_parts(self.program, input, &self.ty, &mut parts);

        for (position, ty) in
            self.ty.parts().into_iter().enumerate().filter(|(_, ty)| ty.is_integer() || **ty == Type::String)
        {
            let mut others: Vec<&Value> =
                parts.iter().filter(|(_, own)| own == ty).map(|(part, _)| part).collect();

            others.sort();
            others.dedup();
            for other in others.into_iter().filter(|&other| *other != input.parts()[position]) {
                let mut args = input.parts().to_vec();
                args[position] = other.clone();
                self.pending.push(Value::node(Tag::Tuple, args));
            }
        }
    }

    fn child(&mut self) -> Option<Value> {
        if let Some(input) = self.pending.pop() {
            return Some(input);
        }
        if self.kept.is_empty() || self.generator.below(8) == 0 {
            let size = 1 + self.generator.below(4);
            return self.generator.value(&self.ty, size);
        }

        // Of a few shapes the smallest, since there are far more large ones.
        let shapes = [(); 3].map(|()| self.generator.below(self.kept.len()));
        let smallest = shapes.into_iter().min_by_key(|&shape| {
            self.kept.get_index(shape).map(|(counts, _)| counts.iter().map(|(_, count)| count).sum::<usize>())
        })?;
        let mut input = self.kept[smallest][self.generator.below(self.kept[smallest].len())].clone();

        for _ in 0..1 + self.generator.below(2) {
            let mut parts = Vec::new();
            collect_parts(self.program, &input, &self.ty, &mut parts);

            // The first part is the tuple of all arguments. Half of the changes are to a whole argument.
            let position = match self.generator.below(2) {
                0 => 1 + self.generator.below(parts.len() - 1),
                _ => {
                    let arguments =
                        [(); 2].map(|()| &input.parts()[self.generator.below(input.parts().len())]);
                    let argument = arguments.into_iter().max_by_key(|argument| argument.parts().len())?;
                    1 + parts[1..].iter().position(|(part, _)| part == argument)?
                }
            };
            let new = self.changed(&parts[position], &parts[1..])?;
            input = with_part(&input, position, &new, &mut 0);
        }
        (input.size() <= LARGEST_INPUT).then_some(input)
    }

    fn changed(&mut self, (value, ty): &(Value, Type), parts: &[(Value, Type)]) -> Option<Value> {
        let constructors = self.program.constructors(ty);

        match (self.generator.below(4), value) {
            (0, Value::Small(number)) if ty.is_integer() => {
                let near = number.checked_add([-1, 1, 1][self.generator.below(3)])?;
                ty.range()
                    .is_none_or(|(least, most)| (least..=most).contains(&near))
                    .then_some(Value::Small(near))
            }
            // A constructor around the value, or else in its place.
            (0..=2, _) if !constructors.is_empty() => {
                let class = constructors[self.generator.below(constructors.len())];
                let types = self.program.field_types(class, ty);
                let fitting: Vec<usize> = (0..types.len()).filter(|&field| types[field] == *ty).collect();
                let inside = fitting.get(self.generator.below(fitting.len())).copied();

                let fields = types.iter().enumerate().map(|(field, ty)| match inside == Some(field) {
                    true => Some(value.clone()),
                    false => self.any(ty, parts),
                });
                Some(Value::node(Tag::Class(class), fields.collect::<Option<Vec<_>>>()?))
            }
            _ => self.any(ty, parts),
        }
    }

    /// A copy of one of `parts`, or a new small value.
    fn any(&mut self, ty: &Type, parts: &[(Value, Type)]) -> Option<Value> {
        let alike: Vec<&Value> = parts.iter().filter(|(_, own)| own == ty).map(|(part, _)| part).collect();

        if let Some(&part) = alike.get(self.generator.below(2 * alike.len())) {
            return Some(part.clone());
        }
        let size = self.generator.below(3);
        self.generator.value(ty, size)
    }
}

/// Whether the parts of `value` can change one by one. Those of a set must stay in order, for example.
fn is_open(value: &Value) -> bool {
    matches!(value, Value::Node(Tag::Class(_) | Tag::Tuple, _))
}

fn count_constructors(value: &Value, shape: &mut Shape) {
    if let Value::Node(Tag::Class(class), _) = value {
        match shape.iter_mut().find(|(own, _)| own == class) {
            Some((_, count)) => *count += 1,
            None => shape.push((*class, 1)),
        }
    }
    value.parts().iter().for_each(|part| count_constructors(part, shape));
}

/// Parents first.
fn collect_parts(program: &Program, value: &Value, ty: &Type, found: &mut Vec<(Value, Type)>) {
    found.push((value.clone(), ty.clone()));

    if is_open(value) {
        for (part, ty) in value.parts().iter().zip(part_types(program, value, ty)) {
            collect_parts(program, part, &ty, found);
        }
    }
}

/// `value` with `new` for the part that [`collect_parts`] gives at `position`. `seen` counts the parts.
fn with_part(value: &Value, position: usize, new: &Value, seen: &mut usize) -> Value {
    *seen += 1;

    match value {
        _ if *seen == position + 1 => new.clone(),
        Value::Node(tag, parts) if is_open(value) && *seen <= position => {
            Value::node(*tag, parts.iter().map(|part| with_part(part, position, new, seen)))
        }
        _ => value.clone(),
    }
}
