//! Who calls whom, contracts, class invariants and the `val`s of new instances included.

use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::{Expr, FunId, Kind, Op, Program, Unsupported};

#[derive(Clone, Debug)]
pub struct CallGraph {
    callees: Vec<IndexSet<FunId>>,
    /// Sets of mutually recursive functions, callees before their callers.
    groups: Vec<Vec<FunId>>,
    group_of: Vec<usize>,
}

impl Program {
    /// The functions that evaluating `code` calls directly.
    pub fn callees(&self, code: &Expr) -> IndexSet<FunId> {
        let mut callees = IndexSet::new();
        code.walk(&mut |inner| match inner.kind() {
            Kind::Op(Op::Call(function, _), _) => callees.extend([*function]),
            Kind::Op(Op::New(class), _) => {
                callees.extend(self.invariants(*class).into_iter().chain(self.initialisers(*class)))
            }
            Kind::Match(_, cases) => callees.extend(cases.iter().flat_map(|case| case.pattern.extractors())),
            _ => {}
        });
        callees
    }
}

impl CallGraph {
    /// Why `id`, or else something that it calls, is outside the supported subset.
    pub fn unsupported<'a>(&self, program: &'a Program, id: FunId) -> Option<&'a Unsupported> {
        self.closure([id]).into_iter().rev().find_map(|other| program[other].unsupported.as_ref())
    }

    /// Whether the code of `id`, or of something that it calls, has an operator that passes `test`.
    pub fn uses(&self, program: &Program, id: FunId, test: impl Fn(&Op) -> bool) -> bool {
        let has_it = |code: &Expr| code.exists(|inner| inner.as_op().is_some_and(|(op, _)| test(op)));
        self.closure([id]).into_iter().any(|other| program[other].code().any(has_it))
    }

    /// Whether the result of `id` may depend on its type arguments, as a `forall` or a `choose` over one does.
    pub fn sees_type_arguments(&self, program: &Program, id: FunId) -> bool {
        let ranges_over_type =
            |code: &Expr| matches!(code.kind(), Kind::Choose(..) | Kind::Op(Op::Forall, _));
        self.closure([id])
            .into_iter()
            .any(|other| program[other].code().any(|code| code.exists(ranges_over_type)))
    }

    pub fn new(program: &Program) -> Self {
        let callees: Vec<IndexSet<FunId>> = program
            .functions
            .iter()
            .map(|function| function.code().flat_map(|code| program.callees(code)).collect())
            .collect();

        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = callees.iter().map(|_| graph.add_node(())).collect();
        for (caller, called) in nodes.iter().zip(&callees) {
            graph.extend_with_edges(called.iter().map(|callee| (*caller, nodes[callee.0 as usize])));
        }

        let mut groups = Vec::new();
        let mut group_of = vec![0; nodes.len()];
        for mut component in kosaraju_scc(&graph) {
            component.sort();
            component.iter().for_each(|node| group_of[node.index()] = groups.len());
            groups.push(component.iter().map(|node| FunId(node.index() as u32)).collect());
        }
        Self { callees, groups, group_of }
    }

    pub fn callees(&self, function: FunId) -> &IndexSet<FunId> {
        &self.callees[function.0 as usize]
    }

    /// The functions that are mutually recursive with `function`, itself included.
    pub fn group(&self, function: FunId) -> &[FunId] {
        &self.groups[self.group_of[function.0 as usize]]
    }

    pub fn is_recursive(&self, function: FunId) -> bool {
        self.group(function).len() > 1 || self.callees(function).contains(&function)
    }

    /// `roots` and all that they call, callees first. The order does not depend on other functions.
    pub fn closure(&self, roots: impl IntoIterator<Item = FunId>) -> IndexSet<FunId> {
        let mut entered = IndexSet::new();
        let mut finished = IndexSet::new();

        for root in roots {
            let mut stack = Vec::from_iter(entered.insert(root).then_some((root, 0)));
            while let Some((function, next)) = stack.pop() {
                let Some(&callee) = self.callees(function).get_index(next) else {
                    finished.insert(function);
                    continue;
                };
                stack.push((function, next + 1));
                stack.extend(entered.insert(callee).then_some((callee, 0)));
            }
        }
        finished
    }

    /// By function: whether it is `function` or calls it, directly or not.
    pub fn callers_of(&self, function: FunId) -> Vec<bool> {
        let mut reaches = vec![false; self.callees.len()];
        for group in &self.groups {
            let calls_one =
                |member: &FunId| self.callees(*member).iter().any(|callee| reaches[callee.0 as usize]);
            if group.contains(&function) || group.iter().any(calls_one) {
                group.iter().for_each(|member| reaches[member.0 as usize] = true);
            }
        }
        reaches
    }

    /// Whether `caller` is `callee` or calls it, directly or not.
    pub fn reaches(&self, caller: FunId, callee: FunId) -> bool {
        self.closure([caller]).contains(&callee)
    }
}
