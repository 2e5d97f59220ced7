//! JFLAP's XML, in which each character is a symbol and the capitals are the rules.

use super::Result;
use ll1_grammar::model::Draft;
use ll1_grammar::read::{Excerpt, Reader};
use quick_xml::events::Event;
use std::ops::Range;

/// An element `type`, `left` or `right`.
struct Field {
    name: Vec<u8>,
    text: String,
    range: Range<usize>,
}

fn fields(reader: &Reader<'_>) -> Result<Vec<Field>> {
    let start = reader.text.find('<').unwrap_or(0);
    let (mut xml, mut fields) = (quick_xml::Reader::from_str(&reader.text[start..]), Vec::new());
    let place = |offset: u64| (0..=start + offset as usize).rfind(|&at| reader.text.is_char_boundary(at)).unwrap_or(0);
    let broken =
        |at: usize, cause: &dyn std::fmt::Display| reader.error(at..at, format!("this XML is broken: {cause}"));
    let is_field = |name: &[u8]| [&b"type"[..], b"left", b"right"].contains(&name);
    loop {
        let before = xml.buffer_position();
        let (tag, inside) = match xml.read_event() {
            Ok(Event::Start(tag)) if is_field(tag.name().0) => {
                let inside = xml.read_to_end(tag.name()).map_err(|cause| broken(place(before), &cause))?;
                (tag, place(inside.start)..place(inside.end))
            }
            Ok(Event::Empty(tag)) if is_field(tag.name().0) => (tag, place(before)..place(before)),
            Ok(Event::Eof) => return Ok(fields),
            Ok(_) => continue,
            Err(cause) => return Err(broken(place(xml.error_position()), &cause)),
        };
        let text =
            quick_xml::escape::unescape(&reader.text[inside.clone()]).map_err(|cause| broken(inside.start, &cause))?;
        fields.push(Field { name: tag.name().0.into(), text: text.trim().into(), range: inside });
    }
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let (fields, mut excerpt) = (fields(reader)?, Excerpt::default());
    for (index, Field { name, text, range }) in fields.iter().enumerate() {
        let is = |at: usize, name: &[u8]| fields.get(at).is_some_and(|field| field.name == name);
        let is_variable = |text: &str| text.chars().count() == 1 && text.starts_with(char::is_uppercase);
        let fault = match &name[..] {
            b"type" if text == "grammar" => continue,
            b"type" => "this JFLAP file holds no grammar; JFLAP can convert an automaton to one",
            b"left" if !is_variable(text) => "the grammar is not context-free: a left side must be one capital",
            b"left" if is(index + 1, b"right") => {
                excerpt.push("\n", range.start..range.start);
                excerpt.push(&format!("<{text}>"), range.clone());
                excerpt.push(" -> ", range.clone());
                continue;
            }
            b"right" if is(index.wrapping_sub(1), b"left") => {
                if text.contains(char::is_whitespace) {
                    reader
                        .note(range.clone(), "the spaces here are passed over, though JFLAP takes them for terminals");
                }
                excerpt.push(&text.chars().map(symbol).collect::<String>(), range.clone());
                continue;
            }
            _ => "a production needs a left and a right side",
        };
        return Err(reader.error(range.clone(), fault));
    }
    reader.textbook(&excerpt)
}

/// A character in a form that leaves the textbook reader nothing to guess.
fn symbol(c: char) -> String {
    match c {
        _ if c.is_whitespace() || "λε".contains(c) => String::new(),
        _ if c.is_uppercase() => format!("<{c}> "),
        _ if c.is_ascii_punctuation() => format!("\\{c} "),
        _ => format!("\"{c}\" "),
    }
}
