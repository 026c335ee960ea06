/* What keeps a fleet from serving a site, even on a route that serves no other. */
#ifndef ORIENTEERING_SOLVE_OBSTACLES_H
#define ORIENTEERING_SOLVE_OBSTACLES_H

#include "model/problem.h"

/* Why a plan leaves a site out. The first that holds is the reason. */
typedef enum {
    SKIP_NONE,
    SKIP_NO_PLACE, /* for the caller, as such a stop is no site */
    SKIP_NO_PRIZE,
    SKIP_TOO_HEAVY,    /* for every vehicle */
    SKIP_OUT_OF_REACH, /* of every vehicle, even if the site were always open */
    SKIP_CLOSED,       /* whenever any vehicle could be there */
    SKIP_NO_VEHICLE,   /* no single vehicle has the room, the time and the skill */
    SKIP_GROUP_SERVED,
    SKIP_NOT_WORTH_IT, /* it fits into the plan, but costs more than its prize */
    SKIP_NOT_CHOSEN
} SkipReason;

typedef struct Obstacles Obstacles;

Obstacles *obstacles_new(Host *host, const Problem *given);

/* One from SKIP_TOO_HEAVY to SKIP_NO_VEHICLE, or else SKIP_NOT_CHOSEN. It is worked out once. */
SkipReason obstacle_of(Obstacles *obstacles, int site);

#endif
