//! Expressions compiled to trees whose variables are slots in a frame.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use margay_ir::{
    CallGraph, Check, ClassId, Exception, Expr, FunId, Kind, Literal, Op, Primitive, Program, Span, Type, Var,
};
use rustc_hash::FxBuildHasher;

use crate::numbers::{Arithmetic, Width};
use crate::quantifiers::{self, Quantifier};
use crate::{Handle, Machine, Tag, Value};

/// Where a node is written. It is no part of the code's identity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site(pub Span);

impl PartialEq for Site {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Site {}

impl Hash for Site {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Container {
    Set,
    Bag,
    Map,
    String,
    /// Tuples and instances of classes.
    Tree,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Slot(usize),
    Inline(Handle),
    Constant(Value),
    If(Box<[Node; 3]>),
    /// Evaluates the first into the next free slot, then the second.
    Let(Box<[Node; 2]>),
    /// True if the operands' equality is this.
    Equal(bool, Box<[Node; 2]>),
    /// Like `Equal`, but two closures are the same if their code and what they capture are.
    Same(Box<[Node; 2]>),
    Part(usize, Box<Node>),
    Is(Box<[ClassId]>, Box<Node>),
    Build(Tag, Box<[Node]>),
    Number(Op, Arithmetic, Box<[Node]>, Site),
    Container(Op, Container, Box<[Node]>, Site),
    /// An operator that takes or gives a `Double`.
    Float(Op, Width, Box<[Node]>),
    Fraction(Op, Box<[Node]>, Site),
    /// With the types of the first operand and of the result.
    Primitive(Primitive, Box<[Type; 2]>, Box<[Node]>),
    Forall(Box<Quantifier>),
    Try(Arc<[Exception]>, Box<[Node]>),
    Call(FunId, Box<[Node]>, Site),
    Apply(Box<[Node]>),
    Closure(Arc<Lambda>, Box<[Node]>),
    Assert(Check, Box<[Node; 2]>, Site),
    Fail(Check, Site),
    /// The predicate sees the guess in the next free slot. The slots and types say what to guess from.
    Choose(Type, Box<[(usize, Type)]>, Box<Node>),
    Hole,
}

/// An expression, ready to run on values for its parameters.
#[derive(Debug)]
pub struct Code(pub(crate) Node);

/// The code of a closure. Two are equal when they differ only in the names of variables.
#[derive(Debug)]
pub struct Lambda {
    /// Runs on the captured values, then the arguments.
    pub(crate) body: Node,
    pub(crate) source: Expr,
    /// The function that it is written in.
    pub(crate) owner: Option<FunId>,
    pub(crate) captured: Vec<Var>,
    fingerprint: u64,
}

impl PartialEq for Lambda {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint && self.body == other.body
    }
}

impl Eq for Lambda {}

impl Hash for Lambda {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint.hash(state);
    }
}

impl Ord for Lambda {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.fingerprint.cmp(&other.fingerprint)
    }
}

impl PartialOrd for Lambda {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

pub(crate) struct Compiled {
    pub pre: Option<Node>,
    pub body: Node,
    /// Sees the result in the slot after the parameters.
    pub post: Option<(Node, Span)>,
}

pub(crate) struct Shared {
    pub program: Arc<Program>,
    pub graph: CallGraph,
    functions: Vec<OnceLock<Compiled>>,
}

impl Shared {
    pub fn function(&self, id: FunId) -> &Compiled {
        self.functions[id.0 as usize].get_or_init(|| {
            let function = &self.program[id];
            let is_given = |body: &&Expr| !body.exists(|inner| matches!(inner.as_op(), Some((Op::Hole, _))));

            // Without all its code, a function returns whatever meets its contract.
            let by_contract = || match &function.post {
                _ if function.unsupported.is_some() => Expr::hole(function.result.clone()),
                Some(post) => Expr::new(
                    Kind::Choose(post.result.clone(), post.condition.clone()),
                    function.result.clone(),
                ),
                None => function.body.clone().unwrap_or_else(|| {
                    let anything = self.program.fresh.clone().var("", function.result.clone());
                    Expr::new(Kind::Choose(anything, Expr::boolean(true)), function.result.clone())
                }),
            };
            compile_function(
                &self.program,
                id,
                &function.body.as_ref().filter(is_given).cloned().unwrap_or_else(by_contract),
            )
        })
    }
}

pub(crate) fn compile_body(program: &Program, id: FunId, body: &Expr) -> Node {
    Compiler::new(program, Some(id), program[id].params.clone()).compile(body)
}

fn compile_function(program: &Program, id: FunId, body: &Expr) -> Compiled {
    let function = &program[id];
    let compile = |code: &Expr, params: Vec<Var>| Compiler::new(program, Some(id), params).compile(code);
    // The contract of a loop is inferred, and only for proofs.
    let post =
        function.post.as_ref().filter(|_| !function.flags.standard && !function.flags.is_loop).map(|post| {
            let params = function.params.iter().chain([&post.result]).cloned().collect();
            (compile(&post.condition, params), post.condition.span())
        });
    Compiled {
        pre: function
            .pre
            .as_ref()
            .filter(|_| !function.flags.is_loop)
            .map(|pre| compile(pre, function.params.clone())),
        body: compile_body(program, id, body),
        post,
    }
}

/// A program whose functions are compiled when first called. Clones share the code.
#[derive(Clone)]
pub struct Evaluator(pub(crate) Arc<Shared>);

impl Evaluator {
    pub fn new(program: Arc<Program>) -> Self {
        let functions = program.functions.iter().map(|_| OnceLock::new()).collect();
        Self(Arc::new(Shared { graph: CallGraph::new(&program), program, functions }))
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.0.program
    }

