//! Lets the unit tests run with other thresholds than the product.

/// A threshold that changes only how fast an answer comes. The unit and property tests get the
/// second value, so that their small inputs take the paths of large ones. The integration tests
/// run the product, and so get the first.
pub const fn tuned<T: Copy>(real: T, in_tests: T) -> T {
    if cfg!(test) { in_tests } else { real }
}
