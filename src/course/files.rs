//! Where a course's files come from. The host gives those on disk; a course can as well be texts in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::Diagnostic;
use crate::base::files::failure;

pub trait CourseFiles {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic>;

    fn exists(&self, path: &Path) -> bool;

    /// The paths of what is directly inside `folder`, in any order. A folder that cannot be read is empty.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;
}

/// A course in memory: the text of each file, by its path.
impl CourseFiles for BTreeMap<PathBuf, String> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        match self.get(path) {
            Some(text) => Ok(text.as_bytes().to_vec()),
            None => Err(failure("read", path, "there is no such file")),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        self.contains_key(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.keys().filter(|path| path.parent() == Some(folder)).cloned().collect()
    }
}
