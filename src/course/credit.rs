//! `[credit]`: the share of the points that an answer earns, by its diagnosis or its verdict.

use rustc_hash::FxHashMap;

use super::points::Fraction;
use crate::base::toml_table::Table;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::{Assessment, Share, Verdict};

pub struct Credit(FxHashMap<&'static str, Fraction>);

impl Credit {
    pub fn read(config: &Table<'_>) -> Credit {
        let Some(table) = config.table("credit") else { return Credit(FxHashMap::default()) };
        let mut keys: Vec<&str> = Verdict::ALL.map(Verdict::code).to_vec();
        keys.extend(Diagnosis::ALL.iter().map(|diagnosis| diagnosis.code()));
        table.allow(&keys);
        if table.has(Verdict::Partial.code()) {
            let diagnostic = table.place(Verdict::Partial.code()).error("`partial` cannot be given a share");
            let help = "a partial answer earns the share of its steps or stages that are right";
            table.diagnostics.add(diagnostic.help(help));
        }
        let mut shares = FxHashMap::default();
        for key in keys {
            if let Some(share) = Fraction::read_share(&table, key) {
                shares.insert(key, share);
            }
        }
        Credit(shares)
    }

    pub fn shares(&self) -> impl Iterator<Item = Fraction> {
        self.0.values().copied()
    }

    /// The assessment, flagged if its diagnosis pays for an answer that may be either the misconception or a guess.
    pub fn with_doubt(&self, assessment: Assessment) -> Assessment {
        let has_a_share = assessment.diagnosis.is_some_and(|diagnosis| self.0.contains_key(diagnosis.code()));
        let is_paid = has_a_share && self.share(&assessment) != Fraction::NONE;
        if is_paid && assessment.is_a_stock_answer && assessment.doubt.is_none() {
            return assessment.doubted("it earns the credit for its diagnosis, but could be written without any work");
        }
        assessment
    }

    pub fn share(&self, assessment: &Assessment) -> Fraction {
        let for_diagnosis = assessment.diagnosis.and_then(|diagnosis| self.0.get(diagnosis.code())).copied();
        let for_verdict = self.0.get(assessment.verdict.code()).copied();
        let by_default = if assessment.verdict == Verdict::Correct { Fraction::ALL } else { Fraction::NONE };
        match assessment.share {
            Share::Fraction(earned, total) => Fraction::new(earned, total),
            Share::CreditForDiagnosis => for_diagnosis.unwrap_or(by_default),
            Share::CreditForVerdict => for_verdict.unwrap_or(by_default),
            Share::Credit => for_diagnosis.or(for_verdict).unwrap_or(by_default),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::courses::course;
    use crate::testing::questions::question;

    fn is_flagged(config: &str, term: &str, answer: &str) -> bool {
        let credit =
            course(&[("grader.toml", config), ("exercises/hw1.toml", "exercise = [{ id = 1, term = '1' }]")]).credit;
        credit.with_doubt(question("hm", &format!("term = '{term}'")).assess(answer)).doubt.is_some()
    }

    #[test]
    fn a_stock_answer_is_flagged_only_if_its_diagnosis_pays() {
        let config = "credit = { result-only = 0.5, monomorphic-let = 0.5 }";
        let polymorphic = "let i = λx. x in (i 1, i True)";
        assert!(is_flagged(config, "λx. λy. x + y", "Int"));
        assert!(!is_flagged(config, "λx. λy. x + y", "Int -> Int"));
        assert!(!is_flagged("", "λx. λy. x + y", "Int"));
        assert!(is_flagged(config, polymorphic, "untypable"));
        assert!(!is_flagged(config, polymorphic, "untypable: Int and Bool clash"));
    }
}
