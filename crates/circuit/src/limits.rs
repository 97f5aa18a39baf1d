//! The sizes beyond which gates are refused.

/// Qubits are numbered below this.
pub const MAX_QUBITS: usize = 56;

/// The most qubits that a gate's matrix may act on. Controls do not count.
pub const MAX_TARGETS: usize = 5;
