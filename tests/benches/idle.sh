#!/usr/bin/env bash
# What the connected window costs while it is minimised, beside the same in sight. docs/speed.md has the method.
#
#   tests/benches/idle.sh [PROGRAM]     [default: target/release/plumbline]
set -euo pipefail
program=$(realpath "${1:-$(dirname "$0")/../../target/release/plumbline}")
# shellcheck source=tests/desktop/support.sh
source "$(dirname "$0")/../desktop/support.sh"

# The demo keeps its history in memory, and a week of that takes about 1 MB.
most_growth_kb=2048
ticks() { awk '{ print $14 + $15 }' "/proc/$pid/stat"; }
resident_kb() { awk '/^VmRSS/ { print $2 }' "/proc/$pid/status"; }

# Hundredths of a percent of a core, over one round of the demo's script.
load() {
    local before
    before=$(ticks)
    sleep 80
    echo $((($(ticks) - before) * 10000 / (80 * $(getconf CLK_TCK))))
}
percent() { printf '%d.%02d%%' $(($1 / 100)) $(($1 % 100)); }

start "$program" --demo
eventually "the demo opens" window
sleep 10
in_sight=$(load)
xdotool windowminimize --sync "$(window)"
sleep 2
minimised=$(load)
echo "Processor: $(percent "$minimised") of a core minimised, of at most 1%, and $(percent "$in_sight") in sight"
kill "$pid"
wait "$pid" || true

start "$program" --demo --speed 1000
eventually "the fast demo opens" window
xdotool windowminimize --sync "$(window)"
sizes_kb=()
for day in {0..7}; do
    sleep 86.4
    sizes_kb+=("$(resident_kb)")
    echo "Memory after $day more days: ${sizes_kb[day]} KB"
done
growth_kb=$((sizes_kb[7] - sizes_kb[0]))
echo "Memory: $growth_kb KB more after a week, of at most $most_growth_kb"
((minimised < 100 && growth_kb <= most_growth_kb))
