//! A course's own syntax.

use crate::support::{assert_has, check_types, refusal};

fn language(forms: &[(&str, &str)]) -> String {
    let forms: Vec<String> =
        forms.iter().map(|(syntax, means)| format!("{{ syntax = '{syntax}', means = '{means}' }}")).collect();
    format!(
        "dialect = 'lambda'\nconstants = ['map : (a -> b) -> [a] -> [b]', 'any : [a] -> (a -> Bool) -> Bool']\nform = [{}]",
        forms.join(", ")
    )
}

#[test]
fn binding_forms_and_their_reach() {
    check_types(
        &language(&[
            ("[$M | $x ← $L]", "map (λ$x. $M) $L"),
            ("some $x in $L has $P", "any $L (λ$x. $P)"),
            ("some $x in $L lacks $P", "$L :: (λ$x. $P) zero"),
        ]),
        &[
            ("λl. [succ(x) | x ← l]", "[Nat] → [Nat]"),
            ("λf. f [x | x ← [True]] [zero]", "([Bool] → [Nat] → a) → a"),
            ("λl. some x in l has some y in x has y", "[[Bool]] → Bool"),
            ("λl. some x in l lacks []", "a → [a]"),
        ],
    );
}

#[test]
fn names_in_a_meaning_cannot_be_captured_and_capture_nothing() {
    check_types(
        &language(&[("each $x of $L do $M", "map (λ$x. $M) $L"), ("delay($M)", "λu. $M")]),
        &[
            ("λmap. each x of map do x", "[a] → [a]"),
            ("λu. delay(u)", "a → b → a"),
            ("λu. delay(delay(u))", "a → b → c → a"),
        ],
    );
}

#[test]
fn bad_forms_are_explained() {
    let cases: [(&[(&str, &str)], &str); 8] = [
        (&[("$M + $N", "$M $N")], "starts with a word or a sign"),
        (&[("both $M $N", "$M $N")], "ambiguous"),
        (&[("box $M", "$M"), ("box $M end", "$M")], "ambiguous with `box $M`"),
        (&[("box $M , $M", "$M")], "appears twice"),
        (&[("box $M , $N", "$M")], "does not use `$N`"),
        (&[("box $M", "$M $N")], "`$N` is not a term hole"),
        (&[("box $M", "mpa $M")], "did you mean `map`?"),
        (&[("if $M fi", "$M")], "built-in `if`"),
    ];
    for (forms, message) in cases {
        assert_has(&refusal(&format!("[language]\n{}\n[[exercise]]\nid = 1\nterm = 'zero'", language(forms))), message);
    }
}

#[test]
fn a_closing_bracket_tells_forms_apart_and_a_greek_binder_needs_no_space() {
    check_types(
        &language(&[("⟨⟩", "[]"), ("μ$x. $M", "fix (λ$x. $M)")]),
        &[("⟨⟨⟩, zero⟩", "[a] × Nat"), ("μf. λx. f x", "a -> b")],
    );
}
