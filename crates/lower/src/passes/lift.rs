//! Turns local functions into ordinary ones.
//!
//! What a local function captures becomes extra parameters, and what is known where it is defined
//! becomes a precondition, so that it can be verified by itself.

use indexmap::{IndexMap, IndexSet};
use margay_ir::{CallGraph, Check, Expr, FunId, Kind, Op, Path, Step, Var};
use margay_typer::outside_subset;

use crate::code::Pending;
use crate::{Lowered, node};

impl Lowered {
    pub(crate) fn lift_local_functions(&mut self, pending: &Pending) {
        let mut locals: Vec<FunId> =
            self.program.function_ids().filter(|&id| self.program[id].flags.local).collect();
        if locals.is_empty() {
            return;
        }

        // Outer functions come first, so each sees the context that was added to the one around it.
        locals.sort_by_cached_key(|&local| self.symbols.enclosing(local).count());

        let unspecified = self.with_unspecified_results();

        for &local in &locals {
            self.inherit_context(local, pending, &unspecified);
        }

        let captures = self.captures(&locals, pending);
        let markers: IndexSet<Var> = pending.markers.values().cloned().collect();
        for function in &mut self.program.functions {
            function.map_code(|code| code.transform(&mut |inner| pass_captures(inner, &captures, &markers)));
        }
        for (local, captured) in captures {
            self.program[local].captured += captured.len();
            self.program[local].params.extend(captured);
        }
    }

    /// By function: whether two calls with the same arguments may give different results.
    fn with_unspecified_results(&self) -> Vec<bool> {
        let mut are_unspecified: Vec<bool> = self
            .program
            .functions
            .iter()
            .map(|function| function.code().any(|code| code.exists(is_unspecified)))
            .collect();

        if are_unspecified.contains(&true) {
            let graph = CallGraph::new(&self.program);

            for id in
                self.program.function_ids().filter(|id| are_unspecified[id.0 as usize]).collect::<Vec<_>>()
            {
                are_unspecified
                    .iter_mut()
                    .zip(graph.callers_of(id))
                    .for_each(|(own, calls_it)| *own |= calls_it);
            }
        }

        are_unspecified
    }

    fn inherit_context(&mut self, local: FunId, pending: &Pending, unspecified: &[bool]) {
        let marker = pending.markers.get(&local);
        let is_contract = |code: &Expr| {
            matches!(code.as_op(), Some((Op::Assert(Check::Precondition(_) | Check::Postcondition), _)))
                || code.is_hole()
        };
        let function = &mut self.program[local];

        // Leon and Stainless hold each local function to all arguments.
        function.flags.infers_contract = function.flags.is_loop
            || (self.symbols.libraries.root().is_none()
                && !function.flags.bundled
                && !function.code().any(|code| code.exists(is_contract)));

        let around = self.symbols[local].owner.function;
        let place = around.zip(marker).and_then(|(outer, marker)| {
            let body = self.program[outer].body.clone()?;
            let is_marker = |inner: &Expr| matches!(inner.kind(), Kind::Let(var, ..) if var == marker);
            body.find_all(is_marker).pop().map(|place| (outer, body, place))
        });

        // The function around it could not be checked.
        let Some((outer, outer_body, place)) = place else {
            let reason = around.and_then(|outer| self.program[outer].unsupported.clone());
            let function = &mut self.program[local];
            function.body = None;
            function.flags.synthetic = true;
            function.unsupported = reason.or(Some(outside_subset(function.span, "a function defined here")));
            return;
        };
        let Some(body) = self.program[local].body.clone() else { return };

        let (path, _) = Path::default().to(&outer_body, &place, &mut self.program.fresh);
        let usable = path.steps().iter().take_while(|step| self.can_restate(step, local)).count();
        let requires_later =
            place.exists(|inner| matches!(inner.as_op(), Some((Op::Assert(Check::Precondition(_)), _))));
        self.program[local].flags.partial_context |=
            usable < path.steps().len() || requires_later || self.program[outer].flags.partial_context;

        let may_differ = |code: &Expr| {
            // What a loop needs is inferred only where it is written.
            let is_unknown =
                |callee: &FunId| unspecified[callee.0 as usize] || self.program[*callee].flags.is_loop;

            code.exists(is_unspecified) || self.program.callees(code).iter().any(is_unknown)
        };

        let mut written = IndexSet::new();

        outer_body
            .walk(&mut |inner| inner.for_each_child(|_, binders| written.extend(binders.iter().cloned())));

        let mut needed = self.needs(local, pending);
        let mut is_partial = false;
        let mut facts = Vec::new();
        for step in path.steps()[..usable].iter().rev() {
            let fact = match step {
                Step::Bind(var, _) if !needed.contains(var) => continue,
                // The path has made up this name for a scrutinee, so no call could pass it.
                Step::Bind(var, value) if !written.contains(var) => {
                    if may_differ(value) || self.program.has_functions(value.ty()) {
                        is_partial = true;
                        facts.retain(|fact: &Expr| fact.uses(var) == 0);
                    } else {
                        needed.extend(value.free_vars());
                        facts = facts.iter().map(|fact| fact.with(var, value)).collect();
                    }

                    continue;
                }
                Step::Bind(_, code) | Step::Assume(code)
                    if may_differ(code) || self.program.has_functions(code.ty()) =>
                {
                    is_partial = true;
                    continue;
                }
                Step::Assume(fact) => fact.clone(),
                Step::Bind(var, value) => var.expr().equals(value.clone()),
            };
            needed.extend(fact.free_vars());
            facts.push(fact);
        }

        self.program[local].flags.partial_context |= is_partial;

        if !facts.is_empty() {
            let (ty, span) = (body.ty().clone(), self.program[local].span);
            let context = Expr::all(facts.into_iter().rev()).at(span);
            self.program[local].body =
                Some(node(Op::Assert(Check::Precondition(local)), vec![context, body], ty, span));
        }
    }

