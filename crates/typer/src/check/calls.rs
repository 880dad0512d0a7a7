//! A call to one function: its type arguments, and its lists of arguments.

use margay_ir::{FunId, Span};
use margay_parser::ast::{ArgumentStyle, ParamList, Term, TermKind, TypeKind};

use super::applications::Application;
use super::arguments::{Argument, default_tree};
use crate::fault::{Checked, Fault, outside_subset, unsupported};
use crate::names::{Names, Scope};
use crate::typer::{Env, Typer};
use crate::{Call, Local, Signature, Statement, Tree, TreeKind, Ty};

pub(super) struct Callee {
    pub function: FunId,
    /// The instance for a method, or the first argument of an extension that is selected.
    pub receiver: Option<Tree>,
    pub is_super: bool,
}

/// A call whose lists are being checked.
struct OpenCall {
    function: FunId,
    types: Vec<Ty>,
    /// The type of each parameter as a caller writes it, in terms of `types`.
    formals: Vec<Ty>,
    result: Ty,
    args: Vec<Tree>,
    /// The lists that are left out, so that the call becomes a function of them.
    missing_lists: Vec<Vec<Local>>,
    /// How many of `args` come before those lists.
    given: usize,
}

impl<'a> Typer<'a> {
    pub(super) fn call_function(
        &mut self,
        callee: Callee,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let Callee { function: id, receiver, is_super } = callee;
        self.require_callable(id, application.span)?;

        // The models of the libraries have narrower signatures, and an override inherits its defaults.
        let info = &self.symbols[id];
        let has_rival = self.declarations.extension_names.contains(&info.name) && info.flags.method;
        let is_model = info.flags.bundled;
        let is_override = info.receiver_class().is_some_and(|class| self.symbols[class].parent.is_some());
        application.env = application
            .env
            .doubting(has_rival || is_model || is_override || self.may_override_unmodelled(id));

        let given_lists = usize::from(self.symbols[id].extension.is_some() && receiver.is_some());
        let mut call = self.open_call(id, receiver, application)?;
        let lists = &self.text(id).param_lists()[given_lists..];

        for (position, list) in lists.iter().enumerate() {
            let taken = application
                .lists
                .front()
                .is_some_and(|(_, style)| !list.using || *style == ArgumentStyle::Using);
            let args = taken.then(|| application.lists.pop_front()).flatten();

            // Earlier lists fix type arguments by themselves: `foldLeft(0)(..)` folds `Int`s.
            if application.lists.is_empty() && lists[position + 1..].iter().all(|later| later.implicit) {
                self.expect_of_call(&call, list, args.is_some(), application);
            }
            match args {
                Some((_, ArgumentStyle::Using)) if !list.implicit => {
                    return unsupported(application.span, "`using` for a plain parameter");
                }
                Some((args, _)) => self.add_list(&mut call, list, args, application)?,
                None => self.add_missing_list(&mut call, list, application)?,
            }
        }
        if lists.is_empty()
            && let Some(expected) = application.expected_result()
        {
            self.vars.expect(&self.symbols, &call.result, &expected);
        }

        self.refuse_discarded_arguments(&call, application)?;
        Ok(self.close_call(call, is_super, application))
    }

