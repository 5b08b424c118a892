//! Standard output and standard error.

use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};

use super::Stop;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{count, visible};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Colour {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy)]
pub struct Console {
    pub colour: bool,
    colour_in_errors: bool,
}

/// Whether anyone still reads standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pipe {
    Open,
    Closed,
}

impl Colour {
    /// `automatic` is what the stream and the environment suggest.
    fn is_used(self, automatic: ColorChoice) -> bool {
        match self {
            Colour::Auto => automatic != ColorChoice::Never,
            Colour::Always => true,
            Colour::Never => false,
        }
    }
}

impl Console {
    pub fn new(colour: Colour) -> Console {
        Console {
            colour: colour.is_used(AutoStream::choice(&io::stdout())),
            colour_in_errors: colour.is_used(AutoStream::choice(&io::stderr())),
        }
    }

    /// Writes the result. A closed pipe ends that quietly.
    pub(super) fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Pipe, Stop> {
        // The stream is always "coloured", so that it passes everything on, or translates it for an old Windows console.
        let mut out = BufWriter::with_capacity(1 << 16, AutoStream::always(io::stdout().lock()));
        match write(&mut out).and_then(|()| out.flush()) {
            Ok(()) => Ok(Pipe::Open),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Pipe::Closed),
            Err(error) => Err(Diagnostic::new(format!("cannot write the result: {error}")).into()),
        }
    }

    pub fn complain(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.write_error(&format!("{}\n", diagnostic.render(self.colour_in_errors)));
        }
        let errors = diagnostics.iter().filter(|diagnostic| !diagnostic.is_warning).count();
        if errors > 1 {
            self.note(&count(errors, "error"));
        }
    }

    pub fn note(&self, message: &str) {
        self.write_error(&visible(message));
    }

    fn write_error(&self, text: &str) {
        // If even standard error is closed, there is nobody left to tell.
        let _ = writeln!(AutoStream::always(io::stderr().lock()), "{text}");
    }
}
