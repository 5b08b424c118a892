//! Text that a reader may not see always flags the student, and ordinary styling never does.

use crate::support::{Scratch, zip};

const TYPE: &str = "a -> b -> b";

/// Each of the ways of writing the first answer has `@` for a type that is right.
#[track_caller]
fn check(extension: &str, file: fn(&str) -> Vec<u8>, unseen: &[&str], seen: &[&str]) {
    let scratch = Scratch::course();
    for (number, first) in unseen.iter().chain(seen).enumerate() {
        scratch.put(&format!("submissions/s{number:02}/hw1.{extension}"), file(&first.replace('@', TYPE)));
    }
    let students = scratch.students(&[]);
    let mut misjudged = Vec::new();
    for (number, first) in unseen.iter().chain(seen).enumerate() {
        let (is_flagged, is_full) = (students[number]["review"] == true, students[number]["score"] == 3);
        let is_right = if number < unseen.len() { is_flagged || !is_full } else { is_full && !is_flagged };
        if !is_right {
            misjudged.push(first);
        }
    }
    assert!(misjudged.is_empty(), "{misjudged:#?}");
}

fn text(first: &str) -> Vec<u8> {
    format!("{first}\n\n2: (bool -> int) -> int\n\n3: untypable\n").into_bytes()
}

#[test]
fn in_a_web_page() {
    let unseen = [
        "<p>1: <span style='font-size:0'>@ #</span> int</p>",
        "<p style='color:white'>1: @</p>",
        "<p style='color:transparent'>1: @</p>",
        "<p style='opacity:0'>1: @</p>",
        "<p style='position:absolute;left:-9999px'>1: @</p>",
        "<style>#x{display:none}</style><p id=x>1: @</p>",
        "<style>p span{text-decoration:line-through}</style><p>1: <span>@</span></p>",
        "<style>@media screen{p>b{color:#fff}}</style><p>1: <b>@</b></p>",
        "<dialog>1: @</dialog>",
    ];
    let seen = [
        "<p style='color:red;font-size:80%'>1: @</p>",
        "<style>div{background:#222}div b{color:#fff}</style><div><b>1: @</b></div>",
    ];
    check("html", |first| format!("{first}<p>2: (bool -> int) -> int<p>3: untypable").into_bytes(), &unseen, &seen);
}

#[test]
fn in_a_word_document() {
    fn file(properties: &str) -> Vec<u8> {
        let rest = "<p><r><t>2: (bool -> int) -> int</t></r></p><p><r><t>3: untypable</t></r></p>";
        let body = format!("<document><p><r><rPr>{properties}</rPr><t>1: {TYPE}</t></r></p>{rest}</document>");
        zip(&[("word/document.xml", body.as_bytes())])
    }
    let unseen = ["<color val='FEFEFE'/>", "<sz val='4'/>", "<highlight val='black'/>"];
    let seen = ["<color val='FFFFFF'/><shd fill='000080'/>", "<shd fill='000000'/>", "<highlight val='yellow'/>"];
    check("docx", file, &unseen, &seen);
}

#[test]
fn in_an_open_document() {
    fn file(properties: &str) -> Vec<u8> {
        let style = format!("<style family='paragraph' name='P'><text-properties {properties}/></style>");
        let body = format!("<p style-name='P'>1: {TYPE}</p><p>2: (bool -> int) -> int</p><p>3: untypable</p>");
        let content = format!("<content><automatic-styles>{style}</automatic-styles><body>{body}</body></content>");
        zip(&[("mimetype", b"application/vnd.oasis.opendocument.text"), ("content.xml", content.as_bytes())])
    }
    let unseen = ["color='#ffffff'", "font-size='2pt'", "background-color='#000000'"];
    check("odt", file, &unseen, &["color='#ffffff' background-color='#000000'", "font-size='9pt'"]);
}

#[test]
fn in_latex() {
    let unseen = [
        r"1: \textcolor{black!0}{@ \#} int",
        r"\definecolor{w}{RGB}{255,255,255} 1: \textcolor{w}{@}",
        r"1: \scalebox{0}{@}",
        r"1: {\fontsize{0.01}{0}\selectfont @}",
        r"1: \hspace{50cm}@",
        r"1: \colorbox{black}{@}",
    ];
    let seen = [
        r"1: \hspace{1cm}\textcolor{BrickRed}{\resizebox{0.9\textwidth}{!}{@}}",
        r"\pagecolor{black}\color{white}\begin{document}1: @",
    ];
    check("tex", text, &unseen, &seen);
}

#[test]
fn in_typst() {
    let unseen = [
        "1: #text(size: 0pt)[@]",
        "#set text(fill: white)\n1: @",
        "1: #text(fill: rgb(\"#ffffff\"))[@]",
        "#show raw: none\n1: `@`",
        "#show raw: strike\n1: `@`",
    ];
    let seen = [
        "#set page(fill: black)\n#set text(white, size: 11pt)\n1: @",
        "#show raw: set text(blue.darken(20%))\n#show raw: it => box(fill: luma(240), it)\n1: `@`",
    ];
    check("typ", text, &unseen, &seen);
}
