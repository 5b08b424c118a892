//! Reads one student's bundle into text, within the limits, and says what could not be read.

use std::path::Path;

use walkdir::WalkDir;

use super::archive::{Archive, is_zip};
use super::class::{Bundle, Content, Part};
use super::platforms::{Platform, typed_in_receipt};
use super::{
    ANSWER_EXTENSIONS, PICTURE_EXTENSIONS, Problem, Review, docx, html, is_litter, is_of_any_repository,
    split_extension,
};
use crate::base::encoding::decode;
use crate::base::files::composed;
use crate::base::limits::{FILE_BYTES, FOLDER_DEPTH, Limit, STUDENT_BYTES, STUDENT_FILES, ZIP_DEPTH};
use crate::course::QUESTIONS_MARK;

pub struct Document {
    /// Its path in the class, for messages.
    pub path: String,
    /// The folders that the student put it in, and last the name that they gave it.
    pub own_path: String,
    pub text: String,
    pub attempt: u64,
    pub series: String,
    /// A README or source code: looked at only if no proper answer file is there.
    pub is_secondary: bool,
}

#[derive(Default)]
pub struct HandIn {
    pub documents: Vec<Document>,
    pub problems: Vec<Problem>,
    /// Whether there was any file at all, readable or not.
    pub has_files: bool,
}

struct Reader<'a> {
    hand_in: HandIn,
    part: &'a Part,
    files: usize,
    bytes: usize,
    /// The attempt of each file that could not be read, and the number of its problem.
    unread: Vec<(u64, usize)>,
}

impl Bundle {
    pub fn read(&self) -> HandIn {
        let Some(first) = self.parts.first() else { return HandIn::default() };
        let mut reader = Reader { hand_in: HandIn::default(), part: first, files: 0, bytes: 0, unread: Vec::new() };
        for part in &self.parts {
            reader.part = part;
            if let Some(upload) = part.upload.as_ref().filter(|upload| upload.is_ambiguous) {
                let message =
                    format!("more than one number in this name could be the student's id; {} was taken", upload.id);
                reader.report(Review::Always, &part.path, message);
            }
            let own_name = part.upload.as_ref().map_or(part.name(), |upload| &upload.file);
            if let Err(limit) =
                reader.content(&part.content, &part.path, if part.is_folder() { "" } else { own_name }, 0)
            {
                // What was read before the limit was met depends on the order of the files, so none of it is kept.
                let problem = Problem::new(Review::Always, &part.path, format!("this hand-in is past {limit}"));
                return HandIn { documents: Vec::new(), problems: vec![problem], has_files: true };
            }
        }
        let Reader { mut hand_in, unread, .. } = reader;
        let latest = hand_in.documents.iter().map(|document| document.attempt).max().unwrap_or(0);
        unread
            .iter()
            .filter(|(attempt, _)| *attempt > latest)
            .for_each(|(_, problem)| hand_in.problems[*problem].review = Review::Always);
        hand_in.documents.sort_by(|one, other| one.path.cmp(&other.path));
        hand_in.problems.sort_by(|one, other| (&one.file, &one.message).cmp(&(&other.file, &other.message)));
        hand_in
    }
}

fn inside(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { [folder, name].join("/") }
}

