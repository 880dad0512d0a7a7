/* Preloaded, it makes Z3 crash on the number 987654321, wherever a formula has it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

void *Z3_mk_numeral(void *context, const char *digits, void *sort) {
    void *(*real)(void *, const char *, void *) = dlsym(RTLD_NEXT, "Z3_mk_numeral");
    if (strcmp(digits, "987654321") == 0) {
        *(volatile int *)0 = 0;
    }
    return real(context, digits, sort);
}
