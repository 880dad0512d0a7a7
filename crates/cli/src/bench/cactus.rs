//! The cactus plot: for each experiment, how many tasks it proves within each time.

use plotters::prelude::*;

use super::table::Summary;

/// Okabe and Ito's colours, which people with colour blindness can tell apart too.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
];

pub fn plot(summary: &Summary) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
    let curves: Vec<Vec<f64>> =
        summary.experiments.iter().map(|experiment| summary.proved(experiment)).collect();
    let times = || curves.iter().flatten().copied();
    let (shortest, longest) = (times().fold(0.1, f64::min), times().fold(1.0, f64::max));

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (760, 460)).into_drawing_area();
        area.fill(&WHITE)?;

        let mut chart = ChartBuilder::on(&area)
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(60)
            .build_cartesian_2d(0..summary.tasks.len(), (shortest / 1.5..longest * 1.5).log_scale())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(("sans-serif", 16))
            .x_desc("Tasks proved")
            .y_desc("Seconds for each")
            .y_label_formatter(&|seconds| format!("{}", *seconds as f32))
            .draw()?;

        for ((experiment, times), colour) in
            summary.experiments.iter().zip(&curves).zip(COLOURS.iter().cycle())
        {
            let style = colour.filled().stroke_width(2);
            chart
                .draw_series(LineSeries::new((1..).zip(times.iter().copied()), style).point_size(2))?
                .label(*experiment)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 16))
            .background_style(WHITE)
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}
