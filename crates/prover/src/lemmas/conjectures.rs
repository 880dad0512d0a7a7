//! Facts about one function that no test refutes, made from templates and the functions at hand.

use itertools::Itertools;
use margay_eval::Evaluator;
use margay_ir::{Comparison, Expr, FunId, Kind, Op, Type, Var};
use margay_solver::Fact;

use super::features::Features;
use super::table::Table;

const MOST_FACTS: usize = 14;

pub fn conjectures(
    evaluator: &Evaluator,
    id: FunId,
    observers: &[FunId],
    is_wanted: &dyn Fn(&Fact) -> bool,
) -> Vec<Fact> {
    let program = &**evaluator.program();
    let function = &program[id];
    let mut fresh = program.fresh.clone();
    let result = fresh.var("result", function.result.clone());

    let params: Vec<Expr> = function.params.iter().map(Var::expr).collect();
    let extras = params
        .iter()
        .filter(|param| param.ty().class().is_none() || program.constructors(param.ty()).len() == 1)
        .cloned()
        .collect();
    let features = Features { program, observers, extras };

    let inputs: Vec<Expr> = params.iter().flat_map(|param| features.components(param)).collect();
    let known: Vec<Expr> = inputs.iter().flat_map(|input| features.of(input)).collect();
    let element = known.iter().find_map(|feature| element_type(feature.ty()).filter(|ty| ty.is_integer()));
    let any = fresh.var(
        "any",
        element.or(Some(&function.result).filter(|ty| ty.is_integer())).cloned().unwrap_or(Type::BigInt),
    );

    let mut guesser = Guesser {
        table: Table::new(evaluator, id, &result, &any),
        premises: premises(function, &known),
        found: Vec::new(),
    };
    if function.result == Type::Boolean {
        guesser.consequences(&features, &result.expr(), &inputs, &known, &any.expr());
    }

    if result.ty == any.ty {
        guesser.thresholds(
            &Features { program, observers, extras: vec![any.expr()] },
            &result.expr(),
            &inputs,
            &any,
        );
    }

    let outputs = features.components(&result.expr());
    let observed: Vec<Vec<Expr>> = outputs.iter().map(|output| features.of(output)).collect();
    let is_defined =
        guesser.found.iter().any(|fact| fact.exists(|inner| matches!(inner.as_op(), Some((Op::Each(_), _)))));
    for feature in observed.concat().into_iter().chain(totals(&observed)).filter(|_| !is_defined) {
        guesser.describe(&features, &feature, &known);
    }
    for output in &outputs {
        guesser.bound_by_size(output, &inputs);
    }

    let fact = |condition: Expr| Fact {
        function: id,
        result: result.clone(),
        any: (condition.uses(&any) > 0).then(|| any.clone()),
        condition,
    };
    let stated = function.post.as_ref().map(|post| post.of(&result.expr()).conjuncts()).unwrap_or_default();
    guesser
        .found
        .into_iter()
        .filter(|condition| !stated.contains(condition))
        .unique()
        .map(fact)
        .filter(is_wanted)
        .take(MOST_FACTS)
        .collect()
}

fn element_type(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Set(element) | Type::Bag(element) => Some(element),
        _ => None,
    }
}

/// For a result of two parts, the sum or union of each observation of them.
fn totals(observed: &[Vec<Expr>]) -> Vec<Expr> {
    let [first, second] = observed else { return Vec::new() };
    let total = |(a, b): (&Expr, &Expr)| match a.ty() {
        _ if a.ty() != b.ty() => None,
        Type::BigInt | Type::Int | Type::Long => Some(Expr::arithmetic(Op::Add, a.clone(), b.clone())),
        Type::Set(_) | Type::Bag(_) => Some(Expr::arithmetic(Op::Union, a.clone(), b.clone())),
        _ => None,
    };
    first.iter().zip(second).filter_map(total).collect()
}

