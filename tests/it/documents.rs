//! Word documents, OpenDocument text and web pages. The files in `documents/` were written by pandoc and LibreOffice.

use crate::support::{SHEET, Scratch, check, zip};

const MORE_EXERCISES: &str = "[[exercise]]\nid = 4\nterm = 'λf. λx. f x'\n[[exercise]]\nid = 5\nterm = 'λg. λy. g y'\n";

#[test]
fn files_from_real_programs() {
    // Between them they have lists, a table, equations, code, struck-out text and a list item that is tracked as deleted.
    let names = [
        "libreoffice.docx",
        "libreoffice.odt",
        "pandoc.docx",
        "pandoc.html",
        "pandoc.odt",
        "tracked.docx",
        "tracked.odt",
    ];
    let scratch = Scratch::with_sheet(&[SHEET, MORE_EXERCISES].concat());
    for name in names {
        let bytes = std::fs::read(format!("{}/tests/it/documents/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        scratch.put(&format!("submissions/{}/{name}", name.replace('.', "-")), bytes);
    }
    let full_marks = names.map(|name| format!("{} 5", name.replace('.', "-")));
    assert_eq!(scratch.marks(&[]), full_marks.join(", "));
}

#[test]
fn an_accent_makes_another_variable() {
    let cases = [
        ("α → α\u{302} → α", "correct"),
        ("α\u{302}1 → α\u{304}1 → α\u{302}1", "correct"),
        ("a\u{20d7} → a → a\u{20d7}", "correct"),
        ("α → α\u{302} → α\u{302}", "wrong"),
    ];
    check("lml", "term = 'λx. λy. x'", &cases);
}

#[test]
fn an_answer_with_a_part_that_cannot_be_read_is_flagged() {
    let docx = |dropped: &str| {
        let rest = "<p><t>2: (bool → int) → int</t></p><p><t>3: untypable</t></p>";
        let body = format!("<body><p><t>1: a → b → </t><r>{dropped}</r><t>b</t></p>{rest}</body>");
        zip(&[("word/document.xml", body.as_bytes())])
    };
    let scratch = Scratch::course();
    scratch.put("submissions/a.docx", docx("")).put("submissions/b.docx", docx("<object/>"));
    scratch.put("submissions/c.docx", docx("<drawing/>")).put("submissions/d.docx", docx("<footnoteReference/>"));
    scratch.put("submissions/e.html", "<p>1: a → b → <img>b<p>2: (bool → int) → int<p>3: untypable");
    assert_eq!(scratch.marks(&[]), "a 3, b 2 review, c 2 review, d 2 review, e 2 review");
}
