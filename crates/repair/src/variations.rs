//! The slips that people make, undone: each variation changes one node.

use itertools::Itertools;
use margay_ir::{Expr, FunId, Kind, Op, Problem, Program, Type, TypeMap, Var};

use crate::focus::{bound_on_the_way, replaced, visible};
use crate::patterns;

/// Operators that are mistaken for one another.
const FAMILIES: [&[Op]; 6] = [
    &[Op::Le, Op::Ge, Op::Lt, Op::Gt, Op::Eq, Op::Ne],
    &[Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Rem],
    &[Op::And, Op::Or],
    &[Op::Union, Op::Difference, Op::Intersection],
    &[Op::BitAnd, Op::BitOr, Op::BitXor],
    &[Op::ShiftLeft, Op::ShiftRight, Op::ShiftRightUnsigned],
];

/// The nodes of `code` that are written in the source, each with the type that a replacement must have.
pub fn places(program: &Program, code: &Expr, ty: &Type) -> Vec<(Expr, Type)> {
    let is_contract = |index: usize| index == 0 && matches!(code.as_op(), Some((Op::Assert(_), _)));
    let formals = match code.kind() {
        Kind::Op(Op::New(class), _) => program.field_types(*class, code.ty()),
        Kind::Op(Op::Call(id, types), _) => {
            let instance = TypeMap::new(&program[*id].type_params, types);
            program[*id].params.iter().map(|param| instance.apply(&param.ty)).collect()
        }
        Kind::Op(Op::Tuple, _) => ty.parts().into_iter().cloned().collect(),
        Kind::Op(Op::If, _) => vec![Type::Boolean, ty.clone(), ty.clone()],
        Kind::Op(Op::Eq | Op::Ne, sides) => sides.iter().map(|side| program.erase(side.ty())).collect(),
        Kind::Let(var, ..) => vec![var.ty.clone(), ty.clone()],
        _ => Vec::new(),
    };

    let mut found = Vec::from_iter((!code.span().is_empty()).then(|| (code.clone(), ty.clone())));
    for (index, child) in code.children().into_iter().enumerate().filter(|(index, _)| !is_contract(*index)) {
        let is_case =
            matches!(code.kind(), Kind::Match(_, cases) if cases.iter().any(|case| case.body.is(child)));
        found.extend(places(
            program,
            child,
            formals.get(index).unwrap_or(if is_case { ty } else { child.ty() }),
        ));
    }
    found
}

/// Every program that differs from the problem's guide in one node. Calls may change to one of `functions`.
pub fn small_edits(program: &Program, problem: &Problem, functions: &[FunId]) -> Vec<Expr> {
    /// Each edit walks the whole body. In a larger body, the fault must be narrowed down first.
    const LARGEST_BODY: usize = 800;

    let Some(guide) = problem.guide.as_ref().filter(|guide| guide.size() <= LARGEST_BODY) else {
        return Vec::new();
    };
    let mut edits = Vec::new();

    for (place, ty) in places(program, guide, &problem.output_type()) {
        let scope = visible([problem.scope.clone(), bound_on_the_way(problem, guide, &place)].concat());
        let variations = Variations { program, functions, scope: &scope, ty: &ty }.of(&place);
        let changes = variations.into_iter().filter(|variation| *variation != place).unique();
        edits.extend(changes.map(|change| replaced(guide, std::slice::from_ref(&place), &[change])));
    }
    edits
}

struct Variations<'a> {
    program: &'a Program,
    functions: &'a [FunId],
    scope: &'a [Var],
    ty: &'a Type,
}

