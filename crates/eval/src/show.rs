//! `toString`, as the JVM writes numbers, tuples, lists and case classes.

use margay_ir::{ClassKind, Program, Type};

use crate::value::part_types;
use crate::{Tag, Value};

/// Appends `value`, which has type `ty`. `None` if versions of the JVM may write it in different ways.
pub(crate) fn show(program: &Program, value: &Value, ty: &Type, text: &mut Vec<u16>) -> Option<()> {
    let unit = |part: &Value| u16::try_from(part.as_number()?).ok();
    let word = match (value, ty) {
        (_, Type::Unit) => "()".into(),
        (_, Type::Boolean) => (*value == true.into()).to_string(),
        (_, Type::Char) => return unit(value).map(|own| text.push(own)),
        (_, Type::String) => {
            return value.parts().iter().try_for_each(|part| unit(part).map(|own| text.push(own)));
        }
        (_, Type::Double) => show_double(value.as_double()?)?,
        (Value::Node(Tag::Tuple, parts), _) => {
            return show_parts(program, "", ",", parts.iter().zip(part_types(program, value, ty)), text);
        }
        (Value::Node(Tag::Class(_), _), Type::Class(_, args)) if is_scalas_list(program, ty) => {
            let cells = std::iter::successors(Some(value), |cell| cell.parts().get(1));
            let elements = cells.filter_map(|cell| Some((cell.parts().first()?, args.first()?.clone())));
            return show_parts(program, "List", ", ", elements, text);
        }
        (Value::Node(Tag::Class(class), _), _) if program[*class].kind == ClassKind::Object => {
            program[*class].name.to_string()
        }
        (Value::Node(Tag::Class(class), parts), _) => {
            let fields = parts.iter().zip(part_types(program, value, ty));
            return show_parts(program, &program[*class].name, ",", fields, text);
        }
        _ => value.as_number()?.to_string(),
    };
    text.extend(word.encode_utf16());
    Some(())
}

fn is_scalas_list(program: &Program, ty: &Type) -> bool {
    let root = |ty: &Type| ty.class().map(|class| program.root(class));
    let mut methods = program.functions.iter().filter(|function| function.flags.list_role.is_some());
    methods.any(|method| method.params.first().is_some_and(|this| root(&this.ty) == root(ty)))
}

fn show_parts<'v>(
    program: &Program,
    name: &str,
    separator: &str,
    parts: impl Iterator<Item = (&'v Value, Type)>,
    text: &mut Vec<u16>,
) -> Option<()> {
    text.extend(name.encode_utf16().chain("(".encode_utf16()));
    for (position, (part, ty)) in parts.enumerate() {
        text.extend(separator.encode_utf16().filter(|_| position > 0));
        show(program, part, &ty, text)?;
    }
    text.extend(")".encode_utf16());
    Some(())
}

fn show_double(number: f64) -> Option<String> {
    /// The JVM writes the numbers in this range without an exponent.
    const PLAIN: std::ops::Range<f64> = 1e-3..1e7;
    /// Outside this range, older versions write some numbers with a needless digit.
    const SETTLED: std::ops::Range<f64> = 1e-15..1e15;

    let with_point =
        |digits: &str| if digits.contains('.') { digits.to_string() } else { format!("{digits}.0") };
    match number.abs() {
        size if size.is_nan() => Some("NaN".into()),
        size if size.is_infinite() => Some(if number < 0.0 { "-Infinity" } else { "Infinity" }.into()),
        size if size == 0.0 || PLAIN.contains(&size) => Some(with_point(&number.to_string())),
        size if SETTLED.contains(&size) => {
            let scientific = format!("{number:e}");
            scientific.split_once('e').map(|(digits, exponent)| format!("{}E{exponent}", with_point(digits)))
        }
        _ => None,
    }
}
