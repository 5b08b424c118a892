//! The sentences that tell a student or a teacher why a term has no type.

use super::{Cause, Site, TypeError};
use crate::base::Span;
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::text::{clip, count, likely_meant, one_line};
use crate::language::Language;
use crate::syntax::types::{Head, Predicate, Type};

impl TypeError {
    /// One or two sentences. `text` is the source of the term.
    pub fn describe(&self, text: &str, language: &Language) -> String {
        let subterm = self.subterm(text);
        let show = |ty: &Type| shown(ty, language);
        match &self.cause {
            Cause::Clash { found, expected, parts: [one, other] } => {
                let mismatch = self.mismatch(found, expected, text, language);
                if one == found && other == expected {
                    format!("{mismatch}.")
                } else {
                    format!("{mismatch}: {} clashes with {}.", show(one), show(other))
                }
            }
            Cause::Occurs { found, expected, variable, inside } => {
                let mismatch = self.mismatch(found, expected, text, language);
                format!(
                    "{mismatch}. {} occurs in {}, so no finite type makes them equal.",
                    show(variable),
                    show(inside)
                )
            }
            Cause::ExtraParameter(expected) => {
                format!("With the parameter {subterm} this is a function, but {}.", self.reason(&show(expected), text))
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

    fn mismatch(&self, found: &Type, expected: &Type, text: &str, language: &Language) -> String {
        let reason = self.reason(&shown(expected, language), text);
        format!("{} has type {}, but {reason}", self.subterm(text), shown(found, language))
    }

    /// Why the type `expected` was expected, as the second half of a sentence.
    fn reason(&self, expected: &str, text: &str) -> String {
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
            Site::Clause => format!("an earlier case makes it {expected}"),
            Site::Element => format!("the elements before it make it {expected}"),
            Site::Annotation => format!("the annotation makes it {expected}"),
            Site::Pattern => format!("it is matched against a value of type {expected}"),
            Site::Bound(pattern) => format!("the pattern {} makes it {expected}", quote(pattern, text)),
            Site::Recursion(name) => format!("the definition and uses of {} make it {expected}", quote(name, text)),
            Site::Claim => format!("your type makes it {expected}"),
            Site::Free => format!("{expected} is needed here"),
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
