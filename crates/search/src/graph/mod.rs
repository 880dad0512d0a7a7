//! The AND/OR graph, and the queue of work on it.
//!
//! An OR node is a problem, solved by any of its alternatives. An AND node is a decomposition; its
//! subproblems are opened one after the other, so no effort goes to the siblings of a hopeless one, and
//! each finds the earlier ones in its partial solution.

mod partial;
mod tree;

pub use tree::Route;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use margay_ir::{Expr, Panicked, Problem, Solution, Type};
use margay_ste::{Partial, Reach};

use crate::job::{Outcome, Work};
use crate::rule::{Decomposition, Plan};
use crate::{CostModel, Progress, Spent};

pub type OrId = usize;
pub type AndId = usize;
pub type TaskId = usize;

#[derive(Clone, Copy, PartialEq)]
enum Alternative {
    And(AndId),
    Task(TaskId),
}

struct Or {
    problem: Arc<Problem>,
    parent: AndId,
    /// Its parent's, until it is opened.
    reach: Arc<Reach>,
    /// How many of the decompositions above cost anything.
    depth: u32,
    /// The sum of their costs.
    cost: u32,
    alternatives: Vec<Alternative>,
    /// On applying rules to it.
    spent: Spent,
    /// The alternatives that solve it now; the first is the one in use.
    solved_by: Vec<Alternative>,
    /// Tasks below that need not run while this is solved.
    parked: Vec<TaskId>,
}

struct And {
    rule: &'static str,
    parent: Option<OrId>,
    decomposition: Decomposition,
    opened: Vec<OrId>,
}

pub struct Task {
    pub rule: &'static str,
    pub node: OrId,
    /// Absent while it runs, and once it is done.
    pub work: Option<Work>,
    solution: Option<Solution>,
    /// Absent until its solution has been validated; then whether the solver proved it.
    pub is_proved: Option<bool>,
    spent: Spent,
}

pub struct Graph {
    cost_model: CostModel,
    /// No problem is opened that would be deeper.
    most_splits: u32,
    ors: Vec<Or>,
    ands: Vec<And>,
    pub tasks: Vec<Task>,
    /// Lowest priority first, and oldest first among equals.
    queue: BinaryHeap<Reverse<(u32, TaskId)>>,
}

const ROOT: AndId = 0;

impl Graph {
    pub fn new(root: Decomposition, cost_model: CostModel, most_splits: u32) -> Self {
        let mut graph = Self {
            cost_model,
            most_splits,
            ors: Vec::new(),
            ands: Vec::new(),
            tasks: Vec::new(),
            queue: BinaryHeap::new(),
        };
        graph.add_and("root", None, root);
        graph
    }

    pub fn problem(&self, node: OrId) -> &Arc<Problem> {
        &self.ors[node].problem
    }

    pub fn reach(&mut self, node: OrId) -> &mut Arc<Reach> {
        &mut self.ors[node].reach
    }

    pub fn problems(&self) -> usize {
        self.ors.len()
    }

    fn add_and(&mut self, rule: &'static str, parent: Option<OrId>, decomposition: Decomposition) {
        if let Some(parent) = parent {
            self.ors[parent].alternatives.push(Alternative::And(self.ands.len()));
        }
        self.ands.push(And { rule, parent, decomposition, opened: Vec::new() });
        self.update_and(self.ands.len() - 1);
    }

    fn add_task(&mut self, rule: &'static str, node: OrId, work: Work) {
        if matches!(work, Work::Close(_)) {
            self.ors[node].alternatives.push(Alternative::Task(self.tasks.len()));
        }
        self.tasks.push(Task {
            rule,
            node,
            work: Some(work),
            solution: None,
            is_proved: None,
            spent: Spent::default(),
        });
        self.enqueue(self.tasks.len() - 1);
    }

    fn enqueue(&mut self, id: TaskId) {
        let task = &self.tasks[id];
        self.queue.extend(
            task.work
                .as_ref()
                .map(|work| Reverse((self.ors[task.node].cost.saturating_add(work.effort()), id))),
        );
    }

