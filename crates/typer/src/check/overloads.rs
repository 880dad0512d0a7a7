//! Choosing among functions of one name.
//!
//! The compilers differ in the details. A choice is made only where all their rules lead to it.

use margay_ir::FunId;
use margay_parser::ast::{ParamList, TermKind};

use super::applications::Application;
use super::arguments::Argument;
use super::calls::Callee;
use crate::declare::inaccessible;
use crate::fault::{Checked, Fault, count, mismatch, unsupported};
use crate::typer::Typer;
use crate::{Tree, TreeKind, Ty};

/// How an argument fits a parameter. The compiler tries the later ways only if no overload takes the earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Conforms,
    /// A narrower number for a wider one of the JVM's own. Scala 2 counts that as conforming, and Scala 3 as converted.
    Promoted,
    Converted,
    /// By a rule that Margay lacks, or for a static type that it is not sure of.
    Perhaps,
}

impl<'a> Typer<'a> {
    pub(super) fn call_overloaded(
        &mut self,
        overloads: &[FunId],
        receiver: Option<Tree>,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        // The compilers differ on who else may name these.
        let is_on_this = matches!(receiver.as_ref().map(|receiver| &receiver.kind), Some(TreeKind::Local(local)) if &*local.name == "this");
        let is_disputed = |&id: &FunId| {
            self.symbols[id].access.is_only_for_this || self.symbols[id].access.subclasses_of.is_some()
        };
        if overloads.len() > 1 && !is_on_this && overloads.iter().any(is_disputed) {
            return unsupported(application.span, "a call with a `protected` or `private[this]` overload");
        }

        let mut candidates = overloads.to_vec();
        candidates.retain(|&id| {
            self.may_select(
                self.symbols[id].access,
                receiver.as_ref().filter(|_| self.symbols[id].extension.is_none()),
                application.env,
            )
        });

        self.narrow_standard_overloads(&mut candidates, receiver.is_some(), application);

        let function = match (candidates.as_slice(), overloads.first()) {
            ([], Some(&first)) => return inaccessible(&self.symbols[first].name, application.span),
            (&[only], _) if !self.may_have_unseen_overloads(only, application) => only,
            _ => self.choose_overload(candidates, receiver.is_some(), application)?,
        };
        let callee = Callee { function, receiver, is_super: false };
        if self.symbols[function].flags.standard {
            self.call_standard(callee, application)
        } else {
            self.call_function(callee, application)
        }
    }

    fn may_have_unseen_overloads(&self, id: FunId, application: &Application<'a>) -> bool {
        application.lists.front().is_some_and(|(args, _)| !args.is_empty())
            && self.may_override_unmodelled(id)
            && self.has_unmodelled_namesake(id)
    }

    fn has_unmodelled_namesake(&self, id: FunId) -> bool {
        let function = &self.symbols[id];
        !function
            .module()
            .is_some_and(|module| self.declarations.overrides.contains(&(module, function.name.clone())))
    }

