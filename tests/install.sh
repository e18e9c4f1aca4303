#!/bin/sh
# Installs from a clone, from the tarball and from the .deb, and uses each with the sources gone.
# The tarball's own tests are a sample, unless TESTFLAGS and CK_RUN_SUITE say otherwise.
set -eu
top=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
unset THERMOCLOCK_NO_SKIPS TCLLIBPATH MAKEFLAGS MAKELEVEL
export MAKEFLAGS="-s -j$(nproc)" CFLAGS=-O0 CK_RUN_SUITE="${CK_RUN_SUITE-view}"
export TESTFLAGS="${TESTFLAGS--file package.test}"

step() { echo "install: $*"; }
fail() { echo "install: FAILED: $*" >&2; exit 1; }
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log"; fail "$*"; }; }

# The command given must read a script that loads the package in its own way, then times a tree.
works_in() {
    loading=$1
    shift
    cat >"$work/use.tcl" <<END
$loading
set tree [clock_tree htree -die {0 0 90 90} -levels 2 -layers [list [wire_layer cu65]] -load 1]
puts "found [lindex [clock_report \$tree -temperature 50] 0] sinks"
exit
END
    (cd "$work" && "$@" use.tcl </dev/null 2>&1) | grep -q 'found 4 sinks' || fail "$*"
}

works_from() {
    prefix=$1
    works_in 'package require thermoclock' env TCLLIBPATH="$prefix/lib" tclsh8.6
    if command -v xvfb-run >/dev/null && command -v wish8.6 >/dev/null; then
        works_in 'package require thermoclock' env TCLLIBPATH="$prefix/lib" xvfb-run -a wish8.6
    fi
    if command -v sta >/dev/null; then
        works_in "load $(echo "$prefix"/lib/thermoclock*/libthermoclock.so) Thermoclock" sta
    fi
    ln -sf "$prefix/bin/thermoclock" "$work/link"
    quietly "$work/link" htree --die 0,0,16000,16000 --levels 4 --load 5 --layer cu65 \
        "$prefix/share/doc/thermoclock/demos/hotspot.csv"
    grep -q 'clock_balance' "$prefix/share/man/mann/thermoclock.n" || fail "thermoclock(n)"
    grep -q 'max.-skew' "$prefix/share/man/man1/thermoclock.1" || fail "thermoclock(1)"
}

step "a clone, built in place as packagers do"
git clone -q "$top" "$work/clone"
cd "$work/clone"
quietly autoreconf -i
quietly ./configure --prefix="$work/from-clone"
quietly make install
[ -z "$(git status --porcelain)" ] || fail "the build changed the clone: $(git status --porcelain)"

step "DESTDIR and uninstall"
quietly make install DESTDIR="$work/staged"
quietly "$work/staged$work/from-clone/bin/thermoclock" --version
quietly make uninstall DESTDIR="$work/staged"
left=$(find "$work/staged" ! -type d -o -name 'thermoclock*')
[ -z "$left" ] || fail "uninstall left $left"

if command -v dpkg-shlibdeps >/dev/null; then
    step "the .deb"
    quietly make deb
    dpkg-deb --extract thermoclock_*.deb "$work/root"
    # Tcl's own search path, moved under that root: nothing is installed on this machine.
    works_in "lappend auto_path {*}[lmap each \$auto_path {string cat $work/root \$each}]
        package require thermoclock" tclsh8.6
    quietly "$work/root/usr/bin/thermoclock" --version
    dpkg-deb --field thermoclock_*.deb Depends | grep -q 'tcl8.6.*zlib' || fail "Depends"
fi

step "make distcheck"
quietly make distcheck
mv thermoclock-*.tar.gz "$work"
cd "$work"
rm -rf clone
works_from "$work/from-clone"

step "the tarball, with Autotools that fail"
mkdir no-autotools
for tool in aclocal autoconf automake autom4te; do
    ln -s /bin/false "no-autotools/$tool"
done
PATH=$work/no-autotools:$PATH
tar -xmzf thermoclock-*.tar.gz
mkdir objects
cd objects
quietly ../thermoclock-*/configure --prefix="$work/from-tarball"
quietly make install
cd ..
rm -rf objects thermoclock-*
works_from "$work/from-tarball"
step passed
