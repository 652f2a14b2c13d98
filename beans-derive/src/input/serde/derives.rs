//! Finds out which of serde's two traits a type does not get from serde's derive. Its attributes
//! say nothing of such an impl, so only calling it gives the type's document.
//!
//! The compiler does not show a derive the other derives of its item, so they are looked up in the
//! source file. Where that cannot be read, both are taken to be serde's.

use std::fs;

use quote::ToTokens;
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::Both;

/// What is known of an impl that serde's derive does not write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OwnImpl {
    /// The file has it, or another derive writes it.
    Seen,
    /// It is elsewhere, or there is none.
    Possible,
}

pub(super) fn own_impls(input: &DeriveInput) -> Both<OwnImpl> {
    if !proc_macro::is_available() {
        return Both::default();
    }
    // Inside a macro, the derive and the item may each have attributes of their own.
    let later = input.attrs.iter().map(|a| a.to_token_stream().to_string());
    let (mut attributes, mut file) = (later.collect::<String>(), String::new());
    let name = input.ident.unraw().to_string();
    let mut in_macro = String::new();
    for span in [proc_macro::Span::call_site(), input.ident.span().unwrap()] {
        if let Some((text, offset)) = locate(span) {
            attributes += &attributes_around(&text, offset);
            in_macro.extend(macro_around(&text, offset, &name));
            file = text;
        }
    }
    find(&attributes, &(file + &in_macro), &name)
}

/// The text of a token's file, and where in it the token is.
fn locate(span: proc_macro::Span) -> Option<(String, usize)> {
    let text = fs::read_to_string(span.local_file()?).ok()?;
    let lines = text.split_inclusive('\n').take(span.line().checked_sub(1)?);
    let start: usize = lines.map(str::len).sum();
    let column = text[start..]
        .char_indices()
        .nth(span.column().checked_sub(1)?)?;
    let offset = start + column.0;
    let is_there = text[offset..].starts_with(&span.source_text()?);
    is_there.then_some((text, offset))
}

/// The code from the end of the item before `offset` up to there, or to the end of the attribute
/// that `offset` is in.
fn attributes_around(text: &str, offset: usize) -> String {
    let end = text[offset..]
        .find(['[', ']', '{', ';'])
        .map(|at| offset + at);
    let end = end
        .filter(|at| text[*at..].starts_with(']'))
        .map_or(offset, |at| at + 1);
    let (mut lines, mut depth) = (Vec::new(), 0);
    for line in text[..end].lines().rev().map(without_comment) {
        let start = line.rfind(|c| {
            depth += i32::from(c == ']') - i32::from(c == '[');
            depth <= 0 && matches!(c, ';' | '{' | '}')
        });
        lines.push(&line[start.unwrap_or(0)..]);
        if start.is_some() {
            break;
        }
    }
    lines.into_iter().rev().collect()
}

/// If `offset` is among the attributes of an item that a macro's variable names, the code of that
/// macro with `name` in the place of the variable.
fn macro_around(text: &str, offset: usize, name: &str) -> Option<String> {
    const START: &str = "macro_rules!";
    let code = text[text[..offset].rfind(START)?..].split(START).nth(1)?;
    let lines = text[offset..].lines().map(without_comment);
    let mut words = lines.flat_map(|line| line.split(|c| !is_in_word(c) && c != '$'));
    words.find(|word| matches!(*word, "struct" | "enum"))?;
    let variable = words.find(|word| !word.is_empty())?;
    variable
        .starts_with('$')
        .then(|| code.replace(variable, name))
}

