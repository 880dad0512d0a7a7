use margay_ir::{Expr, Op, Problem};
use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};
use margay_ste::{Explorer, Reading};

register_rule! {
    /// Symbolic Term Exploration: looks for a term of the grammar, smallest first.
    ///
    /// Recursive calls are read in two ways. One exploration knows them by the postcondition alone, and
    /// finds what can be proved by induction. When only this problem is still open, another runs the
    /// partial solution; it gets less effort unless the specification has examples.
    TermExploration, name = "term-exploration", phase = Closing, order = 40
}

impl Rule for TermExploration {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let explore =
            |reading, handicap| Application::close(Exploration { reading, handicap, explorer: None });
        let mut applications = vec![explore(Reading::Modular, 0)];

        let has_calls = problem.path.bindings().any(|(_, value)| context.is_recursive(value))
            || context.is_recursive(&problem.spec);
        if has_calls && context.partial.is_last() {
            let has_examples =
                problem.spec.exists(|inner: &Expr| matches!(inner.as_op(), Some((Op::Examples, _))));
            applications.push(explore(Reading::Concrete, if has_examples { 0 } else { 7 }));
        }
        applications
    }
}

struct Exploration {
    reading: Reading,
    handicap: u32,
    /// Made by the first step.
    explorer: Option<Explorer>,
}

impl Closer for Exploration {
    fn effort(&self) -> u32 {
        // The next size takes a few times as much as all before it. A sparse grammar must not run
        // ahead to terms larger than a split would be.
        let estimate = |explorer: &Explorer| ((explorer.work() + 1).ilog2() + 2).max(explorer.size() + 4);
        self.handicap + self.explorer.as_ref().map_or(0, estimate).max(8)
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        self.explorer.get_or_insert_with(|| Explorer::new(context, problem, self.reading)).step(context)
    }
}
