//! Checking code: from terms to trees.

mod applications;
mod arguments;
mod blocks;
mod builtins;
mod calls;
mod comprehensions;
mod construction;
mod conversions;
mod equality;
mod evidence;
mod exceptions;
mod extensions;
mod functions;
mod imperative;
mod implicit_members;
mod implicits;
mod instances;
mod lambdas;
mod members;
mod opaque_types;
mod operators;
mod overloads;
mod patterns;
mod regexes;
mod sequence_patterns;
mod sequences;
mod specifications;
mod standard;
mod strings;
mod survey;
mod terms;
mod type_tests;
mod value_patterns;
mod widening;

pub(crate) use imperative::assigned_operator;
pub(crate) use implicits::Implicit;
