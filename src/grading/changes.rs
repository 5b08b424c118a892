//! How a student's marks have moved since an earlier run.

pub struct Change {
    pub student: String,
    /// The total before and after. `None` if the student is not in that run.
    pub before: Option<f64>,
    pub after: Option<f64>,
    pub reasons: Vec<String>,
}
