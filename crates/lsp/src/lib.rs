//! A language server. It verifies a file when that is opened or saved, and offers to synthesize or repair the
//! function at the cursor.
#![warn(missing_docs)]

mod actions;
mod client;
mod diagnostics;
mod document;
mod server;

use lsp_server::Connection;
use lsp_types::{
    CodeActionOptions, ExecuteCommandOptions, InitializeParams, ServerCapabilities, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use margay_engine::Settings;

/// Why the server stopped before it was told to.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The editor does not speak the protocol, or has gone.
    #[error("the editor broke off: {0}")]
    Protocol(#[from] lsp_server::ProtocolError),
    /// Its first message is not well-formed.
    #[error("cannot read the editor's capabilities: {0}")]
    Capabilities(#[from] serde_json::Error),
    /// Standard input or output failed.
    #[error("cannot talk to the editor: {0}")]
    Stream(#[from] std::io::Error),
}

/// Serves one editor on standard input and output, until it leaves.
pub fn serve(mut settings: Settings) -> Result<(), Error> {
    settings.tolerates_errors = true;

    let (connection, streams) = Connection::stdio();
    let greeting: InitializeParams =
        serde_json::from_value(connection.initialize(serde_json::to_value(capabilities())?)?)?;

    server::run(connection, &greeting.capabilities, &settings);
    Ok(streams.join()?)
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(
            CodeActionOptions { resolve_provider: Some(true), ..Default::default() }.into(),
        ),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![actions::COMMAND.into()],
            ..Default::default()
        }),
        ..Default::default()
    }
}
