//! The bound, or each pair's wait, against the first constant, as SVG.

use std::collections::BTreeSet;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::series::Series;
use crate::driver::sweep::{Axis, Row};
use crate::ir::{Player, Wait};
use crate::text::{clipped, printable};

const CHART_SIZE: (u32, u32) = (640, 400);
const KEY_LINE: u32 = 22;
const MOST_TICKS: usize = 12;
const FONT: (&str, u32) = ("sans-serif", 16);
/// Okabe and Ito's, which stay apart for those who confuse colors, less their yellow.
const COLORS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'c, 'a> = ChartContext<'c, SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

#[derive(Clone, Copy, PartialEq)]
struct Point {
    place: (f64, f64),
    is_optimal: bool,
}

#[derive(Default)]
struct Line {
    name: String,
    /// What its points count. Empty if it has none.
    unit: String,
    /// Each stretch without a gap, from left to right.
    runs: Vec<Vec<Point>>,
    /// The same for its pair's deadline.
    deadlines: Vec<Vec<Point>>,
    /// Why points are missing.
    gaps: Vec<String>,
}

/// The picture, and whether it has a point. If it is `by_pair`, it shows waits in place of bounds.
pub fn plot(title: &str, axes: &[Axis], rows: &[Row], by_pair: bool) -> (String, bool) {
    let axis = &axes[0];
    let places = match axis.integers() {
        Some(integers) => Vec::from_iter(integers.into_iter().map(|it| it as f64)),
        None => Vec::from_iter((0..axis.values.len()).map(|at| at as f64)),
    };
    let mut lines = Vec::<Line>::new();
    for series in &Series::all(axes, rows) {
        let mut gaps = gaps(series, axis);
        let pairs = series.by_pair();
        // Pairs share their gaps, so those are told once, in a heading.
        let whole = match by_pair {
            true => Line { name: series.name.clone(), ..Line::default() },
            false => Line::of(series, axis, &places),
        };
        if gaps.is_empty() && whole.runs.is_empty() && pairs.is_empty() {
            gaps.push(
                if by_pair { "measures no wait of a pair" } else { "has no bound" }.to_owned(),
            );
        }
        lines.push(Line { gaps, ..whole });
        for mut line in pairs.iter().map(|pair| Line::of(pair, axis, &places)) {
            // Each policy has the deadlines of its objective, and they are drawn once.
            if lines.iter().any(|it| it.name == line.name && it.deadlines == line.deadlines) {
                line.deadlines.clear();
            }
            lines.extend((!line.runs.is_empty()).then_some(line));
        }
    }
    let mut svg = String::new();
    draw(&mut svg, title, axis, &places, &lines, by_pair).expect("a string takes any drawing");
    (svg, lines.iter().any(|line| !line.runs.is_empty()))
}

/// Why the series has no point at some values.
fn gaps(series: &Series<'_>, axis: &Axis) -> Vec<String> {
    let open = series.rows.iter().filter(|row| row.trouble.is_some() && reading(row).is_none());
    let open = Vec::from_iter(open.map(|row| row.point[0]));
    let mut gaps = Vec::from_iter(series.wins_of(Player::One, axis));
    if !open.is_empty() {
        gaps.push(format!("no result for {} = {}", axis.name, axis.describe(&open)));
    }
    gaps
}

/// The row's wait or else its guarantee, and whether that is an optimum.
fn reading(row: &Row) -> Option<(Wait, bool)> {
    match (&row.pair, &row.answer) {
        (Some(pair), _) => Some((pair.wait?, pair.is_optimal)),
        (None, answer) => {
            answer.as_ref().and_then(|it| Some((it.guarantee?, it.optimum().is_some())))
        }
    }
}

