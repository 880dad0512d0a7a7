//! The exceptions that a `try` can tell apart.

use crate::{Check, Program};

/// A class of exceptions. One that is not listed counts as the nearest class that it extends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Exception {
    /// `Exception` itself.
    Any,
    Runtime,
    Arithmetic,
    ClassCast,
    IllegalArgument,
    IllegalState,
    IndexOutOfBounds,
    Match,
    NegativeArraySize,
    NoSuchElement,
    NumberFormat,
    UnsupportedOperation,
    /// An `Error`, such as a failed assertion. No proof relies on its being caught.
    Fatal,
}

const NAMES: [(Exception, &str); 13] = [
    (Exception::Any, "Exception"),
    (Exception::Runtime, "RuntimeException"),
    (Exception::Arithmetic, "ArithmeticException"),
    (Exception::ClassCast, "ClassCastException"),
    (Exception::IllegalArgument, "IllegalArgumentException"),
    (Exception::IllegalState, "IllegalStateException"),
    (Exception::IndexOutOfBounds, "IndexOutOfBoundsException"),
    (Exception::Match, "MatchError"),
    (Exception::NegativeArraySize, "NegativeArraySizeException"),
    (Exception::NoSuchElement, "NoSuchElementException"),
    (Exception::NumberFormat, "NumberFormatException"),
    (Exception::UnsupportedOperation, "UnsupportedOperationException"),
    (Exception::Fatal, "Throwable"),
];

impl Exception {
    /// The standard class with this simple name.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, own)| *own == name).map(|&(exception, _)| exception)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(own, _)| *own == self).map_or("Throwable", |&(_, name)| name)
    }

    /// Whether a handler for `class` catches it.
    pub fn is_a(self, class: Exception) -> bool {
        let parent = |exception: &Exception| match exception {
            Exception::Any | Exception::Fatal => None,
            Exception::Runtime => Some(Exception::Any),
            Exception::NumberFormat => Some(Exception::IllegalArgument),
            _ => Some(Exception::Runtime),
        };
        std::iter::successors(Some(self), parent).any(|ancestor| ancestor == class)
    }
}

impl Program {
    /// What the JVM throws when `check` fails, if that is known and a `try` can be relied on to catch it.
    pub fn exception(&self, check: Check) -> Option<Exception> {
        match check {
            Check::Precondition(function) => self[function].flags.raises,
            Check::Invariant(class) => self.invariants(class).first().and_then(|&id| self[id].flags.raises),
            Check::Exhaustive => Some(Exception::Match),
            Check::Divisor => Some(Exception::Arithmetic),
            Check::MapKey => Some(Exception::NoSuchElement),
            Check::Cast => Some(Exception::ClassCast),
            Check::Thrown(exception) => Some(exception).filter(|&thrown| thrown != Exception::Fatal),
            _ => None,
        }
    }
}
