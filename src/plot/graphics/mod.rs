//! What every picture is drawn with: shapes and labels, axes, colours, legends, and the way out through plotters.

mod axes;
mod clip;
mod drawing;
mod legend;
mod numbers;
mod render;
mod text;
mod theme;
mod union;

pub use axes::{Axis, Plane, Range};
pub use clip::{Pixel, Rect, along, distance, distance_to_path, encloses};
pub use drawing::{Drawing, Marker, Pen, Primitive};
pub use legend::{Caption, Swatch};
pub use numbers::{Ticks, counted, in_full, number};
pub use render::{printable, render_labels, render_shapes, to_svg};
pub use text::{Align, Font, Label, typeset};
pub use theme::{Colour, Theme};
pub use union::{Union, joined};
