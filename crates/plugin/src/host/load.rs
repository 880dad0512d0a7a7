//! Opens a plugin's library.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::error::Error;
use std::path::Path;

use libloading::Library;
use margay_grammar::Attributes;
use margay_search::Rules;

use super::PluginError;
use crate::boundary::{FingerprintBuffer, Host};
use crate::fingerprint::Fingerprint;

pub fn load(path: &Path) -> Result<(Rules, Attributes), PluginError> {
    let unreadable = |cause: String| PluginError::Unreadable { path: path.into(), cause };
    let ours = Fingerprint.to_string();
    let foreign = || PluginError::Foreign { path: path.into(), ours: ours.clone() };

    // The system would look for a bare name in its own folders.
    let absolute = path.canonicalize().map_err(|error| unreadable(error.to_string()))?;

    // SAFETY: opening a library runs its code, and the user has asked for this one by its path.
    let library = unsafe { Library::new(&absolute) }
        .map_err(|error| unreadable(error.source().unwrap_or(&error).to_string()))?;
    // Names, vtables and destructors of thread-locals point into it, so it is never closed.
    let library: &'static Library = Box::leak(Box::new(library));

    // SAFETY: this function has had this signature in every version, and passes only bytes.
    let write_fingerprint =
        unsafe { library.get::<extern "C" fn(&mut FingerprintBuffer)>(b"margay_plugin_fingerprint") };
    let mut buffer: FingerprintBuffer = [0; _];
    write_fingerprint.map_err(|_| foreign())?(&mut buffer);

    let theirs = String::from_utf8_lossy(&buffer).trim_end_matches('\0').to_string();
    if theirs != ours {
        return Err(PluginError::Stale { path: path.into(), theirs, ours });
    }

    // SAFETY: the fingerprints are equal, so both sides lay out `Host`, and all that it leads to, alike.
    let install = unsafe { library.get::<extern "C" fn(&mut Host)>(b"margay_plugin_install") };
    let logger = tracing::dispatcher::get_default(Clone::clone);
    let mut host = Host { allocator: &OwnAllocator, logger, entries: None };
    install.map_err(|_| foreign())?(&mut host);
    host.entries.ok_or_else(foreign)
}

/// The global allocator of this program, whichever that is.
struct OwnAllocator;

// SAFETY: each call is passed on unchanged, and the contracts are the same.
unsafe impl GlobalAlloc for OwnAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { std::alloc::alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { std::alloc::dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { std::alloc::realloc(block, layout, size) }
    }
}
