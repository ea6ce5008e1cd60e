//! Bytes to text, whatever their encoding.

use super::workbook;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Cursor, Read};

pub(super) type Source<'r> = Box<dyn Read + Send + 'r>;

/// The source as bytes that [`decode`] can take. UTF-16 shows by its mark, or by the zero byte in
/// its first character, and a workbook by the signature of its archive.
pub(super) fn open(mut source: Source) -> io::Result<Source> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    if matches!(start[..], [b'P', b'K'] | [0xd0, 0xcf]) {
        source.by_ref().take(2).read_to_end(&mut start)?;
    }
    let whole = Cursor::new(start.clone()).chain(source);
    let encoding = match start[..] {
        [0xff, 0xfe] | [1..=255, 0] => UTF_16LE,
        [0xfe, 0xff] | [0, 1..=255] => UTF_16BE,
        [b'P', b'K', 3, 4] => return Ok(Box::new(Cursor::new(workbook::text(whole)?))),
        [0xd0, 0xcf, 0x11, 0xe0] => return Err(io::Error::other(workbook::OTHER_KIND)),
        _ => return Ok(Box::new(whole)),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole)))
}

/// UTF-8, or else Windows-1252; with wide and unbreakable characters as their plain forms.
pub(super) fn decode(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into()
    });
    if text.is_ascii() {
        return if text == "\x1a" { String::new() } else { text };
    }
    let mut quoted = false;
    let plain = |c: char| {
        quoted ^= c == '"';
        match c {
            '\u{feff}' | '\u{200b}' => None,
            '\u{ff01}'..='\u{ff5e}' if !quoted || c.is_numeric() => {
                char::from_u32(c as u32 - 0xfee0)
            }
            _ if c.is_whitespace() && c != '\t' => Some(' '),
            _ => Some(c),
        }
    };
    text.chars().filter_map(plain).collect()
}
