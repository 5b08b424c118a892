//! Tells a LaTeX command from a λ. `\to` and `\alpha` are symbols, but `\x`, and the `\pi` of `\pi -> pi`, bind names.

use rustc_hash::FxHashSet;

use crate::intake::formats::latex::meanings::{Definitions, Meaning, built_in};
use crate::intake::formats::latex::tokens::name_at_start;

/// What the backslashes of one line, or of one formula, seem to be.
#[derive(Default)]
pub struct Backslashes<'a> {
    /// The words that stand there without a backslash.
    words: FxHashSet<&'a str>,
    /// Whether one of them can only be a command. Then the others that could be commands are too.
    pub has_sure_command: bool,
    pub has_possible_command: bool,
}

/// Commands that nobody would take as the name of a variable, or that come first in an answer.
const NEVER_VARIABLES: &str = "vdash lambda forall emptyset varnothing rightarrow longrightarrow mapsto triangleright \
    langle newcommand renewcommand providecommand documentclass infer inferrule quad qquad";

impl<'a> Backslashes<'a> {
    pub fn of(text: &'a str, definitions: &Definitions) -> Backslashes<'a> {
        let mut backslashes = Backslashes::default();
        for piece in text.split(|c: char| !c.is_ascii_alphanumeric() && c != '\\') {
            backslashes.words.extend(piece.split('\\').next());
        }
        for (at, _) in text.match_indices('\\') {
            let (before, command) = text.split_at(at);
            if !before.ends_with('\\') && backslashes.may_be_command(command, definitions) {
                backslashes.has_possible_command = true;
                backslashes.has_sure_command |= is_surely_command(before, command, definitions);
            }
        }
        backslashes
    }

    /// Whether the backslash that `command` starts with is to be read as LaTeX.
    pub fn is_command(&self, command: &str, definitions: &Definitions) -> bool {
        let is_a_sign = command[1..].starts_with(['{', '}', ',', ';', '!', '_', ' ']);
        self.has_sure_command && (is_a_sign || self.may_be_command(command, definitions))
    }

    fn may_be_command(&self, command: &str, definitions: &Definitions) -> bool {
        let (name, after) = split_name(command);
        let is_known = definitions.own(name).is_some() || (name.len() > 1 && built_in(name).is_some());
        let is_bound = self.words.contains(name) && !is_never_a_variable(name) && binds(after);
        is_known && !is_bound
    }
}

fn split_name(command: &str) -> (&str, &str) {
    let name = name_at_start(&command[1..]);
    (name, &command[1 + name.len()..])
}

fn is_never_a_variable(name: &str) -> bool {
    NEVER_VARIABLES.split_whitespace().any(|known| known == name)
}

/// Whether what follows a name is what follows one that a λ binds: perhaps more names, and then a dot or an arrow.
fn binds(after: &str) -> bool {
    let after_names = after.trim_start_matches(|c: char| c.is_alphanumeric() || " _'".contains(c));
    after_names.starts_with(['.', ':', '→']) || after_names.starts_with("->")
}

fn is_surely_command(before: &str, command: &str, definitions: &Definitions) -> bool {
    let (name, after) = split_name(command);
    if is_never_a_variable(name) || name.starts_with(char::is_uppercase) || after.starts_with('{') {
        return true;
    }
    if definitions.own(name).is_some() || (name == "def" && after.starts_with('\\')) {
        return true;
    }
    // A λ does not come straight after an operand, but `\to` does.
    let is_an_operator = matches!(built_in(name), Some(Meaning::Symbol(symbol)) if symbol.starts_with(' '));
    let follows_an_operand = before.trim_end().ends_with(|c: char| c.is_alphanumeric() || ")]}'".contains(c));
    let continues_a_type = before.trim_end().is_empty() && !binds(after);
    let is_unused_binder = after.trim_start().starts_with(['.', ':']) || after.trim_start().starts_with("->");
    is_an_operator && (follows_an_operand || continues_a_type) && !is_unused_binder
}
