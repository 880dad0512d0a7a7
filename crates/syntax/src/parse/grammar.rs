//! One run of tree-sitter, with a bound on its effort.

use std::cell::Cell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState};

use super::tree::{SCALA, Tree};

/// If the parser gave up, the offset at which it did.
pub(super) type Parsed = Result<Tree, usize>;

pub(super) fn parse_bytes(bytes: &[u8]) -> Parsed {
    /// Recovery from an error can read the rest of the file again for each token.
    const MOST_REREADS: usize = 24;
    const CHUNK: usize = 4096;

    let mut grammar = tree_sitter::Parser::new();
    grammar.set_language(&SCALA).map_err(|_| 0_usize)?;

    let (mut understood, mut has_error) = (0, false);
    let chunks_left = Cell::new(MOST_REREADS * (bytes.len() / CHUNK + 100));
    let is_hopeless = || chunks_left.get() == 0;

    let mut read = |at: usize, _| {
        chunks_left.set(chunks_left.get().saturating_sub(1));
        let rest = bytes.get(at..).filter(|_| !is_hopeless()).unwrap_or_default();
        &rest[..rest.len().min(CHUNK)]
    };
    let mut report = |state: &ParseState| {
        has_error |= state.has_error();
        if !has_error {
            understood = state.current_byte_offset();
        }
        if is_hopeless() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };

    let tree =
        grammar.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut report)));
    tree.as_ref().filter(|_| !is_hopeless()).map(Tree::new).ok_or(understood)
}
