ll1::ll1_grammar! {
    grammar g;
    token NUMBER = "1";
    token NUMBER = "2";
    pub s = expresion plus | "a" "b" | "a";
    expression = NUMBER;
    expression = "2";
    twice = x:"a" x:"b";
}

fn main() {
    let _ = g::parse_s("");
}
