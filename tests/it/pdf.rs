//! PDFs, sound and damaged, each built here from its objects.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::support::{RIGHT, Scratch, assert_has, zip};

/// `F` is Helvetica and `S` is Symbol. In `T`, as in TeX, the 7 has no width. `B` draws its glyphs and names none.
const RESOURCES: &str = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>\
    /S<</Type/Font/Subtype/Type1/BaseFont/Symbol>>\
    /T<</Type/Font/Subtype/Type1/BaseFont/Helvetica/FirstChar 55/LastChar 55/Widths[0]\
    /Encoding<</Differences[55/bar]>>>>\
    /B<</Type/Font/Subtype/Type3/FontMatrix[.001 0 0 .001 0 0]/FontBBox[0 0 500 700]/CharProcs<<>>\
    /FirstChar 11/LastChar 11/Widths[500]/Encoding<</Differences[11/a11]>>>>>>>>";
const CATALOG: &str = "<</Type/Catalog/Pages 2 0 R>>";
const FIRST: &str = "(1: a -> b -> b) Tj";
const FLAG_ON_THE_FIRST: &str = "\"message\":\"hw1 1: ";
const IMAGE: &str = "q 600 0 0 300 0 100 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q";

/// The objects are numbered from 1, and the first is the catalog.
fn file(objects: &[Vec<u8>]) -> Vec<u8> {
    let mut file = b"%PDF-1.4\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (number, object) in (1..).zip(objects) {
        table.push_str(&format!("{:010} 00000 n \n", file.len()));
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let trailer = format!("trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", objects.len() + 1, file.len());
    [file, table.into_bytes(), trailer.into_bytes()].concat()
}

