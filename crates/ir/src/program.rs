//! Programs: classes and functions.

use crate::{Exception, Expr, Fresh, Kind, Literal, Name, Op, Span, Type, TypeMap, TypeParam, Types, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Abstract,
    Case,
    Object,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    pub kind: ClassKind,
    /// Those of the root. One that the class fixes to `Nothing` is still here, and no field mentions it.
    pub type_params: Vec<TypeParam>,
    /// For each type parameter.
    pub is_covariant: Vec<bool>,

    pub parent: Option<ClassId>,
    pub fields: Vec<Field>,
    /// The case classes and objects at or below this class, in source order.
    pub constructors: Vec<ClassId>,
    /// The classes at or below this one that other programs may extend. A proof covers such subclasses too.
    pub openings: Vec<ClassId>,
    /// A predicate on `this`, from the `require`s in the class body.
    pub invariant: Option<FunId>,
}

#[derive(Clone, Debug)]
pub struct Postcondition {
    pub result: Var,
    pub condition: Expr,
}

impl Postcondition {
    /// The condition, said of `value`.
    pub fn of(&self, value: &Expr) -> Expr {
        match value.as_var() {
            Some(_) => self.condition.with(&self.result, value),
            None => Expr::let_in(self.result.clone(), value.clone(), self.condition.clone()),
        }
    }
}

/// Why a function is outside the supported subset.
#[derive(Clone, Debug)]
pub struct Unsupported {
    pub span: Span,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Flags {
    /// The first parameter is `this`.
    pub method: bool,
    /// Lifted out of another function.
    pub local: bool,
    /// A local function whose precondition says less than is known where it is defined.
    pub partial_context: bool,
    /// Marked `@library`: its contract and termination are taken on trust.
    pub trusted: bool,
    /// An override has a `require` that this method does not state. It is part of `pre` all the same.
    pub has_unstated_require: bool,
    /// Part of the library that ships with Margay.
    pub bundled: bool,
    /// Marked `@induct` or `@traceInduct`.
    pub induct: bool,
    /// Marked `@tailCalls` or `@tailrec`: it must recur, and only as the last thing that it does.
    pub tail_recursive: bool,
    /// Marked `@ghost`: it serves specifications, and new code must not call it.
    pub ghost: bool,
    /// Marked `@opaque`: proofs know calls to it by its contract alone.
    pub opaque: bool,
    /// Stainless's `unfold`, which shows the body behind its argument even if that is opaque.
    pub reveals: bool,
    /// A `val` of a class, which is evaluated whenever an instance is built.
    pub initialises: bool,
    /// Made by the front end, as a class invariant is.
    pub synthetic: bool,
    /// Marked `@wrapping`: its own arithmetic may overflow, even where that is otherwise a failure.
    pub wrapping: bool,
    /// A model of a part of Scala's own library. Its postcondition is for proofs, and is never run.
    pub standard: bool,
    /// What the JVM throws if the precondition is false, where that is known.
    pub raises: Option<Exception>,
    /// It stands for a loop in the function around it.
    pub is_loop: bool,
    /// A local function without a contract. It need only be right for the calls that the code around it makes.
    pub infers_contract: bool,
    /// Its result also has the final values of the variables that it changes.
    pub returns_state: bool,
    /// It evaluates elements that the JVM may skip, so a failure in it need not be real.
    pub is_too_eager: bool,
    /// It uses `old`, `snapshot` or `freshCopy`, which copy nothing on the JVM.
    pub takes_snapshots: bool,
    pub list_role: Option<ListRole>,
}

/// A method of Scala's `List` that laws and invariants are stated with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListRole {
    Append,
    Content,
    Length,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// The object or class that declares it, with the objects around that.
    pub owner: Name,
    pub type_params: Vec<TypeParam>,
    pub params: Vec<Var>,
    /// How many parameters, at the end, stand for the variables that a local function captures.
    pub captured: usize,
    pub result: Type,
    pub pre: Option<Expr>,
    pub post: Option<Postcondition>,
    /// The user's termination measure, compared lexicographically; empty if there is none.
    pub decreases: Vec<Expr>,
    /// Absent if only the contract is known.
    pub body: Option<Expr>,
    pub unsupported: Option<Unsupported>,
    pub flags: Flags,
    /// Where its name is written.
    pub span: Span,
}

