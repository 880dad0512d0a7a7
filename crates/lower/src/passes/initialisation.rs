//! The order of initialisation.
//!
//! In the IR a `val` is a function, which is right as long as nothing reads it before it has its value. On the
//! JVM such a read gives 0 or `null`. So a `val` whose value may come from one is refused.

use indexmap::IndexSet;
use margay_ir::{CallGraph, Check, ClassId, ClassKind, Expr, FunId, Kind, Name, Op, Pattern, Shape, Span};
use margay_typer::{ModuleId, Role, outside_subset};

use super::self_reads::reads_on_this;
use crate::Lowered;

/// Code that runs when an object or an instance is built.
pub(crate) struct Initialiser {
    function: FunId,
    /// As it is written, before any override is dispatched to.
    code: Expr,
    /// The `val`s that start here or later have no value yet.
    offset: u32,
}

/// An object that is initialised as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Home {
    module: ModuleId,
    file: u32,
    is_package_object: bool,
}

impl Lowered {
    pub(crate) fn initialisers(&self) -> Vec<Initialiser> {
        let mut initialisers = Vec::new();
        for function in self.program.function_ids() {
            // The body of a lambda runs only when it is applied.
            let Some(body) = self.program[function].body.as_ref().filter(|body| !body.is_lambda()) else {
                continue;
            };
            match self.symbols[function].role {
                Role::Val => initialisers.push(Initialiser {
                    function,
                    code: body.clone(),
                    offset: self.symbols[function].span.start,
                }),
                Role::Invariant => initialisers.extend(requires(body).into_iter().map(|code| Initialiser {
                    function,
                    offset: code.span().start,
                    code,
                })),
                Role::Def | Role::Default => {}
            }
        }
        initialisers
    }

    pub(crate) fn refuse_early_reads(&mut self, initialisers: &[Initialiser]) {
        let has_vals = self.symbols.functions.iter().any(|function| function.role == Role::Val);
        if !has_vals && initialisers.is_empty() {
            return;
        }
        let graph = CallGraph::new(&self.program);

        let mut refused: IndexSet<FunId> = IndexSet::new();
        for initialiser in initialisers {
            match self.symbols[initialiser.function].receiver_class() {
                Some(class) => {
                    refused.extend(self.early_readers_in_class(initialiser, class, initialisers, &graph))
                }
                None => refused.extend(self.early_readers_in_object(initialiser, initialisers, &graph)),
            }
        }

        refused.extend(self.read_early_by_unread_code(&graph));

        // A `lazy val` keeps whatever it got at its first use.
        let early = initialisers.iter().filter(|initialiser| refused.contains(&initialiser.function));
        let mut forced: Vec<FunId> = early.flat_map(|initialiser| self.run_by(initialiser, &graph)).collect();
        forced.retain(|&id| self.symbols[id].is_lazy && !self.program[id].flags.local);
        refused.extend(forced);

        for function in refused {
            let cause = outside_subset(
                self.program[function].span,
                "code that can run before a value that it reads is initialised",
            );
            self.refuse_builders(function, &cause);
            self.refuse(function, cause);
            self.program[function].body = None;
        }
    }

    /// The `val`s that code which is not read may evaluate, while an object that they read is being initialised.
    fn read_early_by_unread_code(&self, graph: &CallGraph) -> Vec<FunId> {
        let is_kept = |id: &FunId| self.symbols[*id].role == Role::Val || self.symbols[*id].is_lazy;
        let vals: Vec<FunId> = self.program.function_ids().filter(is_kept).collect();
        let partly_read = vals.iter().filter(|&&id| {
            self.symbols[id].role == Role::Val && graph.unsupported(&self.program, id).is_some()
        });
        let mut places = self.symbols.unread_initialisers.clone();
        places
            .extend(partly_read.filter_map(|&id| Some((self.symbols[id].module()?, self.symbols[id].span))));
        if places.is_empty() {
            return Vec::new();
        }

        let reads: Vec<IndexSet<FunId>> =
            vals.iter().map(|&id| graph.closure(graph.callees(id).iter().copied())).collect();
        let mut readers = Vec::new();
        for (module, place) in places {
            let is_unset = |id: &FunId| {
                let function = &self.symbols[*id];
                function.role == Role::Val && function.module() == Some(module) && function.span >= place
            };
            // The strict `val`s of the object itself run in their own order.
            let can_run_early =
                |id: FunId| self.symbols[id].is_lazy || self.symbols[id].module() != Some(module);
            let mut suspects = vals
                .iter()
                .zip(&reads)
                .filter(|&(&id, read)| can_run_early(id) && read.iter().any(is_unset))
                .map(|(&id, _)| id)
                .peekable();

            if suspects.peek().is_some() {
                let reached = self.symbols.mentions.reached_from(place);
                readers.extend(
                    suspects
                        .filter(|&id| self.names_that_start(id).iter().any(|name| reached.contains(name))),
                );
            }
        }
        readers
    }

