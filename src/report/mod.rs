//! Results for people: annotated source, summaries and rendered diagnostics.

pub mod lookup;
pub mod messages;
