//! How trees are read, apart from whether they are right.

use super::read_drawing;
use crate::base::diagnostic::{Diagnostics, Text};
use crate::base::text::join;
use crate::derivation::drawing::{Content, Drawing};
use crate::infer::given::GivenTerm;
use crate::testing::language;

fn read(answer: &str) -> Result<Drawing, String> {
    let [term, entry] = ["g", "g : Int"].map(|text| Text::standalone("test", text));
    let given = GivenTerm::read(&language("hm"), &term, &[entry], false, &Diagnostics::default()).unwrap();
    read_drawing(answer, &given).map_err(|error| error.cause)
}

/// Each line as its term, then `/rule`, and its premises in braces.
fn shape(drawing: &Drawing, index: usize) -> String {
    let line = &drawing.lines[index];
    let mut text = match &line.content {
        Content::Judgment(judgment) => language("hm").term_printer().term(&judgment.term),
        Content::Elided => "…".to_owned(),
        Content::Unreadable(_) => "?".to_owned(),
    };
    if let Some(rule) = &line.rule {
        text.push_str(&format!("/{}", rule.trim_matches(['(', ')', '[', ']'])));
    }
    if !line.premises.is_empty() {
        text.push_str(&format!("{{{}}}", join(line.premises.iter().map(|premise| shape(drawing, *premise)), ", ")));
    }
    text
}

#[track_caller]
fn check(answer: &str, expected: &str) {
    let printed = read(answer).map(|drawing| join(drawing.roots.iter().map(|root| shape(&drawing, *root)), " "));
    assert_eq!(printed.unwrap_or_else(|cause| cause), expected);
}

/// `expected` is the context of the first root.
#[track_caller]
fn check_context(answer: &str, expected: &str) {
    let drawing = read(answer).unwrap();
    let printed = match &drawing.lines[drawing.roots[0]].content {
        Content::Judgment(judgment) => {
            language("hm").notation.context(&judgment.context.as_ref().clone().into_iter().collect())
        }
        Content::Elided => "…".to_owned(),
        Content::Unreadable(cause) => cause.clone(),
    };
    assert_eq!(printed, expected);
}

#[test]
fn a_premise_belongs_to_the_bar_that_it_overlaps_or_is_nearest_to() {
    check("⊢ f : a   ⊢ x : a\n   ---- App\n⊢ f x : a", "f x/App{f, x}");
    check("⊢ f : a  ⊢ x : a\n____\n⊢ f x : a", "f x{f, x}");
    check("⊢ f : a\n⊢ x : a\n-------\n⊢ f x : a", "f x{f, x}");
    check("⊢ f : a\n\n-------\n\n⊢ g : a", "g{f}");
    check("-------\n⊢ f : a\n\n-------\n⊢ g : a", "f g");
    check("-- ⊢ f : a\n-- ------- Abs\n-- ⊢ g : a", "g/Abs{f}");
    check("⊢ g : a\n-------\n⊢ f : a\n-------\n⊢ g : a", "g{f}");
}

#[test]
fn the_name_of_a_rule_may_stand_on_either_side_of_its_bar() {
    check(
        "Var -------   Int -------\n    ⊢ f : a       ⊢ 1 : a\nApp ---------------------\n⊢ f 1 : a",
        "f 1/App{f/Var, 1/Int}",
    );
    check("-------     Var\n⊢ f : a", "f/Var");
    check(r"(App) \frac{(Var) \frac{}{⊢ f : a} \quad ⊢ 1 : a}{⊢ f 1 : a}", "f 1/App{f/Var, 1}");
}

#[test]
fn a_name_after_a_type_is_told_from_the_type() {
    check("⊢ f : a -> (b)", "f");
    check("⊢ f : [a] [Var]", "f/Var");
    check("⊢ f : (a, b) (T-Var)", "f/T-Var");
    check("⊢ f : a   -> b", "f");
    check("⊢ f : a by Var", "f/Var");
    check("⊢ f : a by Var, since f : a ∈ Γ", "f/Var");
    check("⊢ f : a (Var, since f : a ∈ Γ)", "f/Var");
    check("⊢ f : a (Var) [Int/a] ✓", "f/Var");
    check("- `⊢ f : a` **(App)**\n  - T-Var: ⊢ g : a\n  - and ⊢ + 1 : a", "f/App{g/T-Var, (+) 1}");
    check("⊢ f : a |_{X} {a = b}   (CT-Var) χ = {X}", "f/CT-Var");
}

