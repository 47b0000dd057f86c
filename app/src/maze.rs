//! A maze, and the ball that its players steer together by leaning.

pub const COLUMNS: i32 = 7;
pub const ROWS: i32 = 5;
pub const START: Cell = [0, ROWS - 1];
pub const GOAL: Cell = [COLUMNS - 1, 0];
/// Up, right, down and left.
pub const WAYS: [Cell; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];

/// The players' mean lean must reach this.
const STEER_DEG: f32 = 8.0;
/// Leaning further adds nothing, so one of two cannot steer alone, and nobody gains by straining.
const FULL_DEG: f32 = 12.0;
const CELLS_A_SECOND: f32 = 1.5;
/// The ball waits this long before it rolls past a side turning, as a back is slower than a thumb.
const TURNING_WAIT_S: f32 = 1.5;

/// A column and a row, from the top left.
pub type Cell = [i32; 2];

pub fn beyond(cell: Cell, way: Cell) -> Cell {
    [cell[0] + way[0], cell[1] + way[1]]
}

/// Exactly one path joins any two cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Maze {
    doors: Vec<[Cell; 2]>,
}

impl Maze {
    /// Only the seed is sent, so every version of the app must dig the same maze from it.
    pub fn new(seed: u32) -> Self {
        let (mut state, mut doors, mut path) = (seed, Vec::<[Cell; 2]>::new(), vec![START]);
        while let Some(&here) = path.last() {
            let is_new = |cell: &Cell| {
                (0..COLUMNS).contains(&cell[0])
                    && (0..ROWS).contains(&cell[1])
                    && !doors.as_flattened().contains(cell)
            };
            let choices: Vec<Cell> = WAYS.into_iter().map(|way| beyond(here, way)).filter(is_new).collect();
            if choices.is_empty() {
                path.pop();
                continue;
            }
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let next = choices[(state >> 16) as usize % choices.len()];
            doors.push([here, next]);
            path.push(next);
        }
        Self { doors }
    }

    pub fn is_open(&self, cell: Cell, way: Cell) -> bool {
        let next = beyond(cell, way);
        self.doors.iter().any(|door| *door == [cell, next] || *door == [next, cell])
    }
}

/// It rolls from the middle of one cell to the middle of the next.
#[derive(Debug, Clone)]
pub struct Ball {
    cell: Cell,
    way: Cell,
    /// The share of the way to the next cell, while it rolls.
    rolled: Option<f32>,
    waited_s: f32,
}

impl Default for Ball {
    fn default() -> Self {
        Self { cell: START, way: [0, 0], rolled: None, waited_s: 0.0 }
    }
}

impl Ball {
    pub fn position(&self) -> [f32; 2] {
        [0, 1].map(|axis| self.cell[axis] as f32 + self.way[axis] as f32 * self.rolled.unwrap_or(0.0))
    }

    pub fn is_home(&self) -> bool {
        self.cell == GOAL
    }

    /// Each lean is in degrees right and forward. Forward is up.
    pub fn roll(&mut self, maze: &Maze, leans: &[[i8; 2]], elapsed_s: f32) {
        if let Some(rolled) = self.rolled.take() {
            let rolled = rolled + CELLS_A_SECOND * elapsed_s;
            if rolled < 1.0 {
                self.rolled = Some(rolled);
                return;
            }
            (self.cell, self.waited_s) = (beyond(self.cell, self.way), 0.0);
        }
        let mean = |axis: usize| {
            leans.iter().map(|lean| f32::from(lean[axis]).clamp(-FULL_DEG, FULL_DEG)).sum::<f32>()
                / leans.len().max(1) as f32
        };
        let pull = |way: &Cell| way[0] as f32 * mean(0) - way[1] as f32 * mean(1);
        let open = || WAYS.into_iter().filter(|way| maze.is_open(self.cell, *way));
        let wanted = open().filter(|way| pull(way) >= STEER_DEG).max_by(|a, b| pull(a).total_cmp(&pull(b)));
        let hesitates = wanted == Some(self.way) && open().count() > 2 && self.waited_s < TURNING_WAIT_S;
        self.waited_s += elapsed_s;
        if let Some(way) = wanted.filter(|_| !hesitates && !self.is_home()) {
            (self.way, self.rolled) = (way, Some(0.0));
        }
    }
}
