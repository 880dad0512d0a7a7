//! Whatever is changed in place must have one name. A variable is *owned* from when it gets a new object until
//! anything else may lead to a part of that.

use margay_ir::{Effect, Expr, FunId, Kind, Op, Span, Type, Var};

use super::effects::root;
use super::{Rewriter, Rewritten};
use crate::instead;

/// Functions of the standard library whose elements are the results of their last argument, each from a call of its own.
const GENERATORS: [&str; 3] = ["fill", "tabulate", "map"];

fn shared(span: Span) -> margay_ir::Unsupported {
    instead(
        span,
        "changing what another name may lead to",
        "change a copy that is made here, or use an immutable value",
    )
}

impl Rewriter<'_> {
    /// Any caller may pass one object twice. Only Leon and Stainless forbid that.
    pub(super) fn own_parameters(&mut self) -> Rewritten<()> {
        let function = &self.lowered.program[self.function];
        let may_be_same = |a: &Type, b: &Type| {
            let is_generic = |ty: &Type| ty.exists(&|part| matches!(part, Type::Param(_)));

            a.class() == b.class()
                && (is_generic(a)
                    || is_generic(b)
                    || self.lowered.program.erase(a) == self.lowered.program.erase(b))
        };

        // Only calls that are checked here reach the others.
        let is_public = self.lowered.symbols.libraries.root().is_none()
            && !function.flags.local
            && !function.flags.bundled;

        for param in
            function.params.iter().filter(|param| self.effects.written_by(self.function).contains(param))
        {
            let is_twice = |own: &Type| {
                let objects = function.params.iter().flat_map(|other| self.mutable_parts(&other.ty, 0));

                objects.filter(|other| may_be_same(own, other)).count() > 1
            };

            if is_public && self.mutable_parts(&param.ty, 0).iter().any(is_twice) {
                let what = format!(
                    "changing `{}`, which may share an object with itself or another parameter,",
                    param.name
                );

                return Err(instead(function.span, &what, "change a copy"));
            }

            self.here.owned.insert(param.clone());
        }

        Ok(())
    }

    /// The types of the mutable objects in a value of type `ty`. One that can occur several times is there twice.
    fn mutable_parts(&self, ty: &Type, depth: usize) -> Vec<Type> {
        /// Classes that are nested more deeply are taken to be recursive.
        const DEEPEST: usize = 4;

        let (lowered, program) = (&*self.lowered, &self.lowered.program);

        if !lowered.holds_state(ty) {
            return Vec::new();
        }

        let own = lowered.is_mutable(ty).then(|| ty.clone());
        let inside = |parts: Vec<Type>| {
            parts.iter().flat_map(|part| self.mutable_parts(part, depth + 1)).collect::<Vec<_>>()
        };
        let parts: Vec<Type> = ty.parts().into_iter().cloned().collect();

        let held = match ty {
            _ if depth > DEEPEST => {
                let classes = lowered.symbols.class_ids().filter(|&class| lowered.symbols.is_mutable(class));

                classes
                    .flat_map(|class| {
                        vec![
                            Type::Class(
                                class,
                                program[class].type_params.iter().cloned().map(Type::Param).collect()
                            );
                            2
                        ]
                    })
                    .collect()
            }
            Type::Tuple(_) => inside(parts),
            Type::Class(..) if lowered.sequence_kind(ty).is_none() => inside(
                program.constructors(ty).iter().flat_map(|&class| program.field_types(class, ty)).collect(),
            ),
            _ => inside([parts.clone(), parts].concat()),
        };

        own.into_iter().chain(held).collect()
    }

    pub(super) fn takes_part_in_overriding(&self) -> bool {
        let (symbols, info) = (&self.lowered.symbols, &self.lowered.symbols[self.function]);
        let Some(class) = info.receiver_class() else { return false };
        let is_related = |other| {
            other != class && (symbols.is_subclass(other, class) || symbols.is_subclass(class, other))
        };

        (!info.is_final && !symbols[class].openings.is_empty())
            || symbols
                .class_ids()
                .any(|other| is_related(other) && symbols[other].methods.contains_key(&info.name))
    }

    /// Whether nothing else leads to any mutable part of the value of `code`.
    pub(super) fn is_new(&self, code: &Expr) -> bool {
        self.is_made_of(code, &|_| false)
    }

    /// For a `part` of what the function gives, where its own variables end.
    pub(super) fn is_new_result(&self, part: &Expr, whole: &Expr) -> bool {
        let function = &self.lowered.program[self.function];
        let is_local = |var: &Var| !function.params.contains(var) && !self.first_versions.contains_key(var);

        self.is_made_of(part, &|var| self.here.owned.contains(var) && is_local(var) && whole.uses(var) == 1)
    }

    fn is_made_of(&self, code: &Expr, is_given_up: &dyn Fn(&Var) -> bool) -> bool {
        let lowered = &*self.lowered;
        let has_plain_parts = |types: Vec<&Type>| types.into_iter().all(|ty| !lowered.holds_state(ty));

        match code.kind() {
            _ if !lowered.holds_state(code.ty()) => true,
            Kind::Var(var) => is_given_up(var),
            Kind::Op(Op::New(_) | Op::Tuple, parts) => {
                parts.iter().all(|part| self.is_made_of(part, is_given_up))
            }
            Kind::Op(Op::Fail(_) | Op::Effect(Effect::Copy | Effect::Return), _) => true,
            Kind::Op(Op::Convert, _) => has_plain_parts(code.ty().parts()),
            Kind::Op(Op::Call(_, types), args) if let Some((name, _)) = lowered.standard_call(code) => {
                match args.last().map(Expr::kind) {
                    Some(Kind::Lambda(_, element)) if GENERATORS.contains(&name) => self.is_new(element),
                    _ => has_plain_parts(types.iter().collect()),
                }
            }
            Kind::Op(Op::Call(callee, types), _) => {
                self.makers.contains(callee) && has_plain_parts(types.iter().collect())
            }
            Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::If | Op::Assert(_), _) => {
                code.results().into_iter().all(|result| self.is_new(result))
            }
            _ => false,
        }
    }

    /// Notes what the value of `code` may lead to.
    pub(super) fn note_sharing(&mut self, code: &Expr) -> Rewritten<()> {
        let lowered = &*self.lowered;
        let runs_later = lowered
            .program
            .can_hold(code.ty(), &|part| matches!(part, Type::Function(..)) || lowered.is_lazy(part));

        if runs_later && code.as_var().is_none() {
            let delayed =
                code.find_all(|inner| matches!(inner.kind(), Kind::Lambda(..) | Kind::Op(Op::Call(..), _)));
            let sees_changes = |inner: &Expr| match inner.as_op() {
                Some((Op::Call(callee, _), _)) => !self.effects.captured_by(*callee).is_empty(),
                _ => !self.effects.changing_reads(inner).is_empty(),
            };

            if delayed.iter().any(sees_changes)
                || self.effects.reads(code).iter().any(|var| self.effects.mutated.contains(var))
            {
                return Err(instead(
                    code.span(),
                    "a function value or a view that sees later changes",
                    "copy what it uses into a `val`",
                ));
            }
        }

        if runs_later || !self.is_new(code) {
            let reads = self.effects.reads(code);

            self.here.owned.retain(|var| !reads.contains(var));
        }

        Ok(())
    }

    /// Notes that `value` goes into `place`.
    pub(super) fn note_stored(&mut self, place: &Expr, value: &Expr) -> Rewritten<()> {
        let Some(var) = root(self.lowered, place).filter(|_| !self.is_new(value)) else { return Ok(()) };

        // The callers would not know.
        if self.effects.written_by(self.function).contains(var) {
            return Err(instead(
                value.span(),
                "storing what can be changed under a second name",
                "store a copy",
            ));
        }

        if place.as_var().is_none() {
            return Err(shared(value.span()));
        }

        self.here.owned.remove(var);
        Ok(())
    }

    pub(super) fn require_owned(&self, place: &Expr) -> Rewritten<()> {
        match root(self.lowered, place) {
            Some(var) if self.here.owned.contains(var) => Ok(()),
            _ => Err(shared(place.span())),
        }
    }

    /// What `callee` changes must be owned, and must not reach it in a second way.
    pub(super) fn require_separate_arguments(
        &mut self,
        callee: FunId,
        args: &[Expr],
        span: Span,
    ) -> Rewritten<()> {
        let (lowered, effects, changed) = (&*self.lowered, self.effects, self.changed_positions(callee));
        let function = &lowered.program[callee];
        let around = effects
            .written_by(callee)
            .iter()
            .filter(|var| !function.params.contains(var) && effects.mutated.contains(var));
        let places: Vec<Expr> =
            changed.iter().map(|&position| args[position].clone()).chain(around.map(Var::expr)).collect();

        let passed =
            args.iter().filter(|arg| lowered.holds_state(arg.ty())).filter_map(|arg| root(lowered, arg));
        let reached: Vec<&Var> = passed.chain(effects.captured_by(callee)).collect();

        for place in &places {
            self.require_owned(&place.at(span))?;

            if reached.iter().filter(|&&var| Some(var) == root(lowered, place)).count() > 1 {
                return Err(shared(span));
            }
        }

        // Generic code may store an argument without knowing that it can be changed.
        let is_generic = |param: &Var| param.ty.exists(&|part| matches!(part, Type::Param(_)));
        let stored = args.iter().zip(&function.params).enumerate().filter(|(position, (arg, param))| {
            !changed.contains(position) && is_generic(param) && lowered.holds_state(arg.ty())
        });

        let stored: Vec<Var> = stored.filter_map(|(_, (arg, _))| root(lowered, arg).cloned()).collect();
        let is_outside = |var: &Var| {
            effects.written_by(self.function).contains(var) || self.first_versions.contains_key(var)
        };

        if !stored.is_empty() && (!function.flags.standard || stored.iter().any(is_outside)) {
            return Err(instead(
                span,
                "storing what can be changed under a second name",
                "use an immutable value",
            ));
        }

        self.here.owned.retain(|var| !stored.contains(var));
        Ok(())
    }
}
