//! The default operators: variables, constants, constructors, arithmetic, logic, sets and calls.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{ClassId, Expr, Fresh, FunId, Kind, Literal, Op, Problem, Program, Type, TypeMap, Var};

use crate::Constant::{One, Zero};
use crate::{Attributes, Constant, Grammar, Laws, Operator};

/// What terms may be built from, besides a problem's own variables.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vocabulary {
    pub functions: Vec<FunId>,
    /// Those of the functions whose calls count as two nodes.
    pub unlikely: Vec<FunId>,
    pub literals: Vec<Expr>,
    /// Methods of the library that the program does not use. Only an [`Extension`] brings them in.
    pub library: Vec<FunId>,
    /// Whether terms may divide by two, although the specification does not suggest it.
    pub halves: bool,
    /// The classes whose constructors the new code has no access to.
    pub private_constructors: Vec<ClassId>,
}

/// Additions to the default grammar. An exploration tries only the terms that use one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extension {
    /// If there are any, every whole term starts with one of these.
    pub roots: Vec<Operator>,
    /// These can stand wherever their type can.
    pub operators: Vec<Operator>,
    pub functions: Vec<FunId>,
    /// Whether one term can serve as two operands, and count once.
    pub shares_operands: bool,
}

impl Vocabulary {
    pub fn new(functions: Vec<FunId>, literals: Vec<Expr>) -> Self {
        Self { functions, literals, ..Self::default() }
    }

    pub fn grammar(&self, program: &Program, problem: &Problem, attributes: &Attributes) -> Grammar {
        self.grammar_with(program, problem, attributes, Vec::new())
    }

    /// The default grammar, with `more` operators for whole terms before its own.
    pub fn grammar_with(
        &self,
        program: &Program,
        problem: &Problem,
        attributes: &Attributes,
        mut more: Vec<Operator>,
    ) -> Grammar {
        let mut builder = Builder::new(program, self, problem);
        Grammar::new(&problem.output_type(), Vec::new(), attributes, |ty| {
            [std::mem::take(&mut more), builder.operators(ty)].concat()
        })
    }

    pub fn extended(
        &self,
        program: &Program,
        problem: &Problem,
        attributes: &Attributes,
        extension: Extension,
    ) -> Grammar {
        let novel = |operator: Operator| Operator { is_novel: true, ..operator };
        let mut builder = Builder::new(program, self, problem);

        Grammar::new(
            &problem.output_type(),
            extension.roots.into_iter().map(novel).collect(),
            attributes,
            |ty| {
                let usual = builder.operators(ty);
                let given = extension
                    .operators
                    .iter()
                    .filter(|operator| program.is_subtype(operator.template.ty(), ty));
                let calls = extension.functions.iter().flat_map(|&function| builder.calls(function, ty));
                let shared = usual.iter().filter(|_| extension.shares_operands).flat_map(with_shared_operand);

                let added: Vec<Operator> = given.cloned().chain(calls).chain(shared).map(novel).collect();
                [usual, added].concat()
            },
        )
    }
}

/// `operator` with one term for two of its operands, in each possible way.
fn with_shared_operand(operator: &Operator) -> Vec<Operator> {
    let alike = operator.params.iter().tuple_combinations().filter(|(a, b)| a.ty == b.ty);
    let merged = |(kept, dropped): (&Var, &Var)| {
        let params = operator.params.iter().filter(|&param| param != dropped).cloned().collect();
        Operator {
            cost: operator.cost,
            ..Operator::new(operator.template.with(dropped, &kept.expr()), params)
        }
    };
    alike.map(merged).collect()
}

/// `roots` and the types inside them, each class as its root.
fn familiar_types<'a>(program: &Program, roots: impl Iterator<Item = &'a Type>) -> IndexSet<Type> {
    const MOST: usize = 24;

    let mut types: IndexSet<Type> = roots.map(|ty| program.erase(ty)).collect();
    let mut next = 0;
    while let Some(ty) = types.get_index(next).filter(|_| types.len() < MOST).cloned() {
        let fields = program.constructors(&ty).iter().flat_map(|&class| program.field_types(class, &ty));
        types.extend(ty.parts().into_iter().cloned().chain(fields).map(|inner| program.erase(&inner)));
        next += 1;
    }
    types
}