/// Conditions on the inputs under which a fact may hold.
fn premises(function: &margay_ir::Function, known: &[Expr]) -> Vec<Expr> {
    let truths: Vec<&Expr> = known.iter().filter(|feature| *feature.ty() == Type::Boolean).collect();
    let mut premises: Vec<Expr> = truths.iter().flat_map(|&truth| [truth.clone(), truth.negated()]).collect();

    // What a function gives in a base case takes no lemma, only one unfolding.
    if let Some(Kind::Match(scrutinee, _)) = function.body.as_ref().map(Expr::kind) {
        let is_about_scrutinee =
            |inner: &Expr| matches!(inner.as_op(), Some((Op::Is(_), [value])) if value == scrutinee);
        premises.retain(|premise| !premise.exists(is_about_scrutinee));
    }

    for number in known.iter().filter(|feature| feature.as_var().is_some() && feature.ty().is_integer()) {
        premises.push(Expr::relation(Op::Ge, number.clone(), Expr::number(0, number.ty().clone())));
    }
    for (collection, element) in known
        .iter()
        .cartesian_product(known)
        .filter(|(set, element)| *set.ty() == Type::Set(element.ty().clone().into()))
    {
        let is_member = Expr::relation(Op::Contains, collection.clone(), element.clone());
        premises.extend([is_member.negated(), is_member]);
    }

    let calls = truths.into_iter().filter(|truth| matches!(truth.as_op(), Some((Op::Call(..), _))));
    premises.extend(calls.tuple_combinations().map(|(a, b)| a.clone().and(b.clone())));
    premises
}

struct Guesser {
    table: Table,
    premises: Vec<Expr>,
    found: Vec<Expr>,
}

impl Guesser {
    /// Says what `feature`, which is about the result, is in terms of what is `known` of the inputs.
    fn describe(&mut self, features: &Features, feature: &Expr, known: &[Expr]) {
        const MOST_CONDITIONAL: usize = 2;

        let (program, ty) = (features.program, feature.ty());
        if program.has_functions(ty) {
            return;
        }

        let simple = simple_terms(program, ty, known);
        let compound = compound_terms(features, ty, &simple, known);
        let equation = |term: &Expr| match term.as_bool() {
            Some(true) => feature.clone(),
            Some(false) => feature.negated(),
            None => feature.clone().equals(term.clone()),
        };
        if let Some(exact) =
            simple.iter().chain(&compound).map(equation).find(|claim| self.table.always(claim))
        {
            return self.found.push(exact);
        }

        self.bound(feature, &simple, &compound);

        let mut conditional: Vec<(Expr, Expr)> = Vec::new();
        let terms = simple.iter().chain(compound.iter().filter(|_| *ty != Type::Boolean).take(12));
        for (claim, premise) in terms.map(equation).cartesian_product(self.premises.clone()) {
            let is_covered = conditional
                .iter()
                .any(|(earlier, _)| premise.conjuncts().contains(earlier) || *earlier == premise);
            if conditional.len() < MOST_CONDITIONAL
                && !is_covered
                && !self.fixes_result(&premise)
                && self.table.supports(&premise, &claim)
            {
                conditional.push((premise, claim));
            }
        }
        self.found.extend(conditional.into_iter().map(|(premise, claim)| premise.implies(claim)));
    }

    /// Whether a fact already says what the result itself is under `premise`.
    fn fixes_result(&self, premise: &Expr) -> bool {
        self.found.iter().any(|fact| match fact.as_op() {
            Some((Op::Implies, [own, claim])) => {
                own == premise
                    && matches!(claim.as_op(), Some((Op::Eq, [left, _])) if left.as_var().is_some())
            }
            _ => false,
        })
    }