    fn open_call(
        &mut self,
        id: FunId,
        receiver: Option<Tree>,
        application: &mut Application<'a>,
    ) -> Checked<OpenCall> {
        let mut info = self.symbols[id].clone();
        if info.flags.standard {
            self.generalise_signature(&mut info, receiver.as_ref());
        }
        if !info.widened.is_empty() && !application.types.is_empty() {
            return unsupported(application.span, "a type argument to a method with a lower bound");
        }

        let mut types: Vec<Ty> = match &receiver {
            Some(receiver) if info.flags.method => self.parts_of(&receiver.ty),
            _ => info.signature.type_params[..info.inherited_types].iter().cloned().map(Ty::Param).collect(),
        };
        for &position in &info.widened {
            types[position] = self.vars.fresh();
        }
        let of_extension =
            info.extension.filter(|_| receiver.is_some()).map_or(0, |extension| extension.type_params);
        types.extend((0..of_extension).map(|_| self.vars.fresh()));
        types.extend(
            self.type_arguments(info.signature.type_params.len().saturating_sub(types.len()), application)?,
        );

        let instance = |ty: &Ty| ty.with(&info.signature.type_params, &types);
        let written = |(position, param): (usize, &Local)| match &param.ty {
            Ty::Function(_, result) if info.by_name.contains(&position) => instance(result),
            ty => instance(ty),
        };
        let formals: Vec<Ty> = info.signature.params.iter().enumerate().map(written).collect();

        // An override in a subclass may have a narrower result.
        let mut result = instance(&info.signature.result);
        if let Some(receiver) =
            receiver.as_ref().filter(|_| self.vars.has_part(&result, &|part| part.class().is_some()))
        {
            result = self.vars.as_certain_as(&result, &receiver.ty);
        }
        let args: Vec<Tree> =
            receiver.into_iter().map(|receiver| self.adapt(receiver, &formals[0], application.env)).collect();
        Ok(OpenCall {
            function: id,
            given: args.len(),
            types,
            formals,
            result,
            args,
            missing_lists: Vec::new(),
        })
    }

    /// Lets the expected type bound the type arguments, before the last `list` is checked.
    fn expect_of_call(
        &mut self,
        call: &OpenCall,
        list: &ParamList,
        has_arguments: bool,
        application: &Application<'a>,
    ) {
        let is_applied =
            has_arguments || list.implicit || (list.params.is_empty() && !self.wants_function(application));
        let expected = application.expected.as_ref().filter(|expected| self.vars.head(expected) != Ty::Unit);

        if let Some(expected) = expected.filter(|_| is_applied && call.missing_lists.is_empty()) {
            self.vars.expect(&self.symbols, &call.result, expected);
        }
    }

    fn wants_function(&self, application: &Application<'a>) -> bool {
        let expected = application.expected.as_ref().and_then(|expected| self.vars.expected_head(expected));
        application.wants_method_value
            || matches!(expected, Some(Ty::Function(params, _)) if params.is_empty())
    }

    fn add_list(
        &mut self,
        call: &mut OpenCall,
        list: &'a ParamList,
        args: Vec<Argument<'a>>,
        application: &Application<'a>,
    ) -> Checked<()> {
        let (span, env, first) = (application.span, application.env, call.args.len());
        let formals = call.formals[first..][..list.params.len()].to_vec();

        // Scala's sets and maps also add or remove several elements, and may get a wider type for that.
        let is_scalas = self.symbols[call.function].intrinsic.is_some()
            && self.symbols[call.function]
                .receiver_class()
                .is_some_and(|class| self.symbols.module_path(self.symbols[class].module) == "scala");
        let has_written_type =
            matches!(call.args.first().map(|receiver| &receiver.kind), Some(TreeKind::Local(_)));
        if is_scalas && !has_written_type && args.len() > formals.len() {
            return unsupported(span, "several elements, or a tuple in one pair of parentheses,");
        }

        if let Some(position) = self.symbols[call.function]
            .repeated
            .filter(|position| (first..first + formals.len()).contains(position))
        {
            let (mut args, fixed) = (args, position - first);
            let repeated = args.split_off(fixed.min(args.len()));
            call.args.extend(self.positional_arguments(args, &formals[..fixed], span, env)?);
            call.args.push(self.repeated_argument(call.function, repeated, &formals[fixed], span, env)?);
        } else {
            let given = self.named_arguments(args, &list.params, &formals, span, env)?;
            if given.iter().any(Option::is_none) && self.may_be_overridden_elsewhere(call) {
                return unsupported(
                    span,
                    "a default argument that a subclass in another program may override",
                );
            }
            for (position, (tree, formal)) in given.into_iter().zip(formals).enumerate() {
                let default = || {
                    Some(default_tree(self.default_of(call.function, list, first, position)?, formal, span))
                };
                let tree = tree.or_else(default).ok_or(Fault::Reported)?;
                call.args.push(tree);
            }
        }
        call.given = call.args.len();
        Ok(())
    }

