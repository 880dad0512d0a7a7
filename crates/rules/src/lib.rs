//! The deductive rules. Each file registers its own, and none knows another.
//!
//! A crate that wants them linked in must name this one: `use margay_rules as _;`.

mod adt_split;
mod assert;
mod boolean_split;
mod case_split;
mod detuple;
mod disunification;
mod equality_split;
mod ground;
mod if_split;
mod independent_split;
mod inequality_split;
mod one_point;
mod optimistic_ground;
mod recursive_calls;
mod support;
mod term_exploration;
mod unconstrained_output;
mod unification;
mod unreachable;
mod unused_input;
