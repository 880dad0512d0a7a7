//! Code in a form that two programs can share. Each load numbers its variables, functions and classes anew, so a
//! form has their names. It has the value of a `val` in place of the variable, and conditionals for a `match`.

use indexmap::IndexSet;
use itertools::Itertools;
use margay_ir::{Case, ClassId, Expr, Function, Kind, Literal, Name, Op, Pattern, Program, Shape, Type, Var};

/// Equal forms have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Form(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    /// A variable from outside the condition, with the number of namesakes that it hides.
    Outer(Name, usize),
    /// A parameter of a lambda in the condition, by the number of such parameters around it.
    Parameter(usize),
    /// What a predicate is about, with its type if it is a number.
    Result(Option<Type>),
    Literal(Literal, Option<Type>),
    Op(Op, Option<Type>),
    /// An operator that names a function or a class.
    Named(String),
    Lambda(usize),
}

#[derive(Default)]
pub struct Forms(IndexSet<(Head, Vec<Form>)>);

impl Forms {
    fn make(&mut self, head: Head, parts: Vec<Form>) -> Form {
        Form(self.0.insert_full((head, parts)).0)
    }

    fn head(&self, form: Form) -> &Head {
        &self.0[form.0].0
    }

    fn parts(&self, form: Form) -> &[Form] {
        &self.0[form.0].1
    }

    /// Each conjunct once, in the order of evaluation.
    fn conjuncts(&self, whole: Form) -> Vec<Form> {
        let (mut seen, mut pending) = (IndexSet::new(), vec![whole]);
        let is_conjunction = |form: Form| matches!(self.head(form), Head::Op(Op::And, _));

        while let Some(form) = pending.pop() {
            if seen.insert(form) && is_conjunction(form) {
                pending.extend(self.parts(form).iter().rev());
            }
        }
        let is_true = |form: Form| matches!(self.head(form), Head::Literal(Literal::Boolean(true), _));
        seen.into_iter().filter(|&form| !is_conjunction(form) && !is_true(form)).collect()
    }
}

/// Gives the forms of the conditions in one function.
pub struct Reader<'a> {
    program: &'a Program,
    forms: &'a mut Forms,
    /// The variables in scope around the condition, the innermost last.
    outer: Vec<Var>,
    /// Those that the condition binds itself.
    inner: Vec<(Var, Form)>,
    parameters: usize,
}

/// The same operators mean different things on different numbers. Other types may become narrower by an edit.
fn if_numeric(ty: &Type) -> Option<Type> {
    matches!(
        ty,
        Type::BigInt
            | Type::Int
            | Type::Long
            | Type::Short
            | Type::Byte
            | Type::Char
            | Type::Double
            | Type::Real
    )
    .then(|| ty.clone())
}

fn written_params(function: &Function) -> &[Var] {
    &function.params[..function.params.len().saturating_sub(function.captured)]
}

impl<'a> Reader<'a> {
    pub fn new(program: &'a Program, function: &Function, forms: &'a mut Forms) -> Self {
        Self { program, forms, outer: written_params(function).to_vec(), inner: Vec::new(), parameters: 0 }
    }

    /// Runs `read` with `binders` in scope.
    pub fn under(&mut self, binders: &[Var], read: impl FnOnce(&mut Self)) {
        self.outer.extend_from_slice(binders);
        read(self);
        self.outer.truncate(self.outer.len() - binders.len());
    }

    /// An inferred result type may become another class of its hierarchy.
    pub fn signature(&self, function: &Function) -> String {
        let types = function.type_params.iter().map(|param| &param.name).join(", ");
        let result = self.type_name(&self.program.erase(&function.result));
        format!("[{types}]({}): {result}", self.parameter_list(function))
    }

    pub fn conjuncts(&mut self, condition: &Expr) -> Vec<Form> {
        let whole = self.form(condition);
        self.forms.conjuncts(whole)
    }

    /// The conjuncts of a condition on `result`.
    pub fn predicate(&mut self, result: &Var, condition: &Expr) -> Vec<Form> {
        // Where a wider number is expected, the front end widens the result, and narrows it for the predicate.
        if let Kind::Let(narrow, conversion, rest) = condition.kind()
            && let Some((Op::Convert, [wide])) = conversion.as_op()
            && wide.as_var() == Some(result)
            && rest.uses(result) == 0
        {
            return self.predicate(narrow, rest);
        }

        let subject = self.forms.make(Head::Result(if_numeric(&result.ty)), Vec::new());
        let whole = self.form_with(vec![(result.clone(), subject)], condition);
        self.forms.conjuncts(whole)
    }

    fn form_with(&mut self, bindings: Vec<(Var, Form)>, code: &Expr) -> Form {
        let height = self.inner.len();
        self.inner.extend(bindings);
        let form = self.form(code);
        self.inner.truncate(height);
        form
    }

