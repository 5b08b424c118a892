use crate::intake::formats::rich::testing::{outcome_of_zip, text_of_zip};

const MEDIA_TYPE: (&str, &str) = ("mimetype", "application/vnd.oasis.opendocument.text");

const STYLES: &str = "<document-styles><styles>\
    <list-style name='N'><level level='1' num-format='1' num-suffix='.'/>\
    <level level='2' num-format='a' num-prefix='(' num-suffix=')'/></list-style>\
    <list-style name='Both'><level level='1' num-format='I' start-value='4'/>\
    <level level='2' num-format='1' display-levels='2'/></list-style>\
    <list-style name='Own'><level level='1' num-format='1'/>\
    <level level='2' num-format='a' num-list-format='%1%%2%)'/></list-style>\
    <list-style name='Bullets'><level level='1' bullet-char='•'/></list-style>\
    <outline-style><level level='2' num-format='1' num-prefix='Exercise '/></outline-style>\
    <style family='text' name='Struck'><text-properties text-line-through-style='solid'/></style>\
    <style family='text' name='Heir' parent-style-name='Struck'/>\
    <style family='text' name='Circle' parent-style-name='Circle'/>\
    <style family='text' name='Hidden'><text-properties display='none'/></style>\
    <style family='text' name='Low'><text-properties text-position='-33% 58%'/></style>\
    <style family='text' name='High'><text-properties text-position='super 58%'/></style>\
    <style family='text' name='Barred'><text-properties text-overline-style='solid'/></style>\
    <style family='text' name='Greek'><text-properties font-name='Symbol1'/></style>\
    <style family='paragraph' name='Preformatted_20_Text'/>\
    </styles></document-styles>";

/// Only drawings are known by their namespace.
fn content(body: &str) -> String {
    format!("<content xmlns:draw='urn:oasis:names:tc:opendocument:xmlns:drawing:1.0'><body>{body}</body></content>")
}

#[track_caller]
fn check(body: &str, expected: &str) {
    assert_eq!(text_of_zip(&[MEDIA_TYPE, ("styles.xml", STYLES), ("content.xml", &content(body))]), expected);
}

/// In `body`, `[` and `]` are short for the start and the end of an item.
#[track_caller]
fn check_lists(body: &str, expected: &str) {
    check(&body.replace('[', "<list-item>").replace(']', "</list-item>"), expected);
}

fn formula(object: &str) -> String {
    let body = content("<p>1: <draw:frame anchor-type='as-char'><draw:object href='./Object 1'/></draw:frame></p>");
    text_of_zip(&[MEDIA_TYPE, ("content.xml", &body), ("Object 1/content.xml", object)])
}

#[test]
fn labels_follow_the_style_of_their_list() {
    let list = |style| format!("<list style-name='{style}'>[<p>x</p><list>[<p>y</p>]</list>][<p>z</p>]</list>");
    check_lists(&list("N"), "1. x\n(a) y\n2. z");
    check_lists(&list("Both"), "iv: x\niv.1: y\nv: z");
    check_lists(&list("Own"), "1: x\n1a) y\n2: z");
    check_lists(&list("Bullets"), "x\ny\nz");
    check("<h outline-level='1'>Types</h><h outline-level='2'/><p>a</p>", "## Types\nExercise 1: \na");
}

#[test]
fn a_list_starts_afresh_unless_it_continues_another() {
    let second = |attributes| {
        format!("<list style-name='N' id='first'>[<p>x</p>]</list><list style-name='N' {attributes}>[<p>y</p>]</list>")
    };
    check_lists(&second(""), "1. x\n1. y");
    check_lists(&second("continue-numbering='true'"), "1. x\n2. y");
    check_lists(&second("continue-list='first'"), "1. x\n2. y");
    check_lists(
        "<list style-name='N'><list-header><p>x</p></list-header><list-item start-value='5'><p>y</p>][<p>z</p>]</list>",
        "x\n5. y\n6. z",
    );
}

#[test]
fn lists_that_continue_a_deleted_one_count_on_together() {
    check_lists(&"<list style-name='N' continue-list='deleted'>[<p>x</p>]</list>".repeat(2), "1. x\n2. x");
}

#[test]
fn an_item_that_only_wraps_an_inner_list_is_not_counted() {
    let first = "<list style-name='N' id='first'>[<p>x</p><list>[<p>y</p>]</list>]</list><p>so</p>";
    let rest = "<list style-name='N' continue-list='first'>[<list>[<p>z</p>]</list>][<p>w</p>]</list>";
    check_lists(&[first, rest].concat(), "1. x\n(a) y\nso\n(b) z\n2. w");
    check_lists("<list style-name='N'>[<list>[<p>x</p>]</list>]</list>", "(a) x");
    check_lists("<list style-name='N'>[<list>[<p>x</p>]</list>][<p>y</p>]</list>", "1. \n(a) x\n2. y");
}

