//! The sentences that tell a student or a teacher why a term has no type.

use super::{Cause, Conflict, Mismatch, Remark, Site, TypeError};
use crate::base::Span;
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::text::{clip, count, likely_meant, one_line};
use crate::language::Language;
use crate::syntax::types::{Head, Predicate, Scheme, Type};

/// What in an error holds only because someone's answer says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claimed {
    Nothing,
    /// The type of the subterm, and perhaps also that of its place.
    Subterm,
    /// Only the type of its place.
    Place,
}

impl TypeError {
    /// A few sentences. `text` is the source of the term.
    pub fn describe(&self, text: &str, language: &Language) -> String {
        self.describe_under_claim(Claimed::Nothing, text, language)
    }

    /// The same for an error that refutes an answer. "Has type" is kept for what is true whatever the answer is.
    pub fn describe_under_claim(&self, claimed: Claimed, text: &str, language: &Language) -> String {
        let cause = self.describe_cause(claimed, text, language);
        match self.remark {
            None => cause,
            Some(Remark::NoElse) => format!("{cause} An `if` without `else` can only give `()`."),
            Some(Remark::ValueRestriction(non_value)) => {
                let non_value = match non_value {
                    Some(span) => quote(span, text),
                    None => "an expression here".to_owned(),
                };
                format!(
                    "{cause} The cause is the value restriction: {non_value} is not a value, so its type is not \
                     generalised."
                )
            }
        }
    }

    fn describe_cause(&self, claimed: Claimed, text: &str, language: &Language) -> String {
        let subterm = self.subterm(text);
        let show = |ty: &Type| shown(ty, language);
        match &self.cause {
            Cause::Mismatch(mismatch) => {
                let found = self.finding(&shown_scheme(&mismatch.found, language), claimed, text);
                let reason = self.reason(&shown_scheme(&mismatch.expected, language), claimed, text);
                format!("{found}, but {reason}{}", conflict(mismatch, language))
            }
            Cause::ExtraParameter(expected) => {
                let reason = self.reason(&shown_scheme(expected, language), claimed, text);
                let what = if is_a_parameter(self.span.of(text)) { "the parameter" } else { "an argument to match" };
                format!("With {what} {subterm} this is a function, but {reason}.")
            }
            Cause::IsAFunction(expected) => {
                let reason = self.reason(&shown_scheme(expected, language), claimed, text);
                format!("{subterm} is a function, but {reason}.")
            }
            Cause::NoInstance(predicate) if claimed != Claimed::Nothing => {
                format!("With your type, {}", no_instance(&subterm, predicate, language))
            }
            Cause::NoSuchPart(position) if claimed != Claimed::Nothing => {
                format!("By your type, {subterm} is not given a tuple with a part {position}.")
            }
            Cause::Unbound(name) => format!("`{name}` is not defined."),
            Cause::NoInstance(predicate) => no_instance(&subterm, predicate, language),
            Cause::Ambiguous(predicate) => {
                let needed = language.notation.predicate(predicate);
                format!("{subterm} needs {needed}, and nothing decides which type that is.")
            }
            Cause::Escape(variable) => {
                format!("{} must stand for every type, but at {subterm} it is tied to one.", show(variable))
            }
            Cause::Fields { constructor, takes, given } => {
                format!("`{constructor}` takes {}, but here it has {given}.", count(*takes, "argument"))
            }
            Cause::BoundTwice(name) => format!("`{name}` is bound twice in one pattern."),
            Cause::OnOneSideOnly(name) => format!("`{name}` is bound on only one side of this `|`."),
            Cause::NoSuchPart(position) => {
                format!("{subterm} is applied to something that is not a tuple with a part {position}.")
            }
            Cause::UnknownWidth => format!("Nothing tells how many parts the tuple given to {subterm} has."),
            Cause::Limit(limit) => format!("Typing this term is past {limit}."),
        }
    }

    /// The error as an error in the course file that the term came from.
    pub fn diagnostic(&self, text: &Text, language: &Language) -> Diagnostic {
        let span = if self.span == Span::default() { Span::whole(&text.value) } else { self.span };
        let diagnostic = text.error_at(span, self.describe(&text.value, language).trim_end_matches('.'));
        match &self.cause {
            Cause::Unbound(name) => diagnostic.help(unbound_help(name, language, [])),
            _ => diagnostic,
        }
    }

    /// What to call the subterm at fault.
    fn subterm(&self, text: &str) -> String {
        if self.span == Span::default() { "This term".to_owned() } else { quote(self.span, text) }
    }

    /// What has the type `found`, as the first half of a sentence.
    fn finding(&self, found: &str, claimed: Claimed, text: &str) -> String {
        let subterm = self.subterm(text);
        let is_by_claim = claimed == Claimed::Subterm;
        if self.site == Site::Selected {
            let lead = if is_by_claim { "By your type, the" } else { "The" };
            return format!("{lead} part that {subterm} selects is of type {found}");
        }
        if self.nodes_at_span > 1 {
            let lead = if is_by_claim { "By your type, a" } else { "A" };
            return format!("{lead} part of {subterm} is of type {found}");
        }
        if is_by_claim {
            return format!("By your type, {subterm} would be of type {found}");
        }
        format!("{subterm} has type {found}")
    }

