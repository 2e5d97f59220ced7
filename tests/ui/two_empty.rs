ll1::ll1_grammar! {
    grammar g;
    pub s = a | b;
    a = "a"?;
    b = "b"?;
}

fn main() {
    let _ = g::parse_s("");
}
