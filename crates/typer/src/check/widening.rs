//! Giving a checked value a wider type, all the way down.
//!
//! The compiler gives `1 :: bigInts` the type `List[Any]`, and `Some(0) == bigOption` compares an `Int` with a
//! `BigInt`. Numbers of different types are equal when their values are, so such a value can be held with all its
//! numbers widened. Generic code can only compare its values, and so is the same at the wider type.

use margay_ir::{ClassId, Span};

use crate::typer::Typer;
use crate::{Call, Specification, Tree, TreeKind, Ty};

impl Typer<'_> {
    /// `tree` as a value of type `target`. It fails where that would take a conversion at run time, as for a
    /// variable of type `List[Int]`.
    pub(super) fn widened(&mut self, tree: Tree, target: &Ty) -> Option<Tree> {
        if self.conforms(&tree.ty, target) {
            return Some(tree);
        }

        let (span, wanted) = (tree.span, self.vars.head(target));
        if self.vars.head(&tree.ty).widens_to(&wanted) {
            return Some(Tree::new(TreeKind::Widened(tree.into()), target.clone(), span));
        }

        let kind = match (tree.kind, &wanted) {
            (TreeKind::Tuple(parts), Ty::Tuple(types)) => TreeKind::Tuple(self.each_widened(parts, types)?),
            (TreeKind::If(condition, then, otherwise), _) => TreeKind::If(
                condition,
                self.widened(*then, target)?.into(),
                self.widened(*otherwise, target)?.into(),
            ),
            (TreeKind::Match(scrutinee, cases), _) => {
                let cases = cases
                    .into_iter()
                    .map(|case| Some(crate::Case { body: self.widened(case.body, target)?, ..case }));
                TreeKind::Match(scrutinee, cases.collect::<Option<_>>()?)
            }
            (TreeKind::Block(statements, result), _) => {
                TreeKind::Block(statements, self.widened(*result, target)?.into())
            }
            (TreeKind::Repeated(each), _) => TreeKind::Repeated(
                each.into_iter().map(|one| self.widened(one, target)).collect::<Option<_>>()?,
            ),
            (TreeKind::Delayed(value), Ty::Function(_, result)) => {
                TreeKind::Delayed(self.widened(*value, result)?.into())
            }
            (TreeKind::Lambda(params, body), Ty::Function(types, result)) if params.len() == types.len() => {
                params
                    .iter()
                    .zip(types.iter())
                    .all(|(param, ty)| self.conforms(ty, &param.ty))
                    .then_some(())?;
                return Some(Tree::lambda(params, self.widened(*body, result)?, span));
            }
            (TreeKind::New(class, fields), Ty::Class(..)) => {
                return self.widened_instance(class, fields, &wanted, span);
            }
            (TreeKind::Call(call), _) => return self.widened_call(call, target, span),
            (TreeKind::Specification(hole), _) if matches!(&*hole, Specification::Hole { suggestions, .. } if suggestions.is_empty()) => {
                TreeKind::Specification(hole)
            }
            _ => return None,
        };
        Some(Tree::new(kind, target.clone(), span))
    }

    fn each_widened(&mut self, trees: Vec<Tree>, types: &[Ty]) -> Option<Vec<Tree>> {
        (trees.len() == types.len()).then_some(())?;
        trees.into_iter().zip(types).map(|(tree, ty)| self.widened(tree, ty)).collect()
    }

    fn widened_instance(
        &mut self,
        class: ClassId,
        fields: Vec<Tree>,
        target: &Ty,
        span: Span,
    ) -> Option<Tree> {
        self.symbols.is_subclass(class, target.class()?).then_some(())?;
        let fields = self.each_widened(fields, &self.symbols.field_types(class, target))?;
        Some(Tree::new(TreeKind::New(class, fields), target.at_class(class).uncertain(), span))
    }

    /// The same call with other type arguments, for those type parameters that its result has.
    fn widened_call(&mut self, call: Call, target: &Ty, span: Span) -> Option<Tree> {
        let function = &self.symbols[call.function];
        let signature = function.signature.clone();
        let fixed = if function.flags.method { 0 } else { function.inherited_types };

        let mut types = call.types.to_vec();
        for (ty, param) in types.iter_mut().zip(&signature.type_params).skip(fixed) {
            if signature.result.exists(&|part| *part == Ty::Param(param.clone())) {
                *ty = self.vars.fresh();
            }
        }
        let instance = |ty: &Ty| ty.with(&signature.type_params, &types);
        self.vars.expect(&self.symbols, &instance(&signature.result), target);
        types.iter().for_each(|ty| self.vars.solve(ty));

        let result = instance(&signature.result);
        self.conforms(&result, target).then_some(())?;
        let formals: Vec<Ty> = signature.params.iter().map(|param| instance(&param.ty)).collect();
        let args = self.each_widened(call.args, &formals)?;
        Some(Tree::new(TreeKind::Call(Call { types: types.into(), args, ..call }), result.uncertain(), span))
    }
}
