//! Turns the bytes of a file into text. Beside what every parser knows, the command knows the older code pages.

use chardetng::EncodingDetector;
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};
use ll1_runtime::__private::decode_as_found;
use std::ops::Range;

/// What a grammar may have beyond ASCII, even if all its names are English.
const NOTATION: &str = "ελ→⇒｜′’‘“”…－＞";

const LIKELIEST: [&Encoding; 7] = [WINDOWS_1252, GBK, SHIFT_JIS, EUC_KR, BIG5, EUC_JP, WINDOWS_1253];

/// The encoding that `--encoding` names.
pub fn named(name: &str) -> Result<&'static Encoding, String> {
    let label = match &*name.to_lowercase() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => name,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "expected a name such as utf-8, windows-1253, gbk, shift_jis or euc-kr".into())
}

/// The text, and if its encoding is a guess, the first character that depends on it and a note.
pub fn decode(bytes: &[u8], given: Option<&'static Encoding>) -> (String, Option<(Range<usize>, String)>) {
    if let Some(encoding) = given {
        let (text, _, has_errors) = encoding.decode(bytes);
        let at = text.find(char::REPLACEMENT_CHARACTER).filter(|_| has_errors);
        let note = at.map(|at| (at..at + 3, format!("this is not {}, so it is read as `\u{FFFD}`", encoding.name())));
        return (text.into(), note);
    }
    let (text, guessed) = decode_as_found(bytes);
    let Some(at) = guessed else { return (text, None) };
    let (text, at, name) = match (!is_mostly_utf8(bytes)).then(|| guess(bytes)).filter(|&found| found != WINDOWS_1252) {
        Some(found) => {
            (found.decode(bytes).0.into(), bytes.iter().take_while(|it| it.is_ascii()).count(), found.name())
        }
        None => (text, at, "Windows-1252"),
    };
    let length = text.get(at..).and_then(|rest| rest.chars().next()).map_or(0, char::len_utf8);
    let note = format!("this is not UTF-8, so it is read as {name}; `--encoding NAME` settles that");
    (text, Some((at..at + length, note)))
}

/// Whether the bytes are UTF-8 with a few strays. In other encodings, a pair of bytes is UTF-8 now and then by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let wide = Vec::from_iter(bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()));
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    wide.len() >= strays
        || wide.iter().all(|&c| NOTATION.contains(c)) && !wide.is_empty()
        || bytes.starts_with(b"\xEF\xBB\xBF")
}

/// A detector goes by words, and a grammar may have none: so an encoding in which all is notation comes first.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let is_notation = |encoding: &&'static Encoding| {
        let text = encoding.decode(bytes).0;
        // Within a word, `å` is likelier than `ε`.
        let words = text.split(|c: char| !c.is_alphabetic());
        text.chars().all(|c| c.is_ascii() || NOTATION.contains(c))
            && words.into_iter().all(|it| it.is_ascii() || it.chars().count() == 1)
    };
    if let Some(found) = LIKELIEST.into_iter().find(is_notation) {
        return found;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    let detected = detector.guess(None, false);
    // A few words often fit several encodings, and then the signs decide. A tie goes to the last.
    let candidates = LIKELIEST.into_iter().rev().chain([detected]);
    candidates.max_by_key(|encoding| signs(encoding, bytes)).unwrap_or(detected)
}

/// How many arrows, and alternatives that are just `ε`, the bytes have in an encoding that can read them all.
fn signs(encoding: &'static Encoding, bytes: &[u8]) -> usize {
    let (text, _, has_errors) = encoding.decode(bytes);
    let alternatives = text.split(['|', '>', '=', '→', '\n', '\r']);
    let count = text.matches('→').count() + alternatives.filter(|alternative| alternative.trim() == "ε").count();
    if has_errors { 0 } else { count }
}
