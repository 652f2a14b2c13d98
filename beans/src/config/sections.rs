//! Takes a required section that no layer has for an empty one. Its settings then have their own
//! defaults, and an error names each that is missing.

use alloc::vec::Vec;

use beans_core::__private::formats::{Absent, Structure, Style};

use super::layout::{Layout, Place, Setting};
use super::node::{Data, Node, Origin};

/// `node` is all the layers, merged.
pub(super) fn add_missing(node: &mut Node, place: Place) {
    if !node.has_parts() {
        return;
    }
    let layout = Layout::of(place);
    // One member more could mean something else to a user's function, or choose another variant.
    if layout.is_open || layout.is_untagged {
        return;
    }
    match &mut node.data {
        Data::List(elements) => {
            for (index, element) in elements.iter_mut().enumerate() {
                add_missing(element, layout.element(index).place);
            }
        }
        Data::Object(members) => {
            for setting in &layout.settings {
                let is_absent = setting.keys.iter().all(|key| members.place(key).is_none());
                if is_absent && is_required(setting) {
                    let empty = Data::object(Vec::new()).from(&Origin::default());
                    members.push((setting.keys[0].into(), empty.current()));
                }
            }
            let variants = layout.variants(&[Some(members)]);
            let place = |key: &str| Some(layout.member(key, &variants)?.slot.place);
            let places: Vec<_> = members.iter().map(|(key, _)| place(key)).collect();
            for (member, place) in members.nodes_mut().zip(places) {
                add_missing(member, place.unwrap_or(Place::Any));
            }
        }
        _ => {}
    }
}

/// Whether it is a struct with no default that every value has. One that is held directly cannot
/// hold itself, so adding them comes to an end.
fn is_required(setting: &Setting) -> bool {
    let slot = &setting.slot;
    let (Place::Value(model), Some((owner, property))) = (slot.place, slot.property) else {
        return false;
    };
    matches!(model.structure(), Structure::Bean(meta) if meta.style() == Style::Named)
        && matches!(owner.absent(property), Absent::Missing)
        && slot.way.when.is_empty()
        && !slot.way.is_inline
        && Layout::of(slot.place).is_section()
}
