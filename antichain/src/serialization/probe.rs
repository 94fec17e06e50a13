//! Finds the values that a format would write as something else.
//!
//! JSON writes a float that is not finite as `null`, and `Some(None)` too. Either would read back as
//! `None`: another element, and often a valid one.

use core::any::type_name;
use core::fmt;

use serde::ser::{self, Serialize, Serializer};

/// Why an element cannot be written.
#[derive(Debug)]
pub(super) enum Loss {
    Float,
    Null,
    /// The element's own `Serialize` failed, as it will again with the real format.
    Own,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Float => "has a float that is not finite, which this format would not read back",
            Self::Null => "has a Some that this format would read back as None",
            Self::Own => "cannot be serialized",
        })
    }
}

impl core::error::Error for Loss {}

impl ser::Error for Loss {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Own
    }
}

/// A serializer that writes nothing.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    keeps_floats: bool,
    /// Whether only `Some`s and newtypes lie between here and a `Some`.
    is_in_some: bool,
}

impl Probe {
    /// The probe for a format, unless it loses nothing.
    ///
    /// Serde cannot be asked what a format holds. Binary ones hold every float, and the text formats that
    /// do are known by the crate of their error type. One that is not recognized is taken to be like JSON.
    pub(super) fn of<S: Serializer>(serializer: &S) -> Option<Self> {
        let error = type_name::<S::Error>();
        let name = error.split("::").next().unwrap_or(error);
        let keeps_floats = ["toml", "yaml", "yml"].iter().any(|format| name.contains(format));
        // An antichain within an element is already being probed.
        let keeps_all = !serializer.is_human_readable() || name == "ron" || error == type_name::<Loss>();
        (!keeps_all).then_some(Self { keeps_floats, is_in_some: false })
    }

    pub(super) fn check<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Loss> {
        value.serialize(Self { is_in_some: false, ..self })
    }
}

macro_rules! accept {
    ($result:ty, |$this:ident| $value:expr; $($method:ident($($argument:ty),*))*) => {
        $(fn $method($this $(, _: $argument)*) -> Result<$result, Loss> {
            $value
        })*
    };
}

type Name = &'static str;

impl Serializer for Probe {
    type Ok = ();
    type Error = Loss;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    accept! {
        (), |self| Ok(());
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_unit_variant(Name, u32, Name)
    }

    accept! {
        (), |self| if self.is_in_some { Err(Loss::Null) } else { Ok(()) };
        serialize_none() serialize_unit() serialize_unit_struct(Name)
    }

    accept! {
        Self, |self| Ok(self);
        serialize_seq(Option<usize>) serialize_map(Option<usize>) serialize_tuple(usize)
        serialize_tuple_struct(Name, usize) serialize_tuple_variant(Name, u32, Name, usize)
        serialize_struct(Name, usize) serialize_struct_variant(Name, u32, Name, usize)
    }

    fn serialize_f32(self, value: f32) -> Result<(), Loss> {
        self.serialize_f64(value.into())
    }

    fn serialize_f64(self, value: f64) -> Result<(), Loss> {
        if value.is_finite() || self.keeps_floats { Ok(()) } else { Err(Loss::Float) }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Loss> {
        value.serialize(Self { is_in_some: true, ..self })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result<(), Loss> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        _: Name,
        value: &T,
    ) -> Result<(), Loss> {
        self.check(value)
    }
}

macro_rules! compound {
    ($($Trait:ident { $($method:ident($($name:ty)?))+ })*) => {
        $(impl ser::$Trait for Probe {
            type Ok = ();
            type Error = Loss;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $(_: $name,)? value: &T) -> Result<(), Loss> {
                self.check(value)
            })+

            fn end(self) -> Result<(), Loss> {
                Ok(())
            }
        })*
    };
}

compound! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(Name) }
    SerializeStructVariant { serialize_field(Name) }
}
