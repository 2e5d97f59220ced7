//! Turns the bytes of a text file into text, however an editor saved it.

use alloc::string::String;

/// The characters of Windows-1252 for the bytes 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// Decodes UTF-8, UTF-16 or UTF-32, dropping a byte-order mark. Bytes that are not UTF-8 are read as Windows-1252.
///
/// ```
/// # use ll1_runtime as ll1;
/// assert_eq!(ll1::decode(b"\xFF\xFEa\0b\0"), "ab");
/// assert_eq!(ll1::decode(b"caf\xE9"), "café");
/// ```
pub fn decode(bytes: &[u8]) -> String {
    decode_as_found(bytes).0
}

/// Like [`decode`], with the offset in the text of the first character that was read as Windows-1252, which is a guess.
pub fn decode_as_found(bytes: &[u8]) -> (String, Option<usize>) {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_unmarked_utf16(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_unmarked_utf16(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => return utf8(rest),
    };
    (text, None)
}

/// A stray byte leaves the UTF-8 around it as it is.
fn utf8(bytes: &[u8]) -> (String, Option<usize>) {
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), None);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        for &byte in chunk.invalid() {
            guessed.get_or_insert(text.len());
            text.push(WINDOWS_1252.get(usize::from(byte - 0x80)).copied().unwrap_or(byte.into()));
        }
    }
    (text, guessed)
}

/// Whether most pairs of bytes are a character below 256 with its zero byte at index `high`.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let narrow = bytes.chunks_exact(2).filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count();
    bytes.len().is_multiple_of(2) && narrow * 4 > bytes.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes
        .chunks(4)
        .map(|four| four.try_into().ok().and_then(|four| char::from_u32(unit(four))).unwrap_or('\u{FFFD}'))
        .collect()
}

/// Reads and [`decode`]s a file, or standard input if `path` is `-`.
///
/// # Errors
/// If it cannot be read. The message names the path.
#[cfg(feature = "std")]
pub fn read_source(path: impl AsRef<std::path::Path>) -> std::io::Result<String> {
    use std::io::{Error, Read, stdin};
    let path = path.as_ref();
    let mut bytes = alloc::vec::Vec::new();
    let read = if path.as_os_str() == "-" {
        stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| Error::new(error.kind(), alloc::format!("cannot read {}: {error}", path.display())))?;
    Ok(decode(&bytes))
}
