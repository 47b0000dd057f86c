# shellcheck shell=bash
# Defines `cross_cargo COMMAND ARGS...`: cargo for the patch's Cortex-M4. Source it.
#
# It builds in $cross_dir, so that it neither waits for a build for the PC nor undoes one.

cross_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cross_target=thumbv7em-none-eabihf
cross_dir=${CARGO_TARGET_DIR:-$cross_root/target}/cross

# shellcheck source=.ci/debian.sh
source "$cross_root/.ci/debian.sh"

has_cross_target() {
    [[ -d $(rustc --print target-libdir --target "$cross_target" 2>/dev/null) ]]
}

has_debian_toolchain() {
    [[ -x /usr/bin/cargo && -x /usr/bin/cargo-clippy && -x /usr/bin/ld.lld ]] &&
        [[ -f $(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library/core/Cargo.toml ]]
}

# Nordic's libraries are bound through libclang, which is not part of Rust.
need_clang() {
    if command -v apt-get >/dev/null; then
        install_packages clang libclang-dev
    elif ! command -v clang >/dev/null && [[ -z ${LIBCLANG_PATH:-} ]]; then
        echo "error: the firmware needs clang and libclang. Install them, or set LIBCLANG_PATH." >&2
        return 1
    fi
}

# Sets the array `cross_env` to the variables that select a toolchain.
find_cross_toolchain() {
    cross_env=("CARGO_TARGET_DIR=$cross_dir")
    has_cross_target && return
    if ! has_debian_toolchain; then
        rustup target add "$cross_target" >&2 && has_cross_target && return
        if ! command -v apt-get >/dev/null; then
            echo "error: Rust has no $cross_target target. Install rustup, then: rustup target add $cross_target" >&2
            return 1
        fi
        echo "rustup cannot add $cross_target, so Debian's Rust is being installed instead." >&2
        install_packages rustc-web cargo-web rust-web-src rust-web-clippy lld || return
    fi
    # Debian ships no core library for the target, so it is built from source.
    cross_env+=("PATH=/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=core
        CARGO_TARGET_THUMBV7EM_NONE_EABIHF_LINKER=ld.lld)
}

cross_cargo() {
    local cross_env
    find_cross_toolchain || return
    env "${cross_env[@]}" "CARGO_BUILD_TARGET=$cross_target" cargo "$@"
}
