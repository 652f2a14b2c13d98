//! What has to be known of a value before a patch may copy, move or test it.

use beans_core::__private::formats::View;

use super::draft::{Content, Node};
use crate::Result;
use crate::io::output::Output;
use crate::json::write::Writer;
use crate::json_tokens::Emitter;

/// What a node of the draft weighs beside its text, since it takes much more memory than a comma.
const NODE: usize = 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    /// About the length of its JSON.
    pub(super) weight: usize,
    /// Its levels of lists and objects.
    pub(super) depth: usize,
    pub(super) holds_secret: bool,
}

impl Measure {
    /// The measure once `part` has been put in, `levels` down.
    pub(super) fn with(self, part: Self, levels: usize) -> Self {
        Self {
            weight: self.weight.saturating_add(part.weight),
            depth: self.depth.max(part.depth + levels),
            holds_secret: self.holds_secret || part.holds_secret,
        }
    }
}

impl Node<'_> {
    /// The result is kept, and changes only add to it, so no patch walks a large value many times.
    pub(super) fn measure(&mut self) -> Result<Measure> {
        if let Some(known) = self.measure {
            return Ok(known);
        }
        let measure = match (&self.content, &self.source) {
            (Content::Folded, Some(source)) => {
                let (weight, depth, written) = write_out(source.view(), self.is_for_client);
                written.map_err(|error| error.masked_if(self.is_secret()))?;
                let holds_secret = !self.is_for_client && source.view().holds_secret();
                Measure {
                    weight: NODE + weight,
                    depth,
                    holds_secret,
                }
            }
            _ => self.measure_unfolded()?,
        };
        Ok(*self.measure.insert(measure))
    }

    fn measure_unfolded(&mut self) -> Result<Measure> {
        let (text, depth) = match &self.content {
            Content::Number(text) | Content::String(text) => (text.len(), 0),
            Content::List(_) => (0, 1),
            Content::Object(members) => (members.in_order().map(|(key, _)| key.len()).sum(), 1),
            _ => (0, 0),
        };
        let mut all = Measure {
            weight: NODE + text,
            depth,
            holds_secret: self.wrapped.is_secret,
        };
        for part in self
            .parts_mut()
            .into_iter()
            .filter(|part| !part.stands_in())
        {
            all = all.with(part.measure()?, 1);
            all.holds_secret |= part.is_secret();
        }
        Ok(all)
    }
}

/// The length and the depth of a value's JSON, as far as it can be written.
pub(super) fn write_out(view: View<'_>, is_for_client: bool) -> (usize, usize, Result<()>) {
    let (mut depth, mut written) = (0, Ok(()));
    let bytes = Output::collect(|out| {
        let mut writer = Writer::new(Emitter::new(out, 0));
        writer.is_for_client = is_for_client;
        written = writer.value(view);
        depth = writer.json.deepest;
        Ok(())
    });
    (bytes.map_or(0, |bytes| bytes.len()), depth, written)
}
