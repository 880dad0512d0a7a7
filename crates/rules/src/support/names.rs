//! Names for new variables. The printer numbers those that clash.

use margay_ir::{ClassId, Program, Type};

pub fn name_for(program: &Program, ty: &Type) -> String {
    match ty {
        Type::BigInt | Type::Int | Type::Long => "n".into(),
        Type::Boolean => "b".into(),
        Type::Function(..) => "f".into(),
        Type::Class(class, _) => {
            program[program.root(*class)].name.chars().take(1).flat_map(char::to_lowercase).collect()
        }
        _ => "x".into(),
    }
}

/// `h` and `t` for a list's cell, whatever it is called; otherwise the names of the fields.
pub fn field_names(program: &Program, constructor: ClassId) -> Vec<String> {
    let root = program.root(constructor);
    let fields = &program[constructor].fields;
    let recurs = |ty: &Type| ty.class().is_some_and(|class| program.root(class) == root);

    match fields.as_slice() {
        [first, rest] if !recurs(&first.ty) && recurs(&rest.ty) && program[root].constructors.len() == 2 => {
            vec!["h".into(), "t".into()]
        }
        _ => fields.iter().map(|field| field.name.to_string()).collect(),
    }
}
