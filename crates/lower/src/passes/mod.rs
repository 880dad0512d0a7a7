//! Passes over the whole program, one a file. [`crate::lower`] has their order.

mod comparisons;
mod contracts;
mod dispatch;
mod guards;
mod handlers;
mod initialisation;
mod laziness;
mod lift;
mod open_classes;
mod self_reads;
mod sequences;
mod values_over_state;
