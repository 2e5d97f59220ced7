ll1::ll1_grammar! {
    grammar g;
    #[greedy]
    pub s = nest | "b" ("a"?)*;
    nest = "(" nest ")";
}

fn main() {
    let _ = g::parse_s("");
}
