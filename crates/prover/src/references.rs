//! Whether a call compares *references*: functions, or instances of unseen subclasses.
//!
//! A generic function is proved for values that are compared by their structure, and a closure is taken to give
//! equal results for equal values. If references are compared, all is proved afresh without those assumptions.

use margay_ir::{CallGraph, FunId, Program, Type};
use rustc_hash::FxHashSet;

use crate::type_arguments::type_arguments;

pub fn compares_references(program: &Program, graph: &CallGraph, function: FunId) -> bool {
    let involved: Vec<_> = graph
        .closure([function])
        .into_iter()
        .map(|id| (id, program.compared_types(&program[id]), type_arguments(program, id)))
        .collect();
    let mut compared_params: FxHashSet<(FunId, usize)> = FxHashSet::default();

    loop {
        let known = compared_params.len();
        for (id, compared_itself, arguments) in &involved {
            let compared_by_callees = arguments
                .iter()
                .filter(|(callee, position, _)| compared_params.contains(&(*callee, *position)))
                .map(|(_, _, ty)| ty);
            let compared: Vec<&Type> = compared_itself.iter().chain(compared_by_callees).collect();

            if compared.iter().any(|ty| program.has_references(ty)) {
                return true;
            }
            for (position, param) in program[*id].own_types().iter().enumerate() {
                if compared.iter().any(|ty| ty.exists(&|part| part == param)) {
                    compared_params.insert((*id, position));
                }
            }
        }
        if compared_params.len() == known {
            return false;
        }
    }
}
