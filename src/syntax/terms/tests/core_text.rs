//! Prints core terms with every bracket, whatever language they were written in.
//!
//! A global is `@name` and a built-in is `%name`. A constructor that must have its arguments is `Name<arguments>`,
//! and a literal pattern shows only its kind.

use crate::base::text::join;
use crate::syntax::terms::{Binding, Clause, Datatype, Group, Pattern, PatternKind, Program, Term, TermKind};
use crate::syntax::types::printer::Notation;

struct Printer<'a> {
    notation: &'a Notation,
}

/// The datatypes, the groups and the result, with `; ` between them.
pub fn program(program: &Program, notation: &Notation) -> String {
    let printer = Printer { notation };
    let mut phrases = Vec::new();
    for datatype in &program.datatypes {
        phrases.push(printer.datatype(datatype));
    }
    for group in &program.groups {
        phrases.push(printer.group(group));
    }
    if let Some(result) = &program.result {
        phrases.push(printer.term(result));
    }
    join(phrases, "; ")
}

pub fn term(term: &Term, notation: &Notation) -> String {
    Printer { notation }.term(term)
}

impl Printer<'_> {
    fn term(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Variable(text) | TermKind::Literal(_, text) => text.to_string(),
            TermKind::Global(name) => format!("@{name}"),
            TermKind::Builtin(builtin) => builtin.spelling().to_string(),
            TermKind::Lambda(pattern, body) => format!("(λ{}. {})", self.pattern(pattern), self.term(body)),
            TermKind::Rec(pattern, body) => format!("(rec {}. {})", self.pattern(pattern), self.term(body)),
            TermKind::Apply(..) => format!("({})", self.application(term)),
            TermKind::Infix(parts) => {
                let [operator, left, right] = &**parts;
                format!("({})", self.terms([left, operator, right], " "))
            }
            TermKind::If(parts) => format!("(if {})", self.terms(parts.iter(), " ")),
            TermKind::Let(group, body) => format!("({} in {})", self.group(group), self.term(body)),
            TermKind::Tuple(parts) => format!("({})", self.terms(parts, ", ")),
            TermKind::List(elements) => format!("[{}]", self.terms(elements, ", ")),
            TermKind::Match(subject, clauses) => format!("(match {} {})", self.term(subject), self.clauses(clauses)),
            TermKind::Cases(clauses) => self.clauses(clauses),
            TermKind::Annotated(inner, scheme) => format!("({} : {})", self.term(inner), self.notation.scheme(scheme)),
            TermKind::Construct(name, argument) => format!("{name}<{}>", self.terms(argument.as_deref(), "")),
            TermKind::Select(component) => format!("#{component}"),
            TermKind::Form(form, names, terms) => {
                let mut holes: Vec<String> = names.iter().map(|name| self.pattern(name)).collect();
                holes.extend(terms.iter().map(|term| self.term(term)));
                format!("`{}`<{}>", form.syntax, join(holes, ", "))
            }
        }
    }

    fn application(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Apply(function, argument) => format!("{} {}", self.application(function), self.term(argument)),
            _ => self.term(term),
        }
    }

    fn terms<'t>(&self, terms: impl IntoIterator<Item = &'t Term>, separator: &str) -> String {
        join(terms.into_iter().map(|term| self.term(term)), separator)
    }

    fn clauses(&self, clauses: &[Clause]) -> String {
        let mut texts = Vec::new();
        for clause in clauses {
            texts.push(format!("{} -> {}", self.patterns(&clause.patterns, " "), self.term(&clause.body)));
        }
        format!("{{{}}}", join(texts, " | "))
    }

    fn group(&self, group: &Group) -> String {
        let keyword = if group.is_recursive { "rec" } else { "let" };
        format!("{keyword} {}", join(group.bindings.iter().map(|binding| self.binding(binding)), " and "))
    }

    fn binding(&self, binding: &Binding) -> String {
        let mut bound = self.pattern(&binding.pattern);
        if let Some(signature) = &binding.signature {
            bound = format!("{bound} :: {}", self.notation.scheme(signature));
        }
        format!("{bound} = {}", self.term(&binding.value))
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match &pattern.kind {
            PatternKind::Wildcard => "_".to_owned(),
            PatternKind::Name(name) => name.to_string(),
            PatternKind::Literal(literal) => format!("{literal:?}"),
            PatternKind::Tuple(parts) => format!("({})", self.patterns(parts, ", ")),
            PatternKind::List(elements) => format!("[{}]", self.patterns(elements, ", ")),
            PatternKind::Construct(name, arguments) => format!("{name}<{}>", self.patterns(arguments, ", ")),
            PatternKind::Alias(parts) => format!("({})", self.patterns(&**parts, " as ")),
            PatternKind::Or(sides) => format!("({})", self.patterns(&**sides, " | ")),
            PatternKind::Typed(inner, ty) => format!("({} : {})", self.pattern(inner), self.notation.ty(ty)),
        }
    }

    fn patterns(&self, patterns: &[Pattern], separator: &str) -> String {
        join(patterns.iter().map(|pattern| self.pattern(pattern)), separator)
    }

    fn datatype(&self, datatype: &Datatype) -> String {
        let mut variants = Vec::new();
        for variant in &datatype.variants {
            let fields = variant.fields.iter().map(|field| self.notation.ty(field));
            variants.push(format!("{}<{}>", variant.constructor, join(fields, ", ")));
        }
        let mut text = format!("data {}/{} = {}", datatype.name, datatype.parameters.len(), join(variants, " | "));
        if !datatype.deriving.is_empty() {
            text.push_str(&format!(" deriving {}", join(&datatype.deriving, ", ")));
        }
        text
    }
}
