//! What the text of a variable or an argument stands for, given its place.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::net::Ipv6Addr;

use beans_core::__private::formats::{Clock, Primitive, Sort, Tagging, Token, View, simple_name};

use super::layout::{Layout, Place, Role, variant_spelt};
use super::node::{Data, Node, Origin};
use super::parse::json_text;
use super::read::probe;
use crate::{Error, ErrorKind, Model, Result, Value};

/// The first reading that fits. `old` is what the lower layers have there.
pub(super) fn read(
    text: &str,
    origin: &Origin,
    place: Place,
    layout: &Layout,
    old: Option<&Node>,
) -> Result<Node> {
    let plain = Data::Text(text.into()).from(origin);
    if text.is_empty() && layout.is_optional {
        let none = Data::exact(Value::null()).from(origin);
        return Ok(if probe(&none, place).is_ok() {
            none
        } else {
            plain
        });
    }
    let word = boolean(text).map(|yes| Data::exact(yes.into()).from(origin));
    let variant = variant(text, origin, layout);
    if layout.is_open || layout.is_untagged {
        return Ok(of_several(plain, [variant, word], place, layout, old));
    }
    Ok(match variant {
        Some(variant) => variant,
        None if layout.leaves.contains(&Primitive::Bool) => word.unwrap_or(plain),
        None if is_json(text, layout) => json_text(text, origin).map_err(|error| {
            let error = error.in_text(text.as_bytes());
            place
                .model()
                .into_iter()
                .fold(error, |error, model| model.mask_unread(error))
        })?,
        None if !layout.lists.is_empty() => separated(text, origin),
        None => plain,
    })
}

/// Whether text can stand for a whole value there, and not only for something inside it.
pub(super) fn may_stand_for(text: &str, layout: &Layout) -> bool {
    !layout.is_section() || is_json(text, layout) || (text.is_empty() && layout.is_optional)
}

/// Says how to write a single value that does not fit, where the type's name does not.
#[cold]
pub(super) fn hinted(error: Error, node: &Node, place: Place, layout: &Layout) -> Error {
    let is_misfit = matches!(
        error.kind(),
        ErrorKind::TypeMismatch | ErrorKind::Conversion
    );
    if !is_misfit || !error.path().is_empty() || layout.is_open || layout.is_untagged {
        return error;
    }
    let tagged = layout
        .whole_enum()
        .map(|meta| (meta, meta.form().spec.tagging));
    let model = place.model().map(|model| model.wrapped().unwrap_or(model));
    let expected = match (tagged, &node.data) {
        (Some((meta, Tagging::Internal(key) | Tagging::Adjacent(key, _))), Data::Leaf(_)) => {
            format!(
                "{}, with its variant under `{key}`",
                simple_name(meta.name())
            )
        }
        (_, Data::Text(_)) if layout.leaves == [Primitive::Bool] => {
            "bool (true, 1, yes or on; false, 0, no or off)".into()
        }
        _ if node.as_str().is_none()
            && matches!(model.and_then(Clock::of), Some(Clock::Duration)) =>
        {
            "Duration, as text such as \"90s\"".into()
        }
        _ => return error,
    };
    let found = View::of(&node.to_value()).describe();
    Error::expected(error.kind(), expected, found)
        .masked_if(place.model().is_some_and(Model::holds_secret))
}

/// For a place that may have several shapes.
fn of_several(
    plain: Node,
    [variant, word]: [Option<Node>; 2],
    place: Place,
    layout: &Layout,
    old: Option<&Node>,
) -> Node {
    let (text, origin) = (plain.as_str().unwrap_or_default(), &plain.origin);
    let json = json_text(text, origin).ok();
    let list =
        (!layout.lists.is_empty() && !is_json(text, layout)).then(|| separated(text, origin));
    let token = |node: &Node| Token::of(&node.to_value());
    let mut readings: Vec<&Node> = match &json {
        // Where anything may fit, `1.10` stays text unless a lower layer has a number.
        Some(leaf) if layout.is_open && !leaf.has_parts() => vec![&plain, leaf],
        _ => json.iter().chain(&variant).chain([&plain]).collect(),
    };
    readings.extend(word.iter().chain(&list));
    if let Some(old) = old.filter(|_| layout.is_open).map(token) {
        readings.order_by_key(|reading| token(reading) != old);
    }
    // An object may be only a part, which the lower layers complete.
    let is_part = |node: &&Node| matches!(node.data, Data::Object(_)) && layout.is_object;
    let fits = |node: &&Node| probe(node, place).is_ok() || (!layout.is_open && is_part(node));
    let mut readings = readings.into_iter();
    let fitting = readings
        .clone()
        .find(fits)
        .or_else(|| readings.find(is_part));
    fitting.unwrap_or(&plain).clone()
}

fn boolean(text: &str) -> Option<bool> {
    let is = |words: [&str; 4]| {
        words
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text.trim()))
    };
    let is_yes = is(["true", "1", "yes", "on"]);
    (is_yes || is(["false", "0", "no", "off"])).then_some(is_yes)
}

/// The variant that text names. Other variables may give its fields.
fn variant(text: &str, origin: &Origin, layout: &Layout) -> Option<Node> {
    let meta = layout.whole_enum()?;
    let name = variant_spelt(meta, text.trim()).map(|variant| variant.read_keys().next());
    let object = |key: &str, value: Data| Data::object(vec![(key.into(), value.from(origin))]);
    let data = match (meta.form().spec.tagging, name.flatten()) {
        (Tagging::Internal(key) | Tagging::Adjacent(key, _), Some(name)) => {
            object(key, Data::exact(name.into()))
        }
        (Tagging::Internal(key) | Tagging::Adjacent(key, _), None)
            if !layout.is_untagged && !is_json(text, layout) =>
        {
            object(key, Data::Text(text.into()))
        }
        (_, Some(name)) => {
            let mut settings = layout.settings.iter();
            let own =
                settings.find(|own| matches!(own.role, Role::Variant(_)) && own.keys[0] == name)?;
            match Layout::of(own.slot.place).is_section() {
                true => object(name, Data::object(Vec::new())),
                false => Data::exact(name.into()),
            }
        }
        (_, None) => return None,
    };
    Some(data.from(origin))
}

fn is_json(text: &str, layout: &Layout) -> bool {
    match text.trim_start().split_at_checked(1) {
        Some(("{", _)) => layout.is_object,
        // `[::1]:80,[::2]:80` is a list of addresses.
        Some(("[", rest)) => {
            let inside = rest.split_once(']').map(|(inside, _)| inside);
            let is_address = inside.is_some_and(|inside| inside.parse::<Ipv6Addr>().is_ok());
            (layout.is_object || !layout.lists.is_empty()) && !is_address
        }
        _ => false,
    }
}

fn separated(text: &str, origin: &Origin) -> Node {
    let elements = text.trim().split_terminator(',');
    let elements = elements.map(|element| Data::Text(element.trim().into()).from(origin));
    Data::List(elements.collect()).from(origin)
}