    /// The first few lower and upper bounds on `feature`; sums and unions only if nothing simpler is one.
    fn bound(&mut self, feature: &Expr, simple: &[Expr], compound: &[Expr]) {
        const MOST_EACH_WAY: usize = 2;

        let relations: &[Op] = match feature.ty() {
            Type::BigInt | Type::Int | Type::Long => &[Op::Lt, Op::Le],
            Type::Set(_) => &[Op::Subset],
            _ => return,
        };
        let is_informative = |term: &&Expr| !matches!(term.as_op(), Some((Op::Collection, [])));
        let totals = compound.iter().filter(|term| matches!(term.as_op(), Some((Op::Add | Op::Union, _))));

        for is_upper in [false, true] {
            let mut bound = |term: &Expr| {
                let (low, high) = if is_upper { (feature, term) } else { (term, feature) };
                relations
                    .iter()
                    .map(|op| Expr::relation(op.clone(), low.clone(), high.clone()))
                    .find(|claim| self.table.always(claim))
            };
            let mut bounds: Vec<Expr> =
                simple.iter().filter(is_informative).filter_map(&mut bound).take(MOST_EACH_WAY).collect();
            if bounds.is_empty() && is_upper {
                bounds.extend(totals.clone().find_map(&mut bound));
            }
            self.found.extend(bounds);
        }
    }

    /// For a numeric result: what every number beyond it is to an input, as any upper bound of a maximum is.
    fn thresholds(&mut self, features: &Features, result: &Expr, inputs: &[Expr], any: &Var) {
        let about_any = inputs
            .iter()
            .flat_map(|input| features.of(input))
            .filter(|feature| *feature.ty() == Type::Boolean && feature.uses(any) > 0);

        for (truth, op) in about_any.cartesian_product([Op::Le, Op::Ge]) {
            let premise = Expr::relation(op, result.clone(), any.expr());
            if self.table.supports(&premise, &truth) {
                self.found.push(premise.implies(truth));
            }
        }
    }

    /// That the result is no larger than an input, which a caller's termination may rest on.
    fn bound_by_size(&mut self, output: &Expr, inputs: &[Expr]) {
        let size = |value: &Expr| Expr::op(Op::Size, vec![value.clone()], Type::BigInt);
        let alike = inputs.iter().filter(|input| input.ty() == output.ty() && input.ty().class().is_some());

        for input in alike {
            let claims = [Op::Lt, Op::Le].map(|op| Expr::relation(op, size(output), size(input)));
            self.found.extend(claims.into_iter().find(|claim| self.table.always(claim)));
        }
    }

    /// For a predicate: how it bounds every element of an input, or of a part of one.
    fn consequences(
        &mut self,
        features: &Features,
        holds: &Expr,
        inputs: &[Expr],
        known: &[Expr],
        any: &Expr,
    ) {
        let fields: Vec<Expr> = inputs.iter().flat_map(|input| features.fields(input)).collect();
        let pivots: Vec<&Expr> = fields.iter().chain(inputs).filter(|value| value.ty() == any.ty()).collect();
        let parts = fields.iter().flat_map(|field| features.of(field));

        // If that is all the predicate says, it also holds of any other value with those elements.
        let collections = known.iter().filter(|feature| element_type(feature.ty()) == Some(any.ty()));
        let comparisons = [Comparison::Lt, Comparison::Le, Comparison::Gt, Comparison::Ge];
        for (collection, bound, comparison) in itertools::iproduct!(collections, inputs, comparisons) {
            let meaning =
                holds.clone().equals(Expr::relation(Op::Each(comparison), collection.clone(), bound.clone()));
            if bound.ty() == any.ty() && self.table.always(&meaning) {
                return self.found.push(meaning);
            }
        }

        let mut bounded: Vec<(&Expr, Op)> = Vec::new();
        for collection in
            known.iter().cloned().chain(parts).filter(|feature| element_type(feature.ty()) == Some(any.ty()))
        {
            let is_member = match collection.ty() {
                Type::Set(_) => Expr::relation(Op::Contains, collection, any.clone()),
                _ => Expr::relation(
                    Op::Gt,
                    Expr::op(Op::Lookup, vec![collection, any.clone()], Type::BigInt),
                    Expr::number(0, Type::BigInt),
                ),
            };

            for (&pivot, relations) in pivots.iter().cartesian_product([[Op::Lt, Op::Le], [Op::Gt, Op::Ge]]) {
                let premise = holds.clone().and(is_member.clone());
                let claim = |op: &Op| Expr::relation(op.clone(), pivot.clone(), any.clone());

                if let Some(op) = relations.into_iter().find(|op| self.table.supports(&premise, &claim(op)))
                    && !bounded.contains(&(pivot, op.clone()))
                {
                    self.found.push(premise.implies(claim(&op)));
                    bounded.push((pivot, op));
                }
            }
        }

        for truth in known.iter().filter(|feature| {
            *feature.ty() == Type::Boolean && matches!(feature.as_op(), Some((Op::Call(..), _)))
        }) {
            if self.table.supports(holds, truth) {
                self.found.push(holds.clone().implies(truth.clone()));
            }
        }
    }
}

