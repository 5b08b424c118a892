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
        let keys: Vec<&str> = Verdict::ALL
            .map(Verdict::code)
            .into_iter()
            .chain(Diagnosis::ALL.iter().map(|diagnosis| diagnosis.code()))
            .collect();
        table.allow(&keys);
        if table.has(Verdict::Partial.code()) {
            let diagnostic = table.place(Verdict::Partial.code()).error("`partial` cannot be given a share");
            table
                .diagnostics
                .add(diagnostic.help("a partial answer earns the share of its steps or stages that are right"));
        }
        Credit(keys.into_iter().filter_map(|key| Some((key, Fraction::read_share(&table, key)?))).collect())
    }

    pub fn shares(&self) -> impl Iterator<Item = Fraction> {
        self.0.values().copied()
    }

    pub fn share(&self, assessment: &Assessment) -> Fraction {
        let for_diagnosis = || self.0.get(assessment.diagnosis?.code()).copied();
        let by_default = Fraction(u32::from(assessment.verdict == Verdict::Correct), 1);
        match assessment.share {
            Share::Fraction(earned, total) => Fraction(earned, total),
            Share::CreditForDiagnosis => for_diagnosis().unwrap_or(by_default),
            Share::Credit => {
                for_diagnosis().or_else(|| self.0.get(assessment.verdict.code()).copied()).unwrap_or(by_default)
            }
        }
    }
}
