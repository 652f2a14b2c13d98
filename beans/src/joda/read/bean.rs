//! Reads structs, tuples and enums.

use alloc::format;

use beans_core::__private::formats::{
    Properties, Scalar, Style, Target, names_inner_bean, simple_name, variant_for_leaf,
    variant_for_type,
};

use super::{Body, Label, Layout, Node, NodeSource, Parts, Reader, leaf};
use crate::joda::names::SCOPE;
use crate::joda::{ITEM, mismatch};
use crate::{Error, Kind, MetaBean, Result};

impl<'d, S: NodeSource<'d>> Reader<S> {
    pub(super) fn bean(
        &mut self,
        target: Target<'_>,
        meta: &MetaBean,
        node: &mut Node<'d>,
    ) -> Result<()> {
        if (node.tag.is_some() || meta.version() > 1) && needs_migration(meta, node)? {
            return self.migrate(target, meta, node);
        }
        match meta.style() {
            Style::Transparent => self.inner(target, node),
            Style::Newtype if !is_written_out(meta, node) => self.inner(target, node),
            Style::Enum => self.variant(target, meta, node),
            _ => self.properties(target, meta, node),
        }
    }

    /// Only here does a typed reader make a tree, since that is what `migrate` works on.
    #[cold]
    fn migrate(&mut self, target: Target<'_>, meta: &MetaBean, node: &mut Node<'d>) -> Result<()> {
        let value = match node.body {
            Body::Blank(_) | Body::Empty if node.tag.is_none() && meta.style() == Style::Named => {
                crate::Value::bean("")
            }
            _ => self
                .value_of(node)
                .map_err(|error| target.model().mask_unread(error))?,
        };
        target.own_value(value)
    }

    fn properties(&mut self, target: Target<'_>, active: &MetaBean, node: &Node<'d>) -> Result<()> {
        let by_place = active.style() != Style::Named;
        let unfit = if by_place {
            Layout::Nothing
        } else {
            Layout::List
        };
        let Some(mut parts) = node.parts_unless(unfit) else {
            return Err(target.mismatch(node.describe()));
        };
        target.bean(active, |properties| {
            while let Some(index) = self.next_property(properties, &mut parts, by_place)? {
                let offset = self.source.label_offset();
                let read = properties.read(index, |target| self.read(target));
                read.map_err(|error| error.at(offset))?;
            }
            Ok(())
        })
    }

    /// Moves to the next property that the bean has.
    #[inline]
    fn next_property(
        &mut self,
        properties: &Properties<'_, '_>,
        parts: &mut Parts,
        by_place: bool,
    ) -> Result<Option<usize>> {
        if let Some(expected) = properties.all().get(properties.next())
            && self.source.next_is(parts, expected.name())
        {
            return Ok(Some(properties.next()));
        }
        while let Some(label) = self.next(parts)? {
            let found = match &label {
                label if by_place && label.is(ITEM) => Ok(Some(properties.next())),
                Label::Element(name) => properties.find(name),
                Label::Key(name) => properties.find(name),
                label => Err(label.unexpected("the name of a property")),
            };
            match found.map_err(|error| self.at_label(error))? {
                None => self.skip()?,
                found => return Ok(found),
            }
        }
        Ok(None)
    }

    fn variant(&mut self, target: Target<'_>, meta: &MetaBean, node: &mut Node<'d>) -> Result<()> {
        if let Some((_, variant)) = node.name().and_then(|name| name.rsplit_once(SCOPE)) {
            let variant = target.variant(variant)?;
            return self.properties(target, variant, node);
        }
        let variant = match choose(&target, meta, node)? {
            None => return leaf(target, node),
            Some(variant) if variant.style() == Style::Newtype => variant,
            Some(variant) => return self.properties(target, variant, node),
        };
        // The name may be an alias of the variant, which means nothing to what that holds.
        if let (Some(tag), [payload]) = (&mut node.tag, variant.stored())
            && payload.model().kind() != Kind::Dynamic
        {
            tag.name = None;
        }
        self.count_wrapper()?;
        target.bean(variant, |properties| {
            properties.read(0, |payload| self.fill(payload, node))
        })
    }
}

/// Whether the document has an older version of the type. It refuses a newer one, and a bean of
/// another Java class.
fn needs_migration(meta: &MetaBean, node: &Node<'_>) -> Result<bool> {
    check_class(meta, node)?;
    let is_own = match (meta.style(), node.name()) {
        (Style::Transparent, _) => return Ok(false),
        (Style::Newtype, _) => is_written_out(meta, node),
        (Style::Enum, Some(name)) => {
            name.contains(SCOPE) || node.version().is_none() || !names_inner_bean(meta, name)
        }
        (Style::Enum, None) => meta.version() > 1,
        _ => true,
    };
    match node.version().filter(|_| is_own).unwrap_or(1) {
        version if version > meta.version() => Err(Error::newer_version(meta, version)),
        version => Ok(version < meta.version() && meta.spec().migrate.is_some()),
    }
}

/// A struct whose name has a package says which class it stands for. Any other may read any class.
fn check_class(meta: &MetaBean, node: &Node<'_>) -> Result<()> {
    match node.name() {
        Some(name)
            if meta.style() == Style::Named
                && meta.name().contains('.')
                && simple_name(name) != simple_name(meta.name()) =>
        {
            let expected = format!("a bean of type `{}`", meta.name());
            Err(mismatch(expected, node.describe()))
        }
        _ => Ok(()),
    }
}

/// Whether a newtype stands as a bean with the property `0`, and not as what it holds.
fn is_written_out(meta: &MetaBean, node: &Node<'_>) -> bool {
    let (Some(name), Body::Parts(_)) = (node.name(), &node.body) else {
        return false;
    };
    let inner = meta
        .stored()
        .first()
        .and_then(|field| field.model().meta_bean());
    let fits = |inner: &MetaBean| is_own(inner, name) || variant_for_type(inner, name).is_ok();
    is_own(meta, name) && (meta.version() > 1 || !inner.is_some_and(fits))
}

/// The variant that a node stands for, or `None` if the node is the name of one.
fn choose(
    target: &Target<'_>,
    meta: &MetaBean,
    node: &Node<'_>,
) -> Result<Option<&'static MetaBean>> {
    let name = node.name();
    let default = || {
        let variant = meta.variants().find(|variant| variant.spec().default);
        variant
            .ok_or_else(|| target.mismatch(format_args!("{} with no type name", node.describe())))
    };
    match (&node.body, name) {
        (Body::Null, _) => Ok(None),
        (Body::Leaf(leaf), _) => match (variant_for_leaf(meta, name, leaf), name, leaf) {
            (None, Some(_), Scalar::Text(text)) if meta.variant(text.trim()).is_some() => Ok(None),
            (None, Some(name), _) if !is_own(meta, name) => variant_for_type(meta, name).map(Some),
            (variant, ..) => Ok(variant),
        },
        #[cfg(feature = "json")]
        (Body::Number(number), None) => Ok(variant_for_leaf(meta, None, &number.untyped()?)),
        (_, Some(name)) => match variant_for_type(meta, name) {
            Err(error) if is_own(meta, name) => default().map(Some).or(Err(error)),
            variant => variant.map(Some),
        },
        (Body::Parts(_), None) => default().map(Some),
        (_, None) => Ok(default().ok()),
    }
}

fn is_own(meta: &MetaBean, name: &str) -> bool {
    simple_name(name) == simple_name(meta.name())
}
