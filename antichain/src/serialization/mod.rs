//! The stored form: a sequence of elements. Only an order can check one, so the order reads it.

mod probe;

use alloc::vec::Vec;
use core::fmt;
use core::hash::Hash;
use core::marker::PhantomData;

use order_core::{Finite, Poset};
use probe::{Loss, Probe};
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Antichain, Antichains, LowerSet, LowerSets};

/// Writes the elements as a sequence, in storage order. Needs the feature `serde`.
///
/// It fails if a text format would [not read an element back](crate::guide#storing), as JSON would an infinity.
impl<T: Serialize> Serialize for Antichain<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(probe) = Probe::of(&serializer) {
            for (index, element) in self.iter().enumerate() {
                if let Err(loss @ (Loss::Float | Loss::Null)) = probe.check(element) {
                    return Err(S::Error::custom(format_args!("the value at index {index} {loss}")));
                }
            }
        }
        serializer.collect_seq(self)
    }
}

/// Reads the elements in any sequence, and refuses what [`try_exact`](Antichains::try_exact) does.
///
/// ```
/// use antichain::Antichains;
/// use order_core::Divisors;
/// use serde::de::DeserializeSeed;
///
/// let lattice = Antichains::new(Divisors::of(360));
/// let read = |json| lattice.deserialize(&mut serde_json::Deserializer::from_str(json));
/// assert_eq!(read("[9, 8]")?, lattice.antichain([8, 9]));
/// assert!(read("[4, 8]").unwrap_err().to_string().starts_with("not an antichain"));
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<'de, P: Poset<Element: Deserialize<'de>>> DeserializeSeed<'de> for &Antichains<P> {
    type Value = Antichain<P::Element>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.seed(PhantomData).deserialize(deserializer)
    }
}

/// Reads a lower set from the antichain of its [`maxima`](LowerSets::maxima), which is how to write one.
impl<'de, P> DeserializeSeed<'de> for &LowerSets<P>
where
    P: Finite<Element: Deserialize<'de> + Hash + Eq + Clone>,
{
    type Value = LowerSet;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<LowerSet, D::Error> {
        self.try_lower_set(&self.antichains.deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl<P: Poset> Antichains<P> {
    /// Reads an antichain of `P::default()`, for `deserialize_with`. Needs the feature `serde`.
    ///
    /// # Errors
    ///
    /// If the input is not a sequence of pairwise incomparable elements.
    ///
    /// ```
    /// use antichain::{Antichain, Antichains};
    /// use order_core::Natural;
    ///
    /// #[derive(serde::Serialize, serde::Deserialize)]
    /// struct Saved {
    ///     #[serde(deserialize_with = "Antichains::<[Natural<u32>; 2]>::deserialize_antichain")]
    ///     front: Antichain<[u32; 2]>,
    /// }
    ///
    /// assert!(serde_json::from_str::<Saved>(r#"{"front": [[1, 2], [2, 1]]}"#).is_ok());
    /// assert!(serde_json::from_str::<Saved>(r#"{"front": [[1, 2], [2, 2]]}"#).is_err());
    /// ```
    pub fn deserialize_antichain<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Antichain<P::Element>, D::Error>
    where
        P: Default,
        P::Element: Deserialize<'de>,
    {
        Self::default().deserialize(deserializer)
    }

    /// Reads an antichain whose elements need a seed of their own. Needs the feature `serde`.
    ///
    /// For nested completions, that is `outer.seed(outer.order())`.
    pub fn seed<'de, S>(&self, element: S) -> impl DeserializeSeed<'de, Value = Antichain<P::Element>> + Clone
    where
        S: DeserializeSeed<'de, Value = P::Element> + Clone,
    {
        Seed { completion: self, element }
    }
}

#[derive(Clone)]
struct Seed<C, S> {
    completion: C,
    element: S,
}

impl<'de, P: Poset, S: DeserializeSeed<'de, Value = P::Element> + Clone> DeserializeSeed<'de>
    for Seed<&Antichains<P>, S>
{
    type Value = Antichain<P::Element>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, P: Poset, S: DeserializeSeed<'de, Value = P::Element> + Clone> Visitor<'de>
    for Seed<&Antichains<P>, S>
{
    type Value = Antichain<P::Element>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence of pairwise incomparable elements")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Self::Value, A::Error> {
        // A declared length is not trusted with an allocation.
        let mut elements = Vec::new();
        while let Some(element) = sequence.next_element_seed(self.element.clone())? {
            elements.push(element);
        }
        self.completion.try_exact(elements).map_err(de::Error::custom)
    }
}
