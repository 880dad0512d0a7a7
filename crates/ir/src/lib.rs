//! The typed intermediate representation that every other crate works on.
//!
//! It knows no concrete syntax: methods are functions of their receiver, local functions are lifted to
//! the top, and names are only hints for whoever prints a term.

mod build;
mod call_graph;
mod cancel;
mod equality;
mod exception;
mod expr;
mod guard;
mod path;
mod pattern;
mod primitive;
mod problem;
mod program;
mod simplify;
mod traverse;
mod types;

pub use call_graph::CallGraph;
pub use cancel::{Cancel, HookGuard};
pub use exception::Exception;
pub use expr::{Case, Check, Comparison, Effect, Expr, Fresh, Kind, Literal, Op, Span, Var};
pub use guard::{Panicked, guarded};
pub use path::{Path, Step};
pub use pattern::{Pattern, Shape};
pub use primitive::{Float, Primitive, Unicode};
pub use problem::{Problem, Solution};
pub use program::{
    Class, ClassId, ClassKind, Field, Flags, FunId, Function, ListRole, Postcondition, Program, Unsupported,
};
pub use types::{Type, TypeMap, TypeParam, Types};

/// A name from the source, or a hint for one.
pub type Name = std::sync::Arc<str>;
