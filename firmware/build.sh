#!/usr/bin/env bash
# Builds target/firmware/plumbline.uf2, for USB, and plumbline.update, for Bluetooth.
#
#   firmware/build.sh            builds both, and fails if a budget in firmware/layout.x is exceeded
#   firmware/build.sh --clippy   lints the code that only the patch runs
#
# PLUMBLINE_KEY names the signing key [default: firmware/signing.key, which is made if missing].
# PLUMBLINE_VERSION is what the patch reports [default: the package's version and the commit].
set -euo pipefail

key=${PLUMBLINE_KEY:-}
[[ -z $key || $key == /* ]] || key=$PWD/$key
cd "$(dirname "$0")/.."
# shellcheck source=firmware/toolchain.sh
source firmware/toolchain.sh

programs=(--locked --profile firmware --package plumbline-board --package plumbline-bootloader)
output=${CARGO_TARGET_DIR:-target}/firmware

image_tool() {
    cargo run --quiet --locked --package plumbline-image -- "$@"
}

default_version() {
    local package commit
    package=$(cargo pkgid --package plumbline-board)
    commit=$(git describe --always --dirty --abbrev=7 --exclude='*' 2>/dev/null) || true
    echo "${package##*@}${commit:++$commit}"
}

lint() {
    # `cargo clippy` would check every dependency afresh. A build under its driver reuses the built ones, and
    # both programs deny warnings there. Nothing is packed, so any key will do.
    PLUMBLINE_VERSION=lint PLUMBLINE_PUBLIC_KEY=$(printf '%064d' 1) RUSTC_WORKSPACE_WRAPPER=clippy-driver \
        cross_cargo build "${programs[@]}"
}

build() {
    echo "Building the signing tool, then the firmware. The first time, this takes some minutes." >&2
    if [[ -z $key ]]; then
        key=firmware/signing.key
        if [[ ! -e $key ]]; then
            image_tool new-key "$key"
            echo "Made the signing key $key. Keep a copy: without it, a patch can be updated only over USB." >&2
        fi
    fi
    PLUMBLINE_PUBLIC_KEY=$(image_tool public-key "$key")
    PLUMBLINE_VERSION=${PLUMBLINE_VERSION:-$(default_version)}
    export PLUMBLINE_PUBLIC_KEY PLUMBLINE_VERSION

    # A failed build must not leave the last one's files to be flashed.
    rm -f "$output"/plumbline.{uf2,update}
    cross_cargo build "${programs[@]}"
    image_tool pack "$key" "$PLUMBLINE_VERSION" \
        "$cross_dir/$cross_target"/firmware/plumbline-{bootloader,board} "$output"
    echo "Wrote firmware $PLUMBLINE_VERSION to $output/plumbline.uf2 and $output/plumbline.update"
}

case $* in
'')
    need_clang
    build
    ;;
--clippy)
    need_clang
    lint
    ;;
*)
    sed -n '2,8s/^# \{0,1\}//p' firmware/build.sh >&2
    [[ $* == --help || $* == -h ]] || exit 2
    ;;
esac
