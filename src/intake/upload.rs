//! What a platform says about a file or folder that was handed in through it. The host reads this from a download.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Platform {
    Moodle,
    Canvas,
    Blackboard,
    Brightspace,
    Gradescope,
}

#[derive(Clone, Debug)]
pub struct Upload {
    pub platform: Platform,
    pub id: String,
    pub name: Option<String>,
    pub is_late: bool,
    /// The student's own name for the file, if the entry is one.
    pub file: String,
    /// Later attempts are higher.
    pub attempt: u64,
    /// An attempt certainly replaces those of the same series. Canvas does not say which files were handed in together.
    pub series: String,
    pub is_receipt: bool,
    /// Another id that the platform gives for the student.
    pub email: Option<String>,
    /// Whether the entry's name could also be read as another student's.
    pub is_ambiguous: bool,
}

impl Upload {
    pub fn new(platform: Platform, id: &str, name: Option<&str>, file: &str) -> Upload {
        Upload {
            platform,
            id: id.to_owned(),
            name: name.map(str::to_owned),
            is_late: false,
            file: file.to_owned(),
            attempt: 0,
            series: String::new(),
            is_receipt: false,
            email: None,
            is_ambiguous: false,
        }
    }

    /// Whether the student handed in only the address of a web page.
    pub fn is_web_link(&self) -> bool {
        self.platform == Platform::Canvas && self.file == "link.html"
    }
}
