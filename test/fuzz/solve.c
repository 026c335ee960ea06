/* solve() on any small call gives an answer that brute force accepts, or refuses its numbers. */
#include <stdio.h>
#include <stdlib.h>

#include "support/awkward.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Host host;
    host_open(&host, NULL, SIZE_MAX);
    AwkwardCall call = awkward_call(&host, bytes, size, size);
    const char *flaw = awkward_call_flaw(&call);
    if (flaw) {
        (void)fprintf(stderr, "%s\n", flaw);
        abort();
    }
    host_close(&host);
    return 0;
}
