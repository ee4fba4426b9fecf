//! Score sheets, which measure how bad a play prefix is for Player 0.
//!
//! A sheet reads like a number. Its first digit is the largest open request. The second counts the
//! increment-edges, those that cost something, since that was raised. Then comes a digit for each
//! odd color, from the largest down, which counts its visits since a larger color or an
//! increment-edge. Sheets are compared digit by digit. A digit that is full carries into the one
//! before it, and a carry out of the first gives [`Sheet::Top`].
//!
//! An answer to the largest request clears the sheet. If a request stays open while costs keep
//! coming, or while an odd color is the largest to recur, the carries go on until the top is
//! reached. Extending a sheet takes time linear in the number of its digits that are not zero.

use smallvec::SmallVec;

use crate::ir::Color;

/// Sheets are ordered from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sheet {
    /// No request is open.
    Bottom,
    Proper {
        /// The largest open request.
        request: Color,
        /// The increment-edges since it was raised.
        cost: u64,
        /// How often each odd color was seen since the last of them, by falling color. Zeros are
        /// left out, which does not change the order.
        scores: SmallVec<[(Color, u64); 1]>,
    },
    Top,
}

#[derive(Clone, Copy, Debug)]
pub enum Coordinate {
    Request,
    Cost,
    Score(Color),
}

/// The values at which coordinates are full.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The paper's `ℓ`, which is odd.
    pub top_color: Color,
    /// The paper's `t`.
    pub top_count: u64,
}

impl Sheet {
    /// The sheet of a play that begins with this color.
    pub fn initial(color: Color) -> Sheet {
        match color % 2 {
            0 => Sheet::Bottom,
            _ => Sheet::Proper { request: color, cost: 0, scores: SmallVec::new() },
        }
    }

    /// The sheet after one more edge, which leads to `color`.
    pub fn extended(&self, is_increment: bool, color: Color, scale: Scale) -> Sheet {
        match *self {
            Sheet::Top => Sheet::Top,
            Sheet::Bottom => Sheet::initial(color),
            Sheet::Proper { request, .. } if color > request => Sheet::initial(color),
            _ if is_increment => self.incremented(Coordinate::Cost, scale),
            _ if color % 2 == 1 => self.incremented(Coordinate::Score(color), scale),
            Sheet::Proper { request, cost, ref scores } => {
                let scores = scores.iter().copied().filter(|&(odd, _)| odd > color).collect();
                Sheet::Proper { request, cost, scores }
            }
        }
    }

    /// Adds one at `coordinate`, or if that is full at the nearest one before it that is not, and
    /// clears all that follow.
    pub fn incremented(&self, mut coordinate: Coordinate, scale: Scale) -> Sheet {
        let &Sheet::Proper { request, cost, ref scores } = self else { return self.clone() };
        loop {
            coordinate = match coordinate {
                Coordinate::Score(color) => {
                    let position = scores.partition_point(|&(odd, _)| odd > color);
                    let score = scores
                        .get(position)
                        .filter(|&&(odd, _)| odd == color)
                        .map_or(0, |&(_, score)| score);
                    if score < scale.top_count {
                        let mut scores = SmallVec::from_slice(&scores[..position]);
                        scores.push((color, score + 1));
                        return Sheet::Proper { request, cost, scores };
                    }
                    match color < scale.top_color {
                        true => Coordinate::Score(color + 2),
                        false => Coordinate::Cost,
                    }
                }
                Coordinate::Cost if cost < scale.top_count => {
                    return Sheet::Proper { request, cost: cost + 1, scores: SmallVec::new() };
                }
                Coordinate::Cost => Coordinate::Request,
                Coordinate::Request if request < scale.top_color => {
                    return Sheet::initial(request + 2);
                }
                Coordinate::Request => return Sheet::Top,
            };
        }
    }
}
