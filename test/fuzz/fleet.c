/* solve() on any small fleet gives an answer that brute force accepts. */
#include <stdio.h>
#include <stdlib.h>

#include "support/fleet_calls.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Host host;
    host_open(&host, NULL, SIZE_MAX);
    FleetCall call = fleet_call(&host, bytes, size, size);
    const char *flaw = fleet_call_flaw(&call);
    if (flaw) {
        (void)fprintf(stderr, "%s\n", flaw);
        abort();
    }
    host_close(&host);
    return 0;
}
