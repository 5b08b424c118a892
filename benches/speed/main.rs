//! Speed and memory, each as a ratio to something measured in the same run: `cargo bench`.
//!
//! It needs a Unix shell, `ocaml`, and GNU `time`. With `KEEP=DIR` the generated classes stay in that folder.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod class;
mod trees;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const GRADE: &str = env!("CARGO_BIN_EXE_grade");
const STUDENTS: usize = 10_000;
const SCRIPTED_STUDENTS: usize = 30;
const DIALECTS: [&str; 9] = ["hm", "lambda", "lml", "tapl", "l1", "ocaml", "sml", "haskell", "haskell98"];

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let root: PathBuf = std::env::var_os("KEEP").map_or_else(|| scratch.path().to_owned(), PathBuf::from);
    let exercises: Vec<class::Exercise> = course(&root, "ocaml", 50);
    for (name, students) in [("small", STUDENTS / 10), ("large", STUDENTS)] {
        class::write(&root, name, students, &exercises);
    }
    println!("{:58} {:>9} {:>9}   measured", "", "ratio", "target");
    throughput(&root, &exercises);
    scaling(&root);
    start_up(&root);
    linting(&root);
    derivations(&root);
}

fn throughput(root: &Path, exercises: &[class::Exercise]) {
    let floor: &[&str] = &["sh", "-c", "find large -type f -print0 | xargs -0 cat >/dev/null"];
    let with_jobs = |jobs: &'static str| [GRADE, "large", "--format", "csv", "--jobs", jobs];
    let [floor, all, one, two] =
        medians(root, 15, [floor, &[GRADE, "large", "--format", "csv"], &with_jobs("1"), &with_jobs("2")]);
    report("time, against reading the files", all / floor, "≤ 2", &format!("{all:.3} s, {floor:.3} s"));

    for student in 0..SCRIPTED_STUDENTS {
        fs::write(root.join(format!("script{student}.ml")), class::script(student, exercises))
            .expect("writing a script");
    }
    let each: String = format!("for n in $(seq 0 {}); do ocaml -noprompt < script$n.ml; done", SCRIPTED_STUDENTS - 1);
    let script: f64 = medians(root, 3, [&["sh", "-c", &each]])[0] / SCRIPTED_STUDENTS as f64;
    let ours: f64 = all / STUDENTS as f64;
    report(
        "rate, against one ocaml a student",
        script / ours,
        "≥ 1000",
        &format!("{:.1} µs, {:.1} ms a student", ours * 1e6, script * 1e3),
    );
    report("two threads, against one", one / two, "≥ 1.6", &format!("{two:.3} s, {one:.3} s"));
}

fn scaling(root: &Path) {
    for (from, ending) in [("a folder", ""), ("a zip", ".zip")] {
        let paths: [String; 2] = ["small", "large"].map(|name| format!("{name}{ending}"));
        let calls: [[&str; 4]; 2] = paths.each_ref().map(|path| [GRADE, path, "--format", "csv"]);
        let [short, long] = medians(root, 9, [&calls[0], &calls[1]]);
        let [little, much] = calls.map(|call| megabytes(root, &call));
        report(
            &format!("time for 10× the students, from {from}"),
            long / short,
            "≤ 12",
            &format!("{long:.3} s, {short:.3} s"),
        );
        report(
            &format!("memory for 10× the students, from {from}"),
            much / little,
            "≤ 12",
            &format!("{much:.0} MB (at most 150), {little:.0} MB"),
        );
    }
}

fn start_up(root: &Path) {
    for dialect in DIALECTS {
        let folder: PathBuf = root.join(dialect);
        // One answer in five is wrong, so that diagnosis and feedback count too.
        let answer = |(index, exercise): (usize, &class::Exercise)| {
            format!("{}: {}\n", index + 1, if index % 5 == 0 { "a -> b" } else { &exercise.answer })
        };
        let answers: String = course(&folder, dialect, 50).iter().enumerate().map(answer).collect();
        fs::write(folder.join("hw1.txt"), answers).expect("writing answers");
        let [nothing, check] = medians(&folder, 201, [&["/bin/true"], &[GRADE, "check"]]);
        report(
            &format!("check in {dialect}, against /bin/true"),
            check / nothing,
            "≤ 15",
            &format!("{:.2} ms, {:.2} ms", check * 1e3, nothing * 1e3),
        );
    }
}

