//! The search for a constant solution: the simplest values, then a guess, then the solver's models.

use margay_ir::{Expr, Op, Problem, Solution, Type};
use margay_search::{Closer, Context, Progress};
use margay_ste::{Samples, Validity};

#[derive(Clone, Copy)]
enum Source {
    Simplest,
    Guess,
    /// With the number of models that may still be asked for.
    Solver(u32),
}

pub struct Constants {
    source: Source,
    /// The effort of asking the solver.
    solver_effort: u32,
    /// Kept only once the solver has added rows.
    samples: Option<Samples>,
    offered: Option<Expr>,
    tried: Vec<Expr>,
}

impl Constants {
    const MODELS: u32 = 3;

    pub fn new(solver_effort: u32) -> Self {
        Self { source: Source::Simplest, solver_effort, samples: None, offered: None, tried: Vec::new() }
    }

    fn advance(&mut self, problem: &Problem, context: &mut Context, samples: &mut Samples) -> Progress {
        if let Some(term) = self.offered.take() {
            return context.validate_term(problem, term, samples).unwrap_or(Progress::Pending);
        }

        let (program, ty) = (context.program(), problem.output_type());
        let (candidates, next) = match self.source {
            Source::Simplest => (simplest_values(context, &ty), Source::Guess),
            Source::Guess => {
                let guess = (samples.fill(1) > 0).then(|| samples.guess_output(problem, 0)).flatten();
                // Perhaps there is no output at all, which only the solver can tell.
                if guess.is_none() && !problem.has_examples() {
                    self.solver_effort = self.solver_effort.min(14);
                }
                (
                    guess.map(|value| value.to_expr(program, &ty)).into_iter().collect(),
                    Source::Solver(Self::MODELS),
                )
            }
            Source::Solver(0) => return Progress::Exhausted,
            Source::Solver(left) => {
                let output = problem.fresh.clone().var("", ty.clone());
                let is_new =
                    Expr::all(self.tried.iter().map(|term| output.expr().equals(term.clone()).negated()));
                let is_first = left == Self::MODELS;
                let wanted =
                    problem.spec_of(&output.expr()).and(if is_first { Expr::boolean(true) } else { is_new });

                match context.validate(problem, &[output], &wanted.negated(), samples) {
                    Validity::Valid if is_first => {
                        self.source = Source::Solver(0);
                        return Progress::Validated { solution: Solution::impossible(ty), is_proved: true };
                    }
                    Validity::Refuted { extras, .. } => {
                        (vec![extras[0].to_expr(program, &ty)], Source::Solver(left - 1))
                    }
                    _ => return Progress::Exhausted,
                }
            }
        };

        // Copying an example's output is the last resort.
        let copies_example =
            |term: &Expr| problem.has_examples() && term.size() > 3 && matches!(self.source, Source::Guess);
        let candidates: Vec<Expr> = candidates.into_iter().filter(|term| !copies_example(term)).collect();

        let is_solver = matches!(self.source, Source::Solver(_));
        for term in candidates.into_iter().filter(Samples::is_writable) {
            if !self.tried.contains(&term) {
                self.tried.push(term.clone());
                if samples.admits(context.partial, &term) {
                    self.offered = Some(term.clone());
                    self.source = if matches!(self.source, Source::Simplest) { self.source } else { next };
                    return Progress::Found(Solution::total(term));
                }
            }
        }

        // Where tests already show that no constant fits, further models would be wasted.
        self.source = if is_solver && samples.fill(Samples::PLENTY) > 2 * Self::MODELS as usize {
            Source::Solver(0)
        } else {
            next
        };
        if matches!(self.source, Source::Solver(0)) { Progress::Exhausted } else { Progress::Pending }
    }
}

impl Closer for Constants {
    fn effort(&self) -> u32 {
        match self.source {
            Source::Simplest => 7,
            Source::Guess => self.solver_effort.min(12),
            Source::Solver(_) => self.solver_effort,
        }
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        let mut samples = self.samples.take().unwrap_or_else(|| context.samples(problem));
        let progress = self.advance(problem, context, &mut samples);
        self.samples = (!context.discovered.is_empty() || self.offered.is_some()).then_some(samples);
        progress
    }
}

fn simplest_values(context: &Context, ty: &Type) -> Vec<Expr> {
    let program = context.program();
    let others: Vec<Expr> = match ty {
        Type::Boolean => vec![Expr::boolean(true)],
        Type::BigInt | Type::Int | Type::Long => {
            vec![Expr::number(1, ty.clone()), Expr::number(-1, ty.clone())]
        }
        _ => {
            let instance = |&class: &_| {
                let fields = program
                    .field_types(class, ty)
                    .iter()
                    .map(|field| program.simplest(field))
                    .collect::<Option<_>>()?;
                Some(Expr::op(Op::New(class), fields, ty.clone()))
            };
            // Larger ones would come before terms that use the inputs and are no longer.
            program.constructors(ty).iter().filter_map(instance).filter(|term| term.size() <= 2).collect()
        }
    };

    let literals = context.session.vocabulary.literals.iter().filter(|literal| literal.ty() == ty).cloned();
    program.simplest(ty).into_iter().chain(others).chain(literals).collect()
}
