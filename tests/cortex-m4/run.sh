#!/usr/bin/env bash
# Runs the core on an emulated Cortex-M4: the same output as on the PC, within docs/budgets.md.
# With --clippy, it lints the code that builds only for that processor instead.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=firmware/toolchain.sh
source firmware/toolchain.sh

runner=(--locked --profile firmware --package plumbline-cortex-m4 --features runner --bin cortex-m4-runner)
case "$*" in
"") ;;
--clippy)
    cross_cargo clippy "${runner[@]}" -- -D warnings
    exit
    ;;
*)
    echo "usage: $0 [--clippy]" >&2
    exit 2
    ;;
esac

need_qemu arm
cross_cargo build "${runner[@]}"
cargo build --locked --workspace --example cortex-m4

# A runner that faults spins for ever, hence the time limit.
"${CARGO_TARGET_DIR:-target}/debug/examples/cortex-m4" "${PLUMBLINE_RECORDINGS:-../shared/recordings}" \
    timeout 300 "${qemu[@]}" -M mps2-an386 -display none -serial none -monitor none -nic none \
    -semihosting-config enable=on,target=native -icount shift=8,sleep=off \
    -kernel "$(realpath "$cross_dir/$cross_target/firmware/cortex-m4-runner")"
