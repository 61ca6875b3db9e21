//! The value of any one setting, for code that treats all settings alike.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer};

use super::{Channel, Decoder, Degrees, EnsembleKind, Method, Protograph, number};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Real(f64),
    Whole(u64),
    /// In place of a whole number that is a limit.
    Unlimited,
    /// In place of the size of something that can be done without.
    Absent,
    Channel(Channel),
    Decoder(Decoder),
    Method(Method),
    Kind(EnsembleKind),
    Degrees(Degrees),
    Matrix(Arc<Protograph>),
    /// Counted from 1.
    Columns(Vec<usize>),
}

impl Value {
    /// The value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Real(real) => Some(real),
            Self::Whole(whole) => Some(whole as f64),
            Self::Unlimited => Some(f64::INFINITY),
            _ => None,
        }
    }

    /// Whether it is nothing, or a list of nothing.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Absent => true,
            Self::Columns(columns) => columns.is_empty(),
            _ => false,
        }
    }

    /// The whole number in it, as any type that can hold it.
    pub(super) fn whole<T: TryFrom<u64>>(self) -> Result<T, String> {
        let whole = u64::try_from(self)?;
        T::try_from(whole).map_err(|_| format!("{whole} is too large"))
    }
}

/// Lets `try_into` take each type out of the variant that holds it.
macro_rules! holds {
    ($($variant:ident($inner:ty)),*) => {$(
        impl TryFrom<Value> for $inner {
            type Error = String;

            fn try_from(value: Value) -> Result<Self, String> {
                match value {
                    Value::$variant(inner) => Ok(inner),
                    other => Err(format!("{other} is another kind of value")),
                }
            }
        }
    )*};
}

holds!(
    Real(f64),
    Whole(u64),
    Channel(Channel),
    Decoder(Decoder),
    Method(Method),
    Kind(EnsembleKind),
    Degrees(Degrees),
    Matrix(Arc<Protograph>),
    Columns(Vec<usize>)
);

/// The value as the command line spells it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(real) => f.write_str(&number::shortest(*real)),
            Self::Whole(whole) => whole.fmt(f),
            Self::Unlimited => f.write_str("unlimited"),
            Self::Absent => f.write_str("none"),
            Self::Channel(channel) => channel.fmt(f),
            Self::Decoder(decoder) => decoder.fmt(f),
            Self::Method(method) => f.write_str(method.name()),
            Self::Kind(kind) => f.write_str(kind.name()),
            Self::Degrees(degrees) => degrees.fmt(f),
            Self::Matrix(graph) => graph.fmt(f),
            Self::Columns(columns) => {
                let columns: Vec<_> = columns.iter().map(usize::to_string).collect();
                f.write_str(&columns.join(","))
            }
        }
    }
}

/// In results, a number is a number, no limit and no size are null, and all else is text.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Real(real) => real.serialize(serializer),
            Self::Whole(whole) => whole.serialize(serializer),
            Self::Unlimited | Self::Absent => serializer.serialize_none(),
            other => serializer.collect_str(other),
        }
    }
}
