//! Counts the classes of a regex that are slow to make caseless.
//!
//! Ignoring case visits each character of a class, which takes milliseconds if it spans much of Unicode.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetBinaryOp, ClassSetItem, Span, Visitor};

/// What counts toward [`MAX_UNICODE_CLASSES`](super::MAX_UNICODE_CLASSES).
pub(super) fn unicode_classes(tree: &Ast) -> usize {
    let Ok(count) = ast::visit(tree, LargeClasses::default());
    count
}

#[derive(Default)]
struct LargeClasses {
    count: usize,
    /// Where the last item that may be large starts. Children come first, so a class holds it or starts after it.
    last_large: Option<usize>,
}

impl LargeClasses {
    fn count_if_large(&mut self, span: &Span, times: usize) {
        if self.last_large.is_some_and(|start| span.start.offset <= start) {
            self.count += times;
        }
    }
}

impl Visitor for LargeClasses {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.count)
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<(), Infallible> {
        match tree {
            Ast::ClassUnicode(_) => self.count += 1,
            Ast::ClassBracketed(class) => self.count_if_large(&class.span, 1),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        let is_large = match item {
            ClassSetItem::Unicode(_) => {
                self.count += 1;
                true
            }
            ClassSetItem::Bracketed(class) => {
                self.count_if_large(&class.span, 1);
                class.negated
            }
            ClassSetItem::Perl(_) => true,
            ClassSetItem::Ascii(class) => class.negated,
            ClassSetItem::Range(range) => range.end.c > '\u{3000}',
            ClassSetItem::Empty(_) | ClassSetItem::Literal(_) | ClassSetItem::Union(_) => false,
        };
        if is_large {
            self.last_large = Some(item.span().start.offset);
        }
        Ok(())
    }

    fn visit_class_set_binary_op_post(&mut self, operation: &ClassSetBinaryOp) -> Result<(), Infallible> {
        self.count_if_large(&operation.span, 2);
        Ok(())
    }
}
