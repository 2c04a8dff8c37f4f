//! Draws time against size for each family, into `docs/series.svg`.

use plotters::prelude::*;

use crate::compilers::Compiler;
use crate::measure::{CUTOFF, PeerTime, first_requests};
use crate::support::project_file;
use crate::{rustc_library, series};

const FAMILIES: [(&str, [usize; 4]); 9] = [
    ("I", [300, 1_000, 3_000, 10_000]),
    ("S", [20, 40, 80, 160]),
    ("V", [5, 10, 20, 40]),
    ("T", [10, 20, 60, 200]),
    ("G", [4, 8, 24, 64]),
    ("diagonal", [100, 300, 1_000, 3_000]),
    ("wide", [10, 20, 60, 200]),
    ("ors", [5, 15, 50, 200]),
    ("sat", [10, 20, 35, 50]),
];

const CURVES: [(&str, RGBColor); 5] = [
    ("inhabit over HTTP", RGBColor(0, 0, 0)),
    ("ocamlc", RGBColor(230, 159, 0)),
    ("ghc", RGBColor(204, 121, 167)),
    ("rustc", RGBColor(0, 114, 178)),
    ("rustc's library", RGBColor(0, 158, 115)),
];

/// A curve ends where its peer fails, gives up exactness or reaches the cutoff.
fn points(curve: usize, family: &str, sizes: &[usize]) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for &n in sizes {
        let time = match curve {
            0 => PeerTime::Took(first_requests(&series::request(family, n)).round_trip),
            4 => rustc_library::time(family, n),
            _ => Compiler::ALL[curve - 1].time(family, n),
        };
        points.extend(time.seconds().map(|seconds| (n as f64, seconds * 1e3)));
        if !matches!(time, PeerTime::Took(_)) {
            break;
        }
    }
    points
}

pub fn run() {
    let path = project_file("docs/series.svg");
    let canvas = SVGBackend::new(&path, (960, 800)).into_drawing_area();
    canvas.fill(&WHITE).unwrap();
    let (legend, panels) = canvas.split_vertically(36);
    for ((name, colour), x) in CURVES.iter().zip((60..).step_by(180)) {
        legend.draw(&Circle::new((x, 18), 5, colour.filled())).unwrap();
        legend.draw(&Text::new(*name, (x + 12, 12), ("sans-serif", 17))).unwrap();
    }
    for (panel, (family, sizes)) in panels.split_evenly((3, 3)).iter().zip(FAMILIES) {
        let (across, up) = (sizes[0] as f64 * 0.9..sizes[3] as f64 * 1.1, 0.01..CUTOFF * 1.5e3);
        let mut builder = ChartBuilder::on(panel);
        builder.caption(family, ("sans-serif", 18)).margin(8).x_label_area_size(32).y_label_area_size(48);
        let mut chart = builder
            .build_cartesian_2d(across.log_scale().with_key_points(sizes.map(|n| n as f64).into()), up.log_scale())
            .unwrap();
        let plain = |value: &f64| value.to_string();
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .x_desc("size")
            .y_desc("ms")
            .x_label_formatter(&plain)
            .y_label_formatter(&plain)
            .draw()
            .unwrap();
        for (curve, (_, colour)) in CURVES.iter().enumerate() {
            chart
                .draw_series(
                    LineSeries::new(points(curve, family, &sizes), colour.filled().stroke_width(2)).point_size(3),
                )
                .unwrap();
        }
    }
    canvas.present().unwrap();
    println!("Wrote docs/series.svg.");
}
