//! A course in a temporary folder, and short ways to ask about it.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;

pub const GRADE: &str = env!("CARGO_BIN_EXE_grade");

pub const SHEET: &str = "language.dialect = 'lml'\n\
    [[exercise]]\nid = 1\nterm = 'λx. λy. y'\n[[exercise]]\nid = 2\nterm = 'λf. f true + 1'\n[[exercise]]\nid = 3\nterm = 'λl. l :: l'\n";
pub const RIGHT: &str = "1: 'a -> 'b -> 'b\n2: (bool -> int) -> int\n3: untypable\n";
pub const WRONG: &str = "1: int\n2: int\n3: int\n";

pub struct Scratch(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Scratch {
    pub fn empty() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn with_sheet(sheet: &str) -> Scratch {
        let scratch = Scratch::empty();
        scratch.put("grader.toml", "").put("exercises/hw1.toml", sheet);
        scratch
    }

    /// A course with the three-question [`SHEET`].
    pub fn course() -> Scratch {
        Scratch::with_sheet(SHEET)
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn put(&self, path: &str, bytes: impl AsRef<[u8]>) -> &Scratch {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), bytes).unwrap();
        self
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        run_in(self.0.path(), arguments)
    }

    /// The students in the JSON of a run.
    pub fn students(&self, arguments: &[&str]) -> Vec<Value> {
        let run = self.run(&[arguments, &["--format", "json"]].concat());
        assert!(run.status < 2, "{}", run.err);
        serde_json::from_str::<Value>(&run.out).unwrap()["students"].as_array().unwrap().clone()
    }

    /// "ada 3, bob 2 review"
    pub fn marks(&self, arguments: &[&str]) -> String {
        let line = |student: &Value| {
            format!(
                "{} {}{}",
                student["id"].as_str().unwrap(),
                student["score"],
                if student["review"] == true { " review" } else { "" }
            )
        };
        self.students(arguments).iter().map(line).collect::<Vec<_>>().join(", ")
    }
}

pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(GRADE);
    command.args(arguments).current_dir(folder).env_remove("CLICOLOR_FORCE").env_remove("GITHUB_STEP_SUMMARY");
    command
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let run = Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    };
    assert!(!run.err.contains("panicked"), "{}", run.err);
    run
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    finish(&mut command(folder, arguments))
}

/// Runs in the repository, on the example course.
pub fn run(arguments: &[&str]) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments)
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "`{wanted}` is not in:\n{text}");
}

pub fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// A course of one exercise, with a student for each answer.
pub fn one_exercise(dialect: &str, keys: &str, answers: &[&str]) -> Scratch {
    let scratch = Scratch::with_sheet(&format!("language.dialect = '{dialect}'\n[[exercise]]\nid = 'q'\n{keys}\n"));
    for (index, answer) in answers.iter().enumerate() {
        scratch.put(&format!("submissions/s{index}/hw1.txt"), format!("q: {}\n", answer.replace('\n', "\n   ")));
    }
    scratch
}

/// Checks each answer's verdict. After it may come a diagnosis or `-` for none, `=SCORE`, and `review`.
#[track_caller]
pub fn check(dialect: &str, keys: &str, cases: &[(&str, &str)]) {
    let students =
        one_exercise(dialect, keys, &cases.iter().map(|(answer, _)| *answer).collect::<Vec<_>>()).students(&[]);
    for (student, (text, wanted)) in students.iter().zip(cases) {
        let answer = &student["answers"][0];
        let mut found = vec![answer["verdict"].as_str().unwrap().to_owned()];
        found.extend(wanted.split(' ').skip(1).filter(|word| *word != "review").map(
            |word| match word.starts_with('=') {
                true => format!("={}", answer["score"]),
                false => answer["diagnosis"].as_str().unwrap_or("-").to_owned(),
            },
        ));
        found.extend((student["review"] == true && answer["verdict"] != "unreadable").then(|| "review".to_owned()));
        assert_eq!(found.join(" "), *wanted, "\n{keys}\n{text}\n{}", answer["message"].as_str().unwrap());
        assert!(answer["verdict"] != "unreadable" || student["review"] == true);
    }
}

/// Checks that each term has the type, which may be `untypable`. `language` is the inside of a `[language]` table.
#[track_caller]
pub fn check_types(language: &str, cases: &[(&str, &str)]) {
    let exercise = |(id, (term, ty)): (usize, &(&str, &str))| {
        format!("[[exercise]]\nid = {id}\nterm = {}\nexpected = {}\n", quoted(term), quoted(ty))
    };
    let run = Scratch::with_sheet(&format!(
        "[language]\n{language}\n{}",
        cases.iter().enumerate().map(exercise).collect::<String>()
    ))
    .run(&["lint"]);
    assert_eq!(run.status, 0, "{}", run.err);
}

/// The complaint about a sheet, which must be refused.
#[track_caller]
pub fn refusal(sheet: &str) -> String {
    let run = Scratch::with_sheet(sheet).run(&["lint"]);
    assert_eq!((run.status, run.out.as_str()), (2, ""), "{sheet}");
    run.err
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn unzip(path: &Path) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(path).unwrap()).unwrap();
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap().into_owned()).collect();
    let read = |name: String| {
        let mut bytes = Vec::new();
        archive.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
        (name, bytes)
    };
    names.into_iter().map(read).collect()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }
}
