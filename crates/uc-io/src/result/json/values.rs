//! Values whose JSON form is not the one that serde would derive.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::result::words::as_flag;

/// An object whose keys are the user's names. It keeps their order, and any repeats.
pub(super) struct Named<T>(pub(super) Vec<(String, T)>);

impl<'a, T> FromIterator<(&'a String, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (&'a String, T)>>(entries: I) -> Self {
        Self(entries.into_iter().map(|(name, value)| (name.clone(), value)).collect())
    }
}

/// A key with nothing under it is left out.
pub(super) fn named<'a, T>(entries: impl Iterator<Item = (&'a String, T)>) -> Option<Named<T>> {
    Some(entries.collect::<Named<T>>()).filter(|named| !named.0.is_empty())
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object with a key for each name")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Named)
            }
        }
        reader.deserialize_map(Entries(PhantomData))
    }
}

/// A value that is written but not read back, because it follows from the rest.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Derived<T>(Option<T>);

pub(super) fn derived<T>(value: T) -> Option<Derived<T>> {
    Some(Derived(Some(value)))
}

impl<'de, T> Deserialize<'de> for Derived<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        // Skipping it with `IgnoredAny` would report the key as unknown.
        serde_json::Value::deserialize(reader).map(|_| Self(None))
    }
}

/// On or off: written as 1 or 0, and also read from `true` and `false`.
#[derive(Clone, Copy)]
pub(super) struct Flag(pub(super) bool);

impl Serialize for Flag {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.serialize_u8(self.0.into())
    }
}

impl<'de> Deserialize<'de> for Flag {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(reader)?;
        let flag = value.as_bool().or_else(|| as_flag(value.as_f64()?));
        flag.map(Self).ok_or_else(|| Error::custom("`on` must be 0 or 1"))
    }
}
