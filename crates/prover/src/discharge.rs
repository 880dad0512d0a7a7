//! One attempt at all obligations of a function, with given lemmas and hypotheses.

use std::sync::Arc;

use margay_ir::{Expr, FunId};
use margay_solver::{Budget, Error, Fact, Obligation, ObligationId, Outcome, Query, Refute};

use crate::prover::{Attempt, Safety};
use crate::refute::Referee;
use crate::{Explanation, Gap};

/// Up to here all obligations share their unfoldings. Later, each would drown in those of the others.
const SHARED: Budget = Budget { rounds: 3, unfoldings: 20, steps: 80_000, refute: Refute::Never };
/// For an obligation that lacks nothing but steps. That is cheaper than a search for lemmas.
const LAST_STEPS: u32 = 1_000_000;
/// Among how many solvers the hard obligations are divided. A new one costs 17 MB, and more time than most proofs.
const SHARES: usize = 2;

impl Attempt<'_> {
    pub(crate) fn discharge(
        &mut self,
        id: FunId,
        lemmas: &[Arc<Fact>],
        hypotheses: &[Expr],
        budget: Budget,
    ) -> Safety {
        let flaw = self
            .first_flaw(id, lemmas, hypotheses, budget)
            .unwrap_or_else(|error| Some(Safety::Open(error.into())));
        tracing::debug!(function = %self.program[id].name, lemmas = lemmas.len(), hypotheses = hypotheses.len(), proved = flaw.is_none(), "discharge");

        match flaw {
            // An attempt that is cancelled before it starts finds no flaw.
            None | Some(Safety::Open(_)) if self.cancel.is_cancelled() => Safety::Open(Gap::Cancelled),
            None => Safety::Proved(Explanation { lemmas: lemmas.to_vec(), ..Explanation::default() }),
            Some(flaw) => flaw,
        }
    }

    /// What is said of the first obligation that is not proved.
    fn first_flaw(
        &mut self,
        id: FunId,
        lemmas: &[Arc<Fact>],
        hypotheses: &[Expr],
        budget: Budget,
    ) -> Result<Option<Safety>, Error> {
        let mut referee = self.referee(id);
        let mut query = self.solver.query(self.theory(lemmas));
        let is_open = |own: &&Obligation| !self.settled.contains(&(id, own.check, own.span));
        let (obligations, _) = query.run(id, &[], hypotheses)?;

        // Those that a model breaks are set aside, until the rest hold.
        let (mut easy, mut hard): (Vec<ObligationId>, Vec<Obligation>) =
            (obligations.iter().filter(is_open).map(|own| own.id).collect(), Vec::new());
        let shared = if self.options.digs_deep { Budget { rounds: SHARED.rounds, ..budget } } else { SHARED };
        let mut rounds = shared.rounds;
        loop {
            let suspects = match search(&mut query, &mut referee, &easy, Budget { rounds, ..shared })? {
                Finding::Holds => break,
                Finding::Flaw(refuted) => return Ok(Some(refuted)),
                Finding::Suspects(suspects) if suspects.is_empty() => easy.clone(),
                Finding::Suspects(suspects) => suspects,
            };
            easy.retain(|id| !suspects.contains(id));
            hard.extend(obligations.iter().filter(|own| suspects.contains(&own.id)));
            rounds = 0;
        }

        if let [only] = hard.as_slice() {
            return settle(&mut query, &mut referee, only, budget);
        }

        let alone = |attempt: &mut Attempt, obligation: &Obligation| {
            let mut referee = attempt.referee(id);
            let mut query = attempt.solver.query(attempt.theory(lemmas));
            let outcome = query.run(id, &[], hypotheses).and_then(|(again, _)| match again == obligations {
                true => settle(&mut query, &mut referee, obligation, budget),
                // The numbers would then mean other obligations than those that are open.
                false => Err(Error::Inexpressible("this function in the same way twice")),
            });
            outcome.transpose()
        };
        let shares: Vec<&[Obligation]> = hard.chunks(hard.len().div_ceil(SHARES).max(1)).collect();
        self.first_success(&shares, |attempt, share| {
            share.iter().find_map(|obligation| alone(attempt, obligation))
        })
        .transpose()
    }
}

enum Finding {
    Holds,
    Flaw(Safety),
    Suspects(Vec<ObligationId>),
}

fn search(
    query: &mut Query,
    referee: &mut Referee,
    ids: &[ObligationId],
    budget: Budget,
) -> Result<Finding, Error> {
    let mut found = None;
    let outcome = query.search(ids, budget, &mut |test| {
        found = referee.replay(&test.inputs);
        found.is_some()
    })?;

    Ok(match (outcome, found) {
        (_, Some(found)) => Finding::Flaw(Safety::Refuted(referee.shrink(found))),
        (Outcome::Impossible, _) => Finding::Holds,
        (Outcome::Unknown(suspects), _) => Finding::Suspects(suspects),
        (Outcome::Confirmed(_), None) => Finding::Suspects(ids.to_vec()),
    })
}

/// `None` if the obligation holds.
fn settle(
    query: &mut Query,
    referee: &mut Referee,
    obligation: &Obligation,
    budget: Budget,
) -> Result<Option<Safety>, Error> {
    let mut finding = search(query, referee, &[obligation.id], budget)?;
    if matches!(finding, Finding::Suspects(_)) && query.ran_out_of_steps() && budget.steps < LAST_STEPS {
        finding =
            search(query, referee, &[obligation.id], Budget { rounds: 0, steps: LAST_STEPS, ..budget })?;
    }

    Ok(match finding {
        Finding::Holds => None,
        Finding::Flaw(refuted) => Some(refuted),
        Finding::Suspects(_) => Some(Safety::Open(Gap::Obligation(obligation.check, obligation.span))),
    })
}