    /// Why the type `expected` was expected, as the second half of a sentence.
    fn reason(&self, expected: &str, claimed: Claimed, text: &str) -> String {
        let reason = self.reason_of_site(expected, text);
        match (claimed, self.site) {
            (Claimed::Subterm, Site::Claim) => format!("in this place your type needs {expected}"),
            (Claimed::Place, site) if site != Site::Claim => format!("by your type {reason}"),
            _ => reason,
        }
    }

    fn reason_of_site(&self, expected: &str, text: &str) -> String {
        match self.site {
            Site::Argument(function) | Site::InArgument(function) if function.contains(self.span) => {
                format!("its place in {} needs {expected}", quote(function, text))
            }
            Site::Argument(function) => format!("{} needs an argument of type {expected}", quote(function, text)),
            Site::InArgument(function) => {
                format!("{} needs {expected} in this part of its argument", quote(function, text))
            }
            Site::Applied => "it is applied to an argument, so it must be a function".to_owned(),
            Site::Condition => format!("a condition must be {expected}"),
            Site::Branch => format!("the other branch makes it {expected}"),
            Site::LoneBranch => format!("an `if` without `else` needs its branch to be {expected}"),
            Site::Clause => format!("an earlier case makes it {expected}"),
            Site::Element => format!("the elements before it make it {expected}"),
            Site::Annotation => format!("the annotation makes it {expected}"),
            Site::Pattern => format!("it is matched against a value of type {expected}"),
            Site::Bound(pattern) => format!("the pattern {} makes it {expected}", quote(pattern, text)),
            Site::Recursion(name) => format!("the definition and uses of {} make it {expected}", quote(name, text)),
            Site::Claim => format!("your type makes it {expected}"),
            Site::Free | Site::Selected => format!("{expected} is needed here"),
        }
    }
}

/// Whether a pattern only names its argument, and does not take it apart or test it.
fn is_a_parameter(pattern: &str) -> bool {
    let name = pattern.trim_start_matches('(');
    let is_a_constant = ["true", "false", "nil"].contains(&name);
    name.starts_with(|c: char| c.is_lowercase() || c == '_')
        && !is_a_constant
        && !name.contains(',')
        && !name.contains("::")
}

/// The end of the sentence about a mismatch: where in the two types the trouble is, unless that is all of them.
fn conflict(mismatch: &Mismatch, language: &Language) -> String {
    let (found, expected) = (&mismatch.found.body, &mismatch.expected.body);
    match &mismatch.conflict {
        Conflict::Clash(one, other) if one == found && other == expected => ".".to_owned(),
        Conflict::Clash(one, other) => format!(": {} clashes with {}.", shown(one, language), shown(other, language)),
        Conflict::Occurs { variable, inside } => {
            let is_in_sight = found.subtrees().chain(expected.subtrees()).any(|part| part == inside);
            let (variable, inside) = (shown(variable, language), shown(inside, language));
            if is_in_sight {
                return format!(". {variable} occurs in {inside}, so no finite type makes them equal.");
            }
            format!(". To make them equal, {variable} must be {inside}, in which it occurs. No finite type does that.")
        }
    }
}

/// Standard ML's equality and overloading are classes only inside the engine, so they are not worded as classes.
fn no_instance(subterm: &str, predicate: &Predicate, language: &Language) -> String {
    let subject = shown(&predicate.subject, language);
    if Some(&predicate.class) == language.typing.equality.as_ref() {
        return format!("{subterm} compares values of type {subject}, which does not admit equality.");
    }
    if language.classes.get(&predicate.class).is_some_and(|class| class.overloading) {
        return format!("{subterm} is not defined on the type {subject}.");
    }
    let needed = language.notation.predicate(predicate);
    if matches!(predicate.subject.head, Head::Variable(_)) {
        format!("{subterm} needs {needed}, which the type does not promise.")
    } else {
        format!("{subterm} needs {needed}, and there is no such instance.")
    }
}

/// A type, fit to stand in a sentence.
fn shown(ty: &Type, language: &Language) -> String {
    clip(&language.notation.ty(ty), 200).into_owned()
}

/// The same with its constraints.
pub fn shown_scheme(scheme: &Scheme, language: &Language) -> String {
    clip(&language.notation.scheme(scheme), 200).into_owned()
}

/// A piece of the term's text, fit to stand in a sentence.
pub fn quote(span: Span, text: &str) -> String {
    format!("`{}`", clip(&one_line(span.of(text)), 60))
}

/// What to do about a name that is not defined. `locals` are other names that it could be a slip for.
pub fn unbound_help<'a>(name: &str, language: &'a Language, locals: impl IntoIterator<Item = &'a str>) -> String {
    match likely_meant(name, language.global_names().chain(locals)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "give its type in `context` or `constants`, or set `unbound = \"untypable\"` if that is the point"
            .to_owned(),
    }
}
