//! From a drawing to a canvas.

use std::f64::consts::TAU;

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::plot::{Colour, Drawing, Label, Primitive, printable, render_labels, render_shapes};

/// Plotters takes whole numbers, so shapes are drawn in this many units to a device pixel.
const SUBPIXELS: f64 = 16.0;
const FONT: &str = "system-ui, sans-serif";

pub fn fail(message: &str) -> JsValue {
    JsError::new(message).into()
}

pub fn paint(canvas: HtmlCanvasElement, drawing: &Drawing) -> Result<(), JsValue> {
    let [width, height] = [drawing.bounds.right, drawing.bounds.bottom].map(|side| (side * drawing.density).round());
    // Setting a size makes a new backing store, even if it is the same.
    if [canvas.width(), canvas.height()] != [width as u32, height as u32] {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let refused = || fail("the browser gave no canvas to draw on.");
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or_else(refused)?.unchecked_into();
    let mut backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(refused)?;
    context.clear_rect(0.0, 0.0, width, height);
    context.set_line_join("round");
    context.scale(1.0 / SUBPIXELS, 1.0 / SUBPIXELS)?;
    let shapes = paint_shapes(drawing, &mut backend, &context);
    // Text is set at its true size, at which the browser spaces it best.
    context.reset_transform()?;
    shapes.and(paint_labels(drawing, &mut backend, &context)).ok_or_else(refused)
}

/// Whether two shapes are drawn with the same settings. Plotters makes none for an invisible shape.
fn are_alike((a, colour): &(Primitive, Colour), (b, other): &(Primitive, Colour)) -> bool {
    let width = |shape: &Primitive| if let Primitive::Path(_, width) = shape { Some(*width) } else { None };
    colour == other && colour.alpha > 0.0 && width(a) == width(b)
}

/// Plotters writes out a colour for every shape, which takes longer than a dot or a dash does. So it draws only the
/// first of a run of like shapes, and the others use the settings that it has left.
fn paint_shapes(drawing: &Drawing, backend: &mut CanvasBackend, context: &CanvasRenderingContext2d) -> Option<()> {
    let unit = drawing.density * SUBPIXELS;
    for run in drawing.shapes.chunk_by(are_alike) {
        render_shapes(&run[..1], backend, unit).ok()?;
        for (shape, _) in &run[1..] {
            context.begin_path();
            match shape {
                Primitive::Disc([x, y], radius) => {
                    context.arc(x * unit, y * unit, (radius * unit).round(), 0.0, TAU).ok()?
                }
                Primitive::Polygon(corners) | Primitive::Path(corners, _) => {
                    corners.iter().for_each(|[x, y]| context.line_to((x * unit).round(), (y * unit).round()));
                }
            }
            if let Primitive::Path(..) = shape { context.stroke() } else { context.fill() }
        }
    }
    Some(())
}

/// The same for labels: setting a font takes longer than drawing a tick's number.
fn paint_labels(drawing: &Drawing, backend: &mut CanvasBackend, context: &CanvasRenderingContext2d) -> Option<()> {
    let (unit, style) = (drawing.density, |label: &Label| (label.font, label.align, label.colour));
    for run in drawing.labels.chunk_by(|a, b| style(a) == style(b) && a.colour.alpha > 0.0) {
        render_labels(&run[..1], backend, unit, (FONT, unit)).ok()?;
        for Label { text, at: [x, y], .. } in &run[1..] {
            context.fill_text(&printable(text), (x * unit).round(), (y * unit).round()).ok()?;
        }
    }
    Some(())
}
