//! A folder that we write into again and again, beside files that are not ours.
//!
//! A hidden list there holds the name and hash of each file that we wrote. So a file of someone else's is never
//! touched, ours can be removed once it is stale, and one of ours that someone has edited is kept as a backup.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::base::diagnostic::Diagnostic;
use crate::base::files::{failure, write_atomically};
use crate::base::text::join;

const LIST: &str = ".typegrade-files";

type Contents<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;

pub struct Folder<'a> {
    path: &'a Path,
    files: Vec<(String, Contents<'a>)>,
}

/// Passes bytes on, and hashes them.
struct Hashing<W>(W, Sha256);

impl<W: Write> Write for Hashing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|written| self.1.update(&bytes[..*written]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The hash of what `write` writes to `out`.
fn hashed(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut out = io::BufWriter::new(Hashing(out, Sha256::new()));
    write(&mut out)?;
    Ok(join(
        out.into_inner().map_err(io::IntoInnerError::into_error)?.1.finalize()[..8]
            .iter()
            .map(|byte| format!("{byte:02x}")),
        "",
    ))
}

impl<'a> Folder<'a> {
    pub fn new(path: &'a Path) -> Folder<'a> {
        Folder { path, files: Vec::new() }
    }

    pub fn add(&mut self, name: impl Into<String>, contents: impl Fn(&mut dyn Write) -> io::Result<()> + 'a) {
        self.files.push((name.into(), Box::new(contents)));
    }

    /// Writes every file, or none if one is in the way. Gives a warning for each backup that it made.
    pub fn write(self, removes_stale: bool) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut ours = self.read_list();
        let is_in_the_way =
            |name: &&String| !ours.contains_key(*name) && self.path.join(name).symlink_metadata().is_ok();
        if let Some(name) = self.files.iter().map(|(name, _)| name).find(is_in_the_way) {
            let diagnostic = Diagnostic::new(format!(
                "{} is there already, and `grade` did not write it",
                self.path.join(name).display()
            ));
            return Err(diagnostic.help("nothing was written; move that file, or choose another folder"));
        }
        let wanted: rustc_hash::FxHashSet<&String> = self.files.iter().map(|(name, _)| name).collect();
        let affected: Vec<String> =
            ours.keys().filter(|name| removes_stale || wanted.contains(name)).cloned().collect();
        let warnings = affected
            .iter()
            .filter_map(|name| self.back_up_if_edited(name, &ours[name]).transpose())
            .collect::<Result<_, _>>()?;
        // Claim the names first, so that a run that is cut short leaves nothing that looks like someone else's.
        ours.extend(wanted.iter().map(|name| ((*name).clone(), String::new())));
        self.write_list(&ours)?;
        for (name, contents) in &self.files {
            write_atomically(&self.path.join(name), |out| {
                hashed(out, contents).map(|hash| drop(ours.insert(name.clone(), hash)))
            })?;
        }
        for name in affected.iter().filter(|name| !wanted.contains(name)) {
            match std::fs::remove_file(self.path.join(name)) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(failure("remove", &self.path.join(name), error));
                }
                _ => drop(ours.remove(name)),
            }
        }
        self.write_list(&ours).map(|()| warnings)
    }

    fn back_up_if_edited(&self, name: &str, hash: &str) -> Result<Option<Diagnostic>, Diagnostic> {
        let path = self.path.join(name);
        let found = path
            .is_file()
            .then(|| hashed(io::sink(), |out| io::copy(&mut std::fs::File::open(&path)?, out).map(drop)).ok())
            .flatten();
        if hash.is_empty() || found.is_none_or(|found| found == hash) {
            return Ok(None);
        }
        let backups = (1..).map(|number| PathBuf::from(format!("{}.{number}.bak", path.display())));
        let backup =
            backups.into_iter().find(|backup| backup.symlink_metadata().is_err()).expect("some number is free");
        std::fs::copy(&path, &backup).map_err(|error| failure("write", &backup, error))?;
        Ok(Some(
            Diagnostic::new(format!("{} had been edited, so it was kept as {}", path.display(), backup.display()))
                .warning(),
        ))
    }

    fn read_list(&self) -> BTreeMap<String, String> {
        let text = std::fs::read_to_string(self.path.join(LIST)).unwrap_or_default();
        let stays_inside = |name: &str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let entries = text.lines().filter_map(|line| line.split_once('\t')).filter(|(_, name)| stays_inside(name));
        entries.map(|(hash, name)| (name.to_owned(), hash.to_owned())).collect()
    }

    fn write_list(&self, ours: &BTreeMap<String, String>) -> Result<(), Diagnostic> {
        write_atomically(&self.path.join(LIST), |out| {
            ours.iter().try_for_each(|(name, hash)| writeln!(out, "{hash}\t{name}"))
        })
    }
}
