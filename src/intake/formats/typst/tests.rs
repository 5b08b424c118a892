use super::read;

#[track_caller]
fn check(source: &str, text: &str) {
    let page = read(source).unwrap();
    assert_eq!((page.text.trim_end(), page.doubt), (text, None), "{source}");
}

#[track_caller]
fn check_doubted(source: &str, text: &str) {
    let page = read(source).unwrap();
    assert_eq!((page.text.trim_end(), page.doubt.is_some()), (text, true), "{source}");
}

#[test]
fn symbols_fonts_and_spacing() {
    check(r#"$(alpha -> beta) arrow.r "Int" times bold("Bool")$"#, "(α -> β) → Int × Bool");
    check("$emptyset tack lambda x : NN. space x$ #sym.arrow", "∅ ⊢ λx : ℕ. x →");
    check("$X_1 X_(12) Gamma(x) = a'_1 hat(alpha) macron(a)$", "X_1 X_12 Γ(x) = a_1' α\u{302} ā");
    check("*1:* _a_ * b `c // d` #text(red)[e] <label> // f\n/* g */", "1: a * b c // d e");
    check("[a] -> (b*c) \\ d", "[a] -> (b*c)\nd");
}

#[test]
fn what_is_not_known_is_unreadable() {
    check("$a arr b$ #odd[c]", "a � b �c�");
    check_doubted("#for x in (1, 2) [\n+ a\n]\nb", "�\nb");
    check_doubted("#include \"rest.typ\"", "�");
    check_doubted("#show \"a\": \"b\"\na", "a");
    check_doubted("1: $a", "1: a�");
}

#[test]
fn definitions() {
    check("#let ar = sym.arrow\n#let fn(a, b, by: $ar.long$) = $(#a by #b)$\n$fn(x, fn(y, z))$", "(x ⟶ (y ⟶ z))");
    check("#let ans = (n, t) => [#n: #t]\n#ans(2)[a]", "2: a");
    check("#let t = [a]\n#[#let t = [b]\n#t]#t", "ba");
    check("$later$\n#let later = $a$", "a");
    check("#import \"x.typ\": a, b\n#set page(margin: (x: 1cm))\n#show: doc => doc\nc", "c");
}

#[test]
fn hidden_text() {
    check("a#strike[b]#hide[c]$cancel(d)$#if false [e] else [f]", "af");
    check("a#text(fill: white)[b]", "ab�░");
}

#[test]
fn labels_of_items() {
    check("+ a\n\n// b\n+ c\n  d\n5. e\n+ f\ntext\n+ g", "1. a\n2. c\nd\n5. e\n6. f\ntext\n1. g");
    check("#set enum(numbering: \"1.a)\")\n+ + a\n  + b\n+ c", "1) a) a\nb) b\n2) c");
    check("#set enum(numbering: \"1.a\", full: true)\n+ a\n  + b", "1: a\n1.a: b");
    check("+ a\n  #set enum(numbering: \"(i)\")\n  + b\n+ c\n  + d", "1. a\n(i) b\n2. c\n    1. d");
    check("#enum(start: 3)[a][b]", "3. a\n4. b");
    check("#set enum(numbering: n => n)\n+ a", "� a");
}

#[test]
fn headings_tables_code_and_lines() {
    check("#table(columns: (auto, 1fr), table.header[Id][Type], [1], $a$,\n[2], [b])", "Id\tType\n1\ta\n2\tb");
    let page = read("// a\n== Exercise 1\n\n  ```hs\n  f :: a\n  ```\n2: #image(\"b.png\")").unwrap();
    assert_eq!(page.text.trim_end(), "## Exercise 1\n```\nf :: a\n```\n2:");
    assert_eq!((page.file_lines(), page.picture_lines()), (vec![2, 4, 5, 6, 7], vec![5]));
}

#[test]
fn trees_are_passed_through() {
    check(
        "#let var = rule.with(name: [Var])\n#prooftree(rule(\n$tack a, b$,\nvar($c$),\n))",
        "prooftree(\n    rule($⊢ a, b$, rule(name: [Var],\n    $c$)))",
    );
    check("$frac(a, b)$", r"\frac{a}{b}");
}

#[test]
#[cfg(feature = "cli")]
fn a_large_tree_keeps_its_lines_within_the_limits() {
    let judgment = format!("${}$", "Gamma tack f (f x) : alpha -> beta ".repeat(4));
    let source =
        format!("#{}{}", format!("rule({judgment},\nrule({judgment},\n{judgment}),\n").repeat(340), ")".repeat(340));
    let lines = crate::host::threads::on_a_large_stack(|| read(&source).unwrap().file_lines()).unwrap();
    assert_eq!(lines, (1..=1020).collect::<Vec<u32>>());
}

#[test]
#[cfg(feature = "cli")]
fn work_and_depth_are_limited() {
    let doubling = format!("#let a = [b]\n{}", "#let a = a + a\n".repeat(40));
    let nested = ["#[", "#(", "#$", "+ ", "#let a = ", "#(a => "].map(|opening| opening.repeat(10_000));
    crate::host::threads::on_a_large_stack(|| {
        for source in nested.iter().chain([&doubling, &"#let f(x) = f(x)\n#f(1)".to_owned()]) {
            assert!(read(source).is_err(), "{}", &source[..12]);
        }
    })
    .unwrap();
}
