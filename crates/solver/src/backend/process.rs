//! A solver in a child process. It may be missing, crash or hang; none of that may hang us.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use margay_ir::Cancel;

use crate::{Error, Result};

/// Echoed after each request, to mark the end of the reply.
const END: &str = "end-of-reply";
const POLL: Duration = Duration::from_millis(10);

pub struct Process {
    name: &'static str,
    child: Child,
    requests: Sender<String>,
    lines: Receiver<String>,
    cancel: Cancel,
}

impl Process {
    pub fn start(name: &'static str, arguments: &[&str], cancel: &Cancel) -> Result<Self> {
        let cannot_start = |error: std::io::Error| Error::Backend(format!("cannot start `{name}`: {error}"));
        let mut child = Command::new(name)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(cannot_start)?;

        let ((requests, to_send), (received, lines)) = (channel::<String>(), channel());
        let pipes = child.stdin.take().zip(child.stdout.take());
        let process = Self { name, child, requests, lines, cancel: cancel.clone() };

        // Pipes block, so each has a thread. Both end once the child does.
        if let Some((mut input, output)) = pipes {
            let write = move || to_send.iter().try_for_each(|request| input.write_all(request.as_bytes()));
            let read = move || {
                BufReader::new(output)
                    .lines()
                    .map_while(std::io::Result::ok)
                    .try_for_each(|line| received.send(line))
            };
            std::thread::Builder::new().spawn(write).map_err(cannot_start)?;
            std::thread::Builder::new().spawn(read).map_err(cannot_start)?;
        }
        Ok(process)
    }

    /// Sends `commands`, and returns all that they print.
    pub fn ask(&mut self, commands: &str) -> Result<String> {
        let failure = |what: &str| Error::Backend(format!("`{}` {what}", self.name));
        self.requests.send(format!("{commands}\n(echo \"{END}\")\n")).map_err(|_| failure("has stopped"))?;

        let mut reply = String::new();
        while !self.cancel.is_cancelled() {
            match self.lines.recv_timeout(POLL) {
                Ok(line) if line.trim_matches('"') == END => return Ok(reply),
                // After a command that failed, no later answer can be trusted.
                Ok(line) if line.starts_with("(error") => return Err(failure(&format!("reports {line}"))),
                Ok(line) => reply = reply + &line + "\n",
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(failure("has stopped")),
            }
        }
        Err(failure("did not answer in time"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the child is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
