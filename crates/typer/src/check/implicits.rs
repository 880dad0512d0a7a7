//! Implicits. Margay passes an implicit parameter on, and converts an `Int` to a `BigInt`. It does either only
//! where no other implicit in scope could be chosen instead.

use margay_ir::Span;
use margay_parser::ast::{
    DefKind, Item, Modifier, Param, ParamList, TemplateKind, TypeKind, TypeParamTree, TypeTree,
};

use crate::fault::{Checked, unsupported};
use crate::names::{Imported, Scope};
use crate::typer::{Env, Typer};
use crate::{Binding, Local, Owner, ScopeId, Tree, Ty, TypeBinding};

/// Standard classes whose instances are no functions, and so no conversions.
const NOT_FUNCTIONS: [&str; 12] = [
    "Ordering",
    "Numeric",
    "Integral",
    "Fractional",
    "Equiv",
    "CanEqual",
    "ExecutionContext",
    "Random",
    "Long",
    "Double",
    "Float",
    "Short",
];

/// An `implicit` or `given` definition outside any function.
#[derive(Clone, Copy)]
pub(crate) struct Implicit<'a> {
    owner: Owner,
    scope: ScopeId,
    type_params: &'a [TypeParamTree],
    /// The list that makes it a conversion.
    takes: Option<&'a ParamList>,
    gives: Gives<'a>,
}

