//! Which functions a run works on.

use margay_ir::{FunId, Function, Program};
use margay_syntax::Loaded;

use crate::Error;

pub fn user_functions(program: &Program) -> impl Iterator<Item = FunId> {
    program.function_ids().filter(|&id| !program[id].flags.bundled && !program[id].flags.synthetic)
}

/// The selected functions with something to prove. What is taken on trust is checked only if it is named.
pub fn with_obligations(program: &Program, names: &[String]) -> Result<Vec<FunId>, Error> {
    let mut selected = selected(program, names)?;
    selected.retain(|&id| {
        let function = &program[id];
        (!function.flags.trusted || !names.is_empty())
            && (function.body.is_some() || function.unsupported.is_some())
    });
    Ok(selected)
}

/// The selected functions that have a hole, even if it could not be checked.
pub fn with_holes(loaded: &Loaded, names: &[String]) -> Result<Vec<FunId>, Error> {
    let program = &loaded.program;
    let mut selected = selected(program, names)?;
    selected.retain(|&id| {
        program[id].has_holes() || (program[id].unsupported.is_some() && loaded.mentions_hole(id))
    });
    Ok(selected)
}

fn is_called(function: &Function, wanted: &str) -> bool {
    let qualified = format!(".{}.{}", function.owner, function.name);
    qualified.ends_with(&format!(".{wanted}"))
}

/// The user's functions that `names` select, with the functions local to them; all if there are no names.
pub fn selected(program: &Program, names: &[String]) -> Result<Vec<FunId>, Error> {
    if let Some(name) =
        names.iter().find(|name| !user_functions(program).any(|id| is_called(&program[id], name)))
    {
        return Err(Error::NoSuchFunction(name.clone()));
    }

    let is_inside = |function: &Function, name: &String| {
        function.flags.local && format!(".{}.", function.owner).contains(&format!(".{name}."))
    };
    let is_selected = |id: &FunId| {
        names.is_empty()
            || names.iter().any(|name| is_called(&program[*id], name) || is_inside(&program[*id], name))
    };

    let mut selected: Vec<FunId> = user_functions(program).filter(is_selected).collect();
    selected.sort_by_key(|&id| program[id].span);
    Ok(selected)
}

/// What finds a function again after the text has been edited: its names, and which of its namesakes it is.
#[derive(Clone, Debug)]
pub struct Identity {
    owner: String,
    name: String,
    rank: usize,
}

impl Identity {
    pub fn of(program: &Program, id: FunId) -> Self {
        let mut identity =
            Self { owner: program[id].owner.to_string(), name: program[id].name.to_string(), rank: 0 };
        identity.rank = identity.namesakes(program).iter().position(|&other| other == id).unwrap_or(0);
        identity
    }

    pub fn find(&self, program: &Program) -> Option<FunId> {
        self.namesakes(program).get(self.rank).copied()
    }

    fn namesakes(&self, program: &Program) -> Vec<FunId> {
        let mut namesakes: Vec<FunId> = user_functions(program)
            .filter(|&id| *program[id].owner == *self.owner && *program[id].name == *self.name)
            .collect();
        namesakes.sort_by_key(|&id| program[id].span);
        namesakes
    }
}
