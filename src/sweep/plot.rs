//! The bound against the first constant, as SVG.

use std::collections::BTreeSet;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::series::Series;
use crate::driver::sweep::{Answer, Axis, Row};
use crate::ir::Player;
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

#[derive(Clone, Copy)]
struct Point {
    place: (f64, f64),
    is_optimal: bool,
}

struct Line {
    name: String,
    /// What its bounds count. Empty if it has no point.
    unit: String,
    /// Each stretch without a gap, from left to right.
    runs: Vec<Vec<Point>>,
    /// Why points are missing.
    gaps: Vec<String>,
}

/// The picture, and whether it has a point.
pub fn plot(title: &str, axes: &[Axis], rows: &[Row]) -> (String, bool) {
    let axis = &axes[0];
    let places = match axis.integers() {
        Some(integers) => Vec::from_iter(integers.into_iter().map(|it| it as f64)),
        None => Vec::from_iter((0..axis.values.len()).map(|at| at as f64)),
    };
    let lines =
        Vec::from_iter(Series::all(axes, rows).iter().map(|it| Line::of(it, axis, &places)));
    let mut svg = String::new();
    draw(&mut svg, title, axis, &places, &lines).expect("a string takes any drawing");
    (svg, lines.iter().any(|line| !line.runs.is_empty()))
}

impl Line {
    fn of(series: &Series<'_>, axis: &Axis, places: &[f64]) -> Line {
        let mut points = vec![None; places.len()];
        let mut units = BTreeSet::new();
        let mut open = Vec::new();
        for row in &series.rows {
            let at = row.point[0];
            match &row.answer {
                Some(answer @ Answer { guarantee: Some(bound), .. }) => {
                    let place = (places[at], *bound as f64);
                    points[at] = Some(Point { place, is_optimal: answer.optimum().is_some() });
                    units.extend(answer.units.iter().map(String::as_str));
                }
                _ if row.trouble.is_some() => open.push(at),
                _ => {}
            }
        }
        let ordered = Vec::from_iter(axis.order().into_iter().map(|at| points[at]));
        let runs = ordered.split(Option::is_none).filter(|run| !run.is_empty());
        let runs = Vec::from_iter(runs.map(|run| run.iter().flatten().copied().collect()));
        let mut gaps = Vec::from_iter(series.wins_of(Player::One, axis));
        if !open.is_empty() {
            gaps.push(format!("no result for {} = {}", axis.name, axis.describe(&open)));
        }
        if gaps.is_empty() && runs.is_empty() {
            gaps.push("has no bound".to_owned());
        }
        Line { name: series.name.clone(), unit: Vec::from_iter(units).join(" or "), runs, gaps }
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

fn draw(svg: &mut String, title: &str, axis: &Axis, places: &[f64], lines: &[Line]) -> Drawn {
    let points = || lines.iter().flat_map(Line::points);
    let has_optimum = points().any(|it| it.is_optimal);
    let has_guarantee = points().any(|it| !it.is_optimal);
    let quantity = if has_guarantee || !has_optimum { "bound" } else { "optimal bound" };
    let mut units = BTreeSet::from_iter(lines.iter().map(|line| line.unit.as_str()));
    units.remove("");
    let y_title = match Vec::from_iter(&units)[..] {
        [] => quantity.to_owned(),
        [unit] => format!("{quantity} ({})", text(unit, 24)),
        _ => format!("{quantity} (units in the key)"),
    };
    let key_height = KEY_LINE * (lines.len() as u32 + u32::from(has_guarantee)) + KEY_LINE / 2;
    let whole =
        SVGBackend::with_string(svg, (CHART_SIZE.0, CHART_SIZE.1 + key_height)).into_drawing_area();
    whole.fill(&WHITE)?;
    let (top, key) = whole.split_vertically(CHART_SIZE.1);
    let low = places.iter().copied().fold(f64::MAX, f64::min);
    let high = places.iter().copied().fold(f64::MIN, f64::max);
    let margin = ((high - low) / 20.0).max(0.25);
    let highest = points().map(|it| it.place.1).fold(1.0, f64::max);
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
    for (index, line) in lines.iter().enumerate() {
        Pen(index).draw(&mut chart, line)?;
        Pen(index).draw_key(&key, line)?;
        write_key(&key, index, &line.label(units.len() > 1))?;
    }
    if has_guarantee {
        write_key(
            &key,
            lines.len(),
            "Hollow marks are guarantees, which may lie above the optimum.",
        )?;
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

    fn draw_key(self, key: &Area<'_>, line: &Line) -> Drawn {
        let screen = key.use_screen_coord();
        let y = key.get_base_pixel().1 + key_middle(self.0);
        if !line.runs.is_empty() {
            self.stroke(&screen, vec![(24, y), (68, y)])?;
            self.mark(&screen, (46, y), line.points().any(|it| it.is_optimal))?;
        }
        Ok(())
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