    /// An intrinsic function takes the elements, whose type is `formal`. Any other takes a sequence of them.
    fn repeated_argument(
        &mut self,
        id: FunId,
        args: Vec<Argument<'a>>,
        formal: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let is_intrinsic = self.symbols[id].intrinsic.is_some();
        if let [Argument { term: Term { kind: TermKind::Spread(sequence), .. }, name: None, .. }] = args[..]
            && !is_intrinsic
        {
            let spread = self.infer(sequence, Some(formal), env);

            // Scala 3 does not copy it.
            if self.symbols.has_writes && self.sequence_kind(&spread.ty) == Some(crate::Sequence::Array) {
                return crate::fault::instead(
                    sequence.span,
                    "an array as repeated arguments",
                    "spread its `toList`",
                );
            }

            return Ok(self.adapt(spread, formal, env));
        }

        let each =
            if is_intrinsic { formal.clone() } else { self.parts_of(formal).pop().unwrap_or(Ty::Unknown) };
        let each_formal = vec![each.clone(); args.len()];
        let elements = Tree::new(
            TreeKind::Repeated(self.positional_arguments(args, &each_formal, span, env)?),
            each,
            span,
        );
        if is_intrinsic { Ok(elements) } else { self.sequence_literal(elements, formal) }
    }

    fn may_be_overridden_elsewhere(&self, call: &OpenCall) -> bool {
        let function = &self.symbols[call.function];
        let class = call.args.first().and_then(|receiver| self.vars.head(&receiver.ty).class());
        function.flags.method
            && !function.is_final
            && class.is_some_and(|class| !self.symbols[class].openings.is_empty())
    }

    /// The function that gives the default of a parameter in `list`, which starts at the position `first`.
    fn default_of(&mut self, id: FunId, list: &'a ParamList, first: usize, position: usize) -> Option<FunId> {
        let info = self.symbols[id].clone();
        let result = match &info.signature.params[first + position].ty {
            Ty::Function(_, result) if list.params[position].by_name => (**result).clone(),
            ty => ty.clone(),
        };

        let mut later = Names::default();
        for param in &info.signature.params[first..] {
            later.refuse_term(
                &param.name,
                outside_subset(Span::default(), "a default argument that names a later parameter"),
            );
        }
        let scope = self.symbols.push(Scope::Names(later), info.scope);
        let signature =
            Signature { params: info.signature.params[..first].to_vec(), result, ..info.signature };
        self.default_argument(&list.params, position, signature, info.owner, scope)
    }

    fn add_missing_list(
        &mut self,
        call: &mut OpenCall,
        list: &ParamList,
        application: &mut Application<'a>,
    ) -> Checked<()> {
        let formals = call.formals[call.args.len()..][..list.params.len()].to_vec();

        if list.implicit {
            call.types.iter().for_each(|ty| self.vars.fix_if_bounded(ty));
            for formal in &formals {
                let value = self.implicit_value(formal, application.span, application.env)?;
                call.args.push(value);
            }
        } else if !formals.is_empty() || !call.missing_lists.is_empty() || self.wants_function(application) {
            let is_special = |param: &margay_parser::ast::Param| {
                param.by_name
                    || matches!(param.ty.as_ref().map(|tree| &tree.kind), Some(TypeKind::Repeated(_)))
            };
            if list.params.iter().any(is_special) {
                return unsupported(
                    application.span,
                    "a method with a by-name or repeated parameter as a function",
                );
            }

            let params: Vec<Local> = formals.into_iter().map(|ty| self.local("x", ty)).collect();
            call.args.extend(params.iter().map(|param| param.at(Span::default())));
            call.missing_lists.push(params);
            application.wants_method_value = false;
        }
        Ok(())
    }

