//! Worked solutions.

use crate::support::{Scratch, assert_has, run};

fn working(arguments: &[&str]) -> String {
    let run = run(&[&["explain"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

#[test]
fn each_course_has_its_own_working() {
    insta::assert_snapshot!(
        ["lambda", "lml", "tapl", "l1"]
            .map(|dialect| working(&["--dialect", dialect, "--term", "λf. if f 0 then f else f"]))
            .join("\n")
    );
}

#[test]
fn the_three_runs_of_the_buenos_aires_notes() {
    let rules = |equation: &str| {
        let out = working(&["--dialect", "lambda", "--equations", equation]);
        (
            out.lines()
                .filter(|line| line.contains('↦'))
                .map(|line| &line.rsplit_once("   (").unwrap().1[..1])
                .collect::<String>(),
            out,
        )
    };
    let (first, out) = rules("(Nat → X1) → (X1 → X3) = X2 → (X4 → X4) → X2");
    assert_eq!(first, "134144");
    assert_has(&out, "= {X2 := Nat → X4 → X4, X1 := X4 → X4, X3 := Nat → X4 → X4}");
    assert_eq!(rules("X1 → (X2 → X1) = X2 → ((X1 → Nat) → X1)").0, "1416");
    let (third, out) = rules("(X3 → X4 → X4) → X4 → [X3] → X4 = ((X1 → X2) → [X1] → [X2]) → X5");
    assert_eq!(third, "134141414");
    assert_has(&out, "= {X5 := [X2] → [X2 → X2] → [X2], X3 := X2 → X2, X4 := [X2], X1 := X2}");
}

#[test]
fn an_untypable_term_is_worked_up_to_the_step_that_fails() {
    for algorithm in ["buenos-aires", "siegen", "florence", "porto-alegre"] {
        let out = working(&["hw1/8", "--algorithm", algorithm]);
        assert_has(&out, "fail");
        assert!(out.ends_with("Answer\n  untypable\n") && !out.contains("Typing derivation"));
    }
}

#[test]
fn every_example_can_be_explained_by_every_algorithm() {
    for (sheet, algorithm) in (1..=7).flat_map(|sheet| {
        ["buenos-aires", "siegen", "florence", "porto-alegre"].map(|algorithm| (format!("hw{sheet}"), algorithm))
    }) {
        let out = working(&[&sheet, "--algorithm", algorithm, "--format", "markdown"]);
        assert_eq!(out.matches("\n## ").count(), out.matches("### Answer").count());
        assert!(
            out.contains("### Typing derivation") && !out.contains("cannot be shown") && !out.contains('%'),
            "{out}"
        );
    }
    assert_has(&working(&["hw2/12"]), "fold t with Tip(x) ⇝");
    assert_has(&working(&["hw7/3"]), "Not shown step by step");
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let scratch = Scratch::empty();
    let odd = working(&[
        "--dialect",
        "haskell",
        "--term",
        "\\x_1 -> (\"#$%&_{}~^\\\\ é ☃\" ++ x_1, 'c', 7 `div` 2)",
        "--format",
        "latex",
    ]);
    let mut pages = vec![odd];
    for sheet in (1..=7).map(|sheet| format!("hw{sheet}")) {
        run(&["handout", &sheet, "--out", scratch.path("kit").to_str().unwrap()]);
        pages.extend([working(&[&sheet, "--format", "latex"]), scratch.read(&format!("kit/{sheet}-questions.tex"))]);
    }
    for page in pages {
        scratch.put("page.tex", &page);
        let compiled = std::process::Command::new("pdflatex")
            .args(["-halt-on-error", "-interaction=nonstopmode", "page.tex"])
            .current_dir(scratch.path(""))
            .output()
            .unwrap();
        assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stdout));
    }
}