    /// The names whose use may evaluate the `val`.
    fn names_that_start(&self, id: FunId) -> Vec<Name> {
        let function = &self.symbols[id];
        let mut names = vec![function.name.clone()];
        match function.owner.class {
            _ if function.is_lazy => {}
            Some(class) => names
                .extend(self.program[class].constructors.iter().map(|&own| self.program[own].name.clone())),
            None => {
                let siblings =
                    self.symbols.functions.iter().filter(|other| other.module() == function.module());
                names.extend(siblings.map(|other| other.name.clone()));
                names.push(self.symbols.module_name(function.owner.module).clone());
            }
        }
        names
    }

    /// Building an instance runs its `val`s, which may then fail or never end.
    fn refuse_builders(&mut self, initialiser: FunId, cause: &margay_ir::Unsupported) {
        let Some(class) = self.symbols[initialiser].receiver_class() else { return };
        for id in self.program.function_ids().collect::<Vec<_>>() {
            if id != initialiser && self.program[id].code().any(|code| self.builds(code, class)) {
                self.refuse(id, cause.clone());
            }
        }
    }

    fn builds(&self, code: &Expr, class: ClassId) -> bool {
        code.exists(|inner| matches!(inner.as_op(), Some((Op::New(built), _)) if self.program.is_subclass(*built, class)))
    }

    fn early_readers_in_object(
        &self,
        own: &Initialiser,
        all: &[Initialiser],
        graph: &CallGraph,
    ) -> Vec<FunId> {
        let is_unset = |id: FunId| {
            let function = &self.symbols[id];
            function.role == Role::Val
                && self.home(id).is_some()
                && self.home(id) == self.home(own.function)
                && function.span.start >= own.offset
        };
        self.started_readers(own, all, graph, is_unset)
    }

    /// The initialisers that `own` starts, and that read a `val` which `is_unset`.
    fn started_readers(
        &self,
        own: &Initialiser,
        all: &[Initialiser],
        graph: &CallGraph,
        is_unset: impl Fn(FunId) -> bool,
    ) -> Vec<FunId> {
        let reads_unset = |other: &&Initialiser| self.run_by(other, graph).into_iter().any(&is_unset);
        self.started_by(own, all, graph).into_iter().filter(reads_unset).map(|other| other.function).collect()
    }

    fn early_readers_in_class(
        &self,
        own: &Initialiser,
        class: ClassId,
        all: &[Initialiser],
        graph: &CallGraph,
    ) -> Vec<FunId> {
        let is_unset = |id: FunId| {
            let function = &self.symbols[id];
            function.role == Role::Val
                && function.receiver_class().is_some_and(|owner| {
                    self.program.is_subclass(owner, class)
                        && (owner != class || function.span.start >= own.offset)
                })
        };
        let mut readers = Vec::new();
        if reads_on_this(&self.program, own.function, &own.code, &is_unset) {
            readers.push(own.function);
        }

        // The plain cases of an enum are built before the `val`s of its companion.
        let has_plain_case =
            self.program[class].constructors.iter().any(|&own| self.program[own].kind == ClassKind::Object);
        if self.symbols[class].is_enum && has_plain_case {
            let is_of_companion = |id: FunId| {
                self.symbols[id].role == Role::Val
                    && self.symbols[id].module() == Some(self.symbols[class].companion)
            };
            readers.extend(self.started_readers(own, all, graph, is_of_companion));
        }

        // An instance that builds another of its class never ends, and a case object is `null` while it is built.
        // The prover shows for itself that an invariant ends.
        let is_invariant = self.symbols[own.function].role == Role::Invariant;
        for other in self.started_by(own, all, graph) {
            let called = self.run_by(other, graph);
            let mut code = called.iter().flat_map(|&id| self.program[id].code()).chain([&other.code]);
            let counts_building = !is_invariant || (has_plain_case && other.function != own.function);

            if code.any(|code| {
                (counts_building && self.builds(code, class)) || self.matches_object_below(code, class)
            }) || called.iter().any(|&id| self.captures_object_below(id, class))
            {
                readers.push(other.function);
            }
        }
        readers
    }

    fn is_object_below(&self, object: ClassId, class: ClassId) -> bool {
        object != class
            && self.program[object].kind == ClassKind::Object
            && self.program.is_subclass(object, class)
    }

