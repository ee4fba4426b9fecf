//! Results for people: annotated source and summaries.
