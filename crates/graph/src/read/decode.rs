//! From bytes to text: gzip, encodings and line ends.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::Encoding;
use super::error::{Fault, Result, line_at};
use crate::limits::MAX_BYTES;

type Bytes = Box<dyn Read + Send>;

/// How much text, around the first byte that is not UTF-8, a code page is guessed from.
const SAMPLE_BYTES: usize = 1 << 20;

const ARCHIVES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// Files that get passed by mistake, by their first bytes, with what to do about each.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"BZh9", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"),
];

/// What a file holds, once it is decompressed.
pub(super) enum Content {
    Text(Input),
    /// A zip archive or a compound file, which is what spreadsheets are.
    Archive(Vec<u8>),
}

impl Content {
    pub fn new(bytes: impl Read + Send + 'static, encoding: Option<Encoding>) -> Result<Self> {
        let (mut start, mut bytes) = peek(Box::new(bytes), 2)?;
        if start == [0x1f, 0x8b] {
            (start, bytes) = peek(Box::new(MultiGzDecoder::new(bytes)), 2)?;
        }
        // A stream of graph6 may have no more than two bytes ready.
        if ARCHIVES.iter().any(|mark| mark[..2] == start) {
            (start, bytes) = peek(bytes, 4)?;
        }
        if !ARCHIVES.contains(&&start[..]) {
            return Ok(Self::Text(Input::new(&start, bytes, encoding)));
        }
        let mut archive = Vec::new();
        bytes.take(MAX_BYTES as u64 + 1).read_to_end(&mut archive)?;
        check_size(archive.len()).map(|()| Self::Archive(archive))
    }
}

/// Decompressed bytes, in UTF-8 if their encoding is marked or given.
pub(super) struct Input {
    reader: BufReader<Bytes>,
    line: usize,
    /// The tabs and ends of the blank lines just above that one, which may be rows of a matrix.
    blanks: Vec<u8>,
    after_carriage_return: bool,
}

impl Input {
    fn new(start: &[u8], bytes: Bytes, encoding: Option<Encoding>) -> Self {
        let unmarked = match start[..] {
            [1..=127, 0] => Some(UTF_16LE),
            [0, 1..=127] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(encoding.map(|encoding| encoding.0).or(unmarked))
            .bom_override(true)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(bytes);
        Self {
            reader: BufReader::new(Box::new(decoded)),
            line: 0,
            blanks: Vec::new(),
            after_carriage_return: false,
        }
    }

    /// The number of the line last read.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The next line that is not blank, without its end. It never waits for the line after.
    pub fn next_line(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        self.blanks.clear();
        loop {
            self.finish_line_end()?;
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let exhausted = buffer.is_empty();
            line.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            check_size(line.len())?;
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            if end.is_some() || exhausted {
                self.line += 1;
                if !line.trim_ascii().is_empty() {
                    return Ok(Some(line));
                } else if exhausted {
                    return Ok(None);
                }
                self.blanks.extend(line.drain(..).filter(|&byte| byte == b'\t').chain([b'\n']));
                check_size(self.blanks.len())?;
            }
        }
    }

    fn finish_line_end(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.after_carriage_return)
            && self.reader.fill_buf()?.starts_with(b"\n")
        {
            self.reader.consume(1);
        }
        Ok(())
    }

    /// The whole text, given the one line read so far, and any doubt about its encoding.
    /// Every line of it, the last included, ends in a line feed.
    pub fn into_text(mut self, first: Vec<u8>) -> Result<(String, Option<String>)> {
        if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| first.starts_with(start)) {
            return Err(Fault::new(format!("this is {what}")));
        }
        let mut bytes = first;
        bytes.splice(..0, self.blanks.drain(..));
        bytes.push(b'\n');
        self.finish_line_end()?;
        let room = (MAX_BYTES + 1).saturating_sub(bytes.len());
        self.reader.take(room as u64).read_to_end(&mut bytes)?;
        check_size(bytes.len())?;
        end_lines_with_line_feeds(&mut bytes);
        if bytes.contains(&0) {
            let line = line_at(&bytes, bytes.iter().take_while(|&&byte| byte != 0).count());
            return Err(Fault::new("there is a NUL byte, so this is not a text file").at(line));
        }
        Ok(decode(bytes))
    }
}

/// The first bytes, and a reader that still yields them.
fn peek(mut bytes: Bytes, count: u64) -> io::Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

pub(super) fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(Fault::new(format!("the text is over the limit of {} GiB", MAX_BYTES >> 30)));
    }
    Ok(())
}

fn end_lines_with_line_feeds(bytes: &mut Vec<u8>) {
    const DOS_END_OF_FILE: u8 = 0x1a;
    bytes.pop_if(|last| *last == DOS_END_OF_FILE);
    if bytes.contains(&b'\r') {
        let mut previous = 0;
        bytes.retain_mut(|byte| {
            let second_half = (std::mem::replace(&mut previous, *byte), *byte) == (b'\r', b'\n');
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !second_half
        });
    }
    if !bytes.ends_with(b"\n") {
        bytes.push(b'\n');
    }
}

fn decode(bytes: Vec<u8>) -> (String, Option<String>) {
    let doubt = |bytes: &[u8], offset, what: &str| {
        let line = line_at(bytes, offset);
        Some(format!("line {line}: {what}; --encoding names the file's encoding"))
    };
    let error = match String::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => return (text, None),
        Ok(text) => {
            let lost = text.find(char::REPLACEMENT_CHARACTER);
            let doubt = lost.and_then(|at| doubt(text.as_bytes(), at, "a character is unreadable"));
            // Joining files leaves byte-order marks inside.
            return (text.replace('\u{feff}', ""), doubt);
        }
        Err(error) => error,
    };
    let (bytes, offset) = (error.as_bytes(), error.utf8_error().valid_up_to());
    let strictly = |encoding: &'static encoding_rs::Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    if let Some(text) = declared_by_xml(bytes).and_then(strictly) {
        return (text, None);
    }
    let guessed = guess(&bytes[offset.saturating_sub(SAMPLE_BYTES / 2)..]);
    let (text, encoding) = match guessed.and_then(|guess| Some((strictly(guess)?, guess))) {
        Some(decoded) => decoded,
        None => (patch_stray_bytes(bytes), WINDOWS_1252),
    };
    (text, doubt(bytes, offset, &format!("this is not UTF-8, and was read as {}", encoding.name())))
}

fn declared_by_xml(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let mut parts = declaration.split(|&b| b == b'>').next()?.split(|b| b"\"'".contains(b));
    parts.find(|part| part.trim_ascii().starts_with(b"encoding"))?;
    encoding_rs::Encoding::for_label(parts.next()?).filter(|found| found.is_ascii_compatible())
}

/// The likeliest code page, or none for text that is mostly UTF-8 already.
fn guess(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let accents = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
    let valid: usize = sample.utf8_chunks().map(|chunk| accents(chunk.valid())).sum();
    let invalid: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    (valid < invalid).then(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, sample.len() == bytes.len());
        detector.guess(None, Utf8Detection::Deny)
    })
}

fn patch_stray_bytes(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.collect()
}
