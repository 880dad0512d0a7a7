//! What may hold of a loop or a local function: bounds on its numbers and lengths, how they move together, what the user states, and
//! the postcondition of the function around it, said of the work so far.

use itertools::Itertools;
use margay_ir::{Check, Expr, FunId, Function, Kind, ListRole, Op, Path, Primitive, Program, Type, Var};

use super::bounds::folded;
use super::{Guess, Stage};

/// A loop, or a local function with its own parameters as the state.
struct Loop<'a> {
    program: &'a Program,
    function: &'a Function,
    /// The variables that it changes.
    state: &'a [Var],
    /// Each of them with its first value.
    first: Vec<(Var, Expr)>,
}

/// `host` calls `subject`, and is in the family of `owner`. `inherited` may hold there.
pub fn about(
    program: &Program,
    owner: FunId,
    host: FunId,
    subject: FunId,
    inherited: Vec<(Stage, Expr)>,
) -> Vec<Guess> {
    let function = &program[subject];
    let state = &function.params[..function.params.len() - function.captured];
    let is_entry = |code: &Expr| matches!(code.as_op(), Some((Op::Call(callee, _), _)) if *callee == subject);
    let entry = program[host].body.iter().flat_map(|body| body.find_all(is_entry)).next();
    let args = entry.iter().flat_map(Expr::children);
    let first = state.iter().zip(args).map(|(var, arg)| (var.clone(), arg.clone())).collect();
    let own = Loop { program, function, state, first };

    let at = |stage: Stage, claims: Vec<Expr>| claims.into_iter().map(move |claim| (stage, claim));

    // What the user states may be undefined outside the bounds.
    let claims = inherited
        .into_iter()
        .chain(at(Stage::Bounds, own.bounds(&program[owner])))
        .chain(at(Stage::Stated, own.stated()))
        .chain(at(Stage::Bounds, own.guards(&program[host], subject)))
        .chain(at(Stage::Bounds, own.requirements(&program[owner])))
        .chain(at(Stage::Bounds, own.partial_results(&program[owner])))
        .chain(at(Stage::Progress, own.progress()));

    let claims: Vec<(Stage, Expr)> = claims.filter(|(_, claim)| own.can_state(claim)).collect();
    let result = program.fresh.clone().var("", function.result.clone());

    let at_end: Vec<(Stage, Expr)> = if function.flags.is_loop {
        let changing = claims.iter().filter(|(_, claim)| claim.mentions_any(state)).cloned();
        let ended = changing.chain(at(Stage::Stated, own.exit_condition().into_iter().collect()));
        let ended = ended.map(|(stage, claim)| (stage, own.once_ended(&claim, &result)));

        ended.chain(at(Stage::Stated, own.once_returned(&program[owner], &result))).collect()
    } else {
        at(Stage::Bounds, own.of_result(&program[owner], &result)).collect()
    };

    let guess = |(stage, claim): (Stage, Expr), result: Option<Var>| Guess { stage, subject, claim, result };
    let endings = at_end.into_iter().map(|claim| guess(claim, Some(result.clone())));

    claims
        .into_iter()
        .map(|claim| guess(claim, None))
        .chain(endings)
        .unique_by(|guess| (guess.stage, guess.claim.clone()))
        .collect()
}

