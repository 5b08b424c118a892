//! Opens each PDF in a process of its own, so that one which makes the library loop, fill the memory or overflow the
//! stack ends only that process. The process is this same program, started with [`ARGUMENT`].

mod canvas;
pub mod document;
mod glyphs;

use std::io::{self, Read, Write};
use std::process::{Command, ExitCode, Output, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::base::limits::{PDF_BYTES, PDF_MEMORY, PDF_SECONDS, PDF_WAIT_SECONDS};
use crate::intake::formats::pdf::{Extractor, Refusal, Row};

const ARGUMENT: &str = "--transcribe-pdf";

/// Whether this program answers to [`ARGUMENT`]. One that only uses the library does not.
static CAN_BE_THE_CHILD: AtomicBool = AtomicBool::new(false);

/// To be called first by `main`. If this process was started to read a PDF, it does so, and gives the status to end with.
pub fn serve_if_asked() -> Option<ExitCode> {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == ARGUMENT) {
        return Some(if serve().is_ok() { ExitCode::SUCCESS } else { ExitCode::from(2) });
    }
    CAN_BE_THE_CHILD.store(true, Ordering::Relaxed);
    None
}

pub fn extractor() -> Option<Extractor> {
    if CAN_BE_THE_CHILD.load(Ordering::Relaxed) { Some(extract_in_a_child) } else { None }
}

fn extract_in_a_child(bytes: &[u8]) -> Result<Vec<Row>, Refusal> {
    let output = run_child(bytes).map_err(|error| Refusal::GivenUp(format!("its reader did not start: {error}")))?;
    match serde_json::from_slice(&output.stdout) {
        Ok(outcome) if output.status.success() => outcome,
        _ => Err(Refusal::GivenUp("it is damaged, or takes too much time or memory".to_owned())),
    }
}

fn run_child(bytes: &[u8]) -> io::Result<Output> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(ARGUMENT).env("RUST_BACKTRACE", "0");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    if let Some(mut input) = child.stdin.take() {
        // The child reads all before it writes. If it ends sooner, its status tells.
        let _ = input.write_all(bytes);
    }
    child.wait_with_output()
}

/// Reads a PDF from standard input, and writes what became of it as JSON.
fn serve() -> io::Result<()> {
    std::thread::Builder::new().spawn(|| {
        std::thread::sleep(Duration::from_secs(PDF_WAIT_SECONDS));
        std::process::exit(2);
    })?;
    limit_this_process();
    let mut bytes = Vec::new();
    io::stdin().take(PDF_BYTES.most as u64).read_to_end(&mut bytes)?;
    let mut output = io::stdout();
    output.write_all(&serde_json::to_vec(&document::extract(&bytes))?)?;
    output.flush()
}

/// The time that counts is the processor's, which hardly depends on how busy the computer is.
#[cfg(unix)]
fn limit_this_process() {
    use rustix::process::{Resource, Rlimit, setrlimit};

    for (resource, most) in [(Resource::Core, 0), (Resource::Cpu, PDF_SECONDS), (Resource::Data, PDF_MEMORY)] {
        // It fails if the limit is lower already, or the system has no such limit.
        let _ = setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
    }
}

/// Here only the clock stops it.
#[cfg(not(unix))]
fn limit_this_process() {
    let _ = (PDF_SECONDS, PDF_MEMORY);
}
