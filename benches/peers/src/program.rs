//! The statement language by hand: recursive descent and precedence climbing over logos.

use crate::cursor::Parsed;
use shared::{Expr, Op, Stmt};

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token {
    #[token("let")] Let, #[token("if")] If, #[token("else")] Else, #[token("while")] While, #[token("return")] Return,
    #[token("||")] Or, #[token("&&")] And, #[token("==")] Equal, #[token("<")] Less, #[token("=")] Assign,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("(")] LParen, #[token(")")] RParen, #[token("{")] LBrace, #[token("}")] RBrace,
    #[token(",")] Comma, #[token(";")] Semi,
    #[regex("[a-z_][a-z0-9_]*")] Name, #[regex("[0-9]+")] Number,
}

type Cursor<'a> = crate::cursor::Cursor<'a, Token>;

pub fn parse(input: &str) -> Parsed<Vec<Stmt<'_>>> {
    Cursor::parse(input, statements)
}

fn statements<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Stmt<'a>>> {
    let mut all = Vec::new();
    while let Some(token) = cursor.peek().filter(|&token| token != Token::RBrace) {
        let text = cursor.bump();
        all.push(match token {
            Token::Let => Stmt::Let(cursor.expect(Token::Name)?, assigned(cursor)?),
            Token::Name => Stmt::Assign(text, assigned(cursor)?),
            Token::If => {
                Stmt::If(expr(cursor, 0)?, block(cursor)?, cursor.eat(Token::Else).then(|| block(cursor)).transpose()?)
            }
            Token::While => Stmt::While(expr(cursor, 0)?, block(cursor)?),
            Token::Return => Stmt::Return(until(cursor, Token::Semi)?),
            _ => return Err(cursor.offset()),
        });
    }
    Ok(all)
}

fn assigned<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expr<'a>> {
    cursor.expect(Token::Assign)?;
    until(cursor, Token::Semi)
}

#[inline]
fn until<'a>(cursor: &mut Cursor<'a>, end: Token) -> Parsed<Expr<'a>> {
    let value = expr(cursor, 0)?;
    cursor.expect(end)?;
    Ok(value)
}

fn block<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Stmt<'a>>> {
    cursor.expect(Token::LBrace)?;
    let body = statements(cursor)?;
    cursor.expect(Token::RBrace)?;
    Ok(body)
}

fn expr<'a>(cursor: &mut Cursor<'a>, loosest: u8) -> Parsed<Expr<'a>> {
    let mut left = operand(cursor)?;
    loop {
        let (op, level) = match cursor.peek() {
            Some(Token::Or) => (Op::Or, 0),
            Some(Token::And) => (Op::And, 1),
            Some(Token::Equal) => (Op::Equal, 2),
            Some(Token::Less) => (Op::Less, 2),
            Some(Token::Plus) => (Op::Add, 3),
            Some(Token::Minus) => (Op::Subtract, 3),
            Some(Token::Star) => (Op::Multiply, 4),
            Some(Token::Slash) => (Op::Divide, 4),
            _ => return Ok(left),
        };
        if level < loosest {
            return Ok(left);
        }
        cursor.bump();
        left = op.of(left, expr(cursor, level + 1)?);
    }
}

fn operand<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expr<'a>> {
    let (token, offset) = (cursor.peek(), cursor.offset());
    let text = cursor.bump();
    Ok(match token {
        Some(Token::Number) => Expr::Number(text.parse().map_err(|_| offset)?),
        Some(Token::Name) if cursor.eat(Token::LParen) => {
            Expr::Call(text, cursor.list(Token::Comma, Token::RParen, |cursor| expr(cursor, 0))?)
        }
        Some(Token::Name) => Expr::Name(text),
        Some(Token::Minus) => Expr::Negate(Box::new(operand(cursor)?)),
        Some(Token::LParen) => until(cursor, Token::RParen)?,
        _ => return Err(offset),
    })
}