impl Reader<'_> {
    fn content(&mut self, content: &Content, path: &str, own_path: &str, zips: usize) -> Result<(), Limit> {
        match content {
            Content::Folder(folder) => self.folder(folder, path),
            Content::ZippedFolder(archive, members) => members.iter().try_for_each(|(name, index)| {
                self.count_file()?;
                match index {
                    Some(_) if name.matches('/').count() > FOLDER_DEPTH.most => {
                        self.report(Review::Always, &inside(path, name), format!("this file is past {FOLDER_DEPTH}"))
                    }
                    Some(index) => self.file(
                        &Content::ZippedFile(archive.clone(), *index),
                        &inside(path, name),
                        &inside(own_path, name),
                        zips,
                    )?,
                    None => {}
                }
                Ok(())
            }),
            Content::File(_) | Content::ZippedFile(..) | Content::Refused(_) => {
                self.file(content, path, own_path, zips)
            }
        }
    }

    fn folder(&mut self, folder: &Path, path: &str) -> Result<(), Limit> {
        let walk = WalkDir::new(folder).min_depth(1).max_depth(FOLDER_DEPTH.most + 1).into_iter();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())) {
            self.count_file()?;
            let within = |inner: &Path| {
                composed(&inner.strip_prefix(folder).unwrap_or(inner).to_string_lossy())
                    .replace(std::path::MAIN_SEPARATOR, "/")
            };
            match entry {
                Err(error) => {
                    self.hand_in.has_files = true;
                    let cause = error.io_error().map_or_else(String::new, ToString::to_string);
                    self.report(
                        Review::Always,
                        &inside(path, &within(error.path().unwrap_or(folder))),
                        format!("this folder cannot be read: {cause}"),
                    );
                }
                Ok(entry) if entry.file_type().is_dir() && entry.depth() > FOLDER_DEPTH.most => {
                    self.hand_in.has_files = true;
                    self.report(
                        Review::Always,
                        &inside(path, &within(entry.path())),
                        format!("this folder is past {FOLDER_DEPTH}"),
                    );
                }
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => {
                    let (own_path, kind) = (within(entry.path()), entry.file_type());
                    self.file(&Content::on_disk(entry.into_path(), kind), &inside(path, &own_path), &own_path, 0)?;
                }
            }
        }
        Ok(())
    }

    fn count_file(&mut self) -> Result<(), Limit> {
        self.files += 1;
        STUDENT_FILES.check(self.files)
    }

    fn file(&mut self, content: &Content, path: &str, own_path: &str, zips: usize) -> Result<(), Limit> {
        let name = own_path.rsplit('/').next().unwrap_or(own_path);
        let (stem, extension) = split_extension(name);
        if name == "grader.toml"
            || name == "overrides.toml"
            || self.part.upload.is_some() && !self.part.is_folder() && stem.len() > 1 && is_litter(name)
        {
            return Ok(());
        }
        self.hand_in.has_files = true;
        let upload = self.part.upload.as_deref();
        if upload.is_some_and(|upload| upload.platform == Platform::Canvas && upload.file == "link.html") {
            self.report(Review::IfIncomplete, path, "this is a link to a web page, which needs a person");
            return Ok(());
        } else if PICTURE_EXTENSIONS.contains(&extension.as_str()) && !matches!(content, Content::Refused(_)) {
            self.needs_a_person(path, if extension == "pdf" { "a PDF" } else { "a picture" });
            return Ok(());
        }
        let is_secondary = !ANSWER_EXTENSIONS.contains(&extension.as_str()) || is_of_any_repository(stem);
        let read = content.read(|start| if is_zip(start) { STUDENT_BYTES } else { FILE_BYTES });
        // A file that was given up on has cost its limit's worth of work too.
        self.bytes +=
            read.as_ref().map_or_else(|error| if error.contains("limit") { FILE_BYTES.most } else { 0 }, Vec::len);
        STUDENT_BYTES.check(self.bytes)?;
        let text = match read {
            Err(error) => {
                self.report(Review::Always, path, error);
                None
            }
            Ok(bytes) if is_zip(&bytes) || extension == "zip" => self.zip(bytes, path, own_path, zips)?,
            Ok(bytes) => self.text(bytes, path, &extension),
        };
        let Some(text) = text else { return Ok(()) };
        // A kit's own files hold no answers that can be read, but a student with no others may have typed into them.
        let is_of_the_kit = memchr::memmem::find(text.as_bytes(), QUESTIONS_MARK.as_bytes()).is_some()
            || extension == "toml" && text.contains("[[exercise]]");
        let (attempt, series) = upload.map(|upload| (upload.attempt, upload.series.clone())).unwrap_or_default();
        self.hand_in.documents.push(Document {
            path: path.to_owned(),
            own_path: own_path.to_owned(),
            text: if is_of_the_kit { String::new() } else { text },
            attempt,
            series,
            is_secondary: is_secondary || is_of_the_kit,
        });
        Ok(())
    }

    /// Reads the files inside a zip, or gives the text if it is a Word document.
    fn zip(&mut self, bytes: Vec<u8>, path: &str, own_path: &str, zips: usize) -> Result<Option<String>, Limit> {
        let opened = ZIP_DEPTH
            .check(zips + 1)
            .map_err(|limit| format!("this zip is past {limit}"))
            .and_then(|()| Archive::open(bytes, STUDENT_FILES));
        match opened {
            Err(error) => self.report(Review::Always, path, error),
            Ok(archive) if archive.index_of(docx::BODY).is_some() => match docx::read(&archive) {
                Ok(page) => {
                    self.bytes += page.text.len();
                    return Ok(Some(self.page(page, path)));
                }
                Err(error) => self.report(Review::Always, path, error),
            },
            Ok(archive)
                if ["mimetype", "[Content_Types].xml", "Index/Document.iwa"]
                    .iter()
                    .any(|mark| archive.index_of(mark).is_some()) =>
            {
                self.needs_a_person(path, "an office document other than .docx");
            }
            Ok(archive) => {
                if archive.has_repeated_names() {
                    self.report(Review::Always, path, "two entries of this zip have the same name; only one was read");
                }
                self.content(&Content::unzipped(archive), path, own_path, zips + 1)?;
            }
        }
        Ok(None)
    }

    fn text(&mut self, bytes: Vec<u8>, path: &str, extension: &str) -> Option<String> {
        const FORMATS: [(&[u8], &str); 7] = [
            (b"%PDF-", "a PDF"),
            (b"\x89PNG", "a picture"),
            (b"\xff\xd8\xff", "a picture"),
            (b"{\\rtf", "rich text (RTF)"),
            (b"\xd0\xcf\x11\xe0", "an old or protected Word document"),
            (b"\xff\xfe\0\0", "text in UTF-32"),
            (b"\0\0\xfe\xff", "text in UTF-32"),
        ];
        let format = FORMATS.iter().find(|(start, _)| bytes.starts_with(start)).map(|(_, format)| *format);
        let decoded = decode(bytes);
        let start = &decoded.text.as_bytes()[..decoded.text.len().min(512)];
        let controls = start.iter().filter(|byte| **byte < b'\t' || (14..27).contains(*byte)).count();
        let is_binary = controls > 2
            && controls * 20 > start.len()
            && !decoded.text.lines().any(super::labels::starts_like_an_answer);
        if let Some(format) = format.or(is_binary.then_some("not text")) {
            self.needs_a_person(path, format);
            return None;
        }
        let text = match self.part.upload.as_ref().is_some_and(|upload| upload.is_receipt) {
            true => typed_in_receipt(&decoded.text)?.to_owned(),
            false => decoded.text,
        };
        let is_html = matches!(extension, "html" | "htm")
            || ["<p>", "<p ", "<div", "<!DOCTYPE html", "<html"].iter().any(|tag| text.trim_start().starts_with(tag));
        Some(if is_html { self.page(html::read(&text), path) } else { text })
    }

    fn page(&mut self, page: html::Page, path: &str) -> String {
        if page.has_pictures {
            self.report(Review::IfIncomplete, path, "this holds pictures, which need a person");
        }
        page.text
    }

    fn needs_a_person(&mut self, path: &str, format: &str) {
        self.unread.push((self.part.upload.as_ref().map_or(0, |upload| upload.attempt), self.hand_in.problems.len()));
        self.report(
            Review::IfIncomplete,
            path,
            format!("this is {format}, which needs a person; answers are read from plain text"),
        );
    }

    fn report(&mut self, review: Review, path: &str, message: impl Into<String>) {
        self.hand_in.problems.push(Problem::new(review, path, message));
    }
}
