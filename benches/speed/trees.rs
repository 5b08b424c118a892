//! A course with one large derivation, and an answer to it with one slip.

use std::fs;
use std::path::Path;

/// Writes both for a sum of so many numbers. Gives the length of the answer in bytes.
pub fn write(folder: &Path, numbers: usize) -> usize {
    fs::create_dir_all(folder.join("exercises")).expect("making a folder");
    let mut answer: String = "1:\n".to_owned();
    add_lines(0, numbers, 0, &mut answer);
    let answer: String = answer.replacen("⊢ 0 : Int", "⊢ 0 : Bool", 1);
    let sheet: String = format!("exercise = [{{ id = 1, ask = 'derivation', term = '{}' }}]", sum(0, numbers));
    for (name, text) in [("grader.toml", ""), ("exercises/hw1.toml", &sheet), ("hw1.txt", &answer)] {
        fs::write(folder.join(name), text).expect("writing the course");
    }
    answer.len()
}

/// The numbers from `first` up to `end`, added in halves.
fn sum(first: usize, end: usize) -> String {
    let middle: usize = first.midpoint(end);
    if first == middle { first.to_string() } else { format!("({} + {})", sum(first, middle), sum(middle, end)) }
}

fn add_lines(first: usize, end: usize, depth: usize, answer: &mut String) {
    answer.push_str(&format!("{}⊢ {} : Int\n", " ".repeat(depth), sum(first, end)));
    let middle: usize = first.midpoint(end);
    if first < middle {
        add_lines(first, middle, depth + 1, answer);
        add_lines(middle, end, depth + 1, answer);
    }
}
