//! Each grammar of `tests/ui` with the fix that its error suggests.

#![deny(warnings)]

/// A test that the grammar compiles and accepts the input.
macro_rules! fixed {
    ($($name:ident accepts $input:literal { $($grammar:tt)* })*) => {$(
        ll1::ll1_grammar! { grammar $name; skip " "; $($grammar)* }
        #[test]
        fn $name() {
            assert_eq!($name::parse_s($input).map(drop), Ok(()));
        }
    )*};
}

fixed! {
    first_first accepts "x ( )" { option rewrite; pub s = assign | call; assign = "x" "=" "1"; call = "x" "(" ")"; }
    first_first_by_hand accepts "x ( )" { pub s = "x" s_tail; s_tail = "=" "1" | "(" ")"; }
    first_follow accepts "x , x ," { option rewrite; pub s = "x" ("," "x")* ","?; }
    first_follow_by_hand accepts "x , x ," { pub s = "x" s_tail; s_tail = "," s_tail2 | (); s_tail2 = "x" s_tail | (); }
    dangling_else accepts "if x then if x then x else x" {
        token ID = "x";
        #[greedy] pub s = "if" ID "then" s ("else" s)? | ID;
    }
    both_options accepts "if if x else x" { option rewrite; #[greedy] pub s = "if" s | "if" s "else" s | "x"; }
    both_options_by_hand accepts "if if x else x" { pub s = "if" s s_tail | "x"; #[greedy] s_tail = () | "else" s; }
    left_recursion accepts "x [ ] . x" { option rewrite; pub s = step "." "x" | "x"; step = s "[" "]"; }
    left_recursion_by_hand accepts "x [ ] . x" { pub s = "x" s_tail; s_tail = "[" "]" "." "x" s_tail | (); }
    operators accepts "1 + - 1 * 1" {
        #[precedence(left "+"; left "*"; prefix "-")] pub s = s "+" s | s "*" s | "-" s | "1";
    }
    operators_by_hand accepts "1 + - 1 * 1" {
        pub s = s1 s_tail; s_tail = "+" s1 s_tail | (); s1 = s2 s1_tail; s1_tail = "*" s2 s1_tail | (); s2 = "-" s2 | s3; s3 = "1";
    }
    greedy_first_first accepts "a c" { option rewrite; #[greedy] pub s = "a" "b" | "a" "c"; }
    two_empty accepts "" { pub s = a | b; a = "a"?; b = "b"; }
    unbounded accepts "( ( x ) ]" { pub s = "(" s (")" | "]") | "x" | "y"; }
    names accepts "1 plus" { token NUMBER = "1"; pub s = expression "plus"; expression = NUMBER | "2"; }
    endless accepts "( x ) a a" { pub s = nest "a"*; nest = "(" nest ")" | "x"; }
    patterns accepts "/* */ aa if [" {
        skip block "/*" "*/";
        token A = regex "a+";
        token IF = regex "if";
        token B = regex r"\[";
        pub s = A IF B;
    }
    token_forms accepts "a b<> x<!-- -->type=" {
        option rewrite;
        fragment DIGIT = "[0-9]";
        token A = regex "a(?&DIGIT)*" not_before "[bc]";
        token B = block regex "b(<+)" ">" | block "<!--" "-->";
        #[soft] token NAME = regex "[t-z][a-z]*";
        pub s = A B NAME - "type" B ("type" NAME | NAME "=");
    }
    values accepts "( 1 )" { pub s: u8 = "(" n:one ")" => { n }; one: u8 = "1" => { 1 }; }
    levels accepts "1 + 1 % 1" { #[precedence(left "+"; left "%")] pub s = s "+" s | s "%" s | "1"; }
    warnings accepts "a" {
        token WORD = regex "[a-z]+";
        #[allow(unused_token)] token DIGIT = regex "[0-9]";
        #[allow(shadowed_token)] token LETTER = regex "[a-z]";
        pub s = WORD | LETTER;
        #[allow(unreachable_rule)] spare = WORD;
    }
}
