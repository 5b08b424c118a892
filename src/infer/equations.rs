//! A record of the equations that the engine solves, for the worked solutions of the real languages.

use rustc_hash::FxHashMap;

use super::TypingProblem;
use super::arena::Id;
use super::engine::{Engine, Expected};
use super::error::Site;
use super::export::Exporter;
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::syntax::types::Equation;

/// An equation, and the subterm that asked for it.
pub struct LocatedEquation {
    pub span: Span,
    pub equation: Equation,
}

#[derive(Default)]
pub struct EquationLog {
    equations: Vec<LocatedEquation>,
    /// The names of variables, which stay the same from one equation to the next.
    names: FxHashMap<Id, Name>,
}

impl TypingProblem<'_> {
    /// The equations that the engine solves, in order and up to any that fails.
    pub fn equations(self) -> Vec<LocatedEquation> {
        let mut engine = Engine::new(self);
        if engine.type_declarations().is_err() {
            return Vec::new();
        }
        engine.equation_log = Some(EquationLog::default());
        // A failure is the caller's to report, from `infer`; here it only ends the list.
        let _outcome = engine.type_term();
        engine.equation_log.unwrap_or_default().equations
    }
}

impl Engine<'_> {
    /// Adds `found = expected` to the log, if one is being kept.
    pub fn log_equation(&mut self, found: Id, expected: Expected, span: Span) -> Result<(), Limit> {
        let Some(mut log) = self.equation_log.take() else { return Ok(()) };
        let outcome = log.add(self, found, expected, span);
        self.equation_log = Some(log);
        outcome
    }
}

impl EquationLog {
    fn add(&mut self, engine: &mut Engine<'_>, found: Id, expected: Expected, span: Span) -> Result<(), Limit> {
        // Naming the type of a subterm is not yet a constraint on it.
        let is_new = engine.arena.is_unknown(expected.ty) && !self.names.contains_key(&engine.arena.find(expected.ty));
        if is_new && matches!(expected.site, Site::Free | Site::Pattern) {
            return Ok(());
        }
        let mut exporter = Exporter::for_equations(engine).continuing(std::mem::take(&mut self.names));
        let equation = Equation::new(exporter.ty(found)?, exporter.ty(expected.ty)?);
        self.names = exporter.into_names();
        engine.arena.budget.spend(equation.size() + self.names.len())?;
        self.equations.push(LocatedEquation { span, equation });
        Ok(())
    }
}
