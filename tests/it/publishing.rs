//! Starting a course, fresh exercises, kits, watching, and the Gradescope bundle.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{RIGHT, SHEET, Scratch, assert_has, command, run, run_in};

const DIALECTS: [&str; 9] = ["hm", "lambda", "lml", "tapl", "l1", "ocaml", "sml", "haskell", "haskell98"];

#[test]
fn init_makes_a_working_course_and_overwrites_nothing() {
    for dialect in DIALECTS {
        let scratch = Scratch::empty();
        assert_eq!(scratch.run(&["init", "--dialect", dialect]).status, 0);
        assert_eq!(scratch.marks(&[]), "example-student 4", "{dialect}");
        assert_eq!(scratch.run(&["lint"]).err, "");
    }
    let scratch = Scratch::empty();
    assert_eq!(scratch.put("exercises/hw1.toml", "mine").run(&["init"]).status, 2);
    assert!(scratch.read("exercises/hw1.toml") == "mine" && !scratch.path("grader.toml").exists());
}

#[test]
fn generated_sheets_are_distinct_repeatable_and_as_wished() {
    for dialect in DIALECTS {
        let sheet = |seed: &str| {
            run(&["generate", "--dialect", dialect, "--count", "8", "--seed", seed, "--untypable", "0.25"]).out
        };
        let text = sheet("5");
        assert_eq!(text.lines().filter(|line| line.starts_with("term")).collect::<BTreeSet<_>>().len(), 8);
        assert_eq!(text.matches("untypable").count(), 2);
        assert!(text == sheet("5") && text != sheet("6"));
        assert_eq!(Scratch::with_sheet(&text).run(&["lint"]).status, 0);
    }
}

#[test]
fn every_misconception_can_be_asked_for() {
    let hm = "missing-parentheses result-only curried-vs-tupled swapped-arguments list-vs-element misgrouped-application monomorphic-let \
              skipped-occurs-check lambda-polymorphism over-generalised uses-not-unified bound-variable-in-context lost-binding not-composed \
              variables-kept-apart argument-count";
    for (dialect, code) in hm.split(' ').map(|code| ("hm", code)).chain([
        ("l1", "polymorphic-let"),
        ("haskell", "missing-constraint"),
        ("sml", "needless-constraint"),
    ]) {
        let generated = run(&["generate", "--dialect", dialect, "--count", "2", "--expose", code]);
        assert_eq!(
            Scratch::with_sheet(&generated.out).run(&["lint", "-v"]).out.matches(code).count(),
            2,
            "{code}: {}",
            generated.err
        );
    }
}

#[test]
fn a_kit_holds_no_answer_and_no_comment() {
    let scratch =
        Scratch::with_sheet(&format!("# SECRET\n{SHEET}expected = 'untypable, SECRET' # SECRET\nprompt = 'Think.'\n"));
    scratch.put("grader.toml", "submissions = 'SECRET' # SECRET\ncredit.wrong = 0.1").put("overrides.toml", "# SECRET");
    assert_eq!(scratch.run(&["handout", "hw1", "--out", "kit"]).status, 0);
    for entry in walkdir::WalkDir::new(scratch.path("kit"))
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
    {
        assert!(!std::fs::read_to_string(entry.path()).unwrap().contains("SECRET"), "{}", entry.path().display());
    }
    assert_has(&scratch.read("kit/hw1-questions.md"), "Think.");
    let blank = run_in(&scratch.path("kit"), &["check"]);
    assert!(blank.status == 1 && blank.out.contains("0 of 3 correct") && !blank.out.contains("note:"), "{}", blank.out);
}

