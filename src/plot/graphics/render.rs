//! From a drawing to any plotters backend. Backends take whole numbers, so callers give them a unit finer than a pixel.

use plotters::backend::SVGBackend;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle, RGBAColor, ShapeStyle};
use plotters_backend::{BackendCoord, DrawingBackend, DrawingErrorKind};

use super::clip::Pixel;
use super::drawing::{Drawing, Primitive};
use super::text::{Align, Font, Label};
use super::theme::Colour;

type Rendered<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Units of an SVG's view box to a unit of the drawing.
const SVG_UNIT: f64 = 10.0;
/// Plotters' SVG backend divides font sizes by this.
const SVG_FONT_SHRINKAGE: f64 = 1.24;
/// Fonts that typesetters and drawing programs have too.
const SVG_FONT: &str = "Helvetica, Arial, sans-serif";

fn rgba(Colour { rgb: [red, green, blue], alpha }: Colour) -> RGBAColor {
    RGBAColor(red, green, blue, alpha)
}

fn coordinate([x, y]: Pixel, unit: f64) -> BackendCoord {
    ((x * unit).round() as i32, (y * unit).round() as i32)
}

/// XML has no way to write control characters.
pub fn printable(text: &str) -> String {
    text.chars().filter(|&letter| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}')).collect()
}

pub fn render_shapes<B: DrawingBackend>(shapes: &[(Primitive, Colour)], backend: &mut B, unit: f64) -> Rendered<B> {
    let length = |length: f64| (length * unit).round() as u32;
    let place = |&at: &Pixel| coordinate(at, unit);
    for (shape, colour) in shapes {
        let style = |width: f64| ShapeStyle { color: rgba(*colour), filled: true, stroke_width: length(width) };
        match shape {
            Primitive::Polygon(corners) => backend.fill_polygon(corners.iter().map(place), &style(0.0))?,
            Primitive::Path(path, width) => backend.draw_path(path.iter().map(place), &style(*width))?,
            Primitive::Disc(at, radius) => backend.draw_circle(place(at), length(*radius), &style(0.0), true)?,
        }
    }
    Ok(())
}

/// `font_unit` is the backend's font size for a unit of the drawing.
pub fn render_labels<B: DrawingBackend>(
    labels: &[Label],
    backend: &mut B,
    unit: f64,
    (family, font_unit): (&str, f64),
) -> Rendered<B> {
    for label in labels {
        let weight = if label.font == Font::Title { FontStyle::Bold } else { FontStyle::Normal };
        let side = match label.align {
            Align::Start => HPos::Left,
            Align::Middle => HPos::Center,
            Align::End => HPos::Right,
        };
        let font = FontDesc::new(FontFamily::Name(family), label.font.size() * font_unit, weight);
        let style = font.color(&rgba(label.colour)).pos(Pos::new(side, VPos::Center));
        backend.draw_text(&printable(&label.text), &style, coordinate(label.at, unit))?;
    }
    Ok(())
}

/// An SVG document, `scale` pixels to a unit of the drawing, with a text alternative unless that is empty.
pub fn to_svg(drawing: &Drawing, scale: f64, description: &str) -> String {
    let size = [drawing.bounds.right, drawing.bounds.bottom];
    let mut document = String::new();
    let mut backend = SVGBackend::with_string(&mut document, (0, 0));
    render_shapes(&drawing.shapes, &mut backend, SVG_UNIT)
        .and_then(|()| {
            render_labels(&drawing.labels, &mut backend, SVG_UNIT, (SVG_FONT, SVG_UNIT * SVG_FONT_SHRINKAGE))
        })
        .expect("writing to a string cannot fail");
    drop(backend);

    // Plotters' own opening tag cannot give the view box another size than the picture.
    let body = document.split_once('\n').map_or("", |(_, body)| body);
    let ((width, height), (across, down)) = (coordinate(size, scale), coordinate(size, SVG_UNIT));
    let text = printable(description).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let alternative = if text.is_empty() { ">".into() } else { format!(" role=\"img\">\n<desc>{text}</desc>") };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {across} {down}\" stroke-linejoin=\"round\"{alternative}\n{body}"
    )
}
