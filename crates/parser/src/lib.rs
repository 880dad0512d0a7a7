//! Scala text to a syntax tree. This crate knows nothing of names or types.

pub mod ast;