#[test]
fn side_conditions_and_remarks_are_no_lines() {
    check("Here it is:\nf : a ∈ Γ    Γ(f) = a    ax\n---------\n⊢ f : a\nNote: that is all", "f");
    check("⊢ f 1 : a\n  first the function\n  ⊢ f : a\n    f : a ∈ Γ\n  1 : Int", "f 1{f, 1}");
}

#[test]
fn a_line_that_cannot_be_read_keeps_its_place() {
    check("⊢ f 1\n  ⊢ f : a ->\n  ...", "?{?, …}");
    check("⊢ f 1 : a by App { ?; …, x : a ⊢ 1 : a by Int {} }", "f 1/App{…, …/Int}");
    check(r"\AxiomC{} \BinaryInfC{⊢ f : a}", "this conclusion takes more premises than stand before it");
    check("1. ⊢ f : a\n1. ⊢ g : a by App from 1", "two lines have this number");
    check("1. ⊢ f : a by App from 2\n2. ⊢ g : a by App from 1", "");
}

#[test]
fn a_named_tree_may_stand_as_a_premise() {
    check("D1   ⊢ x : a\n------------\n⊢ f x : a\n\nD1 =\n-------\n⊢ f : a", "f x{f, x}");
    check("D₁ = ⊢ f : a\n  ⊢ g : a\n⊢ f x : a\n  D1\n  D2", "f x{f{g}, ?}");
    check("T1:\n⊢ g : a\n=======\n⊢ f : a\n\nT1\n-------\n⊢ x : a", "x{f{g}}");
    check(r"\frac{D_1}{⊢ f : a} D_1 = \frac{⊢ g : a}{⊢ f : a}", "f{g}");
}

#[test]
fn the_conclusion_may_come_first_or_last() {
    check("  ⊢ f : a\n  ⊢ x : a\n⊢ f x : a", "f x{x, f}");
    check("rule(rule($⊢ f : a$), $⊢ x : a$, $⊢ f x : a$)", "f x{f, x}");
    check("rule($x : a ∈ Γ$, $⊢ x : a$)", "x");
    check(r"\infer{\infer{}{⊢ f : a} \\ ⊢ x : a}{⊢ f x : a}", "f x{f, x}");
    check("1. ⊢ x : a\n2. ⊢ x x : a (App 1, 1)", "x x/App{x, x}");
}

#[test]
fn a_context_may_be_bracketed_named_or_extended() {
    check_context("[y : b, x : [a]] ⊢ x : a", "x : [a], y : b");
    check_context("x : a, x : ∀a, b. a ⇒ b; y : 'a. 'a ⊢ x : a", "x : forall a b. a -> b, y : forall 'a. 'a");
    check_context(". ⊢ x : a", "∅");
    check_context("Γ, x : a ⊢ x : a", "g : Int, x : a");
    check_context("G ∪ {x : a} |- x : a", "g : Int, x : a");
    check_context("Γ[a/x], y : (∀b. b) ⊢ x : a", "g : Int, x : a, y : forall b. b");
    check_context("We abbreviate Γ1 = x : a. Then:\nΓ1 ⊢ x : a", "x : a");
    check_context("Γ[x ↦ a] ⊢ x : a", "g : Int, x : a");
    check_context("Γ₂ ⊢ x : a\nwhere Gamma_1 := {x : a} and Γ2 = Γ1, y : b.", "x : a, y : b");
    check_context("Γ = Γ, x : a\nΓ ⊢ x : a", "g : Int, x : a");
    check_context("Γ' ⊢ x : a", "`Γ'` is not defined");
    check_context("Γ1 = Γ2\nΓ2 = Γ1\nΓ1 ⊢ x : a", "`Γ1` is not defined");
    check_context("λx : a ⊢ x : a", "`λx` in its context is not a name");
}

#[test]
#[cfg(feature = "cli")]
fn nesting_has_a_limit() {
    let answer = format!("{}{}", r"\frac{".repeat(2000), "}{⊢ 1 : a}".repeat(2000));
    let outcome = crate::host::threads::on_a_large_stack(|| read(&answer).err()).unwrap();
    assert!(outcome.unwrap().contains("past the limit of 1000 levels"));
}
