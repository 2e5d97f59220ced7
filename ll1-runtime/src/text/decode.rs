//! Turns the bytes of a text file into text, however an editor saved it.

use alloc::string::String;

/// The characters of Windows-1252 for the bytes 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// Decodes UTF-8, UTF-16 or UTF-32, dropping a byte-order mark. Any other file is read as Windows-1252.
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
        [0xEF, 0xBB, 0xBF, rest @ ..] => return utf8(rest),
        _ => match unmarked_utf16(bytes) {
            Some(text) => text,
            None if is_utf8(bytes) => return utf8(bytes),
            None => {
                let text = bytes.iter().copied().map(windows_1252).collect();
                return (text, bytes.iter().position(|byte| !byte.is_ascii()));
            }
        },
    };
    (text, None)
}

fn windows_1252(byte: u8) -> char {
    WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80))).copied().unwrap_or(byte.into())
}

/// Whether the file is UTF-8, perhaps with stray bytes. In Windows-1252, a letter with closing marks after it, as in
/// `É”`, is UTF-8 by chance, so that proves nothing.
fn is_utf8(bytes: &[u8]) -> bool {
    let proves = |c: char| {
        let mut buffer = [0; 4];
        let marks = &c.encode_utf8(&mut buffer).as_bytes()[1..];
        !c.is_ascii() && (c <= 'ÿ' || !marks.iter().all(|&byte| "’”»›…–—\u{A0}®™°²³".contains(windows_1252(byte))))
    };
    str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(proves))
}

/// A stray byte is read as Windows-1252, and leaves the UTF-8 around it as it is.
fn utf8(bytes: &[u8]) -> (String, Option<usize>) {
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), None);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        for &byte in chunk.invalid() {
            guessed.get_or_insert(text.len());
            text.push(windows_1252(byte));
        }
    }
    (text, guessed)
}

/// The text, if it is UTF-16 with no mark: its bytes are no text by themselves, and they are in pairs.
fn unmarked_utf16(bytes: &[u8]) -> Option<String> {
    let is_binary = |c: char| (c.is_control() && !c.is_whitespace()) || c == char::REPLACEMENT_CHARACTER;
    if !bytes.len().is_multiple_of(2) || !bytes.iter().any(|&byte| byte.is_ascii() && is_binary(byte.into())) {
        return None;
    }
    let reading = |unit: fn([u8; 2]) -> u16| {
        let (text, units) = (utf16(bytes, unit), bytes.len() / 2);
        let below = |limit: char| text.chars().filter(|c| ('\u{1}'..limit).contains(c)).count();
        // The alphabets lie below U+2000. Among larger scripts only the spaces and line ends tell.
        let (latin, alphabetic) = (below('\u{100}'), below('\u{2000}'));
        let is_likely = alphabetic * 2 > units || (latin > 1 && str::from_utf8(bytes).is_err());
        (latin * 2 > units || (is_likely && !text.contains(is_binary))).then_some((latin + alphabetic, text))
    };
    [u16::from_be_bytes, u16::from_le_bytes]
        .into_iter()
        .filter_map(reading)
        .max_by_key(|read| read.0)
        .map(|read| read.1)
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
