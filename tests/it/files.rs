//! Answer files, as people write and save them.

use crate::support::{Dice, RIGHT, Scratch, WRONG, assert_has, utf16, zip};

/// Checks that each file, as one student's only one, gets these marks.
#[track_caller]
fn each(scratch: Scratch, marks: &str, files: &[(&str, &[u8])]) {
    for (index, (name, bytes)) in files.iter().enumerate() {
        scratch.put(&format!("submissions/{index}/{name}"), bytes);
    }
    scratch.put("submissions/z/hw1.txt", "1: int\n1a: int\n");
    for (index, found) in scratch.marks(&[]).split(", ").take(files.len()).enumerate() {
        assert_eq!(
            found,
            format!("{index} {marks}"),
            "{}\n{}",
            String::from_utf8_lossy(files[index].1),
            scratch.run(&["--student", &index.to_string()]).out
        );
    }
}

fn docx(body: &str) -> Vec<u8> {
    zip(&[(
        "word/document.xml",
        format!("<w:document xmlns:w='w' xmlns:m='m'><w:body>{body}</w:body></w:document>").as_bytes(),
    )])
}

#[test]
fn encodings_and_line_ends() {
    let text = "Zoë\r\n1: α → β → β\r\n2: (bool → int) → int\r\n3: untypable\r\n";
    each(
        Scratch::course(),
        "3",
        &[
            ("hw1.txt", format!("\u{feff}{}", &text[6..]).as_bytes()),
            ("hw1.txt", &utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
            ("hw1.txt", &utf16(text, u16::to_le_bytes)),
            ("hw1.txt", &utf16(text, u16::to_be_bytes)),
            ("hw1.txt", b"Zo\xeb\n1: \x91a \x96> \x92b -> \x92b\r2: (bool -> int) -> int\r3: untypable\x1a"),
        ],
    );
}

#[test]
fn ways_to_number_answers() {
    let sheet = "exercise = [{ id = '1a', term = '1' }, { id = '1b', term = 'true' }, { id = '1', term = '[1]' }, { id = '1.2', term = 'not' }]";
    let texts = [
        "1A) Int\n(1b) Bool\nQ1: [Int]\n1.2. Bool\n   -> Bool",
        "Homework 1: types\nBy someone.\n\n- 1a = Int\n* **1b.** Bool\n1.[Int]\n1.2: Bool ->\n# a comment\nBool\n---\nName: Someone",
        "# Answers\n## 1a\n```haskell\nInt\n```\n## Question 1b (2 points)\nBool\n# 1\n`[Int]`\n### Exercise 1.2:\n\nBool -> Bool",
        "| id | answer |\n|---|---|\n| 1a | Int |\n| 1b | Bool |\n| 1 | [Int] |\n| 1.2 | Bool -> Bool |",
        "```\n1(a): Int\n1.b) Bool\n1\t[Int]\n1.2 - Bool -> Bool\n```",
        "1a:\n1a: Int\n1a: Int\n1b: Bool\n1: [Int]\n1.2: Bool -> Bool\n7: not on the sheet",
    ];
    each(Scratch::with_sheet(sheet), "4", &texts.map(|text| ("hw1.md", text.as_bytes())));
    let grouped = "exercise = [{ id = '1a', term = '1' }, { id = '1b', term = 'true' }, { id = '2a', term = '[1]' }]";
    each(Scratch::with_sheet(grouped), "3", &[("hw1.txt", b"Exercise 1\n  a) Int\n  b) Bool\n2. a) [Int]")]);
}

#[test]
fn toml_whole_or_broken() {
    each(Scratch::course(), "3", &[
        ("hw1.toml", b"sheet = 'hw1'\n[answers]\n1 = \"'a -> 'b -> 'b\" # easy\n\"2\" = '''\n(bool -> int)\n-> int'''\nq3 = 'untypable'"),
        ("hw1.toml", b"[answers]\n1 = 'a -> 'b -> 'b\n2 = \"(bool -> int) -> int\n3 = 'untypable'"),
        ("hw1.toml.txt", "1 = “‘a -> ‘b -> ‘b”\n2 = \"(bool -> int) -> int\" # done\n3 = untypable".as_bytes()),
    ]);
    each(
        Scratch::with_sheet("exercise = [{ id = 1, ask = 'inhabit', type = 'a -> a' }]"),
        "1",
        &[("hw1.toml", br#"1 = "\f. f""#), ("hw1.toml", br#"1 = "\x. x""#)],
    );
}

#[test]
fn word_and_online_text() {
    let paragraph = |style: &str, runs: &str| format!("<w:p><w:pPr>{style}</w:pPr>{runs}</w:p>");
    let (numbered, text) = ("<w:numPr><w:ilvl w:val='0'/><w:numId w:val='1'/></w:numPr>", |text: &str| {
        format!("<w:r><w:t>{text}</w:t></w:r>")
    });
    let first = text("a ")
        + "<w:r><w:sym w:font='Wingdings' w:char='F0E0'/></w:r><w:r><w:rPr><w:strike/></w:rPr><w:t>oops</w:t></w:r>"
        + &text("b -&gt; b");
    let second = "<m:oMath><m:d><m:e><m:r><m:t>bool→int</m:t></m:r></m:e></m:d><m:r><m:t>→int</m:t></m:r></m:oMath><w:del><w:r><w:delText>x</w:delText></w:r></w:del>";
    let row = |id: &str, answer: &str| {
        format!("<w:tr><w:tc>{}</w:tc><w:tc>{}</w:tc></w:tr>", paragraph("", &text(id)), paragraph("", &text(answer)))
    };
    each(Scratch::course(), "3", &[
        ("hw1.docx", &docx(&[paragraph(numbered, &first), paragraph(numbered, second), paragraph(numbered, &text("untypable"))].concat())),
        ("hw1.docx", &docx(&format!("<w:tbl>{}{}{}</w:tbl>", row("1", "a → b → b"), row("2", "(bool → int) → int"), row("3", "untypable")))),
        ("a.html", b"<title>1: x</title><ol><li><p>a &rarr;&nbsp;X<sub>1</sub> -&gt; X1</p><li>(bool -> int)\n -> <s>bool</s> int<li>untypable</ol>"),
        ("a.html", b"<table><tr><td>1</td><td><p>a -> b -> b</p></td></tr><tr><td><p>2</p><td>(bool -> int) -> int<tr><td>3<td>fail</table>"),
    ]);
}

#[test]
fn what_needs_a_person() {
    each(
        Scratch::course(),
        "0 review",
        &[
            ("hw1.pdf", b"%PDF-1.7"),
            ("IMG_1.JPG", b"\xff\xd8\xff"),
            ("hw1.txt", b"{\\rtf1 1: a}"),
            ("hw1.docx", b"PK\x03\x04 cut short"),
            ("hw1.odt", &zip(&[("mimetype", b"x")])),
            ("hw1.txt", b"first a -> b -> b, then the rest"),
        ],
    );
    each(
        Scratch::course(),
        "2 review",
        &[
            ("hw1.txt", b"1 a -> a -> a\n2: (bool -> int) -> int\n3: untypable"),
            ("hw1.txt", b"1: a -> b -> b\n2: (bool -> int) -> int\n4: untypable"),
            ("hw1.txt", b"1: a -> b -> b\n2: (bool -> int) -> int\n3: untypable\n3: int"),
        ],
    );
    each(Scratch::course(), "3 review", &[("hw1.txt", format!("sheet: hw2\n{RIGHT}").as_bytes())]);
}

#[test]
fn choosing_among_files() {
    let scratch = Scratch::course();
    scratch
        .put("submissions/exact/draft.txt", WRONG)
        .put("submissions/exact/hw1.txt", RIGHT)
        .put("submissions/exact/hw1.txt~", WRONG)
        .put("submissions/exact/sheet.pdf", "");
    scratch.put("submissions/readme/README.md", "1. Clone this\n2. Push").put("submissions/readme/mine.txt", RIGHT);
    scratch.put("submissions/same/a.txt", RIGHT).put("submissions/same/b.txt", RIGHT);
    scratch.put("submissions/two/a.txt", RIGHT).put("submissions/two/b.txt", WRONG);
    scratch.put(
        "submissions/zipped/work.zip",
        zip(&[("__MACOSX/._a.txt", b"1: int"), ("deep\\er\\a.txt", RIGHT.as_bytes())]),
    );
    assert_eq!(scratch.marks(&[]), "exact 3 review, readme 3, same 3, two 3 review, zipped 3");
}

#[test]
fn handing_in_nothing_differs_from_scoring_zero() {
    let scratch = Scratch::course();
    scratch.put("submissions/none/.gitkeep", "").put("submissions/zero/hw1.txt", WRONG);
    assert_eq!(
        scratch.students(&[]).iter().map(|student| student["handed_in"] == true).collect::<Vec<_>>(),
        [false, true]
    );
    assert_has(
        &scratch.run(&["--format", "csv"]).out,
        "none,,,3,false,false,false,,,,\nzero,,0,3,true,false,false,,0,0,0\n",
    );
}

#[test]
fn noise_in_one_answer_leaves_the_others_their_marks() {
    let (scratch, mut dice) = (Scratch::course(), Dice::new(3));
    let pieces: Vec<&str> = "( ) [ ] -> → * , ' ` \" int list a forall . : = (* *) { } λ \\ \u{1b} \0 \u{202e} ∀ é 𝛼 val - # -- or untypable ! _ $".split(' ').collect();
    for student in 0..400 {
        let noise: Vec<u8> = match student % 2 {
            0 => (0..dice.below(14))
                .flat_map(|_| [pieces[dice.below(pieces.len())], [" ", ""][dice.below(2)]])
                .collect::<String>()
                .into_bytes(),
            _ => {
                (0..dice.below(40)).map(|_| dice.below(256) as u8).filter(|byte| !b"\r\n\x85".contains(byte)).collect()
            }
        };
        scratch.put(
            &format!("submissions/{student}.txt"),
            [b"1: a -> b -> b\n2: ", &noise[..], b"\n3: untypable\n"].concat(),
        );
    }
    for student in scratch.students(&[]) {
        assert_eq!([&student["answers"][0]["verdict"], &student["answers"][2]["verdict"]], ["correct"; 2], "{student}");
    }
}

#[test]
fn mutated_answers_of_every_kind_never_panic() {
    let (scratch, mut dice) = (Scratch::empty(), Dice::new(4));
    for (student, sheet) in (0..60).flat_map(|student| (1..=7).map(move |sheet| (student, sheet))) {
        let original = std::fs::read(format!("submissions-example/ann-arrow/hw{sheet}.txt")).unwrap();
        let mut bytes = original.clone();
        for _ in 0..12 {
            let (at, from) = (dice.below(bytes.len()), dice.below(original.len()));
            let end = bytes.len().min(at + dice.below(3));
            bytes.splice(at..end, original[from..].iter().take(dice.below(5)).copied());
        }
        scratch.put(&format!("{student}/hw{sheet}.txt"), bytes);
    }
    for student in 0..40 {
        scratch.put(&format!("random{student}.txt"), (0..300).map(|_| dice.below(256) as u8).collect::<Vec<_>>());
    }
    let run = crate::support::run(&[scratch.path("").to_str().unwrap(), "--format", "json"]);
    assert_eq!(run.status, 0);
    assert!(
        !run.out.contains("a bug in typegrade")
            && run.out.contains("\"unreadable\"")
            && run.out.contains("\"correct\"")
    );
}

#[test]
fn an_answer_that_is_buried_in_other_text_is_flagged() {
    let files = [
        "1: a -> b -> b\n3: untypable\n 2: (bool -> int) -> int",
        "1: a -> b -> b\n3: untypable, 2: (bool -> int) -> int",
        "1: a -> b -> b\n3: untypable\nPart 2: (bool -> int) -> int",
        "Nr. 2: (bool -> int) -> int\n1: a -> b -> b\n3: untypable",
    ];
    each(Scratch::course(), "2 review", &files.map(|text| ("hw1.txt", text.as_bytes())));
}

#[test]
fn an_id_may_lack_its_sign_or_be_coloured() {
    let files = [
        "1: a -> b -> b\n3: untypable\n2 (bool -> int) -> int",
        "1: a -> b -> b\n3: untypable\n\x1b[32m2: (bool -> int) -> int",
    ];
    each(Scratch::course(), "3", &files.map(|text| ("hw1.txt", text.as_bytes())));
}

#[test]
fn work_in_which_no_answer_is_found_is_flagged() {
    let files = [
        ("hw1.txt", "# 1: a -> b -> b"),
        ("hw1.tex", "\\item a -> b -> b"),
        ("README.md", "It is a -> b -> b."),
        ("hw1-questions.md", "These are the questions; answers go in the answer file.\nThe first is int."),
    ];
    each(Scratch::course(), "0 review", &files.map(|(name, text)| (name, text.as_bytes())));
}

#[test]
fn aligned_parts_padded_ids_and_list_values() {
    let sheet = "exercise = [{ id = '1a', term = '1 1' }, { id = '1b', term = '1' }, { id = 3, term = 'true' }]";
    let page = "<p>1a: untypable</p><p>1b: <span style='text-decoration: line-through'>Bool</span> Int</p>\
        <ol><li value=3>Bool</li></ol>";
    let files = [("hw1.txt", "1. a) untypable\n   b) Int\n03. Bool"), ("hw1.html", page)];
    each(Scratch::with_sheet(sheet), "3", &files.map(|(name, text)| (name, text.as_bytes())));
}
