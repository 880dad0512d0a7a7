//! The repair rules. Each file registers its own.

mod change_pattern;
mod focus_if;
mod focus_match;
mod focus_val;
mod missing_case;
mod partial_fix;
mod resynthesis;
mod similar_terms;
mod two_slips;