#[derive(Clone, Copy)]
enum Gives<'a> {
    Written(&'a TypeTree),
    Inferred,
    /// An instance of a class of its own, with these parents.
    Instance(&'a [margay_parser::ast::Constructor]),
}

/// What is known of a written type without resolving all of it.
enum Outline {
    Known(Ty),
    /// A class of a real library, by its name.
    Unmodelled(String),
    /// A class in a file that is not given. It is trusted to be no conversion.
    Unseen,
    Anything,
}

impl<'a> Implicit<'a> {
    /// An implicit parameter of a class.
    pub fn of_parameter(param: &'a Param, owner: Owner, scope: ScopeId) -> Self {
        Self {
            owner,
            scope,
            type_params: &[],
            takes: None,
            gives: param.ty.as_ref().map_or(Gives::Inferred, Gives::Written),
        }
    }

    pub fn of(item: &'a Item, owner: Owner, scope: ScopeId) -> Option<Self> {
        let explicit =
            |lists: &'a [ParamList]| lists.iter().find(|list| !list.implicit && !list.params.is_empty());
        let implicit = Self { owner, scope, type_params: &[], takes: None, gives: Gives::Inferred };

        match item {
            Item::Def(def) if def.kind == DefKind::Given || def.modifiers.has(Modifier::Implicit) => {
                let gives = def.result.as_ref().map_or(Gives::Inferred, Gives::Written);
                Some(Self {
                    type_params: &def.type_params,
                    takes: explicit(&def.param_lists),
                    gives,
                    ..implicit
                })
            }
            Item::Template(template)
                if template.kind == TemplateKind::Given || template.modifiers.has(Modifier::Implicit) =>
            {
                Some(Self {
                    type_params: &template.type_params,
                    takes: explicit(&template.param_lists),
                    gives: Gives::Instance(&template.parents),
                    ..implicit
                })
            }
            Item::Destructure(definition) if definition.modifiers.has(Modifier::Implicit) => Some(implicit),
            _ => None,
        }
    }
}

impl<'a> Typer<'a> {
    /// The argument for an implicit parameter of type `ty`.
    pub(super) fn implicit_value(&mut self, ty: &Ty, span: Span, env: Env) -> Checked<Tree> {
        let mut candidates = self.implicit_parameters(env.scope);
        let wanted = self.vars.head(ty);
        let may_serve_as_function = matches!(wanted, Ty::Function(..))
            && candidates
                .iter()
                .any(|local| local.ty.class().is_some() && self.as_function(&local.ty).is_some());
        let may_be_another =
            !self.vars.is_certain(ty) && (candidates.len() > 1 || !self.declarations.implicits.is_empty());
        candidates.retain(|local| self.could_conform(&local.ty, ty));

        // Scala 2 prefers the most specific candidate, wherever it is defined. In Scala 3 a hidden one still counts.
        let has_rival = may_serve_as_function
            || may_be_another
            || self.implicits_near(env.scope).any(|implicit| self.may_give(implicit, &wanted));
        let is_visible = |local: &Local| {
            local.name.is_empty()
                || matches!(self.symbols.term(env.scope, &local.name), Some(Binding::Local(meant)) if meant.id == local.id)
        };

        match candidates.as_slice() {
            [only] if !has_rival && is_visible(only) => Ok(self.adapt(only.at(span), ty, env)),
            [] => unsupported(span, "an implicit argument that is not a parameter"),
            _ => unsupported(span, "an implicit argument with several candidates"),
        }
    }

    fn implicit_parameters(&self, scope: ScopeId) -> Vec<Local> {
        let of_scope =
            |scope: &Scope| if let Scope::Implicits(locals) = scope { locals.clone() } else { Vec::new() };
        self.symbols.chain(scope).flat_map(of_scope).collect()
    }

    /// Fails if an implicit in scope may convert a value of type `from`: to `to`, or else to anything.
    pub(super) fn refuse_rival_views(&self, from: &Ty, to: Option<&Ty>, span: Span, env: Env) -> Checked<()> {
        if self.has_view(&self.vars.head(from), to.map(|to| self.vars.head(to)).as_ref(), env.scope) {
            return unsupported(
                span,
                &format!("converting `{}` where an implicit in scope could do it", self.show(from)),
            );
        }
        Ok(())
    }

    /// Whether an implicit conversion of the user's may give a value of type `ty` the member `name`.
    pub(super) fn may_add_member(&self, ty: &Ty, name: &str, env: Env) -> bool {
        let ty = self.vars.head(ty);
        let is_users =
            self.symbols.member_names.contains(name) || (ty.is_number() && !name.starts_with(['e', '-']));
        is_users && self.has_view(&ty, None, env.scope)
    }

    /// Whether an implicit in scope may be a `Numeric`.
    pub(super) fn may_have_own_arithmetic(&self, scope: ScopeId) -> bool {
        let may_be_it = |tree: &TypeTree, implicit: &Implicit| match self.outline(tree, implicit) {
            Outline::Known(ty) => ty.class().is_some_and(|class| self.symbols[class].unsupported.is_some()),
            Outline::Unmodelled(name) => {
                ["Numeric", "Integral", "Fractional"].iter().any(|kind| name.contains(kind))
            }
            Outline::Unseen => false,
            Outline::Anything => true,
        };
        self.implicits_near(scope).filter(|implicit| implicit.takes.is_none()).any(|implicit| {
            matches!(implicit.gives, Gives::Inferred)
                || self.given_types(implicit.gives).any(|tree| may_be_it(tree, implicit))
        })
    }

    /// Whether new code in `scope` must convert its numbers itself.
    pub(crate) fn needs_written_conversions(&self, scope: ScopeId) -> bool {
        let has_operator =
            self.declarations.extension_names.iter().any(|name| !name.starts_with(char::is_alphabetic));
        has_operator
            || self.has_view(&Ty::Int, None, scope)
            || self.symbols.chain(scope).any(|scope| self.symbols.unseen_parent(scope).is_some())
    }

    /// Whether something in `scope` may make code well-typed that is not so by Margay's rules.
    pub(crate) fn may_have_conversions(&self, scope: ScopeId) -> bool {
        let may_import_one = |scope: &Scope| match scope {
            Scope::Import { from: Imported::Unseen(_), .. } => true,
            Scope::Import { from: Imported::Listed(listing), .. } => {
                listing.path.contains(char::is_uppercase)
            }
            Scope::Implicits(locals) => locals.iter().any(|local| self.as_function(&local.ty).is_some()),
            _ => self.symbols.unseen_parent(scope).is_some(),
        };
        !self.declarations.implicits.is_empty()
            || self.declarations.imports_unseen_givens
            || self.symbols.chain(scope).any(may_import_one)
    }

    fn has_view(&self, from: &Ty, to: Option<&Ty>, scope: ScopeId) -> bool {
        let converts = |ty: &Ty| {
            self.as_function(ty).is_some_and(|(takes, gives)| {
                accepts(&takes, from) && to.is_none_or(|to| accepts(to, &gives))
            })
        };
        // Scala 3 takes only a `Conversion` or an `implicit def` for one.
        let takes_functions = !self.symbols.is_scala_3(scope);

        let is_view = |implicit: &Implicit| match (implicit.takes, implicit.gives) {
            (Some(list), gives) => {
                let takes = list
                    .params
                    .first()
                    .and_then(|param| param.ty.as_ref())
                    .map(|tree| self.outline(tree, implicit));
                let may_take = !matches!(takes, Some(Outline::Known(ty)) if !accepts(&ty, from));
                may_take
                    && to.is_none_or(|to| self.may_give(&Implicit { takes: None, gives, ..*implicit }, to))
            }
            (None, Gives::Inferred) => true,
            (None, gives) => self.given_types(gives).any(|tree| match self.outline(tree, implicit) {
                Outline::Known(ty) => {
                    (takes_functions && converts(&ty))
                        || ty.class().is_some_and(|class| self.symbols[class].unsupported.is_some())
                }
                Outline::Unmodelled(name) => !NOT_FUNCTIONS.contains(&name.as_str()),
                Outline::Unseen => false,
                Outline::Anything => true,
            }),
        };
        (takes_functions && self.implicit_parameters(scope).iter().any(|local| converts(&local.ty)))
            || self.implicits_near(scope).any(is_view)
    }

    /// What a value of type `ty` takes and gives, if it is a function of one parameter, as Scala's collections are.
    pub(super) fn as_function(&self, ty: &Ty) -> Option<(Ty, Ty)> {
        match ty {
            Ty::Function(params, result) if params.len() == 1 => {
                Some((params[0].clone(), (**result).clone()))
            }
            Ty::Class(class, args)
                if self.symbols[*class]
                    .inherited
                    .listings
                    .iter()
                    .any(|listing| listing.extends("scala.Function1#")) =>
            {
                match (self.symbols[*class].collection, &**args) {
                    (_, [key, value]) => Some((key.clone(), value.clone())),
                    (Some(_), [element]) => Some((element.clone(), Ty::Boolean)),
                    (None, [element]) => Some((Ty::Int, element.clone())),
                    _ => Some((Ty::Unknown, Ty::Unknown)),
                }
            }
            _ => None,
        }
    }

    fn given_types(&self, gives: Gives<'a>) -> impl Iterator<Item = &'a TypeTree> {
        let (written, parents) = match gives {
            Gives::Written(tree) => (Some(tree), &[][..]),
            Gives::Instance(parents) => (None, parents),
            Gives::Inferred => (None, &[][..]),
        };
        written.into_iter().chain(parents.iter().map(|parent| &parent.ty))
    }

    /// Whether `implicit` may be a value of the type whose head is `wanted`.
    fn may_give(&self, implicit: &Implicit<'a>, wanted: &Ty) -> bool {
        if matches!(wanted, Ty::Var(_) | Ty::Function(..)) {
            return true;
        }
        let is_it = |tree: &TypeTree| match (self.outline(tree, implicit), wanted) {
            (Outline::Known(Ty::Class(class, _)), Ty::Class(other, _)) => {
                self.symbols.root(class) == self.symbols.root(*other)
                    || self.symbols[class].unsupported.is_some()
            }
            (Outline::Known(ty), _) => ty.same_head(wanted),
            (Outline::Unmodelled(name), _) => {
                matches!(name.as_str(), "Nothing" | "Null")
                    || wanted.class().is_some_and(|class| self.symbols[class].is_bundled)
            }
            (Outline::Unseen, _) => wanted.class().is_some(),
            (Outline::Anything, _) => true,
        };
        let is_own_class = matches!(implicit.gives, Gives::Instance([]))
            && wanted.class().is_some_and(|class| self.symbols[class].kind == margay_ir::ClassKind::Object);
        implicit.takes.is_none()
            && (is_own_class
                || matches!(implicit.gives, Gives::Inferred)
                || self.given_types(implicit.gives).any(is_it))
    }

    fn outline(&self, tree: &TypeTree, implicit: &Implicit) -> Outline {
        let is_generic = |name: &str| implicit.type_params.iter().any(|param| &*param.name.name == name);
        if implicit.type_params.is_empty()
            && let Ok(ty) = self.resolve_type(tree, implicit.scope)
        {
            return Outline::Known(ty);
        }

        let TypeKind::Named(path, args) = &tree.kind else { return Outline::Anything };
        match self.type_at(path, tree.span, implicit.scope) {
            _ if path.first().is_some_and(|first| is_generic(&first.name)) => Outline::Anything,
            Ok(TypeBinding::Class(class)) => {
                Outline::Known(Ty::Class(class, args.iter().map(|_| Ty::Unknown).collect()))
            }
            Ok(TypeBinding::Plain(ty)) => Outline::Known(ty),
            Ok(TypeBinding::Unmodelled(path)) => {
                Outline::Unmodelled(path.rsplit('.').next().unwrap_or_default().into())
            }
            Ok(TypeBinding::Alias(_)) => Outline::Anything,
            Ok(TypeBinding::Unsupported(_)) | Err(_) => {
                let is_own = path.last().is_some_and(|last| {
                    self.symbols.member_names.contains(&last.name)
                        || self.declarations.aliases.iter().any(|(alias, ..)| alias.name.name == last.name)
                });
                if is_own { Outline::Anything } else { Outline::Unseen }
            }
        }
    }

    /// The definitions that may be in scope.
    fn implicits_near(&self, scope: ScopeId) -> impl Iterator<Item = &Implicit<'a>> {
        self.declarations.implicits.iter().filter(move |implicit| {
            let Owner { module, class, .. } = implicit.owner;
            let is_inherited = class.is_some_and(|class| self.declarations.extended.contains(&class));

            is_inherited
                || self.symbols.chain(scope).any(|scope| match scope {
                    _ if self.symbols.unseen_parent(scope).is_some_and(|unseen| unseen.may_be_own) => true,
                    Scope::Class(around) => class == Some(*around),
                    Scope::Module(around) => class.is_none() && *around == module,
                    Scope::Import { from: Imported::Module(from), .. } => {
                        let is_exporter = self.symbols.module(*from).inherited.unseen.is_some();
                        is_exporter
                            || if class.is_some() {
                                self.symbols.module_class(*from) == class
                            } else {
                                *from == module
                            }
                    }
                    Scope::Import { from: Imported::Unseen(unseen), .. } => unseen.may_be_own,
                    _ => false,
                })
        })
    }
}

/// Whether a parameter of type `formal` may take a value of type `ty`, to go by their outermost parts.
fn accepts(formal: &Ty, ty: &Ty) -> bool {
    let is_vague = |ty: &Ty| matches!(ty, Ty::Param(_) | Ty::Var(_) | Ty::Unknown);
    is_vague(formal)
        || is_vague(ty)
        || formal.same_head(ty)
        || (ty.widens_to(formal) && *formal == Ty::Int)
        || (formal.class().is_some() && ty.class().is_some())
}
