//! What an exercise gives, read from its table: a term in its context, or equations.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::limits::Limit;
use crate::base::toml_table::Table;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::types::Equation;
use crate::syntax::types::parser::TypeParser;
use crate::textbook::constraints::generate;
use crate::textbook::{algorithm_of, buenos_aires, with_rigid_variables};

/// An exercise as the teacher wrote it. A method gives nothing only after noting an error.
pub struct Setup<'a> {
    pub table: &'a Table<'a>,
    pub language: &'a Arc<Language>,
    /// Its `term`, or one of its `variants`.
    pub term: Option<&'a Text>,
}

impl Setup<'_> {
    pub fn diagnostics(&self) -> &Diagnostics {
        self.table.diagnostics
    }

    /// The exercise's term, in a context whose variables are rigid.
    pub fn term_in_context(&self) -> Option<GivenTerm> {
        self.read_term(false)
    }

    /// The term for a question about working, in which the context's variables are unknowns. Such questions are
    /// defined only on the teaching grammar.
    pub fn open_term(&self) -> Option<GivenTerm> {
        if !self.language.is_teaching() {
            let message = format!("this kind of question cannot be set in `{}`", self.language.dialect);
            let error = self.table.place("ask").error(message);
            self.diagnostics().add(error.help("it needs one of the five teaching dialects"));
            return None;
        }
        self.read_term(true)
    }

    fn read_term(&self, is_open: bool) -> Option<GivenTerm> {
        let Some(text) = self.term else {
            self.diagnostics().add(self.table.missing("term"));
            return None;
        };
        let context = if self.table.has("context") { self.table.texts("context")? } else { Vec::new() };
        GivenTerm::read(self.language, text, &context, is_open, self.diagnostics())
    }

    pub fn equations(&self) -> Option<Vec<Equation>> {
        let mut equations = Vec::new();
        let mut all_are_read = true;
        for text in self.table.required("equations", Table::texts)? {
            match self.diagnostics().note(read_equations(&text, self.language)) {
                Some(read) => equations.extend(read),
                None => all_are_read = false,
            }
        }
        if all_are_read { Some(equations) } else { None }
    }

    /// With `reason = true`, the equations whose failure a student's reason must describe.
    pub fn equations_for_reasons(&self, given: &GivenTerm) -> Option<Vec<Equation>> {
        if !self.flag("reason", false) {
            return None;
        }
        let language = &given.language;
        if !language.is_teaching() {
            self.diagnostics()
                .add(self.table.place("reason").error("`reason` needs one of the five teaching dialects"));
            return None;
        }
        let rules = algorithm_of(language).rules();
        let generated = if given.is_open {
            let (context, term) = buenos_aires::annotate(&given.term, &given.context, language);
            generate(language, rules, &term, &context)
        } else {
            let (term, context) = with_rigid_variables(language, &given.term, &given.context);
            generate(language, rules, &term, &context)
        };
        Some(generated.ok()?.equations)
    }

    pub fn flag(&self, key: &str, default: bool) -> bool {
        self.table.get(key).unwrap_or(default)
    }

    /// The value, unless working it out ran into a limit, which is then an error at `key`.
    pub fn within_limits<T>(&self, key: &str, result: Result<T, Limit>) -> Option<T> {
        let as_error = |limit: Limit| self.table.place(key).error(format!("solving this is past {limit}"));
        self.diagnostics().note(result.map_err(as_error))
    }
}

pub fn read_equations(text: &Text, language: &Language) -> Result<Vec<Equation>, Diagnostic> {
    language.type_parser(&text.value).all(TypeParser::equations).map_err(|error| error.within(text))
}
