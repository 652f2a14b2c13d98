//! Reads structs, tuples and enums.

use alloc::format;

use beans_core::__private::formats::{
    Properties, Scalar, Style, Target, names_inner_bean, variant_for_leaf, variant_for_type,
};

use super::{Body, Layout, Node, NodeSource, Parts, Reader, leaf};
use crate::joda::dialect::TEXT;
use crate::joda::java::Declared;
use crate::joda::names::SCOPE;
use crate::joda::superclass::is_rearranged;
use crate::joda::{ITEM, mismatch};
use crate::{Error, Kind, MetaBean, MetaProperty, Result};

impl<'d, S: NodeSource<'d>> Reader<S> {
    pub(super) fn bean(
        &mut self,
        target: Target<'_>,
        meta: &MetaBean,
        node: &mut Node<'d>,
    ) -> Result<()> {
        let versioned = match meta.style() {
            Style::Named if is_rearranged(meta) => self.find_version(meta, node)?,
            _ => meta,
        };
        if (node.tag.is_some() || versioned.version() > 1)
            && check_class(meta, node).and_then(|()| needs_migration(versioned, node))?
        {
            return self.migrate(target, meta, node);
        }
        match meta.style() {
            Style::Transparent => self.inner(target, node),
            Style::Newtype if is_unread(meta) => target.bean(meta, |_| self.skip_rest(node)),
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
                crate::Value::bean("").in_dialect(&TEXT)
            }
            _ => self
                .value_of(node, self.is_root_named)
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
        if is_rearranged(active) {
            return self.rearranged(target, active, parts);
        }
        target.bean(active, |properties| {
            while let Some(index) = self.next_property(properties, &mut parts, by_place)? {
                let offset = self.source.label_offset();
                self.property(properties, index)
                    .map_err(|error| error.at(offset))?;
            }
            Ok(())
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn property(
        &mut self,
        properties: &mut Properties<'_, '_>,
        index: usize,
    ) -> Result<()> {
        let declared = properties
            .all()
            .get(index)
            .filter(|property| property.spec().java.is_some());
        properties.read(index, |target| match declared {
            Some(property) => self.declared(target, property),
            None => self.read(target),
        })
    }

    /// Reads a property that has a Java declaration.
    #[inline(never)]
    fn declared(&mut self, target: Target<'_>, property: &MetaProperty) -> Result<()> {
        let Some(java) = self.declarations.of(property)? else {
            return self.read(target);
        };
        let in_class = self.in_class;
        self.in_class |= java.hides_classes();
        let read = match java.is_reshaped {
            true => self.reshaped(target, &java),
            false => self.read(target),
        };
        self.in_class = in_class;
        read
    }

    fn reshaped(&mut self, target: Target<'_>, java: &Declared) -> Result<()> {
        let (model, value) = (target.model(), self.value());
        let value = value.and_then(|value| self.reshaper().declared(value, java, model));
        target.own_value(value.map_err(|error| model.mask_unread(error))?)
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
                label if let Some(name) = label.name() => properties.find(name),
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
            Some(variant) if variant.style() == Style::Newtype && is_unread(variant) => {
                return target.bean(variant, |_| self.skip_rest(node));
            }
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

/// Whether the document has an older version of the type. It refuses a newer one.
#[inline]
fn needs_migration(meta: &MetaBean, node: &Node<'_>) -> Result<bool> {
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
#[inline]
fn check_class(meta: &MetaBean, node: &Node<'_>) -> Result<()> {
    match node.name() {
        Some(name)
            if meta.style() == Style::Named
                && meta.name().contains('.')
                && !meta.is_called(name) =>
        {
            let expected = format!("a bean of type `{}`", meta.name());
            Err(mismatch(expected, node.describe()))
        }
        _ => Ok(()),
    }
}

/// Whether a newtype stands as a bean with the property `0`, and not as what it holds.
#[inline]
fn is_written_out(meta: &MetaBean, node: &Node<'_>) -> bool {
    let (Some(name), Body::Parts(_)) = (node.name(), &node.body) else {
        return false;
    };
    let inner = meta
        .stored()
        .first()
        .and_then(|field| field.model().meta_bean());
    let fits = |inner: &MetaBean| inner.is_called(name) || variant_for_type(inner, name).is_ok();
    meta.is_called(name) && (meta.version() > 1 || !inner.is_some_and(fits))
}

/// The variant that a node stands for, or `None` if the node is the name of one.
#[inline]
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
            (None, Some(name), _) if !meta.is_called(name) => {
                variant_for_type(meta, name).map(Some)
            }
            (variant, ..) => Ok(variant),
        },
        #[cfg(feature = "json")]
        (Body::Number(number), None) => Ok(variant_for_leaf(meta, None, &number.untyped()?)),
        (_, Some(name)) => match variant_for_type(meta, name) {
            Err(error) if meta.is_called(name) => default().map(Some).or(Err(error)),
            variant => variant.map(Some),
        },
        (_, None) if let Some(variant) = node.metatype().and_then(|name| meta.variant(name)) => {
            Ok(Some(variant))
        }
        (Body::Parts(_), None) => default().map(Some),
        (Body::Blank(_), None) => Ok(default()
            .ok()
            .or_else(|| variant_for_leaf(meta, None, &Scalar::Text("".into())))),
        (_, None) => Ok(default().ok()),
    }
}

/// Whether no document can set the one field of a newtype.
#[inline]
fn is_unread(newtype: &MetaBean) -> bool {
    newtype
        .stored()
        .first()
        .is_some_and(MetaProperty::is_unread)
}
