//! Scopes, and what names mean in them. The printer asks the same questions as the typer.

mod access;
mod definitions;
mod listing;
mod lookup;
mod mentions;
mod scopes;
mod standard;

pub use access::Access;
pub(crate) use definitions::position;
pub use definitions::{ClassInfo, Extension, Field, FunctionInfo, Member, Model, Owner, Role, Signature};
pub(crate) use listing::Listing;
pub use scopes::{Binding, ModuleId, ScopeId, Symbols, TypeBinding};
pub(crate) use scopes::{Entry, Imported, Inherited, Module, Names, Scope, Unseen};
pub(crate) use standard::MEMBERS;