/// Constants, what is known of the inputs, and collections of one known value.
fn simple_terms(program: &margay_ir::Program, ty: &Type, known: &[Expr]) -> Vec<Expr> {
    let collection = |elements: Vec<Expr>| Expr::op(Op::Collection, elements, ty.clone());
    let constants = match ty {
        Type::Boolean => vec![Expr::boolean(true), Expr::boolean(false)],
        Type::BigInt | Type::Int | Type::Long => vec![Expr::number(0, ty.clone())],
        Type::Set(_) | Type::Bag(_) => vec![collection(Vec::new())],
        _ => Vec::new(),
    };

    let alike = known.iter().filter(|feature| program.erase(feature.ty()) == program.erase(ty)).cloned();
    let singletons =
        known.iter().filter(|feature| feature.as_var().is_some() && Some(feature.ty()) == element_type(ty));
    constants
        .into_iter()
        .chain(alike)
        .chain(singletons.map(|element| collection(vec![element.clone()])))
        .collect()
}

/// One operator, or one function at hand, on simple terms.
fn compound_terms(features: &Features, ty: &Type, simple: &[Expr], known: &[Expr]) -> Vec<Expr> {
    const MOST: usize = 200;

    let (symmetric, ordered): (&[Op], &[Op]) = match ty {
        Type::Boolean => (&[Op::And, Op::Or], &[]),
        Type::BigInt | Type::Int | Type::Long => (&[Op::Add, Op::Mul], &[Op::Sub]),
        Type::Set(_) | Type::Bag(_) => (&[Op::Union, Op::Intersection], &[Op::Difference]),
        _ => (&[], &[]),
    };
    let mut operands: Vec<Expr> =
        simple.iter().filter(|term| !term.free_vars().is_empty()).cloned().collect();
    operands.extend(ty.is_integer().then(|| Expr::number(1, ty.clone())));

    let mut terms = Vec::new();
    for (a, b) in operands.iter().tuple_combinations() {
        let both_ways = ordered.iter().flat_map(|op| [(op, a, b), (op, b, a)]);
        let all = symmetric.iter().map(|op| (op, a, b)).chain(both_ways);
        terms.extend(all.map(|(op, a, b)| Expr::arithmetic(op.clone(), a.clone(), b.clone())));
    }
    if ty.is_integer() {
        terms.extend(
            operands.iter().map(|operand| Expr::arithmetic(Op::Add, operand.clone(), operand.clone())),
        );
    }

    for &function in features.observers {
        let calls = known
            .iter()
            .permutations(2)
            .filter_map(|args| features.call(function, args.into_iter().cloned().collect()));
        terms.extend(calls.filter(|call| {
            features.program.erase(call.ty()) == features.program.erase(ty) && !simple.contains(call)
        }));
    }
    for &class in features.program.constructors(ty) {
        let fitting = |field: Type| {
            known.iter().filter(move |term| features.program.is_subtype(term.ty(), &field)).cloned()
        };
        let fields =
            features.program.field_types(class, ty).into_iter().map(fitting).multi_cartesian_product();
        terms.extend(fields.take(MOST).map(|fields| Expr::op(Op::New(class), fields, ty.clone())));
    }
    terms.truncate(MOST);
    terms
}
