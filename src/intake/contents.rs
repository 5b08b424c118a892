//! The bytes of a file, which are read only if they are wanted and only up to a limit, and why reading can fail.

use std::fmt;
use std::io::{self, Read};

use zip::result::ZipError;

use crate::base::limits::Limit;

/// A file that has not been read yet.
pub trait Contents {
    fn read(&self, limit: SizeLimit) -> Result<Vec<u8>, ReadError>;

    /// Whether it is a link or a special file, whose name says nothing about it.
    fn is_refused(&self) -> bool {
        false
    }
}

/// How large a file may be, by what its first bytes show it to be.
#[derive(Clone, Copy)]
pub struct SizeLimit {
    pub for_zip: Limit,
    pub for_other: Limit,
}

/// Why a file of a hand-in gave no text. It displays as a sentence about "this" file.
#[derive(Debug)]
pub enum ReadError {
    Link,
    SpecialFile,
    Folder,
    CannotOpen(io::Error),
    CannotRead(io::Error),
    CannotUnpack(ZipError),
    FilePastLimit(Limit),
    DamagedZip(ZipError),
    ZipPastLimit(Limit),
    /// `format` is what people call such a file, as in "Word document".
    Damaged {
        format: &'static str,
        cause: Box<dyn std::error::Error>,
    },
    PastLimit {
        format: &'static str,
        limit: Limit,
    },
}

/// A file that is in memory already.
impl Contents for &[u8] {
    fn read(&self, limit: SizeLimit) -> Result<Vec<u8>, ReadError> {
        read_bounded(*self, limit)
    }
}

impl SizeLimit {
    pub fn for_any(limit: Limit) -> SizeLimit {
        SizeLimit { for_zip: limit, for_other: limit }
    }
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Reads until the end, or until one byte past the limit for what the first bytes turn out to be.
pub fn read_bounded(mut source: impl Read, limit: SizeLimit) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(4096);
    loop {
        let allowed = if is_zip(&bytes) { limit.for_zip } else { limit.for_other };
        allowed.check(bytes.len()).map_err(ReadError::FilePastLimit)?;
        let room = allowed.most + 1 - bytes.len();
        let taken = source.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(ReadError::CannotRead)?;
        if taken < room {
            return Ok(bytes);
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Link => write!(f, "this is a link, and links are not followed"),
            ReadError::SpecialFile => {
                write!(f, "this is a special file, such as a pipe or a device, and was not opened")
            }
            ReadError::Folder => write!(f, "this is a folder"),
            ReadError::CannotOpen(cause) => write!(f, "this file cannot be opened: {cause}"),
            ReadError::CannotRead(cause) => write!(f, "this file cannot be read: {cause}"),
            ReadError::CannotUnpack(cause) => write!(f, "this file cannot be unpacked: {cause}"),
            ReadError::FilePastLimit(limit) => write!(f, "this file is past {limit}"),
            ReadError::DamagedZip(cause) => write!(f, "this zip is damaged: {cause}"),
            ReadError::ZipPastLimit(limit) => write!(f, "this zip is past {limit}"),
            ReadError::Damaged { format, cause } => write!(f, "this {format} is damaged: {cause}"),
            ReadError::PastLimit { format, limit } => write!(f, "this {format} is past {limit}"),
        }
    }
}
