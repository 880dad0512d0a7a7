use margay_ir::{Check, Kind, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::focus::{blame, covers};
use crate::runs::Runs;

register_rule! {
    /// Looks for the fault in the value of a `val`, and in the code after it.
    ///
    /// After an assertion it looks only at the code that follows: what is asserted is a contract, and stays.
    FocusVal, name = "focus-val", phase = Repairing, order = 30
}

impl Rule for FocusVal {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let Some(guide) = &problem.guide else { return Vec::new() };
        let places = match guide.kind() {
            Kind::Let(_, value, rest)
                if matches!(rest.as_op(), Some((Op::Assert(Check::Postcondition), _))) =>
            {
                vec![value]
            }
            Kind::Let(_, value, rest) => vec![rest, value],
            Kind::Op(Op::Assert(_), parts) => vec![&parts[1]],
            _ => return Vec::new(),
        };

        let mut runs = Runs::new(context, guide);
        let suspects =
            places.into_iter().filter(|&place| covers(&mut runs, guide, std::slice::from_ref(place)));
        suspects.map(|place| blame(0, problem, guide, vec![place.clone()])).collect()
    }
}
