//! Reads one student's files into text, within the limits, and says what could not be read.

use super::contents::{Contents, ReadError, SizeLimit, is_zip};
use super::document::{Document, Origin};
use super::file_names::{
    extension, is_backup, is_data_extension, is_data_of_a_tool, is_hidden_work, is_litter, is_picture_extension,
    is_questions, last_name, stem,
};
use super::formats::archive::{Archive, Member, ZippedFile};
use super::formats::page::Page;
use super::formats::pdf::{self, Extractor, PdfReader, Refusal};
use super::formats::rich::package::Package;
use super::formats::{self, Unsupported, ZipKind, data, html, maths, receipt, sealed, visibility};
use super::upload::Upload;
use super::{Problem, Review};
use crate::base::limits::{FILE_BYTES, FOLDER_DEPTH, Limit, STUDENT_BYTES, STUDENT_FILES, ZIP_DEPTH};
use crate::course::{CONFIG_NAME, OVERRIDES_NAME, QUESTIONS_MARK};

#[derive(Default)]
pub struct HandIn {
    pub documents: Vec<Document>,
    pub problems: Vec<Problem>,
    /// Whether there was any file at all, readable or not.
    pub has_files: bool,
}

/// Gathers a hand-in file by file. A method fails only if the hand-in as a whole is past a limit.
#[derive(Default)]
pub struct HandInReader {
    hand_in: HandIn,
    entries_seen: usize,
    bytes_read: usize,
    unsupported: Vec<UnsupportedFile>,
    /// The paths of the backups and other litter that were not read.
    passed_over: Vec<String>,
    pdfs: PdfReader,
}

struct UnsupportedFile {
    attempt: u64,
    series: String,
    /// The index of the problem that reports it.
    problem: usize,
}

impl HandIn {
    /// A hand-in that is one file in memory, which may be a zip of others.
    #[cfg_attr(not(any(test, fuzzing)), allow(dead_code, reason = "the command line reads its hand-ins from disk"))]
    pub fn from_bytes(name: &str, bytes: &[u8]) -> HandIn {
        let mut reader = HandInReader::default();
        match reader.add_file(&Origin::new(name, name, None), &bytes) {
            Ok(()) => reader.finish(),
            Err(limit) => HandIn::past_limit(name, limit),
        }
    }

    /// What was read before the limit was met depends on the order of the files, so none of it is kept.
    pub fn past_limit(path: &str, limit: Limit) -> HandIn {
        let problem = Problem::at(Review::Always, path, format!("this hand-in is past {limit}"));
        HandIn { documents: Vec::new(), problems: vec![problem], has_files: true }
    }
}

impl HandInReader {
    /// Without an extractor, every PDF is left to a person.
    pub fn new(extractor: Option<Extractor>) -> HandInReader {
        HandInReader { pdfs: PdfReader::new(extractor), ..HandInReader::default() }
    }

    pub fn add_file(&mut self, origin: &Origin<'_>, contents: &dyn Contents) -> Result<(), Limit> {
        let name = last_name(&origin.own_path);
        if name == CONFIG_NAME || name == OVERRIDES_NAME {
            return Ok(());
        }
        if is_left_by_a_program(origin) {
            self.passed_over.push(origin.path.clone());
            return Ok(());
        }
        self.hand_in.has_files = true;
        if origin.upload.is_some_and(Upload::is_web_link) {
            self.report(Review::UnlessAllCorrect, origin, "this is a link to a web page, which needs a person");
            return Ok(());
        }
        let extension = extension(name);
        if is_picture_extension(&extension) && !contents.is_refused() {
            if extension == "pdf" {
                self.add_pdf(origin, contents);
            } else {
                self.report_unsupported(origin, Unsupported::Picture);
            }
            return Ok(());
        }
        let Some(bytes) = self.read_bytes(origin, contents)? else { return Ok(()) };
        if is_zip(&bytes) || extension == "zip" {
            return self.add_zip(origin, bytes);
        }
        if bytes.starts_with(pdf::SIGNATURE) {
            self.add_pdf(origin, &bytes.as_slice());
        } else {
            self.add_text(origin, bytes, &extension);
        }
        Ok(())
    }

    /// Adds the `members` of an archive, which are inside the folder or zip at `origin`.
    pub fn add_members(&mut self, origin: &Origin<'_>, archive: &Archive, members: &[Member]) -> Result<(), Limit> {
        for member in members {
            self.count_entry()?;
            let Some(index) = member.file_index else { continue };
            let inner = origin.inside(&member.path);
            if member.path.matches('/').count() > FOLDER_DEPTH.most {
                self.report(Review::Always, &inner, format!("this file is past {FOLDER_DEPTH}"));
            } else {
                self.add_file(&inner, &ZippedFile { archive: archive.clone(), index })?;
            }
        }
        Ok(())
    }

