//! Local type inference, as the compiler does it: the type arguments of a call are open while its arguments
//! are checked, and are fixed when it ends.

mod joins;
mod nothing;
mod subtyping;
mod variables;

pub(crate) use variables::Variables;
