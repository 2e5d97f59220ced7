//! What an error says, and where.

use crate::languages::{JSON, PL0};
use ll1::ErrorKind;

on_both! { context {
    pub s = w ";" | "(" w ")";
    w = "x" "!"?;
}
    fn the_expected_set_is_exact() {
        assert_eq!(g::parse_s("x").unwrap_err().expected(), ["`;`", "`!`"]);
        assert_eq!(g::parse_s("x)").unwrap_err().expected(), ["`;`", "`!`"]);
        assert_eq!(g::parse_s("(x").unwrap_err().expected(), ["`)`", "`!`"]);
    }
}

#[test]
fn an_error_can_be_kept_and_sent() {
    fn message(error: impl std::error::Error + Clone + PartialEq + Send + Sync + 'static) -> String {
        error.to_string()
    }
    assert_eq!(message(PL0.agreed("VAR\n\n  x,    ;").unwrap_err()), "3:9: expected a name, found `;`");
}

#[test]
fn rules_lend_their_wording() {
    let error = JSON.agreed("[1, ]").unwrap_err();
    assert_eq!(
        (error.kind(), error.message(), error.expected().len()),
        (ErrorKind::UnexpectedToken, "expected a value, found `]`", 7)
    );
}

#[test]
fn a_missing_semicolon_is_shown_where_it_belongs() {
    let input = "BEGIN\r\n\tx := 1\r\n\r\n\ty := 2\r\nEND.";
    let rendered = "error: expected `;`, `END`, `+`, `-`, `*` or `/`, found `y`\n --> a.pl0:2:8\n  |\n2 |     x := \
                    1\n  |           ^\n  help: `;` is missing between `1` and `y`";
    assert_eq!(PL0.agreed(input).unwrap_err().render("a.pl0", input), rendered);
}

#[test]
fn columns_count_characters_and_carets_count_cells() {
    let input = "[\"é\", \"世界\" @]";
    let error = JSON.agreed(input).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column(), error.span()), (ErrorKind::InvalidToken, 1, 12, 16..17));
    assert!(error.render("", input).ends_with(&format!("| {}^", " ".repeat(13))));
}

#[test]
fn an_unclosed_bracket_points_at_its_opener() {
    let input = "{\n  \"a\": [1, [2],\n  3\n}";
    let error = JSON.agreed(input).unwrap_err();
    assert_eq!((error.opener(), error.line()), (Some(9..10), 3));
    assert!(error.render("", input).contains("the `[` at 2:8 is not closed"));
}

#[test]
fn a_message_is_one_short_line() {
    let input = format!("[1 \"{}\\n\"]", "x".repeat(100_000));
    let error = JSON.agreed(&input).unwrap_err();
    assert!(error.to_string().len() < 100 && error.render("", &input).len() < 500);
    assert_eq!(JSON.agreed("\"a\\qb\" ").unwrap_err().to_string(), "1:1: malformed string `\"a\\qb\"`");
    assert_eq!(JSON.agreed("\0\u{1b}").unwrap_err().to_string(), "1:1: unexpected characters `\\0\\u{1b}`");
}

#[test]
fn files_decode_however_they_were_saved() {
    let text = "S → é";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ] {
        assert_eq!(ll1::decode(&bytes), text);
    }
    assert_eq!(ll1::decode(b"\x91id\x92 \xe9"), "‘id’ é");
    assert_eq!(ll1::decode(&["→ ".as_bytes(), b"\xe9"].concat()), "→ é");
    assert!(ll1::read_source("no such file").unwrap_err().to_string().starts_with("cannot read no such file: "));
}

#[test]
fn an_error_of_your_own_renders_at_any_span() {
    let input = "a\nlet é = b";
    let error = ll1::Error::custom(input, 11..12, "`b` is unknown");
    assert_eq!(error.render("f", input), "error: `b` is unknown\n --> f:2:9\n  |\n2 | let é = b\n  |         ^");
    for (start, end, fitted) in [(7, 99, 6..12), (5, 2, 5..5), (usize::MAX, 0, 12..12)] {
        let error = ll1::Error::custom(input, start..end, "no");
        assert_eq!((error.span(), error.render("f", input).contains('^')), (fitted, true));
    }
}
