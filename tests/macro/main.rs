//! Generated parsers, as their users call them.

/// Runs the same tests on both back ends. The grammar's module is `g`, with any parameters that are in square brackets.
macro_rules! on_both {
    ($name:ident { $($grammar:tt)* } $($test:item)*) => {
        on_both!($name [] { $($grammar)* } $($test)*);
    };
    ($name:ident $parameters:tt { $($grammar:tt)* } $($test:item)*) => {
        mod $name {
            on_both!(@ recursive_descent $parameters { $($grammar)* } $($test)*);
            on_both!(@ table $parameters { $($grammar)* } $($test)*);
        }
    };
    (@ $backend:ident [$($parameters:tt)*] { $($grammar:tt)* } $($test:item)*) => {
        mod $backend {
            #[allow(unused_imports)]
            use super::super::*;
            ll1::ll1_grammar! { grammar g $($parameters)*; option backend = $backend; $($grammar)* }
            $(#[test] $test)*
        }
    };
}

mod ast;
mod ast_depth;
mod corpus;
mod deepest;
mod depth;
mod errors;
mod external;
mod fixes;
mod generics;
mod guards;
mod half_typed;
mod help;
mod hygiene;
mod indentation;
mod language;
mod languages;
mod lexing;
mod partial;
mod precedence;
mod real;
mod recovery;
mod rewriting;
mod slips;
mod state;
mod templates;
mod tokens;
mod tools;
mod trees;
