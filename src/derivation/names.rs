//! The names of rules. They are optional, and count against a line only if they are plainly another construct's.

use super::goal::{Construct, Goal};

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

impl Construct {
    /// What the model answer and the feedback call its rule.
    pub fn rule_name(self) -> &'static str {
        match self {
            Construct::Variable => "T-Var",
            Construct::LibraryName | Construct::Literal => "T-Const",
            Construct::Abstraction => "T-Abs",
            Construct::Application => "T-App",
            Construct::Operator => "T-Op",
            Construct::If => "T-If",
            Construct::Tuple => "T-Tuple",
            Construct::List => "T-List",
            Construct::Let => "T-Let",
            Construct::LetRec => "T-LetRec",
            Construct::Rec => "T-Rec",
            Construct::Match => "T-Match",
            Construct::Form => "T-Form",
        }
    }
}
