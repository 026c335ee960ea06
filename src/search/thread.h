/* A route through the required stops of a matrix in which direct legs are absent or dear. */
#ifndef ORIENTEERING_THREAD_H
#define ORIENTEERING_THREAD_H

#include "core/route.h"

/* Goes first to the site `first`, unless that is a terminal. Legs may still be absent. */
void thread_route(Host *host, const Problem *problem, int first, Route *route);

#endif
