//! `[credit]`: the share of the points that an answer earns, by its diagnosis or its verdict.

use rustc_hash::FxHashMap;

use super::points::Fraction;
use crate::ask::judgement::{Judgement, Share, Verdict};
use crate::base::table::Table;
use crate::compare::misconceptions;

pub struct Credit(FxHashMap<&'static str, Fraction>);

impl Credit {
    pub fn read(config: &Table<'_>) -> Credit {
        let Some(table) = config.table("credit") else { return Credit(FxHashMap::default()) };
        let keys: Vec<&str> = Verdict::ALL
            .map(Verdict::code)
            .into_iter()
            .chain(misconceptions::ALL.iter().map(|known| known.code))
            .collect();
        table.allow(&keys);
        if table.has(Verdict::Partial.code()) {
            let fault = table.place(Verdict::Partial.code()).fault("`partial` cannot be given a share");
            table.faults.add(fault.help("a partial answer earns the share of its steps or stages that are right"));
        }
        Credit(keys.into_iter().filter_map(|key| Some((key, Fraction::read_share(&table, key)?))).collect())
    }

    pub fn shares(&self) -> impl Iterator<Item = Fraction> {
        self.0.values().copied()
    }

    pub fn share(&self, judgement: &Judgement) -> Fraction {
        let for_diagnosis = || self.0.get(judgement.diagnosis?.code).copied();
        let by_default = Fraction(u32::from(judgement.verdict == Verdict::Correct), 1);
        match judgement.share {
            Share::Fraction(earned, total) => Fraction(earned, total),
            Share::CreditForDiagnosis => for_diagnosis().unwrap_or(by_default),
            Share::Credit => {
                for_diagnosis().or_else(|| self.0.get(judgement.verdict.code()).copied()).unwrap_or(by_default)
            }
        }
    }
}