impl Loop<'_> {
    fn can_state(&self, code: &Expr) -> bool {
        code.free_vars().iter().all(|var| self.function.params.contains(var)) && !code.exists(Expr::is_hole)
    }

    /// `code` with the definitions of the numbers and lists that the loop captures, so that equal terms look alike.
    fn expanded(&self, code: &Expr) -> Expr {
        let context = self.function.precondition().conjuncts();
        let definitions = context.iter().filter(|equation| self.function.defines_capture(equation));

        let expanded = definitions.rfold(code.clone(), |code, equation| match equation.children()[..] {
            [defined, value]
                if let Some(var) = defined.as_var()
                    && (value.size() <= 2 || var.ty.is_integer()) =>
            {
                code.with(var, value)
            }
            _ => code,
        });

        match expanded.as_op() {
            Some((Op::Sub, [value, zero])) if *zero == Expr::number(0, zero.ty().clone()) => value.clone(),
            _ => expanded,
        }
    }

    fn of_list(&self, role: ListRole, value: &Expr) -> Option<Expr> {
        let program = self.program;
        let id = program
            .function_ids()
            .find(|&id| program[id].flags.list_role == Some(role) && program[id].body.is_some())?;
        let list = &program[id].params.first()?.ty;

        if *value.ty() == Type::String {
            let characters = Type::Class(list.class()?, [Type::Char].into());

            return self.of_list(
                role,
                &Expr::op(Op::Primitive(Primitive::Characters), vec![value.clone()], characters),
            );
        }

        (value.ty().class().map(|class| program.root(class)) == list.class())
            .then(|| program.call(id, value.ty().parts().into_iter().cloned().collect(), vec![value.clone()]))
    }

    /// `value` if it is a number, and otherwise its length, or the numbers and lengths in its fields.
    fn quantities(&self, value: &Expr) -> Vec<Expr> {
        let own = |value: &Expr| {
            if value.ty().is_integer() { Some(value.clone()) } else { self.of_list(ListRole::Length, value) }
        };

        match self.program.constructors(value.ty()) {
            &[only] if value.ty().class() == Some(only) => {
                self.program.fields(only, value).iter().filter_map(own).collect()
            }
            _ => own(value).into_iter().collect(),
        }
    }

    fn bounds(&self, owner: &Function) -> Vec<Expr> {
        let is_comparison = |code: &Expr| matches!(code.as_op(), Some((Op::Lt | Op::Le | Op::Gt | Op::Ge | Op::Eq | Op::Ne, [side, _])) if side.ty().is_integer());
        let comparisons = self
            .function
            .body
            .iter()
            .chain(owner.post.iter().map(|post| &post.condition))
            .flat_map(|code| code.find_all(is_comparison));
        let sides: Vec<Expr> = comparisons
            .flat_map(|code| code.children().into_iter().cloned().collect::<Vec<_>>())
            .filter(|side| self.can_state(side))
            .collect();

        // A loop goes one step beyond what its condition allows.
        let tested = self
            .exit_condition()
            .into_iter()
            .flat_map(|condition| condition.find_all(|side| sides.contains(side)));
        let beyond = tested
            .cartesian_product([Op::Add, Op::Sub])
            .map(|(side, op)| Expr::arithmetic(op, side.clone(), Expr::number(1, side.ty().clone())));

        let quantities = |vars: Vec<&Var>| {
            vars.into_iter().flat_map(|var| self.quantities(&var.expr())).collect::<Vec<_>>()
        };
        let fixed_sides = sides.iter().filter(|side| !side.mentions_any(self.state)).cloned();
        let limits: Vec<Expr> = quantities(self.function.params.iter().collect())
            .into_iter()
            .chain(self.first.iter().flat_map(|(_, first)| self.quantities(first)))
            .chain(fixed_sides)
            .chain(beyond)
            .map(|limit| folded(&self.expanded(&limit)))
            .unique()
            .collect();

        // Nothing else says what an earlier loop has left in a variable.
        let pre = self.function.precondition();
        let is_open = |var: &&Var| {
            self.state.contains(var)
                || (!owner.params.contains(var)
                    && pre.uses(var) == 0
                    && self.first.iter().all(|(_, first)| first.as_var() != Some(var)))
        };
        let mut claims = Vec::new();

        for quantity in quantities(self.function.params.iter().filter(is_open).collect()) {
            let constants = [0, 1, -1].map(|number| Expr::number(number, quantity.ty().clone()));
            let others = constants.iter().chain(&limits).filter(|limit| {
                limit.ty() == quantity.ty()
                    && **limit != quantity
                    && !limit.exists(|inner| *inner == quantity)
            });

            claims.extend(
                others
                    .cartesian_product([Op::Ge, Op::Le])
                    .map(|(limit, op)| Expr::relation(op, quantity.clone(), limit.clone())),
            );
        }

        claims
    }

    /// That one quantity has grown as much as another has grown or shrunk, or no more.
    fn progress(&self) -> Vec<Expr> {
        let pairs = self
            .first
            .iter()
            .flat_map(|(now, first)| self.quantities(&now.expr()).into_iter().zip(self.quantities(first)));
        let pairs: Vec<(Expr, Expr)> = pairs.collect();
        let minus = |a: &Expr, b: &Expr| Expr::arithmetic(Op::Sub, a.clone(), b.clone());
        let mut claims = Vec::new();

        for ((own, own_first), (other, other_first)) in
            pairs.iter().cartesian_product(&pairs).filter(|(a, b)| a != b && a.0.ty() == b.0.ty())
        {
            for moved in
                [minus(other, other_first), minus(other_first, other)].map(|moved| self.expanded(&moved))
            {
                claims.extend(
                    [Op::Eq, Op::Le]
                        .map(|op| Expr::relation(op, self.expanded(&minus(own, own_first)), moved.clone())),
                );
            }
        }

        let subset = |(now, first): &(Var, Expr)| {
            let [now, first] = [&now.expr(), first].map(|list| self.of_list(ListRole::Content, list));

            now.zip(first).map(|(now, first)| Expr::relation(Op::Subset, now, first))
        };

        // The rest of the list that a `for` goes through has no name.
        claims.extend(self.first.iter().filter(|(now, _)| now.name.is_empty()).filter_map(subset));
        claims
    }

    fn stated(&self) -> Vec<Expr> {
        match self.function.body.as_ref().and_then(Expr::as_op) {
            Some((Op::Assert(Check::LoopInvariant), [invariant, _])) => invariant.conjuncts(),
            _ => Vec::new(),
        }
    }

    /// The conditions under which `host` uses a `lazy val`, or another local function that has no parameters.
    fn guards(&self, host: &Function, subject: FunId) -> Vec<Expr> {
        let is_use =
            |code: &Expr| matches!(code.as_op(), Some((Op::Call(callee, _), _)) if *callee == subject);
        let body = host.body.as_ref().filter(|_| self.state.is_empty());

        let paths = body.into_iter().flat_map(|body| {
            let uses = body.find_all(is_use).into_iter();
            uses.map(|call| Path::default().to(body, &call, &mut self.program.fresh.clone()).0)
        });
        paths.flat_map(|path| path.facts().cloned().collect_vec()).collect()
    }

    /// What the precondition of `owner` asks, and what the predicates in it ask in turn, of each variable that fits.
    fn requirements(&self, owner: &Function) -> Vec<Expr> {
        let program = self.program;
        let mut predicates = program.callees(&owner.precondition());

        for id in predicates.clone() {
            predicates.extend(program[id].body.iter().flat_map(|body| program.callees(body)));
        }

        let is_predicate = |&id: &FunId| {
            let function = &program[id];
            function.result == Type::Boolean
                && function.params.len() == 1
                && function.type_params.is_empty()
                && !function.flags.bundled
        };
        let pairs = predicates.into_iter().filter(is_predicate).cartesian_product(self.state);

        pairs
            .filter(|(id, var)| program.is_subtype(&var.ty, &program[*id].params[0].ty))
            .map(|(id, var)| program.call(id, [].into(), vec![var.expr()]))
            .collect()
    }

    /// The postcondition of `owner` with a variable for its result, and perhaps a counter for one of its parameters.
    fn partial_results(&self, owner: &Function) -> Vec<Expr> {
        let Some(post) = &owner.post else { return Vec::new() };
        let results = self.state.iter().filter(|var| self.program.is_subtype(&var.ty, &post.result.ty));
        let mut claims = Vec::new();

        for (result, conjunct) in results.cartesian_product(post.condition.conjuncts()) {
            let claim = conjunct.with(&post.result, &result.expr());
            let counters = self.state.iter().filter(|var| *var != result && var.ty.is_integer());

            for (counter, param) in counters
                .cartesian_product(&owner.params)
                .filter(|(counter, param)| counter.ty == param.ty && claim.uses(param) > 0)
            {
                let before = Expr::arithmetic(Op::Sub, counter.expr(), Expr::number(1, counter.ty.clone()));
                let done = Expr::arithmetic(Op::Sub, param.expr(), counter.expr());

                claims.extend([counter.expr(), before, done].map(|value| claim.with(param, &value)));
            }

            claims.push(claim);
        }

        claims
    }

    /// For a local function: the postcondition of `owner`, and bounds on the numbers and lengths in the result.
    fn of_result(&self, owner: &Function, result: &Var) -> Vec<Expr> {
        let parts = match &result.ty {
            Type::Tuple(parts) => (0..parts.len()).map(|position| result.expr().project(position)).collect(),
            _ => vec![result.expr()],
        };

        let own: Vec<Expr> = parts.iter().flat_map(|part| self.quantities(part)).collect();
        let given = self.function.params.iter().flat_map(|param| self.quantities(&param.expr()));
        let limits: Vec<Expr> =
            given.chain(own.iter().map(|quantity| Expr::number(0, quantity.ty().clone()))).collect();
        let pairs =
            own.iter().cartesian_product(&limits).filter(|(quantity, limit)| quantity.ty() == limit.ty());
        let bounds = pairs
            .cartesian_product([Op::Ge, Op::Le])
            .map(|((quantity, limit), op)| Expr::relation(op, quantity.clone(), limit.clone()));

        let post = owner.post.iter().filter(|post| self.program.is_subtype(&result.ty, &post.result.ty));
        let stated = post.flat_map(|post| post.of(&result.expr()).conjuncts());

        bounds.chain(stated.filter(|claim| self.can_state(&claim.with(result, &Expr::unit())))).collect()
    }

    /// What is true where the loop ends by its condition.
    fn exit_condition(&self) -> Option<Expr> {
        let mut code = self.function.body.as_ref()?;

        while let Some((Op::Assert(_), [_, rest])) = code.as_op() {
            code = rest;
        }

        match code.kind() {
            Kind::Op(Op::If, parts) if self.can_state(&parts[0]) => Some(parts[0].negated()),
            _ => None,
        }
    }

    /// The test for each side of the `Either` that a loop with a `return` gives, and what it holds.
    fn sides(&self, result: &Var) -> Option<[(Expr, Expr); 2]> {
        let packed = Type::tuple(self.state.iter().map(|var| var.ty.clone()).collect());
        let constructors =
            <[_; 2]>::try_from(self.program.constructors(&result.ty)).ok().filter(|_| result.ty != packed)?;

        Some(constructors.map(|side| {
            (result.expr().is_instance(side), self.program.fields(side, &result.expr()).remove(0))
        }))
    }

    /// `claim`, said of the last values of the variables.
    fn once_ended(&self, claim: &Expr, result: &Var) -> Expr {
        let (has_ended, packed) =
            self.sides(result).map_or((Expr::boolean(true), result.expr()), |[_, right]| right);
        let last =
            |position: usize| if self.state.len() == 1 { packed.clone() } else { packed.project(position) };
        let values: Vec<(Var, Expr)> = self.state.iter().cloned().zip((0..).map(last)).collect();

        has_ended.implies(claim.substitute(&values))
    }

    /// That what a `return` gives meets the postcondition.
    fn once_returned(&self, owner: &Function, result: &Var) -> Vec<Expr> {
        let (Some([(has_returned, value), _]), Some(post)) = (self.sides(result), &owner.post) else {
            return Vec::new();
        };
        let is_usable = |conjunct: &Expr| self.can_state(&conjunct.with(&post.result, &Expr::unit()));

        post.condition
            .conjuncts()
            .into_iter()
            .filter(is_usable)
            .map(|conjunct| has_returned.clone().implies(conjunct.with(&post.result, &value)))
            .collect()
    }
}
