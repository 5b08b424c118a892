//! What the fuzz targets in .ci/fuzz run. Each takes any bytes, and must not panic.

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::base::diagnostic::Diagnostics;
use crate::base::limits::{STUDENT_FILES, on_a_large_stack};
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::feedback::assessment::Verdict;
use crate::infer::TypingProblem;
use crate::intake::answers::Outline;
use crate::intake::archive::Archive;
use crate::intake::class::{Bundle, Content, Part};
use crate::intake::selection::{Sheets, choose};
use crate::language::settings::Settings;
use crate::language::{Language, dialect};
use crate::question::Question;

static LANGUAGES: LazyLock<Vec<Arc<Language>>> = LazyLock::new(|| {
    let resolve = |name| Language::resolve(&[&Settings::for_dialect(name)], &Diagnostics::default()).map(Arc::new);
    dialect::names().filter_map(resolve).collect()
});

/// The example course has every kind of question and every family of languages.
static COURSE: LazyLock<Course> = LazyLock::new(|| {
    Course::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("grader.toml")).expect("the example course is valid")
});

fn run(bytes: &[u8], work: impl FnOnce(usize, &[u8]) + Send) {
    let Some((choice, rest)) = bytes.split_first() else { return };
    // A short input cannot nest deeply, and starting a thread would take longer than running it.
    match rest.len() < 300 && cfg!(fuzzing) {
        true => work(usize::from(*choice), rest),
        false => on_a_large_stack(|| work(usize::from(*choice), rest)).expect("the work does not panic"),
    }
}

/// The first byte picks a dialect, and the rest is a term.
pub fn terms(bytes: &[u8]) {
    run(bytes, |choice, rest| {
        let text = String::from_utf8_lossy(rest);
        let Ok((language, term)) = LANGUAGES[choice % LANGUAGES.len()].read_term(&text) else { return };
        match TypingProblem::new(&language, &term).infer() {
            Ok(inferred) => drop(language.notation.scheme(&inferred.scheme)),
            Err(error) => drop(error.describe(&text, &language)),
        }
    });
}

/// The first byte picks a question, and the rest is an answer.
pub fn answers(bytes: &[u8]) {
    run(bytes, |choice, rest| {
        let exercises = COURSE.sheets.iter().flat_map(|sheet| &sheet.exercises);
        let questions: Vec<&Question> = exercises.map(|exercise| &exercise.questions[0]).collect();
        let (question, answer) = (questions[choice % questions.len()], String::from_utf8_lossy(rest));
        let assessment = question.assess(&answer);
        question.feedback(&answer, &assessment, FeedbackLevel::Full);
        let is_reference = question.cache_key(&answer) == question.cache_key(&question.reference);
        assert!(!is_reference || assessment.verdict == Verdict::Correct, "one key, two verdicts");
    });
}

/// The first byte picks a file's name, and the rest is the file.
pub fn files(bytes: &[u8]) {
    const NAMES: [&str; 6] = ["hw1.txt", "hw1.md", "hw1.toml", "hw1.html", "hw1.zip", "word/document.xml"];
    run(bytes, |choice, rest| {
        let name = NAMES[choice % NAMES.len()];
        // A Word document is a zip inside the class's zip.
        let (name, file) =
            if name.ends_with(".xml") { ("hw1.docx", zipped(name, rest)) } else { (name, rest.to_vec()) };
        let class = Archive::open(zipped(name, &file), STUDENT_FILES).expect("the zip was just written");
        let part = Part { path: name.to_owned(), content: Content::ZippedFile(class, 0), upload: None };
        let hand_in = Bundle { parts: vec![part], ..Bundle::default() }.read();
        let ids = [("1", &[][..]), ("2a", &[]), ("2b", &[]), ("10", &["rectify", "unify"]), ("é", &[])];
        let all = [Outline::new("hw1", ids.map(|(id, stages)| (id.to_owned(), stages)))];
        let sheets = Sheets { all: &all, graded: &[0], is_guessed: false, is_for_one: true, is_check: false };
        choose(&hand_in.documents, &sheets, &mut Vec::new());
    });
}

fn zipped(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file(name, options).expect("writing to memory");
    zip.write_all(bytes).expect("writing to memory");
    zip.finish().expect("writing to memory").into_inner()
}

#[test]
fn the_kept_inputs_pass() {
    for (name, target) in [("terms", terms as fn(&[u8])), ("answers", answers), ("files", files)] {
        let kept: Vec<_> = std::fs::read_dir(format!("tests/fuzz/kept/{name}")).unwrap().collect();
        assert!(!kept.is_empty());
        kept.into_iter().for_each(|entry| target(&std::fs::read(entry.unwrap().path()).unwrap()));
    }
}
