//! The types that a state or a rule can have.

#![deny(warnings)]

pub trait Sink {
    fn put(&mut self, text: &str);
}

impl Sink for &mut String {
    fn put(&mut self, text: &str) {
        self.push_str(text);
    }
}

type Callback<'a> = Box<dyn FnMut(u8) + 'a>;

macro_rules! pair {
    ($part:ty) => {
        ($part, $part)
    };
}

on_both! { owned { option state = Vec<u8>; pub s = "a" => { state.push(1) }; }
    fn need_not_borrow_the_input() {
        let mut state = Vec::new();
        assert_eq!((g::parse_s("a", &mut state), state), (Ok(()), vec![1]));
    }
}

on_both! { closure { option state = Callback<'static>; pub s = "a" => { state(1) } | "b" => { assert_eq!(state(2), ()) }; }
    fn can_be_called() {
        let (sender, receiver) = std::sync::mpsc::channel();
        let mut state: Callback<'_> = Box::new(move |number| sender.send(number).unwrap());
        assert_eq!([g::parse_s("a", &mut state), g::parse_s("b", &mut state)], [Ok(()), Ok(())]);
        assert_eq!(receiver.try_iter().collect::<Vec<_>>(), [1, 2]);
    }
}

on_both! { object { option state = dyn Sink; pub s: &str = text:"a" => { state.put(text); text }; }
    fn may_borrow_for_less_long_than_the_input() {
        let mut log = String::new();
        let text = g::parse_s("a", &mut &mut log).unwrap();
        log.push('!');
        assert_eq!((text, &*log), ("a", "a!"));
    }
}

on_both! { lifetimes {
    pub after: (fn(u8) -> u8, &str) = text:"a" => { (u8::reverse_bits, text) };
    pub inside: Box<dyn Fn(&str) -> &str + '_> = cut:"a" => { Box::new(move |text| text.trim_matches(|c| cut.contains(c))) };
    pub by_macro: pair!(&str) = text:"a" => { (text, text) };
}
    fn are_filled_in_except_within_a_signature() {
        assert_eq!(g::parse_after("a").map(|(function, text)| (function(1), text)), Ok((128, "a")));
        assert_eq!((g::parse_inside("a").unwrap()("aba"), g::parse_by_macro("a")), ("b", Ok(("a", "a"))));
    }
}
