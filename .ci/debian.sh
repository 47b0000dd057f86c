# shellcheck shell=bash
# Gets what the checks need from Debian's packages. Source it.

# Packages that are unpacked, not installed, are kept here between runs.
unpacked=${XDG_CACHE_HOME:-$HOME/.cache}/plumbline

apt_get() {
    local sudo=()
    [[ $EUID -eq 0 ]] || sudo=(sudo)
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@" >&2
}

refresh_package_lists() {
    [[ -n ${package_lists_fresh:-} ]] || apt_get update
    package_lists_fresh=yes
}

# Installs those of the packages that are missing. It fails rather than remove any other.
install_packages() {
    local missing=() package
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    refresh_package_lists
    apt_get install --yes --no-remove --no-install-recommends "${missing[@]}"
}

# unpack_packages NAME PACKAGE...: unpacks them into $unpacked/NAME, once.
unpack_packages() {
    local folder=$unpacked/$1 work deb
    shift
    [[ ! -d $folder ]] || return 0
    refresh_package_lists
    mkdir -p "$unpacked"
    work=$(mktemp -d "$folder.XXXXXX")
    (cd "$work" && apt-get -qq -o APT::Sandbox::User=root download "$@") >&2
    for deb in "$work"/*.deb; do dpkg-deb --extract "$deb" "$work/root"; done
    mv -T "$work/root" "$folder"
    rm -r "$work"
}

# Installs the shared libraries that packages depend on, but not the packages themselves.
install_libraries_of() {
    local libraries
    apt-cache show "$1" >/dev/null 2>&1 || refresh_package_lists
    mapfile -t libraries < <(apt-cache depends --important "$@" | sed -n 's/^  Depends: \(z\?lib.*\)/\1/p' | sort -u)
    install_packages "${libraries[@]}"
}

# need_qemu x86|arm: sets the array `qemu` to a command that runs that emulator.
# Installing Debian's would remove any newer qemu-utils, so it is unpacked instead.
# shellcheck disable=SC2034
need_qemu() {
    local program=qemu-system-${1/x86/x86_64} root=$unpacked/qemu-$1
    if command -v "$program" >/dev/null; then
        qemu=("$program")
        return
    fi
    install_libraries_of "qemu-system-$1" qemu-system-common
    unpack_packages "qemu-$1" "qemu-system-$1" qemu-system-common qemu-system-data seabios
    qemu=(env "QEMU_MODULE_DIR=$root/usr/lib/$(uname -m)-linux-gnu/qemu" "$root/usr/bin/$program"
        -L "$root/usr/share/qemu" -L "$root/usr/share/seabios")
}
