//! Inflates an entry of a zip.
//!
//! The zip crate would use zlib-rs, which the PDF reader brings in. Its over-aligned state fragments the heap by 40 KB
//! for each entry, which is 400 MB for a large class.

use std::io::{self, BufRead, Read};

use flate2::Crc;
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

pub struct Inflater<R> {
    deflated: R,
    state: Box<InflateState>,
    checksum: Crc,
    expected_checksum: u32,
}

impl<R: BufRead> Inflater<R> {
    pub fn new(deflated: R, expected_checksum: u32) -> Inflater<R> {
        Inflater { deflated, state: InflateState::new_boxed(DataFormat::Raw), checksum: Crc::new(), expected_checksum }
    }
}

impl<R: BufRead> Read for Inflater<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: &str| io::Error::new(io::ErrorKind::InvalidData, cause);
        if output.is_empty() {
            return Ok(0);
        }
        loop {
            let step = inflate(&mut self.state, self.deflated.fill_buf()?, output, MZFlush::None);
            self.deflated.consume(step.bytes_consumed);
            if step.bytes_written > 0 {
                self.checksum.update(&output[..step.bytes_written]);
                return Ok(step.bytes_written);
            }
            match step.status {
                Ok(MZStatus::StreamEnd) if self.checksum.sum() == self.expected_checksum => return Ok(0),
                Ok(MZStatus::StreamEnd) => return Err(damaged("its checksum is wrong")),
                Ok(MZStatus::Ok) if step.bytes_consumed > 0 => {}
                Ok(_) | Err(_) => return Err(damaged("its compressed data is damaged or cut short")),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use miniz_oxide::deflate::compress_to_vec;

    use super::*;

    fn inflated(deflated: &[u8], original: &str) -> io::Result<String> {
        let mut checksum = Crc::new();
        checksum.update(original.as_bytes());
        io::read_to_string(Inflater::new(BufReader::with_capacity(7, deflated), checksum.sum()))
    }

    #[test]
    fn an_entry_is_whole_or_an_error() {
        let long: String = (0..20_000).map(|id| format!("{id}: a -> a\n")).collect();
        for text in ["", "1: a -> a", &long] {
            let deflated = compress_to_vec(text.as_bytes(), 6);
            assert_eq!(inflated(&deflated, text).unwrap(), text);
            assert!(inflated(&deflated[..deflated.len() / 2], text).is_err());
            assert!(inflated(&deflated, "another text").is_err());
        }
        assert!(inflated(&[0xff; 40], "").is_err());
    }
}
