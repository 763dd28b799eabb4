//! Pictures of real solves, held against what is known of their models.

use super::*;

const LINEAR: &str = "maximize x\nmaximize y\nx + 2y <= 10\n2x + y <= 11\nx, y >= 0";
const BALL: &str = "maximize x\nmaximize y\nmaximize z\nx^2 + y^2 + z^2 <= 1\nx, y, z >= 0";

fn usual(text: &str) -> Pictures {
    solved(text, Method::Default, "3%")
}

#[test]
fn the_image_of_a_polygon_keeps_its_corners() {
    let (mut pictures, theme) =
        (usual("minimize x + y\nminimize 4 - x + y\n0 <= y\n4y <= x\nx <= 4"), Theme::new(false));
    // It is the triangle (0, 4), (4, 0), (5, 1).
    for (y, is_feasible) in
        [([3.0, 1.7], true), ([4.95, 1.0], true), ([0.3, 3.8], true), ([3.0, 2.4], false), ([4.8, 0.6], false)]
    {
        let colour = if is_feasible { theme.within } else { theme.dominated };
        assert_eq!(colour_at(&mut pictures, &view(Kind::Image), y), Some(colour), "{y:?}");
    }
    let hurried = View { hurried: Some(true), ..view(Kind::Front) };
    assert_eq!(colour_at(&mut pictures, &hurried, [3.0, 1.7]), Some(theme.dominated));
    assert_eq!(legend(&mut pictures, &hurried), legend(&mut pictures, &view(Kind::Front)));
}

#[test]
fn the_image_is_drawn_for_a_ball_and_on_an_equality_but_not_for_many_variables() {
    let theme = Theme::new(false);
    let mut ball = usual("minimize x\nminimize y\nx^2 + y^2 + z^2 <= 1");
    assert_eq!(colour_at(&mut ball, &view(Kind::Image), [0.68, 0.68]), Some(theme.within));
    assert_eq!(colour_at(&mut ball, &view(Kind::Image), [0.73, 0.73]), Some(theme.dominated));
    let mut shares = usual("minimize -a\nminimize -b\na + b + c = 1\na, b, c >= 0");
    assert_eq!(colour_at(&mut shares, &view(Kind::Image), [-0.3, -0.3]), Some(theme.within));
    assert_eq!(colour_at(&mut shares, &view(Kind::Image), [0.04, -0.3]), Some(theme.dominated));
    assert!(!usual("var w[6] in [0, 1]\nminimize sum(w)\nmaximize w[1]").kinds().contains(&Kind::Image));
}

#[test]
fn the_pointer_finds_the_decision_behind_an_outcome() {
    let mut pictures = usual("minimize x + y\nminimize x - y\nx^2 + y^2 <= 1");
    let frame = pictures.draw(&view(Kind::Image)).1;
    let x = pictures.decision_at(&view(Kind::Image), pixel(&frame, [0.7, -0.1])).unwrap();
    assert!(distance([x[0], x[1]], [0.3, 0.4]) < 1e-3, "{x:?}");
    assert_eq!(pictures.decision_at(&view(Kind::Image), pixel(&frame, [1.3, 1.3])), None);

    let overlay = pictures.overlay(&view(Kind::Image), &Marks { pointed: Some(x), ..Marks::default() });
    assert!(matches!(overlay.shapes[0].0, Primitive::Disc(at, _) if distance(at, pixel(&frame, [0.7, -0.1])) < 1.0));
    let infeasible = Marks { pointed: Some(vec![0.9, 0.9]), ..Marks::default() };
    assert!(pictures.overlay(&view(Kind::Image), &infeasible).shapes.is_empty());
}

#[test]
fn corners_have_the_same_letters_in_both_spaces_and_straight_edges() {
    let (mut pictures, theme) = (solved(LINEAR, Method::Convex, "exact"), Theme::new(false));
    let view = |kind: Kind| View { image: Some(false), ..view(kind) };
    for kind in [Kind::Front, Kind::Decision] {
        let (drawing, frame) = pictures.draw(&view(kind));
        assert!(["A (5.5, 0)", "B (4, 3)", "C (0, 5)"].iter().all(|text| label(&drawing, text).is_some()), "{kind:?}");
        let middle = pixel(&frame, [2.0, 4.0]);
        assert!(paths(&drawing, theme.inner).any(|path| graphics::distance_to_path(middle, path) < 0.01));
    }
    assert_eq!(colour_at(&mut pictures, &view(Kind::Front), [2.0, 3.9]), Some(theme.dominated));
    assert_eq!(colour_at(&mut pictures, &view(Kind::Front), [2.0, 4.1]), Some(theme.beyond));
    let drawing = pictures.draw(&view(Kind::Front)).0;
    assert!(label(&drawing, "ideal point (5.5, 5)").is_some() && label(&drawing, "nadir point (0, 0)").is_some());
}

#[test]
fn a_click_on_a_flat_face_gives_its_outcome() {
    let text = "maximize x\nmaximize y\nmaximize z\nx + y + z <= 3\nx, y, z >= 0";
    let (mut pictures, view) = (solved(text, Method::Convex, "exact"), view(Kind::Solid));
    let corners = [0, 1, 2].map(|row| pictures.locate(&view, row).unwrap());
    let middle = [0, 1].map(|side| corners.iter().map(|at| at[side]).sum::<f64>() / 3.0);
    assert!(pictures.data_at(&view, middle).unwrap().iter().all(|y| (y - 1.0).abs() < 1e-6));
    assert!(legend(&mut pictures, &View { kind: Kind::Decision, ..view }).contains(&"Efficient faces".into()));
}