impl Variations<'_> {
    fn of(&self, node: &Expr) -> Vec<Expr> {
        let mut variations = match node.kind() {
            Kind::Let(..) | Kind::Op(Op::Assert(_), _) => return Vec::new(),
            Kind::Match(scrutinee, cases) => {
                let with = |cases| {
                    Expr::spanned(Kind::Match(scrutinee.clone(), cases), node.ty().clone(), node.span())
                };
                return patterns::variations(self.program, cases).into_iter().map(with).collect();
            }
            Kind::Op(op, operands) if !operands.is_empty() => {
                [self.other_heads(op, operands, node), self.rearranged(op, operands, node)].concat()
            }
            _ => self.other_leaves(),
        };

        let one = || Expr::number(1, node.ty().clone());
        match (node.as_number(), node.ty()) {
            (Some(number), _) => variations
                .extend([number + 1, number - 1, -number].into_iter().filter_map(|other| self.number(other))),
            (None, Type::Boolean) => variations.push(node.negated()),
            (None, Type::BigInt | Type::Int | Type::Long) => {
                variations.extend([Op::Add, Op::Sub].map(|op| Expr::arithmetic(op, node.clone(), one())))
            }
            _ => {}
        }
        variations.extend(self.wrapped(node));
        variations.retain(|variation| self.program.is_subtype(variation.ty(), self.ty));
        variations
    }

    /// A result with a forgotten last step: `h * f(t)`, `Cons(h, f(t))`, `balance(Node(l, v, r))`.
    fn wrapped(&self, node: &Expr) -> Vec<Expr> {
        let around = |&id: &FunId| self.call(id, std::slice::from_ref(node));
        let mut wrapped: Vec<Expr> = match node.as_op() {
            Some((Op::Call(..) | Op::New(_), [_, ..])) => self.functions.iter().filter_map(around).collect(),
            _ => Vec::new(),
        };
        if !matches!(node.as_op(), Some((Op::Call(..), _))) {
            return wrapped;
        }

        let variables = |ty: &Type| {
            self.scope.iter().filter(|var| self.program.is_subtype(&var.ty, ty)).map(Var::expr).collect_vec()
        };
        if node.ty().is_integer() {
            let combined = |(op, var): (Op, Expr)| Expr::arithmetic(op, var, node.clone());
            wrapped
                .extend([Op::Add, Op::Mul].into_iter().cartesian_product(variables(node.ty())).map(combined));
        }

        for &class in self.program.constructors(self.ty) {
            let operands = match self.program.field_types(class, self.ty).as_slice() {
                [only] if self.program.is_subtype(node.ty(), only) => vec![vec![node.clone()]],
                [first, last] if self.program.is_subtype(node.ty(), last) => {
                    variables(first).into_iter().map(|var| vec![var, node.clone()]).collect()
                }
                _ => Vec::new(),
            };
            wrapped.extend(
                operands.into_iter().map(|fields| Expr::op(Op::New(class), fields, self.ty.at_class(class))),
            );
        }
        wrapped
    }

    fn number(&self, value: impl TryInto<i32>) -> Option<Expr> {
        value
            .try_into()
            .ok()
            .filter(|_| self.ty.is_integer())
            .map(|value| Expr::number(value, self.ty.clone()))
    }

    fn other_leaves(&self) -> Vec<Expr> {
        let bare =
            self.program.constructors(self.ty).iter().filter(|&&class| self.program[class].fields.is_empty());
        let bare = bare.map(|&class| Expr::op(Op::New(class), Vec::new(), self.ty.at_class(class)));
        self.scope
            .iter()
            .map(Var::expr)
            .chain(bare)
            .chain([0, 1].into_iter().filter_map(|value| self.number(value)))
            .collect()
    }

    /// The same operands under another operator, constructor, field or function.
    fn other_heads(&self, op: &Op, operands: &[Expr], node: &Expr) -> Vec<Expr> {
        let program = self.program;

        match op {
            Op::Field(class, _) => program.fields(*class, &operands[0]),
            Op::Project(_) => {
                (0..operands[0].ty().parts().len()).map(|index| operands[0].project(index)).collect()
            }
            Op::New(_) | Op::Call(..) => {
                let classes = program
                    .constructors(self.ty)
                    .iter()
                    .filter(|&&class| self.fits(operands, &program.field_types(class, self.ty)));
                let built = classes
                    .map(|&class| Expr::op(Op::New(class), operands.to_vec(), self.ty.at_class(class)));

                built.chain(self.functions.iter().filter_map(|&id| self.call(id, operands))).collect()
            }
            _ => {
                let is_ordered = operands[0].ty().is_integer();
                let family =
                    FAMILIES.iter().filter(|family| family.contains(op)).flat_map(|family| family.iter());
                let allowed = family.filter(|other| match op {
                    Op::Eq | Op::Ne => is_ordered || matches!(other, Op::Eq | Op::Ne),
                    _ => !matches!(node.ty(), Type::Map(..)),
                });
                allowed.map(|other| Expr::op(other.clone(), operands.to_vec(), node.ty().clone())).collect()
            }
        }
    }

    fn fits(&self, operands: &[Expr], formals: &[Type]) -> bool {
        formals.len() == operands.len()
            && operands
                .iter()
                .zip(formals)
                .all(|(operand, formal)| self.program.is_subtype(operand.ty(), formal))
    }

    fn call(&self, id: FunId, operands: &[Expr]) -> Option<Expr> {
        let (program, function) = (self.program, &self.program[id]);
        let mut instance = TypeMap::default();
        for (param, operand) in function.params.iter().zip(operands) {
            instance.bind(&function.type_params, &program.erase(&param.ty), &program.erase(operand.ty()));
        }

        let formals: Vec<Type> = function.params.iter().map(|param| instance.apply(&param.ty)).collect();
        let types = instance.arguments(&function.type_params).filter(|_| self.fits(operands, &formals))?;
        Some(program.call(id, types, operands.to_vec()))
    }

    /// Two operands swapped, or one operand alone.
    fn rearranged(&self, op: &Op, operands: &[Expr], node: &Expr) -> Vec<Expr> {
        let is_symmetric =
            matches!(op, Op::Add | Op::Mul | Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge);
        let is_alike = |&(a, b): &(usize, usize)| {
            let is_condition = *op == Op::If && a == 0;
            !is_symmetric
                && !is_condition
                && self.program.erase(operands[a].ty()) == self.program.erase(operands[b].ty())
        };

        let swapped = (0..operands.len()).tuple_combinations().filter(is_alike).map(|(a, b)| {
            let mut operands = operands.to_vec();
            operands.swap(a, b);
            Expr::spanned(Kind::Op(op.clone(), operands), node.ty().clone(), node.span())
        });
        swapped.chain(operands.iter().cloned()).collect()
    }
}
