//! The lesson and the guided stretches, as the character shows them.

pub const CAUTION: &str =
    "Move gently and keep breathing. Stop anything that hurts, and ask a clinician if pain lasts.";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Sitting,
    Slouching,
    Standing,
    Walking,
}

/// One thing to do, and for how long.
#[derive(Debug, PartialEq)]
pub struct Cue {
    pub words: &'static str,
    pub seconds: u8,
    pub base: Base,
    /// Degrees forward of the pelvis, the curve above it, the head, the upper arm and the forearm.
    pub angles: Option<[f32; 5]>,
}

#[derive(Debug, PartialEq)]
pub struct Routine {
    pub name: &'static str,
    pub rounds: u8,
    pub cues: &'static [Cue],
}

impl Routine {
    pub fn seconds(&self) -> u32 {
        u32::from(self.rounds) * self.cues.iter().map(|cue| u32::from(cue.seconds)).sum::<u32>()
    }

    /// The round, the cue and the seconds left of it, `elapsed_s` in. `None` once it is over.
    pub fn at(&self, mut elapsed_s: f32) -> Option<(u8, &Cue, f32)> {
        let mut cues = (1..=self.rounds).flat_map(|round| self.cues.iter().map(move |cue| (round, cue)));
        cues.find_map(|(round, cue)| {
            elapsed_s -= f32::from(cue.seconds);
            (elapsed_s < 0.0).then_some((round, cue, -elapsed_s))
        })
    }
}

const fn plain(base: Base, seconds: u8, words: &'static str) -> Cue {
    Cue { words, seconds, base, angles: None }
}

const fn bent(base: Base, seconds: u8, angles: [f32; 5], words: &'static str) -> Cue {
    Cue { words, seconds, base, angles: Some(angles) }
}

const ARCHED: [f32; 5] = [20.0, -42.0, -12.0, -4.0, 66.0];

pub const STRETCHES: [&Routine; 6] =
    [&OPEN_THE_CHEST, &CHIN_TUCK, &ROUND_AND_ARCH, &REACH_UP, &STAND_AND_LEAN_BACK, &WALKING_BREAK];

pub static NEUTRAL_SPINE: Routine = Routine {
    name: "Find your neutral spine",
    rounds: 1,
    cues: &[
        plain(
            Base::Slouching,
            7,
            "Sit with your feet flat. Let your hips roll back and your back round. This is one extreme.",
        ),
        bent(
            Base::Sitting,
            7,
            ARCHED,
            "Now roll your hips forward and hollow your back. This is the other, and it is tiring too.",
        ),
        bent(
            Base::Sitting,
            7,
            [0.0, 0.0, 14.0, 8.0, 72.0],
            "Ease off until your weight rests on your sitting bones. That middle is neutral.",
        ),
        plain(
            Base::Sitting,
            7,
            "Bring your ears over your shoulders, and let the shoulders drop. It should feel tall and easy.",
        ),
    ],
};

pub static OPEN_THE_CHEST: Routine = Routine {
    name: "Open the chest",
    rounds: 3,
    cues: &[
        plain(Base::Sitting, 4, "Sit tall and let your shoulders drop."),
        bent(
            Base::Sitting,
            10,
            [6.0, -18.0, -6.0, -48.0, 40.0],
            "Draw your elbows back and your shoulder blades together. Hold.",
        ),
    ],
};

pub static CHIN_TUCK: Routine = Routine {
    name: "Chin tuck",
    rounds: 4,
    cues: &[
        bent(Base::Sitting, 4, [0.0, 16.0, -6.0, 8.0, 72.0], "Look straight ahead and relax."),
        bent(
            Base::Sitting,
            5,
            [2.0, -12.0, 14.0, 8.0, 72.0],
            "Glide your head straight back, as if to make a double chin. Hold.",
        ),
    ],
};

pub static ROUND_AND_ARCH: Routine = Routine {
    name: "Round and arch",
    rounds: 4,
    cues: &[
        bent(Base::Sitting, 4, [-14.0, 60.0, 34.0, 16.0, 84.0], "Breathe out, and slowly round your back."),
        bent(Base::Sitting, 4, ARCHED, "Breathe in, and lift your chest."),
        plain(Base::Sitting, 3, "Settle in the middle."),
    ],
};

pub static REACH_UP: Routine = Routine {
    name: "Reach up",
    rounds: 3,
    cues: &[
        plain(Base::Sitting, 4, "Sit tall, with your hands in your lap."),
        bent(
            Base::Sitting,
            8,
            [3.0, -10.0, -14.0, 140.0, 160.0],
            "Reach for the ceiling, and grow out of your waist.",
        ),
    ],
};

pub static STAND_AND_LEAN_BACK: Routine = Routine {
    name: "Stand and lean back",
    rounds: 3,
    cues: &[
        plain(Base::Standing, 6, "Stand, with your feet a little apart."),
        bent(
            Base::Standing,
            6,
            [-4.0, -26.0, -18.0, -52.0, 22.0],
            "Put your hands on your lower back, and lean gently over them.",
        ),
    ],
};

pub static WALKING_BREAK: Routine = Routine {
    name: "Walking break",
    rounds: 1,
    cues: &[
        plain(Base::Standing, 5, "Get up, and stand tall."),
        plain(Base::Walking, 120, "Walk anywhere for two minutes. Look ahead, and let your arms swing."),
    ],
};
