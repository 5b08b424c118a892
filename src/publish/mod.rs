//! What a teacher makes before there is anything to grade: a new course, fresh exercises, the students' kit and a
//! Gradescope bundle. Each comes back as files in memory; writing them is the command line's job.

pub mod autograder;
pub mod generate;
pub mod growth;
pub mod kit;
mod sketch;
pub mod source_file;
pub mod starter;

/// Each file's path, with `/` between its parts, and its text.
pub type Files = Vec<(String, String)>;

/// The string as TOML, in single quotes where it can be, since those leave a backslash alone.
fn toml_string(text: &str) -> String {
    if text.contains(['\'', '\n']) { toml::Value::from(text).to_string() } else { format!("'{text}'") }
}

/// The lines that give `answer` to the exercise `id` in an answer file.
fn answer_lines(id: &str, answer: &str) -> String {
    let indent = " ".repeat(id.chars().count() + ": ".len());
    let indented = answer.replace('\n', &format!("\n{indent}"));
    format!("{id}: {indented}")
}
