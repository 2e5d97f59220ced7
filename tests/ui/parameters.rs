ll1::ll1_grammar! {
    grammar count;
    pub s = list<"a">;
    list<X, Sep> = X ++ Sep;
}

ll1::ll1_grammar! {
    grammar misspelt;
    pub s = lists<"a">;
    list<X> = X*;
}

ll1::ll1_grammar! {
    grammar sequence;
    pub s = list<"a" "b">;
    list<X> = X*;
}

ll1::ll1_grammar! {
    grammar entry;
    pub list<X> = X*;
}

ll1::ll1_grammar! {
    grammar endless;
    pub s = nest<"a">;
    nest<X> = X | "(" nest<X+> nest<(X X)> ")";
}

ll1::ll1_grammar! {
    grammar conflict;
    pub s = pair<"a", "b"> pair<"c", "c">;
    pair<A, B> = A? B;
}

ll1::ll1_grammar! {
    grammar missing;
    include "no_such_file.ll1";
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar lifetime<'input>;
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar place;
    #[fallback]
    token A = "a";
    pub s = A;
}

fn main() {}
