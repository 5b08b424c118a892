//! Builds a [`Language`] from a dialect and the settings on top of it. Inner settings win, and lists add up.

use std::sync::Arc;

use super::classes::Classes;
use super::dialect::{self, BuiltinType, Dialect, Literals};
use super::settings::{Annotations, LetRule, Settings, Unbound};
use super::{Constant, ConstantKind, Language};
use crate::base::Name;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::text::help_with_choices;
use crate::syntax::terms::forms::Form;
use crate::syntax::terms::grammar::{Constructor, Family, Grammar, Role};
use crate::syntax::terms::{Builtin, Group};
use crate::syntax::types::names::Meaning;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Head, Scheme, Type};

/// An entry of `types`, split into words.
struct TypeHeader<'a> {
    name: &'a str,
    parameters: Vec<&'a str>,
}

impl Language {
    /// The language that `layers` describe, outermost first, or nothing if they have an error.
    pub fn resolve(layers: &[&Settings], diagnostics: &Diagnostics) -> Option<Language> {
        let errors_before = diagnostics.errors();
        let chosen = innermost(layers, |layer| layer.dialect.as_ref());
        let name = chosen.map_or(dialect::DEFAULT, |text| text.value.as_str());
        let Some(dialect) = Dialect::load(name, diagnostics) else {
            if let Some(text) = chosen {
                diagnostics.add(unknown_dialect(text));
            }
            return None;
        };
        let dialect_layers: Vec<&Settings> = dialect.layers.iter().collect();
        let all_layers = [&dialect_layers, layers].concat();

        let mut language = Language::bare(name, &dialect, &all_layers);
        language.add_layers(&dialect_layers, &dialect.constructors, diagnostics);
        language.literals = language.read_literals(&dialect.literals);
        language.add_builtins(&dialect.builtins, diagnostics);
        language.set_constant_kinds(&dialect);
        for text in layers.iter().flat_map(|layer| &layer.constants) {
            language.grammar.qualified_names.extend(qualified_name_of(text));
        }
        language.add_layers(layers, &[], diagnostics);
        if let Some(numerals) = innermost(&all_layers, |layer| layer.numerals.as_ref()) {
            diagnostics.note(language.set_numerals(numerals));
        }
        if diagnostics.errors() > errors_before {
            return None;
        }
        Some(language)
    }

    /// All syntax and all types come before the constants, so that constants and declarations can use each other.
    fn add_layers(&mut self, layers: &[&Settings], constructors: &[Text], diagnostics: &Diagnostics) {
        for text in layers.iter().flat_map(|layer| &layer.types) {
            diagnostics.note(self.add_type(text));
        }
        self.add_other_spellings();
        for text in constructors {
            diagnostics.note(self.add_constructor(text));
        }
        let constants: Vec<&Text> = layers.iter().flat_map(|layer| &layer.constants).collect();
        for text in &constants {
            self.add_operator_of(text);
        }
        for layer in layers {
            let inherited = self.grammar.forms.clone();
            for (syntax, means) in &layer.forms {
                diagnostics.note(self.add_form(syntax, means, &inherited));
            }
            for text in &layer.declarations {
                diagnostics.note(self.add_declarations(text));
            }
        }
        for text in constants {
            diagnostics.note(self.add_constant(text));
        }
    }

    fn add_builtins(&mut self, builtins: &[BuiltinType], diagnostics: &Diagnostics) {
        for entry in builtins {
            if let Some(scheme) = diagnostics.note(self.read_scheme_in(&entry.ty)) {
                self.builtins.insert(entry.builtin, scheme);
            }
        }
    }

    fn set_numerals(&mut self, text: &Text) -> Result<(), Diagnostic> {
        self.literals.int = self.read_scheme_in(text)?;
        Ok(())
    }

    fn read_scheme_in(&self, text: &Text) -> Result<Scheme, Diagnostic> {
        self.read_scheme(&text.value).map_err(|error| error.within(text))
    }

    /// This comes before a course's own constants, so that one that replaces the dialect's is ordinary.
    fn set_constant_kinds(&mut self, dialect: &Dialect) {
        for (name, kind) in &dialect.constant_kinds {
            let constant = self.constants.get_mut(name).expect("a dialect gives kinds only to its own constants");
            constant.kind = *kind;
        }
    }

