//! The models say what a `List` throws. A range has other exceptions, and a view throws only when it is read.

use margay_ir::{Exception, Expr, Op};
use margay_typer::Sequence;

use crate::{Lowered, instead};

impl Lowered {
    pub(crate) fn refuse_doubtful_handlers(&mut self) {
        for (id, body) in self.own_bodies() {
            let is_doubtful = |code: &Expr| match code.as_op() {
                Some((Op::Try(classes), parts)) => {
                    parts[0].exists(|call| self.may_throw_otherwise(call, classes))
                }
                _ => false,
            };

            if let Some(attempt) = body.find_all(is_doubtful).first() {
                let what = "catching what a range, a view or an unknown sequence throws";

                self.refuse(id, instead(attempt.span(), what, "test for the case, or call `toList` first"));
            }
        }
    }

    /// Whether the JVM may send a failure of `call` to another of the handlers for `classes` than its model does.
    fn may_throw_otherwise(&self, call: &Expr, classes: &[Exception]) -> bool {
        let Some((Op::Call(callee, _), [receiver, ..])) = call.as_op() else { return false };
        let (flags, kind) = (self.program[*callee].flags, self.sequence_kind(receiver.ty()));
        let tells_apart = classes
            .iter()
            .any(|class| matches!(class, Exception::UnsupportedOperation | Exception::NoSuchElement));

        match flags.raises.filter(|_| flags.standard).zip(kind) {
            None | Some((_, Sequence::List | Sequence::Vector)) => false,
            Some((_, kind)) if kind.is_lazy() => true,
            // From `sliding`.
            Some((Exception::IllegalArgument, _)) => true,
            Some((thrown, _)) => thrown == Exception::UnsupportedOperation && tells_apart,
        }
    }
}
