//! Where Graphviz puts things, read from its `-Tjson0`. Lengths are in points.

use rustc_hash::FxHashMap;
use serde::Deserialize;

pub type Point = [f64; 2];

pub struct Layout {
    pub(super) places: FxHashMap<String, Place>,
    /// By the names of both ends.
    pub(super) curves: FxHashMap<(String, String), Curve>,
    pub(super) size: Point,
}

pub(super) struct Place {
    pub center: Point,
    pub size: Point,
}

pub(super) struct Curve {
    /// The first point, and then three for each Bézier segment.
    pub points: Vec<Point>,
    /// Where the arrowhead ends, past the last point.
    pub tip: Point,
    pub label: Option<Point>,
}

#[derive(Deserialize)]
struct Output {
    bb: String,
    objects: Vec<Object>,
    #[serde(default)]
    edges: Vec<Edge>,
}

/// A vertex, or a group of them, which has no place.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Object {
    name: String,
    pos: String,
    width: String,
    height: String,
}

#[derive(Deserialize)]
struct Edge {
    tail: usize,
    head: usize,
    pos: String,
    lp: Option<String>,
}

impl Layout {
    /// Absent if the text is no layout.
    pub fn read(json: &str) -> Option<Layout> {
        const POINTS_PER_INCH: f64 = 72.0;
        let Output { bb, objects, edges } = serde_json::from_str(json).ok()?;
        let place = |Object { name, pos, width, height }: &Object| {
            let size = point(&format!("{width},{height}"))?.map(|it| it * POINTS_PER_INCH);
            Some((name.clone(), Place { center: point(pos)?, size }))
        };
        let curve = |Edge { tail, head, pos, lp }: &Edge| {
            let points = pos.strip_prefix("e,")?.split(' ').map(point);
            let mut points = points.collect::<Option<Vec<Point>>>()?;
            let tip = points.remove(0);
            let label = lp.as_deref().and_then(point);
            let ends = (objects.get(*tail)?.name.clone(), objects.get(*head)?.name.clone());
            (points.len() % 3 == 1).then_some((ends, Curve { points, tip, label }))
        };
        Some(Layout {
            places: objects.iter().filter_map(place).collect(),
            curves: edges.iter().map(curve).collect::<Option<_>>()?,
            size: point(bb.splitn(3, ',').last()?)?,
        })
    }

    /// Whether TeX can measure it. Its longest length is 16,383 points.
    pub fn fits_tex(&self) -> bool {
        self.size.iter().all(|&length| length < 16_000.0)
    }
}

fn point(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some([x.parse().ok()?, y.parse().ok()?])
}