    /// The language with its rules chosen, and as yet with no types or constants of its own.
    fn bare(name: &str, dialect: &Dialect, layers: &[&Settings]) -> Language {
        let mut grammar = Grammar { style: dialect.style.clone(), ..Grammar::default() };
        grammar.types.higher_kinded = dialect.style.family == Family::Haskell;
        grammar.types.letter_x_is_product = dialect.working.letter_x_is_product;
        grammar.types.declare_type("list".into(), 1);
        for class in &dialect.classes {
            grammar.types.declare(class.name.clone(), 0, Meaning::Class);
        }
        // The types of literals cannot be read until the dialect's types have been declared.
        let unset = Scheme::from(Type::tuple(Vec::new()));
        Language {
            dialect: name.into(),
            grammar,
            notation: dialect.notation.clone(),
            let_rule: innermost(layers, |layer| layer.let_rule).unwrap_or(LetRule::Poly),
            annotations: innermost(layers, |layer| layer.annotations).unwrap_or(Annotations::Flexible),
            unbound: innermost(layers, |layer| layer.unbound).unwrap_or(Unbound::Error),
            typing: dialect.typing.clone(),
            working: dialect.working.clone(),
            constants: Default::default(),
            builtins: Default::default(),
            classes: Classes::from_files(&dialect.classes),
            covariant: Default::default(),
            definitions: Vec::new(),
            literals: Literals { int: unset.clone(), bool: unset, float: None, char: None, string: None },
        }
    }

    /// Declares `Tree a`, `Tree(a)` or `'a tree`.
    fn add_type(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let header = TypeHeader::split(&text.value);
        if !is_word(header.name) || !header.parameters.iter().all(|word| self.may_be_type_parameter(word)) {
            let diagnostic = text.error("this is not a type's name with its parameters");
            return Err(diagnostic.help("write it like `Prop`, `Tree a` or `'a tree`"));
        }
        let arity = header.parameters.len();
        if let Some(known) = self.grammar.types.lookup(header.name)
            && known.arity == arity
            && matches!(known.meaning, Meaning::Constructor(_))
        {
            // The language has this type already, perhaps in another spelling.
            return Ok(());
        }
        self.grammar.types.declare_type(header.name.into(), arity);
        Ok(())
    }

    fn may_be_type_parameter(&self, word: &str) -> bool {
        is_word(word.trim_start_matches('\'')) && self.grammar.types.find_exact(word).is_none()
    }

    /// Declares `boolean`, and in the MLs `unit`, unless the language has a type of that name.
    fn add_other_spellings(&mut self) {
        let types = &mut self.grammar.types;
        if types.lookup("boolean").is_none()
            && let Some(bool) = types.lookup("bool")
        {
            types.declare("boolean".into(), 0, bool.meaning.clone());
        }
        let is_ml = matches!(self.grammar.style.family, Family::Ocaml | Family::Sml);
        if is_ml && types.lookup("unit").is_none() {
            types.declare("unit".into(), 0, Meaning::Constructor(Head::Tuple(0)));
        }
    }

    /// Reads `name : τ`, as in `constants` and an exercise's `context`.
    pub fn read_assumption(&self, text: &Text) -> Result<(Name, Scheme), Diagnostic> {
        let assumption = self.type_parser(&text.value).all(TypeParser::assumption);
        let (name, scheme) = assumption.map_err(|error| error.within(text))?;
        Ok((self.grammar.spelling(name), scheme))
    }

    /// Makes the name in `(name) : τ` an infix operator.
    pub fn add_operator_of(&mut self, text: &Text) {
        let Some(after_bracket) = text.value.trim_start().strip_prefix('(') else { return };
        let Some((written, _)) = after_bracket.split_once(')') else { return };
        let name = self.grammar.spelling(written.trim().into());
        self.grammar.add_operator(&name);
    }

    fn add_constant(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let (name, scheme) = self.read_assumption(text)?;
        // A course that changes the type of `-` needs a way to change that of `%negate` with it.
        if let Some(builtin) = Builtin::from_spelling(&name) {
            self.builtins.insert(builtin, scheme);
        } else {
            self.constants.insert(name, Constant { scheme, fields: None, kind: ConstantKind::Ordinary });
        }
        Ok(())
    }

    fn add_constructor(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let (name, scheme) = self.read_assumption(text)?;
        self.add_operator_of(text);
        self.grammar.constructors.insert(name.clone(), Constructor { is_only_one: false });
        let (parameters, _) = scheme.body.uncurried();
        let fields = Some(parameters.len());
        self.constants.insert(name, Constant { scheme, fields, kind: ConstantKind::Constructor });
        Ok(())
    }