    /// The most promising task that is still needed, if its priority is at most `limit`.
    pub fn next_task(&mut self, limit: u32) -> Option<(u32, TaskId)> {
        while let Some(&Reverse((priority, id))) =
            self.queue.peek().filter(|Reverse((priority, _))| *priority <= limit)
        {
            self.queue.pop();
            let solved = self.ancestors(self.tasks[id].node).find(|&node| self.is_solved(node));
            match solved {
                Some(node) => self.ors[node].parked.push(id),
                None => return Some((priority, id)),
            }
        }
        None
    }

    fn ancestors(&self, node: OrId) -> impl Iterator<Item = OrId> {
        std::iter::successors(Some(node), |&node| self.ands[self.ors[node].parent].parent)
    }

    fn is_solved(&self, node: OrId) -> bool {
        !self.ors[node].solved_by.is_empty()
    }

    pub fn merge(&mut self, id: TaskId, outcome: Outcome, spent: &Spent) {
        let node = self.tasks[id].node;

        match outcome {
            Outcome::Applied(plans, may_split) => {
                self.ors[node].spent.add(spent);
                for (rule, plan) in plans {
                    match plan {
                        Plan::Decompose(decomposition) => self.add_and(rule, Some(node), decomposition),
                        Plan::Close(closer) => self.add_task(rule, node, Work::Close(closer)),
                    }
                }
                if may_split {
                    self.add_task("split", node, Work::Split);
                }
            }
            Outcome::Stepped(closer, progress) => {
                self.tasks[id].spent.add(spent);
                self.tasks[id].work =
                    (!matches!(progress, Progress::Exhausted)).then_some(Work::Close(closer));
                match progress {
                    Progress::Found(solution) => self.offer(id, solution, None),
                    Progress::Validated { solution, is_proved } => self.offer(id, solution, Some(is_proved)),
                    _ => self.withdraw(id),
                }
            }
        }
    }

    fn offer(&mut self, id: TaskId, solution: Solution, is_proved: Option<bool>) {
        let task = &mut self.tasks[id];
        (task.solution, task.is_proved) = (Some(solution), is_proved);
        self.set_solved(self.tasks[id].node, Alternative::Task(id), true);
    }

    /// Forgets the task's solution, and lets it look for another.
    pub fn withdraw(&mut self, id: TaskId) {
        self.tasks[id].solution = None;
        self.set_solved(self.tasks[id].node, Alternative::Task(id), false);
        self.enqueue(id);
    }

    fn set_solved(&mut self, node: OrId, alternative: Alternative, solves: bool) {
        let was_solved = self.is_solved(node);
        let solved_by = &mut self.ors[node].solved_by;
        if !solves {
            solved_by.retain(|&other| other != alternative);
        } else if !solved_by.contains(&alternative) {
            solved_by.push(alternative);
        }

        if self.is_solved(node) != was_solved {
            std::mem::take(&mut self.ors[node].parked).into_iter().for_each(|task| self.enqueue(task));
            self.update_and(self.ors[node].parent);
        }
    }

    fn is_complete(&self, id: AndId) -> bool {
        let and = &self.ands[id];
        and.opened.len() == and.decomposition.subproblems.len()
            && and.opened.iter().all(|&child| self.is_solved(child))
    }

    fn update_and(&mut self, id: AndId) {
        let and = &self.ands[id];
        let parent = and.parent;

        if and.opened.iter().all(|&child| self.is_solved(child))
            && let Some(problem) = and.decomposition.subproblems.get(and.opened.len())
        {
            let (above, depth) =
                parent.map_or((0, 0), |parent| (self.ors[parent].cost, self.ors[parent].depth));
            let depth = depth + u32::from(and.decomposition.cost > 0);
            let cost =
                self.cost_model.charge(&and.decomposition, and.opened.len(), depth).saturating_add(above);
            if depth > self.most_splits {
                return;
            }

            self.ors.push(Or {
                problem: problem.clone(),
                parent: id,
                depth,
                reach: parent.map(|parent| self.ors[parent].reach.clone()).unwrap_or_default(),
                cost,
                alternatives: Vec::new(),
                spent: Spent::default(),
                solved_by: Vec::new(),
                parked: Vec::new(),
            });
            self.ands[id].opened.push(self.ors.len() - 1);
            self.add_task("open", self.ors.len() - 1, Work::Open);
        }
        if let Some(parent) = parent {
            self.set_solved(parent, Alternative::And(id), self.is_complete(id));
        }
    }