#[test]
fn the_surface_is_picked_everywhere_and_the_ideal_point_is_clear_of_it() {
    let (mut pictures, view) = (solved(BALL, Method::Default, "10%"), view(Kind::Solid));
    let [inside, ideal] = [[3f64.sqrt().recip(); 3], [1.0; 3]].map(|y| pictures.picture(&view).place(&[], &y));
    let row = pictures.pick(&view, inside, 0.0).unwrap();
    assert!(pictures.sets.y.row(row).iter().all(|y| (0.4..0.75).contains(y)));
    assert_eq!(pictures.pick(&view, ideal, 30.0), None);
}

#[test]
fn decision_space_is_framed_on_the_efficient_set() {
    for bounds in ["", "-1000 <= x, y <= 1000"] {
        let mut pictures = usual(&format!("minimize x^2 + y^2\nminimize (x - 2)^2 + (y - 1)^2\n{bounds}"));
        let [left, right, bottom, top] = pictures.draw(&view(Kind::Decision)).1.window;
        assert!((-4.0..0.0).contains(&left) && (2.0..6.0).contains(&right), "{left} to {right}");
        assert!((-4.0..0.0).contains(&bottom) && (1.0..5.0).contains(&top), "{bottom} to {top}");
    }
}

#[test]
fn a_front_breaks_at_a_gap_but_not_where_it_is_flat() {
    let pieces = |text: &str, x: &[f64]| {
        let mut pictures =
            Pictures::new(head(&[0.0; 2], &["min"; 2], &[[0.0, 4.0]]), Default::default(), model(text)).unwrap();
        let outcome = |&x: &f64| pictures.scene(&View::default()).evaluated(&[x]).unwrap().y;
        let sets = [x.to_vec(), x.iter().flat_map(outcome).collect(), Vec::new()];
        pictures = Pictures::new(pictures.head, sets, model(text)).unwrap();
        pictures.scene(&View::default()).pieces().iter().map(Vec::len).collect::<Vec<_>>()
    };
    assert_eq!(pieces("minimize x\nminimize exp(-3x)\n0 <= x <= 4", &[0.0, 0.5, 1.0, 4.0]), [4]);
    assert_eq!(pieces("minimize x\nminimize cos(3x) - x/4\n0 <= x <= 4", &[0.0, 0.5, 1.05, 2.85, 3.1]), [3, 2]);
    assert_eq!(pieces("minimize x\nminimize 4 - x\n0 <= x <= 4\n(x - 2)^2 >= 1", &[0.0, 1.0, 3.0, 4.0]), [2, 2]);
}

#[test]
fn a_discrete_model_has_dots_a_lattice_and_no_band() {
    let text = "minimize 3a + 4b\nminimize 4 - a - 4b\na + b <= 1\na, b binary";
    let (mut pictures, theme) = (solved(text, Method::Default, "exact"), Theme::new(false));
    let (drawing, frame) = pictures.draw(&view(Kind::Front));
    let marked = |(shape, colour): &(Primitive, Colour)| {
        *colour == theme.warning
            && matches!(shape, Primitive::Polygon(corners) if encloses(corners, pixel(&frame, [3.0; 2])))
    };
    assert!(drawing.shapes.iter().any(marked) && drawing.shapes.iter().all(|(_, colour)| *colour != theme.band));

    let (drawing, frame) = pictures.draw(&view(Kind::Decision));
    let is_feasible =
        |(shape, colour): &&(Primitive, Colour)| *colour == theme.border() && matches!(shape, Primitive::Disc(..));
    assert_eq!(drawing.shapes.iter().filter(is_feasible).count(), 3);
    assert_eq!(pictures.data_at(&view(Kind::Decision), pixel(&frame, [0.8, 0.3])), Some(vec![1.0, 0.0]));
}

#[test]
fn named_points_are_drawn_where_they_lie() {
    let mut pictures = usual(
        "var p[2]\nparam Mill = [0, 0]\nparam Port = [4, 1]\nminimize norm(p - Mill)^2\nminimize norm(p - Port)^2",
    );
    let (drawing, frame) = pictures.draw(&view(Kind::Decision));
    for (name, x) in [("Mill", [0.0, 0.0]), ("Port", [4.0, 1.0])] {
        assert!(distance(*label(&drawing, name).unwrap(), pixel(&frame, x)) < 40.0, "{name}");
    }
}

#[test]
fn a_name_that_would_cross_the_front_goes_to_the_legend() {
    let mut pictures = solved("minimize x\nminimize 1 - x^8\n0 <= x <= 1", Method::Default, "1%");
    let narrow = View { width: 330.0, height: 260.0, ..view(Kind::Front) };
    let (drawing, frame) = pictures.draw(&narrow);
    for label in drawing.labels.iter().filter(|label| label.text.starts_with("nadir")) {
        assert!(label.area().bottom < pixel(&frame, [0.0, 1.0])[1], "{label:?}");
    }
    let in_picture = drawing.labels.iter().any(|label| label.text.starts_with("nadir"));
    assert_ne!(in_picture, legend(&mut pictures, &narrow).iter().any(|entry| entry.starts_with("Nadir")));
}

#[test]
fn of_many_variables_only_those_that_change_get_a_colour() {
    let text = "var x[12] in [0, 1]\nminimize x[1] + sum(x[3..12])\nminimize (1 - x[1])^2 + (x[2] - x[1]/2)^2";
    let mut pictures = solved(text, Method::Default, "1%");
    assert_eq!(legend(&mut pictures, &view(Kind::Variables)), ["x[1]", "x[2]", "10 others"]);
}
