//! Prints types, equations and substitutions in one course's notation.

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::substitution::Substitution;
use super::{Context, Equation, Head, Predicate, Scheme, Sort, Type};
use crate::base::text::join;
use crate::base::{Name, Span};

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

/// How tightly a printed type holds together. It needs brackets where a tighter one is required.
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
        let unquantified = self.laid_out(scheme).text;
        if scheme.bound.is_empty() {
            return unquantified;
        }
        match self.variables {
            Variables::Letters | Variables::Quoted => format!("forall {}. {unquantified}", scheme.bound.join(" ")),
            Variables::Greek | Variables::Capitals | Variables::Numbered => {
                format!("∀{}. {unquantified}", scheme.bound.join(", "))
            }
        }
    }

    /// The scheme without its quantifier.
    pub fn laid_out(&self, scheme: &Scheme) -> Printed {
        let mut printed = Printed::default();
        if !scheme.predicates.is_empty() {
            self.write_predicates(&scheme.predicates, &mut printed);
            printed.text.push_str(" => ");
        }
        self.write(&scheme.body, Tightness::Arrow, &mut printed);
        printed
    }

    /// `Eq a` or `(Eq a, Ord b)`
    fn write_predicates(&self, predicates: &[Predicate], out: &mut Printed) {
        let needs_brackets = predicates.len() > 1;
        if needs_brackets {
            out.text.push('(');
        }
        for (index, predicate) in predicates.iter().enumerate() {
            if index > 0 {
                out.text.push_str(", ");
            }
            let start = out.text.len();
            out.text.push_str(&self.predicate(predicate));
            out.predicates.push(Span::new(start, out.text.len()));
        }
        if needs_brackets {
            out.text.push(')');
        }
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
        let mut bindings = Vec::new();
        for (variable, ty) in substitution.bindings() {
            // The pattern is split first, since the variable's own name may have a `T` in it.
            let around_type = pattern.split('T').map(|piece| piece.replace('X', variable));
            bindings.push(join(around_type, &self.ty(ty)));
        }
        format!("{open}{}{close}", bindings.join(", "))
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
        const LATIN: &str = "abcdefghijklmnopqrstuvwxyz";
        let name = match (sort, self.variables) {
            (Sort::Equality, _) => format!("''{}", lettered(LATIN, index)),
            (Sort::Weak, _) => format!("_{}", lettered(LATIN, index)),
            (Sort::Ordinary, Variables::Letters) => lettered(LATIN, index),
            (Sort::Ordinary, Variables::Quoted) => format!("'{}", lettered(LATIN, index)),
            (Sort::Ordinary, Variables::Greek) => lettered("αβγδεζηθ", index),
            (Sort::Ordinary, Variables::Capitals) => lettered("XYZWVU", index),
            (Sort::Ordinary, Variables::Numbered) => format!("X{}", index + 1),
        };
        Name::from(name)
    }

    /// The course's variable names in order, leaving out those that are `taken` under any sigil.
    pub fn fresh_variables<'a>(&'a self, taken: &[Name]) -> impl FnMut(Sort) -> Name + use<'a> {
        let taken = taken.iter().map(|name| Name::from(without_sigil(name))).collect();
        let mut supply = FreshVariables { notation: self, taken, index: 0 };
        move |sort| supply.next(sort)
    }

    fn write(&self, ty: &Type, required: Tightness, out: &mut Printed) {
        let needs_brackets = self.tightness(ty) < required;
        if needs_brackets {
            out.text.push('(');
        }
        // A parent is listed before its children, but where it ends is known only after them.
        let slot = out.subtrees.len();
        out.subtrees.push(Span::default());
        let start = out.text.len();
        self.write_without_brackets(ty, out);
        out.subtrees[slot] = Span::new(start, out.text.len());
        if needs_brackets {
            out.text.push(')');
        }
    }

    fn write_without_brackets(&self, ty: &Type, out: &mut Printed) {
        let arguments = &ty.arguments[..];
        match (&ty.head, arguments) {
            (head, []) => out.text.push_str(&self.head(head)),
            (Head::Arrow, [from, to]) => {
                self.write(from, Tightness::Sum, out);
                out.text.extend([" ", &self.arrow, " "]);
                self.write(to, Tightness::Arrow, out);
            }
            (Head::Sum, [_, _]) => self.write_separated(arguments, " + ", Tightness::Product, out),
            (Head::List, [element]) if self.bracket_lists => {
                out.text.push('[');
                self.write(element, Tightness::Arrow, out);
                out.text.push(']');
            }
            (Head::Tuple(width), _) if *width == arguments.len() => self.write_product(arguments, out),
            (head, _) => self.write_application(&self.head(head), arguments, out),
        }
    }

    fn write_product(&self, factors: &[Type], out: &mut Printed) {
        if self.product == "," {
            self.write_in_brackets(factors, out);
        } else {
            self.write_separated(factors, &format!(" {} ", self.product), Tightness::Application, out);
        }
    }

    fn write_application(&self, name: &str, arguments: &[Type], out: &mut Printed) {
        match self.application {
            Application::Prefix => {
                out.text.extend([name, " "]);
                self.write_separated(arguments, " ", Tightness::Atom, out);
            }
            Application::Call => {
                out.text.push_str(name);
                self.write_in_brackets(arguments, out);
            }
            Application::Postfix => {
                match arguments {
                    [only] => self.write(only, Tightness::Application, out),
                    several => self.write_in_brackets(several, out),
                }
                out.text.extend([" ", name]);
            }
        }
    }

    /// `(σ, τ)`
    fn write_in_brackets(&self, types: &[Type], out: &mut Printed) {
        out.text.push('(');
        self.write_separated(types, ", ", Tightness::Arrow, out);
        out.text.push(')');
    }

    fn write_separated(&self, types: &[Type], separator: &str, required: Tightness, out: &mut Printed) {
        for (index, ty) in types.iter().enumerate() {
            if index > 0 {
                out.text.push_str(separator);
            }
            self.write(ty, required, out);
        }
    }

    fn tightness(&self, ty: &Type) -> Tightness {
        match (&ty.head, ty.arguments.len()) {
            (_, 0) => Tightness::Atom,
            (Head::Arrow, 2) => Tightness::Arrow,
            (Head::Sum, 2) => Tightness::Sum,
            (Head::Tuple(width), given) if *width == given => {
                if self.product == "," {
                    Tightness::Atom
                } else {
                    Tightness::Product
                }
            }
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
            Head::List if self.bracket_lists => "[]".to_owned(),
            Head::List => "list".to_owned(),
            Head::Tuple(0) if self.application == Application::Postfix => "unit".to_owned(),
            Head::Tuple(width) => format!("({})", ",".repeat(width.saturating_sub(1))),
        }
    }
}

struct FreshVariables<'a> {
    notation: &'a Notation,
    /// Names that are in use, without their sigils.
    taken: FxHashSet<Name>,
    index: usize,
}

impl FreshVariables<'_> {
    fn next(&mut self, sort: Sort) -> Name {
        loop {
            let name = self.notation.variable(self.index, sort);
            self.index += 1;
            if !self.taken.contains(without_sigil(&name)) {
                return name;
            }
        }
    }
}

fn without_sigil(name: &str) -> &str {
    name.trim_matches(['\'', '_'])
}

/// The letters of the alphabet in turn, then each again with 1 after it, and so on.
fn lettered(alphabet: &str, index: usize) -> String {
    let letters = alphabet.chars().count();
    let letter = alphabet.chars().nth(index % letters).unwrap_or('a');
    let round = index / letters;
    if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
}
