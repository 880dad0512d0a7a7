//! A helper may fail on some inputs, and never get them. Its caller is then proved with the helper's code, and all
//! its checks, in the place of each call. A recursive helper gets a contract for those calls instead.

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{Cancel, Check, Expr, FunId, Op, Program, Var};

use crate::invariants::family_of;
use crate::{Options, Proved, Prover, Verdict};

/// In nodes, of one function with its helpers in it.
const LARGEST_BODY: usize = 2000;

impl Prover {
    /// A proof that covers the `open` functions too, as far as `function` runs them.
    pub(crate) fn with_own_helpers(
        &self,
        function: FunId,
        open: &[FunId],
        cancel: &Cancel,
    ) -> Option<Proved> {
        /// Of helpers that call each other.
        const MOST_LEVELS: usize = 3;

        let mut helpers = open.to_vec();

        for _ in 0..MOST_LEVELS {
            let evaluator =
                Evaluator::new(Arc::new(with_helpers_copied(&self.evaluator, function, &helpers)?));
            let mut prover = Prover::new(&evaluator, Options { digs_deep: false, ..self.options.clone() });

            prover.with_invariants = self.with_invariants.clone();

            match prover.verify_supported(function, cancel) {
                Verdict::Proved(proved) => return Some(proved),
                Verdict::Assuming(more, _) if more.iter().all(|id| !helpers.contains(id)) => {
                    helpers.extend(more)
                }
                _ => return None,
            }
        }

        None
    }

    /// The same, where one of the `open` functions is recursive.
    pub(crate) fn with_contracts_for_helpers(
        &self,
        function: FunId,
        open: &[FunId],
        cancel: &Cancel,
    ) -> Option<Proved> {
        open.iter().any(|&id| self.evaluator.call_graph().is_recursive(id)).then_some(())?;

        let evaluator = Evaluator::new(Arc::new(with_helpers_local(&self.evaluator, function, open)?));
        let mut prover = Prover::new(&evaluator, Options { digs_deep: false, ..self.options.clone() });
        let reading = prover.whole_reading(function);
        let family = family_of(evaluator.program(), evaluator.call_graph(), function);

        prover.with_invariants.extend(&family);
        prover.strengthen(&family, &reading, cancel);

        // Without new contracts, it would only fail as before.
        (!Arc::ptr_eq(prover.evaluator.program(), evaluator.program())).then_some(())?;

        match prover.verify_supported(function, cancel) {
            Verdict::Proved(proved) => Some(proved),
            _ => None,
        }
    }
}

/// The program in which nothing that `function` runs calls `helpers`, if they can all be copied into their callers.
fn with_helpers_copied(evaluator: &Evaluator, function: FunId, helpers: &[FunId]) -> Option<Program> {
    let (mut program, graph) = ((**evaluator.program()).clone(), evaluator.call_graph());

    let can_be_copied = |&id: &FunId| {
        let (helper, flags) = (&program[id], program[id].flags);

        id != function
            && !graph.is_recursive(id)
            && helper.body.is_some()
            && !helper.has_holes()
            && !(flags.opaque || flags.wrapping || flags.has_unstated_require)
    };

    helpers.iter().all(can_be_copied).then_some(())?;

    // Callees come first, so a helper has its own helpers in it by the time it is copied.
    for id in graph.closure([function]) {
        if graph.callees(id).iter().any(|callee| helpers.contains(callee)) {
            let mut caller = program[id].clone();

            caller.map_code(|code| code.transform(&mut |inner| copied(&mut program, helpers, inner)));
            (!caller.flags.wrapping
                && !caller.flags.trusted
                && caller.code().map(Expr::size).sum::<usize>() <= LARGEST_BODY)
                .then_some(())?;
            program[id] = caller;
        }
    }

    Some(program)
}

/// The program in which all that leads from `function` to `helpers` counts as local to it, and so gets inferred contracts.
fn with_helpers_local(evaluator: &Evaluator, function: FunId, helpers: &[FunId]) -> Option<Program> {
    let (mut program, graph) = ((**evaluator.program()).clone(), evaluator.call_graph());
    let leads_there = |id: FunId| helpers.iter().any(|&helper| id == helper || graph.reaches(id, helper));

    // An invariant is assumed of instances that were built elsewhere, by other calls.
    let serves_invariant = program.classes.iter().filter_map(|class| class.invariant).any(leads_there);

    // Building an instance runs its `val`s, and checks no precondition of theirs.
    let serves_val =
        graph.closure([function]).into_iter().any(|id| program[id].flags.initialises && leads_there(id));

    if serves_invariant
        || serves_val
        || program[function].flags.local
        || helpers.iter().any(|&id| program[id].flags.bundled)
    {
        return None;
    }

    for id in graph.closure([function]).into_iter().filter(|&id| id != function && leads_there(id)) {
        let helper = &mut program[id];

        (!helper.flags.trusted && !helper.has_holes()).then_some(())?;
        helper.flags.local = true;
        helper.flags.infers_contract = helper.post.is_none();
    }

    Some(program)
}

/// The code of `call` in its place, with all its checks, if it is to one of `helpers`.
pub(crate) fn copied(program: &mut Program, helpers: &[FunId], call: Expr) -> Expr {
    let Some((&Op::Call(id, ref types), args)) =
        call.as_op().filter(|(op, _)| matches!(op, Op::Call(id, _) if helpers.contains(id)))
    else {
        return call;
    };

    let helper = program[id].clone();
    let Some(mut code) = helper.body.clone() else { return call };
    let checking = |check: Check, condition: Expr, rest: Expr| {
        Expr::op(Op::Assert(check), vec![condition, rest], helper.result.clone())
    };

    if let Some(post) = &helper.post {
        code = Expr::let_in(
            post.result.clone(),
            code,
            checking(Check::Postcondition, post.condition.clone(), post.result.expr()),
        );
    }

    if let Some(pre) = &helper.pre {
        code = checking(Check::Precondition(id), pre.clone(), code);
    }

    // The copy may bind variables that `fresh` has not given.
    program.fresh = margay_ir::Fresh::beyond(&Expr::tuple(vec![code.clone(), call.clone()]), &program.fresh);

    let vars: Vec<Var> = args.iter().map(|arg| program.fresh.var("", arg.ty().clone())).collect();
    let code = helper.instantiate(&code, types, &vars.iter().map(Var::expr).collect::<Vec<_>>());

    Expr::lets(vars.into_iter().zip(args.iter().cloned()).collect(), code)
}
