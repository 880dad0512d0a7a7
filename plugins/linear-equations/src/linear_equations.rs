use margay_plugin::ir::{Expr, Op, Problem, Solution, Type, Var};
use margay_plugin::{Application, BigInt, Context, Rule, register_rule};
use num_traits::{One, Signed, Zero};

register_rule! {
    /// Solves a linear equation between `BigInt` outputs and inputs, by Euclid's algorithm.
    ///
    /// `97 * x + 101 * y == a` has the solutions `x = 25 * a - 101 * t` and `y = 97 * t - 24 * a`. The rest of the
    /// specification is then solved for `t`, which serves systems of equations too. If the coefficients have a
    /// common divisor, a solution needs it to divide the other side.
    LinearEquations, name = "linear-equations", phase = Normalizing, order = 45
}

impl Rule for LinearEquations {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let (problem, result) = with_tuples_opened(problem, context);
        let conjuncts = problem.spec.conjuncts();

        let solve = |index: usize| {
            let equation = Equation::of(&conjuncts[index], &problem, context)?;
            let others = [&conjuncts[..index], &conjuncts[index + 1..]].concat();
            Some(equation.solve(&problem, Expr::all(others), &result))
        };
        (0..conjuncts.len()).find_map(solve).into_iter().collect()
    }
}

/// The problem with an output for each part of a tuple, and the old outputs in terms of the new.
fn with_tuples_opened(problem: &Problem, context: &Context) -> (Problem, Expr) {
    let mut opened = problem.clone();
    let mut in_parts = |output: &Var| match &output.ty {
        Type::Tuple(parts) => {
            Expr::tuple(parts.iter().map(|ty| opened.fresh.var("x", ty.clone()).expr()).collect())
        }
        _ => output.expr(),
    };
    let values: Vec<(Var, Expr)> =
        problem.outputs.iter().map(|output| (output.clone(), in_parts(output))).collect();

    opened.spec = context.program().fold(&problem.spec.substitute(&values));
    let result = Expr::tuple(values.into_iter().map(|(_, value)| value).collect());
    opened.outputs = result.free_vars().into_iter().collect();
    (opened, result)
}

/// The sum of each output times its coefficient equals `total`, which has no output.
struct Equation {
    unknowns: Vec<Var>,
    coefficients: Vec<BigInt>,
    total: Sum,
}

impl Equation {
    fn of(conjunct: &Expr, problem: &Problem, context: &Context) -> Option<Self> {
        let (Op::Eq, [left, right]) = conjunct.as_op().filter(|(_, sides)| sides.iter().all(is_big))? else {
            return None;
        };

        let mut equation = Self { unknowns: Vec::new(), coefficients: Vec::new(), total: Sum::default() };
        for (term, factor) in Sum::of(left).plus(&-BigInt::one(), &Sum::of(right)).0 {
            match term.as_var().filter(|var| problem.outputs.contains(var)) {
                Some(unknown) => {
                    equation.unknowns.push(unknown.clone());
                    equation.coefficients.push(factor);
                }
                None if context.can_write(problem, &term) && !context.is_recursive(&term) => {
                    equation.total.0.push((term, -factor));
                }
                None => return None,
            }
        }
        (!equation.unknowns.is_empty()).then_some(equation)
    }

    fn solve(self, problem: &Problem, rest: Expr, result: &Expr) -> Application {
        let (divisor, particular, homogeneous) = euclid(self.coefficients);
        let (requirement, quotient) = self.total.divided(&divisor);

        let mut simpler = problem.assuming(&requirement);
        simpler.outputs.retain(|output| !self.unknowns.contains(output));

        let mut values: Vec<Sum> =
            particular.iter().map(|factor| Sum::default().plus(factor, &quotient)).collect();
        // If nothing else speaks of the unknowns, one solution is as good as another.
        for direction in homogeneous.iter().filter(|_| rest.mentions_any(&self.unknowns)) {
            let parameter = simpler.fresh.var("t", Type::BigInt);
            for (value, factor) in values.iter_mut().zip(direction) {
                *value = value.plus(factor, &Sum::of(&parameter.expr()));
            }
            simpler.outputs.push(parameter);
        }

        let values: Vec<(Var, Expr)> = self.unknowns.into_iter().zip(values.iter().map(Sum::expr)).collect();
        simpler.spec = rest.substitute(&values);

        let result = result.substitute(&values);
        let inner = simpler.outputs.clone();
        Application::decompose(0, vec![simpler], move |solutions| {
            let term = Expr::destructure(&inner, solutions[0].term.clone(), result.clone());
            Solution::new(requirement.clone().and(solutions[0].pre.clone()), term)
        })
    }
}

