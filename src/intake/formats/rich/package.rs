//! A document that is a zip of XML files, which are called its parts.

use crate::base::encoding::decode;
use crate::base::limits::{DOCUMENT_BYTES, FILE_BYTES};
use crate::intake::contents::{ReadError, SizeLimit};
use crate::intake::formats::archive::Archive;

pub struct Package<'a> {
    archive: &'a Archive,
    /// How much has been unpacked so far. A part that is read twice counts twice.
    pub bytes_unpacked: usize,
}

impl<'a> Package<'a> {
    pub fn new(archive: &'a Archive) -> Package<'a> {
        Package { archive, bytes_unpacked: 0 }
    }

    pub fn has_part(&self, path: &str) -> bool {
        self.archive.index_of(path).is_some()
    }

    /// The text of the part, if there is one at this path.
    pub fn read_part(&mut self, path: &str) -> Result<Option<String>, ReadError> {
        // Starting to unpack takes time, however small the part turns out to be.
        const LEAST_BYTES_COUNTED: usize = 4096;
        let Some(index) = self.archive.index_of(path) else { return Ok(None) };
        DOCUMENT_BYTES.check(self.bytes_unpacked).map_err(ReadError::FilePastLimit)?;
        let outcome = self.archive.read(index, SizeLimit::for_any(FILE_BYTES));
        self.bytes_unpacked += outcome.as_ref().map_or(FILE_BYTES.most, |bytes| bytes.len().max(LEAST_BYTES_COUNTED));
        Ok(Some(decode(outcome?).text))
    }

    /// The text of an XML part that a document may do without. One that is missing is an empty element.
    pub fn read_optional_xml(&mut self, path: &str) -> Result<String, ReadError> {
        Ok(self.read_part(path)?.unwrap_or_else(|| "<missing/>".to_owned()))
    }
}