    /// Adds a folder whose files cannot be seen, and says why.
    pub fn add_closed_folder(&mut self, origin: &Origin<'_>, message: String) {
        self.hand_in.has_files = true;
        self.report(Review::Always, origin, message);
    }

    /// Notes that a platform has a hand-in from this student, whatever turns out to be in it.
    pub fn note_upload(&mut self) {
        self.hand_in.has_files = true;
    }

    /// To be called for each file and folder that is found inside another.
    pub fn count_entry(&mut self) -> Result<(), Limit> {
        self.entries_seen += 1;
        STUDENT_FILES.check(self.entries_seen)
    }

    pub fn report(&mut self, review: Review, origin: &Origin<'_>, message: impl Into<String>) {
        self.hand_in.problems.push(Problem::at(review, &origin.path, message));
    }

    pub fn finish(self) -> HandIn {
        let mut hand_in = self.hand_in;
        let latest_read = hand_in.documents.iter().map(|document| document.attempt).max().unwrap_or(0);
        for file in self.unsupported {
            // It may replace every answer that was found.
            if file.attempt > latest_read {
                hand_in.problems[file.problem].review = Review::Always;
            } else if hand_in.documents.iter().any(|later| later.series == file.series && later.attempt > file.attempt)
            {
                hand_in.problems[file.problem].review = Review::IfIncomplete;
            }
        }
        if let Some(path) = self.passed_over.iter().min() {
            hand_in.has_files = true;
            let mut message = if is_hidden_work(last_name(path)) {
                "this file is hidden and was not read".to_owned()
            } else {
                "this looks like a backup or a temporary file and was not read".to_owned()
            };
            if hand_in.documents.iter().all(|document| document.is_secondary) {
                message.push_str(", but there is no answer file");
            }
            hand_in.problems.push(Problem::at(Review::IfIncomplete, path, message));
        }
        if hand_in.has_files && hand_in.documents.is_empty() && hand_in.problems.is_empty() {
            hand_in.problems.push(Problem::of_hand_in("something was handed in, but there is no file in it to read"));
        }
        hand_in.documents.sort_by(|one, other| one.path.cmp(&other.path));
        hand_in.problems.sort_by(|one, other| (&one.file, &one.message).cmp(&(&other.file, &other.message)));
        hand_in
    }

    /// The file's bytes, or nothing once the reason has been reported.
    fn read_bytes(&mut self, origin: &Origin<'_>, contents: &dyn Contents) -> Result<Option<Vec<u8>>, Limit> {
        let outcome = contents.read(SizeLimit { for_zip: STUDENT_BYTES, for_other: FILE_BYTES });
        self.bytes_read += match &outcome {
            Ok(bytes) => bytes.len(),
            // A file that was given up on has cost its limit's worth of work too.
            Err(ReadError::FilePastLimit(_)) => FILE_BYTES.most,
            Err(_) => 0,
        };
        STUDENT_BYTES.check(self.bytes_read)?;
        Ok(self.or_report(origin, outcome))
    }

    fn add_zip(&mut self, origin: &Origin<'_>, bytes: Vec<u8>) -> Result<(), Limit> {
        let zip_depth = origin.zip_depth + 1;
        let Some(archive) = self.or_report(origin, open_zip(bytes, zip_depth)) else { return Ok(()) };
        let mut package = Package::new(&archive);
        match formats::zip_kind(&mut package) {
            ZipKind::Document(format) => {
                if let Some(page) = self.or_report(origin, format.read_page(&mut package)) {
                    self.bytes_read += page.text.len();
                    self.add_document(origin, maths::translate(page));
                }
            }
            ZipKind::OtherOfficeDocument => self.report_unsupported(origin, Unsupported::OtherOfficeDocument),
            ZipKind::Folder => {
                if archive.has_repeated_names() {
                    let message = "two entries of this zip have the same name; only one was read";
                    self.report(Review::Always, origin, message);
                }
                let zip = Origin { zip_depth, ..Origin::new(&origin.path, &origin.own_path, origin.upload) };
                let members = archive.members();
                if members.iter().all(|member| member.file_index.is_none()) {
                    let message = if archive.has_files() {
                        "this zip holds only hidden or temporary files, which were not read"
                    } else {
                        "this zip is empty; the upload may have failed"
                    };
                    self.report(Review::UnlessAllCorrect, origin, message);
                }
                self.add_members(&zip, &archive, &members)?;
            }
        }
        self.bytes_read += package.bytes_unpacked;
        STUDENT_BYTES.check(self.bytes_read)
    }

