#!/usr/bin/env bash
# Builds hss from its sources inside a host's CMake project: from a git URL, and from cargo's archive.
source "$(dirname "$0")/common.sh"

# What is tested here is the route, so the optimiser's minutes are saved.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
cd "$scratch"

listing() {
    find "$1" -name .git -prune -o -type f -exec cksum {} + -o -print | sort
}

# A repository of the checkout as it is now, committed or not.
mkdir repository
tar -C "$checkout" --exclude=./.git --exclude-vcs-ignores --exclude=./target --exclude=./build -c . |
    tar -C repository -x
quietly git -C repository init --initial-branch=main
quietly git -C repository add --all
quietly git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
    commit --message=snapshot

echo "sources: without a usable cargo, configuring says what to install"
refused rustup.rs cmake -S repository -B no_cargo -DHSS_CARGO=/absent
refused "cargo was not found" cmake -S repository -B hidden_cargo \
    -DCMAKE_IGNORE_PATH="$(type -aP cargo | xargs -d '\n' dirname | tr '\n' ';')$HOME/.cargo/bin" \
    -DCMAKE_C_COMPILER="$(command -v cc)" -DCMAKE_MAKE_PROGRAM="$(command -v make)"

echo "sources: a toolchain file's target is honoured, or refused with the reason"
# cross NAME PROCESSOR TARGET [CMAKE OPTION]...
cross() {
    cat >"$1.cmake" <<END
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR $2)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET $3)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
END
    cmake -S repository -B "$1" --toolchain "$scratch/$1.cmake" "${@:4}"
}
refused "builds for s390x" cross mixed aarch64 s390x-linux-gnu
refused HSS_RUST_TARGET cross unknown mips mips-linux-gnu
refused "rustup target add mips-unknown-linux-gnu" cross named mips mips-linux-gnu \
    -DHSS_RUST_TARGET=mips-unknown-linux-gnu
if [[ -d $(rustc --print target-libdir --target powerpc64le-unknown-linux-gnu) ]]; then
    quietly cross power ppc64le powerpc64le-linux-gnu
    grep -rqF -- "--target powerpc64le-unknown-linux-gnu" power/CMakeFiles || fail "cargo has not the target"
else
    refused "rustup target add powerpc64le-unknown-linux-gnu" cross power ppc64le powerpc64le-linux-gnu
fi

echo "sources: FetchContent from a git URL, for C, C++ and Fortran"
try_host fetched -DGIT_URL="file://$scratch/repository" -DLANGUAGES="C;CXX;Fortran" -DHSS_BUILD_COMMAND=ON
[[ -z $(git -C fetched/_deps/hss-src status --porcelain --ignored) ]] || fail "the build wrote into the sources"

echo "sources: the command is installed, and by default only when hss is the whole project"
quietly cmake --install fetched --prefix installed
[[ $(installed/bin/hss --version) == "$(fetched/c_shared)" ]] || fail "the command has not the library's version"
quietly cmake -S repository -B alone
quietly cmake -S host -B part -DSOURCES="$scratch/repository" -DLANGUAGES=C
grep -qx HSS_BUILD_COMMAND:BOOL=ON alone/CMakeCache.txt || fail "hss alone leaves the command out"
grep -qx HSS_BUILD_COMMAND:BOOL=OFF part/CMakeCache.txt || fail "a host gets the command unasked"

echo "sources: add_subdirectory on the archive from cargo package, for C alone, with Clang and no network"
quietly cargo package --manifest-path repository/Cargo.toml --package hss --locked --no-verify \
    --target-dir packaged
mkdir unpacked
tar -C unpacked --strip-components=1 -xf packaged/package/hss-*.crate
mkdir unpacked/.cargo
(cd unpacked && cargo vendor --locked --respect-source-config >.cargo/vendored 2>"$scratch/log") ||
    fail "cargo vendor: $(cat "$scratch/log")"
mv unpacked/.cargo/{vendored,config.toml}
listing unpacked >before.txt
CARGO_HOME=$scratch/no_crates CARGO_NET_OFFLINE=true CC=clang LDFLAGS=-fuse-ld=lld CXX=/absent FC=/absent \
    try_host added -DSOURCES="$scratch/unpacked" -DLANGUAGES=C
listing unpacked | diff before.txt - || fail "the build wrote into the sources"
