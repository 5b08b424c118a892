//! A made-up class. Each student has their own variable names and spacing, and gets three answers in ten wrong.

use std::fs;
use std::io::Write;
use std::path::Path;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Exercise {
    pub term: String,
    pub answer: String,
}

struct Student {
    dice: ChaCha8Rng,
}

/// Writes the class both as the folder `name` and as `name.zip`.
pub fn write(root: &Path, name: &str, students: usize, exercises: &[Exercise]) {
    let mut zip = zip::ZipWriter::new(fs::File::create(root.join(format!("{name}.zip"))).expect("making a zip"));
    for student in 0..students {
        let answers: Vec<String> = Student::new(student).answers(exercises);
        let text: String =
            answers.iter().enumerate().map(|(index, answer)| format!("{}: {answer}\n", index + 1)).collect();
        let folder = root.join(format!("{name}/s{student}"));
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join("hw1.txt"), &text)).expect("writing answers");
        zip.start_file(format!("s{student}/hw1.txt"), zip::write::SimpleFileOptions::default())
            .expect("adding to the zip");
        zip.write_all(text.as_bytes()).expect("adding to the zip");
    }
    zip.finish().expect("finishing the zip");
}

/// What a TA would script: OCaml checks that the term has the student's type, and that this has the term's.
pub fn script(student: usize, exercises: &[Exercise]) -> String {
    let check = |(exercise, answer): (&Exercise, String)| {
        let (inferred, claimed) =
            (format!("struct let it = {} end", exercise.term), format!("sig val it : {answer} end"));
        format!(
            "module M = {inferred};;\nmodule _ : {claimed} = M;;\nmodule F (S : {claimed}) : module type of M = S;;\n"
        )
    };
    exercises.iter().zip(Student::new(student).answers(exercises)).map(check).collect()
}

impl Student {
    fn new(number: usize) -> Student {
        Student { dice: ChaCha8Rng::seed_from_u64(number as u64) }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.dice.next_u32() as usize % bound
    }

    fn answers(mut self, exercises: &[Exercise]) -> Vec<String> {
        let (first, step, suffix) =
            (self.below(26), [1, 3, 5, 7, 25][self.below(5)], ["", "", "1", "_2", "x"][self.below(5)]);
        let answer = |exercise: &Exercise| {
            let spaced: String = exercise.answer.replace('(', "( ").replace(')', " )");
            let mut words: Vec<&str> = spaced.split(' ').collect();
            if self.below(10) < 3 {
                self.spoil(&mut words);
            }
            let mut text = String::new();
            for word in words {
                let needs_space: bool = text.ends_with(char::is_alphanumeric)
                    && word.starts_with(|c: char| c.is_alphanumeric() || c == '\'');
                text.push_str(["", " ", " ", "  "][self.below(4).max(usize::from(needs_space))]);
                match word.as_bytes() {
                    [b'\'', letter] => text.push_str(&format!(
                        "'{}{suffix}",
                        char::from(b'a' + ((first + step * usize::from(*letter)) % 26) as u8)
                    )),
                    _ => text.push_str(word),
                }
            }
            text
        };
        exercises.iter().map(answer).collect()
    }

    /// Makes one of eight kinds of mistake, at a random place.
    fn spoil(&mut self, words: &mut Vec<&str>) {
        let original: Vec<&str> = words.clone();
        while *words == original {
            let is_leaf = |at: &usize| words[*at].starts_with('\'') || ["int", "bool"].contains(&words[*at]);
            let leaves: Vec<usize> = (0..words.len()).filter(is_leaf).collect();
            if leaves.is_empty() {
                *words = [vec!["'a", "->", "'a"], vec!["(", "'a", "->", "'b", ")", "->", "'b"], vec!["int"]]
                    [self.below(3)]
                .clone();
                return;
            }
            let (at, other) = (leaves[self.below(leaves.len())], leaves[self.below(leaves.len())]);
            match self.below(40) {
                0..8 => words.iter_mut().filter(|word| **word == original[at]).for_each(|word| *word = "int"),
                8..16 => words[at] = "'z",
                16..22 => words.swap(at, other),
                22..27 => words.insert(at + 1, "list"),
                27..32 => words.retain(|word| *word != "(" && *word != ")"),
                32..36 => words.extend(["->", original[other]]),
                36..39 => *words = vec!["untypable"],
                _ => words[at] = "itn",
            }
        }
    }
}