    pub fn call_graph(&self) -> &CallGraph {
        &self.0.graph
    }

    /// Compiles `expr`, whose free variables are among `params`.
    pub fn compile(&self, expr: &Expr, params: &[Var]) -> Code {
        Code(Compiler::new(&self.0.program, None, params.to_vec()).compile(expr))
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.clone())
    }
}

struct Compiler<'a> {
    program: &'a Program,
    owner: Option<FunId>,
    slots: Vec<Var>,
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program, owner: Option<FunId>, slots: Vec<Var>) -> Self {
        Self { program, owner, slots }
    }

    fn compile(&mut self, expr: &Expr) -> Node {
        match expr.kind() {
            Kind::Var(var) => self.slot(var).map_or(Node::Hole, Node::Slot),
            Kind::Literal(literal) => constant(literal),
            Kind::Op(op, operands) => self.operator(op, operands, expr),
            Kind::Match(..) => self.compile(&expr.without_match()),
            Kind::Let(var, value, body) => Node::Let(Box::new([self.compile(value), self.under(var, body)])),
            Kind::Lambda(params, body) => {
                let captured: Vec<Var> = expr.free_vars().into_iter().collect();
                let values = captured.iter().map(|var| self.compile(&var.expr())).collect();
                let body = Compiler::new(self.program, self.owner, [captured.as_slice(), params].concat())
                    .compile(body);
                let fingerprint = FxBuildHasher.hash_one(&body);
                Node::Closure(
                    Arc::new(Lambda { body, source: expr.clone(), owner: self.owner, captured, fingerprint }),
                    values,
                )
            }
            Kind::Choose(var, predicate) => {
                let seeds =
                    expr.free_vars().into_iter().filter_map(|var| Some((self.slot(&var)?, var.ty))).collect();
                Node::Choose(var.ty.clone(), seeds, Box::new(self.under(var, predicate)))
            }
        }
    }

    fn slot(&self, var: &Var) -> Option<usize> {
        self.slots.iter().rposition(|slot| slot == var)
    }

    fn under(&mut self, var: &Var, body: &Expr) -> Node {
        self.slots.push(var.clone());
        let node = self.compile(body);
        self.slots.pop();
        node
    }

    fn all(&mut self, operands: &[Expr]) -> Box<[Node]> {
        operands.iter().map(|operand| self.compile(operand)).collect()
    }

    fn operator(&mut self, op: &Op, operands: &[Expr], whole: &Expr) -> Node {
        let site = Site(whole.span());
        let truth = |value: bool| Node::Inline(value.into());
        let subject =
            if *op == Op::Collection { whole.ty() } else { operands.first().map_or(whole.ty(), Expr::ty) };

        match (op, operands) {
            (Op::Not, [a]) => Node::Equal(true, Box::new([self.compile(a), truth(false)])),
            (Op::And, [a, b]) => Node::If(Box::new([self.compile(a), self.compile(b), truth(false)])),
            (Op::Or, [a, b]) => Node::If(Box::new([self.compile(a), truth(true), self.compile(b)])),
            (Op::Implies, [a, b]) => Node::If(Box::new([self.compile(a), self.compile(b), truth(true)])),
            (Op::If, [a, b, c]) => Node::If(Box::new([self.compile(a), self.compile(b), self.compile(c)])),
            (Op::Eq, [a, b])
                if self.owner.is_some_and(|owner| self.program[owner].defines_capture(whole)) =>
            {
                Node::Same(Box::new([self.compile(a), self.compile(b)]))
            }
            (Op::Eq | Op::Ne, [a, b]) if *subject != Type::Double => {
                Node::Equal(*op == Op::Eq, Box::new([self.compile(a), self.compile(b)]))
            }
            (Op::Tuple, _) => Node::Build(Tag::Tuple, self.all(operands)),
            (Op::Project(index) | Op::Field(_, index), [value]) => {
                Node::Part(*index, Box::new(self.compile(value)))
            }
            (Op::Is(class), [value]) => {
                Node::Is(self.program[*class].constructors.as_slice().into(), Box::new(self.compile(value)))
            }
            (Op::New(class), _) => {
                let built = Node::Build(Tag::Class(*class), self.all(operands));
                self.program.invariants(*class).into_iter().fold(built, |value, invariant| {
                    self.checked(value, Check::Invariant(*class), site, |this| {
                        Node::Call(invariant, Box::new([this]), site)
                    })
                })
            }
            (Op::Cast(class), [value]) => {
                let (value, constructors) =
                    (self.compile(value), self.program[*class].constructors.as_slice());
                self.checked(value, Check::Cast, site, |this| Node::Is(constructors.into(), Box::new(this)))
            }
            (Op::Call(function, _), _) => Node::Call(*function, self.all(operands), site),
            (Op::Apply, _) => Node::Apply(self.all(operands)),
            (Op::Assert(check), [a, b]) => {
                Node::Assert(*check, Box::new([self.compile(a), self.compile(b)]), site)
            }
            (Op::Fail(check), _) => Node::Fail(*check, site),
            (Op::Examples, [examples]) => self.compile(examples),
            (Op::Hole, _) => Node::Hole,
            (Op::Primitive(primitive), _) => Node::Primitive(
                *primitive,
                Box::new([subject.clone(), whole.ty().clone()]),
                self.all(operands),
            ),
            (Op::Forall, [lambda]) => self.quantifier(lambda),
            (Op::Try(classes), _) => Node::Try(classes.clone(), self.all(operands)),
            (Op::Size, _) if matches!(subject, Type::Class(..) | Type::Tuple(_)) => {
                Node::Container(Op::Size, Container::Tree, self.all(operands), site)
            }
            _ => match subject {
                Type::Set(_) => Node::Container(op.clone(), Container::Set, self.all(operands), site),
                Type::Bag(_) => Node::Container(op.clone(), Container::Bag, self.all(operands), site),
                Type::Map(..) => Node::Container(op.clone(), Container::Map, self.all(operands), site),
                Type::String => Node::Container(op.clone(), Container::String, self.all(operands), site),
                _ if [subject, whole.ty()].contains(&&Type::Double) => {
                    Node::Float(op.clone(), Width::of(whole.ty()), self.all(operands))
                }
                _ if [subject, whole.ty()].contains(&&Type::Real) => {
                    Node::Fraction(op.clone(), self.all(operands), site)
                }
                _ => {
                    let may_wrap = self.owner.is_some_and(|owner| self.program[owner].flags.wrapping);
                    let arithmetic = Arithmetic { width: Width::of(whole.ty()), may_wrap };
                    Node::Number(op.clone(), arithmetic, self.all(operands), site)
                }
            },
        }
    }

    fn quantifier(&mut self, lambda: &Expr) -> Node {
        let Kind::Lambda(vars, body) = lambda.kind() else { return Node::Hole };
        let outer = lambda.free_vars();
        let is_outer = |var: &Var| outer.contains(var);
        let landmarks =
            quantifiers::landmarks(body, &is_outer).into_iter().map(|part| self.compile(part)).collect();

        let height = self.slots.len();
        self.slots.extend(vars.iter().cloned());
        let compiled = self.compile(body);
        self.slots.truncate(height);

        // In generic code that others call, the values of a type parameter are not just numbers.
        let is_generic = vars.iter().any(|var| var.ty.exists(&|part| matches!(part, Type::Param(_))));
        if is_generic && self.owner.is_some_and(|owner| self.is_instantiated(owner)) {
            return Node::Hole;
        }
        Node::Forall(Box::new(Quantifier {
            types: vars.iter().map(|var| var.ty.clone()).collect(),
            body: compiled,
            landmarks,
            is_decidable: quantifiers::is_decidable(body, vars, &is_outer),
        }))
    }

    /// Whether some call to `function`, or to a caller, has a type argument whose values are not all integers.
    fn is_instantiated(&self, function: FunId) -> bool {
        let reaches = CallGraph::new(self.program).callers_of(function);
        let instantiates = |code: &Expr| match code.as_op() {
            Some((Op::Call(callee, types), _)) => {
                reaches[callee.0 as usize]
                    && types.iter().any(|ty| !matches!(ty, Type::Param(_) | Type::BigInt))
            }
            _ => false,
        };
        self.program.functions.iter().flat_map(|other| other.code()).any(|code| code.exists(instantiates))
    }

    /// `value`, after asserting `condition` of it.
    fn checked(&self, value: Node, check: Check, site: Site, condition: impl FnOnce(Node) -> Node) -> Node {
        let this = || Node::Slot(self.slots.len());
        Node::Let(Box::new([value, Node::Assert(check, Box::new([condition(this()), this()]), site)]))
    }
}

pub(crate) fn literal_value(literal: &Literal) -> Value {
    match literal {
        Literal::Boolean(truth) => (*truth).into(),
        Literal::Number(number) => number.clone().into(),
        Literal::Double(bits) => Value::double(f64::from_bits(*bits)),
        Literal::String(units) => {
            Value::node(Tag::String, units.iter().map(|&unit| Value::Small(unit.into())))
        }
        _ => Value::Small(0),
    }
}

fn constant(literal: &Literal) -> Node {
    match literal_value(literal) {
        Value::Small(number) if let Some(inline) = Handle::inline(number) => Node::Inline(inline),
        value => Node::Constant(value),
    }
}
