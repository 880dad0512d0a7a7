//! Scala text to a syntax tree. This crate knows nothing of names or types.
//!
//! The text is cut into tokens once (`lexer`). The `grammar` then reads them as Scala 2, as Scala 3, or
//! both ways, and `dialect` chooses between the readings.

pub mod ast;
mod dialect;
mod grammar;
mod lexer;
pub mod limits;
mod literals;
mod names;

use margay_ir::Span;

pub use literals::unescape;
pub use names::{is_keyword, is_variable_name, needs_backquotes, precedence};

/// Reads a file, or the statements of a script. There is a tree even if there are errors.
///
/// Without a `version`, the text shows which one it is written in.
pub fn parse(file: u32, text: &str, version: Option<ast::ScalaVersion>) -> ast::File {
    if text.len() > limits::LARGEST_FILE {
        let span = Span { file, start: 0, end: 0 };
        let message = "this file is larger than the limit of 4 MiB".into();
        return ast::File {
            items: vec![ast::Item::Error(None, span)],
            errors: vec![ast::SyntaxError { span, message }],
            ..ast::File::default()
        };
    }

    let lexed = lexer::lex(file, text);
    let tree = dialect::read(&lexed, version);
    ast::File { comments: lexed.comments, ..tree }
}
