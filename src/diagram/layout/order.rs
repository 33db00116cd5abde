//! Orders each row so that few lines cross.

use super::layers::Layers;

/// Effort is bounded by size, never by time, so that every machine draws the same picture.
const EFFORT: usize = 2400;
const SWEEPS: usize = 8;

/// Each vertex's neighbours in the next row on one side, each with the weight of its line.
type Side = Vec<Vec<(usize, usize)>>;

fn weighed(neighbours: &[Vec<usize>]) -> Side {
    let of_vertex = |repeated: &Vec<usize>| {
        let mut sorted = repeated.clone();
        sorted.sort_unstable();
        sorted.chunk_by(usize::eq).map(|same| (same[0], same.len())).collect()
    };
    neighbours.iter().map(of_vertex).collect()
}

pub(super) fn untangle(layers: &mut Layers) {
    let (above, below) = (weighed(&layers.above), weighed(&layers.below));
    let mut place = vec![0; layers.above.len()];
    let mut best = (usize::MAX, Vec::new());
    for attempt in 0..(EFFORT / place.len()).clamp(1, 24) {
        for row in &mut layers.rows {
            if attempt > 0 {
                row.sort_by_key(|vertex| scramble(vertex * 31 + attempt));
            }
            number(row, &mut place);
        }
        // Where the last sweep in each direction ended.
        let mut ends = [Vec::new(), Vec::new()];
        for sweep in 0..SWEEPS {
            sort_by_neighbours(layers, &mut place, (sweep + attempt) % 2 == 0);
            swap_neighbours(&mut layers.rows, [&above, &below], &mut place);
            if ends[sweep % 2] == place {
                // The sweeps from here on would repeat earlier ones.
                break;
            }
            ends[sweep % 2].clone_from(&place);
            let count = crossings(&layers.rows, &below, &place);
            if count < best.0 {
                best = (count, layers.rows.clone());
            }
        }
        if best.0 == 0 {
            break;
        }
    }
    layers.rows = best.1;
}

fn scramble(seed: usize) -> u64 {
    let mixed = (seed as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

fn number(row: &[usize], place: &mut [usize]) {
    row.iter().enumerate().for_each(|(index, vertex)| place[*vertex] = index);
}

/// Moves each vertex to the mean place of its neighbours in the row just done.
fn sort_by_neighbours(layers: &mut Layers, place: &mut [usize], downwards: bool) {
    let (neighbours, count) =
        (if downwards { &layers.above } else { &layers.below }, layers.rows.len());
    for step in 1..count {
        let row = &mut layers.rows[if downwards { step } else { count - 1 - step }];
        // A vertex with no neighbour there keeps its place.
        let mut movers: Vec<_> =
            row.iter().copied().filter(|v| !neighbours[*v].is_empty()).collect();
        let slots: Vec<_> = movers.iter().map(|vertex| place[*vertex]).collect();
        movers.sort_by_cached_key(|&vertex| {
            let sum: usize = neighbours[vertex].iter().map(|other| place[*other]).sum();
            sum * 1024 / neighbours[vertex].len()
        });
        slots.into_iter().zip(movers).for_each(|(slot, vertex)| row[slot] = vertex);
        number(row, place);
    }
}

/// How many fewer lines cross on one side, if `left` and `right` change places.
fn saved_by_swap(side: &Side, left: usize, right: usize, place: &[usize]) -> isize {
    let mut saved = 0;
    for &(a, a_weight) in &side[left] {
        for &(b, b_weight) in &side[right] {
            saved += place[a].cmp(&place[b]) as isize * (a_weight * b_weight) as isize;
        }
    }
    saved
}

fn swap_neighbours(rows: &mut [Vec<usize>], [above, below]: [&Side; 2], place: &mut [usize]) {
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for row in rows.iter_mut() {
            for index in 1..row.len() {
                let (a, b) = (row[index - 1], row[index]);
                if saved_by_swap(above, a, b, place) + saved_by_swap(below, a, b, place) > 0 {
                    row.swap(index - 1, index);
                    place.swap(a, b);
                    improved = true;
                }
            }
        }
    }
}

fn crossings(rows: &[Vec<usize>], below: &Side, place: &[usize]) -> usize {
    let (mut count, mut arrived) = (0, Vec::new());
    for pair in rows.windows(2) {
        // For each place in the lower row, the weight of the lines that have come to it from further left.
        arrived.clear();
        arrived.resize(pair[1].len(), 0);
        for lines in pair[0].iter().map(|upper| &below[*upper]) {
            for &(lower, weight) in lines {
                count += weight * arrived[place[lower] + 1..].iter().sum::<usize>();
            }
            lines.iter().for_each(|&(lower, weight)| arrived[place[lower]] += weight);
        }
    }
    count
}
