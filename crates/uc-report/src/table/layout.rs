//! Fits the periods to the page.

use std::ops::Range;

use uc_model::Case;

use crate::calendar::{days, group_size, pieces};

/// Room for a two-digit hour and a space.
const USUAL_CELL: usize = 3;
/// Beyond this many blocks, or this many rows in all blocks, the default is an overview.
const MOST_BLOCKS: usize = 8;
const MOST_ROWS: usize = 220;

pub(super) struct Layout {
    /// The width of a column.
    pub cell: usize,
    /// The periods in a column: more than 1 in an overview.
    pub group: usize,
    /// The periods of each block; blocks go one below the other.
    pub blocks: Vec<Range<usize>>,
}

impl Layout {
    /// `room` is the width left for the columns, and `figure` the width that a number needs.
    pub(super) fn new(case: &Case, room: usize, figure: usize, rows: usize, all: bool) -> Self {
        let periods = case.periods();
        let single = |cell, group| Self { cell, group, blocks: pieces(0..periods, periods) };
        let figure = figure.max(USUAL_CELL);
        if let Some(cell) = [figure, USUAL_CELL].into_iter().find(|cell| cell * periods <= room) {
            return single(cell, 1);
        }
        let days = days(case);
        let longest = days.iter().map(Range::len).max().unwrap_or(1);
        let cell = if figure * longest <= room { figure } else { (room / longest).min(USUAL_CELL) };
        let cell = cell.max(1);
        let blocks = pack(days, room / cell);
        if all || periods <= 48 || (blocks.len() <= MOST_BLOCKS && blocks.len() * rows <= MOST_ROWS)
        {
            return Self { cell, group: 1, blocks };
        }
        let group = group_size(case, room);
        single((room / periods.div_ceil(group)).clamp(1, USUAL_CELL), group)
    }
}

/// Fills blocks with whole days, and splits evenly a day that no block can hold.
pub(super) fn pack(days: Vec<Range<usize>>, most: usize) -> Vec<Range<usize>> {
    let most = most.max(1);
    let mut blocks: Vec<Range<usize>> = Vec::new();
    for day in days {
        match blocks.last_mut() {
            Some(block) if day.end - block.start <= most => block.end = day.end,
            _ => {
                let size = day.len().div_ceil(day.len().div_ceil(most));
                blocks.extend(pieces(day, size));
            }
        }
    }
    blocks
}
