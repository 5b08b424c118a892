//! Variant codes, and which term of a pool a code gets.

use sha2::{Digest, Sha256};

use super::sheet::{Exercise, Sheet};

/// The code in a kit that was made without a roster, and so is the same for everyone.
pub const SHARED_CODE: &str = "everyone";

/// The code that `grade handout` gives a student. It needs no stored state, so it must never change.
pub fn code_for(student: &str) -> String {
    /// Digits and letters that cannot be mistaken for one another.
    const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    let digest = Sha256::digest(format!("typegrade variant\0{student}"));
    digest[..8].iter().map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect()
}

impl Exercise {
    /// The index of the term with the highest hash, so that growing the pool moves few students.
    pub fn variant_for(&self, code: &str, sheet: &Sheet) -> usize {
        (0..self.variants.len()).max_by_key(|index| self.hash(code, sheet, &self.variants[*index].value)).unwrap_or(0)
    }

    fn hash(&self, code: &str, sheet: &Sheet, term: &str) -> [u8; 32] {
        Sha256::digest([code, &sheet.name, &self.id, term].join("\0")).into()
    }
}

impl Sheet {
    pub fn has_variants(&self) -> bool {
        self.exercises.iter().any(|exercise| exercise.questions.len() > 1)
    }
}
