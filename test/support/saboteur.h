/*
 * Runs solve() on a host that goes wrong, and CHECKs that the call gives a right answer or the
 * fitting fault, that nothing leaks, that the stack stays shallow and that the next call works.
 */
#ifndef ORIENTEERING_TEST_SABOTEUR_H
#define ORIENTEERING_TEST_SABOTEUR_H

#include "verdict.h"

typedef enum {
    MISHAP_REFUSAL, /* an allocation fails */
    MISHAP_CANCEL,  /* a check for cancel jumps out of the solver */
    MISHAP_STALL,   /* at a check for cancel, the time limit turns out to have passed */
    MISHAPS
} Mishap;

typedef struct Scenario Scenario;
struct Scenario {
    const char *name;
    const Problem *problem;
    Options options;
    double time_limit; /* in seconds of work; or NO_DEADLINE */

    /* If not NULL, runs in place of solve, and the answer is held against `problem`. */
    Fault (*solve)(Host *host, const Scenario *scenario, Answer *answer);
    const void *context;

    /* If not NULL, judges the answer in place of answer_flaw. */
    const char *(*find_flaw)(const Scenario *scenario, const Answer *answer, Optimum known);
};

/*
 * Makes the mishap happen at each event in turn, but at most `repeats` times at the end of any one
 * chain of calls. If that is 1, it takes only a sample of the chains, unless the environment has
 * SABOTAGE_ALL.
 */
void sabotage(const Scenario *scenario, Mishap mishap, int repeats);

/* Tries rising memory limits. Returns how many gave a weaker bound in place of a fault. */
int squeeze(const Scenario *scenario, int steps);

#endif
