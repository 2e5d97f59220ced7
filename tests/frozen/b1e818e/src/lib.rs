//! Uses the syntax and the API that the third release added.

#![cfg(test)]

use ll1::{Action, ErrorKind, Recovery};

ll1::ll1_grammar! { grammar guarded from "grammars/guarded.ll1"; }

#[test]
fn guards() {
    assert_eq!(["a :", "a !", "a ?"].map(|input| guarded::parse_stmt(input).unwrap()), ["a", "call", "ask"]);
    assert_ne!(guarded::parse_stmt("a").unwrap_err().kind(), ErrorKind::TooFar);
    let trace = guarded::trace_stmt("a :", Recovery::Repair);
    assert!(trace.steps().any(|step| matches!(step.action(), Action::Guard { holds: true, .. })));
}

ll1::ll1_grammar! {
    grammar own;
    option lexer_error = String;
    token ONE;
    #[precedence(left "+"; left "*")]
    pub e: u8 = sum | a:e "*" b:e => { a * b } | ONE => { 1 };
    sum: u8 = a:e "+" b:e => { a + b };
}

#[test]
fn errors_of_a_lexer_and_operators_in_other_rules() {
    let lex = |input: &'static str| {
        input.char_indices().map(|(at, c)| {
            let token = match c {
                '1' => Ok(own::Token::One),
                '+' => Ok(own::Token::Plus),
                '*' => Ok(own::Token::Star),
                _ => Err(format!("no {c} here")),
            };
            (token, at..at + 1)
        })
    };
    assert_eq!(own::parse_e("1+1*1+1", lex("1+1*1+1")), Ok(3));
    assert_eq!(own::parse_e("1+x", lex("1+x")).unwrap_err().message(), "no x here");
}
