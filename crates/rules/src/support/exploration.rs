//! Term exploration as a task.

use margay_grammar::{Extension, Grammar};
use margay_ir::Problem;
use margay_search::{Application, Closer, Context, Progress};
use margay_ste::{Explorer, Reading};

/// Gives `None` if there is nothing to explore.
type MakeGrammar = fn(&Problem, &mut Context) -> Option<Grammar>;

/// Explores a grammar. Each unit of `handicap` halves its share of the effort, and puts off making it.
pub fn explore(reading: Reading, handicap: u32, grammar: MakeGrammar) -> Application {
    Application::close(Exploration { reading, handicap, grammar, explorer: None })
}

/// The default grammar, with what `extend` adds.
pub fn extended(problem: &Problem, context: &Context, extend: impl FnOnce(&mut Extension)) -> Grammar {
    let mut extension = Extension::default();
    extend(&mut extension);
    context.session.vocabulary.extended(context.program(), problem, &context.session.attributes, extension)
}

/// Examples say nothing of most recursive calls, so those must be run, which takes the rest of the program.
pub fn best_reading(problem: &Problem, context: &Context) -> Reading {
    if problem.has_examples() && context.partial.is_last() { Reading::Concrete } else { Reading::Modular }
}

/// The effort of a step that takes a few times as much work as all before it.
pub fn effort_after(work: u64) -> u32 {
    ((work + 1).ilog2() + 2).max(8)
}

struct Exploration {
    reading: Reading,
    handicap: u32,
    grammar: MakeGrammar,
    /// Made by the first step.
    explorer: Option<Explorer>,
}

impl Closer for Exploration {
    fn effort(&self) -> u32 {
        // A sparse grammar must not run ahead to terms larger than a split would be.
        let estimate = |explorer: &Explorer| effort_after(explorer.work()).max(explorer.size() + 4);
        let effort = self.explorer.as_ref().map_or(effort_after(0), estimate);

        // What is unlikely among small terms is even less likely among large ones.
        const LARGE: u32 = 17;
        self.handicap + effort + if self.handicap > 3 { effort.saturating_sub(LARGE) } else { 0 }
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        if self.explorer.is_none() {
            let grammar = (self.grammar)(problem, context);
            self.explorer =
                grammar.map(|grammar| Explorer::with_grammar(context, problem, self.reading, grammar));
        }
        self.explorer.as_mut().map_or(Progress::Exhausted, |explorer| explorer.step(context))
    }
}