#[test]
fn the_look_of_a_span() {
    let check_span = |style, expected| check(&format!("<p>a<span style-name='{style}'>b</span></p>"), expected);
    check_span("Struck", "a");
    check_span("Heir", "a");
    check_span("Hidden", "a");
    check_span("Circle", "ab");
    check_span("Low", "ab");
    check_span("High", "a^b");
    check_span("Barred", "ab\u{304}");
    check_span("Greek", "aβ");
}

#[test]
fn columns_are_kept() {
    check("<p>\n  a \n <span> b</span></p>", "a b");
    check("<p><s c='3'/>a <s/>b<line-break/><span> <s c='2'/>c<tab/> d</span></p>", "   a  b\n   c\t d");
    let code = "<p style-name='Preformatted_20_Text'><s c='2'/>x</p>";
    check(&format!("{code}{code}<p>y</p>"), "```\n  x\n  x\n```\ny");
}

#[test]
fn tracked_changes_are_taken_as_accepted() {
    let changes = "<tracked-changes><changed-region id='old'><deletion><p>int</p></deletion></changed-region>\
        <changed-region id='new'><insertion/></changed-region></tracked-changes>";
    let marked = |id, text| format!("<change-start change-id='{id}'/>{text}<change-end change-id='{id}'/>");
    check(&format!("{changes}<p>a<change change-id='old'/>{}</p>", marked("new", "b")), "ab");
    check(&format!("{changes}<p>a{}d</p>", marked("old", "b<span>c</span>")), "ad");
    check(&format!("{changes}<p>a{}d</p>", marked("old", "b</p><p>c")), "a\nd (guessed)");
}

#[test]
fn tables_have_a_line_for_each_row() {
    let row = |id, text| {
        format!("<table-row><table-cell><p>{id}</p></table-cell><table-cell><p>{text}</p></table-cell></table-row>")
    };
    check(&format!("<table>{}{}</table>", row(1, "a"), row(2, "b")), "1\ta\n2\tb");
}

#[test]
fn what_is_dropped_from_a_line_leaves_a_sign() {
    check("<p>a<draw:frame><draw:image/></draw:frame>b</p>", "a�b (picture on line 1)");
    check("<p>a<draw:frame><draw:object-ole/></draw:frame></p>", "a� (picture on line 1)");
    check("<p>a<note><p>or b</p></note></p>", "a�");
    check("<p>a<annotation><creator>Ada</creator><p>or b</p></annotation></p>", "a (guessed)");
    check(
        "<p>1: a<draw:frame><draw:text-box><p>2: b</p></draw:text-box></draw:frame></p>",
        "1: a\n2: b (picture on line 1) (guessed)",
    );
}

#[test]
fn formulas_are_parts_of_their_own() {
    let math = |row| format!("<math><semantics><mrow>{row}</mrow><annotation>source</annotation></semantics></math>");
    assert_eq!(formula(&math("<mi>α</mi><mi>list</mi><mo>→</mo><msub><mi>α</mi><mi>i</mi></msub>")), "1: α list→αi");
    assert_eq!(formula(&math("<mi>m</mi><mi>a</mi>")), "1: ma (guessed)");
    assert_eq!(formula("<chart/>"), "1: � (picture on line 1)");
    assert_eq!(formula("<math>"), "1: � (picture on line 1)");
}

#[test]
fn a_part_that_is_named_again_and_again_is_unpacked_only_up_to_the_limit() {
    let body = content(&"<p><draw:frame><draw:object href='f'/></draw:frame></p>".repeat(1000));
    let object = format!("<math><mi>a</mi><!--{}--></math>", " ".repeat(1024 * 1024));
    let text = text_of_zip(&[MEDIA_TYPE, ("content.xml", &body), ("f/content.xml", &object)]);
    assert_eq!(text.lines().filter(|line| *line == "a").count(), 16);
    assert_eq!(text.matches('�').count(), 984);
}

#[test]
fn other_and_oversized_documents_are_refused() {
    let problem = |media_type, xml: &str| outcome_of_zip(&[media_type, ("content.xml", xml)]).unwrap_err();
    assert!(problem(("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), "<a/>").contains("other than"));
    assert!(problem(MEDIA_TYPE, "encrypted").contains("damaged"));
    assert!(problem(MEDIA_TYPE, &"<list>".repeat(300)).contains("elements inside one another"));
    assert!(problem(MEDIA_TYPE, &content(&"<p><s c='60000'/></p>".repeat(25_000))).contains("bytes in a file"));
}
