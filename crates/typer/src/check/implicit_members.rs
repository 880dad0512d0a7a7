//! Members that a value gets from an implicit class, or from its `Ordering`.

use margay_ir::ClassId;
use margay_parser::ast::{ArgumentStyle, Ident, TemplateKind};

use super::Implicit;
use super::applications::Application;
use super::arguments::Argument;
use super::members::ADDED_TO_ALL;
use crate::fault::{Checked, Fault, unsupported};
use crate::names::{Imported, Scope};
use crate::typer::{Env, Typer};
use crate::{Tree, Ty, TypeBinding, syntax};

/// The method of `Ordering` that each stands for.
const COMPARISONS: [(&str, &str); 7] = [
    ("<", "lt"),
    ("<=", "lteq"),
    (">", "gt"),
    (">=", "gteq"),
    ("compare", "compare"),
    ("max", "max"),
    ("min", "min"),
];

impl<'a> Typer<'a> {
    /// The receiver as an instance of the one implicit class that gives it this member, if any conversion may.
    pub(super) fn converted_for_member(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        env: Env,
    ) -> Checked<Option<Tree>> {
        let ty = self.vars.head(&receiver.ty);
        let refuse = || {
            unsupported(
                name.span,
                &format!("`{}`, which an implicit conversion may give its meaning,", name.name),
            )
        };
        if !self.may_add_member(&receiver.ty, &name.name, env) {
            return Ok(None);
        }

        let near: Vec<Implicit<'a>> = self
            .implicits_near(env.scope)
            .filter(|implicit| implicit.may_have(&name.name))
            .copied()
            .collect();
        let is_class = |implicit: &Implicit| {
            implicit.template.is_some_and(|template| template.kind == TemplateKind::Class)
        };
        let is_standard = self.added_listings(&ty).iter().any(|listing| listing.has_term(&name.name))
            || super::specifications::decoration(&ty, &name.name).is_some()
            || (ADDED_TO_ALL.contains(&&*name.name) && &*name.name != "+");
        if is_standard
            || !self.vars.is_certain(&receiver.ty)
            || self.has_view_among(&ty, None, env.scope, |implicit| !is_class(implicit))
        {
            return refuse();
        }

        let mut classes = Vec::new();
        for implicit in near.iter().filter(|implicit| is_class(implicit)) {
            let Some(class) = self.visible_class(implicit, env) else { return refuse() };
            self.require_supported(class, name.span)?;
            classes.extend(self.wraps(class, &receiver.ty).then_some(class));
        }
        let [class] = classes[..] else { return refuse() };

        let mut application = Application::new([], None, receiver.span, env.doubting(true));
        application.lists.push_back((vec![Argument::checked(self, receiver.clone())], ArgumentStyle::Plain));
        self.construct(class, &mut application).map(Some)
    }

    fn visible_class(&self, implicit: &Implicit, env: Env) -> Option<ClassId> {
        let template = implicit.template?;
        match self.symbols.ty(env.scope, &template.name.name)? {
            TypeBinding::Class(class) if self.symbols[class].span == template.name.span => Some(class),
            _ => None,
        }
    }

    fn wraps(&mut self, class: ClassId, ty: &Ty) -> bool {
        let types: Vec<Ty> = self.symbols[class].type_params.iter().map(|_| self.vars.fresh()).collect();
        let fields = self.symbols.field_types(class, &Ty::Class(class, types.into()));
        matches!(fields.as_slice(), [only] if self.could_conform(ty, only) || self.vars.head(ty).widens_to(only))
    }

    /// The ordering by which `a < b` or the like compares, where a bound or an import gives the value that operator.
    pub(super) fn ordering_for_member(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        env: Env,
    ) -> Checked<Option<Tree>> {
        let Some(class) = self
            .symbols
            .standard_class("scala.Ordering")
            .filter(|_| COMPARISONS.iter().any(|(own, _)| *own == &*name.name))
        else {
            return Ok(None);
        };
        let ty = self.vars.fixed(&receiver.ty);
        if !matches!(&*name.name, "max" | "min")
            && let Some(ordering) = self.ordering_of_bound(&ty, name.span, env)
        {
            return ordering.map(Some);
        }

        let gives_operators = |scope: &Scope| match scope {
            Scope::Import { from: Imported::Module(module), names, wildcard, .. } => {
                Some(*module) == self.symbols.standard_module("scala.Ordered")
                    && (*wildcard || names.iter().any(|(own, _)| &**own == "orderingToOrdered"))
            }
            Scope::Import { from: Imported::Unseen(unseen), .. } => {
                !unseen.may_be_own
                    && ["Ordering.Implicits`", "Ordered`"].iter().any(|end| unseen.source.ends_with(end))
            }
            Scope::Import { from: Imported::Listed(listing), .. } => listing.path == "scala.math.Ordered",
            _ => false,
        };
        let is_compared = matches!(self.vars.head(&ty), Ty::Param(_) | Ty::Tuple(_) | Ty::Class(..))
            && self.sequence_kind(&ty).is_none();
        if !is_compared || !self.symbols.chain(env.scope).any(gives_operators) {
            return Ok(None);
        }
        self.implicit_value(&Ty::Class(class, [ty].into()), name.span, env).map(Some)
    }

    pub(super) fn compare_by(
        &mut self,
        ordering: Tree,
        receiver: Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (_, method) = COMPARISONS.iter().find(|(own, _)| *own == &*name.name).ok_or(Fault::Reported)?;
        let first = Argument::checked(self, receiver);
        let Some((args, _)) = application.lists.front_mut() else {
            return unsupported(name.span, "this method as a function, without `(_)`,");
        };
        args.insert(0, first);
        self.member(
            Tree { span: Default::default(), ..ordering },
            &syntax::ident(method, name.span),
            application,
        )
    }
}
