//! Shows the rows of a sweep as a table, or as a plot.

mod listing;
mod plot;
mod series;
mod turning_points;

pub use listing::{Format, Listing};
pub use plot::plot;
pub use turning_points::turning_points;
