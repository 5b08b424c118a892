use crate::intake::formats::rich::testing::{outcome_of_zip, text_of_zip};

const MAIN_PART: &str = "word/document.xml";

/// Names are matched without their namespaces, so these documents have none.
fn text_with(body: &str, styles: &str, numbering: &str) -> String {
    text_of_zip(&[
        (MAIN_PART, &format!("<document><body>{body}</body></document>")),
        ("word/styles.xml", &format!("<styles>{styles}</styles>")),
        ("word/numbering.xml", &format!("<numbering>{numbering}</numbering>")),
    ])
}

fn text(body: &str) -> String {
    text_with(body, "", "")
}

fn run(text: &str) -> String {
    styled_run("", text)
}

fn styled_run(properties: &str, text: &str) -> String {
    format!("<r><rPr>{properties}</rPr><t>{text}</t></r>")
}

fn paragraph(properties: &str, text: &str) -> String {
    format!("<p><pPr>{properties}</pPr>{}</p>", run(text))
}

fn in_list(list: usize, depth: usize) -> String {
    format!("<numPr><ilvl val='{depth}'/><numId val='{list}'/></numPr>")
}

/// A paragraph `x` for each list and depth.
fn items(places: &[(usize, usize)]) -> String {
    places.iter().map(|(list, depth)| paragraph(&in_list(*list, *depth), "x")).collect()
}

/// The lists 1 and 2, which share a definition with these formats and labels. The second has the `overrides`.
fn lists(levels: &[(&str, &str)], overrides: &str) -> String {
    let mut definition = String::new();
    for (depth, (format, label)) in levels.iter().enumerate() {
        definition += &format!("<lvl ilvl='{depth}'><numFmt val='{format}'/><lvlText val='{label}'/></lvl>");
    }
    format!(
        "<abstractNum abstractNumId='0'>{definition}</abstractNum><num numId='1'><abstractNumId val='0'/></num>\
        <num numId='2'><abstractNumId val='0'/>{overrides}</num>"
    )
}

#[track_caller]
fn check_line(contents: &str, expected: &str) {
    assert_eq!(text(&format!("<p>{contents}</p>")), expected);
}

/// In `equation`, `[a]` is short for a run with the text `a`.
#[track_caller]
fn check_equation(equation: &str, expected: &str) {
    let equation = equation.replace('[', "<r><t>").replace(']', "</t></r>");
    check_line(&format!("<oMath>{equation}</oMath>"), expected);
}

#[test]
fn the_main_part_is_the_one_that_the_package_names() {
    let body = paragraph("", "1: a");
    let naming = |target| format!("<all><Relationship Type='x/officeDocument' Target='{target}'/></all>");
    for target in ["word/document2.xml", "/word/document2.xml"] {
        let parts = [("_rels/.rels", &*naming(target)), ("word/document2.xml", &body), (MAIN_PART, "<old/>")];
        assert_eq!(text_of_zip(&parts), "1: a");
    }
    let workbook = [("_rels/.rels", &*naming("xl/book.xml")), ("xl/book.xml", &body), ("[Content_Types].xml", "")];
    assert!(outcome_of_zip(&workbook).unwrap_err().contains("other than .docx"));
}

#[test]
fn labels_follow_their_templates() {
    let check = |levels: &[(&str, &str)], expected: &str| {
        assert_eq!(text_with(&items(&[(1, 0), (1, 1), (1, 1), (1, 0), (1, 1)]), "", &lists(levels, "")), expected);
    };
    check(&[("decimal", "%1."), ("lowerLetter", "(%2)")], "1. x\n(a) x\n(b) x\n2. x\n(a) x");
    check(&[("decimal", "Q%1"), ("decimal", "%1.%2.")], "Q1: x\n1.1: x\n1.2: x\nQ2: x\n2.1: x");
    check(&[("upperRoman", "%1)"), ("bullet", "•")], "i) x\nx\nx\nii) x\nx");
    check(&[("decimal", ""), ("lowerLetter", "%1%2)")], "x\n1a) x\n1b) x\nx\n2a) x");
    check(&[("ordinalText", "%1."), ("none", "")], "1. x\nx\nx\n2. x\nx (guessed)");
}

#[test]
fn lists_of_one_definition_count_on_unless_restarted() {
    let body = items(&[(1, 0), (1, 0), (0, 0), (2, 0), (2, 0)]);
    let restart = "<lvlOverride ilvl='0'><startOverride val='7'/></lvlOverride>";
    assert_eq!(text_with(&body, "", &lists(&[("decimal", "%1.")], "")), "1. x\n2. x\nx\n3. x\n4. x");
    assert_eq!(text_with(&body, "", &lists(&[("decimal", "%1.")], restart)), "1. x\n2. x\nx\n7. x\n8. x");
}