    fn form(&mut self, code: &Expr) -> Form {
        match code.kind() {
            Kind::Var(var) => self.variable(var),
            Kind::Literal(literal) => {
                self.forms.make(Head::Literal(literal.clone(), if_numeric(code.ty())), Vec::new())
            }
            Kind::Match(tuple, cases)
                if let [only @ Case { guard: None, .. }] = cases.as_slice()
                    && self.only_names_parts(&only.pattern) =>
            {
                self.form(&Expr::lets(only.pattern.bindings(tuple), only.body.clone()))
            }
            Kind::Match(..) => self.form(&code.without_match()),
            Kind::Let(var, value, rest) => {
                let value = self.form(value);
                self.form_with(vec![(var.clone(), value)], rest)
            }
            Kind::Lambda(params, body) => self.lambda(params, body),
            Kind::Choose(var, predicate) => self.lambda(std::slice::from_ref(var), predicate),
            Kind::Op(op, operands) => self.operator(op, operands, code.ty()),
        }
    }

    /// Whether `pattern` is like `(a: A, b: B)` on an `(A, B)`, which is how the printer writes a predicate that had
    /// several parameters.
    fn only_names_parts(&self, pattern: &Pattern) -> bool {
        let always_matches = |part: &Pattern| match part.shape {
            Shape::Instance(class) => part.ty.class().is_some_and(|own| self.program.is_subclass(own, class)),
            _ => part.shape == Shape::Any,
        };
        pattern.shape == Shape::Tuple && pattern.parts.iter().all(always_matches)
    }

    fn variable(&mut self, var: &Var) -> Form {
        if let Some(&(_, form)) = self.inner.iter().rfind(|(bound, _)| bound == var) {
            return form;
        }

        // What a local function captures is not in `outer`, and is told by its name alone.
        let position = self.outer.iter().rposition(|bound| bound == var);
        let hidden = self.outer[..position.map_or(0, |own| own + 1)].iter();
        let namesakes = hidden.filter(|other| other.name == var.name && !var.name.is_empty()).count();
        self.forms.make(Head::Outer(var.name.clone(), namesakes), Vec::new())
    }

    fn lambda(&mut self, params: &[Var], body: &Expr) -> Form {
        let numbered = params.iter().cloned().zip(self.parameters..);
        let bindings = numbered
            .map(|(param, number)| (param, self.forms.make(Head::Parameter(number), Vec::new())))
            .collect();

        self.parameters += params.len();
        let body = self.form_with(bindings, body);
        self.parameters -= params.len();
        self.forms.make(Head::Lambda(params.len()), vec![body])
    }

    fn operator(&mut self, op: &Op, operands: &[Expr], ty: &Type) -> Form {
        let program = self.program;
        let mut parts: Vec<Form> = operands.iter().map(|operand| self.form(operand)).collect();

        let head = match op {
            Op::Call(id, _) => {
                let callee = &program[*id];
                parts.truncate(written_params(callee).len());
                match written_params(callee) {
                    [this, others @ ..]
                        if let (true, Some(class)) = (callee.flags.method, this.ty.class()) =>
                    {
                        self.member(class, &callee.name, others)
                    }
                    _ => Head::Named(format!(
                        "{}.{}({})",
                        callee.owner,
                        callee.name,
                        self.parameter_list(callee)
                    )),
                }
            }
            Op::New(class) => Head::Named(format!("new {}", program[*class].name)),
            Op::Field(class, index) => self.member(*class, &program[*class].fields[*index].name, &[]),
            Op::Is(class) => Head::Named(format!("is {}", program[*class].name)),
            Op::Cast(class) => Head::Named(format!("as {}", program[*class].name)),
            Op::Assert(_) => Head::Named("assert".into()),
            Op::Fail(_) => Head::Named("fail".into()),
            _ => Head::Op(op.clone(), if_numeric(ty)),
        };
        self.forms.make(head, parts)
    }

    /// A method or a field, together with those that override it: on a narrower result, the same text names one of them.
    fn member(&self, class: ClassId, name: &str, params: &[Var]) -> Head {
        let root = &self.program[self.program.root(class)].name;
        let numbers: Vec<Option<Type>> = params.iter().map(|param| if_numeric(&param.ty)).collect();
        Head::Named(format!("{root}#{name}{numbers:?}"))
    }

    fn parameter_list(&self, function: &Function) -> String {
        let named = |param: &Var| format!("{}: {}", param.name, self.type_name(&param.ty));
        written_params(function).iter().map(named).join(", ")
    }

    fn type_name(&self, ty: &Type) -> String {
        let head = match ty {
            Type::Class(class, _) => self.program[*class].name.to_string(),
            Type::Param(param) => param.name.to_string(),
            // Without its parts, a type mentions nothing that is numbered.
            _ => format!("{:?}", ty.map_parts(|_| Type::Unit)),
        };
        format!("{head}[{}]", ty.parts().into_iter().map(|part| self.type_name(part)).join(", "))
    }
}
