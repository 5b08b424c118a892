//! A Gradescope autograder: the public course, the `grade` binary, and the two scripts that Gradescope runs.

use std::io;

use super::kit::public_course;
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
    public_course(course, sheets, true)
        .iter()
        .try_for_each(|(path, text)| zip.add(&format!("course/{path}"), text.as_bytes(), false))?;
    zip.finish()
}

/// Whether the binary needs no shared library, or `None` if it is not a program for x86-64 Linux at all.
pub fn is_static(binary: &[u8]) -> Option<bool> {
    const INTERPRETER: usize = 3;
    const X86_64: usize = 0x3e;
    let number = |at: usize, length: usize| {
        Some(binary.get(at..at.checked_add(length)?)?.iter().rfold(0, |value, byte| value << 8 | usize::from(*byte)))
    };
    if !binary.starts_with(b"\x7fELF\x02\x01") || number(0x12, 2)? != X86_64 {
        return None;
    }
    let (table, size, entries) = (number(0x20, 4)?, number(0x36, 2)?, number(0x38, 2)?);
    Some((0..entries).all(|entry| number(table + entry * size, 4) != Some(INTERPRETER)))
}
