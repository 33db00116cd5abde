//! Orders the vertices of each row so that few arrows cross.
//!
//! This is the usual heuristic for layered graphs. A *sweep* goes through the rows, and moves each
//! vertex to the mean position of its neighbours in the row before. Then adjacent vertices are
//! swapped wherever that helps. The search starts from several orders, and keeps the best result.
//!
//! A *vertex* is a box, or a waypoint at which an arrow passes through a row.

use super::layers::Layers;

/// The number of starting orders is this divided by the number of vertices. Effort depends on size,
/// and never on time, so that every machine draws the same diagram.
const EFFORT: usize = 2400;
const MAX_ATTEMPTS: usize = 24;
const SWEEPS: usize = 8;
/// Mean positions are multiplied by this, so that they can be compared as whole numbers.
const PRECISION: usize = 1024;

/// Reorders the rows of `layers`.
pub(super) fn reduce_crossings(layers: &mut Layers) {
    let attempts = (EFFORT / layers.vertex_count()).clamp(1, MAX_ATTEMPTS);
    let mut search = Search {
        above: with_weights(&layers.above),
        below: with_weights(&layers.below),
        positions: vec![0; layers.vertex_count()],
        rows: std::mem::take(&mut layers.rows),
        best_rows: Vec::new(),
        fewest_crossings: usize::MAX,
    };

    for attempt in 0..attempts {
        search.start(attempt);
        search.sweep_until_settled(attempt);
        if search.fewest_crossings == 0 {
            break;
        }
    }
    layers.rows = search.best_rows;
}

/// A vertex in an adjacent row, and the weight of the arrow to it.
#[derive(Clone, Copy)]
struct Neighbour {
    vertex: usize,
    weight: usize,
}

/// Turns the lists of [`Layers`], which repeat a neighbour to give it weight, into lists that do
/// not.
fn with_weights(lists: &[Vec<usize>]) -> Vec<Vec<Neighbour>> {
    let mut weighted = Vec::with_capacity(lists.len());
    for repeated in lists {
        let mut sorted = repeated.clone();
        sorted.sort_unstable();
        let runs = sorted.chunk_by(usize::eq);
        weighted.push(runs.map(|run| Neighbour { vertex: run[0], weight: run.len() }).collect());
    }
    weighted
}

struct Search {
    /// Each vertex's neighbours in the row above.
    above: Vec<Vec<Neighbour>>,
    /// Each vertex's neighbours in the row below.
    below: Vec<Vec<Neighbour>>,
    /// The order that is being improved.
    rows: Vec<Vec<usize>>,
    /// The index of each vertex in its row of `rows`.
    positions: Vec<usize>,
    best_rows: Vec<Vec<usize>>,
    fewest_crossings: usize,
}

impl Search {
    /// Sets the starting order. The first attempt has the order that was given, and the others
    /// shuffle it.
    fn start(&mut self, attempt: usize) {
        for row in &mut self.rows {
            if attempt > 0 {
                row.sort_by_key(|vertex| hash(vertex * 31 + attempt));
            }
            record_positions(row, &mut self.positions);
        }
    }

    /// Sweeps down and up in turn, and remembers the best order that comes of it.
    fn sweep_until_settled(&mut self, attempt: usize) {
        let mut after_down = Vec::new();
        let mut after_up = Vec::new();

        for sweep in 0..SWEEPS {
            let downwards = (sweep + attempt).is_multiple_of(2);
            self.sweep(downwards);
            self.swap_adjacent_vertices();

            // If the last sweep in this direction ended the same way, the rest would only repeat.
            let previous = if downwards { &mut after_down } else { &mut after_up };
            if *previous == self.positions {
                break;
            }
            previous.clone_from(&self.positions);

            let crossings = self.crossings();
            if crossings < self.fewest_crossings {
                self.fewest_crossings = crossings;
                self.best_rows.clone_from(&self.rows);
            }
        }
    }

    /// Sorts each row by the mean position of each vertex's neighbours in the row just sorted.
    fn sweep(&mut self, downwards: bool) {
        let neighbours = if downwards { &self.above } else { &self.below };
        let row_count = self.rows.len();

        for step in 1..row_count {
            let row = &mut self.rows[if downwards { step } else { row_count - 1 - step }];

            // A vertex without neighbours in that row keeps its position.
            let mut movable: Vec<_> =
                row.iter().copied().filter(|&vertex| !neighbours[vertex].is_empty()).collect();
            let free_positions: Vec<_> =
                movable.iter().map(|&vertex| self.positions[vertex]).collect();

            movable
                .sort_by_cached_key(|&vertex| mean_position(&neighbours[vertex], &self.positions));
            for (position, vertex) in free_positions.into_iter().zip(movable) {
                row[position] = vertex;
            }
            record_positions(row, &mut self.positions);
        }
    }

    /// Swaps adjacent vertices for as long as any swap removes crossings.
    fn swap_adjacent_vertices(&mut self) {
        let mut has_swapped = true;
        while has_swapped {
            has_swapped = false;
            for row in &mut self.rows {
                for index in 1..row.len() {
                    let left = row[index - 1];
                    let right = row[index];
                    let gain = swap_gain(&self.above[left], &self.above[right], &self.positions)
                        + swap_gain(&self.below[left], &self.below[right], &self.positions);
                    if gain > 0 {
                        row.swap(index - 1, index);
                        self.positions.swap(left, right);
                        has_swapped = true;
                    }
                }
            }
        }
    }

    /// Counts the crossings in the present order. Each counts as the product of its arrows'
    /// weights.
    fn crossings(&self) -> usize {
        let mut crossings = 0;
        // For each position in the lower row, the weight of the arrows that have reached it so far.
        let mut arrived = Vec::new();

        for pair in self.rows.windows(2) {
            arrived.clear();
            arrived.resize(pair[1].len(), 0);

            // An arrow crosses those that began further left and that end further right.
            for &upper in &pair[0] {
                for lower in &self.below[upper] {
                    let further_right = &arrived[self.positions[lower.vertex] + 1..];
                    crossings += lower.weight * further_right.iter().sum::<usize>();
                }
                for lower in &self.below[upper] {
                    arrived[self.positions[lower.vertex]] += lower.weight;
                }
            }
        }
        crossings
    }
}

fn record_positions(row: &[usize], positions: &mut [usize]) {
    for (position, &vertex) in row.iter().enumerate() {
        positions[vertex] = position;
    }
}

/// Returns the weighted mean of the positions of `neighbours`, times [`PRECISION`].
fn mean_position(neighbours: &[Neighbour], positions: &[usize]) -> usize {
    let mut sum = 0;
    let mut total_weight = 0;
    for neighbour in neighbours {
        sum += positions[neighbour.vertex] * neighbour.weight;
        total_weight += neighbour.weight;
    }
    sum * PRECISION / total_weight
}

/// Returns how many crossings go away if two adjacent vertices are swapped. `of_left` and
/// `of_right` are their neighbours in one other row. The result is negative if the swap adds
/// crossings.
fn swap_gain(of_left: &[Neighbour], of_right: &[Neighbour], positions: &[usize]) -> isize {
    let mut gain = 0;
    for one in of_left {
        for other in of_right {
            // This is 1 if the two arrows cross now, -1 if they would after a swap, and else 0.
            let sign = positions[one.vertex].cmp(&positions[other.vertex]) as isize;
            gain += sign * (one.weight * other.weight) as isize;
        }
    }
    gain
}

/// Mixes the bits of `seed`. It stands in for a random number that is the same on every run.
fn hash(seed: usize) -> u64 {
    let mixed = (seed as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
