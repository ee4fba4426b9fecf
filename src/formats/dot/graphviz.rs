//! A picture in DOT.

use std::io::{self, Write};

use super::legend::{Legend, Symbol};
use super::picture::{Arrow, Form, Id, Picture, Shape, Stroke};
use super::{FILLS, INKS, PLAIN_INK, tex, text};

/// With more, a layout in layers is mostly edges, and one by springs is smaller and quicker.
const MOST_LAYERED_EDGES: usize = 200;
const SPRING_LAYOUT: &str = "layout=neato, overlap=false, sep=\"+12\", outputorder=edgesfirst";

pub fn write(out: &mut dyn Write, picture: &Picture<'_>) -> io::Result<()> {
    write_graph(out, picture, "Helvetica", |line| escaped(line).replace('"', "\\\""))?;
    writeln!(out, "  label=<{}>;\n}}", table(&Legend::of(picture)))
}

/// The picture with a stand-in of the same size for each text, to be laid out for TikZ.
pub fn write_outline(out: &mut dyn Write, picture: &Picture<'_>) -> io::Result<()> {
    write_graph(out, picture, "Courier", |line| "x".repeat(tex::columns(line)))?;
    writeln!(out, "}}")
}

fn write_graph(
    out: &mut dyn Write,
    picture: &Picture<'_>,
    font: &str,
    spell: fn(&str) -> String,
) -> io::Result<()> {
    writeln!(
        out,
        "digraph game {{
  graph [rankdir=LR, nodesep=0.15, ranksep=0.5, bgcolor=white, pad=0.15, fontname={font}, fontsize=11];
  node [fontname={font}, fontsize=12, style=filled, fillcolor=white, width=0.5, height=0.5];
  edge [fontname={font}, fontsize=11, color=\"#{PLAIN_INK}\", arrowsize=0.7];"
    )?;
    let is_layered = picture.drawing.scene.edge_count() <= MOST_LAYERED_EDGES;
    if !is_layered {
        writeln!(out, "  graph [{SPRING_LAYOUT}];")?;
    }
    let label = |lines: &[String]| {
        format!("label=\"{}\"", Vec::from_iter(lines.iter().map(|it| spell(it))).join("\\n"))
    };
    for Shape { id, form, lines, winner, is_final } in picture.shapes() {
        write!(out, "  {id} [shape={}, {}", shape(form), label(&lines))?;
        if let Some(winner) = winner {
            write!(out, ", fillcolor=\"#{}\"", FILLS[winner.index()])?;
        }
        writeln!(out, "{}];", if is_final { ", peripheries=2" } else { "" })?;
    }
    for Arrow { from, to, lines, stroke } in picture.arrows() {
        let label = (!lines.is_empty()).then(|| label(&lines));
        match Vec::from_iter(label.into_iter().chain(look(stroke))).join(", ").as_str() {
            "" => writeln!(out, "  {from} -> {to};")?,
            attributes => writeln!(out, "  {from} -> {to} [{attributes}];")?,
        }
    }
    // Left to itself, Graphviz stretches a graph with many cycles over a column for each vertex.
    let columns = if is_layered { picture.columns() } else { Vec::new() };
    for column in columns.iter().filter(|column| column.len() > 1) {
        let ids = String::from_iter(column.iter().map(|&node| format!(" {};", Id::Node(node))));
        writeln!(out, "  {{ rank=same;{ids} }}")?;
    }
    Ok(())
}

fn shape(form: Form) -> &'static str {
    match form {
        Form::Circle => "circle, margin=0",
        Form::Rounded => "box, style=\"filled,rounded\"",
        Form::Square => "box",
        Form::Text => "none, margin=0.03, fontsize=10",
        Form::Point => "point, style=invis, width=0, height=0",
    }
}

fn look(stroke: Stroke) -> Option<String> {
    let (style, player) = match stroke {
        Stroke::Plain => return None,
        Stroke::Dotted => return Some("style=dotted".to_owned()),
        Stroke::Sometimes(player) => ("\"bold,dashed\"", player),
        Stroke::Always(player) => ("bold", player),
    };
    Some(format!("style={style}, penwidth=2.6, color=\"#{}\"", INKS[player.index()]))
}

/// An HTML-like table with a column for each player.
fn table(legend: &Legend) -> String {
    let wide = |text: &str| format!("<td colspan=\"4\" align=\"left\">{text}</td>");
    let mut rows = vec![wide(" ")];
    rows.extend(legend.title.iter().map(|title| wide(&format!("<b>{}</b>", html(title)))));
    rows.extend(legend.rows().map(|row| row.map(|(symbol, text)| entry(symbol, text)).concat()));
    rows.extend(legend.notes.iter().map(|note| wide(&html(note))));
    let rows = String::from_iter(rows.iter().map(|row| format!("    <tr>{row}</tr>\n")));
    format!("<table border=\"0\" cellspacing=\"2\" cellpadding=\"1\">\n{rows}  </table>")
}

fn entry(symbol: Symbol, meaning: &str) -> String {
    let cell = match symbol {
        Symbol::Outline(Form::Square) => ">&#9633;".to_owned(),
        Symbol::Outline(_) => ">&#9675;".to_owned(),
        Symbol::Fill(player) => format!(" bgcolor=\"#{}\">", FILLS[player.index()]),
        Symbol::Line(Stroke::Always(player)) => format!(">{}", line(INKS[player.index()], 1)),
        Symbol::Line(Stroke::Sometimes(player)) => format!(">{}", line(INKS[player.index()], 3)),
        Symbol::Line(Stroke::Plain | Stroke::Dotted) | Symbol::None => ">".to_owned(),
    };
    format!(
        "<td width=\"28\" height=\"16\" fixedsize=\"true\"{cell}</td><td align=\"left\">{}   </td>",
        html(meaning)
    )
}

/// A bold line in so many pieces. Fonts have no dash that joins up with the next.
fn line(ink: &str, pieces: usize) -> String {
    let width = 24 / pieces - 2;
    let piece =
        format!("<td width=\"{width}\" height=\"3\" fixedsize=\"true\" bgcolor=\"#{ink}\"></td>");
    format!("<table border=\"0\" cellpadding=\"0\"><tr>{}</tr></table>", piece.repeat(pieces))
}

fn html(text: &str) -> String {
    escaped(text).replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Graphviz expands `\N` and `&lt;` in both kinds of label.
fn escaped(text: &str) -> String {
    text::safe(text).replace('\\', "\\\\").replace('&', "&amp;")
}