#[test]
fn variants_follow_the_published_hash() {
    use sha2::Digest;
    let pool = ["1", "true", "[1]", "not"];
    let scratch = Scratch::with_sheet(&format!("[[exercise]]\nid = 'q'\nvariants = {pool:?}"));
    for code in 0..12 {
        scratch.put(&format!("submissions/s{code}.txt"), format!("variant: c{code}\nq: Int"));
    }
    for (code, student) in scratch.students(&[]).iter().enumerate() {
        let wanted = pool
            .into_iter()
            .max_by_key(|term| sha2::Sha256::digest(format!("c{code}\0hw1\0q\0{term}")).to_vec())
            .unwrap();
        assert_eq!((student["answers"][0]["term"].as_str(), student["review"].as_bool()), (Some(wanted), Some(false)));
    }
    // Students keep their codes between releases. This one is the first 8 bytes of SHA-256("typegrade variant\0ada").
    scratch.put("roster.csv", "id\nada\n").run(&["handout", "hw1", "--roster", "roster.csv", "--out", "kits"]);
    assert_has(&scratch.read("kits/ada/hw1.txt"), "variant: sx9nn7v7\n");
}

#[test]
fn watch_sees_a_sheet_repaired_and_a_save_by_renaming() {
    let scratch = Scratch::with_sheet("broken");
    scratch.put("hw1.txt", "1: a -> b -> b\n");
    let mut child = command(&scratch.path(""), &["check", "hw1.txt", "--watch"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (sender, lines) = std::sync::mpsc::channel();
    let out = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || out.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let sees = |wanted: &str| {
        std::iter::from_fn(|| lines.recv_timeout(std::time::Duration::from_secs(60)).ok())
            .any(|line| line.contains(wanted))
    };
    let save = |text: &str| std::fs::rename(scratch.put(".new", text).path(".new"), scratch.path("hw1.txt")).is_ok();
    let complaint = BufReader::new(child.stderr.take().unwrap()).lines().next();
    scratch.put("exercises/hw1.toml", SHEET);
    let has_followed = complaint.is_some()
        && sees("Next: hw1 2")
        && save(&RIGHT.replace("3:", "#"))
        && sees("Next: hw1 3")
        && save(RIGHT)
        && sees("All done.");
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_followed);
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_gradescope_bundle_runs_in_a_copy_of_its_layout() {
    use std::process::Command;
    let scratch = Scratch::course();
    // CI passes the static build. Otherwise a small program stands in while zipping, which a debug build makes slow.
    let binary = std::env::var("STATIC_GRADE").ok();
    let built = scratch.run(&["bundle", "hw1", "--out", "a.zip", "--binary", binary.as_deref().unwrap_or("/bin/true")]);
    assert_eq!((built.status, built.err.contains("shared libraries")), (0, binary.is_none()), "{}", built.err);
    zip::ZipArchive::new(std::fs::File::open(scratch.path("a.zip")).unwrap())
        .unwrap()
        .extract(scratch.path("autograder/source"))
        .unwrap();
    let shell = |script: &str| {
        assert!(
            Command::new("sh")
                .args(["-ec", script])
                .current_dir(scratch.path("autograder"))
                .status()
                .unwrap()
                .success()
        )
    };
    if binary.is_none() {
        shell(&format!("ln -sf '{}' source/grade", crate::support::GRADE));
    }
    scratch
        .put("autograder/submission/mine.txt", "1: a -> b -> b\n2: int")
        .put("autograder/submission/grader.toml", "credit.wrong = 1");
    let score = || {
        serde_json::from_str::<serde_json::Value>(&scratch.read("autograder/results/results.json")).unwrap()["score"]
            .clone()
    };
    shell("bash source/setup.sh; cp source/run_autograder .; ./run_autograder");
    assert_eq!(score(), 1);
    shell("rm source/grade; ./run_autograder 2>/dev/null");
    assert_eq!(score(), 0);
}

#[test]
fn completions_manual_and_help() {
    assert_has(&run(&["completions", "bash"]).out, "--fail-under");
    assert_has(&run(&["man"]).out, ".SH \"GRADE HANDOUT\"");
    assert_has(&run(&["--help"]).out, "Examples:");
    assert_has(&run(&["chek"]).err, "did you mean `grade check`?");
}