/// The laws of an operator that is commutative and associative.
fn monoid(neutral: Option<Constant>, absorbing: Option<Constant>) -> Laws {
    let on_both_sides = |constant: Option<Constant>| {
        constant.into_iter().flat_map(|constant| [(0, constant), (1, constant)]).collect()
    };
    Laws {
        commutative: true,
        associative: true,
        neutral: on_both_sides(neutral),
        absorbing: on_both_sides(absorbing),
    }
}

fn leaf(term: Expr) -> Operator {
    Operator::new(term, Vec::new())
}

fn special(term: Expr, constant: Constant) -> Operator {
    Operator { constant: Some(constant), ..leaf(term) }
}

struct Builder<'a> {
    program: &'a Program,
    vocabulary: &'a Vocabulary,
    problem: &'a Problem,
    /// Generic functions are instantiated only at these.
    familiar: IndexSet<Type>,
    fresh: Fresh,
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program, vocabulary: &'a Vocabulary, problem: &'a Problem) -> Self {
        let familiar =
            familiar_types(program, problem.scope.iter().map(|var| &var.ty).chain([&problem.output_type()]));
        Self { program, vocabulary, problem, familiar, fresh: problem.fresh.clone() }
    }

    /// Among terms of one size, those of earlier operators are found first.
    fn operators(&mut self, ty: &Type) -> Vec<Operator> {
        let (program, problem) = (self.program, self.problem);
        let given = problem.hints.iter().cloned().chain(problem.scope.iter().map(Var::expr));
        let mut operators: Vec<Operator> =
            given.filter(|term| program.is_subtype(term.ty(), ty)).map(leaf).collect();

        operators.extend(self.built_in(ty));
        operators.extend(self.divisions(ty));
        let is_new =
            |literal: &&Expr| literal.ty() == ty && operators.iter().all(|known| known.template != **literal);
        operators
            .extend(self.vocabulary.literals.iter().filter(is_new).cloned().map(leaf).collect::<Vec<_>>());

        for function in &problem.scope {
            if let Type::Function(params, result) = &function.ty
                && program.is_subtype(result, ty)
            {
                operators.push(self.operator(params, |args| {
                    Expr::op(Op::Apply, [vec![function.expr()], args].concat(), (**result).clone())
                }));
            }
        }
        for &function in &self.vocabulary.functions {
            operators.extend(self.calls(function, ty));
        }
        operators
    }

    fn operator(&mut self, operands: &[Type], build: impl FnOnce(Vec<Expr>) -> Expr) -> Operator {
        let params: Vec<Var> = operands.iter().map(|ty| self.fresh.var("", ty.clone())).collect();
        Operator::new(build(params.iter().map(Var::expr).collect()), params)
    }

    fn plain(&mut self, op: Op, operands: &[Type], result: &Type) -> Operator {
        self.operator(operands, |args| Expr::op(op, args, result.clone()))
    }

    fn binary(&mut self, op: Op, operand: &Type, result: &Type, laws: Laws) -> Operator {
        Operator { laws, ..self.plain(op, &[operand.clone(), operand.clone()], result) }
    }

    fn built_in(&mut self, ty: &Type) -> Vec<Operator> {
        let subtracting = Laws { neutral: vec![(1, Zero)], ..Laws::default() };
        let empty = || special(Expr::op(Op::Collection, Vec::new(), ty.clone()), Zero);

        match ty {
            Type::Boolean => self.logic(),
            Type::BigInt | Type::Int | Type::Long => vec![
                special(Expr::number(0, ty.clone()), Zero),
                special(Expr::number(1, ty.clone()), One),
                self.binary(Op::Add, ty, ty, monoid(Some(Zero), None)),
                self.binary(Op::Sub, ty, ty, subtracting),
                self.binary(Op::Mul, ty, ty, monoid(Some(One), Some(Zero))),
            ],
            Type::String => vec![
                special(Expr::new(Kind::Literal(Literal::String(Vec::new())), Type::String), Zero),
                self.binary(Op::Concat, ty, ty, Laws { commutative: false, ..monoid(Some(Zero), None) }),
            ],
            Type::Set(element) | Type::Bag(element) => vec![
                empty(),
                self.plain(Op::Collection, &[(**element).clone()], ty),
                self.binary(Op::Union, ty, ty, monoid(Some(Zero), None)),
                self.binary(Op::Difference, ty, ty, Laws { absorbing: vec![(0, Zero)], ..subtracting }),
                self.binary(Op::Intersection, ty, ty, monoid(None, Some(Zero))),
            ],
            Type::Map(key, value) => {
                vec![empty(), self.plain(Op::Update, &[ty.clone(), (**key).clone(), (**value).clone()], ty)]
            }
            Type::Unit => vec![leaf(Expr::unit())],
            Type::Tuple(parts) => vec![self.plain(Op::Tuple, parts, ty)],
            _ => {
                let program = self.program;
                program
                    .constructors(ty)
                    .iter()
                    .filter(|class| !self.vocabulary.private_constructors.contains(class))
                    .map(|&class| self.plain(Op::New(class), &program.field_types(class, ty), ty))
                    .collect()
            }
        }
    }

    /// Quotients and remainders, where the specification divides, or multiplies the output.
    fn divisions(&mut self, ty: &Type) -> Vec<Operator> {
        let is_product = |inner: &Expr| matches!(inner.as_op(), Some((Op::Mul | Op::Div | Op::Rem | Op::Mod, _)) if inner.ty() == ty);
        // Only a factor of the output has to be undone.
        let is_known_product = |product: &Expr| {
            matches!(product.as_op(), Some((Op::Mul, _))) && !self.problem.mentions_outputs(product)
        };
        let products = self.problem.spec.find_all(|inner| is_product(inner) && !is_known_product(inner));
        let has_variable_factor = products
            .iter()
            .any(|product| product.children().iter().all(|factor| factor.as_number().is_none()));

        let mut divisors: Vec<Expr> = products
            .iter()
            .flat_map(Expr::children)
            .filter(|factor| factor.as_number().is_some())
            .cloned()
            .collect();
        // Halving undoes `x + x`.
        let is_doubling =
            |inner: &Expr| matches!(inner.as_op(), Some((Op::Add, [a, b])) if a == b && inner.ty() == ty);
        if ty.is_integer() && (self.problem.spec.exists(is_doubling) || self.vocabulary.halves) {
            divisors.push(Expr::number(2, ty.clone()));
        }

        let mut operators = Vec::new();
        for op in [Op::Div, Op::Rem] {
            for divisor in divisors.iter().unique() {
                let by_constant = self.operator(std::slice::from_ref(ty), |args| {
                    Expr::arithmetic(op.clone(), args[0].clone(), divisor.clone())
                });
                operators.push(Operator { cost: 2, ..by_constant });
            }
            if has_variable_factor {
                operators.push(self.binary(
                    op,
                    ty,
                    ty,
                    Laws {
                        neutral: vec![(1, One)],
                        absorbing: vec![(0, Zero), (1, Zero)],
                        ..Laws::default()
                    },
                ));
            }
        }
        operators
    }

    fn logic(&mut self) -> Vec<Operator> {
        let truth = &Type::Boolean;
        let mut operators = vec![special(Expr::boolean(false), Zero), special(Expr::boolean(true), One)];

        let results = self
            .vocabulary
            .functions
            .iter()
            .map(|&function| &self.program[function].result)
            .filter(|ty| ty.is_integer());
        let compared = self
            .problem
            .scope
            .iter()
            .map(|var| &var.ty)
            .chain(results)
            .map(|ty| self.program.erase(ty))
            .unique();
        for ty in compared.filter(|ty| !self.program.has_functions(ty)).collect::<Vec<_>>() {
            let neutral = if ty == *truth { vec![(0, One), (1, One)] } else { Vec::new() };
            operators.push(self.binary(
                Op::Eq,
                &ty,
                truth,
                Laws { commutative: true, neutral, ..Laws::default() },
            ));

            match &ty {
                Type::BigInt | Type::Int | Type::Long => {
                    operators.extend([Op::Lt, Op::Le].map(|op| self.binary(op, &ty, truth, Laws::default())))
                }
                Type::Set(key) | Type::Map(key, _) => {
                    operators.push(self.plain(Op::Contains, &[ty.clone(), (**key).clone()], truth))
                }
                _ => {}
            }
        }

        // Elements of a set that only a function gives, as in `content(l).contains(x)`.
        let elements =
            self.problem.scope.iter().map(|var| self.program.erase(&var.ty)).unique().collect_vec();
        let gives_sets = self
            .vocabulary
            .functions
            .iter()
            .any(|&function| matches!(self.program[function].result, Type::Set(_)));
        for element in
            elements.into_iter().filter(|ty| gives_sets && ty.parts().is_empty() && ty.class().is_none())
        {
            let set = Type::Set(element.clone().into());
            if self.problem.scope.iter().all(|var| var.ty != set) {
                operators.push(self.plain(Op::Contains, &[set, element], truth));
            }
        }

        operators.push(self.operator(&[Type::Boolean], |args| args[0].negated()));
        operators.push(self.binary(Op::And, truth, truth, monoid(Some(One), Some(Zero))));
        operators.push(self.binary(Op::Or, truth, truth, monoid(Some(Zero), Some(One))));
        operators
    }

    fn calls(&mut self, id: FunId, ty: &Type) -> Vec<Operator> {
        let program = self.program;
        let function = &program[id];
        let (own, captured) = function.params.split_at(function.params.len() - function.captured);

        let mut operators = Vec::new();
        for instance in self.instances(id, ty) {
            let Some(types) = instance.arguments(&function.type_params) else { continue };
            let operands: Vec<Type> = own.iter().map(|param| instance.apply(&param.ty)).collect();

            let is_known = |ty: &Type| ty.parts().is_empty() || self.familiar.contains(&program.erase(ty));
            let is_familiar = |ty: &Type| {
                is_known(ty) || (matches!(ty, Type::Function(..)) && ty.parts().into_iter().all(is_known))
            };
            if program.is_subtype(&instance.apply(&function.result), ty)
                && (types.is_empty() || operands.iter().all(is_familiar))
            {
                let with_captured =
                    |args: Vec<Expr>| args.into_iter().chain(captured.iter().map(Var::expr)).collect();
                let cost = 1 + u32::from(self.vocabulary.unlikely.contains(&id));
                operators.push(Operator {
                    cost,
                    ..self.operator(&operands, |args| program.call(id, types, with_captured(args)))
                });
            }
        }
        operators
    }

    /// Type arguments come from the result, and those still open from matching parameters with familiar types.
    fn instances(&self, id: FunId, result: &Type) -> Vec<TypeMap> {
        const MOST: usize = 4;

        let function = &self.program[id];
        let params = &function.type_params;
        let bound = |instance: &TypeMap, formal: &Type, actual: &Type| {
            let mut instance = instance.clone();
            instance
                .bind(params, &self.program.erase(formal), &self.program.erase(actual))
                .then_some(instance)
        };

        let mut instances = Vec::from_iter(bound(&TypeMap::default(), &function.result, result));
        for formal in function.params.iter().map(|param| &param.ty) {
            let is_open = |instance: &TypeMap| {
                formal.exists(&|part| matches!(part, Type::Param(own) if params.contains(own) && instance.get(own).is_none()))
            };
            let extend = |instance: TypeMap| match is_open(&instance) {
                true => self.familiar.iter().filter_map(|actual| bound(&instance, formal, actual)).collect(),
                false => vec![instance],
            };
            instances = instances.into_iter().flat_map(extend).take(MOST).collect();
        }
        instances
    }
}
