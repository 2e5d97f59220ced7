//! Text that was copied from Word's Symbol font, whose signs are private characters from U+F020 on.

use crate::read::Excerpt;

const CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
const SMALL_LETTERS: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
const SIGNS: [(u8, char); 15] = [
    (0xA2, '′'),
    (0xA3, '≤'),
    (0xAE, '→'),
    (0xB3, '≥'),
    (0xB4, '×'),
    (0xB9, '≠'),
    (0xBC, '…'),
    (0xBD, '|'),
    (0xCE, '∈'),
    (0xDE, '⇒'),
    // These two are the arrows of Wingdings, which Word makes of `-->` and `==>`.
    (0xE0, '→'),
    (0xE8, '⇒'),
    (0xE1, '⟨'),
    (0xEF, '|'),
    (0xF1, '⟩'),
];

fn sign(private: char) -> Option<char> {
    match u8::try_from(u32::from(private).checked_sub(0xF000)?).ok()? {
        code @ b'A'..=b'Z' => CAPITALS.chars().nth(usize::from(code - b'A')),
        code @ b'a'..=b'z' => SMALL_LETTERS.chars().nth(usize::from(code - b'a')),
        code @ b' '..=b'}' => Some(code.into()).filter(|c| !"\"$'@\\^`".contains(*c)),
        code => SIGNS.iter().find(|known| known.0 == code).map(|known| known.1),
    }
}

/// `text` with the signs that such characters show, if it has any.
pub(super) fn translated(text: &str) -> Option<Excerpt> {
    let mut excerpt = Excerpt::default();
    let mut done = 0;
    for (at, private, sign) in text.char_indices().filter_map(|(at, c)| Some((at, c, sign(c)?))) {
        excerpt.copy(text, done..at);
        done = at + private.len_utf8();
        excerpt.push(&sign.to_string(), at..done);
    }
    excerpt.copy(text, done..text.len());
    (done > 0).then_some(excerpt)
}
