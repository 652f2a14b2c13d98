//! What a `Value` remembers of the format that it was read from.

use super::{Data, Value};
use crate::build::Target;
use crate::error::Result;
use crate::model::{MetaBean, MetaProperty, Scalar, Structure};

/// How a format spells what other documents spell differently.
pub struct Dialect {
    /// Makes a value of text, which may stand for more than it does elsewhere.
    pub text: fn(Target<'_>, &str) -> Result<()>,
    /// Converts a value by a rule of the format's own, or leaves it to the common ones.
    pub converts: Option<Convert>,
    /// What a user's serde function is shown of a leaf, unless it asks for text.
    pub for_functions: Option<fn(&Value) -> Option<Value>>,
    /// Whether a leaf has its spelling in the place of a type name, where it takes no more room.
    pub keeps_spelling: bool,
    /// Whether beans have their Rust structure, whatever their attributes say of documents.
    pub follows_structure: bool,
    /// Gives a bean the rows of its type: a struct twice, or an enum and its variant.
    pub arranged: Option<Arrange>,
    /// Gives the value of a property that has `java` the shape of its type.
    pub declared: Option<Reshape>,
}

type Convert = fn(Target<'_>, &Value) -> Option<Result<()>>;

type Arrange = fn(Value, &MetaBean, &MetaBean) -> Result<Value>;

/// It adds to the count any parts that it makes of nothing, so that it can bound them.
type Reshape = fn(Value, &MetaProperty, &mut usize) -> Result<Value>;

impl Dialect {
    /// No rules of its own.
    pub const PLAIN: Self = Self {
        text: |target, text| target.padded_text(text),
        converts: None,
        for_functions: None,
        keeps_spelling: false,
        follows_structure: false,
        arranged: None,
        declared: None,
    };

    /// [`PLAIN`](Self::PLAIN), for [`Value::with_digits`].
    pub const DIGITS: Self = Self::PLAIN.keeping_digits();

    /// The same, for a float that has its digits, which a decimal takes.
    pub const fn keeping_digits(self) -> Self {
        Self {
            converts: Some(|target, value| match target.structure() {
                Structure::Leaf(leaf) if leaf.is_decimal() => Some(target.text(value.spelling()?)),
                _ => None,
            }),
            keeps_spelling: true,
            ..self
        }
    }
}

impl Value {
    /// The same value, as read from a format that has this dialect.
    #[doc(hidden)]
    pub fn in_dialect(self, dialect: &'static Dialect) -> Self {
        let mut value = self.unspelt();
        value.dialect = Some(dialect);
        value
    }

    /// The same number, which a document spells so. It keeps those digits, in a dialect that is
    /// [`keeping_digits`](Dialect::keeping_digits), if it is a float that would lose them.
    #[doc(hidden)]
    pub fn with_digits(self, digits: &str, dialect: &'static Dialect) -> Self {
        // An `f64` gives back any 15 digits, though not a zero at their end.
        let is_short = || {
            digits.len() <= f64::DIGITS as usize
                && !digits.ends_with('0')
                && !digits.contains(['e', 'E'])
        };
        match self.data {
            Data::Leaf(Scalar::F64(x)) if self.label.is_none() && !is_short() => {
                Self::spelt(Scalar::F64(x), digits, dialect)
            }
            _ => self,
        }
    }

    /// A leaf with its spelling, for a dialect that keeps that.
    pub(crate) fn spelt(leaf: Scalar<'_>, spelling: &str, dialect: &'static Dialect) -> Self {
        let mut value = Self::leaf(leaf);
        value.label = Some(alloc::string::String::from(spelling).into());
        value.dialect = Some(dialect);
        value
    }

    /// The text that it was read from, if it has kept that.
    pub(crate) fn spelling(&self) -> Option<&str> {
        let is_kept = self.dialect.is_some_and(|dialect| dialect.keeps_spelling);
        self.label.as_deref().filter(|_| is_kept)
    }

    /// Its type name, which may be empty.
    pub(crate) fn name(&self) -> Option<&str> {
        self.label.as_deref().filter(|_| self.spelling().is_none())
    }

    pub(super) fn unspelt(self) -> Self {
        match self.dialect {
            Some(dialect) if dialect.keeps_spelling => self.data.into(),
            _ => self,
        }
    }
}
