//! Translates classes, signatures and bodies, each by itself.

mod blocks;
mod calls;
mod collections;
mod expressions;
mod operations;
mod patterns;
mod specifications;
mod types;
mod widening;

use std::cell::Cell;

use indexmap::IndexMap;
use margay_ir::{Class, Expr, Field, FunId, Function, Name, Op, Program, Span, Type, Unsupported, Var};
use margay_typer::{ClassInfo, FunctionInfo, Role, Tree, Typed, outside_subset};

use crate::{Lowered, SourceMap};

/// What the passes have to finish.
#[derive(Default)]
pub(crate) struct Pending {
    /// For each local function, the variable whose `val` marks its place in the function around it.
    pub markers: IndexMap<FunId, Var>,
    /// The methods that `super` names. Their copies follow the other functions, in this order.
    pub super_copies: indexmap::IndexSet<FunId>,
    /// For each loop, variables that it captures only so that an invariant can speak of them.
    pub extra_captures: IndexMap<FunId, Vec<Var>>,
    /// Whether some code has an [`Op::Effect`].
    pub has_effects: bool,
    /// Whether some type is a sequence other than `List`.
    pub has_other_sequences: bool,
}

struct Translator<'a> {
    typed: &'a Typed,
    program: Program,
    map: SourceMap,
    pending: Pending,
    /// The function whose body is being translated.
    current: FunId,
    /// Whether that body has code that was not checked.
    has_unknown: Cell<bool>,
    has_other_sequences: Cell<bool>,
    /// How many loops are around the code at hand.
    open_loops: usize,
    /// By function: whether its translation has started.
    is_started: Vec<bool>,
}

pub(crate) fn translate(typed: Typed) -> (Lowered, Pending) {
    let mut translator = Translator {
        typed: &typed,
        program: Program { fresh: typed.fresh.clone(), ..Program::default() },
        map: SourceMap::default(),
        pending: Pending::default(),
        current: FunId(0),
        has_unknown: Cell::new(false),
        has_other_sequences: Cell::new(false),
        open_loops: 0,
        is_started: vec![false; typed.bodies.len()],
    };

    translator.program.classes = typed.symbols.classes.iter().map(|class| translator.class(class)).collect();
    translator.program.functions =
        typed.symbols.functions.iter().map(|function| translator.signature(function)).collect();
    typed.symbols.function_ids().for_each(|id| translator.body(id));

    let Translator { mut program, map, mut pending, has_other_sequences, .. } = translator;

    pending.has_other_sequences = has_other_sequences.get();

    let mut symbols = typed.symbols;
    for (function, info) in program.functions.iter_mut().zip(&mut symbols.functions) {
        // Such a default may mention the variables around its function, and has been copied into each call.
        if info.role == Role::Default && info.owner.function.is_some() {
            function.body = None;
            function
                .unsupported
                .get_or_insert(outside_subset(info.span, "a large default argument of a local function"));
        }
        if info.obstacles.is_empty() {
            info.obstacles.extend(function.unsupported.clone());
        }
    }
    let mut lowered = Lowered { program, symbols, map };

    // Their code comes later, but other passes add functions before that.
    for &method in &pending.super_copies {
        lowered.add_function(Function { body: None, ..lowered.program[method].clone() }, method);
    }

    (lowered, pending)
}

impl Translator<'_> {
    fn class(&self, class: &ClassInfo) -> Class {
        let field = |field: &margay_typer::Field| Field { name: field.name.clone(), ty: self.ty(&field.ty) };
        Class {
            name: class.name.clone(),
            kind: class.kind,
            type_params: class.type_params.clone(),
            is_covariant: class.is_covariant.clone(),
            parent: class.parent,
            fields: class.fields.iter().map(field).collect(),
            constructors: class.constructors.clone(),
            openings: class.openings.clone(),
            invariant: class.invariant,
        }
    }

    fn signature(&self, function: &FunctionInfo) -> Function {
        Function {
            name: function.name.clone(),
            owner: self.owner_name(function),
            type_params: function.signature.type_params.clone(),
            params: function.signature.params.iter().map(|param| self.var(param)).collect(),
            captured: 0,
            result: self.ty(&function.signature.result),
            pre: None,
            post: None,
            decreases: Vec::new(),
            body: None,
            unsupported: function.obstacles.first().cloned(),
            flags: function.flags,
            span: function.name_span,
        }
    }

    fn owner_name(&self, function: &FunctionInfo) -> Name {
        let symbols = &self.typed.symbols;
        match function.owner.function {
            Some(outer) => format!("{}.{}", self.owner_name(&symbols[outer]), symbols[outer].name).into(),
            None => symbols
                .module_path(
                    function.owner.class.map_or(function.owner.module, |class| symbols[class].companion),
                )
                .into(),
        }
    }

    fn body(&mut self, id: FunId) {
        if std::mem::replace(&mut self.is_started[id.0 as usize], true)
            || self.program[id].unsupported.is_some()
        {
            return;
        }
        let Some(tree) = &self.typed.bodies[id.0 as usize] else {
            if self.program[id].flags.bundled && !self.typed.symbols[id].is_abstract {
                let reason = "the program does not need this part of the library".into();
                self.program[id].unsupported = Some(Unsupported { span: self.program[id].span, reason });
            }
            return;
        };

        let outer = (std::mem::replace(&mut self.current, id), self.has_unknown.replace(false));
        let body = self.expr(tree);
        self.current = outer.0;

        // It uses a value of the function around it, which has the obstacle.
        if self.has_unknown.replace(outer.1) {
            let symbols = &self.typed.symbols;
            let cause = symbols.enclosing(id).find_map(|outer| symbols[outer].obstacles.first().cloned());
            self.program[id].unsupported = Some(
                cause.unwrap_or_else(|| outside_subset(self.program[id].span, "a part of this function")),
            );
            self.program[id].decreases.clear();
        } else {
            self.program[id].body = Some(body);
        }
    }

    fn note_operator(&mut self, op: &Op) {
        self.pending.has_effects |= matches!(op, Op::Effect(_));
    }

    fn exprs(&mut self, trees: &[Tree]) -> Vec<Expr> {
        trees.iter().map(|tree| self.expr(tree)).collect()
    }

    fn unnamed(&mut self, ty: Type) -> Var {
        self.program.fresh.var("", ty)
    }

    /// Evaluates `values` once each, in order, and gives `body` variables for them.
    fn naming(&mut self, values: Vec<Expr>, span: Span, body: impl FnOnce(&[Expr]) -> Expr) -> Expr {
        let vars: Vec<Var> = values.iter().map(|value| self.unnamed(value.ty().clone())).collect();
        let body = body(&vars.iter().map(|var| var.expr().at(span)).collect::<Vec<_>>());
        Expr::lets(vars.into_iter().zip(values).collect(), body).at(span)
    }
}
