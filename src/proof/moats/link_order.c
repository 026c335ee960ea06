/* This is a radix sort. Most links are looked at once, and for that a sorted list beats a heap. */
#include "proof/moats/link_order.h"

#include <string.h>

/* With these, the counts of one digit fit into the first-level cache. */
#define DIGITS 4
#define DIGIT_BITS 8
#define RADIX (1 << DIGIT_BITS)

/*
 * Returns the leading bits of a double, which sort as it does. Links that differ only in later bits
 * may be taken late, and then overlap a little.
 */
static uint32_t leading_bits(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (uint32_t)((signbit(value) ? ~bits : bits | UINT64_C(1) << 63) >> 32);
}

const Turn *link_order(Moats *moats, const Wait *waits, int count)
{
    Host *host = moats->legs->host;
    Turn *source = moats_buffer(moats, 1, count, 2 * sizeof(Turn));
    Turn *target = source + count;
    int starts[DIGITS][RADIX + 1] = {{0}};
    for (int link = 0; link < count; link++) {
        source[link] = (Turn){leading_bits(waits[link].due), link};
        for (int digit = 0; digit < DIGITS; digit++)
            starts[digit][(source[link].key >> digit * DIGIT_BITS) % RADIX + 1]++;
        host_work(host, 4);
    }
    for (int digit = 0; digit < DIGITS; digit++) {
        for (int value = 0; value < RADIX; value++)
            starts[digit][value + 1] += starts[digit][value];
        for (int i = 0; i < count; i++) {
            target[starts[digit][(source[i].key >> digit * DIGIT_BITS) % RADIX]++] = source[i];
            host_work(host, 3);
        }
        Turn *sorted = target;
        target = source;
        source = sorted;
    }
    return source;
}
