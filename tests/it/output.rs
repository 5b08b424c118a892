//! `--out`, overrides and `--since`.

use crate::support::{RIGHT, Scratch, WRONG, assert_has, zip};

fn listing(scratch: &Scratch, folder: &str) -> String {
    let entries = walkdir::WalkDir::new(scratch.path(folder))
        .sort_by_file_name()
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file());
    entries
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .filter(|name| !name.starts_with('.'))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_rerun_leaves_nothing_stale_and_touches_nothing_else() {
    let scratch = Scratch::course();
    scratch.put("submissions/ada.txt", RIGHT).put("submissions/bob.txt", WRONG).put("out/feedback/notes.txt", "mine");
    assert_eq!(scratch.run(&["--out", "out"]).status, 0);
    assert_eq!(listing(&scratch, "out"), "ada.txt bob.txt notes.txt grades.csv report.html results.json");
    assert!(
        !scratch.read("out/feedback/bob.txt").contains("ada")
            && scratch.read("out/feedback/bob.txt").contains("principal")
    );
    std::fs::remove_file(scratch.path("submissions/bob.txt")).unwrap();
    scratch.put("out/grades.csv", "edited").run(&["--out", "out"]);
    assert_eq!(listing(&scratch, "out"), "ada.txt notes.txt grades.csv grades.csv.1.bak report.html results.json");
    assert_eq!([scratch.read("out/grades.csv.1.bak"), scratch.read("out/feedback/notes.txt")], ["edited", "mine"]);
    assert_eq!(scratch.put("other/grades.csv", "mine").run(&["--out", "other"]).status, 2);
    assert_eq!([listing(&scratch, "other"), scratch.read("other/grades.csv")], ["grades.csv", "mine"]);
}

#[test]
fn a_name_cannot_steer_where_a_file_is_written() {
    let scratch = Scratch::course();
    scratch.put(
        "class.zip",
        zip(&[("Ada.txt", RIGHT.as_bytes()), ("ada.txt", RIGHT.as_bytes()), ("con.txt", RIGHT.as_bytes())]),
    );
    scratch.put("roster.csv", "id,login\n../../escaped,con\n/tmp/absolute,x\n").run(&[
        "class.zip",
        "--roster",
        "roster.csv",
        "--out",
        "deep/out",
    ]);
    let names = listing(&scratch, "deep/out/feedback");
    assert_eq!(names.to_lowercase().split(' ').collect::<std::collections::BTreeSet<_>>().len(), 4, "{names}");
    assert_eq!(listing(&scratch, "deep"), format!("{names} grades.csv report.html results.json"));
}

#[test]
fn overrides_and_what_they_moved() {
    let scratch = Scratch::course();
    scratch
        .put("submissions/ada.txt", "1: p -> p -> p")
        .put("submissions/bob.txt", "1: 'z->'z->'z\n2: (oops")
        .put("submissions/cy.txt", "1: int");
    scratch.run(&["--out", "out"]);
    let entry = |keys: &str| format!("[[override]]\nsheet = 'hw1'\n{keys}\n");
    let entries = [
        "exercise = 1\nanswer = 'a -> a -> a'\ncredit = 0.5\ncomment = 'Close.'",
        "exercise = 2\nstudent = 'bob'\npoints = 1",
        "exercise = 3\nstudent = 'di'\npoints = 1",
    ];
    scratch.put("overrides.toml", entries.map(entry).concat()).put("submissions/cy.txt", RIGHT);
    assert_eq!(scratch.marks(&[]), "ada 0.5, bob 1.5, cy 3");
    let run = scratch.run(&["--since", "out/results.json", "--out", "out"]);
    assert_has(&run.err, "overrides.toml:15");
    assert_has(&run.err, "matches nobody");
    for line in [
        "ada: 0 → 0.5\n    hw1 1: 0 → 0.5, by an override: Close.",
        "hw1 3: 0 → 1, the answer changed (missing → correct)",
    ] {
        assert_has(&run.out, line);
    }
    for format in ["text", "json", "markdown", "html", "junit", "github", "gradescope"] {
        assert_has(&scratch.run(&["--format", format, "--student", "ada"]).out, "Overridden from 0 to 0.5. Close.");
    }
    assert_has(&scratch.read("out/grades.csv"), "hw1/1 hw1/2,0.5,1,0");
    assert_has(&scratch.run(&["--since", "out/results.json"]).out, "No marks have moved.");
}
