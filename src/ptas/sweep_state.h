/* A sweep under way: what its loop and its two kinds of step share. */
#ifndef ORIENTEERING_PTAS_SWEEP_STATE_H
#define ORIENTEERING_PTAS_SWEEP_STATE_H

#include "ptas/sweep.h"
#include "ptas/table.h"

/*
 * A state's key. Bit i of word AHEAD says that the site i ranks past the line is used up. Word
 * HEADS + l is the point at which piece l has arrived. States with nothing ahead are the paper's V.
 */
#define AHEAD 0
#define HEADS 1

/* A label's origin is its last visit, or NO_VISIT. */
#define NO_VISIT (-1)
typedef struct {
    int previous, piece, site;
} Visit;

/* A site past the line that a piece can visit first and still afford to come back from. */
typedef struct {
    int site;
    double back; /* the cost from there, by way of the site on the line, to the piece's finish */
} Detour;

typedef struct {
    Host *host;
    Standing *standing;
    const Problem *problem;
    const SweepPlan *plan;
    Line line;
    double *home;       /* for each piece, the cost from each site and its start to its finish */
    double *prize_from; /* of all sites from each rank on */
    int last_required;  /* a rank, or -1 */

    double need, limit; /* a route is of use with at least this prize and at most this length */
    bool complete;

    int at;                    /* the rank of the site on the line */
    Table states, next_states; /* before and after the line passes that site */

    /* Scratch for the steps. */
    Table layers[2], arrived;
    Detour *detours;
    uint64_t *key;

    Visit *visits;
    int visit_count, visit_capacity;
    Route route;
    size_t memory_ceiling;
} Sweep;

static inline double sweep_home(const Sweep *sweep, int piece, uint64_t point)
{
    size_t count = (size_t)sweep->line.count;
    return sweep->home[(size_t)piece * (count + 1) + (point < count ? point : count)];
}

/* The cost of going from a point to a site and serving it. */
double sweep_leg(const Sweep *sweep, uint64_t point, int site);

/* What it costs at least to finish all pieces from a state. */
double sweep_rest(const Sweep *sweep, const uint64_t *key);

/* The prize of the sites from the line on that are not used up. */
double sweep_prize_left(const Sweep *sweep, uint64_t ahead);

/* Records a visit, and returns the origin of the label that has made it. */
int sweep_visit(Sweep *sweep, int previous, int piece, int site);

/* Moves the useful labels of a table past the line, into next_states. */
void sweep_pass_line(Sweep *sweep, const Table *table, bool only_if_visited);

/* Whether time or memory has run out, or the guarantee where that is all that is wanted. */
bool sweep_must_stop(Sweep *sweep);

/* Offers the standing what the states give if each piece goes straight to its finish. */
void sweep_harvest(Sweep *sweep);

/* The two steps. Each adds to next_states the ways in which the site on the line is visited. */
void sweep_step_exact(Sweep *sweep);
void sweep_step_solver(Sweep *sweep);

#endif