/// The greatest common divisor of `coefficients`, none of which is zero; factors that combine them to that
/// divisor; and a basis of the factors that combine them to zero.
fn euclid(coefficients: Vec<BigInt>) -> (BigInt, Vec<BigInt>, Vec<Vec<BigInt>>) {
    let count = coefficients.len();
    let start = |(index, coefficient): (usize, BigInt)| {
        let unit = (0..count).map(|other| if other == index { coefficient.signum() } else { BigInt::zero() });
        (coefficient.abs(), unit.collect::<Vec<_>>())
    };

    let mut basis = Vec::new();
    let mut greatest = (BigInt::zero(), Vec::new());
    for mut next in coefficients.into_iter().enumerate().map(start) {
        while !greatest.0.is_zero() {
            let times = &next.0 / &greatest.0;
            next.0 -= &times * &greatest.0;
            next.1.iter_mut().zip(&greatest.1).for_each(|(own, other)| *own -= &times * other);
            std::mem::swap(&mut next, &mut greatest);
        }
        basis.extend(Some(std::mem::replace(&mut greatest, next).1).filter(|factors| !factors.is_empty()));
    }
    (greatest.0, greatest.1, basis)
}

fn is_big(expr: &Expr) -> bool {
    *expr.ty() == Type::BigInt
}

fn number(value: impl Into<BigInt>) -> Expr {
    Expr::number(value, Type::BigInt)
}

/// Distinct terms, each with a factor that is not zero. The constant part is a multiple of the term `1`.
#[derive(Clone, Default)]
struct Sum(Vec<(Expr, BigInt)>);

impl Sum {
    fn of(expr: &Expr) -> Sum {
        let (zero, one) = (Sum::default(), BigInt::one());
        match expr.as_op() {
            _ if let Some(value) = expr.as_number() => zero.plus(value, &Sum(vec![(number(1), one)])),
            Some((Op::Add, [a, b])) => Sum::of(a).plus(&one, &Sum::of(b)),
            Some((Op::Sub, [a, b])) => Sum::of(a).plus(&-one, &Sum::of(b)),
            Some((Op::Neg, [a])) => zero.plus(&-one, &Sum::of(a)),
            Some((Op::Mul, [a, b])) if let Some(factor) = a.as_number() => zero.plus(factor, &Sum::of(b)),
            Some((Op::Mul, [a, b])) if let Some(factor) = b.as_number() => zero.plus(factor, &Sum::of(a)),
            _ => Sum(vec![(expr.clone(), one)]),
        }
    }

    /// `self + times * other`.
    fn plus(&self, times: &BigInt, other: &Sum) -> Sum {
        let mut terms = self.0.clone();
        for (term, factor) in &other.0 {
            match terms.iter_mut().find(|(own, _)| own == term) {
                Some((_, own)) => *own += times * factor,
                None => terms.push((term.clone(), times * factor)),
            }
        }
        terms.retain(|(_, factor)| !factor.is_zero());
        Sum(terms)
    }

    /// The condition that `divisor` divides this, and the quotient.
    fn divided(&self, divisor: &BigInt) -> (Expr, Sum) {
        if self.0.iter().all(|(_, factor)| (factor % divisor).is_zero()) {
            let terms = self.0.iter().map(|(term, factor)| (term.clone(), factor / divisor));
            return (Expr::boolean(true), Sum(terms.collect()));
        }

        let by_divisor = |op: Op| Expr::arithmetic(op, self.expr(), number(divisor.clone()));
        (by_divisor(Op::Rem).equals(number(0)), Sum::of(&by_divisor(Op::Div)))
    }

    fn expr(&self) -> Expr {
        let product = |term: &Expr, factor: BigInt| match term.as_number() {
            Some(_) => number(factor),
            None if factor.is_one() => term.clone(),
            None if (-&factor).is_one() => Expr::op(Op::Neg, vec![term.clone()], Type::BigInt),
            None => Expr::arithmetic(Op::Mul, number(factor), term.clone()),
        };

        let mut terms = self.0.clone();
        terms.sort_by_key(|(term, factor)| (factor.is_negative(), term.as_number().is_some()));
        let Some(((first, factor), others)) = terms.split_first() else { return number(0) };

        others.iter().fold(product(first, factor.clone()), |sum, (term, factor)| {
            Expr::arithmetic(
                if factor.is_negative() { Op::Sub } else { Op::Add },
                sum,
                product(term, factor.abs()),
            )
        })
    }
}
