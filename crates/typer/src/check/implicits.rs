//! What the implicits in scope may be. Margay applies a rule of its own, such as the conversion of an `Int` to a
//! `BigInt`, only where none of them could be chosen instead.

use margay_ir::Span;
use margay_parser::ast::{
    DefKind, Item, Modifier, Param, ParamList, Template, TemplateKind, TypeKind, TypeParamTree, TypeTree,
};

use crate::fault::{Checked, unsupported};
use crate::names::{Imported, Scope};
use crate::typer::{Env, Typer};
use crate::{Local, Owner, ScopeId, Ty, TypeBinding};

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
    pub(super) owner: Owner,
    /// Of the whole definition.
    pub(super) span: Span,
    /// Present if it is a class or an object.
    pub(super) template: Option<&'a Template>,
    scope: ScopeId,
    type_params: &'a [TypeParamTree],
    /// The list that makes it a conversion.
    pub(super) takes: Option<&'a ParamList>,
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
            span: param.name.span,
            template: None,
            scope,
            type_params: &[],
            takes: None,
            gives: param.ty.as_ref().map_or(Gives::Inferred, Gives::Written),
        }
    }

    /// False for an implicit class that is known to have no member of that name.
    pub(super) fn may_have(&self, name: &str) -> bool {
        let is_closed = |own: &&Template| {
            own.kind == TemplateKind::Class
                && own.parents.iter().all(|parent| {
                    crate::syntax::type_name(&parent.ty).is_some_and(|name| &**name == "AnyVal")
                })
                && !own.body.iter().any(|item| matches!(item, Item::Export(_)))
        };
        self.template
            .filter(is_closed)
            .is_none_or(|own| crate::declare::member_names(own).any(|member| &*member.name == name))
    }

    pub fn of(item: &'a Item, owner: Owner, scope: ScopeId) -> Option<Self> {
        let explicit =
            |lists: &'a [ParamList]| lists.iter().find(|list| !list.implicit && !list.params.is_empty());
        let implicit = Self {
            owner,
            span: Span::default(),
            template: None,
            scope,
            type_params: &[],
            takes: None,
            gives: Gives::Inferred,
        };

        match item {
            Item::Def(def) if def.kind == DefKind::Given || def.modifiers.has(Modifier::Implicit) => {
                let gives = def.result.as_ref().map_or(Gives::Inferred, Gives::Written);
                Some(Self {
                    span: def.span,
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
                    span: template.span,
                    template: Some(template),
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
    pub(super) fn implicit_parameters(&self, scope: ScopeId) -> Vec<Local> {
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
        is_users && self.has_view_among(&ty, None, env.scope, |implicit| implicit.may_have(name))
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
        self.has_view_among(from, to, scope, |_| true)
    }

    pub(super) fn has_view_among(
        &self,
        from: &Ty,
        to: Option<&Ty>,
        scope: ScopeId,
        counts: impl Fn(&Implicit) -> bool,
    ) -> bool {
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
            || self.implicits_near(scope).filter(|implicit| counts(implicit)).any(is_view)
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
    pub(super) fn may_give(&self, implicit: &Implicit<'a>, wanted: &Ty) -> bool {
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
    pub(super) fn implicits_near(&self, scope: ScopeId) -> impl Iterator<Item = &Implicit<'a>> {
        let is_in_library =
            self.symbols.chain(scope).any(|scope| matches!(scope, Scope::File { file: u32::MAX, .. }));
        self.declarations.implicits.iter().filter(move |_| !is_in_library).filter(move |implicit| {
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
