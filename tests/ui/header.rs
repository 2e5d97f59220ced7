ll1::ll1_grammar! {
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar g from "no/such/file.txt";
}

fn main() {}