    /// Adds a form. It replaces one of the same syntax from an outer layer, which is among the `inherited`.
    fn add_form(&mut self, syntax: &Text, means: &Text, inherited: &[Arc<Form>]) -> Result<(), Diagnostic> {
        let form = Form::define(syntax, means, &self.grammar)?;
        for outer in inherited {
            if outer.has_syntax_of(&form) {
                self.grammar.forms.retain(|kept| !Arc::ptr_eq(kept, outer));
            }
        }
        if let Some(other) = self.grammar.forms.iter().find(|other| !other.is_distinct_from(&form)) {
            let diagnostic = syntax.error(format!("this form is ambiguous with `{}`", other.syntax));
            return Err(diagnostic.help("two forms may begin alike only if they first differ in a word or sign"));
        }
        self.grammar.forms.push(Arc::new(form));
        Ok(())
    }

    fn add_declarations(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let mut program = self.grammar.parse(&text.value, Role::Declarations).map_err(|error| error.within(text))?;
        // Haskell's definitions have a result too: the first name that they define.
        if self.grammar.style.family != Family::Haskell
            && let Some(term) = &program.result
        {
            return Err(text.error_at(term.span, "this is a term, not a declaration").help("give it a name"));
        }
        if let Some(grammar) = program.grammar.take() {
            self.grammar = grammar;
        }
        self.add_datatypes(&program.datatypes).map_err(|error| error.within(text))?;
        for group in &mut program.groups {
            self.attach_earlier_signatures(group);
        }
        if !program.groups.is_empty() {
            self.definitions.push((text.clone(), program.groups));
        }
        Ok(())
    }

    /// A signature in one entry of `declarations` holds for the definition in the next.
    fn attach_earlier_signatures(&self, group: &mut Group) {
        for earlier in self.declared_bindings() {
            let is_only_a_signature = earlier.value.as_builtin() == Some(Builtin::Next);
            if !is_only_a_signature {
                continue;
            }
            for binding in &mut group.bindings {
                if binding.signature.is_none() && binding.pattern.as_name() == earlier.pattern.as_name() {
                    binding.signature = earlier.signature.clone();
                    break;
                }
            }
        }
    }

    fn read_literals(&self, written: &Literals<String>) -> Literals<Scheme> {
        Literals {
            int: self.literal_type(&written.int),
            bool: self.literal_type(&written.bool),
            float: written.float.as_ref().map(|text| self.literal_type(text)),
            char: written.char.as_ref().map(|text| self.literal_type(text)),
            string: written.string.as_ref().map(|text| self.literal_type(text)),
        }
    }

    fn literal_type(&self, text: &str) -> Scheme {
        self.read_scheme(text).unwrap_or_else(|_| Type::named(text).into())
    }
}

/// The name in `Queue.pop : τ`, if it has a module's before it.
pub fn qualified_name_of(assumption: &Text) -> Option<Name> {
    let name = assumption.value.split(':').next()?.trim();
    if name.starts_with(char::is_uppercase) && name.contains('.') { Some(name.into()) } else { None }
}

/// The value of a setting in the innermost layer that has it.
fn innermost<'a, T>(layers: &[&'a Settings], setting: impl Fn(&'a Settings) -> Option<T>) -> Option<T> {
    layers.iter().rev().find_map(|layer| setting(layer))
}

fn unknown_dialect(name: &Text) -> Diagnostic {
    let names: Vec<&str> = dialect::names().collect();
    let help = help_with_choices(&name.value, "dialects", &names);
    name.error(format!("there is no dialect `{}`", name.value)).help(help)
}

impl TypeHeader<'_> {
    /// The name comes first in `Tree a` and `T a`, and last in `a tree` and `'a t`.
    fn split(text: &str) -> TypeHeader<'_> {
        let mut words: Vec<&str> = text.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
        let name = match words[..] {
            [] => "",
            [first, .., last] if is_postfix(first, last) => words.remove(words.len() - 1),
            _ => words.remove(0),
        };
        TypeHeader { name, parameters: words }
    }
}

/// Whether a type's header with this first and last word has its parameters before its name.
fn is_postfix(first: &str, last: &str) -> bool {
    first.starts_with('\'') || (looks_like_parameter(first) && !looks_like_parameter(last))
}

fn looks_like_parameter(word: &str) -> bool {
    let letters = word.chars().filter(|c| c.is_alphabetic()).count();
    word.starts_with('\'') || letters == 1
}

fn is_word(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}