fn linting(root: &Path) {
    let folder: PathBuf = root.join("lint");
    let phrases: String =
        course(&folder, "ocaml", 5000).iter().map(|exercise| format!("{};;\n", exercise.term)).collect();
    fs::write(folder.join("terms.ml"), phrases).expect("writing terms");
    let [toplevel, lint] = medians(&folder, 7, [&["sh", "-c", "ocaml -noprompt -w -a < terms.ml"], &[GRADE, "lint"]]);
    report(
        "lint of 5,000 terms, against the ocaml toplevel",
        toplevel / lint,
        "≥ 10",
        &format!("{lint:.3} s, {toplevel:.3} s"),
    );
}

fn derivations(root: &Path) {
    let [small_bytes, large_bytes] =
        [("tree", 500), ("larger-tree", 2000)].map(|(name, numbers)| trees::write(&root.join(name), numbers));
    let check = |name: &'static str, config: &'static str| [GRADE, "check", name, "--config", config];
    let commands: [&[&str]; 2] =
        [&check("tree/hw1.txt", "tree/grader.toml"), &check("larger-tree/hw1.txt", "larger-tree/grader.toml")];
    let [small, large] = medians(root, 9, commands);
    let ratio: f64 = (large / large_bytes as f64) / (small / small_bytes as f64);
    report(
        "time a byte, for a tree of 4,000 lines against 1,000",
        ratio,
        "≤ 1.2",
        &format!("{large:.3} s, {small:.3} s"),
    );
}

/// Writes a course of generated exercises.
fn course(folder: &Path, dialect: &str, count: usize) -> Vec<class::Exercise> {
    fs::create_dir_all(folder.join("exercises")).expect("making a folder");
    let generated = Command::new(GRADE)
        .args(["generate", "--dialect", dialect, "--size", "14", "--untypable", "0.1", "--count", &count.to_string()])
        .output();
    let sheet: String = String::from_utf8(generated.expect("running grade").stdout).expect("a sheet is text");
    fs::write(folder.join("grader.toml"), "credit.too-specific = 0.5\n").expect("writing the course");
    fs::write(folder.join("exercises/hw1.toml"), &sheet).expect("writing the sheet");
    let table: toml::Table = sheet.parse().expect("a sheet is TOML");
    let text = |exercise: &toml::Value, key: &str| exercise[key].as_str().expect("a string").to_owned();
    let exercises = table["exercise"].as_array().expect("exercises").iter();
    exercises
        .map(|exercise| class::Exercise { term: text(exercise, "term"), answer: text(exercise, "expected") })
        .collect()
}

/// The median wall time of each command in seconds. They take turns, so that a busy moment is fair to all.
fn medians<const N: usize>(folder: &Path, rounds: usize, commands: [&[&str]; N]) -> [f64; N] {
    let time = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        // Cargo's library path would add a search to every start-up.
        command
            .args(&words[1..])
            .current_dir(folder)
            .env_remove("LD_LIBRARY_PATH")
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let start = Instant::now();
        assert!(matches!(command.status().expect("running a command").code(), Some(0 | 1)), "{words:?} failed");
        start.elapsed().as_secs_f64()
    };
    let all: Vec<[f64; N]> = (0..=rounds).map(|_| commands.map(time)).collect();
    std::array::from_fn(|index| {
        let mut times: Vec<f64> = all[1..].iter().map(|round| round[index]).collect();
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

/// Peak resident memory.
fn megabytes(folder: &Path, words: &[&str]) -> f64 {
    let output = Command::new("/usr/bin/time")
        .args(["-f", "%M"])
        .args(words)
        .current_dir(folder)
        .stdout(Stdio::null())
        .output()
        .expect("running GNU time");
    String::from_utf8_lossy(&output.stderr).lines().last().and_then(|line| line.parse::<f64>().ok()).expect("kilobytes")
        / 1024.0
}

fn report(what: &str, ratio: f64, target: &str, measured: &str) {
    println!("{what:58} {ratio:9.2} {target:>9}   {measured}");
}
