/*
 * The insertion filter finds rough insertion costs of all of a step's candidates at once, on the
 * legs near its ruin. Nearly all the time of a step for prize goes here. So figures are floats in
 * arrays with a lane for each candidate, and loops have no branches, which lets compilers use
 * vector instructions. The filter may pass an insertion that does not fit, so the one that is
 * chosen is tested exactly.
 */
#ifndef ORIENTEERING_SEARCH_FLEET_FILTER_H
#define ORIENTEERING_SEARCH_FLEET_FILTER_H

#include "search/fleet/step.h"

/*
 * Arrays by candidate are padded to whole blocks. Loops over them count in size_t: under
 * PostgreSQL's -fwrapv, a sum of ints keeps the compiler from using vectors.
 */
#define BLOCK 8

/* A second copy for wider vectors gives the same floats, as no sum is reordered or fused. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* The low bits of a rough figure hold an index, so that a minimum brings its place along. */
#define INDEX_BITS 7
#define MAX_LEGS (1 << INDEX_BITS)
_Static_assert(MAX_CANDIDATES <= MAX_LEGS, "a lane must fit the index bits");

/* This stands for infinity, whose own low bits cannot hold an index. */
#define NOTHING 1e30F

/* Chords in up to so many dimensions are quicker to compute in vectors than to look up. */
#define MAX_AXES 3

typedef float Lanes[MAX_CANDIDATES];

typedef struct {
    int from, to;        /* nodes */
    const float *there;  /* from `from` to each candidate */
    const float *onward; /* from each candidate to `to` */
} Leg;

typedef struct {
    SearchRoute *route;
    int lanes; /* It may take only the first so many candidates. */
    Leg legs[MAX_LEGS];
    int leg_count;
    Lanes detour;  /* the least, with the index of its leg */
    Lanes barred;  /* NOTHING for a candidate that it cannot take, or else 0 */
    bool is_fresh; /* Nothing has been inserted since `detour` was made anew. */
} FilteredRoute;

struct Filter {
    Step *step;
    int lanes;

    /* Figures are counted from the seed, in mean visits of the first vehicle, to be near 1. */
    int seed;
    double origin, time_scale, length_scale;
    Lanes open, close, service;
    int axis_count; /* If it is not 0, chords on so many axes are nearly the distances. */
    Lanes axes[MAX_AXES];
    int column[MAX_CANDIDATES];

    FilteredRoute routes[MAX_OPEN_ROUTES];
    float *rows;
    int row_count, row_floats;
    uint32_t *taken; /* The leg from a node is listed if its entry is the step's stamp. */
};

Filter *filter_new(Step *step);

/* These serve the functions below. A row holds the distances from a node, or to it. */
void filter_set_places(Filter *filter, int seed);
const float *filter_measure_row(Filter *filter, int node, int lanes, bool outwards);

/* Takes the step's candidates and open routes, and finds each candidate's least detour in each. */
void filter_begin(Filter *filter, int seed);

void filter_rescan(Filter *filter, FilteredRoute *filtered);

/* A site has gone into one of the listed legs. */
void filter_note_insertion(Filter *filter, FilteredRoute *filtered, int leg, int site);

static inline float with_index(float value, int index)
{
    union {
        float value;
        int32_t bits;
    } both = {value};
    both.bits = (both.bits & -MAX_LEGS) | index;
    return both.value;
}

static inline int index_of(float value)
{
    union {
        float value;
        int32_t bits;
    } both = {value};
    return both.bits & (MAX_LEGS - 1);
}

/* Returns the value if the condition holds and otherwise NOTHING, without a branch. */
static inline float nothing_unless(bool condition, float value)
{
    float floor = condition ? 0 : NOTHING;
    return value > floor ? value : floor;
}

static inline float rough(double value)
{
    value = value < NOTHING ? value : NOTHING;
    return (float)(value > -NOTHING ? value : -NOTHING);
}

#endif
