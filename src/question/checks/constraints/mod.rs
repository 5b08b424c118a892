//! Holds a submitted type and constraints to those that the course's rules generate.

mod likeness;
mod solved;

use super::unifier::images;
use crate::answer::constraints::ConstrainedType;
use crate::base::limits::{Budget, Limit};
use crate::base::text::clip;
use crate::base::{Name, Span};
use crate::compare::constraint_sets::are_same;
use crate::compare::embedding::Embedding;
use crate::compare::resemblance::Resemblance;
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::Assessment;
use crate::feedback::constraints::ConstraintsFinding;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::question::Setup;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::{Context, Equation, Type};
use crate::textbook::algorithm_of;
use crate::textbook::constraints::prescribed::{Prescribed, prescribed};
use crate::textbook::constraints::{Stopped, generate};
use crate::textbook::unification::most_general_unifier;

const MOST_CHARACTERS_QUOTED: usize = 60;

pub struct ReferenceConstraints {
    pub constrained: ConstrainedType,
    term: Term,
    follows_notes: bool,
    /// What the notes' own rules generate, around any constructs for which they have none.
    prescribed: Prescribed,
    /// The variables that the question has named, which no answer may rename.
    pub fixed: Vec<Name>,
    /// The unknowns of the free names.
    unknowns_of_context: Vec<Name>,
}

/// How the most general solutions of two sets compare.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    SameSolution,
    BothFail,
    Differ,
}

impl ReferenceConstraints {
    pub fn new(term: &Term, context: &Context, language: &Language) -> Result<ReferenceConstraints, Stopped> {
        let rules = algorithm_of(language).rules();
        let generated = generate(language, rules, term, context)?;
        let prescribed = prescribed(language, rules, term, context)?;
        let mut fixed = context.free_variables();
        fixed.extend(term.annotation_variables());
        let constrained = ConstrainedType { ty: generated.derivation.ty, equations: generated.equations };
        Ok(ReferenceConstraints {
            constrained,
            term: term.clone(),
            follows_notes: generated.follows_notes,
            prescribed,
            fixed,
            unknowns_of_context: context.free_variables(),
        })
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
        let agreement = self.agreement(submitted, language)?;
        if agreement == Agreement::Differ {
            return Ok(Assessment::wrong(self.find_fault(submitted, language)));
        }
        let mut budget = Budget::default();
        if are_same(
            (&submitted.ty, &submitted.equations),
            (&reference.ty, &reference.equations),
            &self.fixed,
            &mut budget,
        )? {
            return Ok(Assessment::correct());
        }
        let is_allowed =
            !self.follows_notes && self.has_all(Some(&submitted.ty), &self.required(), submitted, &mut budget)?;
        Ok(match agreement {
            Agreement::SameSolution if !is_allowed => self.assess_equivalent(submitted, language, &mut budget)?,
            Agreement::SameSolution if self.looks_solved(submitted, language)? => Assessment::wrong(
                ConstraintsFinding::AlreadySolved,
            )
            .doubted("the notes give no rule for part of this term, and these constraints may be solved already"),
            Agreement::SameSolution if self.has_too_few_equations(submitted) => Assessment::correct().doubted(
                "the notes give no rule for part of this term, and with so few equations some may be solved already",
            ),
            Agreement::SameSolution => Assessment::correct(),
            Agreement::BothFail if is_allowed => self.assess_unsolvable(submitted, language)?,
            Agreement::BothFail | Agreement::Differ => Assessment::wrong(self.find_fault(submitted, language)),
        })
    }

    fn agreement(&self, submitted: &ConstrainedType, language: &Language) -> Result<Agreement, Limit> {
        Ok(match (self.solve(submitted)?, self.solve(&self.constrained)?) {
            (None, None) => Agreement::BothFail,
            (Some(one), Some(other)) => match Comparer::new(language).relate_all(one, other) {
                Relation::Same => Agreement::SameSolution,
                _ => Agreement::Differ,
            },
            (Some(_), None) | (None, Some(_)) => Agreement::Differ,
        })
    }

    /// Any set with a clash in it has no solution either, so these are accepted only if they look like the term's.
    fn assess_unsolvable(&self, submitted: &ConstrainedType, language: &Language) -> Result<Assessment, Limit> {
        let names = self.likeliest_names(submitted, language)?;
        let assessment = match self.resemblance(submitted, &names)? {
            Resemblance::OneSlip | Resemblance::SameProblem => Assessment::correct(),
            Resemblance::Doubtful | Resemblance::AnotherProblem => Assessment::wrong(ConstraintsFinding::Differs),
        };
        Ok(assessment.doubted(
            "the notes give no rule for part of this term, and it has no type, so its constraints could not be checked \
             by their solution",
        ))
    }

