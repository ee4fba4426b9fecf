//! A picture in TikZ, at the places that Graphviz found for it.

use super::layout::{Curve, Layout, Place, Point};
use super::legend::{Legend, Symbol};
use super::picture::{Arrow, Form, Picture, Shape, Stroke};
use super::tex::{escaped, macros_for};
use super::{FILLS, INKS, PLAIN_INK};

/// A unit is a little less than a point, since the text is smaller than what Graphviz measured.
const STYLES: &str = r"\begin{tikzpicture}[
  x=0.8bp, y=0.8bp, >=latex, font=\ttfamily\small, execute at begin node=\frenchspacing,
  vertex/.style={draw, align=center, inner sep=1pt},
  round/.style={vertex, circle},
  rounded/.style={vertex, rounded corners=9pt},
  square/.style={vertex},
  final/.style={double, double distance=2pt},
  move/.style={draw=ink},
  chosen/.style={line width=1.6pt, draw=#1},
  remark/.style={align=center, inner sep=0pt, font=\ttfamily\footnotesize},
]";
const UNIT: f64 = 0.8;

/// A whole document. Absent if the layout is of another picture.
pub fn document(picture: &Picture<'_>, layout: &Layout) -> Option<String> {
    let mut lines = vec![r"\documentclass[tikz, border=4pt]{standalone}".to_owned()];
    lines.push(r"\begin{document}".to_owned());
    let colors = ["region0", "region1", "ink0", "ink1", "ink"];
    let codes = FILLS.into_iter().chain(INKS).chain([PLAIN_INK]);
    let define = |(name, code)| format!(r"\definecolor{{{name}}}{{HTML}}{{{code}}}%");
    lines.extend(colors.into_iter().zip(codes).map(define));
    lines.push(STYLES.to_owned());
    let body = body(picture, layout)?;
    lines.extend(macros_for(&body).map(str::to_owned));
    lines.extend([body, "\\end{tikzpicture}\n\\end{document}\n".to_owned()]);
    Some(lines.join("\n"))
}

fn body(picture: &Picture<'_>, layout: &Layout) -> Option<String> {
    let mut lines = Vec::new();
    // Edges come first, as a layout by springs leads them under other vertices.
    for arrow in picture.arrows() {
        let curve = layout.curves.get(&(arrow.from.to_string(), arrow.to.to_string()))?;
        lines.push(path(&arrow, curve));
    }
    for shape in picture.shapes() {
        lines.extend(node(&shape, layout.places.get(&shape.id.to_string())?));
    }
    lines.extend(legend(&Legend::of(picture)));
    Some(lines.join("\n"))
}

fn at([x, y]: Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn node(shape: &Shape, place: &Place) -> Option<String> {
    let mut options = style(shape.form)?.to_owned();
    if shape.form != Form::Text {
        let [width, height] = place.size.map(|length| length * UNIT);
        let fill = shape.winner.map_or("white".to_owned(), |it| format!("region{}", it.index()));
        options +=
            &format!(", fill={fill}, minimum width={width:.1}bp, minimum height={height:.1}bp");
    }
    options += if shape.is_final { ", final" } else { "" };
    let id = shape.id;
    let center = at(place.center);
    Some(format!(r"  \node[{options}] ({id}) at {center} {{{}}};", block(&shape.lines)))
}

fn style(form: Form) -> Option<&'static str> {
    match form {
        Form::Circle => Some("round"),
        Form::Rounded => Some("rounded"),
        Form::Square => Some("square"),
        Form::Text => Some("remark"),
        Form::Point => None,
    }
}

fn look(stroke: Stroke) -> String {
    match stroke {
        Stroke::Plain => "move".to_owned(),
        Stroke::Dotted => "move, dotted".to_owned(),
        Stroke::Sometimes(player) => format!("chosen=ink{}, dashed", player.index()),
        Stroke::Always(player) => format!("chosen=ink{}", player.index()),
    }
}

fn path(arrow: &Arrow, curve: &Curve) -> String {
    let mut path = format!(r"  \draw[->, {}] {}", look(arrow.stroke), at(curve.points[0]));
    for segment in curve.points[1..].chunks(3) {
        let [one, other, end] = [0, 1, 2].map(|index| at(segment[index]));
        path += &format!(" .. controls {one} and {other} .. {end}");
    }
    path += &format!(" -- {};", at(curve.tip));
    if let Some(place) = curve.label {
        path += &format!("\n  \\node[remark] at {} {{{}}};", at(place), block(&arrow.lines));
    }
    path
}

/// A matrix under the picture, with the title above it and the notes below.
fn legend(legend: &Legend) -> Vec<String> {
    const TEXT: &str = r"anchor=north west, align=left, font=\ttfamily\footnotesize";
    let beneath = |gap: u8, text: String| {
        format!(
            r"  \node[{TEXT}, yshift=-{gap}pt] at (current bounding box.south west) {{{text}}};"
        )
    };
    let mut lines = vec![beneath(8, block(legend.title.as_slice()))];
    lines.push(format!(
        r"  \matrix[{TEXT}, nodes={{anchor=west, inner sep=2pt}}] at (current bounding box.south west) {{"
    ));
    let entry = |(symbol, text)| format!(r"{} & \node{{{}}};", sample(symbol), escaped(text));
    lines.extend(legend.rows().map(|row| format!(r"    {} \\", row.map(entry).join(" &[1em] "))));
    lines.push("  };".to_owned());
    lines.extend((!legend.notes.is_empty()).then(|| beneath(2, block(&legend.notes))));
    lines
}

fn sample(symbol: Symbol) -> String {
    const PATCH: &str = "(0,-5) rectangle (18,5);";
    match symbol {
        Symbol::None => String::new(),
        Symbol::Outline(Form::Circle) => r"\draw (9,0) circle[radius=5];".to_owned(),
        Symbol::Outline(Form::Rounded) => format!(r"\draw[rounded corners=3pt] {PATCH}"),
        Symbol::Outline(_) => format!(r"\draw {PATCH}"),
        Symbol::Fill(player) => format!(r"\fill[region{}] {PATCH}", player.index()),
        Symbol::Line(stroke) => format!(r"\draw[{}] (0,0) -- (18,0);", look(stroke)),
    }
}

/// The braces keep a line that begins with `[` or `*` from being an argument of the break.
fn block(lines: &[String]) -> String {
    Vec::from_iter(lines.iter().map(|line| format!("{{{}}}", escaped(line)))).join(r"\\")
}
