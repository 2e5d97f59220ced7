//! The user's names and the generated ones stay out of each other's way.

#![deny(warnings)]
#![allow(non_camel_case_types, non_upper_case_globals, dead_code)]

struct None;
struct Some;
struct Ok;
struct Err;
#[derive(Debug, PartialEq)]
struct Token;
struct Rule;
struct Vec;
struct Parser;
struct str;
struct u32;
const input: () = ();
const p: () = ();
type Result = ();
type Option = ();
mod core {}

fn table() -> Token {
    Token
}

fn span(text: &::core::primitive::str) -> usize {
    text.len()
}

on_both! { names {
    skip " ";
    token token = "self";
    pub type: Token = all:fn* option? => { let _: Rule = Rule; assert_eq!(all.len(), 2); table() };
    fn = "fn" | "Fn" | token | "Self" | "→" | "1";
    option = skip;
    skip: usize = word:"_" =>? { if word.is_empty() { ::core::result::Result::Err("empty") } else { ::core::result::Result::Ok(span(word)) } };
}
    fn do_not_clash() {
        assert_eq!(g::parse_type("fn self _").unwrap(), Token);
        assert_eq!(g::parse_type("→ Self").unwrap(), Token);
    }
}

ll1::ll1_grammar! { grammar first; pub s = "a"; }
ll1::ll1_grammar! { grammar second; pub s = "b"; }

#[test]
fn two_grammars_share_a_file() {
    assert!(first::parse_s("a").is_ok() && second::parse_s("a").is_err());
    assert!(first::tree_s("a").tree().root().kind::<second::Rule>().is_none());
}
