#![deny(deprecated)]

ll1::ll1_grammar! {
    grammar g;
    token WORD = regex "[a-z]+";
    token DIGIT = regex "[0-9]";
    token LETTER = regex "[a-z]";
    pub s = WORD | LETTER;
    spare = WORD;
}

fn main() {
    let _ = g::parse_s("");
}
