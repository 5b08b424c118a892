//! Why a term has no type: the facts, and separately their wording.

use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::limits::Limit;
use crate::base::text::{clip, count, likely_meant, one_line};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::types::{Head, Predicate, Type};

#[derive(Clone, Debug)]
pub struct TypeError {
    pub span: Span,
    pub site: Site,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// `parts` are the pieces of the two types that cannot be made equal.
    Clash {
        found: Type,
        expected: Type,
        parts: [Type; 2],
    },
    Occurs {
        found: Type,
        expected: Type,
        variable: Type,
        inside: Type,
    },
    /// The error is at a parameter, where no function was expected.
    ExtraParameter(Type),
    Unbound(Name),
    NoInstance(Predicate),
    Ambiguous(Predicate),
    /// An annotation's variable turns out to depend on something outside its declaration.
    Escape(Type),
    Fields {
        constructor: Name,
        takes: usize,
        given: usize,
    },
    BoundTwice(Name),
    OnOneSideOnly(Name),
    NoSuchPart(usize),
    UnknownWidth,
    /// Inference gave up. The term may have a type.
    Limit(Limit),
}

/// Why a type was expected of a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// Nothing was expected when the subterm was entered.
    Free,
    /// It is passed to the function written there.
    Argument(Span),
    /// It is a part of what is passed to the function written there.
    InArgument(Span),
    Applied,
    Condition,
    Branch,
    Clause,
    Element,
    Annotation,
    Pattern,
    /// It is matched against the pattern written there.
    Bound(Span),
    /// It defines the recursive name written there.
    Recursion(Span),
    /// Someone's answer says so.
    Claim,
}

impl From<Limit> for Box<TypeError> {
    fn from(limit: Limit) -> Box<TypeError> {
        TypeError::at(Span::default(), Cause::Limit(limit))
    }
}

/// A piece of the term's text, fit to stand in a sentence.
pub fn quote(span: Span, text: &str) -> String {
    format!("`{}`", clip(&one_line(span.of(text)), 60))
}

impl TypeError {
    pub fn at(span: Span, cause: Cause) -> Box<TypeError> {
        Box::new(TypeError { span, site: Site::Free, cause })
    }

    /// One or two sentences. `text` is the source of the term.
    pub fn describe(&self, text: &str, language: &Language) -> String {
        let ty = |ty: &Type| clip(&language.notation.ty(ty), 200).into_owned();
        let it = if self.span == Span::default() { "This term".to_owned() } else { quote(self.span, text) };
        let against = |found: &Type, expected: &Type| {
            format!("{it} has type {}, but {}", ty(found), self.reason(&ty(expected), text))
        };
        match &self.cause {
            Cause::Clash { found, expected, parts: [one, other] } if one == found && other == expected => {
                format!("{}.", against(found, expected))
            }
            Cause::Clash { found, expected, parts: [one, other] } => {
                format!("{}: {} clashes with {}.", against(found, expected), ty(one), ty(other))
            }
            Cause::Occurs { found, expected, variable, inside } => {
                format!(
                    "{}. {} occurs in {}, so no finite type makes them equal.",
                    against(found, expected),
                    ty(variable),
                    ty(inside)
                )
            }
            Cause::ExtraParameter(expected) => {
                format!("With the parameter {it} this is a function, but {}.", self.reason(&ty(expected), text))
            }
            Cause::Unbound(name) => format!("`{name}` is not defined."),
            Cause::NoInstance(Predicate { class, subject }) if Some(class) == language.typing.equality.as_ref() => {
                format!("{it} compares values of type {}, which does not admit equality.", ty(subject))
            }
            Cause::NoInstance(Predicate { class, subject })
                if language.classes.get(class).is_some_and(|class| class.overloading) =>
            {
                format!("{it} is not defined on the type {}.", ty(subject))
            }
            Cause::NoInstance(predicate) if matches!(predicate.subject.head, Head::Variable(_)) => {
                format!("{it} needs {}, which the type does not promise.", language.notation.predicate(predicate))
            }
            Cause::NoInstance(predicate) => {
                format!("{it} needs {}, and there is no such instance.", language.notation.predicate(predicate))
            }
            Cause::Ambiguous(predicate) => format!(
                "{it} needs {}, and nothing decides which type that is.",
                language.notation.predicate(predicate)
            ),
            Cause::Escape(variable) => {
                format!("{} must stand for every type, but at {it} it is tied to one.", ty(variable))
            }
            Cause::Fields { constructor, takes, given } => {
                format!("`{constructor}` takes {}, but here it has {given}.", count(*takes, "argument"))
            }
            Cause::BoundTwice(name) => format!("`{name}` is bound twice in one pattern."),
            Cause::OnOneSideOnly(name) => format!("`{name}` is bound on only one side of this `|`."),
            Cause::NoSuchPart(position) => {
                format!("{it} is applied to something that is not a tuple with a part {position}.")
            }
            Cause::UnknownWidth => format!("Nothing tells how many parts the tuple given to {it} has."),
            Cause::Limit(limit) => format!("Typing this term is past {limit}."),
        }
    }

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

    /// The error as an error in the course file that the term came from.
    pub fn diagnostic(&self, text: &Text, language: &Language) -> Diagnostic {
        let span = if self.span == Span::default() { Span::whole(&text.value) } else { self.span };
        let diagnostic = text.error_at(span, self.describe(&text.value, language).trim_end_matches('.'));
        match &self.cause {
            Cause::Unbound(name) => diagnostic.help(unbound_help(name, language, [])),
            _ => diagnostic,
        }
    }
}

/// What to do about a name that is not defined. `locals` are other names that it could be a slip for.
pub fn unbound_help<'a>(name: &str, language: &'a Language, locals: impl IntoIterator<Item = &'a str>) -> String {
    match likely_meant(name, language.global_names().chain(locals)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "give its type in `context` or `constants`, or set `unbound = \"untypable\"` if that is the point"
            .to_owned(),
    }
}
