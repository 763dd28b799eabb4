//! What is written into outcome space: the ideal and the nadir point, the corners, and the regions.

use super::Front;
use super::regions::Regions;
use crate::plot::data::order;
use crate::plot::graphics::{Align, Caption, Drawing, Font, Marker, Pixel, Rect, Swatch, along, distance, encloses};
use crate::plot::points::name_corners;
use crate::plot::scene::Picture;

/// Pixels between a marker and its name.
const BESIDE: f64 = 12.0;
/// The nadir point is left out within this many pixels of the ideal point: the front is then a single point.
const APART: f64 = 30.0;
/// Shares of the way from the best corner to the worst at which a region's name is tried.
const DOMINATED_PLACES: [f64; 5] = [0.74, 0.8, 0.66, 0.86, 0.97];
const BEYOND_PLACES: [f64; 3] = [0.26, 0.2, 0.15];
/// The name of f(X) is tried on a grid with this many places along each side.
const IMAGE_PLACES: usize = 12;

/// The corners of the room that a region's name needs.
fn room_for(name: &str, font: Font, at: Pixel) -> [Pixel; 5] {
    let half = [font.width(name) / 2.0 + 8.0, 14.0];
    Rect::between([at[0] - half[0], at[1] - half[1]], [at[0] + half[0], at[1] + half[1]]).outline()
}

