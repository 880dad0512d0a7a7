//! The deductive rules. Each file registers its own, and none knows another.
//!
//! A crate that wants them linked in must name this one: `use margay_rules as _;`.

mod adt_split;
mod assert;
mod base_case_guess;
mod boolean_split;
mod case_split;
mod coefficients;
mod condition_abduction;
mod counting;
mod detuple;
mod disunification;
mod equality_split;
mod example_conditions;
mod forget_context;
mod ground;
mod helper_result;
mod higher_order;
mod if_split;
mod independent_split;
mod inequality_split;
mod library_terms;
mod nested_calls;
mod one_point;
mod optimistic_ground;
mod rearrangement;
mod recursive_calls;
mod shared_terms;
mod support;
mod tail_call;
mod term_exploration;
mod unconstrained_output;
mod unification;
mod unreachable;
mod unused_input;
