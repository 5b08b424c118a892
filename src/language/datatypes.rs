//! What declaring a datatype adds to a language: constructors, instances, and the variance of its parameters.

use super::classes::head_named;
use super::{Constant, ConstantKind, Language};
use crate::base::Name;
use crate::syntax::terms::Datatype;
use crate::syntax::types::{Head, Type};
use crate::syntax::{Parse, SyntaxError};

/// The classes of types that Haskell can derive, and those of constructors, which ask nothing of the fields.
const DERIVABLE: [&str; 6] = ["Eq", "Ord", "Show", "Read", "Enum", "Bounded"];
const DERIVABLE_FOR_CONSTRUCTORS: [&str; 3] = ["Functor", "Foldable", "Traversable"];

impl Language {
    pub(super) fn add_datatypes(&mut self, datatypes: &[Datatype]) -> Parse<()> {
        datatypes.iter().for_each(|datatype| self.add_constructors(datatype));
        let declared: Vec<&Datatype> = datatypes.iter().filter(|datatype| !datatype.is_extension).collect();
        self.find_variance(&declared);
        self.derive(&declared)
    }

    fn add_constructors(&mut self, datatype: &Datatype) {
        let result =
            Type::new(head_named(&datatype.name), datatype.parameters.iter().cloned().map(Type::variable).collect());
        for (name, fields) in &datatype.variants {
            let is_tupled = fields.len() > 1 && self.typing.exact_fields;
            let parameters = if is_tupled { vec![Type::tuple(fields.clone())] } else { fields.clone() };
            let scheme = Type::function(parameters, result.clone()).into();
            self.constants
                .insert(name.clone(), Constant { scheme, fields: Some(fields.len()), kind: ConstantKind::Constructor });
        }
    }

    /// Starts from "every parameter is covariant" and strikes out until nothing changes, as types may be recursive.
    fn find_variance(&mut self, datatypes: &[&Datatype]) {
        for datatype in datatypes {
            self.covariant
                .insert(datatype.name.clone(), vec![!datatype.variants.is_empty(); datatype.parameters.len()]);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for datatype in datatypes {
                let old = self.covariant[&datatype.name].clone();
                let holds = |parameter: &Name| fields(datatype).all(|field| self.is_covariant_in(field, parameter));
                let new: Vec<bool> =
                    datatype.parameters.iter().zip(&old).map(|(parameter, was)| *was && holds(parameter)).collect();
                has_changed |= old.iter().zip(&new).any(|(old, new)| old != new);
                if old.len() == new.len() {
                    self.covariant.insert(datatype.name.clone(), new);
                }
            }
        }
    }

    fn is_covariant_in(&self, ty: &Type, parameter: &Name) -> bool {
        ty.arguments.iter().enumerate().all(|(index, argument)| match self.is_covariant(&ty.head, index) {
            true => self.is_covariant_in(argument, parameter),
            false => !argument.mentions(parameter),
        })
    }

    /// Whether a value of a type with this head only ever hands out values of its argument number `index`.
    pub fn is_covariant(&self, head: &Head, index: usize) -> bool {
        match head {
            Head::Arrow => index == 1,
            Head::Tuple(_) | Head::Sum | Head::List => true,
            Head::Named(name) => self.covariant.get(name).and_then(|flags| flags.get(index)) == Some(&true),
            Head::Variable(_) => false,
        }
    }

    /// Assumes each instance with no conditions, and adds conditions until the fields ask for no more.
    fn derive(&mut self, datatypes: &[&Datatype]) -> Parse<()> {
        let equality = self.typing.equality.clone();
        let mut pending = Vec::new();
        for datatype in datatypes {
            self.classes.forget(&head_named(&datatype.name));
            for class in datatype.deriving.iter().chain(&equality) {
                let is_equality = Some(class) == equality.as_ref();
                let of_constructors =
                    DERIVABLE_FOR_CONSTRUCTORS.contains(&class.as_str()) && !datatype.parameters.is_empty();
                let above = self.classes.get(class).map(|found| found.superclasses.clone()).unwrap_or_default();
                if !(is_equality || of_constructors || DERIVABLE.contains(&class.as_str())) {
                    return Err(SyntaxError::new(
                        datatype.span,
                        format!("`{class}` cannot be derived for `{}`", datatype.name),
                    ));
                } else if let Some(lacking) = above.iter().find(|above| !datatype.deriving.contains(above)) {
                    return Err(SyntaxError::new(datatype.span, format!("deriving `{class}` needs `{lacking}` too")));
                }
                let needs = vec![is_equality.then(|| class.clone()); datatype.parameters.len()];
                self.classes.set_instance(class, head_named(&datatype.name), Some(needs.clone()));
                pending.extend((!of_constructors).then_some((*datatype, class, Some(needs))));
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (datatype, class, assumed) in &mut pending {
                let Some(needs) = assumed.clone() else { continue };
                let asked: Option<Vec<_>> = fields(datatype).map(|field| self.classes.reduce(class, field)).collect();
                if asked.is_none() && Some(*class) != equality.as_ref() {
                    let cause =
                        format!("`{class}` cannot be derived for `{}`: a field's type has no instance", datatype.name);
                    return Err(SyntaxError::new(datatype.span, cause));
                }
                let found = asked.map(|asked| {
                    let is_asked =
                        |parameter: &Name| asked.iter().flatten().any(|p| p.subject.as_variable() == Some(parameter));
                    let need = |(need, parameter): (Option<Name>, &Name)| {
                        need.or_else(|| is_asked(parameter).then(|| (*class).clone()))
                    };
                    needs.into_iter().zip(&datatype.parameters).map(need).collect()
                });
                has_changed |= found != *assumed;
                self.classes.set_instance(class, head_named(&datatype.name), found.clone());
                *assumed = found;
            }
        }
        Ok(())
    }
}

fn fields(datatype: &Datatype) -> impl Iterator<Item = &Type> {
    datatype.variants.iter().flat_map(|(_, fields)| fields)
}
