//! Finds inputs that chance alone would miss, by changing those that have made the program do something new.
//!
//! An input is kept if some call gave a result that no earlier input led to. So a long trace grows from a shorter
//! one that is valid. Parts of an input are copied over each other, which gives repeated names and keys.

use indexmap::IndexMap;
use margay_ir::{ClassId, FunId, Program, Type};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::value::part_types;
use crate::{Generator, Handle, Machine, Stop, Tag, Value};

/// In nodes, of all arguments together.
const LARGEST_INPUT: usize = 48;
/// Of one shape. A new input then takes the place of any of them.
const MOST_KEPT: usize = 128;
/// After so many inputs the machine forgets its calls, to bound its memory.
const INPUTS_PER_MEMO: usize = 5000;
/// What changing an input costs, counted in calls.
const WORK_PER_INPUT: u64 = 30;

/// The smallest of so many shapes is chosen, since there are far more large ones.
const SHAPES_DRAWN: usize = 5;
/// How many ways to fill a new constructor are tried on one input.
const EXTENSIONS: usize = 24;

/// In calls. After each such stretch, the search goes on only if it is getting somewhere.
const STRETCH: u64 = 2_000_000;
/// Where more than one input in so many is productive, chance alone gets everywhere.
const RARITY: usize = 8;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Shape {
    /// How often each occurs.
    constructors: Vec<(ClassId, usize)>,
    /// How many arguments are numbers other than zero.
    numbers: usize,
}

impl Shape {
    fn size(&self) -> usize {
        2 * self.numbers + self.constructors.iter().map(|(_, count)| count).sum::<usize>()
    }
}

/// Inputs by their shape. All shapes get the same attention, however many inputs each has.
#[derive(Default)]
struct Pool(IndexMap<Shape, Vec<Value>, FxBuildHasher>);

struct Breeder<'a> {
    program: &'a Program,
    generator: Generator<'a>,
    /// The tuple of the parameters' types.
    ty: Type,
    /// The inputs that led to any new result.
    kept: Pool,
    /// Those for which a call on a whole argument gave a new value, such as a new state.
    productive: Pool,
    /// Functions with their results. A Boolean counts anew for each shape.
    results: FxHashSet<(FunId, Handle, Option<usize>)>,
    /// For each constructor, instances that were the outermost part of a productive argument.
    examples: FxHashMap<ClassId, Vec<Value>>,
    /// Inputs to try before any other.
    pending: Vec<Value>,
}

impl Pool {
    /// Once a shape is full, a new input takes the place of one with larger numbers.
    fn add(&mut self, shape: Shape, input: &Value, generator: &mut Generator) {
        let (alike, position) = (self.0.entry(shape).or_default(), generator.below(MOST_KEPT));

        if alike.len() < MOST_KEPT {
            alike.push(input.clone());
        } else if Value::weight(input.parts()) <= Value::weight(alike[position].parts()) {
            alike[position] = input.clone();
        }
    }

    fn choose(&self, generator: &mut Generator) -> Option<Value> {
        let shapes = [(); SHAPES_DRAWN].map(|()| self.0.get_index(generator.below(self.0.len())));
        let (_, alike) = shapes.into_iter().flatten().min_by_key(|(shape, _)| shape.size())?;

        Some(alike[generator.below(alike.len())].clone())
    }
}