    /// The variables that `local` mentions, itself or through the local functions it calls.
    fn needs(&self, local: FunId, pending: &Pending) -> IndexSet<Var> {
        let mut reached = IndexSet::from([local]);
        let mut vars = IndexSet::new();
        let mut next = 0;

        while let Some(&function) = reached.get_index(next) {
            vars.extend(pending.extra_captures.get(&function).into_iter().flatten().cloned());

            for code in self.program[function].code() {
                vars.extend(code.free_vars());
                reached.extend(
                    self.program.callees(code).into_iter().filter(|&callee| self.program[callee].flags.local),
                );
            }
            next += 1;
        }
        vars
    }

    /// Whether a step can be evaluated again on entry to `local`, with no new recursion or choice.
    fn can_restate(&self, step: &Step, local: FunId) -> bool {
        let (Step::Assume(code) | Step::Bind(_, code)) = step;
        let enclosing: Vec<FunId> = self.symbols.enclosing(local).collect();
        let comes_later = |callee: FunId| {
            self.program[callee].flags.local && self.program[callee].span.start > code.span().start
        };

        !code.exists(Expr::is_hole)
            && !self
                .program
                .callees(code)
                .iter()
                .any(|callee| enclosing.contains(callee) || comes_later(*callee))
    }

    fn captures(&self, locals: &[FunId], pending: &Pending) -> IndexMap<FunId, IndexSet<Var>> {
        let mut captures: IndexMap<FunId, IndexSet<Var>> = locals
            .iter()
            .map(|&local| {
                (local, pending.extra_captures.get(&local).into_iter().flatten().cloned().collect())
            })
            .collect();

        loop {
            let mut changed = false;
            for &local in locals {
                let function = &self.program[local];
                let codes = function.code().map(|code| {
                    code.transform(&mut |inner| pass_captures(inner, &captures, &IndexSet::new()))
                });
                let free: Vec<Var> = codes
                    .flat_map(|code| code.free_vars())
                    .filter(|var| !function.params.contains(var))
                    .collect();
                free.into_iter().for_each(|var| changed |= captures[&local].insert(var));
            }
            if !changed {
                return captures;
            }
        }
    }
}

fn is_unspecified(code: &Expr) -> bool {
    matches!(code.as_op(), Some((Op::Primitive(primitive), _)) if primitive.is_unspecified())
}

fn pass_captures(code: Expr, captures: &IndexMap<FunId, IndexSet<Var>>, markers: &IndexSet<Var>) -> Expr {
    match code.kind() {
        Kind::Let(var, _, rest) if markers.contains(var) => rest.clone(),
        Kind::Op(op @ Op::Call(callee, _), args) if let Some(captured) = captures.get(callee) => {
            let args = args.iter().cloned().chain(captured.iter().map(Var::expr)).collect();
            node(op.clone(), args, code.ty().clone(), code.span())
        }
        _ => code,
    }
}
