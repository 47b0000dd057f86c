#!/usr/bin/env bash
# Tests the app against the firmware's GATT server, through a real BlueZ in a QEMU guest.
# docs/bluetooth.md says what is real and what stands in.
#
# Usage: run.sh [WORD...]    Runs only the checks with one of the words in their names, and those that they need.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/debian.sh
source .ci/debian.sh

out=target/bluetooth
root=$out/root
debian=$unpacked/bluetooth-guest
limit_s=600
words=$(IFS=, && echo "$*")
kernel_options="console=ttyS0 quiet panic=-1 mitigations=off norandmaps tsc=reliable cryptomgr.notests"
# In the order in which they need each other.
modules=(sha512_generic ctr drbg ecb cmac af_alg algif_hash algif_skcipher crc16 ecc rfkill ecdh_generic bluetooth
    hci_vhci virtio_ring virtio virtio_pci_legacy_dev virtio_pci_modern_dev virtio_pci virtio_console)

fetch() {
    if [[ $(uname -sm) != "Linux x86_64" ]] || ! command -v apt-get >/dev/null; then
        echo "The rig is made from Debian's packages, so it needs Debian on x86-64." >&2
        exit 1
    fi
    need_qemu x86
    install_packages cpio binutils jq xz-utils
    install_libraries_of bluez bluez-test-tools dbus-daemon
    [[ ! -d $debian ]] || return 0
    refresh_package_lists
    unpack_packages bluetooth-guest "$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: //p')" \
        bluez bluez-test-tools busybox-static dbus-daemon dbus-system-bus-common libdbus-1-3
}

# Copies a program into the guest, without its symbols and with its libraries.
add_program() {
    strip -o "$root/bin/$2" "$1"
    ldd "$1" | grep -o '/[^ ]*' | xargs cp --dereference --parents --target-directory "$root"
}

# built KIND: the program that cargo made for that kind of target.
built() {
    jq -r --arg kind "$1" --arg name "$2" \
        'select(.executable and .target.kind == [$kind] and .target.name == $name).executable' "$out/built.json"
}

assemble() {
    local module pose program
    rm -rf "$out"
    mkdir -p "$root"/{bin,dev,etc/dbus-1/system.d,modules,proc,recording,run/dbus,sys,tmp,usr/share/dbus-1,var/lib}
    cargo test --workspace --no-run --test bluetooth --message-format json-render-diagnostics >"$out/built.json"
    add_program "$(built test bluetooth)" rig
    add_program "$(built bin plumbline)" plumbline
    for program in usr/bin/{btmon,btvirt,dbus-daemon} usr/libexec/bluetooth/bluetoothd; do
        add_program "$debian/$program" "${program##*/}"
    done
    # The daemon works only with the very version of the library that it came with.
    cp "$debian/lib/x86_64-linux-gnu/libdbus-1.so.3" "$root/lib/x86_64-linux-gnu"
    cp "$debian/bin/busybox" "$root/bin"
    cp "$debian/usr/share/dbus-1/system.conf" "$root/usr/share/dbus-1"
    cp "$debian/etc/dbus-1/system.d/bluetooth.conf" "$root/etc/dbus-1/system.d"
    cp tests/bluetooth/init "$root"
    for module in "${modules[@]}"; do
        cp "$(find "$debian/lib/modules" -name "$module.ko")" "$root/modules"
        echo "$module" >>"$root/modules/order"
    done
    # The recordings are not ours to ship. Without them, the rig has the simulated wearer make some.
    if [[ -d ../shared/recordings/spine/p01 ]]; then
        for pose in upright leaning_back slouching; do
            cp "../shared/recordings/spine/p01/$pose-1.T4.csv.gz" "$root/recording/$pose.csv.gz"
        done
    fi
    chmod -R a+rX "$root"
    (cd "$root" && find . | cpio --quiet --create --format newc --owner 0:0) >"$out/initramfs"
    rm -r "$root"
}

# The kernel would take seconds to unpack itself in the guest.
unpack_kernel() {
    local packed=("$debian"/boot/vmlinuz-*) start
    start=$(LC_ALL=C grep --text --byte-offset --only-matching --max-count 1 $'\xfd7zXZ' "${packed[0]}")
    xz --decompress --single-stream < <(tail --bytes "+$((${start%%:*} + 1))" "${packed[0]}") >"$out/kernel"
}

# One processor, because with two the scans miss the virtual controller's single advertising report.
# With -icount, the guest's clock counts instructions and jumps over idle time. So a busy host cannot make
# anything time out, and waiting costs nothing.
boot() {
    timeout --foreground "$limit_s" "${qemu[@]}" -accel tcg -icount shift=1,sleep=off -cpu qemu64,+rdrand -smp 1 -m 768 \
        -nodefaults -nic none -display none -no-reboot \
        -kernel "$out/kernel" -initrd "$out/initramfs" \
        -append "$kernel_options PLUMBLINE_CHECKS=${words// /_}" \
        -serial "file:$out/console.log" -device virtio-serial-pci \
        -chardev file,id=results,path=/dev/stdout -device virtserialport,chardev=results,nr=1 \
        -chardev "file,id=capture,path=$out/capture.btsnoop" -device virtserialport,chardev=capture,nr=2 \
        </dev/null | tee "$out/results.log"
}

fetch
assemble
unpack_kernel
boot || echo "The guest failed, or took over $limit_s s." >&2
rm "$out"/{initramfs,kernel}
summary=$(tail -n 1 "$out/results.log")
if [[ ! $summary =~ ^[0-9]+\ passed,\ [0-9]+\ failed$ ]]; then
    tail -n 30 "$out/console.log" >&2
    echo "$(grep -c '^ok ' "$out/results.log") passed, 1 failed"
    exit 1
fi
[[ $summary == [1-9]*" passed, 0 failed" && -s $out/capture.btsnoop ]]