impl Front<'_> {
    pub(super) fn name_everything(&self, regions: &Regions, drawing: &mut Drawing, caption: &mut Caption) {
        self.draw_ideal(regions, drawing, caption);
        if self.is_whole() && self.scene.trace.is_none() {
            name_corners(
                self,
                self.worsening().map(|way| -way),
                &|row| self.coordinates(self.scene.sets.y.row(row)),
                drawing,
            );
            self.draw_nadir(regions, drawing, caption);
        }
        if self.is_whole() && !self.scene.is_bare() {
            self.name_image(&regions.image, drawing);
            self.image().iter().for_each(|image| drawing.avoid(&image.curves(&self.plane, self.pair)));
        }
        if self.is_whole() && self.scene.trace.is_none() {
            self.name_regions(regions, drawing);
        }
    }

    pub(super) fn coordinates(&self, y: &[f64]) -> String {
        self.scene.coordinates(y, &self.pair)
    }

    /// Sets a name above or below a point: on the side `way[1]`, and running in the direction `way[0]`. Level with the
    /// point, it would be struck out by the lines of a question.
    fn name_point(&self, name: &str, at: Pixel, way: Pixel, drawing: &mut Drawing) -> bool {
        let place = [at[0] + BESIDE / 2.0 * way[0], at[1] + BESIDE * way[1]];
        self.write(name, place, if way[0] > 0.0 { Align::Start } else { Align::End }, drawing)
    }

    /// Among the dots of a discrete model, a name needs a slip of paper.
    fn write(&self, name: &str, at: Pixel, align: Align, drawing: &mut Drawing) -> bool {
        let written = drawing.text(name, at, align, Font::Note, drawing.theme.muted);
        if written && self.has_image() && self.scene.image_dimensions() == Some(0) {
            drawing.back_last_label();
        }
        written
    }

    /// Named on the side of the front if that has room, in the margin or beside it if not, or else in the legend.
    fn draw_ideal(&self, regions: &Regions, drawing: &mut Drawing, caption: &mut Caption) {
        let (scene, area, theme, inwards) = (self.scene, self.plane.area, drawing.theme, self.worsening());
        let ideal = self.place(&[], &scene.head.ideal);
        if !area.contains(ideal) {
            return;
        }
        drawing.marker(Marker::Star, ideal, 4.5, theme.ink);
        let label = format!("{} {}", scene.ideal_label(), self.coordinates(&scene.head.ideal));
        let name = &label.replacen('I', "i", 1);
        // Whether the sets leave a name free, up to a height above the star.
        let is_clear = |name: &str, height: f64| {
            let far_end = [ideal[0] + inwards[0] * (Font::Note.width(name) + BESIDE), ideal[1] + inwards[1] * height];
            scene.trace.is_none() && !encloses(&regions.outer, area.grown(-0.01).nearest(far_end))
        };
        drawing.clip = area.grown(1.0);
        let named = [name, &name.replacen(" point", "", 1)].into_iter().any(|name| {
            (is_clear(name, 2.0 * BESIDE) && self.name_point(name, ideal, inwards, drawing))
                || self.name_point(name, ideal, [inwards[0], -inwards[1]], drawing)
                || (is_clear(name, BESIDE / 2.0) && self.name_point(name, ideal, [2.0 * inwards[0], 0.0], drawing))
        });
        if !named {
            caption.key(&label, Swatch::Marker(Marker::Star, theme.ink));
        }
        drawing.clip = area;
    }

    /// Named where the name does not cross the front, or else in the legend.
    fn draw_nadir(&self, regions: &Regions, drawing: &mut Drawing, caption: &mut Caption) {
        let (scene, area, [across, down]) = (self.scene, self.plane.area, self.worsening());
        let (nadir, colour) = (scene.nadir(), drawing.theme.muted);
        let at = self.place(&[], &nadir);
        if distance(at, self.place(&[], &scene.head.ideal)) <= APART || scene.is_bare() || !area.contains(at) {
            return;
        }
        drawing.marker(Marker::Ring, at, 3.5, colour);
        let name = format!("{} {}", scene.nadir_label(), self.coordinates(&nadir));
        let is_clear = |name: &str, way: Pixel| {
            let far_end = [at[0] + way[0] * (Font::Note.width(name) + BESIDE), at[1] + way[1] * 2.0 * BESIDE];
            encloses(&regions.dominated, area.grown(-0.01).nearest(far_end))
        };
        let ways = [[across, down], [-across, down], [-across, -down], [across, -down]];
        let named = [&name, &name.replacen(" point", "", 1)]
            .into_iter()
            .any(|name| ways.into_iter().any(|way| is_clear(name, way) && self.name_point(name, at, way, drawing)));
        if !named {
            caption.key(&name.replacen('n', "N", 1), Swatch::Marker(Marker::Ring, colour));
        }
    }

    /// As near as can be to the middle of what is in sight of it.
    fn name_image(&self, image: &[Pixel], drawing: &mut Drawing) {
        const NAME: &str = "f(X)";
        let (area, share) = (self.plane.area, |k: usize| (k as f64 + 0.5) / IMAGE_PLACES as f64);
        let grid = (0..IMAGE_PLACES * IMAGE_PLACES).map(|k| {
            [area.left + area.width() * share(k % IMAGE_PLACES), area.top + area.height() * share(k / IMAGE_PLACES)]
        });
        let places: Vec<Pixel> = grid.filter(|&at| encloses(image, at)).collect();
        let middle = [0, 1].map(|side| places.iter().map(|at| at[side]).sum::<f64>() / places.len() as f64);
        let distances: Vec<[f64; 2]> = places.iter().map(|&at| [distance(at, middle), 0.0]).collect();
        let fits = |&at: &Pixel| room_for(NAME, Font::Title, at)[1..].iter().all(|&corner| encloses(image, corner));
        order(&distances)
            .into_iter()
            .map(|index| places[index])
            .filter(fits)
            .any(|at| drawing.text(NAME, at, Align::Middle, Font::Title, drawing.theme.inner));
    }

    fn name_regions(&self, regions: &Regions, drawing: &mut Drawing) {
        let inside = self.plane.area.grown(-0.01);
        let beyond = if self.scene.is_proved() { "unattainable" } else { "not ruled out" };
        for (name, region, within, shares) in [
            ("dominated", &regions.dominated, true, &DOMINATED_PLACES[..]),
            (beyond, &regions.outer, false, &BEYOND_PLACES),
        ] {
            let fits = |&at: &Pixel| {
                let room = room_for(name, Font::Note, at).map(|corner| inside.nearest(corner));
                let in_image = room.map(|corner| encloses(&regions.image, corner));
                room.iter().all(|&corner| encloses(region, corner) == within) && !in_image.contains(&!in_image[0])
            };
            let mut places = shares.iter().map(|&share| along(self.best, self.worst, share)).filter(fits);
            places.any(|at| self.write(name, at, Align::Middle, drawing));
        }
    }
}