    fn choose_overload(
        &mut self,
        mut candidates: Vec<FunId>,
        has_receiver: bool,
        application: &mut Application<'a>,
    ) -> Checked<FunId> {
        let (span, env) = (application.span, application.env);
        candidates.iter().for_each(|&id| self.declare_signature(id));
        let several = || unsupported(span, "a call that fits several overloads");
        let is_open_ended = candidates.iter().any(|&id| self.may_have_unseen_overloads(id, application));

        let Some((args, _)) = application.lists.front() else {
            return self.overload_without_arguments(candidates, has_receiver, application);
        };
        let name = candidates.first().map(|&id| self.symbols[id].name.clone()).unwrap_or_default();
        let takes_tuple =
            args.len() != 1 && candidates.iter().any(|&id| self.may_take_tuple(id, has_receiver));

        // The real library may have more of them.
        let is_model = candidates.iter().any(|&id| self.symbols[id].flags.bundled);
        application.env = application.env.doubting(is_model);

        candidates.retain(|&id| self.has_shape(id, has_receiver, args));
        match *candidates.as_slice() {
            [] if takes_tuple || is_open_ended => return several(),
            [] => {
                return mismatch(
                    span,
                    format!("no overload of `{name}` takes {}", count(args.len(), "argument")),
                );
            }
            // Like the compiler, it then checks the arguments as for any call.
            [only] if !is_open_ended => return Ok(only),
            _ => {}
        }
        // No argument is left to decide, and a repeated parameter is the less specific.
        if let ([], &[first, second]) = (args.as_slice(), candidates.as_slice())
            && let Some(position) =
                [second, first].iter().position(|&other| self.symbols[other].repeated.is_some())
            && self.symbols[candidates[position]].param_lists == [(0, false)]
            && self.symbols[first].signature.result.same_head(&self.symbols[second].signature.result)
            && !is_open_ended
        {
            return Ok(candidates[position]);
        }

        for &id in &candidates {
            if !self.text(id).is_callable {
                self.require_callable(id, span)?;
            }
            let is_plain = self
                .first_list(id, has_receiver)
                .is_some_and(|list| list.params.len() == args.len() && !list.implicit);
            let is_plain = is_plain && self.symbols[id].repeated.is_none();
            if !is_plain || args.iter().any(|arg| arg.name.is_some()) {
                return unsupported(
                    span,
                    "a call to an overloaded function that may use a default or a named argument",
                );
            }
        }

        let Some((args, _)) = application.lists.front_mut() else { return Err(Fault::Reported) };
        for arg in args.iter_mut().filter(|arg| !arg.needs_parameter_types() && arg.tree.is_none()) {
            arg.tree = Some(self.infer(arg.term, None, env));
        }
        if args.iter().filter_map(|arg| arg.tree.as_ref()).any(|tree| self.vars.is_unknown(&tree.ty)) {
            return Err(Fault::Reported);
        }

        let fits: Vec<(FunId, Fit)> =
            candidates.iter().filter_map(|&id| Some((id, self.fit(id, has_receiver, args)?))).collect();
        let is_exact =
            args.iter().all(|arg| arg.tree.as_ref().is_some_and(|tree| self.vars.is_certain(&tree.ty)));
        match *fits.as_slice() {
            [(only, Fit::Conforms)] => Ok(only),
            _ if is_open_ended => unsupported(
                span,
                "a call that needs a conversion, to a function that may have unseen overloads,",
            ),
            // An implicit of the user's may make another overload fit as well.
            [_, ..]
                if !self.declarations.implicits.is_empty()
                    && fits.iter().all(|&(_, fit)| fit > Fit::Conforms) =>
            {
                several()
            }
            [(only, _)] => Ok(only),
            // The call to it names the argument that does not fit.
            [] => candidates.first().copied().ok_or(Fault::Reported),
            _ if is_exact => self.most_specific(&fits, has_receiver, application).map_or_else(several, Ok),
            _ => several(),
        }
    }

    /// A method without parameters is meant, or one that becomes a function of the expected arity.
    fn overload_without_arguments(
        &mut self,
        mut candidates: Vec<FunId>,
        has_receiver: bool,
        application: &Application<'a>,
    ) -> Checked<FunId> {
        let expected = application.expected.as_ref().and_then(|expected| self.vars.expected_head(expected));
        candidates.retain(|&id| {
            match (self.first_list(id, has_receiver).filter(|list| !list.implicit), &expected) {
                (Some(list), Some(Ty::Function(params, _))) => {
                    list.params.len() == params.len() || list.params.is_empty() || params.len() == 1
                }
                (Some(list), _) => list.params.is_empty() || application.wants_method_value,
                (None, _) => true,
            }
        });
        match *candidates.as_slice() {
            [only] => Ok(only),
            _ => unsupported(application.span, "an overloaded method without its arguments"),
        }
    }

