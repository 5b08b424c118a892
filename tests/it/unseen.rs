//! Nothing that a student handed in is dropped without a word.

use crate::support::{RIGHT, SHEET, Scratch, WRONG, assert_has, run_in, zip};

const LAST_IS_WRONG: &str = "1: a -> b -> b\n2: (bool -> int) -> int\n3: int\n";

/// Checks the marks of a student whose folder has these files.
#[track_caller]
fn check_folder(files: &[(&str, &str)], marks: &str) {
    let scratch = Scratch::course();
    for (name, text) in files {
        scratch.put(&format!("submissions/a/{name}"), text);
    }
    assert_eq!(scratch.put("submissions/z/hw1.txt", RIGHT).marks(&[]), format!("a {marks}, z 3"), "{files:?}");
}

#[test]
fn files_that_disagree() {
    check_folder(&[("hw1.txt", WRONG), ("hw1 (2).txt", RIGHT)], "0 review");
    check_folder(&[("hw1.txt", RIGHT), ("hw1.ml", "3: int")], "3 review");
    check_folder(&[("hw1.txt", WRONG), ("README.md", RIGHT)], "0 review");
    check_folder(&[("hw1.txt", WRONG), ("final.txt", "the first is a -> b -> b")], "0 review");
    check_folder(&[("hw1.txt", "3: untypable"), ("rest.tex", r"\item $a \to b \to b$")], "1 review");
    check_folder(&[("hw1.txt", RIGHT), ("draft.txt", "3:   untypable")], "3");
    check_folder(&[("hw1.txt", WRONG), ("README.md", "1. Clone\n2. Push"), ("package.json", "{}")], "0");
}

#[test]
fn empty_uploads() {
    check_folder(&[("hw1.txt", " \n\t\n")], "0 review");
    check_folder(&[("hw1.zip", std::str::from_utf8(&zip(&[])).unwrap())], "0 review");
    check_folder(&[("hw1.txt", WRONG), ("corrected.txt", "")], "0 review");
    check_folder(&[("hw1.txt.bak", RIGHT)], "0 review");
    check_folder(&[("hw1.txt", WRONG), ("hw1.txt.bak", RIGHT)], "0");
    check_folder(&[("hw1.txt", "sheet: hw1\n1: \n2: \n3: \n"), ("hw1.txt.bak", RIGHT)], "0 review");
    check_folder(&[("hw1.txt", "sheet: hw1\n# given: 1\n1: \n2: \n3: \n")], "0");
}