impl Line {
    fn of(series: &Series<'_>, axis: &Axis, places: &[f64]) -> Line {
        let runs = |read: fn(&Row) -> Option<(Wait, bool)>| {
            let mut points = vec![None; places.len()];
            for row in &series.rows {
                let at = row.point[0];
                points[at] = read(row).map(|(wait, is_optimal)| Point {
                    place: (places[at], wait as f64),
                    is_optimal,
                });
            }
            let ordered = Vec::from_iter(axis.order().into_iter().map(|at| points[at]));
            let runs = ordered.split(Option::is_none).filter(|run| !run.is_empty());
            runs.map(|run| run.iter().flatten().copied().collect()).collect()
        };
        let mut units = BTreeSet::new();
        for row in series.rows.iter().filter(|row| reading(row).is_some()) {
            match &row.pair {
                Some(pair) => units.extend([&*pair.unit]),
                None => {
                    units.extend(row.answer.iter().flat_map(|it| &it.units).map(String::as_str))
                }
            }
        }
        Line {
            name: series.name.clone(),
            unit: Vec::from_iter(units).join(" or "),
            runs: runs(reading),
            deadlines: runs(|row| Some((row.pair.as_ref()?.deadline?, false))),
            gaps: Vec::new(),
        }
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.runs.iter().flatten()
    }

    /// Its text in the key.
    fn label(&self, shows_unit: bool) -> String {
        let mut label = self.name.clone();
        if shows_unit && !self.unit.is_empty() {
            label += &format!(" ({})", self.unit);
        }
        if !self.gaps.is_empty() {
            label += &format!(": {}", self.gaps.join("; "));
        }
        label
    }
}

fn draw(
    svg: &mut String,
    title: &str,
    axis: &Axis,
    places: &[f64],
    lines: &[Line],
    by_pair: bool,
) -> Drawn {
    let points = || lines.iter().flat_map(Line::points);
    let has_optimum = points().any(|it| it.is_optimal);
    let has_guarantee = points().any(|it| !it.is_optimal);
    let deadlines = || lines.iter().flat_map(|line| line.deadlines.iter().flatten());
    let (quantity, hollow) = match by_pair {
        true => ("longest wait", "Hollow marks are waits under one strategy, and no optima."),
        false => (
            if has_guarantee || !has_optimum { "bound" } else { "optimal bound" },
            "Hollow marks are guarantees, which may lie above the optimum.",
        ),
    };
    let notes = [
        has_guarantee.then_some(hollow),
        deadlines().next().map(|_| "A pale band is the deadline of the pair with its color."),
    ];
    let notes = Vec::from_iter(notes.into_iter().flatten());
    let mut units = BTreeSet::from_iter(lines.iter().map(|line| line.unit.as_str()));
    units.remove("");
    let y_title = match Vec::from_iter(&units)[..] {
        [] => quantity.to_owned(),
        [unit] => format!("{quantity} ({})", text(unit, 24)),
        _ => format!("{quantity} (units in the key)"),
    };
    let key_height = KEY_LINE * (lines.len() + notes.len()) as u32 + KEY_LINE / 2;
    let whole =
        SVGBackend::with_string(svg, (CHART_SIZE.0, CHART_SIZE.1 + key_height)).into_drawing_area();
    whole.fill(&WHITE)?;
    let (top, key) = whole.split_vertically(CHART_SIZE.1);
    let low = places.iter().copied().fold(f64::MAX, f64::min);
    let high = places.iter().copied().fold(f64::MIN, f64::max);
    let margin = ((high - low) / 20.0).max(0.25);
    let highest = points().chain(deadlines()).map(|it| it.place.1).fold(1.0, f64::max);
    let mut chart = ChartBuilder::on(&top)
        .caption(text(title, 70), (FONT.0, 20))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(40 + 8 * format!("{highest}").len() as u32)
        .build_cartesian_2d(low - margin..high + margin, 0.0..highest * 1.08)?;
    let is_numeric = axis.integers().is_some();
    let whole_number = |number: &f64| {
        if number.fract() == 0.0 { format!("{}", number + 0.0) } else { String::new() }
    };
    let tick = |x: &f64| match axis.values.get(*x as usize) {
        Some(value) if !is_numeric && x.fract() == 0.0 => {
            text(value, 80 / places.len().min(MOST_TICKS))
        }
        _ => whole_number(x),
    };
    chart
        .configure_mesh()
        .x_labels(((high - low) as usize).saturating_add(2).min(MOST_TICKS))
        .y_labels((highest as usize).saturating_add(2).min(MOST_TICKS))
        .x_label_formatter(&tick)
        .y_label_formatter(&whole_number)
        .max_light_lines(0)
        .bold_line_style(RGBColor(225, 225, 225))
        .label_style(FONT)
        .x_desc(text(&axis.name, 60))
        .y_desc(y_title)
        .draw()?;
    let mut pen = Pen(0);
    for (index, line) in lines.iter().enumerate() {
        pen.draw(&mut chart, line)?;
        pen.draw_key(&key, index, line)?;
        write_key(&key, index, &line.label(units.len() > 1))?;
        let is_heading = by_pair && line.runs.is_empty();
        pen.0 += usize::from(!is_heading);
    }
    for (note, index) in notes.into_iter().zip(lines.len()..) {
        write_key(&key, index, note)?;
    }
    whole.present()
}

