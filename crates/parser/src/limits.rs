//! Bounds on the input. Later stages recurse over the tree, and a few take more than linear time in one of
//! these, so what is beyond them is refused here.

/// In bytes.
pub const LARGEST_FILE: usize = 4 << 20;
/// A level is a bracket, a definition, an operator, a selection or a call: a few nodes at most.
pub const DEEPEST_NESTING: usize = 2000;

/// Of one block. Also the cases of one `match`, and the parts of any list but one of arguments.
pub const MOST_STATEMENTS: usize = 20_000;
pub const MOST_ARGUMENTS: usize = 200_000;
pub const MOST_LOCAL_FUNCTIONS: usize = 300;
pub const MOST_IMPORTS: usize = 1000;

/// More would hide the first. The others still leave their error nodes.
pub const MOST_SYNTAX_ERRORS: usize = 5;
