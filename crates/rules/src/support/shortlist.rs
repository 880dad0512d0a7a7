//! A few whole terms, tried in order.

use std::collections::VecDeque;

use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Closer, Context, Progress};
use margay_ste::Samples;

/// Gives more terms. It is asked at first, and again whenever the solver has added a row to the samples.
type Propose = fn(&Problem, &mut Context, &mut Samples) -> Vec<Expr>;

pub fn shortlist(effort: u32, propose: Propose) -> Application {
    Application::close(Shortlist {
        effort,
        propose,
        samples: None,
        waiting: VecDeque::new(),
        offered: None,
        tried: Vec::new(),
    })
}

struct Shortlist {
    effort: u32,
    propose: Propose,
    /// Made by the first step.
    samples: Option<Samples>,
    waiting: VecDeque<Expr>,
    offered: Option<Expr>,
    tried: Vec<Expr>,
}

impl Closer for Shortlist {
    fn effort(&self) -> u32 {
        self.effort + self.tried.len() as u32 / 2
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        let is_first = self.samples.is_none();
        let samples = self.samples.get_or_insert_with(|| context.samples(problem));

        match self.offered.take().map(|term| context.validate_term(problem, term, samples)) {
            Some(Ok(validated)) => return validated,
            None if !is_first => {}
            _ => self.waiting = (self.propose)(problem, context, samples).into(),
        }

        while let Some(term) = self.waiting.pop_front() {
            context.terms_tried += 1;
            if !self.tried.contains(&term) && samples.admits(context.partial, &term) {
                self.tried.push(term.clone());
                self.offered = Some(term.clone());
                return Progress::Found(Solution::total(term));
            }
        }
        Progress::Exhausted
    }
}
