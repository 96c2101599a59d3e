//! Bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// The first line that is not UTF-8, if some bytes had to be read as Windows-1252.
    pub(crate) first_legacy_line: Option<usize>,
}

const BINARY: &str = "it is a binary file, not text";

pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("it is UTF-32; save it as UTF-8");
    }
    let (encoding, mark_len) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        // Programs start with ASCII, which tells UTF-16 even without a mark.
        [1..128, 0, ..] if bytes.len().is_multiple_of(2) => (UTF_16LE, 0),
        [0, 1..128, ..] if bytes.len().is_multiple_of(2) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    bytes.drain(..mark_len);

    let decoded = if encoding == UTF_8 {
        utf8_or_windows_1252(bytes)?
    } else {
        let text = (encoding.decode_without_bom_handling_and_without_replacement(&bytes))
            .ok_or(if mark_len == 0 { BINARY } else { "it is marked as UTF-16, but is damaged" })?;
        Decoded { text: text.into_owned(), first_legacy_line: None }
    };
    if decoded.text.contains('\0') { Err(BINARY) } else { Ok(decoded) }
}

fn utf8_or_windows_1252(bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Decoded { text, first_legacy_line: None }),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if bytes.iter().filter(is_control).count() > 1 + bytes.len() / 100 {
        return Err(BINARY);
    }
    let valid = String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]);
    let line = 1 + valid.matches('\n').count().max(valid.matches('\r').count());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    Ok(Decoded { text, first_legacy_line: Some(line) })
}
