/*
 * Maximum flows along the edges of a relaxation's solution, from a set of origins to the sink.
 * Flow that is left between sinks does no harm, so one flow serves a series of origins.
 */
#ifndef ORIENTEERING_PROOF_CUTS_MAX_FLOW_H
#define ORIENTEERING_PROOF_CUTS_MAX_FLOW_H

#include "proof/cuts/relaxation.h"

typedef struct {
    const Relaxation *relaxation;
    Incidence support;
    double *carried; /* by each edge, along its direction */
    bool *is_sink;
    double value;

    int *origins, origin_count;

    /*
     * After max_flow_push has returned false, these nodes are the origins' side of a minimum cut.
     */
    int *side, side_count;
    int *seen, stamp, *arrival;
} MaxFlow;

/* The new flow is empty, and the terminals are its sinks. */
MaxFlow max_flow_new(const Relaxation *relaxation);
void max_flow_free(MaxFlow *flow);

/* Removes all flow and all origins, and makes the terminals the sinks again. */
void max_flow_reset(MaxFlow *flow);

/* Turns the origins into sinks, to begin with new ones. */
void max_flow_make_sinks(MaxFlow *flow);

void max_flow_add_origin(MaxFlow *flow, int node);

/* Raises the flow to `demand` if it can, and returns whether it did. */
bool max_flow_push(MaxFlow *flow, double demand);

static inline bool max_flow_side_holds(const MaxFlow *flow, int node)
{
    return flow->seen[node] == flow->stamp;
}

#endif
