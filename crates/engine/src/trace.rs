//! The AND/OR tree of a search, with all code as Scala text.

use std::collections::{HashSet, VecDeque};

use margay_ir::{Expr, FunId, Problem, Step, Var, guarded};
use margay_search::{AttemptNode, ProblemNode, Spent};
use margay_syntax::Loaded;
use serde::{Deserialize, Deserializer, Serialize};

use crate::explain;

/// Beyond this many problems, only the winning path and the problems nearest to the root are described.
const MOST_PROBLEMS: usize = 2000;

/// Under this name, serde does not try to borrow it from the input.
type RuleName = &'static str;

fn rule_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<RuleName, D::Error> {
    Ok(String::deserialize(deserializer)?.leak())
}

/// An OR node: any one of its attempts solves it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TracedProblem {
    /// The variables that a solution may use, each with its type.
    pub inputs: Vec<String>,
    /// The conditions and the `val`s on the way here, in order.
    pub path: Vec<String>,
    /// The variables to find, each with its type.
    pub outputs: Vec<String>,
    /// What they must meet.
    pub specification: String,
    /// In a repair, the code that stands here.
    pub suspect: Option<String>,
    /// What it took.
    pub cost: TracedCost,
    /// In the order they were started.
    pub attempts: Vec<TracedAttempt>,
}

/// An AND node: an application of a rule, which needs all its subproblems solved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TracedAttempt {
    /// The name of the rule.
    #[serde(deserialize_with = "rule_name")]
    pub rule: RuleName,
    /// Code that passed the tests, as the rules composed it.
    pub solution: Option<String>,
    /// Whether it is part of the result.
    pub is_winner: bool,
    /// What it took.
    pub cost: TracedCost,
    /// Those that were opened.
    pub subproblems: Vec<TracedProblem>,
    /// How many more there are, each waiting for the one before it.
    pub unopened: usize,
    /// How many opened ones are left out, because the tree is very large.
    pub omitted: usize,
}

/// The work on a node.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TracedCost {
    /// Of all threads together, on this node and below it.
    pub seconds: f64,
    /// The terms tried on this node and below it.
    pub terms: u64,
    /// The inputs that the solver found at this very node.
    pub counterexamples: Vec<String>,
}

pub(crate) fn describe(loaded: &Loaded, function: FunId, roots: &[ProblemNode]) -> Vec<TracedProblem> {
    let mut shown = HashSet::new();
    let mut waiting: VecDeque<&ProblemNode> = roots.iter().collect();
    while let Some(node) = waiting.pop_front().filter(|_| shown.len() < MOST_PROBLEMS) {
        shown.insert(std::ptr::from_ref(node));
        waiting.extend(node.attempts.iter().flat_map(|attempt| &attempt.subproblems));
    }

    let tracer = Tracer { loaded, function, shown };
    roots.iter().map(|root| tracer.problem(root)).collect()
}

struct Tracer<'a> {
    loaded: &'a Loaded,
    function: FunId,
    shown: HashSet<*const ProblemNode>,
}

/// Each variable of the problem, with itself under a name that no other has.
fn distinct_names(problem: &Problem) -> Vec<(Var, Expr)> {
    let mut taken = HashSet::new();
    let rename = |var: Var| {
        let stem = if var.name.is_empty() { "value" } else { &var.name };
        let mut names =
            std::iter::once(stem.to_string()).chain((2..).map(|number: usize| format!("{stem}{number}")));
        let name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
        (var.clone(), Var { name: name.into(), ..var }.expr())
    };
    problem.variables().into_iter().chain(problem.outputs.iter().cloned()).map(rename).collect()
}

impl Tracer<'_> {
    fn show(&self, code: &Expr, names: &[(Var, Expr)]) -> String {
        // Rules are not trusted to build code that can be printed.
        guarded(|| self.loaded.writer().show_flat(self.function, &code.substitute(names)))
            .unwrap_or_else(|_| format!("{code:?}"))
    }

    fn problem(&self, node: &ProblemNode) -> TracedProblem {
        let (problem, names) = (&*node.problem, distinct_names(&node.problem));
        let show = |code: &Expr| self.show(code, &names);
        let typed = |var: &Var| {
            format!("{}: {}", show(&var.expr()), self.loaded.writer().show_type(self.function, &var.ty))
        };
        let step = |step: &Step| match step {
            Step::Bind(var, value) => format!("val {} = {}", show(&var.expr()), show(value)),
            Step::Assume(fact) => show(fact),
        };

        TracedProblem {
            inputs: problem.scope.iter().map(typed).collect(),
            path: problem.path.steps().iter().map(step).collect(),
            outputs: problem.outputs.iter().map(typed).collect(),
            specification: show(&problem.spec),
            suspect: problem.guide.as_ref().map(show),
            cost: self.cost(&node.spent),
            attempts: node.attempts.iter().map(|attempt| self.attempt(attempt, &names)).collect(),
        }
    }

    fn attempt(&self, node: &AttemptNode, names: &[(Var, Expr)]) -> TracedAttempt {
        let is_shown =
            |inner: &&ProblemNode| node.is_winner || self.shown.contains(&std::ptr::from_ref(*inner));
        let subproblems: Vec<_> =
            node.subproblems.iter().filter(is_shown).map(|inner| self.problem(inner)).collect();

        TracedAttempt {
            rule: node.rule,
            solution: node.solution.as_ref().map(|solution| self.show(&solution.term, names)),
            is_winner: node.is_winner,
            cost: self.cost(&node.spent),
            unopened: node.unopened,
            omitted: node.subproblems.len() - subproblems.len(),
            subproblems,
        }
    }

    fn cost(&self, spent: &Spent) -> TracedCost {
        let inputs = spent
            .counterexamples
            .iter()
            .map(|test| explain::arguments(self.loaded, self.function, &test.inputs));
        TracedCost {
            seconds: spent.time.as_secs_f64(),
            terms: spent.terms,
            counterexamples: inputs.map(|arguments| explain::assignments(&arguments)).collect(),
        }
    }
}
