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
