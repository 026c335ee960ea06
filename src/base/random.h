/* Seeded random numbers (SplitMix64), the same on every platform. */
#ifndef ORIENTEERING_BASE_RANDOM_H
#define ORIENTEERING_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* any value is a seed */
} Random;

static inline uint64_t random_bits(Random *random)
{
    uint64_t bits = (random->state += 0x9e3779b97f4a7c15ULL);
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31);
}

/* Returns a number from 0 to `bound` - 1. */
static inline int random_below(Random *random, int bound)
{
    return (int)(((random_bits(random) >> 32) * (uint64_t)bound) >> 32);
}

/* Returns a number that is at least 0 and less than 1. */
static inline double random_unit(Random *random)
{
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

static inline void random_shuffle(Random *random, int *items, int count)
{
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(random, i + 1);
        int item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}

#endif
