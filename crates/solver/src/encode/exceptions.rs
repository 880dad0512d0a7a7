//! `try`. A failure that a handler catches is no obligation, and control goes on in that handler.
//!
//! Only the body's own checks and the preconditions of its callees are caught. What fails inside a callee or a
//! closure stays an obligation there.

use margay_ir::{Check, Exception, Expr};

use super::{Encoder, Frame};
use crate::Result;
use crate::terms::Term;

impl Encoder<'_> {
    /// What `check` throws, if a `try` around the code of `frame` catches that.
    pub(super) fn caught(&self, check: Check, frame: &Frame) -> Option<Exception> {
        if frame.caught.is_empty() {
            return None;
        }
        self.program.exception(check).filter(|thrown| frame.caught.iter().any(|&class| thrown.is_a(class)))
    }

    /// `parts` has the body, and then the handler for each of `classes`.
    pub(super) fn attempt(
        &mut self,
        classes: &[Exception],
        parts: &[Expr],
        frame: &mut Frame,
    ) -> Result<Term> {
        let (outer, first) = (frame.caught.len(), self.raised.len());
        frame.caught.extend(classes);
        let mut value = self.encode(&parts[0], frame)?;
        frame.caught.truncate(outer);

        let mut entries = vec![Term::FALSE; classes.len()];
        for (condition, thrown) in self.raised.split_off(first) {
            match classes.iter().position(|&class| thrown.is_a(class)) {
                Some(handler) => entries[handler] = self.terms.or(entries[handler], condition),
                None => self.raised.push((condition, thrown)),
            }
        }

        // A handler that is never entered is left out, so nothing in it is checked.
        let mut goes_on = frame.guard;
        for (entry, handler) in
            entries.into_iter().zip(&parts[1..]).filter(|(entry, _)| *entry != Term::FALSE)
        {
            frame.guard = entry;
            let handled = self.encode(handler, frame)?;
            value = self.terms.ite(entry, handled, value);
            goes_on = self.terms.or(goes_on, frame.guard);
        }
        frame.guard = goes_on;
        Ok(value)
    }
}
