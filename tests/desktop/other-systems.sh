#!/usr/bin/env bash
# Type-checks and lints the app's Rust for Windows and macOS. Nothing is linked or run.
set -euo pipefail
cd "$(dirname "$0")/../.."

# The C of SQLite and ring needs each system's own headers. A check never reads the objects, so they are left empty.
mkdir -p target
cat >target/no-cc <<'END'
#!/bin/sh
for word; do
    case $word in
    '-?') exit 1 ;; # Only Microsoft's compiler takes this.
    *.o) : >"$word" ;;
    esac
done
END
chmod +x target/no-cc

for target in x86_64-pc-windows-gnu aarch64-apple-darwin; do
    rustup target add "$target"
    env "CC_${target//-/_}=$PWD/target/no-cc" "AR_${target//-/_}=ar" \
        cargo clippy --locked --package plumbline --target "$target" -- -D warnings
done
