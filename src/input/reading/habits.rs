//! What the other cells of a table tell of how its numbers and dates are written.

use super::{moment, number};

/// What some cells show of a choice between two ways of writing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Evidence {
    #[default]
    None,
    Always(bool),
    /// The cells disagree, or there is only a hint.
    Doubt,
}

impl Evidence {
    fn and(self, seen: Option<bool>) -> Evidence {
        match (self, seen) {
            (_, None) => self,
            (Evidence::None, Some(seen)) => Evidence::Always(seen),
            (Evidence::Always(known), Some(seen)) if known == seen => self,
            _ => Evidence::Doubt,
        }
    }

    fn or(self, other: Evidence) -> Evidence {
        if self == Evidence::None { other } else { self }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    pub(super) decimal_comma: Evidence,
    pub(super) day_first: Evidence,
}

impl Habits {
    /// Semicolons between cells suggest decimal commas, and do not prove them.
    pub(in crate::input) const OF_SEMICOLONS: Habits =
        Habits { decimal_comma: Evidence::Doubt, day_first: Evidence::None };

    pub(in crate::input) fn of<'a>(cells: impl IntoIterator<Item = &'a str>) -> Habits {
        cells.into_iter().fold(Habits::default(), |habits, cell| Habits {
            decimal_comma: habits.decimal_comma.and(number::shows_decimal_comma(cell)),
            day_first: habits.day_first.and(moment::shows_day_first(cell)),
        })
    }

    /// These habits, and where they say nothing the others.
    pub(in crate::input) fn or(self, others: Habits) -> Habits {
        Habits {
            decimal_comma: self.decimal_comma.or(others.decimal_comma),
            day_first: self.day_first.or(others.day_first),
        }
    }

    /// For a workbook, whose number cells reach us as canonical text.
    pub(in crate::input) fn of_dates_alone(self) -> Habits {
        Habits { decimal_comma: Evidence::None, ..self }
    }
}