    /// Where `Unit` is expected of a generic call, Scala 2 makes that its type argument, and drops the values of
    /// its arguments. Scala 3 keeps them, and a function that compares them can tell.
    fn refuse_discarded_arguments(&self, call: &OpenCall, application: &Application<'a>) -> Checked<()> {
        if self.symbols[call.function].intrinsic.is_some()
            && call.args.iter().any(|arg| matches!(arg.kind, TreeKind::Discarded(_)))
        {
            return unsupported(application.span, "a value in the place of an element of type `Unit`");
        }

        let is_unit_expected =
            application.expected_result().is_some_and(|expected| self.vars.head(&expected) == Ty::Unit);
        let is_generic =
            matches!(call.result, Ty::Var(_)) && self.vars.head(&self.vars.guess(&call.result)) != Ty::Unit;
        let can_compare =
            call.formals.iter().filter(|&formal| formal.exists(&|part| *part == call.result)).count() > 1;

        if is_unit_expected
            && is_generic
            && can_compare
            && !self.symbols[call.function].flags.bundled
            && !self.symbols.is_scala_3(application.env.scope)
        {
            return unsupported(application.span, "a generic call whose result is dropped");
        }
        Ok(())
    }

    fn close_call(&mut self, call: OpenCall, is_super: bool, application: &Application<'a>) -> Tree {
        let OpenCall { function, types, formals, result, args, missing_lists, given } = call;
        let span = application.span;

        if let Some(expected) = application.expected.as_ref().filter(|_| !missing_lists.is_empty()) {
            let as_function = |result: Ty, params: &Vec<Local>| {
                Ty::function(params.iter().map(|param| param.ty.clone()), result)
            };
            self.vars.expect(
                &self.symbols,
                &missing_lists.iter().rfold(result.clone(), as_function),
                expected,
            );
        }
        let own_types = self.own_variables(function, &types);
        own_types.iter().for_each(|ty| self.vars.solve(ty));

        let (mut evaluated, mut settled) = (Vec::new(), Vec::new());
        for (position, (arg, formal)) in args.into_iter().zip(&formals).enumerate() {
            let mut arg = if types.is_empty() { arg } else { self.settled(arg, formal, application) };

            if self.symbols[function].by_name.contains(&position) {
                let ty = Ty::function([], arg.ty.clone());
                arg = Tree::new(TreeKind::Delayed(arg.into()), ty, span);
            } else if position < given
                && !missing_lists.is_empty()
                && !matches!(arg.kind, TreeKind::Local(_) | TreeKind::Default(_))
            {
                // A method that becomes a function evaluates the arguments that it has at once.
                let local = self.local("", arg.ty.clone());
                evaluated.push(Statement::Val(
                    local.clone(),
                    std::mem::replace(&mut arg, local.at(Span::default())),
                ));
            }
            settled.push(arg);
        }

        let call = Tree::new(
            TreeKind::Call(Call { function, types: types.into(), args: settled, is_super }),
            result,
            span,
        );
        Tree::block(
            evaluated,
            missing_lists.into_iter().rfold(call, |body, params| Tree::lambda(params, body, span)),
            span,
        )
    }

    /// Those of the type arguments of a call to `id` that it infers itself.
    fn own_variables(&self, id: FunId, types: &[Ty]) -> Vec<Ty> {
        let is_own = |position: &usize| {
            *position >= self.symbols[id].inherited_types || self.symbols[id].widened.contains(position)
        };
        (0..types.len()).filter(is_own).map(|position| types[position].clone()).collect()
    }

    fn settled(&mut self, mut arg: Tree, formal: &Ty, application: &Application<'a>) -> Tree {
        if let TreeKind::Call(call) = &mut arg.kind
            && arg.span.is_empty()
            && matches!(call.args[..], [Tree { kind: TreeKind::Repeated(_), .. }])
        {
            let each = call.types[0].clone();
            call.args = std::mem::take(&mut call.args)
                .into_iter()
                .map(|all| self.settled(all, &each, application))
                .collect();
            return arg;
        }
        let TreeKind::Repeated(each) = arg.kind else {
            return self.settled_argument(arg, formal, application.env);
        };
        let each = each.into_iter().map(|one| self.settled_argument(one, formal, application.env)).collect();
        Tree::new(TreeKind::Repeated(each), self.vars.pinned(formal), arg.span)
    }
}
