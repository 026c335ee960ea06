/* The near arcs between states, as one run of labelling sees them. */
#ifndef ORIENTEERING_PROOF_COLUMNS_STEPS_H
#define ORIENTEERING_PROOF_COLUMNS_STEPS_H

#include "proof/columns/neighbourhoods.h"
#include "proof/columns/task.h"

/* A step may be taken up to the time `latest`. Times are starts of service. */
typedef struct {
    Memory kept, barring; /* see Arc */
    double gain;
    int time, latest, open;
    uint16_t to;     /* a state */
    uint16_t weight; /* on the class's LoadScale, if it has one */
} Step;

typedef struct {
    Step *steps;
    int count, capacity;
    int *first;  /* of each state, and one more */
    int *passed; /* room for a list of one state's steps */
} Steps;

static inline int step_arrival(const Step *step, int time)
{
    return time + step->time > step->open ? time + step->time : step->open;
}

void steps_list(Steps *list, const Neighbourhoods *near, const LabellingTask *task);

#endif
