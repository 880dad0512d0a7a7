//! The one place that knows how the tree splits into children.

use super::*;

/// Any part of a tree.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Item(&'a Item),
    /// A class, an object, or what follows `new`. An [`Item::Template`] has one as its only child.
    Template(&'a Template),
    Term(&'a Term),
    Pattern(&'a Pattern),
    Type(&'a TypeTree),
}

impl<'a> Node<'a> {
    /// Visits this node and everything in it, parents first.
    pub fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            visit(node);
            let first_child = pending.len();
            Children(&mut pending).of(node);
            pending[first_child..].reverse();
        }
    }

    /// The nodes directly inside this one.
    pub fn children(self) -> Vec<Node<'a>> {
        let mut children = Vec::new();
        Children(&mut children).of(self);
        children
    }
}

impl File {
    /// Visits every node, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
        self.items.iter().for_each(|item| Node::Item(item).walk(visit));
    }
}

struct Children<'a, 'list>(&'list mut Vec<Node<'a>>);

impl<'a> Children<'a, '_> {
    fn of(&mut self, node: Node<'a>) {
        match node {
            Node::Item(item) => self.of_item(item),
            Node::Template(template) => self.of_template(template),
            Node::Term(term) => self.of_term(term),
            Node::Pattern(pattern) => self.of_pattern(pattern),
            Node::Type(tree) => self.of_type(tree),
        }
    }

    fn of_item(&mut self, item: &'a Item) {
        match item {
            Item::Package(_, body) => self.items(body.as_deref().unwrap_or_default()),
            Item::Import(_) | Item::Export(_) | Item::Error(..) => {}
            Item::Template(template) => self.0.push(Node::Template(template)),
            Item::Def(def) => {
                self.constructors(&def.modifiers.annotations);
                self.type_params(&def.type_params);
                self.param_lists(&def.param_lists);
                self.types(&def.result);
                self.terms(&def.body);
            }
            Item::Alias(alias) => {
                self.constructors(&alias.modifiers.annotations);
                self.type_params(&alias.type_params);
                self.bounds(&alias.bounds);
                self.types(&alias.ty);
            }
            Item::Destructure(definition) => {
                self.constructors(&definition.modifiers.annotations);
                self.0.extend(definition.patterns.iter().map(Node::Pattern));
                self.types(&definition.ty);
                self.terms(&definition.value);
            }
            Item::Extension(extension) => {
                self.type_params(&extension.type_params);
                self.param_lists(&extension.param_lists);
                self.items(&extension.members);
            }
            Item::Term(term) => self.terms([term]),
        }
    }

    fn of_template(&mut self, template: &'a Template) {
        self.constructors(&template.modifiers.annotations);
        self.type_params(&template.type_params);
        self.constructors(&template.constructor_modifiers.annotations);
        self.param_lists(&template.param_lists);
        self.constructors(&template.parents);
        self.types(&template.derives);
        self.params(template.self_type.as_slice());
        self.items(&template.body);
    }

    fn of_term(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Name(_)
            | TermKind::This(_)
            | TermKind::Super(..)
            | TermKind::Constant(_)
            | TermKind::Xml
            | TermKind::Error => {}
            TermKind::Interpolated(_, _, parts) | TermKind::Tuple(parts) => self.terms(parts),
            TermKind::Select(inner, _)
            | TermKind::MethodValue(inner)
            | TermKind::Named(_, inner)
            | TermKind::Spread(inner)
            | TermKind::Throw(inner)
            | TermKind::Inline(inner)
            | TermKind::Quote(inner)
            | TermKind::Splice(inner)
            | TermKind::Macro(inner) => self.terms([&**inner]),
            TermKind::Apply(callee, arguments) => self.terms([&**callee].into_iter().chain(&arguments.terms)),
            TermKind::TypeApply(callee, types) => {
                self.terms([&**callee]);
                self.types(types);
            }
            TermKind::If(condition, then, otherwise) => {
                self.terms([&**condition, then].into_iter().chain(otherwise.as_deref()))
            }
            TermKind::Match(scrutinee, cases) => {
                self.terms([&**scrutinee]);
                self.cases(cases);
            }
            TermKind::Cases(cases) => self.cases(cases),
            TermKind::Block(items) => self.items(items),
            TermKind::Lambda(params, body) | TermKind::ContextLambda(params, body) => {
                self.params(params);
                self.terms([&**body]);
            }
            TermKind::TypeLambda(params, body) => {
                self.type_params(params);
                self.terms([&**body]);
            }
            TermKind::Ascribe(value, ty) => {
                self.terms([&**value]);
                self.types([&**ty]);
            }
            TermKind::Annotated(value, annotations) => {
                self.terms([&**value]);
                self.constructors(annotations);
            }
            TermKind::Assign(first, second)
            | TermKind::While(first, second)
            | TermKind::DoWhile(first, second) => self.terms([&**first, second]),
            TermKind::New(template) => self.0.push(Node::Template(template)),
            TermKind::For { enumerators, body, .. } => {
                for enumerator in enumerators {
                    match enumerator {
                        Enumerator::Generator { pattern, source: value, .. }
                        | Enumerator::Value(pattern, value) => {
                            self.0.extend([Node::Pattern(pattern), Node::Term(value)])
                        }
                        Enumerator::Guard(condition) => self.terms([condition]),
                    }
                }
                self.terms([&**body]);
            }
            TermKind::Try { body, handler, finalizer } => {
                self.terms([&**body].into_iter().chain(handler.as_deref()).chain(finalizer.as_deref()))
            }
            TermKind::Return(value) => self.terms(value.as_deref()),
            TermKind::QuotedType(ty) => self.types([&**ty]),
        }
    }

    fn of_pattern(&mut self, pattern: &'a Pattern) {
        self.0.extend(pattern.parts().iter().map(Node::Pattern));
        match &pattern.kind {
            PatternKind::Apply(_, types, _) => self.types(types),
            PatternKind::Typed(ty) | PatternKind::Ascribed(_, ty) | PatternKind::Given(ty) => {
                self.types([ty])
            }
            PatternKind::Quote(term) => self.terms([&**term]),
            _ => {}
        }
    }

    fn of_type(&mut self, tree: &'a TypeTree) {
        match &tree.kind {
            TypeKind::Singleton(_) | TypeKind::Literal(_) | TypeKind::Error => {}
            TypeKind::Named(_, parts) | TypeKind::Tuple(parts) => self.types(parts),
            TypeKind::Applied(head, parts) => self.types([&**head].into_iter().chain(parts)),
            TypeKind::Function(params, result) | TypeKind::ContextFunction(params, result) => {
                self.types(params.iter().chain([&**result]))
            }
            TypeKind::Labelled(_, inner)
            | TypeKind::ByName(inner)
            | TypeKind::Repeated(inner)
            | TypeKind::Projection(inner, _) => self.types([&**inner]),
            TypeKind::Wildcard(lower, upper) => {
                self.types(lower.as_deref().into_iter().chain(upper.as_deref()))
            }
            TypeKind::Compound(parts, members) => {
                self.types(parts);
                self.items(members);
            }
            TypeKind::Existential(inner, members) => {
                self.types([&**inner]);
                self.items(members);
            }
            TypeKind::Annotated(inner, annotations) => {
                self.types([&**inner]);
                self.constructors(annotations);
            }
            TypeKind::Lambda(params, body) | TypeKind::Polymorphic(params, body) => {
                self.type_params(params);
                self.types([&**body]);
            }
            TypeKind::Match(scrutinee, cases) => {
                self.types([&**scrutinee].into_iter().chain(cases.iter().flat_map(|(from, to)| [from, to])))
            }
        }
    }

    fn items(&mut self, items: &'a [Item]) {
        self.0.extend(items.iter().map(Node::Item));
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        self.0.extend(terms.into_iter().map(Node::Term));
    }

    fn types(&mut self, types: impl IntoIterator<Item = &'a TypeTree>) {
        self.0.extend(types.into_iter().map(Node::Type));
    }

    fn cases(&mut self, cases: &'a [Case]) {
        for case in cases {
            self.0.push(Node::Pattern(&case.pattern));
            self.terms(case.guard.iter().chain([&case.body]));
        }
    }

    fn constructors(&mut self, constructors: &'a [Constructor]) {
        for constructor in constructors {
            self.types([&constructor.ty]);
            self.terms(constructor.arguments.iter().flat_map(|list| &list.terms));
        }
    }

    fn param_lists(&mut self, lists: &'a [ParamList]) {
        lists.iter().for_each(|list| self.params(&list.params));
    }

    fn params(&mut self, params: &'a [Param]) {
        for param in params {
            self.constructors(&param.modifiers.annotations);
            self.types(&param.ty);
            self.terms(&param.default);
        }
    }

    fn type_params(&mut self, params: &'a [TypeParamTree]) {
        for param in params {
            self.constructors(&param.annotations);
            self.type_params(&param.type_params);
            self.bounds(&param.bounds);
        }
    }

    fn bounds(&mut self, bounds: &'a Bounds) {
        self.types(bounds.lower.iter().chain(&bounds.upper).chain(&bounds.context).chain(&bounds.views));
    }
}
