# Finds a cargo that can build hss. Sets hss_cargo (the command), hss_cargo_flags (for a release
# build that leaves the source tree alone) and hss_cargo_output (the results' place in a target directory).
# Run it in the source directory: from there cargo finds its configuration, and so any vendored crates.

file(STRINGS "${PROJECT_SOURCE_DIR}/Cargo.toml" rust_needed REGEX "^rust-version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" rust_needed "${rust_needed}")
set(advice "hss is written in Rust and needs cargo ${rust_needed} or later to build. Install it from \
https://rustup.rs, or run `rustup update stable`, or name it with -DHSS_CARGO=/path/to/cargo.")

find_program(HSS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH
  DOC "Rust's build tool")
if(NOT HSS_CARGO)
  message(FATAL_ERROR "cargo was not found. ${advice}")
endif()

execute_process(COMMAND "${HSS_CARGO}" --version --verbose WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  OUTPUT_VARIABLE about ERROR_VARIABLE complaint)
if(NOT about MATCHES "release: ([0-9.]+).*host: ([^\n]+)")
  message(FATAL_ERROR "${HSS_CARGO} does not run. ${advice}\n${complaint}")
endif()
set(rust_found ${CMAKE_MATCH_1})
set(rust_host ${CMAKE_MATCH_2})
if(rust_found VERSION_LESS rust_needed)
  message(FATAL_ERROR "${HSS_CARGO} is version ${rust_found}. ${advice}")
endif()

# Cargo looks for rustc on the PATH, and would complain of a job server that make does not pass on.
get_filename_component(cargo_dir "${HSS_CARGO}" DIRECTORY)
set(rust_environment --unset=MAKEFLAGS --unset=MFLAGS "PATH=${cargo_dir}:$ENV{PATH}")
include("${CMAKE_CURRENT_LIST_DIR}/RustTarget.cmake")
set(hss_cargo "${CMAKE_COMMAND}" -E env ${rust_environment} "${HSS_CARGO}")
# Naming the target fixes the output's place, whatever the user's cargo configuration says.
set(hss_cargo_flags --release --locked --target ${rust_target})
set(hss_cargo_output ${rust_target}/release)
