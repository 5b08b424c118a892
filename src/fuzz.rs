//! What the fuzz targets in .ci/fuzz run. Each takes any bytes, and must not panic.

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::base::diagnostic::Diagnostics;
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::feedback::assessment::Verdict;
use crate::host::disk::Disk;
use crate::host::pdf::document;
use crate::host::threads::on_a_large_stack;
use crate::infer::TypingProblem;
use crate::intake::finding::outline::Outline;
use crate::intake::finding::selection::{Occasion, PickedBy, Sheets, find_answers};
use crate::intake::hand_in::HandIn;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};
use crate::question::{AnswerForm, Question};

static LANGUAGES: LazyLock<Vec<Arc<Language>>> = LazyLock::new(all_dialects);

/// The example course has every kind of question and every family of languages.
static COURSE: LazyLock<Course> = LazyLock::new(example_course);

static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| COURSE.sheets.iter().map(Outline::of_sheet).collect());

/// The first byte picks a dialect, and the rest is a term.
pub fn terms(bytes: &[u8]) {
    run(bytes, infer_term);
}

/// The first byte picks a question, and the rest is an answer.
pub fn answers(bytes: &[u8]) {
    run(bytes, assess_answer);
}

/// The first byte picks an exercise that asks for a derivation, and the rest is one.
pub fn trees(bytes: &[u8]) {
    run(bytes, assess_tree);
}

/// The first byte picks a file's name, and the rest is the file. After a `%` it is what a page of a PDF draws.
pub fn files(bytes: &[u8]) {
    run(bytes, read_file);
}

fn run(bytes: &[u8], work: fn(usize, &[u8])) {
    let Some((choice, rest)) = bytes.split_first() else { return };
    let choice = usize::from(*choice);
    // A short input cannot nest deeply, and starting a thread would take longer than running it.
    if rest.len() < 300 && cfg!(fuzzing) {
        work(choice, rest);
    } else {
        on_a_large_stack(|| work(choice, rest)).expect("the work does not panic");
    }
}

fn infer_term(choice: usize, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Ok((language, term)) = LANGUAGES[choice % LANGUAGES.len()].read_term(&text) else { return };
    let _printed = match TypingProblem::new(&language, &term).infer() {
        Ok(inferred) => language.notation.scheme(&inferred.scheme),
        Err(error) => error.describe(&text, &language),
    };
}

fn all_questions() -> impl Iterator<Item = &'static Question> {
    COURSE.sheets.iter().flat_map(|sheet| &sheet.exercises).map(|exercise| &exercise.questions[0])
}

fn assess_answer(choice: usize, bytes: &[u8]) {
    assess_one_of(all_questions().collect(), choice, bytes);
}

fn assess_tree(choice: usize, bytes: &[u8]) {
    assess_one_of(
        all_questions().filter(|question| question.answer_form() == AnswerForm::Tree).collect(),
        choice,
        bytes,
    );
}

fn assess_one_of(questions: Vec<&Question>, choice: usize, bytes: &[u8]) {
    let question = questions[choice % questions.len()];
    let answer = String::from_utf8_lossy(bytes);
    let assessment = question.assess(&answer);
    question.feedback(&answer, &assessment, FeedbackLevel::Full);
    if question.cache_key(&answer) == question.cache_key(&question.reference) {
        assert!(assessment.verdict == Verdict::Correct, "one key, two verdicts");
    }
}

fn read_file(choice: usize, bytes: &[u8]) {
    if choice == usize::from(b'%') {
        return transcribe_page(bytes);
    }
    const NAMES: [&str; 12] = [
        "hw1.txt",
        "hw1.md",
        "hw1.toml",
        "hw1.html",
        "hw1.zip",
        "word/document.xml",
        "hw1.tex",
        "hw1.typ",
        "a.hs",
        "a.lhs",
        "a.ml",
        "a.ipynb",
    ];
    let name = NAMES[choice % NAMES.len()];
    let hand_in = if name.ends_with(".xml") {
        HandIn::from_bytes("hw1.zip", &as_office_documents(bytes))
    } else {
        HandIn::from_bytes(name, bytes)
    };
    for outline in OUTLINES.chunks(1) {
        let sheets = Sheets { all: outline, graded: &[0], picked_by: PickedBy::Teacher };
        find_answers(&hand_in.documents, &sheets, Occasion::ClassOfOne, &mut Vec::new());
    }
}

/// The file around the page is sound, since only a process of its own is safe from what the library does with others.
fn transcribe_page(contents: &[u8]) {
    let start = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n\
         3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R\
         /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj\n\
         4 0 obj <</Length {}>> stream\n",
        contents.len()
    );
    let file = [start.as_bytes(), contents, b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF"].concat();
    let _rows = document::extract(&file);
}

fn all_dialects() -> Vec<Arc<Language>> {
    let mut languages = Vec::new();
    for name in dialect::names() {
        let language = Language::resolve(&[&Settings::for_dialect(name)], &Diagnostics::default());
        languages.push(Arc::new(language.expect("the built-in dialects are valid")));
    }
    languages
}

fn example_course() -> Course {
    let config = Path::new(env!("CARGO_MANIFEST_DIR")).join("grader.toml");
    Course::load(&Disk, &config).expect("the example course is valid")
}

/// A zip of a Word document and an OpenDocument text, each with this XML as its text, its styles and its lists.
fn as_office_documents(xml: &[u8]) -> Vec<u8> {
    let docx = zipped(&[("word/document.xml", xml), ("word/styles.xml", xml), ("word/numbering.xml", xml)]);
    let odt = zipped(&[("mimetype", b"application/vnd.oasis.opendocument.text"), ("content.xml", xml)]);
    zipped(&[("hw1.docx", &docx), ("hw1.odt", &odt)])
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        zip.start_file(*name, options).expect("writing to memory");
        zip.write_all(bytes).expect("writing to memory");
    }
    zip.finish().expect("writing to memory").into_inner()
}

#[test]
fn the_kept_inputs_pass() {
    for (name, target) in [("terms", terms as fn(&[u8])), ("answers", answers), ("trees", trees), ("files", files)] {
        let kept: Vec<_> = std::fs::read_dir(format!("tests/fuzz/kept/{name}")).unwrap().collect();
        assert!(!kept.is_empty());
        for entry in kept {
            target(&std::fs::read(entry.unwrap().path()).unwrap());
        }
    }
}
