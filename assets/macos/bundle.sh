#!/usr/bin/env bash
# Writes target/Plumbline.app. It packs PROGRAM if one is named, and otherwise makes a release build.
#
#   assets/macos/bundle.sh [PROGRAM]
set -euo pipefail
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/../.."
target=${CARGO_TARGET_DIR:-target}
if [[ -z $program ]]; then
    cargo build --release --locked
    program=$target/release/plumbline
fi
bundle=$target/Plumbline.app
rm -rf "$bundle"
mkdir -p "$bundle"/Contents/{MacOS,Resources}
cp "$program" "$bundle/Contents/MacOS/plumbline"
cp assets/macos/plumbline.icns "$bundle/Contents/Resources"
sed "s/@VERSION@/$("$program" --version | cut -d ' ' -f 2)/" assets/macos/Info.plist >"$bundle/Contents/Info.plist"
# macOS ties the permission to use Bluetooth to a signature, and one made on the spot will do.
if command -v codesign >/dev/null; then
    codesign --force --sign - "$bundle"
fi
echo "Wrote $bundle"
