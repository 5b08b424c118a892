//! Courses that exist only in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::course::{CONFIG_NAME, Course};

/// The course with these paths and texts, among them `grader.toml`.
pub fn course(files: &[(&str, &str)]) -> Course {
    let mut texts = BTreeMap::new();
    for (path, text) in files {
        texts.insert(PathBuf::from(path), text.to_string());
    }
    match Course::load(&texts, Path::new(CONFIG_NAME)) {
        Ok(course) => course,
        Err(diagnostics) => panic!("{}", diagnostics[0].render(false)),
    }
}
