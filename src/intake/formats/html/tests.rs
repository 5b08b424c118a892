use super::read;
use crate::intake::formats::rich::testing::outcome_of_file;

#[track_caller]
fn check(html: &str, expected: &str) {
    assert_eq!(outcome_of_file("hw1.html", html.as_bytes()).as_deref(), Ok(expected));
}

#[track_caller]
fn check_math(math: &str, expected: &str) {
    check(&format!("<p><math>{math}</math></p>"), expected);
}

#[test]
fn blocks_make_lines_and_other_line_ends_are_spaces() {
    check("<title>x</title><h2>Types</h2><p>1: a\n  -&gt; b<br>2: c<div>3: d</div>", "## Types\n1: a -> b\n2: c\n3: d");
    check("<table><tr><td><p>1</p> <td>a<tr><th>2<td><p>b<p>c</table>3: d", "1\ta\n2\tb\nc\n3: d");
    check("<p>val f : int = <fun></p>", "val f : int = <fun>");
}

#[test]
fn text_from_a_plain_editor_keeps_its_lines() {
    check("<html><body>1: <a, b> -> a\n2: x<y\n  z</body></html>", "1: <a, b> -> a\n2: x<y\n  z");
    check("<html><body>1: <b>a</b>\n2: b</body></html>", "1: a\n2: b");
}

#[test]
fn the_heading_that_canvas_adds_is_no_answer() {
    check("<title>1: Ada</title><body><h1>1: Ada</h1><div><p>2: a</p></div></body>", "2: a");
    check("<title>Mine</title><body><h1>1: int</h1><div><p>2: a</p></div></body>", "## 1: int\n2: a");
}

#[test]
fn lists_are_numbered_as_a_browser_would() {
    check("<ol start=3><li>a<li value=7><p>b<ol type=a><li>c</ol><li>d</ol>", "3. a\n7. b\na. c\n8. d");
    check("<ol reversed><li>a<li>b<ul><li>c</ul></ol>", "2. a\n1. b\nc");
    check("<ol style='list-style-type: lower-roman;'><li>a<li>b</ol>", "i. a\nii. b");
    check("<ol style='LIST-STYLE: upper-roman inside' start=4><li>a</ol>", "iv. a");
    check("<style>/* x */ ol.parts { list-style-type: lower-alpha }</style><ol class=parts><li>x</ol>", "a. x");
    check("<ol><li hidden>a<li><s>b</s><li>c</ol>", "1. \n2. c");
}

#[test]
fn numbers_that_are_not_followed_are_a_guess() {
    check("<style>ol ol { list-style-type: lower-alpha }</style><ol><li>x</ol>", "1. x (guessed)");
    check("<style>.a > li:before { content: counter(n, lower-latin) }</style><ol><li>x</ol>", "1. x (guessed)");
    check("<ol style='list-style-type: hebrew'><li>x</ol>", "1. x (guessed)");
}

#[test]
fn the_look_of_text() {
    check("<p>a <del>b</del><s><b>c</b></s><span style='text-decoration: line-through'>d</span> <ins>e</ins>", "a e");
    check("<style>.c1{text-decoration:line-through}</style><p>a<span class='c0 c1'>b</span>", "a");
    check("<p><s><p>1: a</p></s></p><p style='display:none'>1: b<p>1: c", "1: c");
    check("<p>a<sub>1</sub> a<sup>1</sup> a<sup>′</sup> a<sub>i+1</sub>", "a1 a^1 a′ a_{i+1}");
    check("<p>a <span style='text-decoration: overline'>a</span> <font face=Symbol>a</font>", "a a\u{304} α");
}

#[test]
fn columns_are_kept() {
    check("<p>1:</p><pre>  x : a\n\n<b>-----</b>   Var\n</pre><p>y", "1:\n```\n  x : a\n\n-----   Var\n```\ny");
    check("<p>&nbsp; &nbsp;a&nbsp;&nbsp; b</p>", "   a   b");
    check("<p style='white-space: pre-wrap'>  a\n    b</p>", "  a\n    b");
}

#[test]
fn latex_is_passed_on_between_its_signs() {
    let check = |html: &str, expected: &str| assert_eq!(read(html).unwrap().text.trim_end(), expected);
    check(r"<p>1: \(a \to b\) $$c$$", r"1: \(a \to b\) $$c$$");
    check(r"<p>1: <img class=equation_image title=x data-equation-content='a &lt; \beta'>", r"1: \(a < \beta\)");
    check(r"<p><span class='math inline'>\alpha</span> <span class='math inline'>\(b\)</span>", r"\(\alpha\) \(b\)");
    check("<p><span class=MathJax>ba</span><script type='math/tex'>a\nb</script>", r"\(a b\)");
    check("<p><script type='math/tex'>a % why\nb</script>", "\\(a % why\nb\n\\)");
}

#[test]
fn a_formula_that_is_there_twice_is_read_once() {
    let math = "<math><semantics><mi>a</mi><annotation>a</annotation></semantics></math>";
    check(&format!("<p><span class=katex><span>{math}</span><span class=katex-html>a</span></span>"), "a");
    check("<p>1: <mjx-container><svg></svg></mjx-container>", "1: � (picture on line 1)");
}

#[test]
fn mathml() {
    check_math("<mi>i</mi><mi>n</mi><mi>t</mi><mspace width='1em'/><mi>list</mi><mi>list</mi>", "int list list");
    check_math("<mi>α</mi><mo>→</mo><mover><mi>α</mi><mo>^</mo></mover>", "α→α\u{302}");
    check_math("<msubsup><mi>𝛼</mi><mn>1</mn><mo>″</mo></msubsup>", "α1''");
    check_math("<mfenced><mi>a</mi><mi mathvariant='double-struck'>N</mi></mfenced>", "(a,ℕ)");
    check_math(
        "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mi>a</mi></mtd></mtr><mtr><mtd>b</mtd></mtr></mtable>",
        "1 a\nb",
    );
    check_math("<msqrt><mi>a</mi></msqrt>", "�a");
    check_math("<menclose notation='updiagonalstrike'><mi>a</mi></menclose>", "�a");
}

#[test]
fn what_is_dropped_from_a_line_leaves_a_sign() {
    check("<p>1: a<img src=arrow.png>b", "1: a�b (picture on line 1)");
    check("<p>1: a <input value=list>", "1: a �");
    check("<p>1: a<p>2: b<img><p><img>3: c", "1: a\n2: b\n3: c (picture on line 2) (picture on line 3)");
}

#[test]
fn lines_are_those_of_the_file() {
    let page = read("<html>\n<p>1: a\n-> b</p>\n\n<p>2: c<br>3: d</p>").unwrap();
    assert_eq!(page.file_lines()[..3], [2, 5, 5]);
}

#[test]
fn deep_nesting_is_refused_but_end_tags_may_be_left_out() {
    let outcome = |html: String| outcome_of_file("hw1.html", html.as_bytes());
    assert!(outcome("<div>".repeat(300)).unwrap_err().contains("elements inside one another"));
    assert_eq!(outcome("<p><font size=2>a".repeat(300)).unwrap().lines().count(), 300);
}
