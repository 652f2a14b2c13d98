//! Reads any JSON as a `Value`.

use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Dialect, Row, Scalar, Table};

use crate::json_tokens::{Lexer, Token};
use crate::{Error, ErrorKind, Result, Step, Value};

pub(crate) fn value(json: &mut Lexer<'_>) -> Result<Value> {
    match json.peek()? {
        Token::List => list(json),
        Token::Object => object(json),
        token => leaf(json, token),
    }
}

fn leaf(json: &mut Lexer<'_>, token: Token) -> Result<Value> {
    let start = json.offset();
    Ok(Value::leaf(match token {
        Token::Bool => Scalar::Bool(json.bool()?),
        Token::String => Scalar::Text(json.string()?),
        Token::Number => {
            let number = json.number()?;
            let scalar = number.untyped().map_err(|error| error.at(start))?;
            return Ok(Value::leaf(scalar).with_digits(number.text, &Dialect::DIGITS));
        }
        _ => return json.null().map(|()| Value::null()),
    }))
}

fn list(json: &mut Lexer<'_>) -> Result<Value> {
    json.open()?;
    let mut elements = Vec::new();
    while json.next_element()? {
        let index = elements.len();
        elements.push(value(json).map_err(|error| error.within(Step::Index(index)))?);
    }
    Ok(Data::List(elements).into())
}

fn object(json: &mut Lexer<'_>) -> Result<Value> {
    let start = *json;
    json.open()?;
    let mut rows = Vec::new();
    while let Some(key) = json.next_key()? {
        let value = value(json).map_err(|error| error.within(Step::from(&*key).into_owned()))?;
        rows.push(Row::new(key.into_owned().into(), value));
    }
    unnamed_bean(rows, start)
}

fn unnamed_bean(rows: Vec<Row>, mut start: Lexer<'_>) -> Result<Value> {
    let table = Table::new(rows);
    let Some(place) = table.duplicate() else {
        return Ok(Value::object(table));
    };
    start.open()?;
    for _ in 0..place {
        start.next_key()?;
        start.skip()?;
    }
    start.next_member()?;
    let error = Error::new(ErrorKind::Syntax, "the key is given twice").at(start.offset());
    Err(error.within(Step::Key(start.key()?.into_owned().into())))
}
