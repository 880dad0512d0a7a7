//! `if` and `match` with effects in their branches.

use margay_ir::{Case, Effect, Expr, Kind, Op, Type, Var};

use super::effects::returns;
use super::steps::{Steps, packed_type};
use super::{Rewriter, Rewritten};

fn bodies(choice: &Expr) -> Vec<Expr> {
    match choice.kind() {
        Kind::Match(_, cases) => cases.iter().map(|case| case.body.clone()).collect(),
        _ => choice.children().into_iter().skip(1).cloned().collect(),
    }
}

fn with_bodies(choice: &Expr, bodies: Vec<Expr>, ty: Type) -> Expr {
    let kind = match choice.kind() {
        Kind::Match(scrutinee, cases) => Kind::Match(
            scrutinee.clone(),
            cases.iter().zip(bodies).map(|(case, body)| Case { body, ..case.clone() }).collect(),
        ),
        _ => Kind::Op(Op::If, choice.children().into_iter().take(1).cloned().chain(bodies).collect()),
    };

    Expr::spanned(kind, ty, choice.span())
}

/// False if `code` always returns or throws.
fn may_go_on(code: &Expr) -> bool {
    match code.kind() {
        Kind::Op(Op::Effect(Effect::Return) | Op::Fail(_), _) => false,
        Kind::Let(..) | Kind::Op(Op::Assert(_), _) => code.children().into_iter().all(may_go_on),
        Kind::Match(..) | Kind::Op(Op::If, _) => bodies(code).iter().any(may_go_on),
        _ => true,
    }
}

impl Rewriter<'_> {
    /// `code` as an `if` or a `match` whose tests are rewritten, and whose branches are not.
    fn with_tests(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let subject = self.value(code.children()[0], steps)?;

        let kind = match code.kind() {
            Kind::Match(_, cases) => {
                let mut cases = cases.clone();

                for guard in cases.iter_mut().filter_map(|case| case.guard.as_mut()) {
                    *guard = self.without_effects(guard)?;
                }

                Kind::Match(subject, cases)
            }
            Kind::Op(Op::Or, parts) => Kind::Op(Op::If, vec![subject, Expr::boolean(true), parts[1].clone()]),
            Kind::Op(op @ (Op::And | Op::Implies), parts) => {
                Kind::Op(Op::If, vec![subject, parts[1].clone(), Expr::boolean(*op == Op::Implies)])
            }
            _ => Kind::Op(Op::If, [vec![subject], bodies(code)].concat()),
        };

        Ok(Expr::spanned(kind, code.ty().clone(), code.span()))
    }

    /// The branches that the function ends with.
    pub(super) fn ending_branches(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let choice = self.with_tests(code, steps)?;
        let (before, mut endings) = (self.here.clone(), Vec::new());

        for body in bodies(&choice) {
            self.here = before.clone();
            endings.push(self.ending(&body)?);
        }

        Ok(with_bodies(&choice, endings, self.result.clone()))
    }

    pub(super) fn branches(&mut self, code: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let choice = self.with_tests(code, steps)?;

        match bodies(&choice).iter().filter(|body| may_go_on(body)).count() {
            0 | 1 => self.one_way_on(choice, steps),
            _ => self.joined(&choice, steps),
        }
    }

    /// What follows goes into the only branch that gets there.
    fn one_way_on(&mut self, choice: Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let (before, bodies) = (self.here.clone(), bodies(&choice));
        let open = bodies.iter().position(may_go_on).unwrap_or(0);
        let mut others = Vec::new();

        for (_, body) in bodies.iter().enumerate().filter(|&(position, _)| position != open) {
            let mut own = Steps::default();
            let value = self.value(body, &mut own)?;

            self.settled(value, &mut own);
            self.here = before.clone();
            others.push(own);
        }

        steps.push(move |rest| {
            let ty = rest.ty().clone();
            let mut bodies: Vec<Expr> =
                others.into_iter().map(|own| own.close(Expr::unreachable(ty.clone()))).collect();

            bodies.insert(open, rest);
            with_bodies(&choice, bodies, ty)
        });

        self.value(&bodies[open], steps)
    }

    /// Each branch gives its value together with the variables that any branch changes.
    fn joined(&mut self, choice: &Expr, steps: &mut Steps) -> Rewritten<Expr> {
        let (before, bodies) = (self.here.clone(), bodies(choice));
        let only_bodies = match choice.kind() {
            Kind::Match(_, cases) => Expr::matching(Expr::unit(), cases.clone(), Type::Unit),
            _ => Expr::tuple(bodies.clone()),
        };

        let changed: Vec<Var> = self.effects.writes(self.lowered, &only_bodies).into_iter().collect();
        let packed = packed_type(choice.ty(), &changed);
        let either = returns(&only_bodies).then(|| self.or_returned(packed.clone())).transpose()?;
        let outer_exit = std::mem::replace(&mut self.exit, either.clone());
        let (mut results, mut owned) = (Vec::new(), before.owned.clone());

        for body in &bodies {
            let mut own = Steps::default();
            let value = self.value(body, &mut own)?;
            let result = self.pack(value, choice.ty(), &changed, packed.clone(), &mut own);

            results.push(own.close(self.staying(result, either.as_ref())));
            owned.retain(|var| self.here.owned.contains(var) || !may_go_on(body));
            self.here = before.clone();
        }

        (self.exit, self.here.owned) = (outer_exit, owned);

        let outcome = with_bodies(choice, results, either.clone().unwrap_or(packed));
        let outcome = if either.is_some() { self.unless_returned(outcome, steps) } else { outcome };

        Ok(self.unpack(outcome, choice.ty(), &changed, steps))
    }
}
