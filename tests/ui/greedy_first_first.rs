ll1::ll1_grammar! {
    grammar g;
    #[greedy]
    pub s = "a" "b" | "a" "c";
}

fn main() {
    let _ = g::parse_s("");
}
