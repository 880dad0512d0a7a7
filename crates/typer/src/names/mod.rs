//! Scopes, and what names mean in them. The printer asks the same questions as the typer.

mod access;
mod definitions;
mod listing;
mod lookup;
mod mentions;
mod scopes;

pub use access::Access;
pub use definitions::{ClassInfo, Extension, Field, FunctionInfo, Member, Owner, Role, Signature};
pub(crate) use listing::Listing;
pub use scopes::{Binding, ModuleId, ScopeId, Symbols, TypeBinding};
pub(crate) use scopes::{Entry, Imported, Inherited, Module, Names, Scope, Unseen};
