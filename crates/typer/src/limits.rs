//! Bounds on the input. Later stages recurse over the program, so what is beyond these is refused here.

/// Of expressions, counting those in the functions whose result types they need.
pub const DEEPEST_INFERENCE: usize = 10_000;
/// In ancestors of one class.
pub const DEEPEST_HIERARCHY: usize = 100;
/// In nodes.
pub const LARGEST_TYPE: usize = 1000;
/// In elements of a pattern `List(..)`, each of which nests the rest.
pub const LONGEST_LIST_PATTERN: usize = 2000;
/// Of aliases in one type. They may go in a circle, or each double the size of the one before.
pub const MOST_EXPANSIONS: usize = 200;
/// Further errors still make their functions unsupported, but nobody would read them.
pub const MOST_ERRORS: usize = 100;
/// Each search for a misspelt name looks at every name in scope. Later ones get no suggestion.
pub const MOST_SEARCHES_FOR_SLIPS: usize = 1000;
