//! A Gradescope autograder: the public course, the `grade` binary, and the two scripts that Gradescope runs.

use std::io;

use super::kit::{Graded, public_course};
use crate::base::zipping::Zip;
use crate::course::Course;
use crate::course::sheet::Sheet;

const SETUP: &str = r#"#!/usr/bin/env bash
set -eu
chmod +x "$(dirname "$0")/grade"
"#;

/// Gradescope copies this beside `source/`. It names the course with `--config`, so that a `grader.toml` among the
/// student's files is never used, and it leaves a result even if `grade` cannot start.
const RUN: &str = r#"#!/usr/bin/env bash
set -u
root="$(cd "$(dirname "$0")" && pwd)"
[ -d "$root/source" ] || root="$(dirname "$root")"
results="$root/results/results.json"
mkdir -p "$root/results"
"$root/source/grade" check "$root/submission" --config "$root/source/course/grader.toml" --format gradescope > "$results"
if [ "$?" -gt 2 ] || [ ! -s "$results" ]; then
  echo '{"score": 0, "output": "The autograder failed. Please tell the course staff.", "output_format": "text"}' > "$results"
fi
"#;

pub fn bundle(course: &Course, sheets: &[&Sheet], binary: &[u8]) -> io::Result<Vec<u8>> {
    let mut zip = Zip::new();
    for (name, bytes) in [("setup.sh", SETUP.as_bytes()), ("run_autograder", RUN.as_bytes()), ("grade", binary)] {
        zip.add(name, bytes, true)?;
    }
    for (path, text) in public_course(course, sheets, Graded::AllSheets) {
        zip.add(&format!("course/{path}"), text.as_bytes(), false)?;
    }
    zip.finish()
}

/// Whether the binary needs no shared library, or `None` if it is not a program for x86-64 Linux at all.
pub fn is_static(binary: &[u8]) -> Option<bool> {
    const ELF_64_LITTLE_ENDIAN: &[u8] = b"\x7fELF\x02\x01";
    const X86_64: usize = 0x3e;
    /// The type of the program header that names a dynamic linker.
    const INTERPRETER: usize = 3;

    let machine = little_endian(binary, 0x12, 2)?;
    if !binary.starts_with(ELF_64_LITTLE_ENDIAN) || machine != X86_64 {
        return None;
    }
    let first_header = little_endian(binary, 0x20, 4)?;
    let header_size = little_endian(binary, 0x36, 2)?;
    let header_count = little_endian(binary, 0x38, 2)?;
    for index in 0..header_count {
        let header_type = little_endian(binary, first_header + index * header_size, 4);
        if header_type == Some(INTERPRETER) {
            return Some(false);
        }
    }
    Some(true)
}

fn little_endian(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    let field = bytes.get(at..at.checked_add(length)?)?;
    let mut number = 0;
    for byte in field.iter().rev() {
        number = number * 256 + usize::from(*byte);
    }
    Some(number)
}
