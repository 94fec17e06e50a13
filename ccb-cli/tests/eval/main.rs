//! `ccb eval`, run as a user runs it.

mod drawing;
mod expressions;
mod lines;
#[path = "../support/mod.rs"]
mod support;

#[test]
fn finite_vectors() {
    support::check_vectors("finite");
}

#[test]
fn endless_vectors() {
    support::check_vectors("endless");
}

#[test]
fn huge_vectors() {
    support::check_vectors("huge");
}