#[test]
fn tables_and_data_files() {
    check_folder(&[("a.csv", "id,answer\n1,a -> b -> b\n2,\"(bool -> int) -> int\"\n3,untypable,\n")], "3");
    check_folder(&[("a.tsv", "1\ta -> b -> b\n3\tint\n")], "1 review");
    check_folder(&[("a.json", r#"{"1": "a -> b -> b", "2": "(bool -> int) -> int", "3": "untypable"}"#)], "3");
    check_folder(
        &[("a.yaml", "answers:\n  1: \"a -> b -> b\"\n  2: |\n    (bool -> int) -> int\n  3: 'untypable'")],
        "3",
    );
    check_folder(&[("hw1.txt", WRONG), ("a.json", r#"[["a -> b -> b"]]"#)], "0 review");
}

#[test]
fn a_table_at_the_top_is_a_students_unless_it_is_the_teachers() {
    let workbook = |cells: &str| zip(&[("[Content_Types].xml", b""), ("xl/sharedStrings.xml", cells.as_bytes())]);
    let scratch = Scratch::course();
    scratch.put("submissions/ada.txt", RIGHT).put("submissions/bo.csv", "1;a -> b -> b\n");
    scratch.put("submissions/cy.xlsx", workbook("<t>int</t>")).put("submissions/fall.xlsx", workbook("<t>Email</t>"));
    scratch.put("submissions/people.csv", "id,name\nada,Ada\n").put("submissions/ada.txt~", WRONG);
    scratch.put("submissions/run.json", scratch.run(&["--format", "json"]).out);
    scratch.put("submissions/w.csv", "Identifier,Full name,Grade,Online text\nParticipant 7,Ada,,1: a -> a\n");
    scratch.put("submissions/x.csv", "Time,Email,Reply\n9,a@x.org,a -> a\n9,b@x.org,int\n");
    assert_eq!(scratch.marks(&[]), "ada 3, bo 1 review, cy 0 review");
    assert_has(&scratch.run(&[]).err, "hand-in: ada.txt~, fall.xlsx, people.csv, run.json, w.csv, x.csv");
}

#[test]
fn an_upload_is_not_litter() {
    let scratch = Scratch::course();
    scratch.put("submissions/ada_21_900_hw1.txt.bak", RIGHT).put("submissions/bo_22_901_~$hw1.docx", "Bo");
    scratch.put("submissions/Cy_23_assignsubmission_file/hw1.tmp", RIGHT);
    scratch.put("submissions/Di_24_assignsubmission_file/.hw1.txt", RIGHT);
    assert_eq!(scratch.marks(&[]), "21 3, 22 0 review, 23 3, 24 0 review");
}

#[test]
fn answers_that_go_on_in_a_picture() {
    check_folder(&[("hw1.txt", LAST_IS_WRONG), ("rest.jpg", "")], "2 review");
    check_folder(&[("hw1.txt", RIGHT), ("rest.jpg", "")], "3");
    check_folder(&[("hw1.md", &format!("{LAST_IS_WRONG}![rest](x.png)"))], "2 review");
    check_folder(&[("hw1.md", &format!("{RIGHT}![why](x.png)"))], "3");
    check_folder(&[("hw1.md", &format!("![logo](x.png)\n{LAST_IS_WRONG}"))], "2");
    check_folder(&[("a.html", "<p>1: a -> b -> b<p><img><p>2: int<p>3: untypable")], "2");
    check_folder(&[("a.html", "<p>1: a -> b -> b<img><p>2: int<p>3: untypable")], "2 review");
    check_folder(&[("a.html", "<p>1: a -> b -> b<p>2: int<p><img><p>3: untypable")], "2 review");
    check_folder(&[("hw1.txt", LAST_IS_WRONG), ("onlinetext.html", "<p><img></p>")], "2 review");
}

fn kit(sheet: &str) -> Scratch {
    let scratch = Scratch::with_sheet(sheet);
    assert_eq!(scratch.run(&["handout", "hw1", "--out", "kit"]).status, 0);
    scratch
}

#[test]
fn answers_under_a_copy_of_the_questions() {
    let scratch = kit(&format!("{SHEET}prompt = '1. Think *hard*.'\nlanguage.constants = ['k : int']\n"));
    let questions = scratch.read("kit/hw1-questions.md");
    let blank = scratch.read("kit/hw1.txt");
    let typed =
        questions.replace("## 2", "a -> b -> b\n## 2").replace("## 3", "**Answer:** (bool -> int) -> int\n## 3")
            + "3: untypable\n";
    let as_shown = typed.replace("## ", "").replace(['`', '\\'], "").replace("or write", "or\nwrite");
    let files = [
        ("a/hw1-questions.md", typed.clone()),
        ("a/hw1.txt", blank.clone()),
        ("b/hw1.txt", as_shown),
        ("c/hw1.txt", format!("{blank}{questions}{RIGHT}")),
        ("d/hw1-questions.md", questions.clone()),
        ("d/hw1.txt", WRONG.to_owned()),
        ("e/hw1-questions.md", typed.clone()),
        ("e/hw1.txt", WRONG.to_owned()),
        ("f/hw1.txt", questions.clone()),
        ("g/hw1.md", typed.replace("a -> b -> b", "int")),
        ("h/hw1-questions.md", questions.replace("λl. l :: l", "an older term")),
        ("h/hw1.txt", WRONG.to_owned()),
    ];
    for (path, text) in files {
        scratch.put(&format!("submissions/{path}"), text);
    }
    assert_eq!(scratch.marks(&[]), "a 3, b 3, c 3, d 0, e 0 review, f 0 review, g 2, h 0");
}

#[test]
fn an_answer_may_repeat_its_question() {
    let scratch = kit("language.dialect = 'lambda'\nexercise = [{ id = 1, ask = 'rectify', term = 'λx. x' }]");
    let questions = scratch.read("kit/hw1-questions.md");
    scratch.put("submissions/a/hw1.md", format!("{questions}λx. x\n")).put("submissions/b/hw1.md", questions);
    assert_eq!(scratch.marks(&[]), "a 1, b 0 review");
}

#[test]
fn check_says_why_answers_among_the_questions_were_not_read() {
    let scratch = kit(SHEET);
    scratch.put("kit/hw1-questions.tex", scratch.read("kit/hw1-questions.tex") + "int");
    scratch.put("kit/hw1-questions.md", format!("First int.\n{}", scratch.read("kit/hw1-questions.md")));
    let said = run_in(&scratch.path("kit"), &["check"]).out;
    assert_has(&said, "answers cannot be told from them");
    assert_has(&said, "each starts with its id");
}

#[test]
fn a_student_with_only_hidden_files_is_in_a_zipped_class() {
    let right = RIGHT.as_bytes();
    let entries = [
        ("Ada_1_assignsubmission_file/hw1.txt", right),
        ("Bo_2_assignsubmission_file/.hw1.txt", right),
        ("Cy_3_assignsubmission_file/.work/hw1.txt", right),
    ];
    assert_eq!(Scratch::course().put("all.zip", zip(&entries)).marks(&["all.zip"]), "1 3, 2 0 review, 3 0 review");
    let entries = [("ada/hw1.txt", right), ("bo/.hw1.txt", right)];
    assert_eq!(Scratch::course().put("all.zip", zip(&entries)).marks(&["all.zip"]), "ada 3, bo 0 review");
}

#[test]
fn names_like_copies_are_flagged() {
    let scratch = Scratch::course();
    for name in ["ada", "ada (1)", "bo - Copy", "bo[2]", "cy (1)"] {
        scratch.put(&format!("submissions/{name}.txt"), RIGHT);
    }
    assert_eq!(scratch.marks(&[]), "ada 3 review, ada (1) 3 review, bo - Copy 3 review, bo[2] 3 review, cy (1) 3");
}
