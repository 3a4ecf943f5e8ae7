# Sets rust_target to the system that CMake's C compiler builds for, given rust_host, on which cargo runs.
# For a cross build, adds to rust_environment what makes cargo link with that compiler.

set(HSS_RUST_TARGET "" CACHE STRING "Rust's name of the target, if it cannot be told from the C compiler")

# The compiler with the options that choose its target, as a line for the shell.
set(compiler "'${CMAKE_C_COMPILER}' ${CMAKE_C_COMPILER_ARG1}")
foreach(setting C_COMPILER_TARGET C_COMPILER_EXTERNAL_TOOLCHAIN SYSROOT)
  string(REGEX REPLACE "^C_COMPILER_" "" option ${setting})
  if(CMAKE_${setting} AND CMAKE_C_COMPILE_OPTIONS_${option})
    list(JOIN CMAKE_C_COMPILE_OPTIONS_${option} " " option)
    string(APPEND compiler " ${option}'${CMAKE_${setting}}'")
  endif()
endforeach()
string(APPEND compiler " ${CMAKE_C_FLAGS}")

# Sets `result` to Rust's name of a processor.
function(_hss_rust_processor result name)
  string(TOLOWER "${name}" name)
  foreach(rule "amd64=x86_64" "arm64=aarch64" "ppc64le=powerpc64le" "riscv64=riscv64gc" "i[3-6]86|x86=i686")
    string(REPLACE "=" ";" rule "${rule}")
    list(POP_FRONT rule aliases)
    if(name MATCHES "^(${aliases})$")
      set(name ${rule})
    endif()
  endforeach()
  if(name STREQUAL "x86_64" AND CMAKE_SIZEOF_VOID_P EQUAL 4)
    set(name i686)
  endif()
  set(${result} "${name}" PARENT_SCOPE)
endfunction()

set(rust_target ${rust_host})
if(HSS_RUST_TARGET)
  set(rust_target ${HSS_RUST_TARGET})
elseif(CMAKE_CROSSCOMPILING OR CMAKE_C_COMPILER_TARGET OR (CMAKE_SIZEOF_VOID_P EQUAL 4 AND rust_host MATCHES "^x86_64"))
  execute_process(COMMAND sh -c "${compiler} -dumpmachine" OUTPUT_VARIABLE machine OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(REGEX REPLACE "-.*" "" processor "${machine}")
  _hss_rust_processor(processor "${processor}")
  _hss_rust_processor(wanted "${CMAKE_SYSTEM_PROCESSOR}")
  set(known "^(x86_64|i686|aarch64|powerpc64le|riscv64gc|s390x|loongarch64)$")
  if(NOT processor MATCHES "${known}" OR NOT machine MATCHES "-linux(-gnu)?$")
    message(FATAL_ERROR "hss cannot tell Rust's name of the C compiler's target '${machine}'. "
      "Give it with -DHSS_RUST_TARGET; `rustc --print target-list` has the names.")
  elseif(CMAKE_CROSSCOMPILING AND wanted MATCHES "${known}" AND NOT wanted STREQUAL processor)
    message(FATAL_ERROR "CMAKE_SYSTEM_PROCESSOR is ${CMAKE_SYSTEM_PROCESSOR}, but the C compiler builds for ${machine}.")
  endif()
  set(rust_target ${processor}-unknown-linux-gnu)
endif()

if(NOT rust_target STREQUAL rust_host)
  execute_process(COMMAND "${CMAKE_COMMAND}" -E env ${rust_environment} rustc --print target-libdir --target ${rust_target}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE rust_library OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT IS_DIRECTORY "${rust_library}")
    message(FATAL_ERROR "Rust's library for the target is missing. Run: rustup target add ${rust_target}")
  endif()
endif()

if(CMAKE_CROSSCOMPILING OR NOT rust_target STREQUAL rust_host)
  # Cargo takes one program as the linker, and no options for it.
  set(linker "${PROJECT_BINARY_DIR}/cargo-linker")
  file(GENERATE OUTPUT "${linker}" CONTENT "#!/bin/sh\nexec ${compiler} \"$@\" ${CMAKE_SHARED_LINKER_FLAGS}\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${rust_target}_LINKER" variable)
  string(TOUPPER ${variable} variable)
  list(APPEND rust_environment "${variable}=${linker}")
endif()
