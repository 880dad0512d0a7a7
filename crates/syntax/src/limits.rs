//! Bounds on the input. Later stages recurse over the program, and a few take more than linear time in one
//! of these, so what is beyond them is refused here.

pub const LARGEST_FILE: usize = 4 << 20;
/// Of the syntax tree.
pub const DEEPEST_NESTING: usize = 2000;
/// Of expressions, counting those in the functions whose result types they need.
pub const DEEPEST_INFERENCE: usize = 10_000;
pub const DEEPEST_HIERARCHY: usize = 100;
/// In nodes.
pub const LARGEST_TYPE: usize = 1000;

/// Of one block, and the cases of one `match`.
pub const MOST_STATEMENTS: usize = 20_000;
pub const MOST_ARGUMENTS: usize = 200_000;
pub const MOST_LOCAL_FUNCTIONS: usize = 300;
pub const MOST_IMPORTS: usize = 1000;

/// After this many, the rest of the program is not checked.
pub const MOST_TYPE_ERRORS: usize = 100;
