//! Answers in LaTeX and Typst: as files, and as maths in other text.

use crate::support::{RIGHT, SHEET, Scratch, assert_has, check};

const ITEMS: &str = r"\item $\alpha \to \beta \to \beta$ \item $(\Bool \to \mathsf{int}) \to int$ \item untypable";

fn document(items: &str) -> String {
    let preamble = "\\documentclass{article}\n\\newcommand{\\Bool}{\\textsf{bool}}\n";
    format!("{preamble}\\begin{{document}}\\begin{{enumerate}}{items}\\end{{enumerate}}\\end{{document}}\n")
}

#[track_caller]
fn check_file(name: &str, text: &str, marks: &str) {
    let scratch = Scratch::course();
    scratch.put(&format!("submissions/a/{name}"), text).put("submissions/z/hw1.txt", RIGHT);
    assert_eq!(scratch.marks(&[]), format!("a {marks}, z 3"), "{text}");
}

#[test]
fn files_and_formulas() {
    check_file("hw1.tex", &document(ITEMS), "3");
    check_file("hw1.txt", &document(ITEMS), "3");
    check_file("hw1.typ", "#let int = \"int\"\n+ $a -> b -> b$\n+ $(\"bool\" -> int) -> int$\n+ untypable", "3");
    check_file("hw1.md", "1. $a \\to b \\to b$\n2. $$\n(bool \\to int)\n\\to int$$\n3. $\\text{untypable}$", "3");
    check_file("a.html", r"<p>1: \(a\to b\to b\)<p>2: \[(bool\to int)\to int\]<p>3: untypable", "3");
}

#[test]
fn nothing_is_dropped_in_silence() {
    check_file("hw1.tex", &document(&ITEMS.replace(r"\beta$", r"\odd{\beta}$")), "2 review");
    check_file("hw1.tex", &document(&ITEMS.replace("untypable", r"\input{three}")), "2 review");
    check_file("hw1.tex", &document(&ITEMS.replace(r"\beta$", r"\beta'$")), "2 review");
    check_file("hw1.tex", &document(&format!(r"\def\again{{\again}}\again{ITEMS}")), "0 review");
}

#[test]
fn a_turnstile_is_never_a_lambda() {
    let answers = [
        (r"\vdash \lambda n : Nat. isZero(n) : Nat \to Bool", "correct"),
        (r"\vdash \n : Nat. isZero(n) : Nat -> Bool", "correct"),
        (r"$\emptyset \vdash \lambda n : \mathbb{N}.\ \mathrm{isZero}(n) : Nat \to Nat$", "wrong"),
    ];
    check("lambda", "ask = 'judgment'\nterm = 'λn. isZero(n)'", &answers);
}

#[test]
fn answers_typed_into_the_questions() {
    let scratch = Scratch::with_sheet(SHEET);
    assert_eq!(scratch.run(&["handout", "hw1", "--out", "kit"]).status, 0);
    let questions = scratch.read("kit/hw1-questions.tex");
    let typed = questions
        .replace("\\begin{document}", "\\newcommand{\\ar}{\\to}\n\\begin{document}")
        .replace("\\subsection*{2", "$a \\ar b \\ar b$\n\\subsection*{2")
        .replace("\\subsection*{3", "\n\\[ (bool \\to int) \\to int \\]\n\\subsection*{3")
        .replace("\\end{document}", "untypable\n\\end{document}");
    scratch.put("submissions/a/hw1-questions.tex", &typed).put("submissions/b/hw1-questions.tex", &questions);
    scratch.put("submissions/c/hw1-questions.tex", typed.replace("\\par\n", " int\\par\n"));
    assert_eq!(scratch.marks(&[]), "a 3, b 0 review, c 0 review");
    assert_has(&scratch.run(&["--format", "json"]).out, "answers cannot be told from them");
}
