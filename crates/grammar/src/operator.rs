//! Operators: the right-hand sides of productions, and the laws that they obey.

use margay_ir::{Expr, Fresh, Op, Type, Var};

/// A constant that some operator treats specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constant {
    /// Also `false`, and the empty set or string.
    Zero = 1,
    /// Also `true`.
    One = 2,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Laws {
    pub commutative: bool,
    pub associative: bool,
    /// Operand positions, each with a constant that leaves the other operand as it is.
    pub neutral: Vec<(usize, Constant)>,
    /// Operand positions, each with a constant that decides the result alone.
    pub absorbing: Vec<(usize, Constant)>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operator {
    /// The term, with `params` for its operands.
    pub template: Expr,
    pub params: Vec<Var>,
    pub cost: u32,
    pub laws: Laws,
    /// Which special constant this is, if it is one.
    pub constant: Option<Constant>,
    /// Whether the template mentions a variable of the problem.
    pub reads_input: bool,
    /// Whether the template is a changed copy of the code under repair.
    pub is_variation: bool,
    /// Whether an extension added it to the default grammar.
    pub is_novel: bool,
}

impl Operator {
    pub fn new(template: Expr, params: Vec<Var>) -> Self {
        let reads_input = template.free_vars().iter().any(|var| !params.contains(var));
        Self {
            template,
            params,
            cost: 1,
            laws: Laws::default(),
            constant: None,
            reads_input,
            is_variation: false,
            is_novel: false,
        }
    }

    /// `if (<Boolean>) <ty> else <ty>`.
    pub fn conditional(ty: &Type, fresh: &mut Fresh) -> Self {
        let params = [Type::Boolean, ty.clone(), ty.clone()].map(|ty| fresh.var("", ty));
        let constant_guards = vec![(0, Constant::Zero), (0, Constant::One)];
        let laws = Laws { absorbing: constant_guards, ..Laws::default() };
        Self {
            laws,
            ..Self::new(Expr::op(Op::If, params.iter().map(Var::expr).collect(), ty.clone()), params.into())
        }
    }

    /// Whether the template is a single node, applied to the operands in their order.
    pub fn is_plain(&self) -> bool {
        self.template.children().into_iter().map(Expr::as_var).eq(self.params.iter().map(Some))
    }

    pub fn apply(&self, operands: Vec<Expr>) -> Expr {
        self.template.substitute(&self.params.iter().cloned().zip(operands).collect::<Vec<_>>())
    }
}
