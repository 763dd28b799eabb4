//! The inner points as dots, thinned where they crowd.

use super::data::Cells;
use super::scene::{Picture, Scene};
use super::sheet::{Caption, Drawing, Marker, Pixel, Swatch};

/// More dots than this cost time and show nothing new.
const MOST_DOTS: usize = 1500;
/// Dots closer than this many pixels merge.
const CLOSEST: f64 = 1.5;
/// Dots shrink when several share a square of this side.
const ELBOW_ROOM: f64 = 11.0;

/// Draws the rows that the picture shows, as dots of at most the given radius.
pub fn draw_points(picture: &dyn Picture, largest: f64, drawing: &mut Drawing, caption: &mut Caption) {
    let (scene, area, theme) = (picture.scene(), picture.area(), drawing.theme);
    let mut layers: [(Vec<usize>, Vec<Pixel>); 2] = Default::default();
    for row in 0..scene.sets.count() {
        let at = picture.spot(row);
        if area.contains(at) {
            let (rows, spots) = &mut layers[usize::from(scene.is_brushed(row))];
            rows.push(row);
            spots.push(at);
        }
    }
    let all = [&layers[0].1[..], &layers[1].1[..]].concat();
    let crowding = all.len() as f64 / Cells::new(&all, area, ELBOW_ROOM).leaders.len().max(1) as f64;
    let radius = (largest / crowding.powf(0.75)).max(1.2).min(largest);
    let radius = if all.len() > 300 { radius.min(2.0) } else { radius };

    let mut unsupported = Vec::new();
    for ((rows, spots), brushed) in layers.iter().zip([false, true]) {
        let most = if brushed { MOST_DOTS } else { MOST_DOTS / 2 };
        for index in Cells::at_most(most, spots, area, CLOSEST).leaders {
            match (picture.shows(rows[index]), brushed) {
                (false, _) => {}
                (_, false) => drawing.disc(spots[index], radius, theme.dimmed()),
                _ if scene.is_unsupported(rows[index]) => unsupported.push(spots[index]),
                _ => drawing.disc(spots[index], radius, theme.inner),
            }
        }
    }
    unsupported.iter().for_each(|&at| drawing.glyph(Marker::Diamond, at, radius.max(1.8), theme.warning));
    caption.key(
        if scene.is_proved() { "Points on the front" } else { "Points found" },
        Swatch::Marker(Marker::Dot, theme.inner),
    );
    report_unsupported(scene, !unsupported.is_empty(), Swatch::Marker(Marker::Diamond, theme.warning), caption);
}

pub fn report_unsupported(scene: Scene, found: bool, swatch: Swatch, caption: &mut Caption) {
    if found {
        caption.key("No weighted sum reaches these", swatch);
    } else if scene.marks_unsupported() {
        caption.remark("No point was found that weighted sums would miss.");
    }
}
