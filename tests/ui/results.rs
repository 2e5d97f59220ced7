struct Plain;
struct Fault;

impl From<ll1::Error> for Fault {
    fn from(_: ll1::Error) -> Self {
        Self
    }
}

ll1::ll1_grammar! {
    grammar no_conversion;
    option error = Plain;
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar no_bound<T>;
    pub s: T = "a" => { T::default() };
}

ll1::ll1_grammar! {
    grammar other_error;
    option error = Fault;
    pub s = "a" =>? { Err(Plain) };
}

ll1::ll1_grammar! {
    grammar wrong_fallback;
    #[fallback("none")]
    pub s: u8 = "a" => { 1 };
}

fn main() {}
