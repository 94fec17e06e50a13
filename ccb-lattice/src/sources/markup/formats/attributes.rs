//! The attributes of the tag at hand.

/// Names and values, in buffers that one tag after another reuses.
#[derive(Debug, Default)]
pub(super) struct AttributeBuffer {
    bytes: Vec<u8>,
    /// Where each name starts in `bytes`, and then where its value starts.
    starts: Vec<[usize; 2]>,
}

impl AttributeBuffer {
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.starts.clear();
    }

    pub(super) fn begin_attribute(&mut self) {
        self.starts.push([self.bytes.len(); 2]);
    }

    pub(super) fn extend_name(&mut self, part: &[u8]) {
        self.bytes.extend_from_slice(part);
        if let Some([_, value]) = self.starts.last_mut() {
            *value = self.bytes.len();
        }
    }

    pub(super) fn extend_value(&mut self, part: &[u8]) {
        self.bytes.extend_from_slice(part);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.starts.iter().enumerate().filter_map(|(index, &[name, value])| {
            let end = self.starts.get(index + 1).map_or(self.bytes.len(), |&[next, _]| next);
            str::from_utf8(&self.bytes[name..value]).ok().zip(str::from_utf8(&self.bytes[value..end]).ok())
        })
    }
}
