//! Contracts and holes, as checks at the places where they are written.

use margay_ir::{Case, Check, Effect, Expr, Kind, Op, Pattern, Span, Type, Var};
use margay_typer::{self as typed, Local, Predicate, ScopeId, Specification, Tree};

use super::Translator;
use crate::{HoleInfo, node};

/// `value ensuring (result => condition)`.
pub(super) fn ensured(value: Expr, result: Var, condition: Expr, span: Span) -> Expr {
    let ty = result.ty.clone();
    let check = node(
        Op::Assert(Check::Postcondition),
        vec![condition.clone(), result.expr()],
        ty.clone(),
        condition.span(),
    );
    Expr::spanned(Kind::Let(result, value, check), ty, span)
}

impl Translator<'_> {
    pub(super) fn specification(&mut self, specification: &Specification, ty: Type, span: Span) -> Expr {
        let checking = |check: Check, condition: Expr| {
            node(Op::Assert(check), vec![condition, Expr::unit()], Type::Unit, span)
        };

        match specification {
            Specification::Require(condition) => {
                checking(Check::Precondition(self.current), self.expr(condition))
            }
            Specification::Assert(condition) => checking(Check::Assertion, self.expr(condition)),
            Specification::Decreases(measures) if self.open_loops > 0 => {
                node(Op::Effect(Effect::Measure), self.exprs(measures), Type::Unit, span)
            }
            Specification::Decreases(measures) => self.decreases(measures),
            Specification::Ensuring { value, result, condition } => {
                ensured(self.expr(value), self.var(result), self.expr(condition), span)
            }
            Specification::Holds { claim, reason } => {
                let (claim, result) = (self.expr(claim), self.unnamed(Type::Boolean));
                let holds = result.expr().at(claim.span());
                let condition = reason
                    .as_ref()
                    .map_or(holds.clone(), |reason| self.expr(reason).and(holds).at(claim.span()));
                ensured(claim, result, condition, span)
            }
            Specification::Passes { input, output, cases } => self.passes(input, output, cases, span),
            Specification::Equations { terms, reasons } => self.equations(terms, reasons, span),
            Specification::Choose { binders, condition, scope, predicate } => {
                self.choose(binders, condition, (*scope, predicate), span)
            }
            Specification::Hole { suggestions, scope } => {
                self.map.holes.insert(
                    span,
                    HoleInfo { function: self.current, scope: *scope, predicate: None, versions: Vec::new() },
                );
                node(Op::Hole, self.exprs(suggestions), ty, span)
            }
        }
    }

    fn decreases(&mut self, measures: &[Tree]) -> Expr {
        let mut evaluation = Expr::unit();
        for measure in self.exprs(measures) {
            // Stainless's `decreases` evaluates its arguments.
            if self.typed.symbols.libraries.stainless && measure.exists(|inner| self.may_fail(inner)) {
                evaluation = Expr::let_in(self.unnamed(measure.ty().clone()), measure.clone(), evaluation);
            }
            let parts = match measure.as_op() {
                Some((Op::Tuple, parts)) => parts.to_vec(),
                _ => vec![measure],
            };
            self.program[self.current].decreases.extend(parts);
        }
        evaluation
    }

    /// Whether this node may fail or loop by itself.
    fn may_fail(&self, node: &Expr) -> bool {
        match node.kind() {
            Kind::Op(Op::Call(callee, _), _) => {
                !self.typed.symbols[*callee].flags.bundled
                    || !matches!(&*self.typed.symbols[*callee].name, "size" | "length")
            }
            Kind::Op(op, _) => matches!(
                op,
                Op::Div
                    | Op::Rem
                    | Op::Mod
                    | Op::Lookup
                    | Op::Cast(_)
                    | Op::Apply
                    | Op::New(_)
                    | Op::Assert(_)
                    | Op::Fail(_)
            ),
            Kind::Match(..) => true,
            _ => false,
        }
    }

    fn passes(&mut self, input: &Tree, output: &Tree, cases: &[typed::Case], span: Span) -> Expr {
        let (input, output) = (self.expr(input), self.expr(output));
        let mut cases = self.cases(cases, |translator, expected| {
            output.clone().equals(translator.expr(expected)).at(expected.span)
        });

        // The output is evaluated even where no example matches.
        let mut otherwise = Expr::boolean(true);
        if output.as_var().is_none() {
            otherwise = Expr::let_in(self.unnamed(output.ty().clone()), output, otherwise);
        }
        cases.push(Case::new(Pattern::wildcard(input.ty().clone()), otherwise));

        let input = self.with_objects_built(cases.iter().map(|case| &case.pattern), input);
        node(Op::Examples, vec![Expr::matching(input, cases, Type::Boolean).at(span)], Type::Boolean, span)
    }

    /// Runs each reason, and then asserts its equation.
    fn equations(&mut self, terms: &[Tree], reasons: &[Tree], span: Span) -> Expr {
        let (values, reasons) = (self.exprs(terms), self.exprs(reasons));
        let mut proof = Expr::unit().at(span);

        for ((sides, written), reason) in values.windows(2).zip(terms.windows(2)).zip(reasons).rev() {
            let equation = sides[0]
                .clone()
                .equals(sides[1].clone())
                .at(Span { end: written[1].span.end, ..written[0].span });
            let check =
                node(Op::Assert(Check::Assertion), vec![equation, proof], Type::Unit, written[0].span);
            proof = Expr::let_in(self.unnamed(reason.ty().clone()), reason, check);
        }
        proof
    }

    fn choose(
        &mut self,
        binders: &[Local],
        condition: &Tree,
        (scope, predicate): (ScopeId, &Predicate),
        span: Span,
    ) -> Expr {
        let vars: Vec<Var> = binders.iter().map(|binder| self.var(binder)).collect();
        let condition = self.expr(condition);

        let (var, condition) = match vars.as_slice() {
            [only] => (only.clone(), condition),
            _ => {
                let tuple = self.unnamed(Type::tuple(vars.iter().map(|var| var.ty.clone()).collect()));
                let condition = Expr::destructure(&vars, tuple.expr(), condition).at(predicate.span);
                (tuple, condition)
            }
        };
        self.map.holes.insert(
            span,
            HoleInfo {
                function: self.current,
                scope,
                predicate: Some(predicate.clone()),
                versions: Vec::new(),
            },
        );
        Expr::spanned(Kind::Choose(var.clone(), condition), var.ty, span)
    }
}
