#!/usr/bin/env bash
# Packs PROGRAM as a .deb, unpacks it outside the checkout, and tries it on a desktop.
#
#   tests/desktop/run.sh [PROGRAM]     [default: target/debug/plumbline]
set -euo pipefail
cd "$(dirname "$0")/../.."
assets/linux/deb.sh "${1:-target/debug/plumbline}"
# shellcheck source=tests/desktop/support.sh
source tests/desktop/support.sh
install_packages desktop-file-utils x11-utils

dpkg-deb --extract "${CARGO_TARGET_DIR:-target}/plumbline.deb" "$home/package"
cd "$home"
PATH=$home/package/usr/bin:$PATH
share=package/usr/share
eventually "the desktop entry is valid" desktop-file-validate $share/applications/plumbline.desktop
eventually "the completions load" bash -c "source $share/bash-completion/completions/plumbline && complete -p plumbline"
eventually "each command has a manual page" zgrep -q format $share/man/man1/plumbline-export.1.gz

no_window() { ! window; }
is_gone() { ! kill -0 "$1"; }
is_on_top() { xprop -id "$(window_named 'Plumbline companion')" _NET_WM_STATE | grep ABOVE; }
tray_name() {
    dbus-send --session --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.ListNames |
        grep -o 'org.kde.StatusNotifierItem[-0-9]*'
}
click_tray() {
    dbus-send --session --print-reply --dest="$(tray_name)" /StatusNotifierItem org.kde.StatusNotifierItem.Activate int32:0 int32:0
}

mkdir -p .local/share/plumbline
echo '{"keep_running": true, "small_avatar": true}' >.local/share/plumbline/preferences.json
start plumbline --demo
app=$pid
eventually "the demo opens" window
eventually "the small character stays on top" is_on_top
eventually "there is a tray icon" tray_name
wmctrl -F -c Plumbline
eventually "closing hides the window" no_window
eventually "the tray icon takes a click" click_tray
eventually "that brings the window back" window
wmctrl -F -c Plumbline
eventually "closing hides it again" no_window
eventually "a second start ends at once" bash -c 'timeout 20 plumbline | grep "already running"'
eventually "that brings the window back too" window
xdotool windowactivate --sync "$(window)" key ctrl+q
eventually "Ctrl+Q quits" is_gone "$app"
wait "$app"

start plumbline --demo --background
eventually "a start in the background shows only the small character" is_on_top
eventually "and no window" no_window
