//! JFLAP's XML, in which each character is a symbol and the capitals are the rules.

use super::Result;
use ll1_grammar::RuleId;
use ll1_syntax::model::{Draft, Expr, Item, Looks, Name, Production, Rule, Sequence};
use ll1_syntax::read::Reader;
use ll1_syntax::source::Loc;
use quick_xml::events::Event;
use std::collections::HashMap;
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
        let text = content(&reader.text[inside.clone()]).map_err(|cause| broken(inside.start, &cause))?;
        fields.push(Field { name: tag.name().0.into(), text: text.trim().into(), range: inside });
    }
}

/// The text that the inside of an element stands for, with its entities and CDATA, and without its comments.
fn content(inside: &str) -> std::result::Result<String, Box<dyn std::error::Error>> {
    let mut xml = quick_xml::Reader::from_str(inside);
    let mut text = String::new();
    loop {
        match xml.read_event()? {
            Event::Text(part) => text += &part.decode()?,
            Event::CData(part) => text += &part.decode()?,
            Event::GeneralRef(entity) => text += &quick_xml::escape::unescape(&format!("&{};", entity.decode()?))?,
            Event::Start(_) | Event::Empty(_) => return Err("expected text, found an element".into()),
            Event::Eof => return Ok(text),
            _ => {}
        }
    }
}

/// The left and the right side of each production.
fn productions<'f>(reader: &Reader<'_>, mut fields: &'f [Field]) -> Result<Vec<(&'f Field, &'f Field)>> {
    let mut productions = Vec::new();
    while let [field, rest @ ..] = fields {
        let is_variable = field.text.chars().count() == 1 && field.text.starts_with(char::is_uppercase);
        let fault = match (&field.name[..], rest) {
            (b"type", _) if field.text == "grammar" => {
                fields = rest;
                continue;
            }
            (b"type", _) => "this JFLAP file holds no grammar; JFLAP can convert an automaton to one",
            (b"left", _) if !is_variable => "the grammar is not context-free: a left side must be one capital",
            (b"left", [right, later @ ..]) if right.name == b"right" => {
                productions.push((field, right));
                fields = later;
                continue;
            }
            _ => "a production needs a left and a right side",
        };
        return Err(reader.error(field.range.clone(), fault));
    }
    Ok(productions)
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let fields = fields(reader)?;
    let productions = productions(reader, &fields)?;
    if productions.is_empty() {
        return Err(reader.error(0..0, "this JFLAP file has no production"));
    }
    let mut draft = Draft { textbook: true, ..Draft::default() };
    let mut rules: HashMap<String, RuleId> = HashMap::new();
    for (left, _) in &productions {
        let loc = reader.loc(left.range.clone());
        rules.entry(left.text.clone()).or_insert_with(|| draft.rules.add(Rule::new(left.text.clone(), loc)));
        draft.heads.push((left.text.clone(), loc));
    }
    draft.default_entry();

    for (left, right) in productions {
        if right.text.contains(char::is_whitespace) {
            reader.note(right.range.clone(), "the spaces here are passed over, though JFLAP takes them for terminals");
        }
        let mut items = Vec::new();
        for (at, c) in right.text.char_indices().filter(|&(_, c)| !c.is_whitespace() && !"λε".contains(c)) {
            let loc = place(reader, right, at..at + c.len_utf8());
            // A capital that is no left side is still a rule, which derives nothing.
            let name = if c.is_uppercase() {
                Name::Rule(*rules.entry(c.into()).or_insert_with(|| draft.rules.add(Rule::new(c.into(), loc))))
            } else {
                Name::Terminal(c.into(), Looks::Terminal)
            };
            items.push(Item::new(Expr::Symbol(name), loc));
        }
        let body = Sequence::new(items, reader.loc(right.range.clone()));
        draft.productions.push(Production { head: rules[&left.text], body, action: None });
    }
    Ok(draft)
}

/// The place of these bytes of a field's text, or of the whole field if its text is not as it is written.
fn place(reader: &Reader<'_>, Field { text, range, .. }: &Field, bytes: Range<usize>) -> Loc {
    let is_verbatim = reader.text[range.clone()] == *text;
    reader.loc(if is_verbatim { range.start + bytes.start..range.start + bytes.end } else { range.clone() })
}
