use std::sync::Arc;

use super::{check_parse, core_text, error_text};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::language::Language;
use crate::language::settings::Settings;

/// The default dialect with these forms, each written `syntax ≡ meaning`.
fn with_forms(forms: &[&str]) -> Result<Language, Diagnostic> {
    let mut settings = Settings::default();
    for form in forms {
        let (syntax, means) = form.split_once(" ≡ ").unwrap();
        settings.forms.push((Text::standalone("syntax", syntax), Text::standalone("means", means)));
    }
    let diagnostics = Diagnostics::default();
    Language::resolve(&[&settings], &diagnostics).ok_or_else(|| diagnostics.into_vec().remove(0))
}

#[track_caller]
fn check_expansion(forms: &[&str], text: &str, expected: &str) {
    let language = Arc::new(with_forms(forms).unwrap());
    let found = match language.read_term(text) {
        Ok((_, term)) => match term.expanded() {
            Ok(expanded) => core_text::term(&expanded, &language.notation),
            Err(limit) => limit.to_string(),
        },
        Err(error) => error_text(&error, text),
    };
    assert_eq!(found, expected);
}

#[track_caller]
fn check_refused(forms: &[&str], expected: &str) {
    assert_eq!(with_forms(forms).unwrap_err().message, expected);
}

#[test]
fn a_dialects_own_forms() {
    check_parse("lambda", "succ(x) y", "(`succ($M)`<x> y)");
    check_parse("lambda", "succ x", "(succ x)");
    check_parse("lambda", "π1(⟨a, b c⟩)", "`π1($M)`<`⟨$M, $N⟩`<a, (b c)>>");
    check_parse("l1", "try f x with g y + 1", "`try $M with $N`<(f x), ((g y) + 1)>");
    let sum = "`case $M of left($x) ⇝ $N [] right($y) ⇝ $O`<a, b, s, (f []), b>";
    check_parse("lambda", "case s of left(a) => f [] [] right(b) ~> b", sum);
}

#[test]
fn expansion_captures_no_name() {
    check_expansion(&["twice $M ≡ λx. $M ($M x)"], "twice x", "(λx%0. (x (x x%0)))");
    check_expansion(&["inc $M ≡ succ $M"], "λsucc. inc succ", "(λsucc. (@succ succ))");
    check_expansion(&["μ$f. $M ≡ fix (λ$f. $M)"], "μg. g 1", "(@fix (λg. (g 1)))");
    check_expansion(&["minus $M ≡ %negate $M"], "minus 1", "(%negate 1)");
    check_expansion(&["dup $M ≡ ($M, $M)", "quad $M ≡ dup dup $M"], "quad a", "((a, a), (a, a))");
}

#[test]
fn forms_may_begin_alike() {
    let tuples = ["⟨⟩ ≡ 0", "⟨$M⟩ ≡ [$M]", "⟨$M, $N⟩ ≡ ($M, $N)"];
    check_expansion(&tuples, "⟨⟨⟩, ⟨a⟩⟩", "(0, [a])");
    check_expansion(&tuples, "⟨a; b⟩", "«;» expected `⟩` or `,`, but found `;` (the form is `⟨$M⟩`)");
    let comprehension = ["[$M | $x <- $N] ≡ (λ$x. $M) $N"];
    check_expansion(&comprehension, "[[a], [f x | x <- l]]", "[[a], ((λx. (f x)) l)]");
}

#[test]
fn a_forms_sign_ends_a_term_except_inside_brackets() {
    let sum = ["sum $M + $N end ≡ [$M, $N]"];
    check_expansion(&sum, "sum (a + b) + c + d end", "[(a + b), (c + d)]");
}

#[test]
fn expansion_is_limited() {
    let text = format!("{}x", "wide ".repeat(6));
    let limit = "the limit of 200000 nodes in a term with its forms expanded";
    check_expansion(&[&format!("wide $M ≡ [{}]", "$M;".repeat(10))], &text, limit);
}

#[test]
fn errors_in_the_syntax() {
    check_refused(&[" ≡ 0"], "this form is empty");
    check_refused(&["f $ ≡ 0"], "a hole needs a name: `$M` for a term, `$x` for a name");
    check_refused(&["$M ! ≡ $M"], "a form starts with a word or a sign, not a hole");
    check_refused(&["f $M, $M ≡ $M"], "this hole appears twice");
    let no_end = "this form is ambiguous: a word or sign must show where the term before this hole ends";
    check_refused(&["f $M $N ≡ $M $N"], no_end);
    check_refused(&["($M, $N) ≡ $M $N"], "this form is ambiguous with the built-in `(`");
    check_refused(&["f $M ≡ $M", "f $M end ≡ $M"], "this form is ambiguous with `f $M`");
}

#[test]
fn errors_in_the_meaning() {
    check_refused(&["f $M ≡ ($M"], "expected `)`, but it ends here");
    check_refused(&["f $M ≡ $N"], "`$N` is not a term hole of this form's syntax");
    check_refused(&["f $M ≡ λ$x. $M"], "`$x` is not a name hole of this form's syntax");
    check_refused(&["f $M ≡ 0"], "`means` does not use `$M`, so that part would never be checked");
    check_refused(&["f $x. $M ≡ $M"], "`means` does not use `$x`, so that part would never be checked");
    check_refused(&["f $x. $M ≡ (λ$x. $M) $M"], "`$M` is under other binders here than before");
}