impl Function {
    /// Whether it is stated with `holds`, so that its body is a claim.
    pub fn is_law(&self) -> bool {
        self.post.as_ref().is_some_and(|post| post.condition.as_var() == Some(&post.result))
    }

    /// `Owner.name`.
    pub fn display_name(&self) -> String {
        match self.owner.rsplit('.').next() {
            Some(owner) if !owner.is_empty() => format!("{owner}.{}", self.name),
            _ => self.name.to_string(),
        }
    }

    /// All code that runs in a call, contracts included.
    pub fn code(&self) -> impl Iterator<Item = &Expr> {
        self.pre
            .iter()
            .chain(&self.decreases)
            .chain(&self.body)
            .chain(self.post.iter().map(|post| &post.condition))
    }

    pub fn map_code(&mut self, mut change: impl FnMut(&Expr) -> Expr) {
        let post = self.post.iter_mut().map(|post| &mut post.condition);
        for code in self.pre.iter_mut().chain(&mut self.decreases).chain(&mut self.body).chain(post) {
            *code = change(code);
        }
    }

    /// Whether the body calls `own`, which is this function, and does so only in tail position.
    pub fn recurs_in_tail_position(&self, own: FunId) -> bool {
        fn tail_calls(code: &Expr, own: FunId) -> usize {
            match code.kind() {
                Kind::Op(Op::Call(callee, _), _) => usize::from(*callee == own),
                Kind::Op(Op::If | Op::And | Op::Or | Op::Assert(_), parts) => {
                    parts[1..].iter().map(|part| tail_calls(part, own)).sum()
                }
                Kind::Let(_, _, rest) => tail_calls(rest, own),
                Kind::Match(_, cases) => cases.iter().map(|case| tail_calls(&case.body, own)).sum(),
                _ => 0,
            }
        }

        let is_own_call =
            |inner: &Expr| matches!(inner.as_op(), Some((Op::Call(callee, _), _)) if *callee == own);
        self.body
            .as_ref()
            .is_some_and(|body| tail_calls(body, own) == body.find_all(is_own_call).len().max(1))
    }

    /// The positions at which this method passes elements of its receiver to its parameter at `position`, if its
    /// signature gives it nothing else to pass there.
    pub fn element_positions(&self, position: usize) -> Option<Vec<usize>> {
        let (receiver, others) = self.params.split_first()?;
        let (&[element @ Type::Param(_)], Type::Function(params, _)) =
            (receiver.ty.parts().as_slice(), &self.params.get(position)?.ty)
        else {
            return None;
        };

        let has_element = |ty: &Type| ty.exists(&|part| part == element);
        let supplies_none = |ty: &Type| match ty {
            Type::Function(params, result) => {
                !has_element(result) && params.iter().all(|own| own == element || !has_element(own))
            }
            _ => !has_element(ty),
        };
        let is_closed = others.iter().all(|param| supplies_none(&param.ty))
            && !self.result.exists(&|part| matches!(part, Type::Function(..)));
        is_closed.then(|| (0..params.len()).filter(|&own| params[own] == *element).collect())
    }

    pub fn has_holes(&self) -> bool {
        self.body.as_ref().is_some_and(|body| body.exists(Expr::is_hole))
    }

    pub fn precondition(&self) -> Expr {
        self.pre.clone().unwrap_or_else(|| Expr::boolean(true))
    }

    /// Its own type parameters, as the type arguments of a recursive call.
    pub fn own_types(&self) -> Types {
        self.type_params.iter().cloned().map(Type::Param).collect()
    }

