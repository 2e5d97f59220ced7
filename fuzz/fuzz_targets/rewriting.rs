//! Analysis and rewriting of well-formed grammars, and recovery with the tables that they give.

#![no_main]

use ll1::__private::{END, Entry, INVALID, Lexeme, Lexer, Memory};
use ll1::Recovery;
use ll1_grammar::encode::encode;
use ll1_grammar::layout::Layout;

const SYMBOLS: [&str; 8] = ["\"a\"", "\"b\"", "\"c\"", "\"d\"", "r0", "r1", "r2", "r3"];
const ATTRIBUTES: [&str; 4] = [
    "#[greedy]",
    r#"#[precedence(none "a"; prefix "b"; right "c" "b"; postfix "d")]"#,
    r#"#[precedence(left "a" "b" "c" "d")]"#,
    "pub",
];

fn alternatives(bytes: &mut impl Iterator<Item = u8>, depth: u8) -> String {
    let mut text = String::from("() ");
    while let Some(byte) = bytes.next().filter(|byte| byte % 16 < 14) {
        let atom = match byte % 16 {
            8 | 9 => {
                text += if byte > 128 && depth == 0 { "=> {} | () " } else { "| () " };
                continue;
            }
            10 if depth < 3 => format!("({})", alternatives(bytes, depth + 1)),
            11 if depth < 3 => {
                let sign = if byte & 16 == 0 { '&' } else { '!' };
                text += &format!("({sign}({}) {}) ", alternatives(bytes, depth + 1), SYMBOLS[usize::from(byte / 32)]);
                continue;
            }
            symbol => SYMBOLS[usize::from(symbol % 8)].into(),
        };
        text +=
            &format!("{atom}{} ", ["?", "*", "+", " ** \"a\"", " ++ \"b\""].get(usize::from(byte / 16)).unwrap_or(&""));
    }
    text
}

/// Each digit is the token with that number.
struct Digits(u32);

impl Lexer for Digits {
    fn scan(&self, input: &str, start: usize, _: u32, _: &mut Memory) -> Lexeme {
        let kind = |digit: &u8| Some(u32::from(digit - b'0')).filter(|&kind| kind < self.0).unwrap_or(INVALID);
        input.as_bytes().get(start).map_or(Lexeme::empty(END, start), |digit| Lexeme {
            kind: kind(digit),
            start,
            end: start + 1,
        })
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut bytes, mut text) = (bytes.iter().copied(), String::from("option rewrite; option max_depth = 8;"));
    let options = bytes.next().unwrap_or(0);
    for (bit, option) in ["ordered", "collapse", "ast", "backend = table"].into_iter().enumerate() {
        if options >> bit & 1 == 1 {
            text += &format!("option {option};");
        }
    }
    for rule in 0..4 {
        let attribute = ATTRIBUTES.get(usize::from(bytes.next().unwrap_or(9) % 10)).unwrap_or(&"");
        text += &format!("\n{attribute} r{rule} = {};", alternatives(&mut bytes.by_ref().take(16), 0));
    }
    let Some(compiled) = ll1_fuzz::build(text.as_bytes(), None) else { return };
    let encoded = encode(&compiled, &Layout::new(&compiled.running.bnf));
    let entry = Entry {
        tables: &encoded.tables,
        lexer: &Digits(compiled.grammar.tokens.len() as u32),
        address: encoded.entries[0],
    };
    let input: String = bytes.map(|byte| char::from(b'1' + byte % 5)).collect();
    let traces = [Recovery::Repair, Recovery::Panic].map(|recovery| entry.trace(&input, recovery, usize::MAX));
    assert_eq!(traces[0].parse().errors().first(), traces[1].parse().errors().first());
    for trace in traces {
        ll1_fuzz::check_tree(trace.parse(), &input);
        assert!(trace.to_string().ends_with(if trace.parse().errors().is_empty() { "accept\n" } else { "reject\n" }));
    }
});