    /// Constraints that have the right solution, as far as it is compared, but are not what the rules generate.
    fn assess_equivalent(
        &self,
        submitted: &ConstrainedType,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<Assessment, Limit> {
        if self.differs_only_in_type(submitted, budget)? {
            let assessment = Assessment::wrong(ConstraintsFinding::OtherType);
            return Ok(
                assessment.doubted("the type is not the one that the rules give, but the equations make the two equal")
            );
        }
        if !self.compares_whole_solution() {
            return Ok(Assessment::wrong(self.find_fault(submitted, language)));
        }
        Ok(Assessment::wrong(ConstraintsFinding::AlreadySolved))
    }

    /// Where an answer may rename the unknown of a free name, that part of its solution is not compared.
    fn compares_whole_solution(&self) -> bool {
        self.unknowns_of_context.iter().all(|unknown| self.fixed.contains(unknown))
    }

    fn differs_only_in_type(&self, submitted: &ConstrainedType, budget: &mut Budget) -> Result<bool, Limit> {
        let required = self.required();
        Ok(self.follows_notes
            && self.has_all(None, &required, submitted, budget)?
            && !self.has_all(Some(&submitted.ty), &required, submitted, budget)?)
    }

    fn required(&self) -> Vec<Equation> {
        self.prescribed.equations.iter().map(|sourced| sourced.equation.clone()).collect()
    }

    /// Whether the submitted constraints hold the `required` ones, under a renaming that also gives the type if any.
    fn has_all(
        &self,
        ty: Option<&Type>,
        required: &[Equation],
        submitted: &ConstrainedType,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let mut embedding = Embedding::new(&self.fixed, &self.prescribed.wildcards, budget);
        if let Some(ty) = ty
            && !embedding.add_type(&self.prescribed.ty, ty)?
        {
            return Ok(false);
        }
        embedding.add_equations(required, &submitted.equations)
    }

    /// What is wrong with constraints that are not right. The verdict stands even if that is past the limit to find.
    fn find_fault(&self, submitted: &ConstrainedType, language: &Language) -> ConstraintsFinding {
        self.search_for_fault(submitted, language, &mut Budget::default()).unwrap_or(ConstraintsFinding::Differs)
    }

    fn search_for_fault(
        &self,
        submitted: &ConstrainedType,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<ConstraintsFinding, Limit> {
        let required = self.required();
        if self.has_all(Some(&submitted.ty), &required, submitted, budget)? {
            return Ok(if self.follows_notes {
                ConstraintsFinding::ExtraEquation
            } else {
                ConstraintsFinding::Differs
            });
        }
        if self.has_all(None, &required, submitted, budget)? {
            return Ok(ConstraintsFinding::OtherType);
        }
        // If all but one are there, that is the one. Otherwise it is the first that does not fit in with those before it.
        for ty in [Some(&submitted.ty), None] {
            for index in 0..required.len() {
                let mut others = required.clone();
                others.retain(|equation| *equation != required[index] && *equation != required[index].flipped());
                if self.has_all(ty, &others, submitted, budget)? {
                    return Ok(self.absent(index, language));
                }
            }
        }
        for index in 0..required.len() {
            if !self.has_all(None, &required[..=index], submitted, budget)? {
                return Ok(self.absent(index, language));
            }
        }
        Ok(ConstraintsFinding::Differs)
    }

    fn absent(&self, index: usize, language: &Language) -> ConstraintsFinding {
        let sourced = &self.prescribed.equations[index];
        // With wildcards about, the variables are not those of the reference that is shown.
        let equation = if self.follows_notes { Some(sourced.equation.clone()) } else { None };
        ConstraintsFinding::AbsentEquation { subterm: self.quote(sourced.span, language), equation }
    }

    fn quote(&self, span: Span, language: &Language) -> String {
        let subterm = self.term.subterms().find(|subterm| subterm.span == span).unwrap_or(&self.term);
        clip(&language.term_printer().term(subterm), MOST_CHARACTERS_QUOTED).into_owned()
    }

    /// What the most general solution makes of the fixed variables and of the type, if there is a solution.
    fn solve(&self, constrained: &ConstrainedType) -> Result<Option<Vec<Type>>, Limit> {
        let Some(unifier) = most_general_unifier(&constrained.equations)? else { return Ok(None) };
        let mut row = images(&self.fixed, &unifier);
        row.push(unifier.apply_within(&constrained.ty, &mut Budget::default())?);
        Ok(Some(row))
    }
}
