//! Prints types, equations and substitutions in one course's notation.

use serde::Deserialize;

use super::substitution::Substitution;
use super::{Equation, Head, Predicate, Scheme, Sort, Type};
use crate::base::text::join;
use crate::base::{Name, Span};
use crate::syntax::types::Context;

/// The `[print]` table of a dialect's file.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Notation {
    pub arrow: String,
    /// The sign between factors, or `,` for tuples in brackets.
    pub product: String,
    pub bracket_lists: bool,
    pub application: Application,
    pub variables: Variables,
    /// How a substitution is written, with `X` for the variable and `T` for its type.
    pub binding: String,
    pub equals: String,
    pub turnstile: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Application {
    /// `a tree`
    Postfix,
    /// `Tree a`
    Prefix,
    /// `Tree(a)`
    Call,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Variables {
    Letters,
    Quoted,
    Greek,
    Capitals,
    Numbered,
}

/// A printed scheme, with the place of each predicate and of each of the body's [`Type::subtrees`].
#[derive(Debug, Default)]
pub struct Printed {
    pub text: String,
    pub predicates: Vec<Span>,
    pub subtrees: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Arrow,
    Sum,
    Product,
    Application,
    Atom,
}

impl Notation {
    pub fn ty(&self, ty: &Type) -> String {
        let mut printed = Printed::default();
        self.write(ty, Tightness::Arrow, &mut printed);
        printed.text
    }

    pub fn scheme(&self, scheme: &Scheme) -> String {
        match (&scheme.bound[..], self.variables) {
            ([], _) => self.laid_out(scheme).text,
            (bound, Variables::Letters | Variables::Quoted) => {
                format!("forall {}. {}", bound.join(" "), self.laid_out(scheme).text)
            }
            (bound, _) => format!("∀{}. {}", bound.join(", "), self.laid_out(scheme).text),
        }
    }

    /// The scheme without its quantifier.
    pub fn laid_out(&self, scheme: &Scheme) -> Printed {
        let mut printed = Printed::default();
        let several = scheme.predicates.len() > 1;
        for (index, predicate) in scheme.predicates.iter().enumerate() {
            printed.text.push_str(if index > 0 {
                ", "
            } else if several {
                "("
            } else {
                ""
            });
            let start = printed.text.len();
            printed.text.push_str(&self.predicate(predicate));
            printed.predicates.push(Span::new(start, printed.text.len()));
        }
        if !scheme.predicates.is_empty() {
            printed.text.push_str(if several { ") => " } else { " => " });
        }
        self.write(&scheme.body, Tightness::Arrow, &mut printed);
        printed
    }

    pub fn predicate(&self, predicate: &Predicate) -> String {
        let mut printed = Printed { text: format!("{} ", predicate.class), ..Printed::default() };
        self.write(&predicate.subject, Tightness::Atom, &mut printed);
        printed.text
    }

    pub fn equation(&self, equation: &Equation) -> String {
        format!("{} {} {}", self.ty(&equation.left), self.equals, self.ty(&equation.right))
    }

    pub fn equations(&self, equations: &[Equation]) -> String {
        format!("{{{}}}", join(equations.iter().map(|equation| self.equation(equation)), ", "))
    }

    pub fn substitution(&self, substitution: &Substitution) -> String {
        let (open, rest) = self.binding.split_at(1);
        let (pattern, close) = rest.split_at(rest.len() - 1);
        let binding = |(variable, ty): &(Name, Type)| {
            join(pattern.split('T').map(|piece| piece.replace('X', variable)), &self.ty(ty))
        };
        format!("{open}{}{close}", join(substitution.bindings().iter().map(binding), ", "))
    }

    /// `x : τ, y : σ`, or `∅`.
    pub fn context(&self, entries: &Context) -> String {
        if entries.is_empty() {
            return "∅".to_owned();
        }
        join(entries.iter().map(|(name, scheme)| format!("{name} : {}", self.scheme(scheme))), ", ")
    }

    /// The course's name for its variable number `index`, counting from 0.
    pub fn variable(&self, index: usize, sort: Sort) -> Name {
        let lettered = |alphabet: &str| {
            let letters = alphabet.chars().count();
            let letter = alphabet.chars().nth(index % letters).unwrap_or('a');
            if index < letters { letter.to_string() } else { format!("{letter}{}", index / letters) }
        };
        let latin = "abcdefghijklmnopqrstuvwxyz";
        Name::from(match (sort, self.variables) {
            (Sort::Equality, _) => format!("''{}", lettered(latin)),
            (Sort::Weak, _) => format!("_{}", lettered(latin)),
            (Sort::Ordinary, Variables::Letters) => lettered(latin),
            (Sort::Ordinary, Variables::Quoted) => format!("'{}", lettered(latin)),
            (Sort::Ordinary, Variables::Greek) => lettered("αβγδεζηθ"),
            (Sort::Ordinary, Variables::Capitals) => lettered("XYZWVU"),
            (Sort::Ordinary, Variables::Numbered) => format!("X{}", index + 1),
        })
    }

    /// The course's variable names in order, leaving out those that are `taken` under any sigil.
    pub fn fresh_variables<'a>(&'a self, taken: &[Name]) -> impl FnMut(Sort) -> Name + use<'a> {
        let bare = |name: &str| Name::from(name.trim_matches(['\'', '_']));
        let taken: rustc_hash::FxHashSet<Name> = taken.iter().map(|name| bare(name)).collect();
        let mut index = 0;
        move |sort| loop {
            let name = self.variable(index, sort);
            index += 1;
            if !taken.contains(&bare(&name)) {
                return name;
            }
        }
    }

    fn write(&self, ty: &Type, wanted: Tightness, out: &mut Printed) {
        let needs_brackets = self.tightness(ty) < wanted;
        out.text.push_str(if needs_brackets { "(" } else { "" });
        let (slot, start) = (out.subtrees.len(), out.text.len());
        out.subtrees.push(Span::default());
        match (&ty.head, &ty.arguments[..]) {
            (Head::Arrow, [from, to]) => {
                self.write(from, Tightness::Sum, out);
                out.text.extend([" ", &self.arrow, " "]);
                self.write(to, Tightness::Arrow, out);
            }
            (Head::Sum, [_, _]) => self.write_all(["", " + ", ""], ty, Tightness::Product, out),
            (Head::List, [_]) if self.bracket_lists => self.write_all(["[", "", "]"], ty, Tightness::Arrow, out),
            (Head::Tuple(width), parts) if *width == parts.len() && *width > 0 => match self.product.as_str() {
                "," => self.write_all(["(", ", ", ")"], ty, Tightness::Arrow, out),
                sign => self.write_all(["", &format!(" {sign} "), ""], ty, Tightness::Application, out),
            },
            (head, []) => out.text.push_str(&self.head(head)),
            (head, arguments) => {
                let name = self.head(head);
                match self.application {
                    Application::Prefix => self.write_all([&format!("{name} "), " ", ""], ty, Tightness::Atom, out),
                    Application::Call => self.write_all([&format!("{name}("), ", ", ")"], ty, Tightness::Arrow, out),
                    Application::Postfix if arguments.len() == 1 => {
                        self.write_all(["", "", &format!(" {name}")], ty, Tightness::Application, out);
                    }
                    Application::Postfix => {
                        self.write_all(["(", ", ", &format!(") {name}")], ty, Tightness::Arrow, out)
                    }
                }
            }
        }
        out.subtrees[slot] = Span::new(start, out.text.len());
        out.text.push_str(if needs_brackets { ")" } else { "" });
    }

    fn write_all(&self, [open, between, close]: [&str; 3], ty: &Type, wanted: Tightness, out: &mut Printed) {
        for (index, argument) in ty.arguments.iter().enumerate() {
            out.text.push_str(if index == 0 { open } else { between });
            self.write(argument, wanted, out);
        }
        out.text.push_str(close);
    }

    fn tightness(&self, ty: &Type) -> Tightness {
        match (&ty.head, ty.arguments.len()) {
            (_, 0) => Tightness::Atom,
            (Head::Arrow, 2) => Tightness::Arrow,
            (Head::Sum, 2) => Tightness::Sum,
            (Head::Tuple(width), given) if *width == given && self.product == "," => Tightness::Atom,
            (Head::Tuple(width), given) if *width == given => Tightness::Product,
            (Head::List, _) if self.bracket_lists => Tightness::Atom,
            _ => Tightness::Application,
        }
    }

    fn head(&self, head: &Head) -> String {
        match head {
            Head::Variable(name) if name.starts_with('%') => "_".to_owned(),
            Head::Variable(name) | Head::Named(name) => name.to_string(),
            Head::Arrow => "(->)".to_owned(),
            Head::Sum => "(+)".to_owned(),
            Head::List => if self.bracket_lists { "[]" } else { "list" }.to_owned(),
            Head::Tuple(0) if self.application == Application::Postfix => "unit".to_owned(),
            Head::Tuple(width) => format!("({})", ",".repeat(width.saturating_sub(1))),
        }
    }
}