/// The look of the line with this index. Lines often coincide, so later ones are dashed, and their
/// marks are of other shapes and smaller.
#[derive(Clone, Copy)]
struct Pen(usize);

impl Pen {
    fn color(self) -> RGBColor {
        COLORS[self.0 % COLORS.len()]
    }

    fn outline(self) -> Vec<(i32, i32)> {
        match self.0 % 4 {
            0 => vec![(-6, -6), (6, -6), (6, 6), (-6, 6)],
            1 => vec![(0, -6), (6, 0), (0, 6), (-6, 0)],
            2 => vec![(0, -5), (5, 4), (-5, 4)],
            _ => vec![(0, 5), (4, -3), (-4, -3)],
        }
    }

    fn draw(self, chart: &mut Chart<'_, '_>, line: &Line) -> Drawn {
        for run in &line.deadlines {
            let mut pixels = Vec::from_iter(run.iter().map(|it| chart.backend_coord(&it.place)));
            if let [(x, y)] = pixels[..] {
                pixels = vec![(x - 12, y), (x + 12, y)];
            }
            chart.plotting_area().use_screen_coord().draw(&self.band(pixels))?;
        }
        for run in &line.runs {
            let pixels = run.iter().map(|point| chart.backend_coord(&point.place));
            self.stroke(&chart.plotting_area().use_screen_coord(), pixels.collect())?;
        }
        for point in line.points() {
            self.mark(
                &chart.plotting_area().use_screen_coord(),
                chart.backend_coord(&point.place),
                point.is_optimal,
            )?;
        }
        Ok(())
    }

    fn draw_key(self, key: &Area<'_>, index: usize, line: &Line) -> Drawn {
        let screen = key.use_screen_coord();
        let y = key.get_base_pixel().1 + key_middle(index);
        if !line.deadlines.is_empty() {
            screen.draw(&self.band(vec![(24, y), (68, y)]))?;
        }
        if !line.runs.is_empty() {
            self.stroke(&screen, vec![(24, y), (68, y)])?;
            self.mark(&screen, (46, y), line.points().any(|it| it.is_optimal))?;
        }
        Ok(())
    }

    fn band(self, pixels: Vec<(i32, i32)>) -> PathElement<(i32, i32)> {
        PathElement::new(pixels, self.color().mix(0.25).stroke_width(7))
    }

    fn stroke(self, screen: &Area<'_>, pixels: Vec<(i32, i32)>) -> Drawn {
        let style = self.color().stroke_width(2);
        match self.0 % 3 {
            0 => screen.draw(&PathElement::new(pixels, style)),
            step => screen.draw(&plotters::element::DashedPathElement::new(
                pixels,
                8 / step as u32,
                5,
                style,
            )),
        }
    }

    fn mark(self, screen: &Area<'_>, (x, y): (i32, i32), is_filled: bool) -> Drawn {
        let corners = Vec::from_iter(self.outline().into_iter().map(|(dx, dy)| (x + dx, y + dy)));
        screen
            .draw(&Polygon::new(corners.clone(), if is_filled { self.color() } else { WHITE }))?;
        screen.draw(&PathElement::new(
            [&corners[..], &corners[..2]].concat(),
            self.color().stroke_width(2),
        ))
    }
}

fn key_middle(index: usize) -> i32 {
    (KEY_LINE * index as u32 + KEY_LINE / 2) as i32
}

fn write_key(key: &Area<'_>, index: usize, label: &str) -> Drawn {
    let style = TextStyle::from(FONT.into_font()).pos(Pos::new(HPos::Left, VPos::Center));
    key.draw_text(&text(label, 80), &style, (78, key_middle(index)))
}

fn text(text: &str, most: usize) -> String {
    printable(&clipped(text, most)).into_owned()
}
