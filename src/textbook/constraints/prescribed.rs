//! What the notes prescribe for a term that also has constructs for which they give no rule.
//!
//! The student makes up the rule for such a construct. So its own equations, its type and the types of the names that
//! it binds are theirs to choose. Every other equation is still the notes'.

use super::{Generator, Stopped};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::types::{Context, Equation, Type};
use crate::textbook::courses::Rules;
use crate::textbook::derivation::Derivation;

pub struct Prescribed {
    pub ty: Type,
    /// The equations that say something, those of subterms first.
    pub equations: Vec<SourcedEquation>,
    /// The variables that stand for whatever type the student's own rules put there.
    pub wildcards: Vec<Name>,
}

pub struct SourcedEquation {
    /// The subterm whose rule gives it.
    pub span: Span,
    pub equation: Equation,
}

pub fn prescribed(language: &Language, rules: &Rules, term: &Term, context: &Context) -> Result<Prescribed, Stopped> {
    let mut generator = Generator::new(language, rules, term, context);
    generator.hides_unruled_types = true;
    let derivation = generator.derive(&term.expanded()?, &Vec::new())?;
    let mut prescribed = Prescribed { ty: derivation.ty.clone(), equations: Vec::new(), wildcards: Vec::new() };
    prescribed.add(&derivation, rules, None);
    Ok(prescribed)
}

impl Prescribed {
    /// `unruled` is the place of the nearest construct around this one that has no rule. A λ in what a form means
    /// has the place of the form, and belongs to it.
    fn add(&mut self, derivation: &Derivation, rules: &Rules, unruled: Option<Span>) {
        let has_rule = (rules.name)(&derivation.construct).is_some() && unruled != Some(derivation.span);
        for premise in &derivation.premises {
            self.add(premise, rules, if has_rule { unruled } else { Some(derivation.span) });
        }
        if !has_rule {
            self.wildcards.extend_from_slice(&derivation.fresh);
            return;
        }
        for equation in &derivation.equations {
            if equation.left != equation.right {
                self.equations.push(SourcedEquation { span: derivation.span, equation: equation.clone() });
            }
        }
    }
}
