ll1::ll1_grammar! {
    grammar g;
    s = "a";
}

fn main() {}
