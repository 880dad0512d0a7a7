//! Passes over the whole program, one a file. [`crate::lower`] has their order.

mod closures;
mod contracts;
mod dispatch;
mod initialisation;
mod lift;
mod open_classes;
mod self_reads;
