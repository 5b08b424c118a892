//! One of a student's files as text, and where it was found.

use super::file_names::{
    extension, is_answer_extension, is_data_of_a_tool, is_of_any_repository, is_questions, last_name, stem,
};
use super::formats::page::{CommentStyle, Page};
use super::upload::Upload;

pub struct Document {
    /// Its path in the class, for messages.
    pub path: String,
    /// The folders that the student put it in, and last the name that they gave it.
    pub own_path: String,
    pub text: String,
    /// How comments are written, if it is source code.
    pub comments: Option<CommentStyle>,
    /// Whether any of its text may have been misread.
    pub is_guessed: bool,
    /// As [`Page::file_lines`] gives them.
    file_lines: Vec<u32>,
    /// The lines on which pictures stood, in order.
    pub picture_lines: Vec<u32>,
    pub attempt: u64,
    pub series: String,
    /// A README, source code or the like: graded only if no proper answer file is there.
    pub is_secondary: bool,
}

/// Where a file or folder of a hand-in was found. The two paths are those of a [`Document`].
pub struct Origin<'a> {
    pub(super) path: String,
    pub(super) own_path: String,
    pub(super) upload: Option<&'a Upload>,
    /// How many of the student's own zips it is in.
    pub(super) zip_depth: usize,
}

impl Document {
    pub(super) fn new(origin: &Origin<'_>, page: Page) -> Document {
        let name = last_name(&origin.own_path);
        Document {
            path: origin.path.clone(),
            own_path: origin.own_path.clone(),
            picture_lines: page.picture_lines(),
            file_lines: page.file_lines(),
            comments: page.comments,
            is_guessed: page.is_guessed,
            text: page.text,
            attempt: origin.attempt(),
            series: origin.series(),
            is_secondary: !is_answer_extension(&extension(name))
                || is_of_any_repository(stem(name))
                || is_questions(name),
        }
    }

    /// A file that is known to hold none, such as one of a kit's own.
    pub(super) fn without_answers(origin: &Origin<'_>) -> Document {
        Document { is_secondary: true, ..Document::new(origin, Page::default()) }
    }

    /// The line of the file on which this line of the text starts.
    pub fn file_line(&self, line: u32) -> u32 {
        self.file_lines.get(line as usize - 1).copied().unwrap_or(line)
    }

    /// Whether it is there whatever its folder is for, as a README is.
    pub fn is_furniture(&self) -> bool {
        let name = last_name(&self.own_path);
        is_of_any_repository(stem(name)) || is_data_of_a_tool(name)
    }
}

impl<'a> Origin<'a> {
    pub fn new(path: &str, own_path: &str, upload: Option<&'a Upload>) -> Origin<'a> {
        Origin { path: path.to_owned(), own_path: own_path.to_owned(), upload, zip_depth: 0 }
    }

    /// The origin of what is at `inner_path` in this folder or zip.
    pub fn inside(&self, inner_path: &str) -> Origin<'a> {
        Origin { path: joined(&self.path, inner_path), own_path: joined(&self.own_path, inner_path), ..*self }
    }

    pub(super) fn attempt(&self) -> u64 {
        self.upload.map_or(0, |upload| upload.attempt)
    }

    pub(super) fn series(&self) -> String {
        self.upload.map(|upload| upload.series.clone()).unwrap_or_default()
    }
}

fn joined(folder: &str, inner_path: &str) -> String {
    if folder.is_empty() { inner_path.to_owned() } else { [folder, inner_path].join("/") }
}
