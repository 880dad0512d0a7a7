//! Function values.
//!
//! A function value is a number, and applying it is uninterpreted. Where the number is that of a closure
//! in the formula, the application equals the closure's body.

use indexmap::IndexMap;
use margay_ir::{Expr, Type, Var};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::elements::Elements;
use super::{Encoder, Frame, Meaning, Mode, Origin};
use crate::Result;
use crate::sorts::SortId;
use crate::terms::Term;

#[derive(Clone)]
struct Closure {
    ty: Type,
    params: Vec<Var>,
    body: Expr,
    frame: Frame,
}

#[derive(Clone)]
pub struct Application {
    pub ty: Type,
    pub function: Term,
    pub args: Vec<Term>,
    /// True if the execution makes this application and it returns.
    pub returns: Term,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Closures {
    known: IndexMap<Term, Closure, FxBuildHasher>,
    pub applications: IndexMap<Term, Application, FxBuildHasher>,
    /// Positions of an application and a closure.
    expanded: FxHashSet<(usize, usize)>,
    nesting: u32,
}

impl Encoder<'_> {
    const DEEPEST_APPLICATION: u32 = 12;

    pub(super) fn closure(
        &mut self,
        lambda: &Expr,
        params: &[Var],
        body: &Expr,
        elements: Option<Elements>,
        frame: &mut Frame,
    ) -> Result<Term> {
        // The body may fail whenever it is applied, while whatever applies it is still under way.
        if frame.mode == Mode::Check {
            let guard = self.allow_stop(frame);
            let mut inside = Frame { guard, caught: Vec::new(), ..frame.clone() };
            let args: Vec<Term> =
                params.iter().map(|param| self.arbitrary(&param.ty, &inside)).collect::<Result<_>>()?;
            inside.bind(params, &args);
            elements.iter().try_for_each(|elements| self.restrict(&args, elements, &mut inside))?;
            self.encode(body, &mut inside)?;
        }

        let captured: Vec<Term> =
            lambda.free_vars().iter().map(|var| frame.value(var)).collect::<Result<_>>()?;
        let code = lambda.map_types(&|ty| frame.types.apply(ty)).without_names();
        let sorts = captured.iter().map(|&value| self.terms.sort(value)).collect();
        let term = if self.may_tell_apart(lambda.free_vars().iter().map(|var| frame.types.apply(&var.ty))) {
            self.terms.fresh(SortId::INTEGER)
        } else {
            self.uninterpreted(Meaning::Closure(code, sorts), &captured, SortId::INTEGER)
        };

        let ty = self.program.erase(&frame.types.apply(lambda.ty()));
        self.closures.known.entry(term).or_insert_with(|| Closure {
            ty,
            params: params.to_vec(),
            body: body.clone(),
            frame: Frame { caught: Vec::new(), ..frame.clone() },
        });
        Ok(term)
    }

    pub(super) fn apply(
        &mut self,
        function: Term,
        args: &[Term],
        ty: &Type,
        result: &Type,
        frame: &Frame,
    ) -> Result<Term> {
        let may_differ_each_time = self.may_tell_apart(ty.parts().into_iter().take(args.len()).cloned());
        let ty = self.program.erase(ty);
        let sort = self.sort(result, frame)?;
        let term = if may_differ_each_time {
            self.terms.fresh(sort)
        } else {
            self.uninterpreted(Meaning::Apply(ty.clone()), &[&[function], args].concat(), sort)
        };

        if !self.closures.applications.contains_key(&term) {
            let returns = self.terms.fresh(SortId::BOOL);
            let application =
                Application { ty, function, args: args.to_vec(), returns, origin: frame.origin };
            let index = self.closures.applications.insert_full(term, application).0;

            if let Some(closure) = self
                .closures
                .known
                .get_index_of(&function)
                .filter(|_| self.closures.nesting < Self::DEEPEST_APPLICATION)
            {
                self.closures.nesting += 1;
                let outcome = self.expand_application(index, closure);
                self.closures.nesting -= 1;
                outcome?;
            }
        }

        self.assert_under(frame.guard, self.closures.applications[&term].returns);
        self.assume_type(term, result, frame)?;
        Ok(term)
    }

    /// Says, of each application that might be of a known closure, what it gives if it is.
    /// Returns whether there was any to say it of.
    pub fn expand_applications(&mut self) -> Result<bool> {
        let mut pairs = Vec::new();
        for (index, application) in self.closures.applications.values().enumerate() {
            let known = &self.closures.known;
            let fitting = known.iter().enumerate().filter(|(_, (term, closure))| {
                closure.ty == application.ty
                    && (**term == application.function || !known.contains_key(&application.function))
            });
            pairs.extend(
                fitting
                    .map(|(closure, _)| (index, closure))
                    .filter(|pair| !self.closures.expanded.contains(pair)),
            );
        }

        pairs.iter().try_for_each(|&(application, closure)| self.expand_application(application, closure))?;
        Ok(!pairs.is_empty())
    }

    fn expand_application(&mut self, index: usize, closure: usize) -> Result<()> {
        self.closures.expanded.insert((index, closure));
        let (Some((&term, application)), Some((&identity, closure))) =
            (self.closures.applications.get_index(index), self.closures.known.get_index(closure))
        else {
            return Ok(());
        };
        let (application, closure) = (application.clone(), closure.clone());

        let is_this_one = self.terms.eq(application.function, identity);
        let guard = self.terms.and(application.returns, is_this_one);
        let mut frame = Frame { guard, mode: Mode::Assume, origin: application.origin, ..closure.frame };
        frame.bind(&closure.params, &application.args);

        let value = self.encode(&closure.body, &mut frame)?;
        let equal = self.terms.eq(term, value);
        self.assert_under(guard, equal);
        Ok(())
    }
}