    /// The first list that a call writes.
    pub(super) fn first_list(&self, id: FunId, has_receiver: bool) -> Option<&'a ParamList> {
        self.text(id)
            .param_lists()
            .get(usize::from(has_receiver && self.symbols[id].extension.is_some()))
            .copied()
    }

    fn may_take_tuple(&self, id: FunId, has_receiver: bool) -> bool {
        self.first_list(id, has_receiver).is_some_and(|list| list.params.len() == 1)
    }

    /// Whether the number of arguments, and the arity of those that are lambdas, leave it a candidate.
    fn has_shape(&self, id: FunId, has_receiver: bool, args: &[Argument]) -> bool {
        let function = &self.symbols[id];
        let Some(list) = self.first_list(id, has_receiver).filter(|list| !list.using) else {
            // Its result may have an `apply`.
            return !self.text(id).has_result
                || !(function.signature.result.is_number()
                    || matches!(function.signature.result, Ty::Boolean | Ty::Unit))
                || !function.param_lists.is_empty();
        };

        let is_repeated = list
            .params
            .last()
            .and_then(|last| last.ty.as_ref())
            .is_some_and(|tree| matches!(tree.kind, margay_parser::ast::TypeKind::Repeated(_)));
        let required =
            list.params.iter().filter(|param| param.default.is_none()).count() - usize::from(is_repeated);
        args.len() >= required && (is_repeated || args.len() <= list.params.len())
    }

    /// The types of the first list, for open type arguments.
    fn open_formals(&mut self, id: FunId, has_receiver: bool, is_generic: bool) -> Vec<Ty> {
        let function = &self.symbols[id];
        let skipped = usize::from(function.flags.method || (has_receiver && function.extension.is_some()));
        let arity = self.first_list(id, has_receiver).map_or(0, |list| list.params.len());

        let own = function.signature.type_params.iter().enumerate().map(|(position, param)| {
            let is_open = is_generic && (position >= function.inherited_types || function.flags.method);
            if is_open { self.vars.fresh() } else { Ty::Param(param.clone()) }
        });
        let types: Vec<Ty> = own.collect();

        let written = |(position, param): (usize, &crate::Local)| match &param.ty {
            Ty::Function(_, result) if function.by_name.contains(&position) => {
                result.with(&function.signature.type_params, &types)
            }
            ty => ty.with(&function.signature.type_params, &types),
        };
        function.signature.params.iter().enumerate().skip(skipped).take(arity).map(written).collect()
    }

    fn fit(&mut self, id: FunId, has_receiver: bool, args: &[Argument]) -> Option<Fit> {
        let mark = self.vars.mark();
        let formals = self.open_formals(id, has_receiver, true);
        let fits: Option<Vec<Fit>> =
            args.iter().zip(&formals).map(|(arg, formal)| self.argument_fit(arg, formal)).collect();

        // Where the type arguments of the receiver or of the call decide, their fit is not looked into.
        let function = &self.symbols[id];
        let uses_class_params = function.flags.method
            && function.inherited_types > 0
            && formals.iter().any(|formal| formal.exists(&|part| matches!(part, Ty::Var(_))));
        let is_mixed = formals.iter().any(|formal| !self.vars.is_certain(&self.vars.guess(formal)));
        self.vars.undo(mark);

        let worst = fits?.into_iter().max().unwrap_or(Fit::Conforms);
        Some(if uses_class_params || is_mixed { Fit::Perhaps } else { worst })
    }

    fn argument_fit(&mut self, arg: &Argument, formal: &Ty) -> Option<Fit> {
        let wanted = self.vars.head(formal);
        let Some(tree) = &arg.tree else {
            return match (&wanted, &arg.term.unbraced().kind) {
                (Ty::Function(types, _), TermKind::Lambda(params, _))
                    if types.len() != params.len() && types.len() != 1 =>
                {
                    None
                }
                (Ty::Function(..), _) => Some(Fit::Conforms),
                (Ty::Var(_) | Ty::Class(..), _) => Some(Fit::Perhaps),
                _ => None,
            };
        };

        let own = self.vars.head(&tree.ty);
        if self.conforms(&tree.ty, formal) {
            return Some(if self.vars.is_nothing(&own) { Fit::Perhaps } else { Fit::Conforms });
        }
        if own.widens_to(&wanted) {
            return Some(if wanted == Ty::BigInt { Fit::Converted } else { Fit::Promoted });
        }

        let is_narrowed = own == Ty::Int
            && matches!(wanted, Ty::Short | Ty::Byte | Ty::Char)
            && (tree.is_int_literal()
                || !self.vars.is_certain(&tree.ty)
                || matches!(tree.kind, TreeKind::Operation(..) | TreeKind::Call(_)));
        let is_function = matches!(wanted, Ty::Function(..))
            && !own.is_number()
            && !matches!(own, Ty::Boolean | Ty::Tuple(_));
        // A generic value may get other type arguments, or its static type may be narrower.
        let may_be_retyped = matches!(wanted, Ty::Var(_))
            || self.may_be_converted(&own, &wanted)
            || self.vars.join(&self.symbols, &own, &wanted).is_some_and(|joined| {
                let is_settled = self.vars.is_certain(&joined) && self.vars.is_certain(&tree.ty);
                !is_settled && !self.vars.head(&joined).is_number()
            });
        (is_narrowed || is_function || may_be_retyped || wanted == Ty::Unit).then_some(Fit::Perhaps)
    }

    /// The overload that wins both if promotions count as conforming, and if they do not.
    fn most_specific(
        &mut self,
        fits: &[(FunId, Fit)],
        has_receiver: bool,
        application: &Application<'a>,
    ) -> Option<FunId> {
        let best = fits.iter().map(|&(_, fit)| fit).min().filter(|&best| best < Fit::Perhaps)?;
        let is_sure = |&(id, fit): &(FunId, Fit)| {
            fit < Fit::Perhaps
                || (best == Fit::Conforms
                    && self.symbols[id].signature.type_params.is_empty()
                    && self.takes_only_numbers(id))
        };
        fits.iter().all(is_sure).then_some(())?;
        application.types.is_empty().then_some(())?;

        let mut winners = Vec::new();
        for limit in [best.max(Fit::Promoted), if best == Fit::Conforms { best } else { Fit::Converted }] {
            let applicable: Vec<FunId> =
                fits.iter().filter(|&&(_, fit)| fit <= limit).map(|&(id, _)| id).collect();
            let winner = applicable.iter().copied().find(|&own| {
                applicable.iter().all(|&other| other == own || self.beats(own, other, has_receiver))
            })?;
            if applicable.len() > 1 && !self.is_decided_by_arguments(winner, &applicable, application) {
                return None;
            }
            winners.push(winner);
        }
        winners.first().copied().filter(|first| winners.iter().all(|other| other == first))
    }

    fn takes_only_numbers(&self, id: FunId) -> bool {
        let function = &self.symbols[id];
        function
            .signature
            .params
            .iter()
            .skip(usize::from(function.flags.method))
            .all(|param| param.ty.is_number())
    }

    /// The compiler also drops the overloads whose result, or whose later lists, do not fit.
    fn is_decided_by_arguments(
        &mut self,
        winner: FunId,
        applicable: &[FunId],
        application: &Application<'a>,
    ) -> bool {
        let has_one_list = |id: FunId| {
            self.symbols[id].param_lists.len() == 1 + usize::from(self.symbols[id].extension.is_some())
        };
        if !applicable.iter().all(|&id| has_one_list(id)) || application.lists.len() > 1 {
            return false;
        }
        let Some(expected) = application.expected.clone() else { return true };
        if self.require_callable(winner, application.span).is_err() {
            return true;
        }

        let signature = self.symbols[winner].signature.clone();
        let types: Vec<Ty> = signature.type_params.iter().map(|_| self.vars.fresh()).collect();
        let is_widened = self
            .vars
            .expected_head(&expected)
            .is_some_and(|wanted| signature.result.widens_to(&wanted) && wanted != Ty::BigInt);
        (is_widened && self.symbols[winner].flags.standard)
            || self.could_conform(&signature.result.with(&signature.type_params, &types), &expected)
    }

    fn beats(&mut self, own: FunId, other: FunId, has_receiver: bool) -> bool {
        self.is_as_specific(own, other, has_receiver) && !self.is_as_specific(other, own, has_receiver)
    }

    /// Whether `other` can be applied to the parameters of `own`.
    fn is_as_specific(&mut self, own: FunId, other: FunId, has_receiver: bool) -> bool {
        let mark = self.vars.mark();
        let (these, those) =
            (self.open_formals(own, has_receiver, false), self.open_formals(other, has_receiver, true));
        let applies =
            these.iter().zip(&those).all(|(this, that)| this.widens_to(that) || self.conforms(this, that));
        self.vars.undo(mark);
        applies
    }
}
