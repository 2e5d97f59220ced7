ll1::ll1_grammar! {
    grammar g;
    option backend = lalr;
    option max_depth = 0;
    token A "a";
    #[inline] other = "a";
    pub s = "a" | ;
    first = "a"
    second = "b";
    third = type:"a" => { 1 };
    fourth = ("a" => { 1 });
}

fn main() {
    let _ = g::parse_s("");
}
