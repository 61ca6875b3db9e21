//! What the plot pane shows.

use super::State;
use crate::picture::{Chart, Hue, Marker, Point, RatePoint, Series, rate_chart};

impl State {
    pub fn rate_chart(&self) -> Chart {
        let settings = self.settings();
        let points =
            self.document.plotted().map(|(settings, threshold)| RatePoint { group: 0, settings, threshold });
        let mut chart = rate_chart(settings.channel(), &points.collect::<Vec<_>>());
        let here = Point::at(settings.epsilon(), settings.rate());
        chart.series.push(Series::markers("you", Hue::Plain, Marker::Here, vec![here]));
        chart
    }
}
