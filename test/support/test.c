#include "test.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define MAX_COMPLAINTS 10

static int tests_run, tests_failed, checks_held, checks_failed;

typedef struct {
    void (*test)(Host *host);
    Host host;
} Call;

bool test_held(void)
{
    checks_held++;
    return true;
}

bool test_failed(const char *file, int line, const char *condition, const char *format, ...)
{
    if (++checks_failed > MAX_COMPLAINTS)
        return false;
    va_list arguments;
    va_start(arguments, format);
    printf("# %s:%d: %s", file, line, condition);
    vprintf(format, arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    printf("\n");
    va_end(arguments);
    return false;
}

static void call_test(void *argument)
{
    Call *call = argument;
    call->test(&call->host);
}

void test_run(const char *name, void (*test)(Host *host))
{
    Call call = {.test = test};
    checks_held = checks_failed = 0;
    host_open(&call.host, NULL, SIZE_MAX);
    Fault fault = host_try(&call.host, call_test, &call);
    if (fault != FAULT_NONE)
        printf("# fault: %s\n", call.host.message);
    host_close(&call.host);

    bool passed = fault == FAULT_NONE && checks_held > 0 && checks_failed == 0;
    tests_failed += !passed;
    printf("%s %d - %s\n", passed ? "ok" : "not ok", ++tests_run, name);
    (void)fflush(stdout);
}

int test_finish(void)
{
    printf("1..%d\n", tests_run);
    return tests_failed > 0;
}

bool nearly_equal(double a, double b)
{
    return a == b || (isfinite(a - b) && fabs(a - b) <= 1e-9 * fmax(fabs(a), fabs(b)));
}