fn stream(keys: &str, data: &[u8]) -> Vec<u8> {
    [format!("<<{keys}/Length {}>>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

fn deflated(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// A page for each stream.
fn with_streams(streams: Vec<Vec<u8>>) -> Vec<u8> {
    let kids: String = (0..streams.len()).map(|index| format!("{} 0 R ", 3 + 2 * index)).collect();
    let tree = format!("<</Type/Pages/Kids[{kids}]/Count {}/MediaBox[0 0 600 800]>>", streams.len());
    let mut objects = vec![CATALOG.into(), tree.into_bytes()];
    for contents in streams {
        objects.push(format!("<</Type/Page/Parent 2 0 R{RESOURCES}/Contents {} 0 R>>", objects.len() + 2).into());
        objects.push(contents);
    }
    file(&objects)
}

fn pdf(pages: &[&str]) -> Vec<u8> {
    with_streams(pages.iter().map(|contents| stream("", contents.as_bytes())).collect())
}

/// A page with right answers to 2 and 3, under a line that `first` draws.
fn answers(first: &str) -> String {
    format!(
        "q BT /F 10 Tf 72 700 Td {first} ET Q \
         BT /F 10 Tf 72 686 Td (2: (bool -> int) -> int) Tj 0 -14 Td (3: untypable) Tj ET "
    )
}

/// The marks of a student who hands in this PDF, and what is said about it. Another student must be unharmed.
#[track_caller]
fn check(pdf: &[u8], marks: &str, said: &str) {
    let scratch = Scratch::course();
    scratch.put("submissions/ann/hw1.pdf", pdf).put("submissions/bob/hw1.txt", RIGHT);
    let students = scratch.students(&[]);
    let review = if students[0]["review"] == true { " review" } else { "" };
    assert_eq!(format!("{}{review}", students[0]["score"]), marks, "{}", students[0]);
    assert_has(&students[0].to_string(), said);
    assert_eq!((students[1]["score"].as_u64(), students[1]["review"].as_bool()), (Some(3), Some(false)));
}

#[test]
fn right_answers_earn_their_marks_and_others_are_flagged() {
    check(&pdf(&[&answers(FIRST)]), "3", "a -> b -> b");
    check(&pdf(&[&answers("(1: ) Tj /S 10 Tf (a \\256 b \\256 b) Tj")]), "3", "α → β → β");
    check(&pdf(&[&answers("(1: a -> a -> a) Tj")]), "2 review", "misread");
    check(&pdf(&[&answers("")]), "2 review", "not every answer was found");
    check(&pdf(&[&(answers("(1: a) Tj") + IMAGE)]), "2 review", "in a picture");
}

#[test]
fn a_pdf_is_read_in_a_zip_under_another_name_and_by_check() {
    let right = pdf(&[&answers(FIRST)]);
    let scratch = Scratch::course();
    scratch.put("submissions/ann.zip", zip(&[("hw1.PDF", &right)])).put("submissions/bob/hw1.txt", &right);
    assert_eq!(scratch.marks(&[]), "ann 3, bob 3");
    assert_eq!(scratch.put("hw1.pdf", &right).run(&["check", "hw1.pdf"]).status, 0);
}

#[test]
fn an_answer_goes_on_over_a_page_number() {
    let first = "BT /F 10 Tf 72 100 Td (1: a -> b) Tj 200 -50 Td (1) Tj ET";
    check(&pdf(&[first, &(answers("(-> b) Tj") + "BT /F 10 Tf 272 50 Td (2) Tj ET")]), "3", "a -> b\\n-> b");
}

#[test]
fn the_bar_of_a_maps_to_arrow_is_known_by_its_shape() {
    check(&pdf(&[&answers("(1: X ) Tj /T 10 Tf (7) Tj /S 10 Tf (\\256) Tj")]), "2 review", "X ↦\"");
}

#[test]
fn letters_that_are_spread_out_in_columns_are_words() {
    let spread = "2 Tc 3 Tw (1: alpha -> beta -> beta) Tj";
    check(&pdf(&[&answers(spread)]), "3", "beta");
}

#[test]
fn a_wrong_answer_does_not_look_right_for_the_loss_of_a_mark() {
    for first in [
        "[(1: a -> b -> b) 450 (\\303)] TJ",
        "(1: a -> b -> b) Tj /F 7 Tf 4 Ts (2) Tj",
        "(1: a -> b -> b) Tj /F 7 Tf -2 Ts (2) Tj",
        "(1: a -> b -> b) Tj /B 10 Tf (\\013) Tj",
        "(1: a -> b -> b) Tj -1 0 0 1 140 700 Tm (E) Tj",
    ] {
        check(&pdf(&[&answers(first)]), "2 review", FLAG_ON_THE_FIRST);
    }
}

#[test]
fn text_that_cannot_be_seen_earns_nothing() {
    for first in
        ["(1: a -> b) Tj 3 Tr ( -> b) Tj", "(1: a -> b) Tj 1 g ( -> b) Tj", "(1: a -> b) Tj 900 0 Td (-> b) Tj"]
    {
        check(&pdf(&[&answers(first)]), "2 review", FLAG_ON_THE_FIRST);
    }
    for over_it in ["1 g 100 697 90 12 re f", "85 703 m 140 703 l S", "90 699 m 130 708 l S"] {
        check(&pdf(&[&(answers(FIRST) + over_it)]), "2 review", FLAG_ON_THE_FIRST);
    }
    check(&pdf(&[&format!("0 0 600 800 re f 1 g {}", answers(FIRST))]), "3", "a -> b -> b");
}

#[test]
fn a_scan_needs_a_person_even_with_recognised_text() {
    check(&pdf(&[IMAGE]), "0 review", "without text");
    check(&pdf(&[&format!("{IMAGE} 3 Tr {}", answers(FIRST))]), "0 review", "without text");
}

#[test]
fn the_questions_give_no_answers() {
    let mark = "BT /F 10 Tf 72 750 Td (These are the questions; answers) Tj 0 -12 Td (go in the answer file.) Tj ET";
    check(&pdf(&[&(answers(FIRST) + mark)]), "0 review", "needs a person");
    let scratch = Scratch::course();
    scratch.put("submissions/ann/hw1-questions.pdf", pdf(&[&answers("(1: int) Tj")]));
    assert_eq!(scratch.put("submissions/ann/hw1.txt", RIGHT).marks(&[]), "ann 3");
}

#[test]
fn what_is_left_of_a_damaged_pdf_is_not_graded() {
    let whole = pdf(&[&answers(FIRST)]);
    check(&whole[..whole.len() - 30], "0 review", "damaged");
    let packed = deflated(answers(FIRST).as_bytes());
    check(&with_streams(vec![stream("/Filter/FlateDecode", &packed)]), "3", "a -> b -> b");
    check(&with_streams(vec![stream("/Filter/FlateDecode", &packed[..packed.len() - 6])]), "0 review", "damaged");
}

#[test]
fn a_huge_pdf_is_refused() {
    check(&pdf(&[""; 101]), "0 review", "100 pages");
    let bomb = deflated(&vec![b' '; 17 << 20]);
    check(&with_streams(vec![stream("/Filter/FlateDecode", &bomb)]), "0 review", "bytes in a PDF");
}

#[test]
fn a_pdf_that_stops_the_library_costs_only_its_student() {
    let cycle = "<</Type/Pages/Kids[2 0 R 2 0 R]/Count 2>>";
    check(&file(&[CATALOG.into(), cycle.into()]), "0 review", "this is a PDF");
    let nested = format!("<</Type/Pages/Kids{}{}>>", "[".repeat(500_000), "]".repeat(500_000));
    check(&file(&[CATALOG.into(), nested.into()]), "0 review", "this is a PDF");
}

#[cfg(unix)]
#[test]
fn a_pdf_that_would_never_end_is_given_up_and_always_flagged() {
    let page = "<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<</XObject<</X 5 0 R>>>>>>";
    let tree = "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 600 800]>>";
    let mut objects = vec![CATALOG.into(), tree.into(), page.into(), stream("", b"/X Do")];
    // Each form draws the next a hundred times.
    for next in 6..16 {
        let keys = format!("/Subtype/Form/BBox[0 0 9 9]/Resources<</XObject<</X {next} 0 R>>>>");
        objects.push(stream(&keys, "/X Do ".repeat(100).as_bytes()));
    }
    let scratch = Scratch::course();
    scratch.put("submissions/ann/notes.pdf", file(&objects)).put("submissions/ann/hw1.txt", RIGHT);
    assert_eq!(scratch.put("submissions/bob/hw1.txt", RIGHT).marks(&[]), "ann 3 review, bob 3");
}
