//! Inputs made from a fixed seed.

use fastrand::Rng;

/// The size of each timed input.
pub const BYTES: usize = 8 << 20;
/// The kinds of JSON, and the statement language.
pub const KINDS: [&str; 4] = ["numbers", "strings", "objects", "program"];

/// An input of about `bytes`.
pub fn generate(kind: &str, bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let (open, separator, close, item): (_, _, _, fn(&mut Rng) -> String) = match kind {
        "numbers" => ("[", ",", "]", numbers),
        "strings" => ("[\n", ",\n", "\n]", strings),
        "objects" => ("[", ",", "]", object),
        _ => ("", "", "", |rng| statement(rng, 0)),
    };
    let mut text = format!("{open}{}", item(&mut rng));
    while text.len() < bytes {
        text.extend([separator, &item(&mut rng)]);
    }
    text + close
}

fn several(
    rng: &mut Rng,
    counts: std::ops::Range<usize>,
    separator: &str,
    mut item: impl FnMut(&mut Rng) -> String,
) -> String {
    (0..rng.usize(counts)).map(|_| item(rng)).collect::<Vec<_>>().join(separator)
}

fn word(rng: &mut Rng) -> String {
    several(rng, 2..10, "", |rng| rng.lowercase().into())
}

fn numbers(rng: &mut Rng) -> String {
    let number = |rng: &mut Rng| match rng.u8(0..4) {
        0 => rng.i32(-9999..99999).to_string(),
        _ => format!("{:.1$}", rng.f64() * 360.0 - 180.0, rng.usize(2..12)),
    };
    format!("[{}]", several(rng, 2..20, ",", number))
}

fn strings(rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| {
        ["\\n", "\\\"", "\\u00e9", "é"].get(rng.usize(..60)).map_or_else(|| word(rng), |&rare| rare.into())
    };
    let member = |rng: &mut Rng| format!("        \"{}\": \"{}\"", word(rng), several(rng, 1..14, " ", piece));
    format!("    {{\n{}\n    }}", several(rng, 3..10, ",\n", member))
}

fn object(rng: &mut Rng) -> String {
    let (id, ok, tag) = (rng.u32(..100_000), rng.bool(), word(rng));
    format!(r#"{{"id":{id},"ok":{ok},"tag":"{tag}","at":{{"x":{},"y":null}}}}"#, rng.u8(..))
}

fn name(rng: &mut Rng) -> String {
    format!("{}_{}", word(rng), rng.u8(..10))
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let operand = |rng: &mut Rng| match rng.u8(..if depth < 3 { 12 } else { 9 }) {
        0..3 => rng.u32(..5000).to_string(),
        3..9 => name(rng),
        9 => format!("-{}", name(rng)),
        10 => format!("({})", expression(rng, depth + 1)),
        _ => format!("{}({})", name(rng), several(rng, 0..3, ", ", |rng| expression(rng, depth + 1))),
    };
    let operators = ["||", "&&", "==", "<", "+", "-", "+", "*", "/"];
    operand(rng)
        + &several(rng, 0..4, "", |rng| format!(" {} {}", operators[rng.usize(..operators.len())], operand(rng)))
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let (indent, value) = ("    ".repeat(depth), expression(rng, 0));
    let block = |rng: &mut Rng| format!("{{\n{}{indent}}}", several(rng, 1..5, "", |rng| statement(rng, depth + 1)));
    match rng.u8(..if depth < 4 { 12 } else { 9 }) {
        0..3 => format!("{indent}let {} = {value};\n", name(rng)),
        3..6 => format!("{indent}{} = {value};\n", name(rng)),
        6 => format!("{indent}return {value};\n"),
        7..9 => format!("{indent}// {}\n", several(rng, 2..9, " ", word)),
        9 => format!("{indent}while {value} {}\n", block(rng)),
        10 => format!("{indent}if {value} {}\n", block(rng)),
        _ => format!("{indent}if {value} {} else {}\n", block(rng), block(rng)),
    }
}
