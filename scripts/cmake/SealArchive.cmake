# Turns cargo's static library RAW into SEALED, whose only global symbols are those of SHARED.
# As cargo leaves it, it would replace the host's sqrt and clash with any other Rust library.

if(EXISTS "${SEALED}" AND NOT "${RAW}" IS_NEWER_THAN "${SEALED}")
  return()
endif()

execute_process(COMMAND "${NM}" --dynamic --defined-only "${SHARED}" OUTPUT_VARIABLE symbols
  COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "hss_[a-z0-9_]+" exports "${symbols}")
list(TRANSFORM exports PREPEND --undefined=)

get_filename_component(directory "${SEALED}" DIRECTORY)
set(object "${directory}/hss.o")
# These options are common to GNU ld, gold and lld. The last learns the processor only from a loose object file.
execute_process(COMMAND "${AR}" t "${RAW}" OUTPUT_VARIABLE members COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[^\n]+\\.o" first "${members}")
execute_process(COMMAND "${AR}" p "${RAW}" "${first}" OUTPUT_FILE "${object}.first" COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${LINKER}" -r ${exports} "${object}.first" "${RAW}" -o "${object}" COMMAND_ERROR_IS_FATAL ANY)
# Section groups are dissolved, or the host's linker would merge ours with another Rust library's.
execute_process(COMMAND "${OBJCOPY}" --wildcard --keep-global-symbol=hss_* --strip-debug --remove-section=.group
  --remove-section=.llvmbc --remove-section=.llvmcmd "${object}" COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE "${SEALED}")
execute_process(COMMAND "${AR}" rcs "${SEALED}" "${object}" COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE "${object}" "${object}.first")
