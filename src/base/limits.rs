//! Every limit on input. Work is counted in steps, never in seconds, so a mark cannot depend on the computer.

use std::fmt;

/// A named bound. It prints as "the limit of 1000 levels of nesting".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    unit: &'static str,
}

const MB: usize = 1024 * 1024;

pub const FILE_BYTES: Limit = Limit { most: 4 * MB, unit: "bytes in a file" };
pub const ANSWER_BYTES: Limit = Limit { most: 64 * 1024, unit: "bytes in one answer or term" };
pub const TREE_BYTES: Limit = Limit { most: MB, unit: "bytes in one derivation" };
pub const TREE_LINES: Limit = Limit { most: 5000, unit: "lines in one derivation" };
pub const LINE_VARIABLES: Limit = Limit { most: 500, unit: "variables in one type of a derivation" };
pub const DEPTH: Limit = Limit { most: 1000, unit: "levels of nesting in a term or type" };
pub const TYPE_NODES: Limit = Limit { most: 100_000, unit: "nodes in a type" };
pub const TERM_NODES: Limit = Limit { most: 200_000, unit: "nodes in a term with its forms expanded" };
pub const WORK: Limit = Limit { most: 5_000_000, unit: "steps of work on one term or answer" };
pub const TYPST_BYTES: Limit = Limit { most: MB, unit: "bytes of Typst" };
pub const TYPESETTING_DEPTH: Limit = Limit { most: 700, unit: "levels of nesting in LaTeX or Typst" };
pub const EXPANSION: Limit = Limit { most: 5_000_000, unit: "steps of work on the macros of one file" };
pub const EXPANSION_PER_BYTE: Limit = Limit { most: 100, unit: "steps of work on macros for each byte of a file" };
pub const STUDENT_FILES: Limit = Limit { most: 2000, unit: "files and folders in one hand-in" };
pub const STUDENT_BYTES: Limit = Limit { most: 64 * MB, unit: "unpacked bytes in one hand-in" };
pub const FOLDER_DEPTH: Limit = Limit { most: 16, unit: "folders inside one another" };
pub const ZIP_DEPTH: Limit = Limit { most: 3, unit: "zips inside one another" };
pub const MARKUP_DEPTH: Limit = Limit { most: 256, unit: "elements inside one another" };
pub const MARKUP_ATTRIBUTES: Limit = Limit { most: 256, unit: "attributes on an element and those around it" };
pub const DOCUMENT_BYTES: Limit = Limit { most: 16 * MB, unit: "unpacked bytes in one document" };
pub const CLASS_ZIP_BYTES: Limit = Limit { most: 1024 * MB, unit: "bytes in a class's zip" };
pub const CLASS_ZIP_ENTRIES: Limit = Limit { most: 1_000_000, unit: "entries in a class's zip" };
pub const STUDENT_PDFS: Limit = Limit { most: 20, unit: "PDFs in one hand-in" };
pub const PDF_BYTES: Limit = Limit { most: 16 * MB, unit: "bytes in a PDF or on one of its pages" };
pub const PDF_PAGES: Limit = Limit { most: 100, unit: "pages" };
pub const PDF_MARKS: Limit = Limit { most: 300_000, unit: "glyphs and shapes" };

// The steps of the library that opens a PDF cannot be counted. Its process is stopped, and the student always flagged.
pub const PDF_MEMORY: u64 = 512 * MB as u64;
/// Of the processor's time.
pub const PDF_SECONDS: u64 = if cfg!(debug_assertions) { 5 } else { 2 };
/// By the clock.
pub const PDF_WAIT_SECONDS: u64 = 60;

/// The stack of every thread that parses or infers. [`DEPTH`] keeps recursion well inside it.
pub const STACK_BYTES: usize = if cfg!(debug_assertions) { 128 * MB } else { 32 * MB };

impl Limit {
    pub fn check(self, amount: usize) -> Result<(), Limit> {
        if amount > self.most { Err(self) } else { Ok(()) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the limit of {} {}", self.most, self.unit)
    }
}

/// Steps spent so far on one term or answer.
#[derive(Debug, Default)]
pub struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.0 += steps;
        WORK.check(self.0)
    }
}
