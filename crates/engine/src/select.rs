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

/// With a dot before it, so that a suffix can be matched by whole names.
pub fn qualified(function: &Function) -> String {
    format!(".{}.{}", function.owner, function.name)
}

/// Whether `text` ends in `pattern`, where each `_` stands for any text, as it does for Leon.
fn ends_like(text: &str, pattern: &str) -> bool {
    let mut pieces = pattern.rsplit('_');
    let rest = pieces.next().and_then(|last| text.strip_suffix(last));
    rest.is_some_and(|rest| {
        pieces.try_fold(rest, |rest, piece| rest.rfind(piece).map(|at| &rest[..at])).is_some()
    })
}

/// The qualified names of the functions that `wanted` means. It is a pattern only if it is no name.
fn meant_by(program: &Program, wanted: &str) -> Result<Vec<String>, Error> {
    let suffix = format!(".{wanted}");
    let all = || user_functions(program).map(|id| qualified(&program[id]));

    let mut meant: Vec<String> = all().filter(|name| name.ends_with(&suffix)).collect();
    if meant.is_empty() {
        meant.extend(all().filter(|name| ends_like(name, &suffix)));
    }
    if meant.is_empty() { Err(Error::NoSuchFunction(wanted.into())) } else { Ok(meant) }
}

/// The user's functions that `names` select, with the functions local to them; all if there are no names.
pub fn selected(program: &Program, names: &[String]) -> Result<Vec<FunId>, Error> {
    let meant = names.iter().map(|name| meant_by(program, name)).collect::<Result<Vec<_>, _>>()?.concat();

    let is_selected = |id: &FunId| {
        let (own, is_local) = (qualified(&program[*id]), program[*id].flags.local);
        names.is_empty()
            || meant.iter().any(|name| own == *name || (is_local && own.starts_with(&format!("{name}."))))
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
