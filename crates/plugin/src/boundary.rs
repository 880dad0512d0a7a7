//! The plugin's side of the boundary: what [`export_plugin!`](crate::export_plugin) expands to.
//!
//! A plugin has private copies of all Rust crates, with their statics. So it takes over Margay's allocator
//! and logger, and hands over the entries of its own `inventory`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::OnceLock;

use margay_grammar::Attributes;
use margay_search::Rules;

use crate::fingerprint::Fingerprint;

/// Makes this crate a library for `margay --plugin`, with all the rules and attributes that it registers.
#[macro_export]
macro_rules! export_plugin {
    () => {
        #[allow(unsafe_code)]
        const _: () = {
            #[global_allocator]
            static ALLOCATOR: $crate::boundary::Forwarding = $crate::boundary::Forwarding::new();

            // SAFETY: no other symbol has this name.
            #[unsafe(no_mangle)]
            extern "C" fn margay_plugin_fingerprint(buffer: &mut $crate::boundary::FingerprintBuffer) {
                $crate::boundary::write_fingerprint(buffer);
            }

            // SAFETY: no other symbol has this name.
            #[unsafe(no_mangle)]
            extern "C" fn margay_plugin_install(host: &mut $crate::boundary::Host) {
                $crate::boundary::install(host, &ALLOCATOR);
            }
        };
    };
}

/// Text, followed by zeros.
pub type FingerprintBuffer = [u8; 1024];

pub fn write_fingerprint(buffer: &mut FingerprintBuffer) {
    // What does not fit is left out, and the fingerprint then matches nothing.
    let _ = write!(&mut buffer[..], "{Fingerprint}");
}

/// What Margay gives a plugin, and gets back.
pub struct Host {
    pub(crate) allocator: &'static (dyn GlobalAlloc + Sync),
    pub(crate) logger: tracing::Dispatch,
    pub(crate) entries: Option<(Rules, Attributes)>,
}

pub fn install(host: &mut Host, allocator: &Forwarding) {
    if allocator.0.set(host.allocator).is_ok() {
        // It fails only if the plugin has set a logger of its own.
        let _ = tracing::dispatcher::set_global_default(host.logger.clone());
        tracing_core::callsite::rebuild_interest_cache();

        // Margay reports each rule's first panic itself.
        std::panic::set_hook(Box::new(|panic| tracing::warn!("{panic}")));
    }

    let is_own = |entry: &&margay_grammar::Registration| entry.origin != "margay-grammar";
    host.entries = Some((Rules::linked(), Attributes::linked().iter().filter(is_own).collect()));
}

/// Allocates as Margay does, so that each side can free what the other made. In a program that has not
/// been loaded as a plugin, such as a test, it is the system's allocator.
#[derive(Default)]
pub struct Forwarding(OnceLock<&'static (dyn GlobalAlloc + Sync)>);

impl Forwarding {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    fn target(&self) -> &'static dyn GlobalAlloc {
        self.0.get().map_or(&System, |&target| target)
    }
}

// SAFETY: each call is passed on unchanged. The target is set before the plugin first allocates, as
// neither `inventory`'s constructors nor `write_fingerprint` do.
unsafe impl GlobalAlloc for Forwarding {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { self.target().alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.target().dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { self.target().realloc(block, layout, size) }
    }
}
