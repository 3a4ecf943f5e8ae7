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

echo "sources: add_subdirectory on the archive from cargo package, for C alone"
quietly cargo package --manifest-path repository/Cargo.toml --package hss --locked --no-verify \
    --target-dir packaged
mkdir unpacked
tar -C unpacked --strip-components=1 -xf packaged/package/hss-*.crate
listing unpacked >before.txt
CXX=/absent FC=/absent try_host added -DSOURCES="$scratch/unpacked" -DLANGUAGES=C
listing unpacked | diff before.txt - || fail "the build wrote into the sources"
