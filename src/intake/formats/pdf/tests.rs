use super::drawing::{Area, Drawing, Glyph, Shape, ShapeKind};
use super::{PdfReader, Refusal, Row, transcribe};

/// A page on which every glyph is half an em wide. At the usual size of 10, that is 5 points.
struct Paper(Drawing);

fn paper() -> Paper {
    Paper(Drawing { height: 800.0, ..Drawing::default() })
}

impl Paper {
    fn text(self, left: f64, baseline: f64, text: &str) -> Paper {
        self.sized(left, baseline, 10.0, text)
    }

    fn sized(mut self, mut left: f64, baseline: f64, size: f64, text: &str) -> Paper {
        for c in text.chars() {
            let right = left + size / 2.0;
            let ink = Area { left, top: baseline - size / 2.0, right, bottom: baseline };
            let order = self.0.glyphs.len();
            if c != ' ' {
                let text = c.to_string();
                self.0.glyphs.push(Glyph { text, left, right, baseline, size, ink, order, ..Glyph::default() });
            }
            left = right;
        }
        self
    }

    fn shape(mut self, kind: ShapeKind, [left, top, right, bottom]: [f64; 4]) -> Paper {
        self.0.shapes.push(Shape { kind, area: Area { left, top, right, bottom } });
        self
    }
}

#[track_caller]
fn check(pages: impl IntoIterator<Item = Paper>, wanted: &str) {
    let mut rows = Vec::new();
    for row in transcribe(pages.into_iter().map(|paper| paper.0).collect()).unwrap() {
        rows.push(match row {
            Row::Text(text) => text,
            Row::Picture => "(picture)".to_owned(),
        });
    }
    assert_eq!(rows.join("\n"), wanted);
}

/// `a → a`, whose last letter runs from 20 to 25.
fn arrow() -> Paper {
    paper().text(0.0, 300.0, "a → a")
}

#[test]
fn text_is_read_where_it_stands_and_keeps_its_columns() {
    check([paper().text(10.0, 312.0, "in  fix").text(15.0, 300.0, "let").text(0.0, 300.0, "1:")], "1: let\n  in  fix");
}

#[test]
fn scripts_stay_with_their_letter() {
    check([arrow().sized(25.0, 301.5, 7.0, "12")], "a → a₁₂");
    check([arrow().sized(25.0, 301.5, 7.0, "i")], "a → a_i");
    check([arrow().sized(25.0, 296.0, 7.0, "2")], "a → a²");
    check([arrow().sized(25.0, 296.0, 7.0, "′").sized(25.0, 302.5, 7.0, "12")], "a → a₁₂′");
    check([arrow().text(0.0, 288.0, "b → b").sized(25.0, 296.0, 7.0, "′")], "b → b\na → a′");
}

#[test]
fn a_prime_on_a_sign_belongs_to_the_next_letter() {
    check([paper().text(0.0, 100.0, "(′a →′ a) ∗′′ b c′ d")], "(′a → ′a) ∗ ′′b c′ d");
}

#[test]
fn no_mark_on_a_letter_is_lost() {
    check([arrow().text(20.0, 300.0, "ˆ")], "a → â");
    check([arrow().text(20.0, 297.5, "˜")], "a → ã");
    check([arrow().sized(21.0, 291.0, 7.0, "*")], "a → \u{fffd}");
    check([arrow().shape(ShapeKind::Rule, [20.0, 293.5, 25.0, 294.0])], "a → ā");
    check([arrow().shape(ShapeKind::Rule, [20.0, 301.0, 25.0, 301.5])], "a → a\u{332}");
    check([arrow().shape(ShapeKind::Figure, [21.0, 292.0, 24.0, 294.0])], "a → \u{fffd}\n(picture)");
}

#[test]
fn signs_that_are_built_from_parts() {
    check([paper().text(0.0, 300.0, "X ↦→ a −→ b =⇒ ﬁx")], "X ↦ a → b ⇒ fix");
    let equations = paper().text(0.0, 300.0, "a = b = c").sized(11.0, 294.0, 7.0, "?").text(30.0, 294.0, ".");
    check([equations], "a ≟ b ≐ c");
    check([paper().text(0.0, 300.0, "x 1").shape(ShapeKind::Rule, [5.5, 299.6, 9.5, 300.0])], "x_1");
}

#[test]
fn what_is_struck_out_covered_or_overwritten_is_unreadable() {
    check([arrow().shape(ShapeKind::Rule, [19.0, 297.0, 26.0, 297.5])], "a → \u{fffd}");
    check([arrow().shape(ShapeKind::Stroke, [20.0, 294.0, 25.0, 301.0])], "a → \u{fffd}");
    check([arrow().shape(ShapeKind::Cover { glyphs_before: 3 }, [19.0, 290.0, 40.0, 303.0])], "a → \u{fffd}");
    check([arrow().shape(ShapeKind::Cover { glyphs_before: 0 }, [19.0, 290.0, 40.0, 303.0])], "a → a");
    check([arrow().text(20.0, 300.0, "b")], "a → \u{fffd}");
    check([arrow().text(20.2, 300.0, "a")], "a → a");
    check([arrow().text(30.0, 300.0, "\u{f061}")], "a → a \u{fffd}");
}

#[test]
fn a_line_that_is_broken_inside_a_word_or_an_arrow_is_joined() {
    check([paper().text(0.0, 300.0, "1: un-").text(0.0, 312.0, "typable")], "1: untypable");
    check([paper().text(0.0, 300.0, "1: a -").text(0.0, 312.0, "> a")], "1: a -> a");
    check([paper().text(0.0, 300.0, "1: a ->").text(0.0, 312.0, "int")], "1: a ->\nint");
}

#[test]
fn heads_and_page_numbers_go() {
    let page = |text, foot| paper().text(0.0, 50.0, "Ann Arrow").text(0.0, 90.0, text).text(99.0, 720.0, foot);
    check([page("1: a →", "1"), page("b", "2")], "Ann Arrow\n1: a →\nb");
    check([page("1: a →", "Page 1 of 2"), page("b", "Ann      - 2 -")], "Ann Arrow\n1: a →\nb");
}

#[test]
fn answers_near_an_edge_stay() {
    let page = |head, foot| paper().text(0.0, 50.0, head).text(0.0, 90.0, "x").text(0.0, 760.0, foot);
    check([page("Exercise 1", "→ b"), page("Exercise 2", "→ b")], "Exercise 1\nx\n→ b\nExercise 2\nx\n→ b");
    check([paper().text(0.0, 700.0, "1:").text(0.0, 712.0, "1")], "1:\n1");
}

#[test]
fn only_large_plain_words_are_a_heading() {
    let body = || paper().text(0.0, 400.0, "x y z x y z");
    check([body().sized(0.0, 300.0, 14.0, "1a")], "## 1a\nx y z x y z");
    check([body().sized(0.0, 300.0, 14.0, "1: a → a").sized(0.0, 317.0, 14.0, "list")], "1: a → a\nlist\nx y z x y z");
}

#[test]
fn without_an_extractor_a_pdf_is_left_to_a_person() {
    let bytes: &[u8] = b"%PDF-1.4 %%EOF";
    assert_eq!(PdfReader::new(None).read("hw1.pdf", &bytes).err(), Some(Refusal::NotRead));
    let page = PdfReader::new(Some(|_| Ok(vec![Row::Text("1: a".to_owned()), Row::Picture]))).read("hw1.pdf", &bytes);
    let page = page.unwrap();
    assert_eq!((page.text.as_str(), page.is_guessed, page.picture_lines()), ("1: a", true, vec![1]));
}