    fn add_pdf(&mut self, origin: &Origin<'_>, contents: &dyn Contents) {
        match self.pdfs.read(last_name(&origin.own_path), contents) {
            Ok(page) => self.add_document(origin, page),
            Err(refusal @ Refusal::GivenUp(_)) => self.report(Review::Always, origin, refusal.to_string()),
            Err(refusal) => self.report_unread(origin, Unsupported::Pdf, refusal.to_string()),
        }
    }

    fn add_text(&mut self, origin: &Origin<'_>, bytes: Vec<u8>, extension: &str) {
        let mut text = match formats::read_text(bytes) {
            Ok(text) => text,
            Err(format) => return self.report_unsupported(origin, format),
        };
        if origin.upload.is_some_and(|upload| upload.is_receipt) {
            let Some(typed) = receipt::typed_text(&text) else { return };
            text = typed.to_owned();
        }
        if html::is_html(&text, extension) {
            if let Some(page) = self.or_report(origin, html::read(&text)) {
                self.add_document(origin, maths::translate(page));
            }
            return;
        }
        if is_data_extension(extension) && !is_data_of_a_tool(last_name(&origin.own_path)) {
            let message =
                "this is a table or a data file, whose layout had to be guessed; answers belong in plain text";
            self.report(Review::UnlessAllCorrect, origin, message);
            text = data::as_answer_lines(&text, extension).unwrap_or(text);
        }
        // Nothing in these files of a kit is an answer, but a student may have typed into them.
        let mut is_latex_questions = extension == "tex" && text.contains(QUESTIONS_MARK);
        if is_latex_questions && sealed::is_edited(&text) {
            if let Some(typed) = sealed::without_questions(&text) {
                text = typed;
                is_latex_questions = false;
            } else {
                let message =
                    "these questions have been changed, so answers cannot be told from them and were not read";
                self.report(Review::UnlessAllCorrect, origin, message);
            }
        }
        if is_latex_questions || (extension == "toml" && text.contains("[[exercise]]")) {
            return self.hand_in.documents.push(Document::without_answers(origin));
        }
        let length = text.len();
        let outcome = formats::read_page(text, extension);
        // Macros can make much text of little, and a file that was given up on has cost its limit's worth of work.
        self.bytes_read += outcome.as_ref().map_or(FILE_BYTES.most, |page| page.text.len().saturating_sub(length));
        if let Some(page) = self.or_report(origin, outcome) {
            self.add_document(origin, page);
        }
    }

    fn add_document(&mut self, origin: &Origin<'_>, page: Page) {
        if let Some(doubt) = &page.doubt {
            self.report(Review::UnlessAllCorrect, origin, doubt);
        }
        if page.text.contains(visibility::MARK) {
            let message = format!("this has text that a reader may not see, which is marked `{}`", visibility::MARK);
            self.report(Review::Always, origin, message);
        }
        self.hand_in.documents.push(Document::new(origin, page));
    }

    fn report_unsupported(&mut self, origin: &Origin<'_>, format: Unsupported) {
        self.report_unread(origin, format, format.message());
    }

    fn report_unread(&mut self, origin: &Origin<'_>, format: Unsupported, message: String) {
        let problem = self.hand_in.problems.len();
        self.unsupported.push(UnsupportedFile { attempt: origin.attempt(), series: origin.series(), problem });
        // What a compiler has made of source code, or of the questions, is hardly the rest of an answer.
        let is_compiled = format == Unsupported::Binary || is_questions(last_name(&origin.own_path));
        self.report(if is_compiled { Review::IfIncomplete } else { Review::UnlessAllCorrect }, origin, message);
    }

    /// The value, or nothing once its error has been reported.
    fn or_report<T>(&mut self, origin: &Origin<'_>, outcome: Result<T, ReadError>) -> Option<T> {
        match outcome {
            Ok(value) => Some(value),
            Err(error) => {
                self.report(Review::Always, origin, error.to_string());
                None
            }
        }
    }
}

fn is_left_by_a_program(origin: &Origin<'_>) -> bool {
    let name = last_name(&origin.own_path);
    if is_hidden_work(name) {
        return true;
    }
    // Litter is left out of every listing, but there the name that a platform gave it hid what it is.
    if origin.upload.is_some() && stem(name).len() > 1 && is_litter(name) {
        return true;
    }
    let was_picked_for_upload = origin.upload.is_some() && origin.zip_depth == 0;
    !was_picked_for_upload && origin.own_path.split('/').any(is_backup)
}

fn open_zip(bytes: Vec<u8>, zip_depth: usize) -> Result<Archive, ReadError> {
    ZIP_DEPTH.check(zip_depth).map_err(ReadError::ZipPastLimit)?;
    Archive::open(bytes, STUDENT_FILES)
}
