#!/usr/bin/env bash
# Uses the hss that is installed in the given prefix, after moving it, in every way that a host can.
# The second argument is the static library as cargo made it.
source "$(dirname "$0")/common.sh"

prefix="$scratch/moved here"
cp -a "$1" "$prefix"
lib=$(dirname "$(find "$prefix" -name libhss.a)")
host=$checkout/tests/package/host
export PKG_CONFIG_PATH=$lib/pkgconfig
version=$(pkg-config --modversion hss)
cd "$scratch"

echo "installed: no file names the place where it was built"
if grep -rIlF "$checkout" "$prefix"; then fail "these files name the checkout"; fi

echo "installed: SONAME and symbols"
[[ $(readelf --dynamic "$lib/libhss.so") == *"soname: [libhss.so.${version%%.*}]"* ]] || fail "no SONAME"
nm --dynamic --defined-only --format=just-symbols "$lib/libhss.so" | sort >shared.txt
nm --extern-only --defined-only --format=just-symbols "$lib/libhss.a" | sort >static.txt
if grep -v '^hss_' shared.txt; then fail "the shared library defines these"; fi
diff shared.txt static.txt || fail "the two libraries define different symbols"

echo "installed: find_package from C, C++ and Fortran, shared and static"
try_host all -DCMAKE_PREFIX_PATH="$prefix" -DLANGUAGES="C;CXX;Fortran" -DWANTED="$version"

echo "installed: each language needs only its own compiler, and a host that asks for 0.1 is served"
CXX=/absent FC=/absent try_host c -DCMAKE_PREFIX_PATH="$prefix" -DLANGUAGES=C -DWANTED=0.1
CC=/absent CXX=/absent try_host fortran -DCMAKE_PREFIX_PATH="$prefix" -DLANGUAGES=Fortran

echo "installed: another major version is refused"
refused "version: $version" cmake -S host -B newer -DCMAKE_PREFIX_PATH="$prefix" -DLANGUAGES=C \
    -DWANTED=$((${version%%.*} + 1))

echo "installed: beside another Rust library, in either order"
quietly rustc --crate-type staticlib -O "$host/other.rs" -o libother.a
quietly cc -c -DWITH_OTHER_LIBRARY -I"$prefix/include" "$host/main.c"
beside_other() {
    local linker
    for linker in bfd gold lld; do
        # libm comes first so that the other library, which is as rustc leaves it, does not replace it.
        quietly cc -fuse-ld=$linker main.o -lm "$1" libother.a -o ours_first
        quietly cc -fuse-ld=$linker main.o -lm libother.a "$1" -o ours_last
        quietly ./ours_first
        quietly ./ours_last
    done
}
beside_other "$lib/libhss.a"

echo "installed: the static library can be sealed by gold and by lld, and linked by any linker"
for tools in "ld.gold objcopy" "ld.lld objcopy" "ld.lld llvm-objcopy"; do
    rm -f sealed.a
    quietly cmake -DRAW="$2" -DSHARED="$lib/libhss.so" -DSEALED="$scratch/sealed.a" -DNM=nm -DAR=ar \
        -DLINKER="${tools% *}" -DOBJCOPY="${tools#* }" -P "$checkout/scripts/cmake/SealArchive.cmake"
    nm --extern-only --defined-only --format=just-symbols sealed.a | sort | diff shared.txt - || fail "$tools"
    beside_other sealed.a
done

echo "installed: a host exports its own static libraries that link hss::fortran"
build "$checkout/tests/package/exporter" exporter -DCMAKE_PREFIX_PATH="$prefix"
quietly cmake --install exporter --prefix solver
rm -r exporter
build "$checkout/tests/package/exporter/user" user -DCMAKE_PREFIX_PATH="$prefix;$scratch/solver"
for program in user/with_*; do
    [[ $("$program") == "hss $version" ]] || fail "$program"
done

echo "installed: pkg-config, shared and wholly static"
# The shell splits pkg-config's output at spaces.
mv "$prefix" "$scratch/plain"
PKG_CONFIG_PATH=${PKG_CONFIG_PATH/"$prefix"/$scratch/plain}
rpath=-Wl,-rpath,$(pkg-config --variable=libdir hss)
quietly cc "$host/main.c" $(pkg-config --cflags --libs hss) -lm "$rpath" -o pc_shared
quietly cc -static "$host/main.c" $(pkg-config --static --cflags --libs hss) -o pc_static
quietly gfortran "$(pkg-config --variable=fortran_source hss)" host/first.f90 \
    $(pkg-config --libs hss) "$rpath" -o pc_fortran
quietly ./pc_static
quietly ./pc_fortran
[[ $(./pc_shared) == "hss $version" ]] || fail "the library is not version $version"
