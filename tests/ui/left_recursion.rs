ll1::ll1_grammar! {
    grammar g;
    pub s = step "." "x" | "x";
    step = s "[" "]";
}

fn main() {
    let _ = g::parse_s("");
}
