//! `==`. It is structural, but for *references*: functions, and instances of unseen subclasses.
//!
//! Leon compares closures by their code, the JVM compares them by identity, and an unseen subclass may have any
//! `equals`. So each comparison of references is a new unknown, even of a term with itself.

use margay_ir::{Expr, FunId, Op, Type, Var};

use super::{Encoder, Frame};
use crate::Result;
use crate::sorts::SortId;
use crate::terms::{Head, Term};

/// How many levels of two unknown values are compared field by field. Each level multiplies the formula.
const LEVELS_COMPARED: u32 = 2;

/// What comparisons of references gave in one activation. A variable keeps its reference, so the same question
/// about the same variables has the same answer, as in `if (map.contains(key)) map(key)`.
#[derive(Clone, Default)]
pub struct Answers(Vec<(Op, [Var; 2], Term)>);

impl Answers {
    /// The answer that `question` had before, or else `answer`.
    pub fn first_to(&mut self, question: Op, operands: &[Expr], answer: Term) -> Term {
        let [left, right] = operands else { return answer };
        let (Some(left), Some(right)) = (left.as_var(), right.as_var()) else { return answer };
        let vars = [left.clone(), right.clone()];

        match self.0.iter().find(|(asked, about, _)| *asked == question && *about == vars) {
            Some(&(.., earlier)) => earlier,
            None => {
                self.0.push((question, vars, answer));
                answer
            }
        }
    }

    /// For when `var` comes to stand for another value.
    pub fn forget(&mut self, var: &Var) {
        self.0.retain(|(_, about, _)| !about.contains(var));
    }
}

impl Encoder<'_> {
    /// Whether values of type `ty` may hold references.
    pub(super) fn has_references(&self, ty: &Type) -> bool {
        self.program.has_references(ty)
            || (self.theory.compares_references && ty.exists(&|part| matches!(part, Type::Param(_))))
    }

    /// What `a == b` gives.
    pub(super) fn equality(&mut self, a: Term, b: Term, ty: &Type, frame: &Frame) -> Result<Term> {
        self.equality_within(a, b, ty, LEVELS_COMPARED, frame)
    }

    pub(super) fn structural_equality(&mut self, a: Term, b: Term, ty: &Type, frame: &Frame) -> Result<Term> {
        let equal = self.terms.eq(a, b);
        self.witness_difference(a, b, equal, ty, frame)?;
        Ok(equal)
    }

    fn equality_within(&mut self, a: Term, b: Term, ty: &Type, levels: u32, frame: &Frame) -> Result<Term> {
        if !self.has_references(ty) {
            return self.structural_equality(a, b, ty, frame);
        }
        self.limit_terms()?;
        if *ty == Type::Double {
            let (this, that) = (self.is_nan(a), self.is_nan(b));
            let (are_nans, unknown) = (self.terms.and(this, that), self.terms.fresh(SortId::BOOL));
            let equal = self.compare_floats(None, a, b);
            return Ok(self.terms.ite(are_nans, unknown, equal));
        }

        // The fields of a known constructor are smaller terms, so comparing them comes to an end by itself.
        let is_built = |term: Term| matches!(self.terms[term].head, Head::Construct(_));
        let levels_left = if is_built(a) || is_built(b) { Some(levels) } else { levels.checked_sub(1) };
        let (Some(levels), Some(variants)) = (levels_left, self.known_variants(ty)) else {
            return Ok(self.terms.fresh(SortId::BOOL));
        };

        let mut equal = Term::FALSE;
        for (variant, field_types) in variants {
            let (left, right) = (self.terms.test(variant, a), self.terms.test(variant, b));
            let mut alike = self.terms.and(left, right);
            if alike == Term::FALSE {
                continue;
            }

            for (field, ty) in field_types.iter().enumerate() {
                let (left, right) =
                    (self.terms.select(variant, field, a), self.terms.select(variant, field, b));
                let same = self.equality_within(left, right, ty, levels, frame)?;
                alike = self.terms.and(alike, same);
            }
            equal = self.terms.or(equal, alike);
        }

        // It is the left operand's `equals` that runs.
        let Some(class) = ty.class().filter(|_| self.program.may_be_unseen(ty)) else { return Ok(equal) };
        let (is_unseen, unknown) = (self.is_unseen(class, a), self.terms.fresh(SortId::BOOL));
        Ok(self.terms.ite(is_unseen, unknown, equal))
    }

    /// For a tuple or a class: each variant that the program defines, with the types of its fields.
    fn known_variants(&self, ty: &Type) -> Option<Vec<(usize, Vec<Type>)>> {
        let program = self.program;
        match ty {
            Type::Tuple(parts) => Some(vec![(0, parts.to_vec())]),
            Type::Class(class, _) => {
                let all = program[program.root(*class)].constructors.iter().enumerate();
                let possible =
                    all.filter(|(_, constructor)| program[*class].constructors.contains(constructor));
                Some(possible.map(|(variant, &own)| (variant, program.field_types(own, ty))).collect())
            }
            _ => None,
        }
    }

    /// Whether code may tell apart two values of one of these types that are equal in the formula.
    pub(super) fn may_tell_apart(&self, mut types: impl Iterator<Item = Type>) -> bool {
        self.theory.sees_unspecified
            || (self.theory.compares_references && types.any(|ty| self.has_references(&ty)))
    }

    /// Whether a call to `function` may compare references or see what is unspecified, itself or in a closure.
    pub(super) fn may_compare_references(&self, function: FunId) -> bool {
        let program = self.program;
        let may_see = |op: &Op| matches!(op, Op::Primitive(own) if own.is_unspecified()) || *op == Op::Apply;
        if self.theory.sees_unspecified && self.graph.uses(program, function, may_see) {
            return true;
        }

        let passes_reference = |code: &Expr| matches!(code.as_op(), Some((Op::Apply, [_, args @ ..])) if args.iter().any(|arg| self.has_references(arg.ty())));

        self.graph.closure([function]).into_iter().any(|id| {
            program.compared_types(&program[id]).iter().any(|ty| self.has_references(ty))
                || program[id].code().any(|code| code.exists(passes_reference))
        })
    }
}
