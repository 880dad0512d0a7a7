//! Small changes to the cases of a match. Each keeps the names that the case uses.

use itertools::Itertools;
use margay_ir::{Case, Expr, Literal, Pattern, Program, Shape};

pub fn variations(program: &Program, cases: &[Case]) -> Vec<Vec<Case>> {
    let mut found = Vec::new();

    for (index, case) in cases.iter().enumerate() {
        let with = |changed: Case| [&cases[..index], &[changed], &cases[index + 1..]].concat();
        let is_used = |var: &_| case.guard.iter().chain([&case.body]).any(|code: &Expr| code.uses(var) > 0);
        let keeps_names = |pattern: &Pattern| {
            case.pattern
                .binders()
                .iter()
                .filter(|var| is_used(var))
                .all(|var| pattern.binders().contains(var))
        };

        let patterns = of_pattern(program, &case.pattern).into_iter().filter(keeps_names);
        found.extend(patterns.map(|pattern| with(Case { pattern, ..case.clone() })));
        found.extend(case.guard.iter().map(|_| with(Case { guard: None, ..case.clone() })));

        // An earlier case may hide a later one.
        if index > 0 {
            let mut swapped = cases.to_vec();
            swapped.swap(index - 1, index);
            found.push(swapped);
        }
    }
    found
}

fn of_pattern(program: &Program, pattern: &Pattern) -> Vec<Pattern> {
    let reshaped = |shape: Shape, parts: Vec<Pattern>| Pattern { shape, parts, ..pattern.clone() };
    let is_narrowed = pattern.binder.as_ref().is_some_and(|binder| binder.ty != pattern.ty);

    let mut found: Vec<Pattern> = match &pattern.shape {
        _ if is_narrowed => Vec::new(),
        Shape::Literal(Literal::Boolean(truth)) => {
            vec![reshaped(Shape::Literal(Literal::Boolean(!truth)), Vec::new())]
        }
        Shape::Literal(Literal::Number(number)) if pattern.ty.is_integer() => {
            let near = [number + 1, number - 1].into_iter().filter(|other| i32::try_from(other).is_ok());
            near.map(|other| reshaped(Shape::Literal(Literal::Number(other)), Vec::new())).collect()
        }
        Shape::Constructor(_) | Shape::Any => {
            let sibling = |&class: &_| {
                let fields = program.field_types(class, &pattern.ty);
                let same_fields = fields.iter().eq(pattern.parts.iter().map(|part| &part.ty));
                reshaped(
                    Shape::Constructor(class),
                    if same_fields {
                        pattern.parts.clone()
                    } else {
                        fields.into_iter().map(Pattern::wildcard).collect()
                    },
                )
            };
            program.constructors(&pattern.ty).iter().map(sibling).collect()
        }
        _ => Vec::new(),
    };
    if !is_narrowed {
        found.push(reshaped(Shape::Any, Vec::new()));
    }

    for (a, b) in (0..pattern.parts.len())
        .tuple_combinations()
        .filter(|&(a, b)| pattern.parts[a].ty == pattern.parts[b].ty)
    {
        let mut swapped = pattern.clone();
        swapped.parts.swap(a, b);
        found.push(swapped);
    }
    for (index, part) in pattern
        .parts
        .iter()
        .enumerate()
        .filter(|_| matches!(pattern.shape, Shape::Constructor(_) | Shape::Tuple))
    {
        let with = |part: Pattern| {
            reshaped(
                pattern.shape.clone(),
                [&pattern.parts[..index], &[part], &pattern.parts[index + 1..]].concat(),
            )
        };
        found.extend(of_pattern(program, part).into_iter().map(with));
    }
    found.retain(|other| other != pattern);
    found
}
