//! What was found out about callees, kept from one version of a program to the next.
//!
//! Each candidate of a search is a program of its own. A callee whose code, and that of all it relies on, is the
//! same as in an earlier one is not proved again.

use std::sync::{Arc, Mutex, PoisonError};

use margay_ir::{Expr, FunId, Kind, Type};
use rustc_hash::FxHashMap;

use crate::prover::{Attempt, Reading, Report};

/// Its clones share what it holds.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<FxHashMap<Key, Report>>>);

/// All that the report on a function depends on.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Key {
    function: FunId,
    reading: Reading,
    options: [bool; 3],
    /// Each function that it or a class invariant calls: its code, and the rest of its declaration.
    functions: Vec<(FunId, Expr, String)>,
    classes: String,
}

impl Memory {
    pub(crate) fn recall(&self, key: &Key) -> Option<Report> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).get(key).cloned()
    }

    pub(crate) fn keep(&self, key: Key, report: Report) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(key, report);
    }
}

impl Attempt<'_> {
    /// `None` without a memory, and for what belongs to the function that is being changed.
    pub(crate) fn key_of(&self, id: FunId) -> Option<Key> {
        let (program, options) = (self.program, self.options);
        let invariants = program.classes.iter().filter_map(|class| class.invariant);
        let involved =
            options.memory.as_ref().map(|_| self.graph.closure([id].into_iter().chain(invariants)))?;

        if program[id].flags.local
            || involved.iter().any(|own| self.target.is_none_or(|target| *own == target))
        {
            return None;
        }

        let describe = |id: FunId| {
            let function = &program[id];
            let vars: Vec<_> = function
                .params
                .iter()
                .chain(function.post.iter().map(|post| &post.result))
                .cloned()
                .collect();
            let parts = [
                function.pre.is_some(),
                function.body.is_some(),
                function.post.is_some(),
                options.given_up.contains(&id),
            ];
            let types: Vec<&Type> = vars.iter().map(|var| &var.ty).chain([&function.result]).collect();

            // An edit renumbers the variables after it.
            let code = vars.iter().map(|var| var.expr()).chain(function.code().cloned()).collect();
            let code = Expr::new(
                Kind::Lambda(vars.clone(), Expr::op(margay_ir::Op::Tuple, code, Type::Unit)),
                Type::Unit,
            );

            (
                id,
                code.without_names(),
                format!("{:?}", (parts, types, &function.type_params, function.captured, function.flags)),
            )
        };

        Some(Key {
            function: id,
            reading: self.reading.clone(),
            options: [options.checks_overflow, options.skips_tests, options.digs_deep],
            functions: involved.into_iter().map(describe).collect(),
            classes: format!("{:?}", program.classes),
        })
    }
}
