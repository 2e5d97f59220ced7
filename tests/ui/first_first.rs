ll1::ll1_grammar! {
    grammar g;
    pub s = assign | call;
    assign = "x" "=" "1";
    call = "x" "(" ")";
}

fn main() {
    let _ = g::parse_s("");
}
