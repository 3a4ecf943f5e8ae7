/* Assertions and scratch memory for the C tests. Include this first. A test program runs between begin() and
 * end(), which fail it if anything reached the standard output or error. Floating-point traps are on. */
#ifndef CHECK_H
#define CHECK_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <ctype.h>
#include <fenv.h>
#include <hss.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int report_to = STDERR_FILENO;
static FILE *printed;

static inline void give_up(const char *file, int line, const char *what, const char *detail) {
    dprintf(report_to, "%s:%d: failed: %s %s\n  last error: %s\n", file, line, what, detail, hss_last_error());
    _exit(1);
}

#define CHECK(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition, ""))
#define OK(call) ((call) == HSS_OK ? (void)0 : give_up(__FILE__, __LINE__, #call, ""))

/* True if this thread's message has these words. "cell 1" is not found in "cell 12". */
static inline int message_has(const char *format, ...) {
    char words[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    for (const char *at = hss_last_error(); (at = strstr(at, words)); at++)
        if (!isdigit((unsigned char)at[length]) || !isdigit((unsigned char)words[length - 1])) return 1;
    return 0;
}

#define SAYS(...) (message_has(__VA_ARGS__) ? (void)0 : give_up(__FILE__, __LINE__, "says", #__VA_ARGS__))

/* The call must give HSS_ERROR_<kind>, and a message with the words that follow in the manner of printf. */
#define FAILS(kind, call, ...) \
    ((call) == HSS_ERROR_##kind ? SAYS(__VA_ARGS__) : give_up(__FILE__, __LINE__, #kind " from", #call))

#define OPTIONS(kind, ...) (&(hss_##kind##_options){.struct_size = sizeof(hss_##kind##_options), __VA_ARGS__})
#define I32(...) ((int32_t[]){__VA_ARGS__})
#define I64(...) ((int64_t[]){__VA_ARGS__})
#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))
#define SAME(a, b, n) (memcmp(a, b, (size_t)(n) * sizeof *(a)) == 0)

/* Zeros that live until end(), for the main thread. Each block has its exact size, so valgrind sees any overrun. */
static void **blocks;
static size_t n_blocks;

static inline void *scratch(size_t n, size_t size) {
    if (n_blocks % 1024 == 0) CHECK(blocks = realloc(blocks, (n_blocks + 1024) * sizeof *blocks));
    return blocks[n_blocks++] = calloc(n, size);
}

#define NEW(type, n) ((type *)scratch((size_t)(n), sizeof(type)))
#define COPY(type, items, n) ((type *)memcpy(NEW(type, n), items, (size_t)(n) * sizeof(type)))

static inline int random_below(int n) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int)(state >> 33) % n;
}

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

static inline void begin(void) {
    feenableexcept(TRAPS); /* Not every processor has them. */
    CHECK(printed = tmpfile());
    report_to = dup(STDERR_FILENO);
    CHECK(dup2(fileno(printed), STDOUT_FILENO) >= 0 && dup2(fileno(printed), STDERR_FILENO) >= 0);
}

static inline int end(void) {
    fflush(NULL);
    CHECK(lseek(fileno(printed), 0, SEEK_END) == 0);
    fclose(printed);
    while (n_blocks) free(blocks[--n_blocks]);
    free(blocks);
    return 0;
}

#endif