#[test]
fn styles_give_numbers_roles_and_looks() {
    let styles = "<style styleId='List'><basedOn val='Own'/><pPr><numPr><numId val='1'/></numPr></pPr></style>\
        <style styleId='Own'><basedOn val='List'/></style>\
        <style styleId='Titre1'><name val='heading 1'/></style><style styleId='TM1'><name val='toc 1'/></style>\
        <style styleId='Gone'><rPr><strike/></rPr></style>";
    let body = [
        paragraph("<pStyle val='TM1'/>", "1. Types"),
        paragraph("<pStyle val='Titre1'/>", "Types"),
        paragraph("<pStyle val='Own'/>", "a"),
        paragraph("<pStyle val='Own'/><numPr><numId val='0'/></numPr>", "b"),
        format!("<p>{}{}</p>", styled_run("<rStyle val='Gone'/>", "c"), run("d")),
    ];
    assert_eq!(text_with(&body.concat(), styles, &lists(&[("decimal", "%1.")], "")), "## Types\n1. a\nb\nd");
}

#[test]
fn tracked_changes_are_taken_as_accepted() {
    let item = in_list(1, 0);
    for change in ["del", "moveFrom"] {
        let gone = format!("<p><pPr>{item}<rPr><{change}/></rPr></pPr><{change}>{}</{change}></p>", run("b"));
        assert_eq!(text(&[paragraph(&item, "a"), gone, paragraph(&item, "c")].concat()), "1. a\n2. c");
    }
    let joined = paragraph(&format!("{item}<rPr><del/></rPr>"), "a →") + &paragraph(&item, " b");
    assert_eq!(text(&joined), "1. a → b");
    assert_eq!(text(&paragraph("<rPr><del/></rPr>", "last")), "last");
    check_line(&format!("<del>{}</del><ins>{}</ins><moveTo>{}</moveTo>", run("a"), run("b"), run("c")), "bc");
    check_line(&styled_run("<rPrChange><rPr><strike/></rPr></rPrChange>", "a"), "a");
}

#[test]
fn the_look_of_a_run() {
    let check = |properties, expected| check_line(&(run("a") + &styled_run(properties, "1")), expected);
    check("<strike/>", "a");
    check("<dstrike/><strike val='0'/>", "a");
    check("<strike val='false'/>", "a1");
    check("<vanish/>", "a");
    check("<vertAlign val='subscript'/>", "a1");
    check("<vertAlign val='superscript'/>", "a^1");
    check_line(&(run("a") + &styled_run("<vertAlign val='superscript'/>", "''")), "a''");
}

#[test]
fn symbol_fonts() {
    check_line(&styled_run("<rFonts ascii='Symbol'/>", "a → F\u{f0ae}b\u{ae}G"), "α → Φ→β→Γ");
    check_line("<r><sym font='Symbol' char='F057'/><sym font='Wingdings' char='F0E0'/></r>", "Ω→");
    check_line("<r><sym font='Cambria' char='22A2'/></r>", "⊢");
    check_line("<r><sym font='Wingdings' char='F04A'/><sym font='Own' char='F0E0'/><sym/></r>", "���");
}

#[test]
fn tables_have_a_line_for_each_row() {
    let cell = |text| format!("<tc>{}</tc>", paragraph("", text));
    let rows = [
        format!("<tr>{}<sdt><sdtPr/><sdtContent>{}</sdtContent></sdt></tr>", cell("1"), cell("a")),
        format!("<tr><trPr><del/></trPr>{}{}</tr>", cell("2"), cell("gone")),
        format!("<tr>{}<tc>{}{}</tc></tr>", cell("2"), paragraph("", "b →"), paragraph("", "c")),
    ];
    assert_eq!(text(&format!("<tbl>{}</tbl>{}", rows.concat(), paragraph("", "3: d"))), "1\ta\n2\tb →\nc\n3: d");
}

#[test]
fn columns_are_kept() {
    let code = |text| paragraph("<pStyle val='SourceCode'/>", text);
    let body = [code("  x : a"), code(""), code("-----   Var"), paragraph("", "   y  z")];
    assert_eq!(text(&body.concat()), "```\n  x : a\n\n-----   Var\n```\n   y  z");
    check_line("<r><tab/><t>a</t><br/><t>  b</t></r>", "\ta\n  b");
}

