//! Holds a submitted type and constraints to those that the course's rules generate.

use super::unifier::images;
use crate::answer::constraints::ConstrainedType;
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::compare::constraint_sets::{are_same, essential};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::Assessment;
use crate::feedback::constraints::ConstraintsFinding;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::question::Setup;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::{Context, Type};
use crate::textbook::algorithm_of;
use crate::textbook::constraints::{Stopped, generate};
use crate::textbook::unification::most_general_unifier;

pub struct ReferenceConstraints {
    pub constrained: ConstrainedType,
    follows_notes: bool,
    /// The variables that the question has named, which no answer may rename.
    pub fixed: Vec<Name>,
}

impl ReferenceConstraints {
    pub fn new(term: &Term, context: &Context, language: &Language) -> Result<ReferenceConstraints, Stopped> {
        let generated = generate(language, algorithm_of(language).rules(), term, context)?;
        let mut fixed = context.free_variables();
        fixed.extend(term.annotation_variables());
        let constrained = ConstrainedType { ty: generated.derivation.ty, equations: generated.equations };
        Ok(ReferenceConstraints { constrained, follows_notes: generated.follows_notes, fixed })
    }

    /// The same, noting an error if the exercise cannot be asked this way.
    pub fn for_exercise(
        given: &GivenTerm,
        term: &Term,
        context: &Context,
        setup: &Setup<'_>,
    ) -> Option<ReferenceConstraints> {
        if given.language.let_rule != LetRule::Mono
            && let Some(found) = given.term.subterms().find(|term| matches!(term.kind, TermKind::Let(..)))
        {
            let error = given.text.error_at(found.span, "a polymorphic `let` has no one set of constraints");
            setup
                .diagnostics()
                .add(error.help("set `let = \"mono\"` in this exercise's `language`, or ask for the type"));
            return None;
        }
        let message = match ReferenceConstraints::new(term, context, &given.language) {
            Ok(reference) => return Some(reference),
            Err(Stopped::Unbound(name)) => format!("`{name}` is not defined"),
            Err(Stopped::Limit(limit)) => format!("generating the constraints is past {limit}"),
        };
        setup.diagnostics().add(given.text.error(message));
        None
    }

    /// Lets an answer call these variables what it likes.
    pub fn free(&mut self, variables: &[Name]) {
        self.fixed.retain(|variable| !variables.contains(variable));
    }

    pub fn assess(&self, submitted: &ConstrainedType, language: &Language) -> Result<Assessment, Limit> {
        let reference = &self.constrained;
        let matched = are_same(
            (&submitted.ty, &submitted.equations),
            (&reference.ty, &reference.equations),
            &self.fixed,
            &mut Budget::default(),
        );
        let (solves_alike, both_fail) = match (self.solve(submitted)?, self.solve(reference)?) {
            (Some(one), Some(other)) => {
                (matches!(Comparer::new(language).relate_all(one, other), Relation::Same), false)
            }
            (one, other) => (false, one.is_none() && other.is_none()),
        };
        if matched == Ok(true) || (!self.follows_notes && solves_alike) {
            return Ok(Assessment::correct());
        }
        if !self.follows_notes && both_fail {
            return Ok(Assessment::correct().doubted(
                "the notes give no rule for part of this term, and all that could be checked is that these \
                 constraints have no solution either",
            ));
        }
        if solves_alike || both_fail {
            matched?;
        }
        let submitted = essential(&submitted.equations).len();
        let reference = essential(&reference.equations).len();
        Ok(Assessment::wrong(if solves_alike {
            ConstraintsFinding::AlreadySolved
        } else if self.follows_notes && submitted != reference {
            ConstraintsFinding::OtherCount { submitted, reference }
        } else {
            ConstraintsFinding::Differs
        }))
    }

    /// What the most general solution makes of the fixed variables and of the type, if there is a solution.
    fn solve(&self, constrained: &ConstrainedType) -> Result<Option<Vec<Type>>, Limit> {
        let Some(unifier) = most_general_unifier(&constrained.equations)? else { return Ok(None) };
        let mut row = images(&self.fixed, &unifier);
        row.push(unifier.apply_within(&constrained.ty, &mut Budget::default())?);
        Ok(Some(row))
    }
}
