//! The one place that knows how an expression splits into children, and what is built on that.

use indexmap::IndexSet;

use crate::{Case, Expr, Kind, Op, Shape, Type, Var};

impl Expr {
    /// Visits each child, in evaluation order, with the variables that this node binds in it.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr, &[Var])) {
        match self.kind() {
            Kind::Var(_) | Kind::Literal(_) => {}
            Kind::Op(_, operands) => operands.iter().for_each(|operand| visit(operand, &[])),
            Kind::Let(var, value, body) => {
                visit(value, &[]);
                visit(body, std::slice::from_ref(var));
            }
            Kind::Match(scrutinee, cases) => {
                visit(scrutinee, &[]);
                for case in cases {
                    let binders = case.pattern.binders();
                    case.guard.iter().chain([&case.body]).for_each(|child| visit(child, &binders));
                }
            }
            Kind::Lambda(params, body) => visit(body, params),
            Kind::Choose(var, predicate) => visit(predicate, std::slice::from_ref(var)),
        }
    }

    /// Rebuilds this node from changed children, visited as by [`Expr::for_each_child`].
    pub fn map_children(&self, mut change: impl FnMut(&Expr, &[Var]) -> Expr) -> Expr {
        let kind = match self.kind() {
            Kind::Var(_) | Kind::Literal(_) => return self.clone(),
            Kind::Op(op, operands) => {
                Kind::Op(op.clone(), operands.iter().map(|operand| change(operand, &[])).collect())
            }
            Kind::Let(var, value, body) => {
                Kind::Let(var.clone(), change(value, &[]), change(body, std::slice::from_ref(var)))
            }
            Kind::Match(scrutinee, cases) => {
                let scrutinee = change(scrutinee, &[]);
                let cases = cases.iter().map(|case| {
                    let binders = case.pattern.binders();
                    let guard = case.guard.as_ref().map(|guard| change(guard, &binders));
                    Case { pattern: case.pattern.clone(), guard, body: change(&case.body, &binders) }
                });
                Kind::Match(scrutinee, cases.collect())
            }
            Kind::Lambda(params, body) => Kind::Lambda(params.clone(), change(body, params)),
            Kind::Choose(var, predicate) => {
                Kind::Choose(var.clone(), change(predicate, std::slice::from_ref(var)))
            }
        };
        Expr::spanned(kind, self.ty().clone(), self.span())
    }

    pub fn children(&self) -> Vec<&Expr> {
        let mut children = Vec::new();
        self.for_each_child(|child, _| children.push(child));
        children
    }

    /// Visits this expression and everything in it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child, _| child.walk(visit));
    }

    /// The subexpressions that pass `test`, parents first.
    pub fn find_all(&self, test: impl Fn(&Expr) -> bool) -> Vec<Expr> {
        let mut found = Vec::new();
        self.walk(&mut |inner| found.extend(test(inner).then(|| inner.clone())));
        found
    }

    pub fn exists(&self, test: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |inner| found = found || test(inner));
        found
    }

    /// Rebuilds the expression, children first.
    pub fn transform(&self, change: &mut impl FnMut(Expr) -> Expr) -> Expr {
        let rebuilt = self.map_children(|child, _| child.transform(change));
        change(rebuilt)
    }

    /// Replaces the outermost subexpressions for which `replacement` has an answer.
    pub fn replace(&self, replacement: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        replacement(self).unwrap_or_else(|| self.map_children(|child, _| child.replace(replacement)))
    }

    /// The expressions that this one can end with.
    pub fn results(&self) -> Vec<&Expr> {
        match self.kind() {
            Kind::Let(_, _, rest) => rest.results(),
            Kind::Op(crate::Op::If | crate::Op::Assert(_), parts) => {
                parts[1..].iter().flat_map(Expr::results).collect()
            }
            Kind::Match(_, cases) => cases.iter().flat_map(|case| case.body.results()).collect(),
            _ => vec![self],
        }
    }

    /// The number of nodes, those of patterns included.
    pub fn size(&self) -> usize {
        fn pattern_size(pattern: &crate::Pattern) -> usize {
            1 + pattern.parts.iter().map(pattern_size).sum::<usize>()
        }

        let mut size = 0;
        self.walk(&mut |inner| {
            size += 1;
            if let Kind::Match(_, cases) = inner.kind() {
                size += cases.iter().map(|case| pattern_size(&case.pattern)).sum::<usize>();
            }
        });
        size
    }

    /// The free variables, in order of first occurrence.
    pub fn free_vars(&self) -> IndexSet<Var> {
        fn collect(expr: &Expr, bound: &mut Vec<u32>, free: &mut IndexSet<Var>) {
            if let Some(var) = expr.as_var().filter(|var| !bound.contains(&var.id)) {
                free.insert(var.clone());
            }
            expr.for_each_child(|child, binders| {
                bound.extend(binders.iter().map(|binder| binder.id));
                collect(child, bound, free);
                bound.truncate(bound.len() - binders.len());
            });
        }

        let mut free = IndexSet::new();
        collect(self, &mut Vec::new(), &mut free);
        free
    }

    /// How many times `var` occurs free.
    pub fn uses(&self, var: &Var) -> usize {
        let mut count = usize::from(self.as_var() == Some(var));
        self.for_each_child(|child, binders| {
            count += if binders.contains(var) { 0 } else { child.uses(var) }
        });
        count
    }

    pub fn mentions_any(&self, vars: &[Var]) -> bool {
        vars.iter().any(|var| self.uses(var) > 0)
    }

    /// Replaces free variables, all at once, renaming any binder that would capture a replacement.
    pub fn substitute(&self, replacements: &[(Var, Expr)]) -> Expr {
        if let Some(var) = self.as_var() {
            return replacements.iter().find(|(old, _)| old == var).map_or(self, |(_, new)| new).clone();
        }

        let mut captor = None;
        self.for_each_child(|child, binders| {
            let captures = |binder: &&Var| {
                replacements
                    .iter()
                    .any(|(old, new)| !binders.contains(old) && new.uses(binder) > 0 && child.uses(old) > 0)
            };
            captor = captor.take().or_else(|| binders.iter().find(captures).cloned());
        });
        if let Some(binder) = captor {
            let everything = replacements.iter().flat_map(|(old, new)| [old.id, new.highest_id()]);
            let id = everything.fold(self.highest_id(), u32::max) + 1;
            return self.rename_binder(&binder, &Var { id, ..binder.clone() }).substitute(replacements);
        }

        self.map_children(|child, binders| {
            if binders.is_empty() {
                return child.substitute(replacements);
            }
            let visible: Vec<_> =
                replacements.iter().filter(|(old, _)| !binders.contains(old)).cloned().collect();
            child.substitute(&visible)
        })
    }

    /// Replaces the free occurrences of one variable.
    pub fn with(&self, var: &Var, value: &Expr) -> Expr {
        self.substitute(&[(var.clone(), value.clone())])
    }

    pub(crate) fn highest_id(&self) -> u32 {
        let mut highest = self.as_var().map_or(0, |var| var.id);
        self.for_each_child(|child, binders| {
            highest = binders.iter().map(|binder| binder.id).fold(highest.max(child.highest_id()), u32::max);
        });
        highest
    }

    fn rename_binder(&self, old: &Var, new: &Var) -> Expr {
        self.map_children(
            |child, binders| if binders.contains(old) { child.with(old, &new.expr()) } else { child.clone() },
        )
        .map_own(&|var| if var == old { new.clone() } else { var.clone() }, &Type::clone)
    }

    /// The same code with its variables numbered in order of appearance, free ones too.
    pub fn without_names(&self) -> Expr {
        let seen = std::cell::RefCell::new(IndexSet::new());
        let number = |var: &Var| Var { id: seen.borrow_mut().insert_full(var.id).0 as u32, ..var.clone() };
        self.transform(&mut |inner| inner.map_own(&number, &Type::clone))
    }

    /// Changes every type in the expression.
    pub fn map_types(&self, change: &impl Fn(&Type) -> Type) -> Expr {
        self.transform(&mut |inner| inner.map_own(&|var| Var { ty: change(&var.ty), ..var.clone() }, change))
    }

    /// Changes the variables and types that this node holds itself, leaving its children.
    fn map_own(&self, var: &impl Fn(&Var) -> Var, ty: &impl Fn(&Type) -> Type) -> Expr {
        let mut kind = self.kind().clone();
        match &mut kind {
            Kind::Var(own) | Kind::Let(own, ..) | Kind::Choose(own, _) => *own = var(own),
            Kind::Lambda(params, _) => params.iter_mut().for_each(|param| *param = var(param)),
            Kind::Op(Op::Call(_, types), _) => *types = types.iter().map(ty).collect(),
            Kind::Match(_, cases) => {
                for case in cases {
                    case.pattern = case.pattern.transform(&mut |mut pattern| {
                        pattern.ty = ty(&pattern.ty);
                        pattern.binder = pattern.binder.as_ref().map(var);
                        if let Shape::Extractor(_, types) = &mut pattern.shape {
                            *types = types.iter().map(ty).collect();
                        }
                        pattern
                    });
                }
            }
            Kind::Op(..) | Kind::Literal(_) => {}
        }
        Expr::spanned(kind, ty(self.ty()), self.span())
    }
}