    /// Such a pattern calls `equals` on the object.
    fn matches_object_below(&self, code: &Expr, class: ClassId) -> bool {
        let mut named = IndexSet::new();
        code.walk(&mut |inner| {
            if let Kind::Match(_, cases) = inner.kind() {
                cases.iter().for_each(|case| add_classes(&case.pattern, &mut named));
            }
        });
        named.into_iter().any(|object| self.is_object_below(object, class))
    }

    /// A closure in a method of an object finds `this` by the object's name. A postcondition is such a closure.
    fn captures_object_below(&self, id: FunId, class: ClassId) -> bool {
        let function = &self.program[id];
        let owner = self.symbols[id].owner.class.filter(|&owner| self.is_object_below(owner, class));
        let Some(this) = function.params.iter().find(|param| owner.is_some() && param.ty.class() == owner)
        else {
            return false;
        };

        let is_closure = |inner: &Expr| {
            inner.is_lambda() || matches!(inner.as_op(), Some((Op::Assert(Check::Postcondition), _)))
        };
        function.post.iter().any(|post| post.condition.uses(this) > 0)
            || function.code().any(|code| code.exists(|inner| is_closure(inner) && inner.uses(this) > 0))
    }

    /// The object that a function is a member of. What is outside any object belongs to one for its file.
    fn home(&self, id: FunId) -> Option<Home> {
        let (module, span) = (self.symbols[id].module()?, self.symbols[id].span);
        Some(Home {
            module,
            file: span.file,
            is_package_object: self.symbols.is_in_package_object(module, span),
        })
    }

    fn run_by(&self, initialiser: &Initialiser, graph: &CallGraph) -> IndexSet<FunId> {
        graph.closure(self.program.callees(&initialiser.code))
    }

    /// `own`, and the initialisers of the other objects and the instances that it touches, directly or not.
    fn started_by<'i>(
        &self,
        own: &'i Initialiser,
        all: &'i [Initialiser],
        graph: &CallGraph,
    ) -> Vec<&'i Initialiser> {
        let (mut started, mut next) = (vec![own], 0);
        let mut waiting: Vec<&Initialiser> = all
            .iter()
            .filter(|other| {
                !std::ptr::eq(*other, own)
                    && (self.home(own.function).is_none()
                        || self.home(other.function) != self.home(own.function))
            })
            .collect();

        while let Some(&running) = started.get(next).filter(|_| !waiting.is_empty()) {
            let called = self.run_by(running, graph);
            let mut homes: IndexSet<_> = called.iter().filter_map(|&id| self.home(id)).collect();
            let mut named: IndexSet<ClassId> = IndexSet::new();
            let mut built: IndexSet<ClassId> = IndexSet::new();
            for code in called.iter().flat_map(|&id| self.program[id].code()).chain([&running.code]) {
                code.walk(&mut |inner| match inner.kind() {
                    Kind::Op(Op::New(class), _) => built.extend(self.program.ancestors(*class)),
                    Kind::Match(_, cases) => {
                        cases.iter().for_each(|case| add_classes(&case.pattern, &mut named))
                    }
                    _ => {}
                });
            }

            // A pattern builds the case object that it names. Both it and a constructor go through the companion.
            let objects = named.iter().filter(|&&class| self.program[class].kind == ClassKind::Object);
            built.extend(objects.flat_map(|&class| self.program.ancestors(class)));
            homes.extend(built.iter().chain(&named).map(|&class| Home {
                module: self.symbols[class].companion,
                file: self.symbols[class].span.file,
                is_package_object: false,
            }));

            let is_touched = |other: &mut &Initialiser| match self.symbols[other.function].receiver_class() {
                Some(class) => built.contains(&class),
                None => self.home(other.function).is_some_and(|home| homes.contains(&home)),
            };
            started.extend(waiting.extract_if(.., is_touched));
            next += 1;
        }
        started
    }
}

/// The conditions of the `require`s that make up an invariant. What joins them has no text.
fn requires(invariant: &Expr) -> Vec<Expr> {
    match invariant.as_op() {
        Some((Op::And, parts)) if invariant.span() == Span::default() => {
            parts.iter().flat_map(requires).collect()
        }
        _ => vec![invariant.clone()],
    }
}

fn add_classes(pattern: &Pattern, classes: &mut IndexSet<ClassId>) {
    if let Shape::Constructor(class) = pattern.shape {
        classes.insert(class);
    }
    pattern.parts.iter().for_each(|part| add_classes(part, classes));
}
