//! Runs the calls whose arguments are all values. What a call returns is its value in the logic.

use margay_ir::{Op, Type};

use super::Logic;
use super::terms::{Head, Term, Terms};

/// In calls. Enough for an example such as `sum(10000)`, and a few milliseconds if it does not end.
const FUEL: u64 = 50_000;

impl Logic<'_> {
    /// The value of `call`, if it has no variables and returns.
    pub(super) fn evaluated(&mut self, call: Term) -> Option<Term> {
        let (Head::Call(callee), args) = self.terms.parts(call) else { return None };
        if !args.iter().all(|&arg| self.is_value(arg)) {
            return None;
        }
        if let Some(&known) = self.values.get(&call) {
            return known;
        }

        let value = self.is_determined(callee.0).then(|| self.run(call)).flatten();
        self.values.insert(call, value);
        value
    }

    fn is_value(&self, term: Term) -> bool {
        self.terms.is_constructed(term) && self.terms.parts(term).1.iter().all(|&arg| self.is_value(arg))
    }

    /// Whether the evaluator knows what a call gives, without choosing or rounding, and a proof may know it too.
    fn is_determined(&self, function: margay_ir::FunId) -> bool {
        let is_guessed = |op: &Op| matches!(op, Op::Forall | Op::Primitive(margay_ir::Primitive::Float(_)));

        !self.graph.uses(self.program, function, is_guessed)
            && self.graph.closure([function]).into_iter().all(|id| {
                let function = &self.program[id];
                function.body.is_some()
                    && !function.flags.opaque
                    && !function.code().any(|code| code.exists(margay_ir::Expr::is_hole))
            })
    }

    fn run(&mut self, call: Term) -> Option<Term> {
        let (Head::Call(callee), ty) = (self.terms.head(call), self.terms.type_of(call).clone()) else {
            return None;
        };
        let classes = self.parameter_classes(callee, &self.terms.args(call));
        let has_proper_args = classes == Term::TRUE && self.has_plain_params(callee.0);

        if !has_proper_args
            || self.program.has_references(&ty)
            || ty.exists(&|part| matches!(part, Type::Param(_) | Type::Real))
        {
            return None;
        }

        let code = self.evaluator.compile(&self.terms.export(call, &mut |_, _| String::new()), &[]);
        let mut machine = self.evaluator.machine().with_fuel(FUEL);
        let value = machine.run(&code, &[]);

        self.terms.work += machine.work();
        let value = value.ok().filter(|&value| machine.is_within(value, Terms::LARGEST / 4))?;
        self.translate(callee, &[], &machine.export(value).to_expr(self.program, &ty))
    }
}
