//! The names of rules. They are optional, and count against a line only if they are plainly another construct's.

use super::goal::{Construct, Goal};
use super::steps::Rules;
use crate::syntax::terms::TermKind;

/// Each known name, as [`plain`] gives it, with the constructs that it fits.
#[rustfmt::skip]
const KNOWN: &[(&[&str], &[Construct])] = &[
    (&["var", "v"], &[Construct::Variable, Construct::LibraryName]),
    (&["const", "int", "bool", "true", "false", "zero"], &[Construct::Literal, Construct::LibraryName]),
    (&["abs", "fun", "fn", "lam", "→i"], &[Construct::Abstraction]),
    (&["app", "→e"], &[Construct::Application, Construct::Operator]),
    (&["if"], &[Construct::If]),
    (&["let"], &[Construct::Let, Construct::LetRec]),
    (&["letrec"], &[Construct::LetRec]),
];

pub fn is_misnamed(written: &str, goal: &Goal) -> bool {
    let is_empty_list = goal.construct == Construct::List && goal.premises.is_empty();
    let construct = if is_empty_list { Construct::LibraryName } else { goal.construct };
    let name = plain(written);
    KNOWN.iter().any(|(names, constructs)| names.contains(&name.as_str()) && !constructs.contains(&construct))
}

/// Without its case, its brackets, and any `T-` or `ax-`.
fn plain(written: &str) -> String {
    let lower =
        written.to_lowercase().replace("->", "→").replace("=>", "→").replace('⇒', "→").replace(['_', '–', '−'], "-");
    let bare: String = lower.chars().filter(|c| !"()[]{} ".contains(*c)).collect();
    let unprefixed = ["t-", "ct-", "ax-"].iter().find_map(|prefix| bare.strip_prefix(prefix)).unwrap_or(&bare);
    unprefixed.replace('-', "")
}

/// What the model answer and the feedback call the goal's rule. A prefix or a form is named after its first word.
pub fn rule_name(goal: &Goal, rules: Rules) -> String {
    let word: String = goal.text.chars().take_while(char::is_ascii_alphanumeric).collect();
    let is_infix = matches!(goal.frame.kind, TermKind::Infix(_));
    let is_named_by_word = word.len() > 1 && !is_infix && !is_misnamed(&word, goal);
    let name = match goal.construct {
        Construct::Operator | Construct::Form if is_named_by_word => &(word[..1].to_uppercase() + &word[1..]),
        Construct::Variable => "Var",
        Construct::LibraryName | Construct::Literal => "Const",
        Construct::Abstraction => "Abs",
        Construct::Application => "App",
        Construct::Operator => "Op",
        Construct::If => "If",
        Construct::Tuple => "Tuple",
        Construct::List => "List",
        Construct::Let => "Let",
        Construct::LetRec => "LetRec",
        Construct::Rec => "Rec",
        Construct::Match => "Match",
        Construct::Form => "Form",
    };
    if rules == Rules::WithConstraints { format!("CT-{name}") } else { format!("T-{name}") }
}