    /// The tasks whose solutions make up the whole solution, if there is one.
    pub fn winning_tasks(&self) -> Option<Vec<TaskId>> {
        self.is_complete(ROOT).then(|| {
            self.winners(ROOT)
                .into_iter()
                .filter_map(|winner| match winner {
                    Alternative::Task(task) => Some(task),
                    Alternative::And(_) => None,
                })
                .collect()
        })
    }

    fn rule(&self, alternative: Alternative) -> &'static str {
        match alternative {
            Alternative::And(and) => self.ands[and].rule,
            Alternative::Task(task) => self.tasks[task].rule,
        }
    }

    /// Gives up the whole solution's last decomposition that has no subproblems.
    pub fn withdraw_last_deduction(&mut self) -> bool {
        let last = self.winners(ROOT).into_iter().rev().find_map(|winner| match winner {
            Alternative::And(and) if self.ands[and].opened.is_empty() => {
                self.ands[and].parent.map(|node| (node, winner))
            }
            _ => None,
        });
        last.inspect(|&(node, winner)| self.set_solved(node, winner, false)).is_some()
    }

    fn winners(&self, and: AndId) -> Vec<Alternative> {
        let mut winners = Vec::new();
        for &winner in self.ands[and].opened.iter().filter_map(|&child| self.ors[child].solved_by.first()) {
            winners.push(winner);
            if let Alternative::And(inner) = winner {
                winners.extend(self.winners(inner));
            }
        }
        winners
    }

    /// The solution of each of the root's problems.
    pub fn root_solutions(&self) -> Vec<Solution> {
        self.solutions(ROOT, None)
    }

    /// A solution for each subproblem, with a hole for each open one, and `own` for that node.
    fn solutions(&self, id: AndId, own: Option<(OrId, &Solution)>) -> Vec<Solution> {
        let and = &self.ands[id];
        let solution = |(index, problem): (usize, &Arc<Problem>)| {
            let found = and.opened.get(index).and_then(|&child| match own {
                Some((node, solution)) if node == child => Some(solution.clone()),
                _ => self.solution(*self.ors[child].solved_by.first()?),
            });
            found.unwrap_or_else(|| open(problem))
        };
        and.decomposition.subproblems.iter().enumerate().map(solution).collect()
    }

    fn solution(&self, alternative: Alternative) -> Option<Solution> {
        match alternative {
            Alternative::And(and) => {
                self.is_complete(and).then(|| self.compose(and, &self.solutions(and, None)))
            }
            Alternative::Task(task) => self.tasks[task].solution.clone(),
        }
    }

    /// A rule that panics here leaves a hole, and no candidate with a hole is accepted.
    fn compose(&self, id: AndId, solutions: &[Solution]) -> Solution {
        let and = &self.ands[id];
        (and.decomposition.compose)(solutions).unwrap_or_else(|Panicked(message)| {
            tracing::error!("the rule `{}` panicked while joining solutions: {message}", and.rule);
            and.parent
                .map_or(Solution::total(Expr::hole(Type::Unit)), |parent| open(&self.ors[parent].problem))
        })
    }

    pub fn partial(&self, node: OrId) -> Partial {
        let placeholder = Solution::total(Partial::placeholder(self.ors[node].problem.output_type()));
        let whole = self.ancestors(node).fold(placeholder, |inner, node| {
            let and = self.ors[node].parent;
            self.compose(and, &self.solutions(and, Some((node, &inner))))
        });
        Partial::new(whole.term)
    }
}

/// What stands for a problem that is not solved.
pub fn open(problem: &Problem) -> Solution {
    Solution::total(Expr::hole(problem.output_type()))
}
