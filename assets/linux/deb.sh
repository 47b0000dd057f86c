#!/usr/bin/env bash
# Writes target/plumbline.deb. It packs PROGRAM if one is named, and otherwise makes a release build.
#
#   assets/linux/deb.sh [PROGRAM]
set -euo pipefail
umask 022
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/../.."
target=${CARGO_TARGET_DIR:-target}
if [[ -z $program ]]; then
    cargo build --release --locked
    program=$target/release/plumbline
fi
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"
share=$root/usr/share

install -Ds "$program" "$root/usr/bin/plumbline"
install -Dm644 assets/linux/plumbline.desktop -t "$share/applications"
install -Dm644 assets/icon.svg "$share/icons/hicolor/scalable/apps/plumbline.svg"
install -Dm644 assets/icon.png "$share/icons/hicolor/256x256/apps/plumbline.png"
install -Dm644 README.md -t "$share/doc/plumbline"
cp -r docs "$share/doc/plumbline"
cat LICENSE-MIT LICENSE-APACHE >"$share/doc/plumbline/copyright"
"$program" man --output "$share/man/man1" >/dev/null
gzip -9n "$share"/man/man1/*
for pair in bash:bash-completion/completions/plumbline zsh:zsh/vendor-completions/_plumbline \
    fish:fish/vendor_completions.d/plumbline.fish; do
    "$program" completions "${pair%%:*}" | install -Dm644 /dev/stdin "$share/${pair#*:}"
done

# The window loads its libraries as it runs, so no tool can find them in the program.
glibc=$(objdump -T "$program" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
mkdir "$root/DEBIAN"
cat >"$root/DEBIAN/control" <<EOF
Package: plumbline
Version: $("$program" --version | cut -d ' ' -f 2)
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-Plumbline maintainers}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: libc6 (>= ${glibc#GLIBC_}), libgcc-s1, libgl1, libegl1, libx11-xcb1, libxcursor1, libxi6, libxkbcommon-x11-0, libwayland-client0, libwayland-egl1
Recommends: bluez, libfontconfig1, xdg-desktop-portal | zenity
Section: utils
Priority: optional
Description: posture coach that needs no account
 Calibrates a posture patch over Bluetooth LE, mirrors its wearer with a
 live character, and keeps their history on their own computer.
EOF
mkdir -p "$target"
dpkg-deb --root-owner-group -Zgzip --build "$root" "$target/plumbline.deb" >/dev/null
echo "Wrote $target/plumbline.deb"
