//! Random grammars, tokens and inputs against slow and simple references.

mod claims;
mod collapse;
mod combined;
mod common;
mod difference;
mod engine;
mod generated;
mod guards;
mod lexers;