fn without_comment(line: &str) -> &str {
    let is_code = |at: &usize| line[..*at].matches('"').count().is_multiple_of(2);
    let start = line.match_indices("//").map(|(at, _)| at).find(is_code);
    &line[..start.unwrap_or(line.len())]
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn find(attributes: &str, file: &str, name: &str) -> Both<OwnImpl> {
    let lists = attributes.split("derive").skip(1);
    let derived: Vec<&str> = lists
        .filter_map(|rest| rest.trim_start().strip_prefix('(')?.split(')').next())
        .flat_map(|list| list.split(','))
        .map(|path| path.trim().trim_start_matches("::"))
        // rkyv and borsh have traits of the same names.
        .filter(|path| !path.contains("::") || path.contains("serde"))
        .filter_map(|path| path.rsplit(':').next().map(str::trim))
        .collect();
    let has = |wanted: &str| derived.iter().any(|name| name.starts_with(wanted));
    let own = |wanted: &str, other: &str| match () {
        () if derived.contains(&wanted) => None,
        // An impl that calls this library would be called by it without end.
        () if let Some(body) = impl_body(file, wanted, name) => {
            let bridge = [
                "beans::serde",
                "from_deserializer",
                "Serde(",
                "Serde<",
                "Serde::",
            ];
            (!bridge.iter().any(|call| body.contains(call))).then_some(OwnImpl::Seen)
        }
        () if has(wanted) => Some(OwnImpl::Seen),
        () => has(other).then_some(OwnImpl::Possible),
    };
    Both {
        written: own("Serialize", "Deserialize"),
        read: own("Deserialize", "Serialize"),
    }
}

/// The rest of the first `impl … wanted for name` in a file.
fn impl_body<'a>(file: &'a str, wanted: &str, name: &str) -> Option<&'a str> {
    file.match_indices(wanted).find_map(|(at, _)| {
        let line = file[..at].rsplit('\n').next()?;
        let rest = &file[at + wanted.len()..];
        let rest = rest
            .strip_prefix('<')
            .map_or(Some(rest), |rest| Some(rest.split_once('>')?.1))?;
        let rest = rest
            .trim_start()
            .strip_prefix("for")?
            .trim_start()
            .strip_prefix(name)?;
        let is_impl = !line.ends_with(is_in_word) && !rest.starts_with(is_in_word);
        let end = format!("\n{}}}", &line[..line.len() - line.trim_start().len()]);
        rest.split(&end)
            .next()
            .filter(|_| is_impl && without_comment(line) == line)
    })
}

#[cfg(test)]
mod tests {
    use super::OwnImpl::{Possible, Seen};
    use super::*;

    /// For the type `It`, whose derive is `Bean`.
    fn found(file: &str) -> [Option<OwnImpl>; 2] {
        let around = ["Bean", "It"].map(|word| attributes_around(file, file.find(word).unwrap()));
        let both = find(&around.concat(), file, "It");
        [both.written, both.read]
    }

    #[test]
    fn the_derives_of_the_item_itself_are_found() {
        for file in [
            "#[derive(Serialize, Bean, serde::Deserialize)] struct It;",
            "#[derive(\n  Serialize, // }\n  Deserialize,\n)]\n/// a; b\n#[derive(Bean)] struct It;",
            "#[cfg_attr(x, derive(Serialize, Deserialize))] #[a = \"http://b;\"] #[derive(Bean)] enum It {}",
            "#[derive(Serialize)] struct Before;\n#[derive(Bean)] struct It;",
            "// #[derive(Serialize)]\n#[derive(Bean, rkyv::Serialize)] struct It;",
        ] {
            assert_eq!(found(file), [None, None], "{file}");
        }
        let after_both = "#[derive(Serialize, Deserialize)] struct A {}\n";
        let file = format!("{after_both}#[derive(Bean, Deserialize)] struct It;");
        assert_eq!(found(&file), [Some(Possible), None]);
        let file = "#[derive(Bean, Serialize_repr, DeserializeFromStr)] enum It {}";
        assert_eq!(found(file), [Some(Seen), Some(Seen)]);
    }

    #[test]
    fn only_the_macro_that_names_the_item_is_read_with_that_name() {
        let other = "macro_rules! other { ($n:ident) => { impl Serialize for $n {} } }\n";
        let own = "macro_rules! own { ($n:ident) => {\n#[derive(Bean)] // a struct $b\n\
                   pub struct $n<T>(T);\nimpl<'de, T> Deserialize<'de> for $n<T> {}\n} }\n";
        let file = [other, own, other].concat();
        let code = macro_around(&file, file.find("Bean").unwrap(), "It").unwrap();
        let both = find("", &code, "It");
        assert_eq!([both.written, both.read], [None, Some(Seen)]);

        let file = format!("{other}#[derive(Bean)] struct It;");
        assert_eq!(macro_around(&file, file.find("Bean").unwrap(), "It"), None);
    }

    #[test]
    fn an_impl_in_the_file_is_found_unless_it_calls_this_library() {
        let with = |code: &str| found(&format!("#[derive(Bean)] struct It<T>(T);\n{code}"));
        assert_eq!(with("impl<T> Serialize for It<T> {\n}"), [Some(Seen), None]);
        assert_eq!(
            with("impl<'de> de::Deserialize<'de>\nfor It {}"),
            [None, Some(Seen)]
        );
        let with_helper = "impl Serialize for It { #[derive(beans::Bean)] struct Raw; }";
        assert_eq!(with(with_helper), [Some(Seen), None]);
        for code in [
            "impl Serialize for Item {}",
            "impl BorshSerialize for It {}",
            "// impl Serialize for It {}",
            "impl Serialize for It {\n    fn serialize() {\n    beans::serde::serialize() }\n}",
        ] {
            assert_eq!(with(code), [None, None], "{code}");
        }
    }
}
