//! The receipt that Blackboard adds to each attempt.

/// What a student typed into Blackboard's own text box.
pub fn typed_text(receipt: &str) -> Option<&str> {
    let (_, mut typed) = receipt.split_once("Submission Field:")?;
    if let Some((before_comments, _)) = typed.rsplit_once("\nComments:") {
        typed = before_comments;
    }
    if typed.contains("There is no student submission") {
        return None;
    }
    Some(typed)
}
