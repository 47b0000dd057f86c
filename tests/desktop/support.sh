# shellcheck shell=bash
# A desktop of its own for the real window: a display, a window manager, a session bus and a home. Source it.

# shellcheck source=.ci/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../.ci/debian.sh"
install_packages xvfb openbox xdotool wmctrl dbus-daemon dbus-bin libgl1-mesa-dri libgl1 libegl1 libx11-xcb1 libxcursor1 \
    libxi6 libxkbcommon-x11-0

home=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; wait; rm -rf "$home"' EXIT

# start COMMAND...: runs it until this script ends, and sets `pid`.
start() {
    "$@" >>"$home/log" 2>&1 &
    pid=$!
    started+=("$pid")
}

# eventually WHAT COMMAND...: waits for the command to succeed. Only a hang takes two minutes.
eventually() {
    local what=$1 deadline=$((SECONDS + 120))
    shift
    until "$@" >/dev/null 2>&1; do
        if ((SECONDS > deadline)); then
            tail "$home/log" >&2
            echo "FAILED $what" >&2
            exit 1
        fi
        sleep 0.2
    done
    echo "ok     $what"
}

window_named() { xdotool search --onlyvisible --name "^$1\$"; }
window() { window_named Plumbline; }

unset WAYLAND_DISPLAY XDG_DATA_HOME XDG_CONFIG_HOME
export HOME=$home DBUS_SESSION_BUS_ADDRESS=unix:path=$home/bus DBUS_SYSTEM_BUS_ADDRESS=unix:path=$home/no-system-bus
start Xvfb -displayfd 3 -screen 0 1400x900x24 -nolisten tcp 3>"$home/display"
eventually "a display starts" test -s "$home/display"
DISPLAY=:$(<"$home/display")
export DISPLAY
start dbus-daemon --session --nofork --address "$DBUS_SESSION_BUS_ADDRESS"
start openbox
eventually "a window manager starts" wmctrl -m
