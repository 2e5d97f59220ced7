ll1::ll1_grammar! {
    grammar fields;
    option ast;
    token N = regex "[0-9]+";

    pub a = "+" left:N => Op | "-" right:N => Op | "*" left:N? => Op;
    #[boxed(number)]
    pub b = "at" span:N;
    #[fallback]
    pub c = "!" N => Broken | "?";
}

ll1::ll1_grammar! {
    grammar labels;
    option ast;

    pub typed: u8 = digit => One;
    digit: u8 = "1" => { 1 };
    pub acts = x:("a" => A | "b" => B) => { drop(x) };
    pub guarded = &("a" "b" => Ahead) "a" "b" | "a";
}

ll1::ll1_grammar! {
    grammar no_types;
    option derive = Hash;

    pub a = "a" => A | "b" => B;
}

ll1::ll1_grammar! {
    grammar parameters<T: Default>;
    option ast;

    pub a = "a" b;
    b: T = "b" => { T::default() };
}

ll1::ll1_grammar! {
    grammar syntax;
    option ast = borrowed;
    option derive = ;

    pub a = "a" => A::B;
}

struct Opaque;

ll1::ll1_grammar! {
    grammar traits;
    option ast;

    pub a = "a" b;
    b: Opaque = "b" => { Opaque };
}

fn main() {
    // The types are there in spite of the errors, so their uses add none.
    let _ = fields::parse_a("+1").map(|a: fields::ast::A<'_>| a.span());
}
