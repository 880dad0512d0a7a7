//! From typed trees to the IR, which has fewer forms.
//!
//! `code` translates each function by itself, one kind of construct a file. The `passes` then work on the
//! whole program. A function keeps its number, so what the typer knows of it still applies.

mod code;
mod passes;
mod source_map;
mod state;

use margay_ir::{ClassKind, Exception, Expr, FunId, Kind, Op, Program, Span, Type, Unsupported};
use margay_typer::{Role, Sequence, Symbols, Typed};

pub use source_map::{CaseSpans, HoleInfo, SourceMap};

/// A program in the IR, and the way back to its text.
pub struct Lowered {
    pub program: Program,
    /// It also has the functions that lowering adds, and the obstacles that it finds.
    pub symbols: Symbols,
    pub map: SourceMap,
}

pub fn lower(typed: Typed) -> Lowered {
    let first_copy = typed.bodies.len();
    let (mut lowered, mut pending) = code::translate(typed);

    lowered.take_guards_as_preconditions();
    lowered.refuse_doubtful_handlers();
    lowered.refuse_values_over_state();
    lowered.check_lazy_sequences(&pending);
    lowered.remove_state(&mut pending);

    lowered.lift_local_functions(&pending);
    let initialisers = lowered.initialisers();
    lowered.extract_contracts();
    lowered.copy_for_super(&pending.super_copies, first_copy);
    lowered.copy_overridden_vals();
    lowered.dispatch_overrides();
    lowered.refuse_early_reads(&initialisers);
    lowered.refuse_comparisons_by_identity();
    lowered.complete_flags();
    lowered.hold_sequences_as_lists(&pending);
    lowered
}

impl Lowered {
    fn refuse(&mut self, id: FunId, cause: Unsupported) {
        self.program[id].unsupported.get_or_insert(cause.clone());
        self.symbols[id].obstacles.push(cause);
    }

    /// Like [`Lowered::refuse`], for code that later passes must not see.
    fn discard(&mut self, id: FunId, cause: Unsupported) {
        self.refuse(id, cause);
        self.program[id].body = None;
        self.program[id].decreases.clear();
    }

    /// Those that are written in the user's files, and have code.
    fn own_bodies(&self) -> Vec<(FunId, Expr)> {
        let own = self.program.function_ids().filter(|&id| !self.program[id].flags.bundled);

        own.filter_map(|id| Some((id, self.program[id].body.clone()?))).collect()
    }

    fn sequence_kind(&self, ty: &Type) -> Option<Sequence> {
        self.symbols.sequence_of(ty.class()?)
    }

    /// Whether a value of type `ty` can be or hold something that can be changed.
    fn holds_state(&self, ty: &Type) -> bool {
        self.program.can_hold(ty, &|part| self.is_mutable(part))
    }

    fn is_mutable(&self, ty: &Type) -> bool {
        let classes = ty.class().into_iter().chain(self.program.constructors(ty).iter().copied());

        classes.into_iter().any(|class| self.symbols.is_mutable(class))
    }

    /// The name of the function of the standard library that `code` calls, and its arguments.
    fn standard_call<'e>(&self, code: &'e Expr) -> Option<(&str, &'e [Expr])> {
        match code.as_op()? {
            (Op::Call(callee, _), args) if self.program[*callee].flags.standard => {
                Some((&self.program[*callee].name, args))
            }
            _ => None,
        }
    }

    fn complete_flags(&mut self) {
        let is_plain_scala = self.symbols.libraries.root().is_none();

        for (function, info) in self.program.functions.iter_mut().zip(&self.symbols.functions) {
            // The JVM does not run the `require` of a method that is overridden.
            let may_be_overridden =
                info.receiver_class().is_some_and(|class| self.symbols[class].kind == ClassKind::Abstract);
            let is_written = !function.flags.bundled && !info.is_generated && !function.flags.is_loop;

            if is_plain_scala
                && is_written
                && !info.is_extern
                && !info.has_unread_message
                && (!may_be_overridden || info.role == Role::Invariant)
            {
                function.flags.raises = Some(Exception::IllegalArgument);
            }

            function.flags.synthetic |= info.is_generated;
        }
    }

    /// Adds a function that has no text of its own, and is called like `model`.
    fn add_function(&mut self, mut function: margay_ir::Function, model: FunId) -> FunId {
        (function.flags.synthetic, function.flags.initialises) = (true, false);
        let mut info = self.symbols[model].clone();
        info.flags = function.flags;
        info.role = Role::Def;

        self.program.functions.push(function);
        self.symbols.functions.push(info);
        FunId(self.program.functions.len() as u32 - 1)
    }
}

fn node(op: Op, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    Expr::spanned(Kind::Op(op, operands), ty, span)
}

/// An obstacle, with `advice` on what to write in its place.
fn instead(span: Span, what: &str, advice: &str) -> Unsupported {
    Unsupported { span, reason: format!("{}; {advice}", margay_typer::outside_subset(span, what).reason) }
}
