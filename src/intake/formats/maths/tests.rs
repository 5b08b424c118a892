use proptest::prelude::*;

use super::translate;
use crate::intake::formats::page::Page;
use crate::intake::formats::read_page;
use crate::testing::check_property;

#[track_caller]
fn check(source: &str, text: &str) {
    assert_eq!(translate(Page::of_text(source.to_owned())).text, text);
}

#[test]
fn formulas() {
    check(r"1: $\alpha \to \beta$, \( a\times b \), $$\text{Int}$$ \[ a \]", "1: α → β, a × b, Int a");
    check("1: $ a -> a $\n2: ${x : Nat} |- x$\n3: $`\\tau`$", "1: a -> a\n2: {x : Nat} |- x\n3: τ");
    check("1:\n$$\na\n\\to b\n$$\n```math\n\\tau\n```\n", "1:\na → b\nτ\n");
    check(r"$\text{if $b$}\ \odd$ $\x. x \to \f$", r"if b � \x. x → \f");
    check(r"$\\{x : a\\} \vdash x$", "{x : a} ⊢ x");
    check("$a stack -> int$", "a stack -> int");
    check("\\documentclass{x}\\begin{document}1: a\\end{document}\n2: b", "1: a\n2: b");
    check(r#"$Gamma tack x : "Int"$"#, "Γ ⊢ x : Int");
}

#[test]
fn a_missing_delimiter_costs_one_answer() {
    check("1: $a \\to b\n2: $c \\to d$", "1: $a → b\n2: c → d");
    check("a) $a \\to b\nb) $c$", "a) $a → b\nb) c");
    check("1: \\mathsf{a\n2: c \\to d", "1: �{a\n2: c → d");
}

#[test]
fn bare_commands() {
    check(r"1: \vdash \lambda p : X_1. k p : \alpha \to \alpha", "1: ⊢ λp : X_1. k p : α → α");
    check(r"1: \{f : \mathsf{Nat}\}\ \vdash \x. f", r"1: {f : Nat} ⊢ \x. f");
    check(r"1: `\vdash \pi. pi : a \to a`", r"1: `⊢ \pi. pi : a → a`");
    check(r"1: \hat{a} \to a", "1: â → a");
    check(r"1: \mathsf{a}\ \odd{b} \to \Odd", r"1: a \odd{b} → \Odd");
}

#[test]
fn lambdas_and_operators_stay() {
    let texts = [
        r"\x -> x",
        r"\f. f",
        r"\to from -> from to",
        r"\times f -> f",
        r"\pi -> 1",
        r"\(x, y) -> \(a, b) -> x",
        r"\[x] -> x",
        r"\f x -> f $ f $ x",
        r"f $ \alpha -> g $ alpha",
        "f$g$x",
        "($) f ($)",
        "f <$> x <$> y",
        "f $! g $! x",
        "1: f $ x\n2: g $ y",
        "1: f $\n  g $\n  x",
        "`$a$`",
        "```\n$a$\n```",
        r"\[a\] -> \[a\]",
        r"\(a -> b\) -> c",
        r"\$a \\to b\$",
    ];
    for text in texts {
        check(text, text);
    }
}

#[test]
fn macros_anywhere() {
    check("\\newcommand{\\T}{\\tau}\n$\\T \\to \\N$\n$\\def\\N{Nat}$", "\nτ → Nat\n");
    check("$ar$\n#let ar = $arrow$\n$a ar b$", "→\n\na → b");
    let page = translate(Page::of_text("1: $\\def\\loop{\\loop}\\loop$\n2: $a \\to b$".to_owned()));
    assert_eq!((page.text.as_str(), page.doubt.is_some()), ("1: �\n2: a → b", true));
}

#[test]
fn pictures_and_origins_are_kept() {
    let mut page = Page::default();
    for (line, text) in [(3, "1: $$a\n"), (5, "\\to b$$\n"), (7, "2: \\(c \\\\ d\\)\n"), (9, "3: e")] {
        page.continue_from(line);
        page.text.push_str(text);
    }
    page.add_picture();
    let page = translate(page);
    assert_eq!(page.text, "1: a → b\n2: c\nd\n3: e");
    assert_eq!((page.file_lines(), page.picture_lines()), (vec![3, 7, 7, 9], vec![4]));
}

const FRAGMENTS: &str = r#"$ $$ \( \) \[ \] { } [ ] ( ) \ \\ # ## #1 % & _ ^ ' ` ``` ~ * + - = . , : ; " < > é α a 1: 2.
    \to \vdash \hat \frac \infer \def \let \newcommand \a \item \iffalse \else \fi \verb \lstinline \text \section
    \begin{enumerate} \end{enumerate} \begin{verbatim} \end{verbatim} \begin{document} \end{document} \documentclass
    \begin{tabular} \color{white} \includegraphics \input \setcounter \newtheorem #let #set #if #rule( #table( #enum(
    #image( #f f( hat( arrow. .. => // /* numbering: \u{"#;

#[test]
fn any_markup_gives_lines_that_are_in_the_file() {
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().collect();
    let gaps = ["", "", " ", "\n"];
    check_property(1500, prop::collection::vec((0..fragments.len(), 0..gaps.len()), 0..30), |choices| {
        let mut source = String::new();
        for (fragment, gap) in choices {
            source.push_str(fragments[fragment]);
            source.push_str(gaps[gap]);
        }
        let last_line = source.split('\n').count() as u32;
        for extension in ["md", "tex", "typ"] {
            let Ok(page) = read_page(source.clone(), extension) else { continue };
            // The fence that closes a block of code may have no line of its own.
            assert!(page.file_lines().iter().all(|line| (1..=last_line + 1).contains(line)), "{source}");
        }
        Ok(())
    });
}
