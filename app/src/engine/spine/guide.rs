//! The two guided flows: calibrating every patch, and the range-of-motion test.

use plumbline_motion::spine::{Alignment, Hold, RangeTest, Shape, Site};

use super::crew::Crew;
use crate::engine::days::Days;
use crate::engine::messages::GuideView;
use crate::training::RangeResult;
use crate::wearer::Action;

/// Every patch is streaming by then, so the test starts with them all.
const WARM_UP_S: f64 = 1.5;

pub(super) enum Guide {
    /// With the patches that were connected when it began.
    Aligning(Alignment, Vec<Site>),
    Testing {
        waited_s: f64,
        test: Option<RangeTest>,
    },
}

impl Guide {
    pub fn aligning(crew: &Crew) -> Self {
        Self::Aligning(Alignment::default(), crew.connected())
    }

    pub fn testing() -> Self {
        Self::Testing { waited_s: 0.0, test: None }
    }

    pub fn skip(&mut self) {
        if let Self::Testing { test: Some(test), .. } = self {
            test.skip();
        }
    }

    /// Says whether it has ended, and its result has been kept.
    pub fn tick(&mut self, elapsed_s: f64, shape: Option<&Shape>, crew: &mut Crew, days: &Days) -> bool {
        match self {
            Self::Aligning(alignment, sites) => {
                let gravities: Vec<_> = sites.iter().map(|&site| crew.gravity_g(site)).collect();
                let Some(frames) = alignment.handle(elapsed_s, &gravities) else { return sites.is_empty() };
                days.publisher.tell(Ok("Calibrated. Every angle now counts from that neutral pose".into()));
                crew.adopt(sites, &frames);
                true
            }
            Self::Testing { waited_s, test: test @ None } => {
                *waited_s += elapsed_s;
                *test = shape.filter(|_| *waited_s >= WARM_UP_S).map(RangeTest::new);
                false
            }
            Self::Testing { test: Some(test), .. } => {
                test.handle(elapsed_s, shape);
                if test.is_finished() && test.reach.degrees.iter().any(Option::is_some) {
                    days.attempt(|history, date| RangeResult { date, reach: test.reach }.add_to(history));
                    days.refresh_training();
                }
                test.is_finished()
            }
        }
    }

    /// What a wearer who follows the prompts is doing.
    pub fn action(&self) -> Action {
        use Action::{BendBack, BendLeft, BendRight, Bow, Stand, TwistLeft, TwistRight};
        match self {
            Self::Aligning(alignment, _) if alignment.hold == Hold::Bow => Bow,
            Self::Testing { test: Some(test), .. } if !test.has_reached() => {
                test.asked().map_or(Stand, |asked| {
                    [Bow, BendBack, BendLeft, BendRight, TwistLeft, TwistRight][asked as usize]
                })
            }
            _ => Stand,
        }
    }

    pub fn view(&self) -> GuideView {
        match self {
            Self::Aligning(alignment, sites) => GuideView::Aligning {
                hold: alignment.hold,
                share: alignment.share_done(),
                hindrance: alignment.hindrance,
                sites: sites.clone(),
            },
            Self::Testing { test, .. } => GuideView::Testing(test.clone()),
        }
    }
}
