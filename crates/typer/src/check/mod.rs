//! Checking code: from terms to trees.

mod applications;
mod arguments;
mod blocks;
mod builtins;
mod calls;
mod construction;
mod conversions;
mod equality;
mod extensions;
mod functions;
mod implicits;
mod lambdas;
mod members;
mod operators;
mod overloads;
mod patterns;
mod specifications;
mod survey;
mod terms;
mod type_tests;
mod widening;

pub(crate) use implicits::Implicit;