    /// `code` of this function, in terms of a call's types and arguments.
    pub fn instantiate(&self, code: &Expr, types: &[Type], args: &[Expr]) -> Expr {
        let types = TypeMap::new(&self.type_params, types);
        let replacements: Vec<_> = self.params.iter().cloned().zip(args.iter().cloned()).collect();
        code.map_types(&|ty| types.apply(ty)).substitute(&replacements)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    /// Gives variables that the program does not use.
    pub fresh: Fresh,
}

impl std::ops::Index<ClassId> for Program {
    type Output = Class;

    fn index(&self, id: ClassId) -> &Class {
        &self.classes[id.0 as usize]
    }
}

impl std::ops::IndexMut<ClassId> for Program {
    fn index_mut(&mut self, id: ClassId) -> &mut Class {
        &mut self.classes[id.0 as usize]
    }
}

impl std::ops::Index<FunId> for Program {
    type Output = Function;

    fn index(&self, id: FunId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl std::ops::IndexMut<FunId> for Program {
    fn index_mut(&mut self, id: FunId) -> &mut Function {
        &mut self.functions[id.0 as usize]
    }
}

impl Program {
    pub fn function_ids(&self) -> impl Iterator<Item = FunId> + Clone + use<> {
        (0..self.functions.len() as u32).map(FunId)
    }

    /// The class, then its parent, and so on.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    pub fn root(&self, class: ClassId) -> ClassId {
        self.ancestors(class).last().unwrap_or(class)
    }

    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        self.ancestors(class).any(|ancestor| ancestor == of)
    }

    pub fn is_subtype(&self, ty: &Type, of: &Type) -> bool {
        match (ty, of) {
            (Type::Class(a, these), Type::Class(b, those)) => {
                let mut args = these.iter().zip(those.iter()).zip(&self[*b].is_covariant);
                self.is_subclass(*a, *b)
                    && args.all(|((this, that), &varies)| {
                        this == that || (varies && self.is_subtype(this, that))
                    })
            }
            (Type::Tuple(these), Type::Tuple(those)) => {
                these.len() == those.len()
                    && these.iter().zip(those.iter()).all(|(a, b)| self.is_subtype(a, b))
            }
            _ => ty == of,
        }
    }

    /// `ty` with every class replaced by the root of its hierarchy.
    pub fn erase(&self, ty: &Type) -> Type {
        let erased = ty.map_parts(|part| self.erase(part));
        ty.class().map_or(erased.clone(), |class| erased.at_class(self.root(class)))
    }

    /// The constructors of a class type; none for any other type.
    pub fn constructors(&self, ty: &Type) -> &[ClassId] {
        ty.class().map_or(&[], |class| &self[class].constructors)
    }

    /// Of a list or an option: the constructor that has fields, and the one that has none.
    pub fn list_constructors(&self, ty: &Type) -> Option<(ClassId, ClassId)> {
        let constructors = &self[self.root(ty.class()?)].constructors;
        let find = |is_empty: bool| {
            constructors.iter().copied().find(|&own| self[own].fields.is_empty() == is_empty)
        };
        find(false).zip(find(true))
    }

    /// The field types of `constructor`, when it builds a value of type `ty`.
    pub fn field_types(&self, constructor: ClassId, ty: &Type) -> Vec<Type> {
        let class = &self[constructor];
        let types = match ty {
            Type::Class(_, args) => TypeMap::new(&class.type_params, args),
            _ => TypeMap::default(),
        };
        class.fields.iter().map(|field| types.apply(&field.ty)).collect()
    }

    /// The invariants that a new instance of `class` must meet, the root's first.
    pub fn invariants(&self, class: ClassId) -> Vec<FunId> {
        let mut invariants: Vec<_> =
            self.ancestors(class).filter_map(|class| self[class].invariant).collect();
        invariants.reverse();
        invariants
    }

