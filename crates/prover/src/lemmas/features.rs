//! What can be observed of a value: the terms that conjectures are made of.

use margay_ir::{Expr, FunId, Op, Program, Type, TypeMap};

pub struct Features<'a> {
    pub program: &'a Program,
    /// Functions that are known to return.
    pub observers: &'a [FunId],
    /// Values that an observer may take besides the one it observes.
    pub extras: Vec<Expr>,
}

impl Features<'_> {
    /// `value`, or its parts if it is a tuple or of a case class.
    pub fn components(&self, value: &Expr) -> Vec<Expr> {
        match value.ty() {
            Type::Tuple(parts) => (0..parts.len()).map(|index| value.project(index)).collect(),
            Type::Class(class, _) if !self.program[*class].fields.is_empty() => {
                [value.clone()].into_iter().chain(self.program.fields(*class, value)).collect()
            }
            _ => vec![value.clone()],
        }
    }

    /// `value` itself, which constructor built it, and what each observer says of it.
    pub fn of(&self, value: &Expr) -> Vec<Expr> {
        const MOST_TESTED: usize = 4;

        let constructors = self.program.constructors(value.ty());
        let tested = match constructors.len() {
            2 => &constructors[..1],
            3..=MOST_TESTED => constructors,
            _ => &[],
        };

        let mut features = vec![value.clone()];
        features.extend(tested.iter().map(|&class| value.is_instance(class)));
        if value.ty().class().is_some() {
            features.extend(self.observers.iter().flat_map(|&observer| self.observations(observer, value)));
        }
        features
    }

    /// Each field of each constructor. It is undefined where another constructor built the value.
    pub fn fields(&self, value: &Expr) -> Vec<Expr> {
        const MOST_CONSTRUCTORS: usize = 4;

        let constructors = self.program.constructors(value.ty());
        let fields = |&class: &_| {
            self.program
                .fields(class, &Expr::op(Op::Cast(class), vec![value.clone()], value.ty().at_class(class)))
        };
        if (2..=MOST_CONSTRUCTORS).contains(&constructors.len()) {
            constructors.iter().flat_map(fields).collect()
        } else {
            Vec::new()
        }
    }

    fn observations(&self, observer: FunId, value: &Expr) -> Vec<Expr> {
        let with_extra = self
            .extras
            .iter()
            .flat_map(|extra| [vec![value.clone(), extra.clone()], vec![extra.clone(), value.clone()]]);
        [vec![value.clone()]]
            .into_iter()
            .chain(with_extra)
            .filter_map(|args| self.call(observer, args))
            .collect()
    }

    /// The call, if the arguments fit.
    pub fn call(&self, id: FunId, args: Vec<Expr>) -> Option<Expr> {
        let (program, function) = (self.program, &self.program[id]);
        let mut types = TypeMap::default();

        let fits = |(param, arg): (&margay_ir::Var, &Expr)| {
            let actual = param.ty.class().map_or(arg.ty().clone(), |class| arg.ty().at_class(class));
            types.bind(&function.type_params, &param.ty, &actual)
                && program.is_subtype(arg.ty(), &types.apply(&param.ty))
        };
        let all_fit = function.params.len() == args.len() && function.params.iter().zip(&args).all(fits);
        all_fit.then(|| Some(program.call(id, types.arguments(&function.type_params)?, args)))?
    }
}
