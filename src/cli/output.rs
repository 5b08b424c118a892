//! A folder that we write into again and again, beside files that are not ours.
//!
//! A hidden list there holds the name and hash of each file that we wrote. So a file of someone else's is never
//! touched, ours can be removed once it is stale, and one of ours that someone has edited is kept as a backup.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use crate::base::diagnostic::Diagnostic;
use crate::base::files::failure;
use crate::base::text::hexadecimal;
use crate::host::disk::{is_taken, write_atomically};

const LIST_NAME: &str = ".typegrade-files";

/// The hash of each file that we wrote, by its name. It is empty while the file is being written.
type List = BTreeMap<String, String>;

type WriteContents<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;

pub struct Folder<'a> {
    path: &'a Path,
    files: Vec<NewFile<'a>>,
}

struct NewFile<'a> {
    name: String,
    write: WriteContents<'a>,
}

/// What becomes of the files that we wrote before and are not writing now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StaleFiles {
    Remove,
    Keep,
}

impl<'a> Folder<'a> {
    pub fn new(path: &'a Path) -> Folder<'a> {
        Folder { path, files: Vec::new() }
    }

    pub fn add(&mut self, name: impl Into<String>, write: impl Fn(&mut dyn Write) -> io::Result<()> + 'a) {
        self.files.push(NewFile { name: name.into(), write: Box::new(write) });
    }

    /// Writes every file, or none if one is in the way. Gives a warning for each backup that it made.
    pub fn write(self, stale_files: StaleFiles) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut list = self.read_list();
        self.require_nothing_in_the_way(&list)?;

        let new_names: FxHashSet<&String> = self.files.iter().map(|file| &file.name).collect();
        let mut to_remove = Vec::new();
        let mut warnings = Vec::new();
        for (name, hash) in &list {
            if !new_names.contains(name) {
                if stale_files == StaleFiles::Keep {
                    continue;
                }
                to_remove.push(name.clone());
            }
            let path = self.path.join(name);
            if was_edited(&path, hash) {
                warnings.push(back_up(&path)?);
            }
        }

        // Claim the names first, so that a run that is cut short leaves nothing that looks like someone else's.
        for file in &self.files {
            list.insert(file.name.clone(), String::new());
        }
        self.write_list(&list)?;
        for file in &self.files {
            let hash = write_atomically(&self.path.join(&file.name), |out| write_and_hash(file, out))?;
            list.insert(file.name.clone(), hash);
        }
        for name in to_remove {
            remove_if_there(&self.path.join(&name))?;
            list.remove(&name);
        }
        self.write_list(&list)?;
        Ok(warnings)
    }

    fn require_nothing_in_the_way(&self, list: &List) -> Result<(), Diagnostic> {
        for file in &self.files {
            let path = self.path.join(&file.name);
            if !list.contains_key(&file.name) && is_taken(&path) {
                let message = format!("{} is there already, and `grade` did not write it", path.display());
                return Err(
                    Diagnostic::new(message).help("nothing was written; move that file, or choose another folder")
                );
            }
        }
        Ok(())
    }

    fn read_list(&self) -> List {
        let text = fs::read_to_string(self.path.join(LIST_NAME)).unwrap_or_default();
        let mut list = List::new();
        for line in text.lines() {
            if let Some((hash, name)) = line.split_once('\t')
                && stays_inside(name)
            {
                list.insert(name.to_owned(), hash.to_owned());
            }
        }
        list
    }

    fn write_list(&self, list: &List) -> Result<(), Diagnostic> {
        let mut text = String::new();
        for (name, hash) in list {
            text.push_str(&format!("{hash}\t{name}\n"));
        }
        write_atomically(&self.path.join(LIST_NAME), |out| out.write_all(text.as_bytes()))
    }
}

fn stays_inside(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

fn was_edited(path: &Path, listed_hash: &str) -> bool {
    !listed_hash.is_empty() && path.is_file() && hash_of_file(path).is_ok_and(|hash| hash != listed_hash)
}

/// Copies the file to the first free name, and gives a warning that says so.
fn back_up(path: &Path) -> Result<Diagnostic, Diagnostic> {
    let mut names = (1..).map(|number| PathBuf::from(format!("{}.{number}.bak", path.display())));
    let backup = names.find(|name| !is_taken(name)).expect("some number is free");
    fs::copy(path, &backup).map_err(|error| failure("write", &backup, error))?;
    let message = format!("{} had been edited, so it was kept as {}", path.display(), backup.display());
    Ok(Diagnostic::new(message).warning())
}

fn remove_if_there(path: &Path) -> Result<(), Diagnostic> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failure("remove", path, error)),
        _ => Ok(()),
    }
}

fn write_and_hash(file: &NewFile<'_>, out: &mut dyn Write) -> io::Result<String> {
    let mut buffered = BufWriter::new(HashingWriter::new(out));
    (file.write)(&mut buffered)?;
    let writer = buffered.into_inner().map_err(io::IntoInnerError::into_error)?;
    Ok(writer.hash())
}

fn hash_of_file(path: &Path) -> io::Result<String> {
    let mut writer = HashingWriter::new(io::sink());
    io::copy(&mut File::open(path)?, &mut writer)?;
    Ok(writer.hash())
}

/// Passes bytes on, and hashes them.
struct HashingWriter<W> {
    out: W,
    hasher: Sha256,
}

impl<W> HashingWriter<W> {
    fn new(out: W) -> HashingWriter<W> {
        HashingWriter { out, hasher: Sha256::new() }
    }

    fn hash(self) -> String {
        hexadecimal(&self.hasher.finalize()[..8])
    }
}

impl<W: Write> Write for HashingWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.hasher.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
