/* The moves of the annealing. Each keeps the walk balanced and in one piece. */
#ifndef ORIENTEERING_SEARCH_COVER_MOVES_H
#define ORIENTEERING_SEARCH_COVER_MOVES_H

#include "base/heap.h"
#include "base/random.h"
#include "search/cover/trial.h"

/*
 * The energy of a walk is a penalty for its cost, less its prize. The penalty's slope is `price` at
 * the target. It is higher above the target and lower below it, within limits.
 */
typedef struct {
    double price, target;
    double stiffness; /* the slope's growth for each unit of cost, as a share of price */
    double least_slope, most_slope; /* as shares of the price */
} Penalty;

/* A vertex in the search for a move. */
typedef struct {
    int64_t stamp;
    double key;
    Tally tally;   /* of the changes on the way here */
    Change change; /* the last of those */
    int parent;    /* or NO_VERTEX */
    char side;
    bool is_settled;
} MoveLabel;

typedef struct {
    Trial trial;
    Random random;
    Penalty penalty;
    double temperature;
    double scale;      /* the penalty for a mean pass */
    double look_ahead; /* the prize that a search for a move still hopes to come across */

    Heap heap;
    MoveLabel *labels;
    int64_t stamp;
} Mover;

Mover mover_new(Host *host, const Cover *cover, uint64_t seed);

/* The slope of the penalty at the walk's present cost. */
double mover_slope(const Mover *mover);

/* These return whether they changed the walk. The dart leaves a vertex of the walk. */

/* Pushes a pass round a cycle through the dart's link. */
bool move_round_cycle(Mover *mover, int dart);

/* Adds a trip there and back that begins with the dart, or drops one. */
bool move_there_and_back(Mover *mover, int dart);

/* Reverses a loop of the walk that follows the dart. */
bool move_reverse_loop(Mover *mover, int dart);

/* Moves the end of a walk with a free finish. */
bool move_end(Mover *mover);

#endif
