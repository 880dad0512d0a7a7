//! The evaluator, with Scala's exact semantics and every contract live, and generators of inputs.
//!
//! An [`Evaluator`] holds a program's compiled code and is shared. Each task owns a [`Machine`], which
//! interns values as [`Handle`]s and remembers calls, so no result depends on what other threads did.
//! Values cross between machines as [`Value`] trees.

mod breeding;
mod code;
mod collections;
mod equality;
mod examples;
mod floats;
mod fractions;
mod generate;
mod guess;
mod heap;
mod inputs;
mod machine;
mod numbers;
mod oracle;
mod primitives;
mod quantifiers;
mod show;
mod shrink;
mod unicode;
mod unspecified;
mod value;

pub use code::{Code, Evaluator};
pub use generate::Generator;
pub use heap::Handle;
pub use inputs::{InputPlan, inputs};
pub use machine::{Failure, Machine, Stop};
pub use oracle::{Oracle, Test};
pub use value::{Tag, Value};