    /// The `val`s that are evaluated when an instance of `class` is built.
    pub fn initialisers(&self, class: ClassId) -> Vec<FunId> {
        let is_run = |function: &Function| {
            let owner = function.params.first().and_then(|this| this.ty.class());
            function.flags.initialises && owner.is_some_and(|owner| self.is_subclass(class, owner))
        };
        self.function_ids().filter(|&id| is_run(&self[id])).collect()
    }

    /// Whether a value of type `ty` can hold, at any depth, a value whose type passes `test`.
    pub fn can_hold(&self, ty: &Type, test: &impl Fn(&Type) -> bool) -> bool {
        let mut seen = Vec::new();
        let mut pending = vec![ty];

        while let Some(ty) = pending.pop() {
            if test(ty) {
                return true;
            }
            pending.extend(ty.parts());
            for &constructor in self.constructors(ty) {
                if !seen.contains(&constructor) {
                    seen.push(constructor);
                    pending.extend(self[constructor].fields.iter().map(|field| &field.ty));
                }
            }
        }
        false
    }

    /// Whether a value of type `ty` can hold an instance of a class with an invariant.
    pub fn has_invariants(&self, ty: &Type) -> bool {
        self.can_hold(ty, &|ty| self.constructors(ty).iter().any(|&class| !self.invariants(class).is_empty()))
    }

    pub fn has_functions(&self, ty: &Type) -> bool {
        self.can_hold(ty, &|ty| matches!(ty, Type::Function(..)))
    }

    pub fn call(&self, function: FunId, types: Types, args: Vec<Expr>) -> Expr {
        let result = TypeMap::new(&self[function].type_params, &types).apply(&self[function].result);
        Expr::op(Op::Call(function, types), args, result)
    }

    /// A selection of each field of `value`, which `constructor` built.
    pub fn fields(&self, constructor: ClassId, value: &Expr) -> Vec<Expr> {
        let types = self.field_types(constructor, value.ty()).into_iter().enumerate();
        types.map(|(index, ty)| Expr::op(Op::Field(constructor, index), vec![value.clone()], ty)).collect()
    }

    /// The simplest value of a type, if one can be written without any variable.
    pub fn simplest(&self, ty: &Type) -> Option<Expr> {
        const DEEPEST: usize = 5;
        (0..=DEEPEST).find_map(|depth| self.simplest_within(ty, depth))
    }

    fn simplest_within(&self, ty: &Type, depth: usize) -> Option<Expr> {
        let all = |types: &[Type], depth: usize| -> Option<Vec<Expr>> {
            types.iter().map(|ty| self.simplest_within(ty, depth)).collect()
        };

        match ty {
            Type::Boolean => Some(Expr::boolean(false)),
            Type::BigInt | Type::Int | Type::Long | Type::Short | Type::Byte | Type::Char => {
                Some(Expr::number(0, ty.clone()))
            }
            Type::String => Some(Expr::new(Kind::Literal(Literal::String(Vec::new())), Type::String)),
            Type::Double => Some(Expr::double(0.0)),
            Type::Real => Some(Expr::op(Op::Convert, vec![Expr::number(0, Type::BigInt)], Type::Real)),
            Type::Unit => Some(Expr::unit()),
            Type::Set(_) | Type::Bag(_) | Type::Map(..) => {
                Some(Expr::op(Op::Collection, Vec::new(), ty.clone()))
            }
            Type::Tuple(parts) => all(parts, depth).map(Expr::tuple),
            Type::Class(..) if depth > 0 => {
                let values = self.constructors(ty).iter().filter_map(|&constructor| {
                    let fields = all(&self.field_types(constructor, ty), depth - 1)?;
                    Some(Expr::op(Op::New(constructor), fields, ty.at_class(constructor)))
                });
                values.min_by_key(Expr::size)
            }
            _ => None,
        }
    }
}