impl Machine {
    /// Calls `function` on inputs that derive from the `first` ones, until `is_wanted` accepts one on which it fails or
    /// loops, or this amount of work is done.
    pub fn breed(
        &mut self,
        function: FunId,
        first: Vec<Vec<Value>>,
        seed: u64,
        work: u64,
        is_wanted: &mut dyn FnMut(&[Value]) -> bool,
    ) {
        let program = self.evaluator.program().clone();
        let ty = Type::Tuple(program[function].params.iter().map(|param| param.ty.clone()).collect());
        let (kept, productive, results, examples, pending) = Default::default();
        let mut breeder = Breeder {
            program: &program,
            generator: Generator::new(&program, seed),
            ty,
            kept,
            productive,
            results,
            examples,
            pending,
        };
        let mut first = first.into_iter().map(|args| Value::node(Tag::Tuple, args));
        let (until, most_fuel, mut longest_run) = (self.work() + work, self.tank, 0);
        let (mut stretch_ends, mut tried, mut productive) = (self.work() + STRETCH, 0, 0);

        for count in (1..).take_while(|_| !program[function].params.is_empty()) {
            self.charge(WORK_PER_INPUT);
            if self.work() > until || self.is_cancelled() {
                break;
            }
            tried += 1;
            if self.work() > stretch_ends {
                if !(1..tried / RARITY).contains(&productive) {
                    break;
                }
                (stretch_ends, tried, productive) = (self.work() + STRETCH, 0, 0);
            }
            if count % INPUTS_PER_MEMO == 0 {
                self.forget_calls();
            }

            let Some(input) =
                first.next().or_else(|| breeder.child()).filter(|own| own.size() <= LARGEST_INPUT)
            else {
                continue;
            };
            let (args, known, before) =
                (self.import_all(input.parts()), self.remembered(0).len(), self.work());

            match self.call_once(function, &args) {
                Ok(_) => {
                    // Many inputs make a function run on, so none gets much more than the longest run has needed.
                    longest_run = longest_run.max(self.work() - before);
                    self.tank = most_fuel.min(2 * (longest_run + WORK_PER_INPUT));
                    let is_on_input = |own: &[Handle]| {
                        args.iter().zip(input.parts()).any(|(arg, value)| is_open(value) && own.contains(arg))
                    };
                    let calls = self
                        .remembered(known)
                        .map(|(function, own, result)| (function, is_on_input(own), result));

                    productive += usize::from(breeder.consider(&input, calls));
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
    /// `calls` has each function with whether it got a whole argument of the input, and its result. Returns
    /// whether the input is productive.
    fn consider(&mut self, input: &Value, calls: impl Iterator<Item = (FunId, bool, Handle)>) -> bool {
        let mut shape = Shape::default();
        input.parts().iter().for_each(|argument| count_constructors(self.program, argument, &mut shape));
        shape.constructors.sort();

        let position = self.kept.0.get_index_of(&shape).unwrap_or(self.kept.0.len());
        let (mut is_new, mut is_productive) = (position == self.kept.0.len(), false);

        for (function, is_on_input, result) in calls {
            let is_boolean = self.program[function].result == Type::Boolean;
            let is_unseen = self.results.insert((function, result, is_boolean.then_some(position)));

            (is_new, is_productive) =
                (is_new || is_unseen, is_productive || (is_unseen && is_on_input && !is_boolean));
        }

        if is_productive {
            // New states are sought with the plainest other arguments first.
            let numbers = input
                .parts()
                .iter()
                .filter(|argument| matches!(argument, Value::Small(number) if *number != 0))
                .count();

            self.productive.add(Shape { numbers, ..shape.clone() }, input, &mut self.generator);
            self.note_examples(input);
            self.ask_about_parts(input);
        }
        if is_new {
            self.kept.add(shape, input, &mut self.generator);
        }
        is_productive
    }

    fn note_examples(&mut self, input: &Value) {
        for argument in input.parts() {
            if let Value::Node(Tag::Class(class), _) = argument {
                let examples = self.examples.entry(*class).or_default();
                examples.extend((examples.len() < MOST_KEPT).then(|| argument.clone()));
            }
        }
    }

    /// Puts one more constructor around an argument of a productive input, in many ways.
    fn extend(&mut self) -> Option<()> {
        let (input, types) = (self.productive.choose(&mut self.generator)?, self.ty.parts());
        let positions: Vec<usize> = (0..types.len()).filter(|&own| types[own].class().is_some()).collect();
        let position = *positions.get(self.generator.below(positions.len()))?;
        let (ty, mut parts) = (types[position].clone(), Vec::new());

        collect_parts(self.program, &input, &self.ty, &mut parts);
        for _ in 0..EXTENSIONS {
            let mut args = input.parts().to_vec();

            args[position] = self.around(&args[position], &ty, &parts)?;
            self.pending.push(Value::node(Tag::Tuple, args));
        }
        Some(())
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
        if self.generator.below(EXTENSIONS / 2) == 0 {
            self.extend();
        }

        let Some(mut input) = self.kept.choose(&mut self.generator).filter(|_| self.generator.below(8) > 0)
        else {
            let size = 1 + self.generator.below(4);
            return self.generator.value(&self.ty, size);
        };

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
        Some(input)
    }

    fn changed(&mut self, (value, ty): &(Value, Type), parts: &[(Value, Type)]) -> Option<Value> {
        match (self.generator.below(4), value) {
            (0, Value::Small(number)) if ty.is_integer() => {
                let near = number.checked_add([-1, 1, 1][self.generator.below(3)])?;
                ty.range()
                    .is_none_or(|(least, most)| (least..=most).contains(&near))
                    .then_some(Value::Small(near))
            }
            (0..=2, _) if ty.class().is_some() => self.around(value, ty, parts),
            _ => self.any(ty, parts),
        }
    }

    /// A constructor around `value`, or in its place if its type does not recur.
    fn around(&mut self, value: &Value, ty: &Type, parts: &[(Value, Type)]) -> Option<Value> {
        let is_recursive =
            |class: &ClassId| self.program[*class].fields.iter().any(|field| field.ty.class() == ty.class());
        let mut constructors = self.program.constructors(ty).to_vec();

        if constructors.iter().any(is_recursive) {
            constructors.retain(is_recursive);
        }
        let class = *constructors.get(self.generator.below(constructors.len()))?;
        let types = self.program.field_types(class, ty);

        let fitting: Vec<usize> = (0..types.len()).filter(|&field| types[field] == *ty).collect();
        let inside = fitting.get(self.generator.below(fitting.len())).copied();

        // A generic class may have examples of other types.
        let examples = self.examples.get(&class).filter(|_| self.program[class].type_params.is_empty());
        let example = examples.and_then(|all| all.get(self.generator.below(all.len()))).cloned();

        let fields = types.iter().enumerate().map(|(field, ty)| match &example {
            _ if inside == Some(field) => Some(value.clone()),
            Some(example) if self.generator.below(3) > 0 => Some(example.parts()[field].clone()),
            _ => self.any(ty, parts),
        });
        Some(Value::node(Tag::Class(class), fields.collect::<Option<Vec<_>>>()?))
    }

    /// A copy of one of `parts`, or a new small value.
    fn any(&mut self, ty: &Type, parts: &[(Value, Type)]) -> Option<Value> {
        let alike: Vec<&Value> = parts.iter().filter(|(_, own)| own == ty).map(|(part, _)| part).collect();

        if let Some(&part) = alike.get(self.generator.below(2 * alike.len())) {
            return Some(part.clone());
        }
        // Numbers are mostly names or positions, so they are seldom negative.
        if ty.is_integer() && self.generator.below(16) > 0 {
            return Some(Value::Small(self.generator.below(4) as i64));
        }
        let size = self.generator.below(3);
        self.generator.value(ty, size)
    }
}

/// Whether the parts of `value` can change one by one. Those of a set must stay in order, for example.
fn is_open(value: &Value) -> bool {
    matches!(value, Value::Node(Tag::Class(_) | Tag::Tuple, _))
}

/// Those of the hierarchy of `value`, as far as they lead from it.
fn count_constructors(program: &Program, value: &Value, shape: &mut Shape) {
    let Value::Node(Tag::Class(class), parts) = value else { return };
    let is_alike = |part: &&Value| matches!(part, Value::Node(Tag::Class(own), _) if program.root(*own) == program.root(*class));

    match shape.constructors.iter_mut().find(|(own, _)| own == class) {
        Some((_, count)) => *count += 1,
        None => shape.constructors.push((*class, 1)),
    }
    parts.iter().filter(is_alike).for_each(|part| count_constructors(program, part, shape));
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
