//! Patterns that run code: the name of a value, and an `unapply` that gives a Boolean. Each becomes a guard.

use margay_ir::{ClassKind, Span};
use margay_parser::ast::{self, PatternKind, Term, TermKind};

use crate::fault::{Checked, Fault, unsupported};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Binding, Member, Pattern, Shape, Ty, syntax};

const MATCHED: &str = "<matched>";

impl Typer<'_> {
    pub(super) fn names_value(&self, pattern: &ast::Pattern, env: Env) -> bool {
        let PatternKind::Stable(path) = &pattern.kind else { return false };
        let is_constant = path.last().is_some_and(|last| matches!(&*last.name, "MaxValue" | "MinValue"));
        match self.term_at(path, env.scope) {
            Ok(binding) => matches!(
                binding,
                Binding::Local(_) | Binding::Functions(_) | Binding::Member(_) | Binding::ObjectMember(..)
            ),
            Err(_) => is_constant,
        }
    }

    /// Matches a value that equals one of `alternatives`.
    pub(super) fn value_pattern(
        &mut self,
        alternatives: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        let nowhere = Span::default();
        let mut tests = Vec::new();
        for alternative in alternatives {
            let value = match &alternative.kind {
                PatternKind::Stable(path) => syntax::path(path, alternative.span),
                PatternKind::Constant(constant) => {
                    Term { kind: TermKind::Constant(constant.clone()), span: alternative.span }
                }
                _ => return unsupported(span, "a pattern that names a value, beside this alternative,"),
            };
            tests.push(syntax::call(value, "==", syntax::name(MATCHED, nowhere), nowhere));
        }

        let test = tests
            .into_iter()
            .reduce(|first, second| syntax::call(first, "||", second, nowhere))
            .ok_or(Fault::Reported)?;
        Ok(self.tested_by(test, ty, span, env))
    }

    /// `Name()`, where that has an `unapply` of its own. It is a whole pattern, so the guard runs when the JVM calls it.
    pub(super) fn boolean_extractor(
        &mut self,
        written: &ast::Pattern,
        ty: &Ty,
        env: Env,
    ) -> Option<Checked<Pattern>> {
        let PatternKind::Apply(path, types, parts) = &written.kind else { return None };
        (types.is_empty() && parts.is_empty()).then_some(())?;
        let Ok(Binding::Module(module)) = self.term_at(path, env.scope) else { return None };

        let unapply = match (self.symbols.module_class(module), self.symbols.term_in(module, "unapply")) {
            (Some(class), _) if self.symbols[class].kind == ClassKind::Object => {
                match self.symbols.member(class, "unapply")? {
                    Member::Methods(&[only]) => only,
                    _ => return None,
                }
            }
            (None, Some(Binding::Functions(all))) if all.len() == 1 => all[0],
            _ => return None,
        };
        self.declare_signature(unapply);
        let formal = self.symbols[unapply].signature.params.last()?.ty.clone();
        self.could_conform(ty, &formal).then_some(())?;

        let test = syntax::call(
            syntax::path(path, written.span),
            "unapply",
            syntax::name(MATCHED, Span::default()),
            Span::default(),
        );
        Some(Ok(self.tested_by(test, ty, written.span, env.doubting(true))))
    }

    fn tested_by(&mut self, test: Term, ty: &Ty, span: Span, env: Env) -> Pattern {
        let matched = self.local(MATCHED, ty.clone());
        let env = env.within(self.symbols.push(Scope::Locals(vec![matched.clone()]), env.scope));

        let test = self.check(self.kept(test), &Ty::Boolean, env);
        self.pattern_tests.push(test);
        Pattern { binder: Some(matched), ..Pattern::new(Shape::Any, Vec::new(), ty.clone(), span) }
    }
}
