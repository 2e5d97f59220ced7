ll1::ll1_grammar! {
    grammar g;
    option rewrite;
    pub s = round | square;
    round = "(" round ")" | "x";
    square = "(" square "]" | "y";
    pub fine = fine "+" "x" | "x";
}

fn main() {
    let _ = g::parse_s("");
}
