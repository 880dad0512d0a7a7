//! A `choose` proves nothing unless there is something to choose.

use itertools::Itertools;
use margay_ir::{Check, Expr, FunId, Kind, Op, Path, Type, Var};
use margay_solver::{Budget, Outcome, Refute};

use crate::Gap;
use crate::prover::Attempt;

const BUDGET: Budget = Budget { rounds: 4, unfoldings: 60, steps: 1_000_000, refute: Refute::Never };
const MOST_WITNESSES: usize = 16;

impl Attempt<'_> {
    /// A `???`, or a `choose` that is not shown to be satisfiable.
    pub(crate) fn unfilled_hole(&mut self, id: FunId) -> Option<Gap> {
        let body = self.program[id].body.as_ref()?;

        body.find_all(Expr::is_hole).into_iter().find_map(|hole| match hole.kind() {
            Kind::Choose(var, predicate) if self.is_satisfiable(id, body, &hole, var, predicate) => None,
            Kind::Choose(..) => Some(Gap::Obligation(Check::Satisfiable, hole.span())),
            _ => Some(Gap::Hole(hole.span())),
        })
    }

    fn is_satisfiable(&mut self, id: FunId, body: &Expr, choice: &Expr, var: &Var, predicate: &Expr) -> bool {
        let (program, function) = (self.program, &self.program[id]);

        // Calls in a predicate are outside the termination argument.
        if !program.callees(predicate).into_iter().all(|callee| self.is_total(callee))
            || predicate.exists(Expr::is_hole)
        {
            return false;
        }

        let mut path = Path::default();
        path.assume(&function.precondition());
        let (path, unbound) = path.to(body, choice, &mut program.fresh.clone());
        let inputs = [function.params.clone(), unbound].concat();

        // Different inputs may need different witnesses; but one that can fail spoils the disjunction.
        let holds_of = |witness: Expr| Expr::let_in(var.clone(), witness, predicate.clone());
        let is_call = |term: &Expr| {
            matches!(term.as_op(), Some((Op::Call(..), _))) && program.is_subtype(term.ty(), &var.ty)
        };
        let is_usable = |term: &Expr| {
            term.free_vars().iter().all(|var| inputs.contains(var))
                && !term.exists(|inner| {
                    inner.is_hole() || inner.is_lambda() || matches!(inner.as_op(), Some((Op::Field(..), _)))
                })
                && program.callees(term).into_iter().all(|callee| self.is_total(callee))
        };

        // An `assert` on the way may name one.
        let named = path.facts().flat_map(|fact| fact.find_all(is_call)).filter(is_usable);
        let witnesses: Vec<Expr> =
            self.witnesses(&var.ty, choice).into_iter().chain(named).take(MOST_WITNESSES).collect();
        let claims = [Expr::any(witnesses.iter().cloned().map(holds_of))]
            .into_iter()
            .chain(witnesses.iter().cloned().map(holds_of));

        // What is known on the way must not rest on the very choice in question.
        let mut theory = self.theory(&[]);
        theory.without_post.extend(self.graph.group(id));
        theory.opaque = Some(id);

        claims.take(MOST_WITNESSES).any(|claim| {
            let mut query = self.query_about(id, theory.clone());
            let outcome = query.inputs(&inputs).and_then(|()| {
                query.follow(&path)?;
                let obligations: Vec<_> =
                    query.claim(&claim)?.iter().map(|obligation| obligation.id).collect();
                query.search(&obligations, BUDGET, &mut |_| false)
            });
            matches!(outcome, Ok(Outcome::Impossible))
        })
    }

    /// Terms of type `ty` that the predicate suggests.
    fn witnesses(&self, ty: &Type, choice: &Expr) -> Vec<Expr> {
        let visible = choice.free_vars();
        let is_closed = |term: &Expr| term.free_vars().iter().all(|var| visible.contains(var));
        let is_safe = |term: &Expr| {
            !term.exists(|inner| inner.is_hole() || matches!(inner.as_op(), Some((Op::Field(..), _))))
        };

        let mut witnesses = choice
            .find_all(|term| self.program.is_subtype(term.ty(), ty) && is_closed(term) && is_safe(term));
        witnesses.extend(self.program.simplest(ty));
        if *ty == Type::Boolean {
            witnesses.push(Expr::boolean(true));
        }
        if ty.is_integer() {
            let near = witnesses
                .iter()
                .cartesian_product([Op::Add, Op::Sub])
                .map(|(term, op)| Expr::arithmetic(op, term.clone(), Expr::number(1, ty.clone())));
            witnesses.extend(near.collect::<Vec<_>>());
        }
        if let Type::Tuple(parts) = ty {
            let each = parts.iter().map(|part| self.witnesses(part, choice));
            witnesses.extend(each.multi_cartesian_product().take(MOST_WITNESSES).map(Expr::tuple));
        }
        witnesses.into_iter().unique().take(MOST_WITNESSES).collect()
    }
}
