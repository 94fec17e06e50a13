//! Serde forms. Finite data is structured, and what may be endless is its literal. Reading checks every invariant.

use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::str::FromStr;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::interval::Interval;
use crate::algebra::lattice::CriticalSet;
use crate::algebra::operator::Gap;
use crate::algebra::position::Position;
use crate::algebra::runs::Runs;

/// The pair of its ends: `[3, 5]`.
impl<P: Position + Serialize> Serialize for Interval<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.left(), self.right()).serialize(serializer)
    }
}

impl<'de, P: Position + Deserialize<'de>> Deserialize<'de> for Interval<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (left, right) = Deserialize::deserialize(deserializer)?;
        Self::new(left, right).map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Gap", deny_unknown_fields)]
struct GapFields {
    min: u64,
    max: u64,
}

/// `{"min": 0, "max": 2}`.
impl Serialize for Gap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        GapFields { min: self.min(), max: self.max() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Gap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let GapFields { min, max } = GapFields::deserialize(deserializer)?;
        Self::new(min, max).map_err(de::Error::custom)
    }
}

/// An interval of a dense antichain, as a sequence of two ends or of none. A tuple would not do: formats that
/// do not describe themselves need the length.
struct Member<P>(Option<Interval<P>>);

impl<P: Position + Serialize> Serialize for Member<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ends = self.0.map(|interval| [interval.left(), interval.right()]);
        ends.as_slice().as_flattened().serialize(serializer)
    }
}

impl<'de, P: Position + Deserialize<'de>> Deserialize<'de> for Member<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(MemberVisitor(PhantomData))
    }
}

struct MemberVisitor<P>(PhantomData<P>);

impl<'de, P: Position + Deserialize<'de>> Visitor<'de> for MemberVisitor<P> {
    type Value = Member<P>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the two ends of an interval, or none for the empty interval")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut ends: A) -> Result<Member<P>, A::Error> {
        let Some(left) = ends.next_element()? else { return Ok(Member(None)) };
        let right = ends.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        if ends.next_element::<P>()?.is_some() {
            return Err(de::Error::custom("an interval has more than two ends"));
        }
        Interval::new(left, right).map(|interval| Member(Some(interval))).map_err(de::Error::custom)
    }
}

/// The intervals from left to right: `[[0, 2], [5, 5]]`. Top is `[[]]`.
impl<P: Position + Serialize, T: AsRef<[P]>> Serialize for Dense<P, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.cardinality()).map(|index| Member(self.get(index))))
    }
}

impl<'de, P: Position + Deserialize<'de>> Deserialize<'de> for Dense<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Vec::<Member<P>>::deserialize(deserializer)?.as_slice() {
            [Member(None)] => Ok(Self::top()),
            members if members.iter().any(|member| member.0.is_none()) => {
                Err(de::Error::custom("the empty interval cannot stand beside another"))
            }
            members => {
                Self::from_sorted(members.iter().filter_map(|member| member.0)).map_err(de::Error::custom)
            }
        }
    }
}

/// Its literal. A value [past the position type](Runs#past-the-position-type) is an error.
impl<P: Position> Serialize for Runs<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.check().map_err(ser::Error::custom)?;
        serializer.collect_str(self)
    }
}

/// Its literal. A value [past the position type](Runs#past-the-position-type) is an error.
impl<P: Position> Serialize for CriticalSet<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.check().map_err(ser::Error::custom)?;
        serializer.collect_str(self)
    }
}

/// Its literal.
impl<P: Position> Serialize for ExtendedInterval<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Its literal.
impl<P: Position> Serialize for Domain<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

fn from_literal<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
}

macro_rules! deserialize_from_literal {
    ($($value:ident)*) => {$(
        impl<'de, P: Position> Deserialize<'de> for $value<P> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                from_literal(deserializer)
            }
        }
    )*};
}

deserialize_from_literal!(Runs CriticalSet ExtendedInterval Domain);