#[test]
fn what_is_dropped_from_a_line_leaves_a_sign() {
    let check = |inner: &str, expected| check_line(&format!("{}<r>{inner}</r>{}", run("a"), run("b")), expected);
    check("<object/>", "a�b (picture on line 1)");
    check("<drawing/>", "a�b (picture on line 1)");
    check("<footnoteReference id='1'/>", "a�b");
    check("<commentReference id='1'/>", "ab (guessed)");
    let field = |rest| format!("<fldChar fldCharType='begin'/><instrText>EQ x</instrText>{rest}");
    check(&field("<fldChar fldCharType='end'/>"), "a�b");
    check(&field("<fldChar fldCharType='separate'/><t>→</t><fldChar fldCharType='end'/>"), "a→b");
}

#[test]
fn a_text_box_is_read_once_and_its_place_is_a_guess() {
    let text_box = format!("<drawing><txbxContent>{}</txbxContent></drawing>", paragraph("", "2: b"));
    let both =
        format!("<AlternateContent><Choice>{text_box}</Choice><Fallback>{text_box}</Fallback></AlternateContent>");
    check_line(&format!("{}<r>{both}</r>", run("1: a")), "1: a\n2: b (picture on line 1) (guessed)");
}

#[test]
fn marks_on_letters_in_equations() {
    check_equation("[α→]<acc><e>[α]</e></acc>", "α→α\u{302}");
    check_equation("<acc><accPr><chr val='\u{303}'/></accPr><e>[𝛼]</e></acc>", "α\u{303}");
    check_equation("<bar><barPr><pos val='top'/></barPr><e>[a]</e></bar><bar><e>[a]</e></bar>", "a\u{304}a\u{332}");
    check_equation("<acc><e><sSub><e>[a]</e><sub>[1]</sub></sSub></e></acc>", "a\u{302}1");
    check_equation("<acc><e>[a→b]</e></acc>", "�a→b");
    check_equation("<sSubSup><e>[α]</e><sub>[12]</sub><sup>[′″]</sup></sSubSup>[list]", "α12''' list");
    check_equation("<sSup><e>[a]</e><sup>[2]</sup></sSup>", "a^2");
    check_equation("<r><rPr><scr val='double-struck'/></rPr><t>N</t></r>", "ℕ");
}

#[test]
fn the_structure_of_equations() {
    check_equation("<d><e>[a→b]</e></d>[→c]", "(a→b)→c");
    check_equation("<d><dPr><begChr val='{'/><sepChr val=','/><endChr val=''/></dPr><e>[a]</e><e>[b]</e></d>", "{a,b");
    check_equation("<d><dPr><ctrlPr><del/></ctrlPr></dPr><e>[a→b]</e></d>[→c]", "a→b→c");
    check_equation("[a]<groupChr><groupChrPr><chr val='→'/></groupChrPr><e/></groupChr>[b]", "a→b");
    check_equation("[a]<groupChr><groupChrPr><chr val='→'/></groupChrPr><e>[f]</e></groupChr>[b]", "a→^{f}b");
    check_equation("[a]<limUpp><e>[=]</e><lim>[?]</lim></limUpp>[b]", "a≟b");
    check_equation("<eqArr><e>[1∶&amp;a]</e><e>[2:&amp;b]</e></eqArr>", "1:a\n2:b");
    check_equation("<m><mr><e>[1:]</e><e>[a]</e></mr><mr><e>[2:]</e><e>[b]</e></mr></m>", "1: a\n2: b");
    check_equation("<f><num>[a→b]</num><den>[c]</den></f>", "(a→b)/c");
    check_equation("<rad><e>[a]</e></rad>", "�a");
    check_equation("<borderBox><borderBoxPr><strikeH/></borderBoxPr><e>[a]</e></borderBox>", "�a");
    check_equation("[a]<r><rPr/><rPr><strike/></rPr><t>→b</t></r><del>[→c]</del>", "a");
}

#[test]
fn damaged_and_oversized_parts_are_refused() {
    let problem = |xml: &str| outcome_of_zip(&[(MAIN_PART, xml)]).unwrap_err();
    assert!(problem("<p><r></p>").contains("damaged"));
    assert!(problem("<!DOCTYPE p [<!ENTITY e 'x'>]><p>&e;</p>").contains("damaged"));
    assert!(problem(&"<p>".repeat(300)).contains("elements inside one another"));
    let attributes: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    assert!(problem(&format!("<p{attributes}/>")).contains("attributes"));
}

#[test]
fn paragraphs_that_are_put_off_cannot_deepen_the_reading_without_end() {
    let deep_paragraph = format!("{}<p/>{}", "<a>".repeat(100), "</a>".repeat(100));
    let mut body = run("x");
    for _ in 0..100 {
        body = format!("<p><pPr><rPr><del/></rPr></pPr>{body}</p>{deep_paragraph}");
    }
    assert!(text(&body).contains('�'));
}
