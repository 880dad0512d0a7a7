//! From typed trees to the IR, which has fewer forms.
//!
//! `code` translates each function by itself, one kind of construct a file. The `passes` then work on the
//! whole program. A function keeps its number, so what the typer knows of it still applies.

mod code;
mod passes;
mod source_map;

use margay_ir::{Expr, FunId, Kind, Op, Program, Span, Type, Unsupported};
use margay_typer::{Symbols, Typed};

pub use source_map::{CaseSpans, HoleInfo, SourceMap};

/// A program in the IR, and the way back to its text.
pub struct Lowered {
    pub program: Program,
    /// It also has the functions that lowering adds, and the obstacles that it finds.
    pub symbols: Symbols,
    pub map: SourceMap,
}

pub fn lower(typed: Typed) -> Lowered {
    let (mut lowered, pending) = code::translate(typed);

    lowered.lift_local_functions(&pending.markers);
    let initialisers = lowered.initialisers();
    lowered.extract_contracts();
    lowered.copy_for_super(&pending.super_copies);
    lowered.copy_overridden_vals();
    lowered.dispatch_overrides();
    lowered.refuse_early_reads(&initialisers);
    lowered.refuse_compared_closures();
    lowered
}

impl Lowered {
    fn refuse(&mut self, id: FunId, cause: Unsupported) {
        self.program[id].unsupported.get_or_insert(cause.clone());
        self.symbols[id].obstacles.push(cause);
    }

    /// Adds a function that has no text of its own, and is called like `model`.
    fn add_function(&mut self, mut function: margay_ir::Function, model: FunId) -> FunId {
        (function.flags.synthetic, function.flags.initialises) = (true, false);
        let mut info = self.symbols[model].clone();
        info.flags = function.flags;
        info.role = margay_typer::Role::Def;

        self.program.functions.push(function);
        self.symbols.functions.push(info);
        FunId(self.program.functions.len() as u32 - 1)
    }
}

fn node(op: Op, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    Expr::spanned(Kind::Op(op, operands), ty, span)
}
